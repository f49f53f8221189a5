"""The numbers that the thesis prints, as text, by their table, row and column."""

from functools import cache

from taracena._reproduction.reproduce.compute import Key
from taracena.golden._files import table_rows


@cache
def printed_figures() -> dict[Key, str]:
    return {(table, row, column): text for table, row, column, text in table_rows("figures")}


@cache
def printed_times() -> dict[Key, str]:
    return {(table, row, column): text for table, row, column, text in table_rows("times")}
