"""Streams the XML parts of a zipped workbook."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from taracena._model.checks import InputError

_MAX_PART = 500_000_000  # bytes, unpacked


def elements(archive: ZipFile, part: str, *names: str) -> Iterator[Element]:
    """Each element with one of these names as it ends, without namespaces. It is then dropped."""
    if archive.getinfo(part).file_size > _MAX_PART:
        raise InputError(f"the workbook unpacks to more than {_MAX_PART // 10**6} MB")
    with archive.open(part) as stream:
        parents: list[Element] = []
        for event, element in iterparse(stream, ("start", "end")):
            if event == "start":
                element.tag = element.tag.rpartition("}")[2]
                parents.append(element)
                continue
            parents.pop()
            if element.tag in names:
                yield element
                if parents:
                    parents[-1].remove(element)


def attribute(element: Element, name: str, default: str = "") -> str:
    """In whatever namespace."""
    found = (value for key, value in element.items() if key.rpartition("}")[2] == name)
    return next(found, default)
