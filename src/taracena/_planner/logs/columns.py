"""Names the columns of a log: by the user's word, by their headings, or by what they hold."""

from collections.abc import Sequence
from datetime import date

from taracena._model.checks import InputError
from taracena._planner.sheets.grid import same, text_of
from taracena._planner.sheets.table import Table, listed

from .cells import holds_words
from .choices import Choices, is_column_number
from .dates import is_written_date
from .foreign import false_friends
from .roles import FOUND, scale_of, usual_role

_WHAT = {"inspected": "the items inspected", "passed": "the items that passed"}
_OTHER_WAYS = {
    "inspected": ", or give --sample-size if all samples have one size. If each row is one item, "
    "name its result with --defectives-column (yes or 1 fails it), or with --passed-column (yes, 1 "
    "or a --pass-value passes it)",
    "defectives": " ('A+B' adds two columns), or name the good items with --passed-column",
}
_SAMPLED = 50  # cells that tell what a column holds


class Columns:
    """The role of each column. Dates as text under an unknown heading have the role "when"."""

    def __init__(self, table: Table, choices: Choices) -> None:
        self.table, self.choices = table, choices
        self._named: dict[str, list[int]] = {}
        for role, name in choices.named.items():
            if name or role in ("date", "lot"):
                self._named[role] = self._added(name) if name else []
        if choices.sample_size:  # It is read as one more column.
            self._named["inspected"] = [len(table.header)]
            table.header.append(f"--sample-size {choices.sample_size}")
            for _, cells in table.lines:
                cells.append(choices.sample_size)
        if both := set(self.named("passed") or ()) & set(self.named("defectives") or ()):
            raise InputError(f"{self.names(sorted(both))} cannot be both passed and defective")
        guessed = map(self._guessed_role, range(len(table.header)))
        self._roles = [None if role in self._named else role for role in guessed]
        for i in false_friends(table, self._roles):
            self._roles[i] = None
        for role, places in self._named.items():
            # In "Passed+Failed", the items inspected, each column keeps its own role.
            if role != "inspected" or len(places) == 1:
                for i in places:
                    self._roles[i] = role
        self.conditions = [(self.headed(name), value) for name, value in choices.where]
        self.types = self._type_columns()
        self.quantities = [i for i in self.counting("quantity") if self.types and i > self.types[0]]

    def of(self, *roles: str | None) -> list[int]:
        """Return the columns that have one of these roles."""
        return [i for i, role in enumerate(self._roles) if role in roles]

    def role(self, i: int) -> str | None:
        return self._roles[i]

    def set_aside(self, i: int) -> None:
        """Take away a column's role, since its cells belie its heading."""
        self._roles[i] = None

    def named(self, role: str) -> list[int] | None:
        """Return the columns that the user named for a role, or None if the user said nothing."""
        return self._named.get(role)

    def numeric(self, *roles: str | None) -> list[int]:
        return [i for i in self.of(*roles) if self.table.is_numeric(i)]

    def counting(self, *roles: str) -> list[int]:
        """Return the columns with numbers, or else those with nothing but dashes and the like."""
        filled = [i for i in self.of(*roles) if self.table.column(i)]
        return self.numeric(*roles) or [
            i for i in filled if not holds_words(self.table.column(i), 0)
        ]

    def may_be_verdicts(self, i: int, size: int) -> bool:
        """Tell whether a column has only 0 and 1, beside samples of more than two items."""
        values, sizes = (set(map(text_of, self.table.column(k))) for k in (i, size))
        return values <= {"0", "1"} and not sizes <= {"0", "1", "2"}

    def only(self, role: str, found: Sequence[int]) -> list[int]:
        """Return the one candidate for a role, or none. Ask if there are several that differ."""
        header, lines = self.table.header, self.table.lines
        found = [i for i in found if header[i] != "N"] or found  # Beside n, N is the lot size.
        if len(found) > 1 and any(len({str(cells[i]) for i in found}) > 1 for _, cells in lines):
            raise self.ask(role, found)
        return list(found[:1])

    def ask(self, role: str, found: Sequence[int] = ()) -> InputError:
        """Make the question which column has a role, if none or several are ``found``."""
        what, advice = _WHAT.get(role, f"the {role}"), f"Name it with --{role}-column"
        if found:
            cause = f"{self.names(found, ' or ')} could be {what}"
            advice += f", by its heading or its number ({self._numbers(found)})"
        else:
            cause = f"no column for {what} among {self.all_names()}"
            advice += _OTHER_WAYS[role]
        if self.table.guessed_encoding and not "".join(self.table.header).isascii():
            advice += "; for garbled headings, see --encoding"
        return InputError(f"{cause}: which is it? {advice}")

    def names(self, places: Sequence[int], between: str = " + ") -> str:
        return between.join(repr(self.table.header[i]) for i in places)

    def all_names(self) -> str:
        """Quote the file's own headings."""
        return listed(self.table.header[: len(self.table.numbers)])

    def headed(self, name: str) -> int:
        """Find the column with this heading, or else with this number in the file."""
        header = self.table.header
        exact = [i for i, heading in enumerate(header) if heading == name]
        found = exact or [i for i, heading in enumerate(header) if same(name, heading)]
        if not found and scale_of(name):  # "Rate %" says that "Rate" holds percentages.
            without_scale = name.rpartition(" ")[0]
            found = [i for i, heading in enumerate(header) if same(without_scale, heading)]
        if not found and is_column_number(name) and int(name) in self.table.numbers:
            return self.table.numbers.index(int(name))
        if not found:
            raise InputError(f"no column is headed {name!r}; the columns are {self.all_names()}")
        if len(found) > 1:
            raise InputError(
                f"several columns are headed {name!r}: give the number ({self._numbers(found)})"
            )
        return found[0]

    def _numbers(self, places: Sequence[int]) -> str:
        return " or ".join(str(self.table.numbers[i]) for i in places)

    def _added(self, name: str) -> list[int]:
        """Find the columns of a name such as "A+B"."""
        is_heading = any(same(name, heading) for heading in self.table.header)
        return list(dict.fromkeys(map(self.headed, [name] if is_heading else name.split("+"))))

    def _type_columns(self) -> list[int]:
        """Find the columns that name a type of defect or a test, as "Defect" does with words."""
        worded = [i for i in self.of("defectives") if holds_words(self.table.column(i))]
        # A bare "Type" may be that of the part, unless it stands between the two counts.
        sizes, found = self.of("inspected"), self.of(*FOUND, "quantity")
        vague = [i for i in self.of("kind") if sizes and found and sizes[0] < i < found[-1]]
        return sorted(self.of("type", "test") + worded + vague)

    def _guessed_role(self, i: int) -> str | None:
        role, cells = usual_role(self.table.header[i]), self.table.column(i)[:_SAMPLED]
        # A year up to 1900 is what programs give a time of day.
        if 2 * sum(isinstance(cell, date) and cell.year > 1900 for cell in cells) > len(cells):
            return role if role in (*FOUND, "inspected") else "date"
        if role in (None, "received", "occasion", "other") and cells:
            return "when" if 2 * sum(map(is_written_date, cells)) > len(cells) else role
        return role
