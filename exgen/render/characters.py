"""Teaches pdflatex the characters of a text that it could not print, within the .tex file itself.

A Latin letter comes from another encoding of Latin Modern. Greek, Cyrillic and the rest are drawn as paths,
over an invisible character that makes them text for a PDF reader.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import product

from exgen.document.symbols import DOUBLE_STRUCK, SIGNS
from exgen.files import shipped

# What the encodings T1 and TS1 hold as whole letters, and so needs no help.
_FOREIGN = re.compile(
    "[^\x00-\xffĂăĄąĆćČčĎďĚěĘęĞğĹĺĽľŁłŃńŇňŊŋŐőŔŕŘřŚśŠšŞşŤťŰűŮůŸŹźŽžŻżĲĳİıđŒœ–—‘’‚“”„†‡•…‰‹›€™№]"
)
_OTHER_ENCODINGS = (
    ("T5", 26, "ỶỷỴỵĐ"),
    ("T5", 128, "ÀÁÃẢẠÂẦẤẪẨẬĂẰẮẴẲẶÈÉẼẺẸÊỀẾỄỂỆÌÍĨỈàáãảạâầấẫẩậăằắẵẳặèéẽẻẹêềếễểệìíĩỉ"),
    ("T5", 192, "ỊÒÓÕỎỌÔỒỐỖỔỘƠỜỚỠỞỢÙÚŨỦỤƯỪỨỮỬỰỲÝỸịòóõỏọôồốỗổộơờớỡởợùúũủụưừứữửựỳýỹ"),
    ("L7x", 170, "Ŗ...............ŗ......ĮĀ....Ē...ĖĢĶĪĻ..Ņ.Ō...Ų..Ū.....įā....ē...ėģķīļ..ņ.ō...ų..ū"),
    ("QX", 147, "Ș.Ț.............................ș.ț"),
    ("T1", 149, "Ţ...............................ţ"),
)
"""Runs of slots, each with the number of its first."""
_SLOTS = {
    letter: (encoding, slot)
    for encoding, first, letters in _OTHER_ENCODINGS
    for slot, letter in enumerate(letters, first)
}
# Typewriter fonts that no document uses. Each of their characters is 0.525 em wide.
_CARRIERS = [
    f"{encoding}-lm{face}"
    for encoding in ("cs", "texnansi")
    for face in ("tt8", "tt9", "tt10", "tt12", "tl10", "tk10", "tko10", "tlo10", "tto10", "tti10")
]
_CARRIER_SLOTS = range(33, 127)
_CARRIER_WIDTH = 525


def unprintable(text: str) -> str:
    """The characters that would print as a box, each once."""
    return "".join(each for each in _foreign(text) if _substitute(each) is None and not _can_draw(each))


def declarations(source: str) -> str:
    """What the preamble of this LaTeX needs besides. Most need nothing."""
    has_double_struck = r"\mathbb" in source or any(sign in source for sign in DOUBLE_STRUCK.values())
    foreign = _foreign(source + "".join(DOUBLE_STRUCK.values()) * has_double_struck)
    if not foreign:
        return ""
    meanings = {character: _substitute(character) for character in foreign}
    to_draw = (character for character, tex in meanings.items() if tex is None and _can_draw(character))
    carried = dict(zip(to_draw, product(_CARRIERS, _CARRIER_SLOTS), strict=False))
    meanings |= {character: _drawn(character, *carrier) for character, carrier in carried.items()}
    lines = [
        (shipped.TEMPLATES / "latex" / "exgen-characters.tex").read_text(encoding="utf-8"),
        *(rf"\exgenencoding{{{name}}}" for name in sorted({_SLOTS[c][0] for c in foreign if c in _SLOTS})),
        *_carrier_fonts(carried.items()),
        *(
            rf"\DeclareUnicodeCharacter{{{ord(character):04X}}}{{{tex}}}"
            for character, meaning in meanings.items()
            for tex in [r"\exgenmissing" if meaning is None else meaning]
        ),
    ]
    if has_double_struck:
        signs = "".join(
            rf"\exgendoublestruck{{{letter}}}{{{sign}}}" for letter, sign in DOUBLE_STRUCK.items()
        )
        lines += [signs, r"\exgenprovidemathbb"]
    return "\n".join(lines) + "\n"


def _foreign(text: str) -> list[str]:
    return list(dict.fromkeys(_FOREIGN.findall(unicodedata.normalize("NFC", text))))


def _substitute(character: str) -> str | None:
    """The TeX for what needs no drawing."""
    category = unicodedata.category(character)
    if character in _SLOTS:
        return r"\exgenletter{{{}}}{{{}}}".format(*_SLOTS[character])
    if character in SIGNS and not category.startswith("L"):
        return rf"\ensuremath{{{SIGNS[character]}}}"
    if category.startswith("Z"):
        return r"\space"
    is_invisible = category == "Cf" or "VARIATION SELECTOR" in unicodedata.name(character, "")
    return r"\relax" if is_invisible else None


def _can_draw(character: str) -> bool:
    from exgen.render.outlines import has_outline

    return has_outline(character)


def _drawn(character: str, font: str, slot: int) -> str:
    from exgen.render.outlines import outline

    def shape(is_bold: bool) -> str:
        drawn = outline(character, is_bold)
        stretch = max(1, round(100 * drawn.width / _CARRIER_WIDTH))
        return f"{{{{{drawn.width / 1000}}}{{{stretch}}}{{{drawn.path}}}}}"

    return rf"\exgendrawn{{{font}}}{{{slot}}}{shape(False)}{shape(True)}"


def _carrier_fonts(carried: Iterable[tuple[str, tuple[str, int]]]) -> Iterator[str]:
    """Each with the table that tells a PDF reader what its characters stand for."""
    tables: dict[str, list[str]] = {}
    for character, (font, slot) in carried:
        tables.setdefault(font, []).append(f"<{slot:02X}> <{character.encode('utf-16-be').hex()}>")
    for font, table in tables.items():
        yield rf"\exgencarrier{{{font}}}{{{len(table)}}}{{{' '.join(table)}}}"
