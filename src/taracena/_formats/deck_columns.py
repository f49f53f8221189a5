"""Keeps each number of a typed deck in its own field.

deck_line.py takes any white space to separate two numbers, and UL may be left out. So a space
inside a number, or an empty cell, can move the later numbers and still leave a valid problem.
A heading, a separator or lined-up columns show where the fields really are. Where they leave no
doubt, the line is mended or refused. Where an untidy line and a slip would look the same, the
line is read as before, since users have such decks, and the doubt is reported.
"""

import csv
import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from taracena._model.checks import InputError
from taracena._model.fields import FIELDS, field_named, label

from .card import blank_field, looks_typed
from .deck_line import problem_on
from .numbers import is_number

_NAMES = [field.name for field in FIELDS]
_MOST_FIELDS = len(FIELDS)
_FEWEST_FIELDS = _MOST_FIELDS - 1
_ORDER = "l kI kV kr ka r0 t0 N [UL]"
_SEPARATORS = ";,\t"
_TAB_WIDTHS = (4, 8)
_GROUPED = r"[1-9]\d{0,2}(?: \d{3})+(?:[.,]\d*)?"  # such as 1 500
_UNBROKEN = re.compile(r"(?<![\w.,])[1-9]\d{0,2}(?:[\u00a0\u2009\u202f]\d{3})+(?!\d)")


class Heading(NamedTuple):
    """A line that names the fields."""

    line: str
    fields: int  # 8, or 9 with UL


def heading_on(line: str) -> Heading | None:
    """Returns the heading that a line is, or None. A heading with a slip is an InputError."""
    if re.match(r"[\s\"(,;]*[-+.\d]", line):
        return None
    by_separator = [[cell for cell in _cells(line, sign) if cell] for sign in _SEPARATORS]
    splits = [re.findall(r'[^\s,;"]+', line), *(cells for cells in by_separator if len(cells) > 1)]
    words = min(splits, key=lambda split: sum(field_named(word) is None for word in split))
    names = [field_named(word) for word in words]
    unknown = [word for word, name in zip(words, names, strict=True) if name is None]
    if not words or (unknown and 2 * (len(words) - len(unknown)) < _FEWEST_FIELDS):
        return None
    if unknown:
        raise InputError(
            f"the heading has a column {unknown[0][:30]!r}, but a deck has only the fields "
            f"{_ORDER}: rename or delete that column (a note may follow a # at the end of a line)"
        )
    if absent := [label(name) for name in _NAMES[:-1] if name not in names]:
        raise InputError(f"the heading lacks {', '.join(absent)}: a deck has the fields {_ORDER}")
    if names not in (_NAMES, _NAMES[:-1]):
        raise InputError(f"a deck's fields must come in the order {_ORDER}")
    return Heading(line, len(names))


def with_unbroken_numbers(line: str) -> str:
    """Takes out a no-break or thin space that groups thousands, unless it separates the fields."""
    if line.isascii():
        return line
    joined = _UNBROKEN.sub(lambda number: "".join(number[0].split()), line)
    has_other_such_spaces = re.search("[\u00a0\u2009\u202f]", joined.strip())
    too_few_are_left = len(re.findall(r"[^\s;]+", joined)) < _FEWEST_FIELDS
    return line if has_other_such_spaces or too_few_are_left else joined


class Columns:
    """Holds the lines of one deck to its columns."""

    def __init__(self, lines: Sequence[str], deck_format: str, reads_ul: bool) -> None:
        self._lines = lines
        self._deck_format, self._reads_ul = deck_format, reads_ul
        self.heading: Heading | None = None  # the latest one

    def checked(self, line: str) -> tuple[str, str | None]:
        """Returns the line with no space inside a number, and any other way to take it, in words.

        Raises InputError if a field is empty.
        """
        if self._deck_format == "card":
            return line, None
        line = re.sub(f'"{_GROUPED}"', lambda number: number[0].replace(" ", ""), line)
        separator = _separator_of(line)
        if separator is None or "\t\t" in line:
            self._refuse_a_blank_column(line)
        if separator is None:
            doubt = self._doubt_of_a_split_number(line, line.split(), " ")
            return line, doubt or self._doubt_of_a_double_space(line) or _doubt_of_a_comma(line)
        line, doubt = self._without_spaces_in_cells(line, separator)
        doubt = self._doubt_of_an_empty_cell(line, separator) or doubt
        if separator == ",":
            doubt = doubt or self._doubt_of_a_split_number(line, _cells(line, ","), ",")
        return line, doubt

    def _without_spaces_in_cells(self, line: str, separator: str) -> tuple[str, str | None]:
        cells = _cells(line, separator)
        cells = cells[_indent(cells) :]
        spaced = [cell for cell in cells if " " in cell]
        if not spaced:
            return line, None
        joined = line
        for cell in spaced:
            joined = joined.replace(cell, cell.replace(" ", ""))
        fits_the_heading = self.heading is not None and len(cells) == self.heading.fields
        if others := [cell for cell in spaced if not re.fullmatch(_GROUPED, cell)]:
            doubt = f"take the space out of {others[0][:30]!r} if that is one number"
            return line, doubt if fits_the_heading or self._is_valid(joined) else None
        if fits_the_heading or not self._is_valid(line):
            return joined, None
        if "" in cells or self._is_valid(joined):
            return joined, f"put a separator in {spaced[0]!r} if that is two numbers"
        return line, f"take the space out of {spaced[0]!r} if that is one number"

    def _doubt_of_an_empty_cell(self, line: str, separator: str) -> str | None:
        """Tabs may line columns up, so not every run of separators holds an empty cell."""
        titles = _cells(self.heading.line, separator) if self.heading else []
        has_plain_heading = len(titles) >= _FEWEST_FIELDS and "" not in titles[_indent(titles) :]
        cells = _cells(line, separator)
        indent = min(_indent(cells), _indent(titles)) if has_plain_heading else _indent(cells)
        cells = cells[indent:]
        if "" not in cells or len(cells) > _MOST_FIELDS or any(" " in cell for cell in cells):
            return None
        field = label(_NAMES[cells.index("")])
        if len(cells) - cells.count("") < _FEWEST_FIELDS:
            raise InputError(f"{field} is missing")
        # There are nine cells, and the eight numbers may also be a problem without UL.
        if self._heading_has_no_ul or self._lines_up(line):
            return None
        if has_plain_heading and cells[0]:
            raise InputError(f"{field} is missing")
        return self._doubt_of_a_gap(cells)

    def _doubt_of_a_double_space(self, line: str) -> str | None:
        """Under a heading with UL, eight numbers with one wider gap may lack a field there."""
        cells = line.strip().split(" ")
        has_one_gap = len(cells) == _MOST_FIELDS and cells.count("") == 1
        if self.heading is None or self._heading_has_no_ul or not has_one_gap:
            return None
        return None if "  " in self.heading.line.strip() else self._doubt_of_a_gap(cells)

    def _doubt_of_a_gap(self, cells: Sequence[str]) -> str | None:
        """Reports an empty cell, if some number in it would give a valid problem."""
        texts = [cell.replace(",", ".") for cell in cells]
        numbers = [float(text.lower().replace("d", "e")) for text in texts if is_number(text)]
        for guess in (1.0, *(number * factor for number in numbers for factor in (0.5, 2))):
            if self._is_valid(";".join(text or f"{guess:.9e}" for text in texts)):
                field = label(_NAMES[cells.index("")])
                return f"if {field} was left empty, fill it in; if not, close the gap there"
        return None

    def _lines_up(self, line: str) -> bool:
        """Whether the line's tabs put its numbers under the first fields of an unlike line."""
        if "\t" not in line.strip():
            return False
        if self.heading and _tab_runs(self.heading.line) == _tab_runs(line):
            return True
        return any(len(self._tab_runs_at[starts]) > 1 for starts in _starts(line))

    @cached_property
    def _tab_runs_at(self) -> dict[tuple[int, ...], set[tuple[int, ...]]]:
        """For each set of columns, the different runs of tabs by which lines reach them."""
        runs = defaultdict(set)
        for line in self._lines:
            for starts in _starts(line):
                runs[starts].add(_tab_runs(line))
        return runs

    def _refuse_a_blank_column(self, line: str) -> None:
        if len(line.split()) != _FEWEST_FIELDS:
            return
        missing = blank_field(line) or self._gap_under_the_heading(line)
        if missing and not self._is_a_card(line):
            raise InputError(f"{label(missing)} is missing")

    def _gap_under_the_heading(self, line: str) -> str | None:
        """Returns the one field with no number, if the others stand squarely under their names."""
        if self.heading is None or len(self.heading.line.split()) != _MOST_FIELDS:
            return None
        for width in _TAB_WIDTHS:
            titles, numbers = _spans(self.heading.line, width), _spans(line, width)
            for blank, name in enumerate(_NAMES[:-1]):
                pairs = list(zip(titles[:blank] + titles[blank + 1 :], numbers, strict=True))
                is_set_left = all(title[0] == number[0] for title, number in pairs)
                is_set_right = all(title[1] == number[1] for title, number in pairs)
                if (is_set_left or is_set_right) and not self._lines_up(line):
                    return name
        return None

    def _doubt_of_a_split_number(self, line: str, words: Sequence[str], sign: str) -> str | None:
        """A ninth word may be UL, or the last digits of a number such as 1 500."""
        if len(words) != _MOST_FIELDS:
            return None
        for place in range(_FEWEST_FIELDS):
            first, second = words[place : place + 2]
            as_typed = first + sign + second
            if as_typed not in line or not re.fullmatch(_GROUPED, f"{first} {second}"):
                continue
            joined = ";".join([*words[:place], first + second, *words[place + 2 :]])
            is_suspect = self._heading_has_no_ul or second.startswith("0")
            if is_suspect and self._is_valid(joined) and not self._is_a_card(line):
                doubt = f"write {first}{second} if {as_typed!r} is one number"
                return doubt + (
                    ", or else add UL to the heading" if self._heading_has_no_ul else ""
                )
        return None

    @property
    def _heading_has_no_ul(self) -> bool:
        return self.heading is not None and self.heading.fields == _FEWEST_FIELDS

    def _is_a_card(self, line: str) -> bool:
        may_be_one = self._deck_format == "auto" and not looks_typed(line)
        return may_be_one and self._is_valid(line, "card")

    def _is_valid(self, line: str, deck_format: str = "free") -> bool:
        try:
            problem_on(line, deck_format, self._reads_ul)
        except InputError:
            return False
        return True


def _doubt_of_a_comma(line: str) -> str | None:
    """With a field left out, a decimal comma can be taken to separate two numbers."""
    words = line.split()
    with_a_comma = [word for word in words if re.fullmatch(r"\d+,\d+", word)]
    if len(words) == _FEWEST_FIELDS - 1 and with_a_comma:
        return f"a field is missing if {with_a_comma[0]!r} is one number"
    return None


def _separator_of(line: str) -> str | None:
    """Returns the sign that divides the line into enough cells, most of them with one word."""
    for sign in _SEPARATORS:
        if line.count(sign) >= _FEWEST_FIELDS - 1:
            cells = _cells(line, sign)
            with_several_words = sum(len(cell.split()) > 1 for cell in cells)
            if len(cells) - _indent(cells) >= _FEWEST_FIELDS and 2 * with_several_words < len(
                cells
            ):
                return sign
    return None


def _cells(line: str, separator: str) -> list[str]:
    """Splits a line as a CSV file is split, without any brackets or empty cells at its end."""
    line = re.sub(r"^\s*\((.*)\)$", r"\1", line).rstrip(separator + " ")
    try:
        (cells,) = csv.reader([line], delimiter=separator, skipinitialspace=True)
    except csv.Error:  # A cell is far too long to be a number.
        return [line]
    return [cell.strip() for cell in cells]


def _indent(cells: Sequence[str]) -> int:
    return next((place for place, cell in enumerate(cells) if cell), 0)


def _spans(line: str, tab_width: int) -> list[tuple[int, int]]:
    """Returns the columns in which an editor shows each word."""
    return [word.span() for word in re.finditer(r"\S+", line.expandtabs(tab_width))]


def _starts(line: str) -> list[tuple[int, ...]]:
    """Returns, for each tab width, that width and the first column of each of eight fields."""
    return [
        (width, *(start for start, _ in _spans(line, width)[:_FEWEST_FIELDS]))
        for width in _TAB_WIDTHS
    ]


def _tab_runs(line: str) -> tuple[int, ...]:
    return tuple(len(run) for run in re.findall(r"\t+", line.strip())[: _FEWEST_FIELDS - 1])
