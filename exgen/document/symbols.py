"""The signs of plain LaTeX, which both engines have, and the character that each one stands for."""


def _pairs(listed: str) -> dict[str, str]:
    return {pair[:-1]: pair[-1] for pair in listed.split()}


GREEK = _pairs(
    """alphaα betaβ gammaγ deltaδ varepsilonε epsilonϵ zetaζ etaη thetaθ varthetaϑ iotaι kappaκ lambdaλ muμ
    nuν xiξ piπ varpiϖ rhoρ varrhoϱ sigmaσ varsigmaς tauτ upsilonυ varphiφ phiϕ chiχ psiψ omegaω
    GammaΓ DeltaΔ ThetaΘ LambdaΛ XiΞ PiΠ SigmaΣ UpsilonΥ PhiΦ PsiΨ OmegaΩ"""
)
LARGE_OPERATORS = _pairs(
    "sum∑ prod∏ coprod∐ int∫ iint∬ oint∮ bigcup⋃ bigcap⋂ bigvee⋁ bigwedge⋀ bigoplus⨁ bigotimes⨂"
)
DELIMITERS = _pairs(
    """langle⟨ rangle⟩ lfloor⌊ rfloor⌋ lceil⌈ rceil⌉ Vert‖ lVert‖ rVert‖ vert| lvert| rvert| uparrow↑
    downarrow↓ updownarrow↕ Uparrow⇑ Downarrow⇓ Updownarrow⇕ backslash∖"""
)
_OTHERS = _pairs(
    """le≤ leq≤ ge≥ geq≥ ne≠ neq≠ ll≪ gg≫ equiv≡ approx≈ sim∼ simeq≃ cong≅ propto∝ doteq≐ asymp≍ prec≺ succ≻
    preceq⪯ succeq⪰ in∈ notin∉ ni∋ subset⊂ supset⊃ subseteq⊆ supseteq⊇ mid∣ parallel∥ perp⊥ models⊨ vdash⊢
    dashv⊣ pm± mp∓ times× div÷ cdot⋅ ast∗ star⋆ circ∘ bullet∙ cup∪ cap∩ uplus⊎ sqcup⊔ setminus∖ vee∨ lor∨
    wedge∧ land∧ oplus⊕ ominus⊖ otimes⊗ odot⊙ diamond⋄ dagger† triangle△ bigtriangleup△ bigtriangledown▽
    to→ rightarrow→ leftarrow← gets← leftrightarrow↔ Rightarrow⇒ Leftarrow⇐ Leftrightarrow⇔ mapsto↦
    longrightarrow⟶ longleftarrow⟵ longleftrightarrow⟷ Longrightarrow⟹ implies⟹ Longleftarrow⟸ impliedby⟸
    Longleftrightarrow⟺ iff⟺ longmapsto⟼ hookrightarrow↪ nearrow↗ searrow↘ swarrow↙ nwarrow↖ infty∞
    emptyset∅ forall∀ exists∃ neg¬ lnot¬ nabla∇ partial∂ top⊤ bot⊥ angle∠ ellℓ alephℵ Reℜ Imℑ prime′ surd√
    imathı jmathȷ ldots… dots… dotsc… cdots⋯ dotsb⋯ vdots⋮ ddots⋱ colon:"""
)
SYMBOLS = _OTHERS | GREEK | LARGE_OPERATORS | DELIMITERS
"""By the name of the command."""

DOUBLE_STRUCK = {"C": "ℂ", "N": "ℕ", "P": "ℙ", "Q": "ℚ", "R": "ℝ", "Z": "ℤ"}

SIGNS = (
    {sign: f"\\{name}" for name, sign in reversed(SYMBOLS.items()) if not sign.isascii()}
    | {sign: rf"\mathbb{{{letter}}}" for letter, sign in DOUBLE_STRUCK.items()}
    | {"−": "-", "–": "-", "·": r"\cdot", "⩽": r"\le", "≦": r"\le", "⩾": r"\ge", "≧": r"\ge", "∆": r"\Delta"}
    | {"µ": r"\mu", "∄": r"\not\exists", "≰": r"\not\le", "≱": r"\not\ge", "⊄": r"\not\subset"}
    | {"⊈": r"\not\subseteq", "≔": ":=", "′": "'", "’": "'"}
)
"""The TeX for a character that is typed in a formula."""
