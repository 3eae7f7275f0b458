"""The manifest of an IMS content package, which both versions of QTI travel in."""

from collections.abc import Iterable, Sequence


def resource(identifier: str, kind: str, files: Sequence[str], needs: Iterable[str] = ()) -> str:
    listed = "".join(f'<file href="{name}"/>' for name in files) + "".join(
        f'<dependency identifierref="{other}"/>' for other in needs
    )
    return f'<resource identifier="{identifier}" type="{kind}" href="{files[0]}">{listed}</resource>'


def manifest(resources: Iterable[str], metadata: str = "") -> str:
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<manifest '
        'xmlns="http://www.imsglobal.org/xsd/imscp_v1p1" identifier="exgen-package">'
        f"{metadata}<organizations/><resources>{''.join(resources)}</resources></manifest>\n"
    )
