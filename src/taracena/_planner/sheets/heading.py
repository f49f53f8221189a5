"""Finds the heading of a table among the first rows of a grid."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Set
from typing import NamedTuple

from taracena._formats.numbers import looks_numeric
from taracena._model.checks import InputError
from taracena._planner.languages import look_up

from .grid import CellsByColumn, Grid, same, text_of

Meaning = Callable[[str], str | None]  # what a heading means to the reader of the table
TOP = 200  # rows in which the heading is looked for
LONGEST_HEADING = 80  # characters
WHOLE_SCORE = 4  # A heading with this score names enough columns to be read.


class Vocabulary(NamedTuple):
    """How the reader of one kind of table knows its heading."""

    meaning: Meaning
    advice: str  # what to do if no heading is found
    upright: bool = False  # whether names may run down a column too
    score: Callable[[Set[str]], int] = len  # how good a heading with these meanings is
    # Those of its meanings under which a row of data holds more than a unit or a dash.
    filled: Callable[[Set[str]], Set[str]] = frozenset
    named: Set[str] = frozenset()  # the headings that the user gave
    numbered: Set[int] = frozenset()  # the columns of counts, from 1, if the user numbered them all


class Heading(NamedTuple):
    """The lines of a heading, of which a file without one has none, and each column's name."""

    lines: tuple[int, ...]
    names: dict[int, str]
    named: int = 0  # how many of the user's headings it has
    score: int = 0

    def rank(self) -> tuple[int, int]:
        return self.named, self.score


def best_heading(grid: Grid, vocabulary: Vocabulary) -> Heading:
    """Find the first row, or pair of rows, with most of the user's headings and the best score."""
    rows = {line: texts_of(grid.rows[line]) for line in sorted(grid.rows)[:TOP]}
    comments = {line: texts for line, texts in rows.items() if is_comment(texts)}
    rows = {line: texts for line, texts in rows.items() if line not in comments}
    uses = Counter(pair for texts in rows.values() for pair in texts.items())
    options = [Heading((), {})]
    for upper, line in zip([None, *rows], rows, strict=False):
        texts, above = rows[line], {} if upper is None else rows[upper]
        single, best = _scored((line,), texts, vocabulary), max(options, key=Heading.rank)
        # Words that come again more often than the row above are data, such as PASS and FAIL.
        pages = min((uses[pair] for pair in above.items()), default=TOP)
        known = [(column, text) for column, text in texts.items() if vocabulary.meaning(text)]
        again = max((uses[pair] - pages for pair in known), default=0)
        results = [pair for pair in known if look_up("cells", pair[1])]
        # So is a row of mostly such words below one as wide, whatever else it holds.
        repeated = sum(uses[pair] > pages for pair in results) if len(above) >= len(texts) else 0
        if best.score and again > 0 and (results == known or 2 * repeated > len(known)):
            continue
        # Below a whole heading, so is a row with a number or a date, whatever its remarks say.
        has_number = any(re.fullmatch(r"\D?\d[\d\W]*", text) for text in texts.values())
        if best.score >= WHOLE_SCORE and has_number and single.named <= best.named:
            continue
        options.append(single)
        if upper is not None and again <= 1 and not any(map(looks_numeric, texts.values())):
            names = _stacked(above, texts, vocabulary.meaning)
            options.append(_scored((upper, line), names, vocabulary))
    # Some programs write the heading itself as a comment.
    options += [_scored((line,), row, vocabulary) for line, row in comments.items() if len(row) > 1]
    best = max(options, key=Heading.rank)
    if vocabulary.numbered and not set(map(str, vocabulary.numbered)) <= set(best.names.values()):
        return _above_counts(rows, vocabulary)
    return best


def is_comment(texts: dict[int, str]) -> bool:
    """Tell whether a row starts with a # that is no part of a name such as "#12" or "#N/A"."""
    first = texts.get(0, "")
    return first.startswith("#") and (len(texts) == 1 or bool(re.match(r"#+\s+\D", first)))


def joined(parts: list[str], meaning: Meaning) -> str:
    """Make one heading from its levels, upper first: all of them, or the one with a meaning."""
    parts = list(dict.fromkeys(filter(None, parts)))
    tries = " ".join(parts), " ".join(parts[::-1]), *parts[::-1]
    return next((name for name in tries if meaning(name)), tries[0])


def turned(grid: Grid, vocabulary: Vocabulary) -> Grid:
    """Turn a grid with names down one column into one with a row for each column of values."""
    rows = dict(sorted(grid.rows.items())[:TOP])
    texts: dict[int, dict[int, str]] = {}
    for line, cells in rows.items():
        for column, text in texts_of(cells).items():
            texts.setdefault(column, {})[line] = text
    result = Grid(grid.name, grid.hidden, grid.delimiter)
    if not texts:
        return result
    left = max(sorted(texts), key=lambda column: _score(texts[column].values(), vocabulary))
    known = [line for line, text in texts[left].items() if vocabulary.meaning(text)]
    values = [
        column
        for column in sorted(texts)
        if column > left and 2 * sum(looks_numeric(rows[i].get(column)) for i in known) > len(known)
    ]
    named = [line for line in texts[left] if any(column in rows[line] for column in values)]
    for place, line in enumerate(named):
        result.put(0, place, texts[left][line].rstrip(":= "))
        for number, column in enumerate(values):
            result.put(known[0] + number, place, rows[line].get(column))
    # In "kV,1,5" an unquoted comma has cut the value in two.
    spill = [i for i in known if values and looks_numeric(rows[i].get(values[-1] + 1))]
    if grid.delimiter == "," and spill:
        raise InputError(f"line {spill[0]} has two numbers: put one with a comma in quotes")
    return result


def texts_of(cells: CellsByColumn) -> dict[int, str]:
    return {column: text_of(cell) for column, cell in cells.items()}


def _above_counts(rows: dict[int, dict[int, str]], vocabulary: Vocabulary) -> Heading:
    """Take the row above the first counts, or else the first results, for the heading, if any."""
    columns = [number - 1 for number in vocabulary.numbered]
    counts, results = [], []
    for line, texts in rows.items():
        if list(texts.values()) == [str(k) for k in range(len(texts))]:
            continue  # pandas heads columns that have no names 0, 1, 2 and so on.
        if any(looks_numeric(texts.get(column)) for column in columns):
            counts.append(line)
        has_heading = any(vocabulary.meaning(t) and not look_up("cells", t) for t in texts.values())
        if all(look_up("cells", texts.get(column, "")) for column in columns) and not has_heading:
            results.append(line)
    if not (data := counts or results):
        return Heading((), {})
    above = [line for line in rows if line < data[0]]
    names = rows[above[-1]] if above else {}
    width = max(max(rows[line]) for line in data) + 1
    names = {column: names.get(column, f"column {column + 1}") for column in range(width)}
    return Heading(tuple(above[-1:]), names, score=width)


def _scored(lines: tuple[int, ...], names: dict[int, str], vocabulary: Vocabulary) -> Heading:
    named = sum(any(same(given, name) for name in names.values()) for given in vocabulary.named)
    return Heading(lines, names, named, _score(names.values(), vocabulary))


def _score(names: Iterable[str], vocabulary: Vocabulary) -> int:
    return vocabulary.score({found for name in names if (found := vocabulary.meaning(name))})


def _stacked(upper: dict[int, str], lower: dict[int, str], meaning: Meaning) -> dict[int, str]:
    """Join two rows. An upper heading covers the blanks to its right, if that gives a meaning."""
    names, over = {}, ""
    for column in sorted({*upper, *lower}):
        over, below = upper.get(column, over), lower.get(column, "")
        name = joined([over, below], meaning)
        borrowed = column not in upper and (name == over or not meaning(name))
        names[column] = below if borrowed else name
    return names
