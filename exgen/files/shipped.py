"""Where the templates, banks and styles that come with exgen are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries them inside the package; in a clone they are beside it.
_ROOT = _PACKAGE / "_shipped" if (_PACKAGE / "_shipped").is_dir() else _PACKAGE.parent

TEMPLATES = _ROOT / "templates"
BANKS = _ROOT / "banks"
STYLES = _ROOT / "styles"
