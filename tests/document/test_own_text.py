"""Text and maths as a lecturer types them in a plan."""

import tomllib
from xml.etree import ElementTree

import pytest

from exgen.document.blocks import LINE_BREAK, Bullets, Formula, Paragraph, Subquestion
from exgen.document.own_maths import checked_maths
from exgen.document.own_text import own_text
from exgen.errors import InputError
from exgen.render.html import Html
from exgen.render.lean_html import LeanHtml
from exgen.render.terminal import plain_lines
from exgen.text import Math


def shown(typed):
    """With the maths in ⟦ ⟧."""
    [paragraph] = own_text(typed)
    return "".join(f"⟦{word.tex}⟧" if isinstance(word, Math) else word for word in paragraph.text)


@pytest.mark.parametrize(
    ("typed", "due"),
    [
        (r"Sia $x\le3$ e \(y\).", r"Sia ⟦x \le 3⟧ e ⟦y⟧."),
        (r"Al punto 2 $ x \le 3 $ vale", r"Al punto 2 ⟦x \le 3⟧ vale"),
        ("Sono $2$ o $3 x$, e $ y $.", "Sono ⟦2⟧ o ⟦3x⟧, e ⟦y⟧."),
        (r"Costa \$5, il 10\% in più", "Costa $5, il 10% in più"),
        ("Costa 5 $.", "Costa 5 $."),
        ("Costano 5 $ e 7 $ al chilo", "Costano 5 $ e 7 $ al chilo"),
        ("Costa 5$ (costo = prezzo), con $x_1$ chili", "Costa 5$ (costo = prezzo), con ⟦x_{1}⟧ chili"),
        ("From $5 to $7.50, for $x$", "From $5 to $7.50, for ⟦x⟧"),
        ("I prezzi (in $) sono $c$, in $/kg", "I prezzi (in $) sono ⟦c⟧, in $/kg"),
        (r"50% & #1 a_b \input{x} <b>", r"50% & #1 a_b \input{x} <b>"),
        ("$x₁² ≤ α ∈ ℝ$", r"⟦x_{1}^{2} \le \alpha \in \mathbb{R}⟧"),
        (r"$\frac12 + 5% <= \text{se $y$}$", r"⟦\frac{1}{2} + 5\% \le {\text{se }y}⟧"),
        (r"${\bf x}_B \geqslant 0$", r"⟦{\mathbf{x}}_{B} \ge 0⟧"),
    ],
)
def test_maths_is_told_from_text_and_from_prices(typed, due):
    assert shown(typed) == due


def test_paragraphs_lines_and_lists_keep_their_shape():
    wrapped = "Questa riga è abbastanza lunga da essere andata a capo da sola, senza"
    typed = f"Uno\ndue\n\n{wrapped}\nfinire:\na) primo\n   seguito\n2. secondo\n- x\n- y\nFine $$z$$, poi."
    assert own_text(typed) == (
        Paragraph((f"Uno{LINE_BREAK}due",)),
        Paragraph((f"{wrapped} finire:",)),
        Subquestion("a)", ("primo seguito",)),
        Subquestion("2.", ("secondo",)),
        Bullets((("x",), ("y",))),
        Paragraph(("Fine",)),
        Formula(((Math("z,"),),)),
        Paragraph(("poi.",)),
    )


def test_a_minus_sign_does_not_become_a_bullet():
    assert shown("- 3x1 + x2 <= 4") == "- 3x1 + x2 <= 4"


@pytest.mark.parametrize(
    "command",
    [r"\frac12", r"\beta", r"a \ne b", r"\times", r"\rho", r"\nu_1", r"x \to y", r"\norm x", r"\tilde x"],
)
@pytest.mark.parametrize("dollars", ["$", "$$"])
def test_a_backslash_that_toml_swallowed_is_refused(command, dollars):
    with pytest.raises(InputError, match="has lost its backslash"):
        own_text(tomllib.loads(f'text = "Sia {dollars}{command}{dollars}."')["text"])


def test_a_row_may_begin_with_the_letters_of_such_a_command():
    [formula] = own_text("$$\nu_1 &= 1 \\\\\ne &= 2\n$$")
    assert formula.equations[0][0].tex == r"\begin{aligned} u_{1} & = 1 \\ e & = 2 \end{aligned}"


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        (r"Sia $x \le 3.", "no partner"),
        (r"Sia $x e sia $y \ge 0$ libera", "no partner"),
        (r"Sia x \ge 0$ e", "no partner"),
        ("$x\n\ny$", "no partner"),
        (r"\[ x", "no partner"),
        (r"$\input{x}$", r"\input is not a known"),
        (r"$\def\a{b}$", r"\def is not a known"),
        (r"$\text{\write18{x}}$", r"\write is not a known"),
        (r"$\begin{filecontents}{a}\end{filecontents}$", "is not a known"),
        ("$^^5cinput$", "^ lacks its argument"),
        (r"$\frac{1}{2$", "} is missing"),
        ("$x}$", "} is out of place"),
        (r"$\frac{1}$", r"\frac lacks its argument"),
        ("$x_1_2$", "a second _"),
        (r"$\left( x$", r"\right is missing"),
        (r"$\begin{cases} a & b & c \end{cases}$", "more than 2 columns"),
        (r"$\begin{pmatrix} a \end{bmatrix}$", r"\end{pmatrix} is missing"),
        ("$" + "{" * 500 + "$", "levels of nesting"),
    ],
)
def test_faulty_maths_is_refused_with_its_cause(typed, cause):
    with pytest.raises(InputError) as refusal:
        own_text(typed)
    assert cause in str(refusal.value)


@pytest.mark.parametrize("markup", [Html, LeanHtml])
def test_text_stays_text_in_html_even_within_maths(markup):
    html = markup("it").blocks(
        own_text(r"<i>a & b $\text{<i>&#60;} < \begin{aligned}a&=b\\c&=d\end{aligned}$")
    )
    tree = ElementTree.fromstring(html)
    assert tree.find(".//{*}i") is None
    assert "".join("".join(tree.itertext()).split()) == "<i>a&b<i>&#60;<a=bc=d"


@pytest.mark.parametrize(
    ("typed", "due"),
    [
        (r"x \in \mathbb{R}^n, \sqrt{x+1} \leq \omega", "x ∈ ℝ^n, √(x + 1) ≤ ω"),
        ("2^{n-1} B^{-1}", "2^(n - 1) B⁻¹"),
        (r"\begin{pmatrix}1&2\\3&4\end{pmatrix}", "(1, 2; 3, 4)"),
        (r"\begin{cases}1&\text{se }x>0\\0&\text{no}\end{cases}", "{1, se x > 0; 0, no}"),
    ],
)
def test_a_terminal_spells_any_formula(typed, due):
    assert plain_lines([Paragraph(Math(checked_maths(typed)))], "it", 80) == [due]
