"""Figures as TikZ."""

from collections.abc import Callable

from exgen.document.blocks import Figure
from exgen.document.drawing import Anchor, Dot, Label, Line, Point, Stroke
from exgen.document.text import Inline

_STROKES = {
    Stroke.NONE: "",
    Stroke.FAINT: "draw=black!18,line width=.2pt",
    Stroke.THIN: "draw,line width=.5pt",
    Stroke.THICK: "draw,line width=1.3pt",
    Stroke.DASHED: "draw,dashed,line width=.5pt",
}
_ANCHORS = {Anchor.START: "west", Anchor.MIDDLE: "center", Anchor.END: "east"}


def tikz(figure: Figure, typeset: Callable[[Inline], str]) -> str:
    lines = [
        r"\begin{tikzpicture}[x=1mm,y=1mm,>=stealth,font=\footnotesize,inner sep=0pt,line join=round]",
        rf"\useasboundingbox (0,0) rectangle {_at((figure.width, figure.height))};",
    ]
    for shape in figure.shapes:
        match shape:
            case Line(points, stroke, shade, arrow):
                options = ",".join(
                    filter(None, (_STROKES[stroke], f"fill=black!{shade}" if shade else "", "->" * arrow))
                )
                lines.append(
                    rf"\path[{options}] {' -- '.join(map(_at, points))}{' -- cycle' if shade else ''};"
                )
            case Dot(at, radius, hollow):
                lines.append(
                    rf"\path[draw,fill={'white' if hollow else 'black'}] {_at(at)} circle[radius={radius}];"
                )
            case Label(at, text, anchor):
                lines.append(rf"\node[anchor={_ANCHORS[anchor]}] at {_at(at)} {{{typeset(text)}}};")
    return "\n".join([*lines, r"\end{tikzpicture}"])


def _at(point: Point) -> str:
    return f"({point[0]:.2f},{point[1]:.2f})"
