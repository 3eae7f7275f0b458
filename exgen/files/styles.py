"""A course's style, by name or from its TOML file."""

from pathlib import Path

from exgen.document.style import STYLES, Style
from exgen.errors import InputError
from exgen.files import shipped
from exgen.files.decoding import located, read_text
from exgen.files.trees import convert, parse_toml, to_tree
from exgen.files.versions import check_format


def style_names() -> list[str]:
    return [*STYLES, *sorted(path.stem for path in shipped.STYLES.glob("*.toml"))]


def find_style(name: str, folder: Path = Path()) -> Style:
    """A built-in or shipped style by name, else the file of that name, relative to `folder`."""
    if name in STYLES:
        return STYLES[name]
    if (folder / name).is_file():
        return read_style(folder / name)
    if name in style_names():
        return read_style(shipped.STYLES / f"{name}.toml")
    raise InputError(f"{name}: no such style or file; the styles are {', '.join(style_names())}")


def read_style(path: Path) -> Style:
    with located(path):
        tree = parse_toml(read_text(path))
        check_format(tree.pop("format", 1), 1)
        base = tree.pop("based_on", "row-zero")
        if not isinstance(base, str) or base not in STYLES:
            raise InputError(f"based_on: expected one of {', '.join(STYLES)}")
        return convert(to_tree(STYLES[base]) | {"name": path.stem} | tree, Style)
