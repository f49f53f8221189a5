"""What the headings of a log mean. A role is one of the keys under [log] in languages/en.toml."""

import re
from collections.abc import Set
from functools import partial

from taracena._planner.languages import look_up, take_out, words_of
from taracena._planner.sheets.grid import same
from taracena._planner.sheets.heading import LONGEST_HEADING, WHOLE_SCORE, Vocabulary

from .choices import Choices, is_column_number

CLASSES = ("critical", "major", "minor")
FOUND = ("defectives", "rejected", "scrap")
PERIODS = ("week", "month", "period", "year")
_COUNTS = {"inspected", "passed", "rate", "yield", *FOUND, *CLASSES}
_AS_RATE = dict.fromkeys((*FOUND, "rate"), "rate") | {"passed": "yield", "yield": "yield"}
_AS_QUANTITY = {"sample": "inspected", "lot": "received"}  # "Sample qty" and "Lot qty"
_MOST_WORDS = 4  # in the first part of a heading
_ADVICE = (
    "name the columns with --inspected-column and --defectives-column, by their headings, or by "
    "their numbers from 1 if the file has no header"
)


def log_vocabulary(choices: Choices) -> Vocabulary:
    """Describe the heading of a log, with the columns that the user has named."""
    roles: dict[str, str] = {}
    for role, name in choices.named.items():
        roles |= {part: role for part in (*name.split("+"), name) if part}
    headings = {name: role for name, role in roles.items() if not is_column_number(name)}
    counts = [name for name, role in roles.items() if role in _COUNTS and "+" not in name]
    numbered = set(map(int, counts)) if all(map(is_column_number, counts)) else set()
    named = {*headings, *(name for name, _ in choices.where if not is_column_number(name))}
    meaning = partial(_role_given, headings)
    return Vocabulary(
        meaning, _ADVICE, score=_score, filled=_filled, named=named, numbered=numbered
    )


def _role_given(named: dict[str, str], heading: str) -> str | None:
    return next((role for name, role in named.items() if same(name, heading)), usual_role(heading))


def usual_role(heading: str) -> str | None:
    """Return the role that a heading has by its words, if any."""
    if len(heading) > LONGEST_HEADING or not re.search(r"[^\W\d]", heading):
        return None
    scale, rest = _scaled(heading)
    if scale:
        return _AS_RATE.get(_role(rest) or _role(heading) or "")
    in_each_language = {_role(part) for part in re.split(r"[/|]", heading)}
    return _role(heading) or (in_each_language.pop() if len(in_each_language) == 1 else None)


def sense_of(heading: str) -> str | None:
    """Tell whether a heading, or else some word in it, speaks of "bad" items or of "good" ones."""
    words = words_of(heading)
    if any(look_up("denials", word) for word in words):  # "Defect free" says neither for certain.
        return None
    roles = {role} if (role := usual_role(heading)) else set(map(usual_role, words))
    says_bad, says_good = roles & {*FOUND, *CLASSES, "rate"}, roles & {"passed", "yield"}
    if says_bad and not says_good:
        return "bad"
    return "good" if says_good and not says_bad else None


def scale_of(heading: str) -> str | None:
    """Return the heading's key under [scales], if it has one."""
    return _scaled(heading)[0]


def _scaled(heading: str) -> tuple[str | None, str]:
    """Return the unit of a rate, and the heading without it."""
    for sign, scale in (("%", "percent"), ("‰", "per thousand")):
        if sign in heading:
            return scale, re.sub(rf"(?i)(\bin\s*)?{sign}", "", heading)
    return take_out("scales", heading)


def _role(heading: str) -> str | None:
    """Look a heading up with any remark in brackets, or else without it."""
    for text in dict.fromkeys((heading, re.sub(r"(?<=.)[(\[].*", "", heading))):
        if role := look_up("log", text) or _of_two_parts(words_of(text)):
            amount = any(look_up("log", word) == "quantity" for word in words_of(text))
            return _AS_QUANTITY.get(role, role) if amount else role
        remark, rest = take_out("remarks", text)
        meant = (*FOUND, "inspected", "passed") if remark == "items" else FOUND
        if remark and (role := _role(rest)) in meant:
            return role
    return None


def _of_two_parts(words: list[str]) -> str | None:
    """Find a class beside a word for defects, as in "Major defects"."""
    for cut in range(1, min(len(words), _MOST_WORDS)):
        first, second = (look_up("log", " ".join(part)) for part in (words[:cut], words[cut:]))
        for one, other in ((first, second), (second, first)):
            if one in CLASSES and other in FOUND:
                return one
    return None


def _score(roles: Set[str]) -> int:
    """Say how good a heading is. Only one that can give both counts reaches WHOLE_SCORE.

    Further counts add little, so that a block of summary figures does not beat the log below it.
    """
    counts = roles & _COUNTS
    direct = "inspected" in roles and roles & {"defectives", "rejected", *CLASSES}
    derived = counts and len(counts | (roles & {"sample", "quantity"})) > 1
    items = roles & {"result", "passed", *FOUND} and roles & {"lot", "date"}
    if not (direct or derived or items):
        return min(len(roles - {"remark"}), WHOLE_SCORE - 1)
    # Counts that are split up tell the lower of two heading rows from the upper alone.
    split = len(roles & {*CLASSES}) > 1 or ({"passed"} < counts and "inspected" not in roles)
    # Each merit outweighs all the later ones together.
    merits = {8: direct, 4: "date" in roles, 2: "lot" in roles, 1: split}
    return WHOLE_SCORE + sum(weight for weight, has_it in merits.items() if has_it)


def _filled(roles: Set[str]) -> Set[str]:
    """Return the roles that tell data from units. In a log of items, which is words, all do."""
    return {"inspected", "defectives", "rejected", "date"} if "inspected" in roles else roles
