"""Fills the LaTeX page designs, the shipped ones or a teacher's own."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import jinja2

from exgen.document.blocks import Document
from exgen.errors import InputError
from exgen.files import shipped
from exgen.files.banks import Front
from exgen.files.decoding import located, read_text
from exgen.render.latex import Tex, escape, inline, latex
from exgen.text import Inline, say


@dataclass(frozen=True, slots=True)
class PrintedPaper:
    """What one reader gets; each paper starts on a page of its own."""

    body: Document
    holder: Inline = ""
    """Whose it is: a student, or a variant."""
    asks_name: bool = False
    points: Fraction | None = None
    """What the whole paper is worth."""


class _Loader(jinja2.BaseLoader):
    """Reads a teacher's templates however they were saved."""

    def __init__(self, folders: Sequence[Path]) -> None:
        self.folders = folders

    def get_source(self, environment: jinja2.Environment, template: str) -> tuple[str, str, None]:
        for path in (folder / template for folder in self.folders):
            if path.is_file():
                with located(path):
                    return read_text(path) if path.stat().st_size > 2 else "", str(path), None
        raise jinja2.TemplateNotFound(template)


class Templates:
    """Placeholders are `<< value >>` and statements `<% ... %>`. Text is escaped unless it is `Tex`."""

    def __init__(self, overrides: Path | None = None) -> None:
        if overrides and not overrides.is_dir():
            raise InputError(say("printing.no-templates", path=str(overrides)))
        self.overrides = overrides
        self._environment = jinja2.Environment(
            *("<%", "%>", "<<", ">>", "<#", "#>"),
            loader=_Loader([*filter(None, [overrides]), shipped.TEMPLATES / "latex"]),
            undefined=jinja2.StrictUndefined,
            finalize=lambda value: value if isinstance(value, Tex) else escape(str(value)),
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
        )

    def source(
        self, design: str, front: Front, papers: Sequence[PrintedPaper], *, two_sided: bool = False
    ) -> str:
        """A self-contained LaTeX file from the design `sheet`, `solutions` or `document`."""
        return self.fill(
            design, front, [self.typeset(paper, front.lang) for paper in papers], two_sided=two_sided
        )

    def preamble(self, design: str, lang: str) -> str:
        """All before `\\begin{document}`, as it is for a document with a figure or a pivot."""
        paper: dict[str, object] = {"holder": "", "asks_name": False, "body": Tex(r"\pivotcell")}
        return self.fill(design, Front(lang=lang), [paper]).partition(r"\begin{document}")[0]

    @staticmethod
    def typeset(paper: PrintedPaper, lang: str) -> dict[str, object]:
        return {
            "holder": Tex(inline(paper.holder, lang)),
            "asks_name": paper.asks_name,
            "body": latex(paper.body, lang),
        }

    def fill(
        self, design: str, front: Front, papers: Sequence[dict[str, object]], *, two_sided: bool = False
    ) -> str:
        def phrase(key: str) -> Tex:
            return Tex(inline(say(key), front.lang))

        try:
            return self._environment.get_template(f"{design}.tex.j2").render(
                lang=front.lang,
                course=phrase("common.course") if front.course is None else front.course,
                title=phrase("common.sheet-title") if front.title is None else front.title,
                date=front.date,
                instructions=[line for line in front.instructions.split("\n") if line.strip()],
                papers=papers,
                two_sided=two_sided,
                uses_tikz=any(
                    "tikzpicture" in str(paper["body"]) or r"\pivotcell" in str(paper["body"])
                    for paper in papers
                ),
                say=phrase,
            )
        except jinja2.TemplateSyntaxError as error:
            raise InputError(
                say(
                    "printing.template-syntax",
                    path=str(error.filename),
                    line=error.lineno,
                    cause=error.message or "",
                )
            ) from error
        except (jinja2.TemplateError, KeyError, TypeError) as error:
            if not self.overrides:
                raise
            raise InputError(
                say("printing.template-fails", path=str(self.overrides), cause=str(error))
            ) from error
