"""Tells from a column of names or dates how much each row looks like a lot."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from enum import IntEnum
from functools import cache
from typing import NamedTuple

from taracena._planner.languages import calendar_word, look_up, phrases, unaccented

from .grid import text_of

_AS_NINES = str.maketrans("012345678", "999999999")
_WORDY = re.compile(r"[^\W\d]{3,} ")  # A code such as "Shift 1" starts with a word.
_SHORT = 5  # letters, as in April
OFTEN = 3  # A "Total" that stands this often among names may be a supplier of that name.


class Label(IntEnum):
    """What the words of a row show, from the surest total to the surest lot."""

    AVERAGE = 0  # It says that it is an average.
    TOTAL = 1  # It says that it is a total.
    HINT = 2  # Its name is unlike the others and suggests a total, as "March" does among days.
    ODD = 3  # Its name is missing, or plainly unlike the others.
    WORD = 4  # Some cell says "Total", which may also be a supplier or a remark.
    DATED = 5  # Its name is missing or odd, but it has a date of its own.
    OTHER = 6  # Its name is a code of another form, or it lacks a mark that the others have.
    PLAIN = 7  # It has no name, and neither have the others.
    LIKE = 8  # Its name has the same form as theirs.
    SERIES = 9  # Its name continues their series.
    KEPT = 10  # The user says that it is no total.


class _Form(NamedTuple):
    kind: str  # "date", "period" (as "March" or "Week 9"), "code" (as "A17"), "word" or "blank"
    shape: str  # the text with its numbers made alike


class _Look(NamedTuple):
    """Three aspects of a code, here those of PO45/1."""

    letters: str  # "po"
    digits: str  # "99 9"
    layout: str  # "aa99/9"


def labels_in(cells: Sequence[object]) -> list[Label]:
    """Return the label that each cell of a column of names or dates gives to its row."""
    texts = [text_of(cell).translate(_AS_NINES) for cell in cells]
    uses = Counter(text for text in texts if text)
    forms = {text: _form(text) for text in uses}
    votes: Counter[_Form] = Counter()
    for text, form in forms.items():
        # Totals within totals can outnumber the lots, so codes and dates count double.
        if not says_total(text):
            is_double = form.kind == "date" or (form.kind == "code" and not _WORDY.match(text))
            votes[form] += uses[text] * (2 if is_double else 1)
    kinds = Counter(form.kind for form in votes.elements())
    usual = max(votes, key=lambda form: (kinds[form.kind], votes[form]), default=_Form("word", ""))
    blank = Label.PLAIN if 3 * uses.total() < len(texts) else Label.ODD
    if 0 < 2 * uses.total() <= len(texts) and usual.kind in ("word", "period"):
        usual, blank = _Form("blank", ""), Label.PLAIN  # The few labels stand out from the rest.
    labels = {text: _label(text, forms[text], usual, uses[text]) for text in uses}
    if usual.kind in ("code", "period"):
        alike = Counter({text: uses[text] for text in uses if labels[text] == Label.LIKE})
        labels |= _other_codes(alike, forms)
    return [labels.get(text, blank) for text in texts]


def says_total(cell: object) -> bool:
    """Tell whether a cell is a word such as "Total" or "Average", or ends as "March total" does."""
    return isinstance(cell, str) and _total_patterns()[0].search(unaccented(cell)) is not None


def total_label(cell: object) -> Label:
    """Return the label that a cell gives if it says "Total", "Average" or the like."""
    is_average = look_up("totals", re.sub(r"\(.*", "", text_of(cell))) == "average"
    return Label.AVERAGE if is_average else Label.TOTAL


def starts_as_total(cell: object) -> bool:
    """Tell whether a cell starts as "Total cost" and "All lots" do."""
    return isinstance(cell, str) and _total_patterns()[1].match(unaccented(cell)) is not None


def _label(text: str, form: _Form, usual: _Form, uses: int) -> Label:
    """Judge a text that stands in so many rows of a column whose usual form is known."""
    if usual.kind == "word":
        if says_total(text) and not starts_as_total(text):
            return Label.HINT  # "Acme total" may be a name.
        if says_total(text):
            may_be_name = uses >= OFTEN and look_up("totals", text) != "subtotal"
            return Label.ODD if may_be_name else total_label(text)
        if starts_as_total(text):
            # "Total hip joint" may be a part, and "Mean Well" a supplier.
            return Label.WORD if total_label(text.split()[0]) == Label.TOTAL else Label.LIKE
        if "9" in text:
            return Label.ODD
        # "May" is a word like any other, but "January" hardly names a lot.
        return Label.OTHER if form.kind == "period" and len(text) > _SHORT else Label.LIKE
    if says_total(text) or (starts_as_total(text) and form != usual):
        return total_label(text.split()[0] if starts_as_total(text) else text)
    if usual.kind == "blank":
        return Label.ODD
    if form.shape == usual.shape or form.kind == usual.kind == "date":
        return Label.LIKE
    if usual.kind == "code" and form.kind in ("code", "date"):
        return Label.LIKE
    # A code such as CGEGCC or MAR-17 may happen to look like a word or a month.
    in_capitals = re.fullmatch(r"[A-Z][^a-z ]{3,}", text) and not calendar_word(unaccented(text))
    if usual.kind == "code" and "a" in usual.shape and in_capitals:
        return Label.LIKE
    return Label.HINT if form.kind == "period" else Label.ODD


def _other_codes(uses: Counter[str], forms: Mapping[str, _Form]) -> dict[str, Label]:
    """Find the codes that differ from most in their letters, their digits or their layout."""
    looks = {text: _look(text) for text in uses}
    differing: dict[str, set[str]] = {text: set() for text in uses}
    for aspect in _Look._fields:
        votes: Counter[str] = Counter()
        for text, look in looks.items():
            votes[getattr(look, aspect)] += uses[text]
        for usual, count in votes.most_common(1):
            for text, look in looks.items():
                if 2 * count > uses.total() and getattr(look, aspect) != usual:
                    differing[text].add(aspect)
    usual_letters = {looks[text].letters for text in uses if not differing[text]}
    labels = {}
    for text, aspects in differing.items():
        # "Shift 1" and "Q1" are less like L101 than R77 is.
        is_period = forms[text].kind == "period" and aspects - {"letters"}
        is_wordy = is_period or (_WORDY.match(text) and aspects)
        if is_wordy and looks[text].letters not in usual_letters:
            labels[text] = Label.ODD
        elif aspects:
            labels[text] = Label.OTHER
    return labels


def _look(text: str) -> _Look:
    """Describe a text whose digits are all nines. All months and weekdays count as one word."""
    text = re.sub(r"[^\W\d_]{3,}", _one_for_all_months, unaccented(text))
    return _Look(
        letters=" ".join(re.findall(r"[^\W\d_]+", text)),
        digits=" ".join(re.findall("9+", text)),
        layout=re.sub(r"[^\W\d_]", "a", text),
    )


def _one_for_all_months(word: re.Match[str]) -> str:
    meaning = calendar_word(word[0]) or ""
    return "month" if meaning.isdigit() or meaning == "weekday" else word[0]


def _form(text: str) -> _Form:
    """Find the form of a text whose digits are all nines. B9 has the same form as A99."""
    parts = []
    for word in re.findall(r"9+|[^\W\d_]+", unaccented(text)):
        meaning = calendar_word(word) if len(word) > 1 else None
        if word.isdigit():
            parts.append("9")
        elif meaning is None:
            parts.append("a")
        elif meaning not in ("weekday", "filler"):
            parts.append("month" if meaning.isdigit() else "period")
    shape = " ".join(sorted(parts))
    if len(parts) >= 3 and "a" not in parts[:3]:  # It has a day, a month and a year.
        return _Form("date", shape)
    if "month" in parts or "period" in parts or re.fullmatch(r"[QW]9+(\W*9+)?|9999-W?99", text):
        return _Form("period", shape)
    if "9" in parts and not re.fullmatch(r"9+ [a-z]{3,}", text):  # "2 lots" is no code.
        return _Form("code", shape)
    return _Form("word", "word")


@cache
def _total_patterns() -> tuple[re.Pattern[str], re.Pattern[str]]:
    """Make the patterns of a text that says it is a total, and of one that only starts so."""
    words: dict[str, list[str]] = {}
    for meaning, text in phrases("totals"):
        words.setdefault(meaning, []).append(re.escape(unaccented(text)))
    total, average = "|".join(words["total"] + words["subtotal"]), "|".join(words["average"])
    return (
        re.compile(rf"\b({total})\W*$|^\s*({total}|{average})\W*(\(.*\))?$"),
        re.compile(rf"({total}|{average}|{'|'.join(words['all'])})(\s|\W*$|[:(])"),
    )
