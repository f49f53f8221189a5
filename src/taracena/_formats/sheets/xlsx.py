"""Reads an xlsx workbook, keeping only the cells that hold something.

docs/sheets.md says why no library's loader does this. openpyxl supplies the rules for dates.
"""

import posixpath
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel
from openpyxl.utils.escape import unescape

from .grid import Grid, Uncalculated, as_percentage, whole_if_it_is
from .zipped import attribute, elements

_TRUE = ("1", "true")


class Xlsx:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        (book,) = self._parts("", "officeDocument").values()
        self._sheets = self._parts(book, "worksheet")
        self._listed = list(elements(archive, book, "sheet", "calcPr", "workbookPr"))
        flags = {key for item in self._listed for key, value in item.items() if value in _TRUE}
        # Writers that cannot calculate ask for this, and store 0 or nothing for each formula.
        self._stale = "fullCalcOnLoad" in flags
        self._epoch = MAC_EPOCH if "date1904" in flags else WINDOWS_EPOCH
        self._strings = [
            _text(item)
            for part in self._parts(book, "sharedStrings").values()
            for item in elements(archive, part, "si")
        ]
        self._formats = [
            f for part in self._parts(book, "styles").values() for f in self._styles(part)
        ]

    def grids(self) -> Iterator[Grid]:
        for sheet in self._listed:
            if part := self._sheets.get(attribute(sheet, "id")):
                hidden = sheet.get("state", "visible") != "visible"
                yield self._fill(Grid(sheet.get("name"), hidden), part)

    def _parts(self, owner: str, kind: str) -> dict[str, str]:
        """The parts of one kind that a part links to, by the link's name."""
        folder, name = posixpath.split(owner)
        links = elements(
            self._archive, posixpath.join(folder, f"_rels/{name}.rels"), "Relationship"
        )
        return {
            link.attrib["Id"]: posixpath.normpath(
                posixpath.join(folder, link.attrib["Target"])
            ).lstrip("/")
            for link in links
            if link.attrib["Type"].endswith(f"/{kind}")
        }

    def _styles(self, part: str) -> Iterator[str]:
        """The number format of each style."""
        codes = dict(BUILTIN_FORMATS)
        for group in elements(self._archive, part, "numFmts", "cellXfs"):
            for item in group:
                number = int(item.get("numFmtId", 0))
                if group.tag == "numFmts":
                    codes[number] = item.get("formatCode", "")
                else:
                    yield codes.get(number, "")

    def _fill(self, grid: Grid, part: str) -> Grid:
        line, merged = 0, []
        for item in elements(self._archive, part, "row", "mergeCell"):
            if item.tag == "mergeCell":
                first, _, last = item.attrib["ref"].partition(":")
                (top, left), (bottom, right) = map(coordinate_to_tuple, (first, last or first))
                merged.append((top, bottom, left - 1, right - 1))
                continue
            line, column = int(item.get("r", line + 1)), 0
            for cell in item.iter("c"):
                column = coordinate_to_tuple(cell.attrib["r"])[1] if cell.get("r") else column + 1
                grid.put(line, column - 1, self._value(cell))
            if item.get("hidden") in _TRUE and line in grid.rows:
                grid.hidden_rows.add(line)
        grid.merge(merged)
        return grid

    def _value(self, cell: Element) -> object:
        kind, stored, formula = cell.get("t", "n"), cell.findtext("v"), cell.find("f")
        if kind == "inlineStr":
            return "".join(map(_text, cell.iter("is")))
        if formula is not None:
            empty = stored is None or (not stored and kind != "str")
            if empty or (self._stale and stored in ("0", "0.0")):
                return Uncalculated(f"={formula.text or ''}")
        if not stored:
            return None
        if kind == "n":
            return self._number(float(stored), int(cell.get("s", 0)))
        if kind == "d":
            with suppress(ValueError):
                return datetime.fromisoformat(stored)
        return (
            self._strings[int(stored)] if kind == "s" else stored == "1" if kind == "b" else stored
        )

    def _number(self, number: float, style: int) -> object:
        code = self._formats[style] if style < len(self._formats) else ""
        if code not in ("", "General") and is_date_format(code):
            with suppress(OverflowError, ValueError):
                return from_excel(number, self._epoch, timedelta=is_timedelta_format(code))
        return as_percentage(number) if code.endswith("%") else whole_if_it_is(number)


def _text(item: Element) -> str:
    """Plain or in runs of several fonts, but without a phonetic guide."""
    return unescape("".join(t.text or "" for t in (*item.findall("t"), *item.findall("r/t"))))
