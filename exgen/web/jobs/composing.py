"""A lecturer's sheet: its preview and its files."""

from fractions import Fraction
from pathlib import Path

from exgen.course.exam import deal
from exgen.course.printing import print_bank
from exgen.files.banks import Bank, Front, bank_text
from exgen.files.plans import Plan
from exgen.lms.moodle import moodle_xml
from exgen.lms.pools import pools
from exgen.render.html import Html
from exgen.render.pdf import Typesetter
from exgen.render.sheets import solutions
from exgen.render.templates import Templates
from exgen.web.settings import ActivitySettings

DOWNLOADS = {
    "sheet.pdf": "application/pdf",
    "solutions.pdf": "application/pdf",
    "key.pdf": "application/pdf",
    "moodle.xml": "application/xml",
    "bank.json": "application/json",
}


def _bank(settings: ActivitySettings, front: Front, seed: str, variants: int) -> Bank:
    plan = Plan(
        tuple(settings.selections()), tuple(Fraction(place.points) for place in settings.places), front
    )
    return deal(plan, seed, variants=variants if variants > 1 else 0, workers=1)


def preview(settings: ActivitySettings, front: Front, seed: str) -> str:
    """The first version, with its solutions."""
    return Html(front.lang).blocks(solutions(_bank(settings, front, seed, 1).whole_paper()))


def download(name: str, settings: ActivitySettings, front: Front, seed: str, variants: int) -> bytes:
    bank = _bank(settings, front, seed, variants)
    if name == "bank.json":
        return bank_text(bank).encode()
    if name == "moodle.xml":
        return moodle_xml(front.title or "exgen", pools(bank, front.lang), front.lang).encode()
    with Typesetter() as typesetter:
        pdf = print_bank(bank, Templates(), typesetter).files[Path(name)]
        assert isinstance(pdf, Path)
        return pdf.read_bytes()
