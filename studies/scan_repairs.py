"""Undoes each repair of the scan, and finds what shows that the scanned form is wrong.

THIS STUDY NEEDS THE LISTING, which the package does not hold. LISTING is a file in a folder that
has the repaired text of each unit, from bayes2.f to fibon.f, and repairs.tsv. That file has a
heading, and then for each repaired line its number in the scan's text, the line as scanned, and
the line as read. The study writes only the names and symbols that differ, and no statement.

Each misreading is put back alone, and gets the first of these verdicts that fits.

compiler        gfortran does not compile or link the program.
printed figure  The program does not reproduce some figure that the thesis prints.
equation        It contradicts the thesis's equations on a problem where our reading agrees with
                them. For both of these verdicts it must fail whether a real that nothing sets
                holds zero or NaN.
sister program  Another program has the line as we read it, undamaged, beside the same neighbour.
judgement       Nothing above applies. A language model chose the reading, and wrote the reason.

A line with several misreadings gets the verdict that comes last. The first three verdicts show that
the scanned form is wrong, and not that ours is the only one that would pass.
It exits 1 unless it finds what golden/scan_repairs.csv holds.
usage: python studies/scan_repairs.py LISTING [--write]
"""

import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from pathlib import Path
from typing import NamedTuple

from testbed.listing_engine import Listing
from testbed.witnesses import keep_table, right_runs, run_against, table_against

from taracena._model.result import PROGRAMS

UNITS = "bayes2", "func", "search", "fibon", "bayes3", "bayes4", "bayes5"  # as they are printed
VERDICTS = "compiler", "printed figure", "equation", "sister program", "judgement"
RANDOM_PROBLEMS = 200
UNSET = "zero", "nan"
HEADING = (
    *("scan_line", "unit", "label", "lines_below", "scanned", "read_as"),
    *("decided_by", "evidence", "sisters"),
)
LOST_LINES_OF_BAYES5 = 73  # Its first page is a copy of BAYES4's, and so vouches for nothing.
# The reason for each reading that rests on judgement, by its line of the scan. Model-labelled.
_HEADING_DAMAGED = "This heading is damaged in all three programs, each time in another letter."
REASONS = {
    1767: _HEADING_DAMAGED,
    1904: "Nothing sets the scanned name. Equation 3.34 has OHI, as do BAYES2's two other bounds.",
    2231: _HEADING_DAMAGED,
    2381: _HEADING_DAMAGED,
    2328: "It is a comment, and the other programs end theirs with a full stop.",
}
TOKEN = re.compile(r"\.[A-Z]{2,3}\.|[A-Z0-9]+(?:\.(?![A-Z]{2,3}\.)[A-Z0-9]+)?|\S")


class Line(NamedTuple):
    """A line of the repaired listing."""

    unit: str
    place: int  # in its unit, from 0
    text: str


class Repair(NamedTuple):
    scan_line: int
    scanned: str
    line: Line


class Misreading(NamedTuple):
    """One name or symbol of a repaired line, and that line with only this put back."""

    scanned: str
    read_as: str
    undone: str
    is_wording: bool  # It stands between quotation marks, so it changes no number.


def squeezed(text: str) -> str:
    """Fortran ignores blanks, and the scan does not keep them."""
    return text.replace(" ", "")


def read_repairs(folder: Path, lines: list[Line]) -> Iterator[Repair]:
    """Finds each repaired line. Of equal lines it takes the one nearest to where it should be."""
    last_index, last_scan_line = -1, 0
    for entry in (folder / "repairs.tsv").read_text().splitlines()[1:]:
        number, scanned, read_as = entry.split("\t")
        expected = last_index + int(number) - last_scan_line
        later = range(last_index + 1, len(lines))
        equal = [i for i in later if squeezed(lines[i].text) == squeezed(read_as)]
        last_index, last_scan_line = min(equal, key=lambda i: abs(i - expected)), int(number)
        yield Repair(last_scan_line, scanned, lines[last_index])


def misreadings(repair: Repair) -> Iterator[Misreading]:
    text = repair.line.text
    # These two names are misread all through the scan, and are not counted as repairs.
    scanned = re.sub(r"\bGO\b(?! TO)", "G0", repair.scanned).replace("R11", "RII")
    theirs, ours = list(TOKEN.finditer(scanned)), list(TOKEN.finditer(text))
    matcher = SequenceMatcher(None, [t[0] for t in theirs], [t[0] for t in ours], autojunk=False)
    for change, a, b, c, d in matcher.get_opcodes():
        if change == "equal":
            continue
        was = scanned[theirs[a].start() : theirs[b - 1].end()] if a < b else ""
        start = ours[c].start() if c < len(ours) else len(text)
        end = ours[d - 1].end() if c < d else start
        # A label keeps its width, so that the statement stays in its column.
        put_back = was.ljust(end - start)
        undone = text[:start] + put_back + text[end:]
        yield Misreading(was, text[start:end], undone, text[:start].count('"') % 2 == 1)


def both_readings(repair: Repair) -> tuple[str, str]:
    """The names and symbols that differ, as scanned and as read."""
    if repair.line.text.split()[0] == "PROGRAM":
        return "(a list of files, in CDC's dialect)", "(nothing)"
    pairs = dict.fromkeys((found.scanned, found.read_as) for found in misreadings(repair))
    scanned = "; ".join(was or "(nothing)" for was, _ in pairs)
    return scanned, "; ".join(read_as for _, read_as in pairs)


def position(line: Line, lines: list[Line]) -> tuple[str, int]:
    """The nearest label at or above a line, other than a FORMAT's, and how far above it is."""
    above = [other for other in lines if other.unit == line.unit and other.place <= line.place]
    for other in reversed(above):
        label = other.text[:5].strip()
        if label.isdigit() and "FORMAT" not in other.text:
            return label, line.place - other.place
    return "opening", line.place


def sisters(line: Line, lines: list[Line], repaired: set[Line]) -> list[str]:
    """The other programs in which the scan has this line undamaged, with one neighbour the same."""
    texts = [squeezed(other.text[6:]) for other in lines]
    here = lines.index(line)
    found = []
    for i, other in enumerate(lines[:-1]):
        lost = other.unit == "bayes5" and other.place < LOST_LINES_OF_BAYES5
        if other.unit == line.unit or other.unit not in PROGRAMS or lost or other in repaired:
            continue
        same_neighbour = texts[i - 1] == texts[here - 1] or texts[i + 1] == texts[here + 1]
        if texts[i] == texts[here] and same_neighbour:
            found.append(other.unit.upper())
    return sorted(set(found))


def texts_of(lines: list[Line]) -> dict[str, str]:
    return {unit: "".join(f"{s.text}\n" for s in lines if s.unit == unit) for unit in UNITS}


def trial(unit: str, texts: dict[str, str], folder: Path) -> tuple[str, str] | None:
    """Gives the verdict and its evidence, if running the changed unit shows it to be wrong."""
    listings = [Listing(texts, unset, folder) for unset in UNSET]
    programs = [unit] if unit in PROGRAMS else PROGRAMS
    try:
        listings[0].binary(programs[0])
    except subprocess.CalledProcessError:
        return "compiler", ""
    tables = [table_against(listing) for listing in listings]
    if all(tables):
        return "printed figure", tables[0]
    runs = [run for run in right_runs(RANDOM_PROBLEMS) if run.program in programs]
    against = []
    for listing in listings:
        against.append(run_against(listing, runs))
        if against[-1] is None:
            return None
    return "equation", against[0]


def verdict(repair: Repair, lines: list[Line], has_sister: bool, folder: Path) -> tuple[str, str]:
    found = []
    for misreading in misreadings(repair):
        undone = repair.line._replace(text=misreading.undone)
        texts = texts_of([undone if line == repair.line else line for line in lines])
        shown = None if misreading.is_wording else trial(repair.line.unit, texts, folder)
        if shown:
            found.append(shown)
        elif has_sister:
            found.append(("sister program", ""))
        else:
            found.append(("judgement", REASONS.get(repair.scan_line, "unexplained")))
    return max(found, key=lambda pair: VERDICTS.index(pair[0]))


def main(listing: Path) -> int:
    lines = [
        Line(unit, place, text)
        for unit in UNITS
        for place, text in enumerate((listing / f"{unit}.f").read_text().splitlines())
    ]
    repairs = list(read_repairs(listing, lines))
    repaired = {repair.line for repair in repairs}
    rows = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for unset in UNSET:
            as_read = Listing(texts_of(lines), unset, folder)
            if failure := table_against(as_read) or run_against(
                as_read, right_runs(RANDOM_PROBLEMS)
            ):
                sys.exit(f"the listing fails as we read it: {failure}")
        for repair in repairs:
            line = repair.line
            also_in = sisters(line, lines, repaired)
            place = repair.scan_line, line.unit.upper(), *position(line, lines)
            decided = verdict(repair, lines, bool(also_in), folder)
            print(*place, *decided, file=sys.stderr)
            rows.append((*map(str, place), *both_readings(repair), *decided, " ".join(also_in)))
    print(len(rows), "repaired lines:", dict(Counter(row[6] for row in rows)))
    return keep_table("scan_repairs.csv", [HEADING, *rows])


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).parent))
