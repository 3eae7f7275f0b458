"""An IMS content package, which both versions of QTI travel in."""

from collections.abc import Iterable, Mapping, Sequence
from xml.etree.ElementTree import Element

from exgen.files.archives import zipped
from exgen.lms.xml_files import element, xml_text


def resource(identifier: str, kind: str, files: Sequence[str], needs: Iterable[str] = ()) -> Element:
    return element(
        "resource",
        *(element("file", href=name) for name in files),
        *(element("dependency", identifierref=other) for other in needs),
        identifier=identifier,
        type=kind,
        href=files[0],
    )


def package(files: Mapping[str, str | bytes], resources: Iterable[Element], *metadata: Element) -> bytes:
    manifest = element(
        "manifest",
        *metadata,
        element("organizations"),
        element("resources", *resources),
        xmlns="http://www.imsglobal.org/xsd/imscp_v1p1",
        identifier="exgen-package",
    )
    return zipped({"imsmanifest.xml": xml_text(manifest), **files})
