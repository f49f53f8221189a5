"""From a name in the thesis to its figures, and from each figure to how it is made."""

import csv
import json
import re
from functools import cache

import pytest

import taracena
from taracena import InputError, golden
from taracena._reproduction.reproduce import cells as cells_module
from taracena._reproduction.reproduce.compute import compute
from taracena._reproduction.reproduce.names import TITLES, chosen_tables
from taracena._reproduction.reproduce.verdict import digits

compute_all = cache(compute)


def computed_once(engine, arithmetic, _tables):
    return compute_all(engine, arithmetic)


@pytest.fixture(autouse=True)
def _quick_and_in_an_empty_folder(monkeypatch, tmp_path):
    monkeypatch.setattr(cells_module, "compute", computed_once)
    monkeypatch.chdir(tmp_path)


def read_off(out, cell):
    """Finds a figure in a command's output, in the place where a reader would look."""
    lines = out.splitlines()
    fields = dict(line.split(maxsplit=1) for line in lines if " " in line.strip())
    where = f"{cell.row}, {cell.column}"
    if "SAMSIZ" in out:  # a 1983 report
        return out.split()[-1]
    if "cost" in fields:  # the answer of SEARCH
        name = cell.row if cell.column == "value" else cell.column
        return fields[{"n*": "n", "c": "c", "K'(n*)": "cost"}[name]]
    if "plan" in where:
        return "100%" if "100% inspection" in fields["plan"] else fields["plan"].split()[0]
    first_table = out[out.index("\nstage") + 1 :].splitlines()
    stage = int(re.search(r"stage (\d)", where)[1])
    heading, row = (re.split(r"\s{2,}", first_table[i].strip()) for i in (0, stage))
    counts = dict(zip(heading, row, strict=True))
    for words in ("not searched", "searched %"):
        if words in where:
            return counts[words]
    return counts["searched"]


@pytest.mark.parametrize(
    "arithmetic",
    ["ieee", *(pytest.param(name, marks=pytest.mark.ci) for name in ("cyber", "cyber-rounded"))],
)
def test_every_command_prints_its_figure(cli, arithmetic):
    run = cache(lambda command: cli(*command.split()[1:]))
    commanded = [c for c in cells_module.cells(arithmetic) if c.how.startswith("taracena ")]
    assert len(commanded) == 121
    for cell in commanded:
        status, out, err = run(cell.how)
        assert (status, "warning" in err) == (0, False), cell
        found = read_off(out, cell)
        if cell.verdict == "erratum":
            assert (cell.printed, found) == ("18.6", "19.0")
        elif "." in found:
            assert digits(float(found), cell.printed) == cell.printed, cell
            assert digits(cell.python, found) == found, cell
        else:
            assert found == cell.printed, cell


def test_a_figure_of_an_engine_has_a_command_and_the_numbers_of_a_formula_give_its_figure():
    worked = 0
    for cell in cells_module.cells():
        if cell.how.startswith("taracena "):
            continue
        assert cell.how
        assert cell.source != "engine", cell
        if numbers := re.search(r"= ([-+*/().,\d ]+[-+*/][-+*/().,\d ]+)$", cell.how):
            assert eval(numbers[1]) == eval(str(cell.python)), cell
            worked += 1
    assert worked == 52


def test_the_table_of_func_shows_the_minima_of_figure_2(cli):
    cell = cells_module.cells(names="Figure 2")[0]
    out = cli(*cell.how.partition("taracena")[2].split()).out
    costs = [float(line.split()[3]) for line in out.splitlines()[1:]]
    minima = [i for i in range(1, len(costs) - 1) if costs[i - 1] > costs[i] < costs[i + 1]]
    assert (len(costs), str(len(minima))) == (50, cell.printed)


def test_newer_columns_come_last_and_the_arithmetic_keeps_its_place(cli, monkeypatch):
    heading = cli("reproduce", "--format", "csv").out.splitlines()[0]
    assert heading.endswith(",note,how,source")
    monkeypatch.setattr(cells_module, "compute", lambda engine, *_: compute_all(engine, "ieee"))
    out = cli("reproduce", "Table 4", "--format", "csv", "--arithmetic", "cyber").out
    heading, first, *_ = csv.reader(out.splitlines())
    assert (heading[7:], first[8]) == (["note", "arithmetic", "how", "source"], "cyber")


def test_the_text_shows_how_on_request(cli):
    assert "taracena run" not in cli("reproduce", "Table 4").out
    lines = cli("reproduce", "Table 4", "--how").out.splitlines()
    assert lines[3].strip() == "taracena run bayes2 --example 1"


def test_the_names_are_the_tables_of_the_printed_figures():
    assert list(TITLES) == list(golden.figures()["table"].unique())


@pytest.mark.parametrize(
    ("words", "tables"),
    [
        (["tABLE 4"], ["Table 4"]),
        (["table4", "Table 4"], ["Table 4"]),
        (["Table", "7", "table", "4"], ["Table 4", "Table 7"]),
        (["Table 7, Fig. 3", "TEXT"], ["Table 7", "Figure 3", "Text"]),
        (["examples", "8", "and", "9"], ["Examples 8 and 9"]),
        (["Figure 1", "Example 9"], ["Table 1", "Examples 8 and 9"]),
    ],
)
def test_names_choose_tables(cli, words, tables):
    expected = [cell for cell in taracena.reproduce().to_dict("records") if cell["table"] in tables]
    found = json.loads(cli("reproduce", *words, "--format", "json").out)
    assert found["cells"] == expected
    assert sum(found["summary"].values()) == len(expected)
    assert taracena.reproduce([name.upper() for name in tables]).to_dict("records") == expected


def test_the_conclusion_claims_only_what_was_asked_for(cli):
    last = cli("reproduce", "table 4").out.splitlines()[-1]
    assert last == "Reproduced on both engines: 45 figures of Table 4, 1 erratum, no mismatch."


def test_the_status_is_of_the_named_tables(cli, monkeypatch):
    changed = golden.figures().replace({"printed": {"(23,1)": "(24,1)"}})
    monkeypatch.setattr(golden, "figures", lambda: changed)
    assert [cli("reproduce", name).status for name in ("Figure 3", "Table 4")] == [1, 0]


@pytest.mark.parametrize("name", ["Table 10", "Table", "4", "", "Table 4 7", "Theorem 3.5"])
def test_an_unknown_name_is_refused_with_the_list(cli, name):
    cli("reproduce", name).refused(repr(name), *TITLES)


@pytest.mark.parametrize("names", [4, [], [None], b"Table 4"])
def test_python_refuses_what_is_no_name(names):
    with pytest.raises(InputError, match="Table 9, Examples 8 and 9"):
        chosen_tables(names)
