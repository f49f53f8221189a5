"""Each lot of a record is named as its log names it."""

from datetime import datetime

import pytest

from taracena._planner.logs.choices import checked_choices
from taracena._planner.logs.reading import read_record
from taracena._planner.logs.record import Record
from taracena._planner.logs.roles import log_vocabulary
from taracena._planner.sheets.reading import read_table
from taracena._planner.sheets.table import Table


def record_of(text, **options):
    choices = checked_choices(**options)
    table = read_table(text.replace(" / ", "\n").encode(), log_vocabulary(choices))
    return read_record(table, choices)


@pytest.mark.parametrize(
    ("text", "first", "span"),
    [
        ("Lot,Date,n,x / A9,4 Jan,9,1 / A8,3 Jan,9,0", "lot A8", "lots A8 to A9"),
        ("Lot,n,x / Lot 7,9,1 / Lot 8,9,0", "lot 7", "lots 7 to 8"),
        ("Date,n,x / 4 Jan,9,1 / 3 Jan,9,0", "the lot of 3 Jan", "the lots of 3 Jan to 4 Jan"),
        ("Week,n,x / 14,9,1 / 15,9,0", "week 14", "weeks 14 to 15"),
        ("Title /  / n,x / 9,1 / 9,0", "line 4", "lines 4 to 5"),
        ("Lot,n,x / A1,9,1 / ,9,0", "lot A1", "lot A1 to line 3"),
        ("Lot,n,x / A1,9,1 / A1,9,0", "lot A1 (line 2)", "lots A1 (line 2) to A1 (line 3)"),
        ("Lot,n,x / B7,9,1 / A2,9,0", "lot B7", "lot B7 and the later lots up to A2"),
        ("Due,n,x / 4 Jan,9,1 / 3 Jan,9,0", "line 3", "lines 2 to 3"),
    ],
)
def test_a_lot_has_its_name_or_else_its_date_or_else_its_line(text, first, span):
    record = record_of(text)
    assert (str(record.name(0)), record.span()) == (first, span)
    assert record.part(0, 1).span() == first
    assert record.only([1]).name(0) == record.name(-1)


def test_a_date_cell_is_named_without_its_midnight():
    table = Table(["Date", "n", "x"], [(2, [datetime(2025, 1, 3), 9, 1])], [1, 2, 3])
    assert read_record(table, checked_choices()).span() == "the lot of 2025-01-03"


def test_a_record_says_what_where_chose_in_the_spelling_of_the_log():
    record = record_of("Supplier,n,x / Acme,9,1 / Bolt,9,0 / Acme,9,2", where="supplier=acme")
    assert (record.chosen, record.part(1).chosen) == ("Supplier Acme", "Supplier Acme")


def test_a_record_without_names_gives_its_rows():
    assert Record((1, 2, 4), (9, 9, 9), (0, 1, 0)).part(1).span() == "rows 2 to 4"
