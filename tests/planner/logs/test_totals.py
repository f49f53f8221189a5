"""The rule for totals, held against logs that are made at random."""

import random
from datetime import date, timedelta

import pytest

from taracena._planner.logs.choices import checked_choices
from taracena._planner.logs.reading import read_record
from taracena._planner.sheets.table import Table

PEOPLE = ["Ann", "Jan", "May", "April", "Mean", "Al", None]
REMARKS = [
    None,
    None,
    None,
    "sum ok",
    "total of 2 boxes",
    "see NCR 12",
    "all fine",
    "average",
    "March",
]
WORDS = "Oak Elm May Ash Fir June Yew Ivy Box Bay Fig Lime Pine Teak".split()  # noqa: SIM905
LOT_NAMES = [
    lambda k, chance: f"A{k + 8}",
    lambda k, chance: f"{chance.choice('HMPQW')}{k + 1}",
    lambda k, chance: f"{k + 95}{chance.choice(['', '', 'b'])}",
    lambda k, chance: f"{chance.choice(['ABC', 'MAR', 'SUM', 'XY'])}-{k}",
    lambda k, chance: "".join(chance.choices("ABCDEF0123456789", k=6)),
    lambda k, chance: f"Lot {k + 1}",
    lambda k, chance: WORDS[k],
]
DATE_STYLES = ["%Y-%m-%d", "%d %b %Y", "%d-%b", "%a %d.%m.%Y"]


def lots_that_often_add_up(chance):
    sizes = chance.choice([[50], [50, 50, 100], [50, 50, 100, 150, 200]])
    return [
        (chance.choice(sizes), chance.choice([0, 0, 1, 2])) for _ in range(chance.randint(3, 14))
    ]


def columns_for(lots, chance, labels):
    """The columns of a log of these lots, with words of totals among its people and remarks."""
    columns = {}
    if "lot" in labels:
        name = chance.choice(LOT_NAMES)
        columns["Lot"] = [name(k, chance) for k in range(len(lots))]
    if "date" in labels:
        style, day = chance.choice(DATE_STYLES), date(2025, 1, 13)
        days = [day := day + timedelta(chance.choice([0, 1, 7])) for _ in lots]
        columns["Date"] = [day.strftime(style) for day in days]
    for heading, words in (("Inspector", PEOPLE), ("Remarks", REMARKS)):
        if chance.random() < 0.6:
            columns[heading] = chance.choices(words, k=len(lots))
    columns["Inspected"], columns["Defective"] = map(list, zip(*lots, strict=True))
    return dict(chance.sample(list(columns.items()), len(columns)))


def read(columns):
    rows = [(line, list(row)) for line, row in enumerate(zip(*columns.values(), strict=True), 2)]
    table = Table(list(columns), rows, list(range(1, len(columns) + 1)))
    record = read_record(table, checked_choices(date_order="dmy"))
    return list(zip(record.inspected, record.defectives, strict=True)), " ".join(table.warnings)


@pytest.mark.parametrize("count", [100, pytest.param(1000, marks=pytest.mark.ci)])
@pytest.mark.parametrize("labels", ["lot", "date", "lot and date"])
def test_a_log_with_names_or_dates_seldom_loses_a_lot_and_never_in_silence(labels, count):
    """These lots add up far more often than real ones do."""
    chance, losses = random.Random(27), 0
    for _ in range(count):
        lots = lots_that_often_add_up(chance)
        columns = columns_for(lots, chance, labels)
        found, warnings = read(columns)
        assert (found != lots) == ("--keep-lines" in warnings), columns
        losses += found != lots
    assert losses <= count / 500


def test_a_log_with_neither_never_loses_a_lot_in_silence():
    chance, losses = random.Random(27), 0
    for _ in range(400):
        lots = lots_that_often_add_up(chance)
        columns = columns_for(lots, chance, "")
        found, warnings = read(columns)
        assert (found != lots) == ("--keep-lines" in warnings), columns
        losses += found != lots
    assert losses < 4


@pytest.mark.parametrize("label", ["Total", "Subtotal", "March", "Week 9", "Acme", None])
def test_subtotals_among_dated_lots_are_skipped(label):
    chance = random.Random(27)
    for _ in range(30):
        lots = lots_that_often_add_up(chance)
        columns, cut = columns_for(lots, chance, "date"), chance.randint(2, len(lots) - 1)
        columns["Date"] = [f"2025-03-{day + 1:02}" for day in range(len(lots))]
        for start, end in ((cut, len(lots)), (0, cut)):
            size, found = map(sum, zip(*lots[start:end], strict=True))
            total = {"Date": label, "Inspected": size, "Defective": found}
            for heading, cells in columns.items():
                cells.insert(end, total.get(heading))
        found, warnings = read(columns)
        assert (found, "--keep-lines" in warnings) == (lots, label in ("Acme", None)), columns
