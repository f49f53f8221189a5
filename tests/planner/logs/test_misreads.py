"""Sheets as people and programs make them give the right plan, or say why not."""

import csv
import io
import json
import tracemalloc
import warnings
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import numpy as np
import openpyxl
import pandas as pd
import pytest

import taracena
from taracena._planner.inputs.headings import field_of
from taracena._planner.records import whole_record

pytestmark = pytest.mark.filterwarnings("ignore:kI is taken as 0")
V = pytest.approx(5.781961346, abs=1e-9)
HEAD, ROW = "Part,lots,lot_size,kI,kV,kr,ka,r0,t0", "bracket,6,500,40,1.5,1.2,30,2,50"
FIELDS = dict(lots=3, lot_size=30, ki=5.0, kv=0.6, kr=0.7, ka=14, r0=1, t0=21)


@pytest.fixture
def solve(cli):
    def run(source, *options, status=0):
        name, stdin = ("-", source) if isinstance(source, str | bytes) else (source, "")
        done = cli("solve", name, "--format", "json", *options, stdin=stdin)
        assert done.status == status, done.err
        return json.loads(done.out), done.err

    return run


@pytest.mark.parametrize(
    ("name", "sizes", "said"),
    [
        ("heading-plural.csv", [113], "'Fixed costs' for kI"),
        ("heading-synonym.csv", [113], "'Set-up cost' for kI"),
        ("heading-digit.csv", [110], "warning: kI is taken as 0, while the numbers under 'k1'"),
        ("currency.csv", [113], ""),
        ("total-row.csv", [113, 113], "skipped the totals in line 4"),
        ("upright.csv", [113], "upright"),
        ("hidden-sheet.xlsx", [30], "worksheet 'Current'"),
        ("merged-cells.xlsx", [26, 26], ""),
        ("formula-empty.xlsx", [20, 20, 20], "default kI = 0 (no fixed cost) in line 3"),
        ("note-beside.xlsx", [20], ""),
        ("wide-empty.xlsx", [20], ""),
    ],
)
def test_case(solve, cases, name, sizes, said):
    rows, err = solve(cases / name)
    assert [row["plan"]["n"] for row in rows] == sizes == taracena.solve(cases / name).n.tolist()
    assert all(row["value"] == V for row in rows if row["plan"]["n"] == 113)
    assert said in err


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_workbook_as_an_office_program_saves_it(solve, cli, cases, kind):
    """It has a hidden sheet, a title, a heading of two rows, merged cells, formulas and notes."""
    path = cases / f"office.{kind}"
    rows, err = solve(path)
    assert [(row["Part"], row["value"]) for row in rows] == [("bracket", V), ("7", V)]
    assert all(words in err for words in ("'Plans'", "lines 2 and 3", "totals in line 6"))
    assert solve(path, "--sheet", "Old")[0][0]["problem"]["lots"] == 2
    cli("solve", path, "--sheet", "New").refused("'New'", "'Plans'")
    record = whole_record(taracena.solve(**FIELDS, records=path).records)
    assert (record.rows, record.defectives) == ((2, 1, 3), (1, 3, 2))
    cli("solve", "-", stdin=path.read_bytes()[:900]).refused("not a readable")


def test_a_placeholder_is_not_a_value(solve, cases):
    rows, err = solve(cases / "formula-uncalculated.xlsx", status=2)
    assert [row["value"] for row in rows] == [None, None]
    assert err.count("recalculate it and save it") == 2


def test_memory_follows_the_cells_that_hold_something(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(list(FIELDS))
    book.active.append(list(FIELDS.values()))
    book.active["XFD1048576"] = "far away"
    book.save(tmp_path / "far.xlsx")
    tracemalloc.start()
    try:
        assert taracena.solve(tmp_path / "far.xlsx").n.tolist() == [26]
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


def test_threads_leave_the_warning_filters_alone(cases):
    taracena.solve(cases / "merged-cells.xlsx")
    before = list(warnings.filters)
    with ThreadPoolExecutor(8) as pool:
        found = list(pool.map(taracena.solve, [cases / "merged-cells.xlsx"] * 32))
    assert (warnings.filters, {tuple(frame.n) for frame in found}) == (before, {(26, 26)})


@pytest.mark.parametrize(
    ("field", "headings"),
    [
        (
            "ki",
            "CI|Setup costs|Fixed inspection cost|Inspection cost (fixed)|Set up|Rüstkosten (kI)",
        ),
        (
            "kv",
            "CV|Inspection cost per item|Variable costs|Cost of testing|Unit inspection cost, EUR",
        ),
        ("kr", "CR|Reject cost|Scrap cost per unit|Cost of rejecting an item|kr [$]"),
        ("ka", "CA|Cost per defective|Defect costs|Cost of accepting a defective|Escape cost"),
        ("ki", "kI (min)|KI (h)"),
        ("lots", "NL|Number of lots|No. of batches|# lots|L"),
        ("lot_size", "TL|Batch size|Lot qty|Items per lot|Lot size (N)"),
        (None, "Lot|Lot no|Lot number|L (mm)|N (kg)|T (°C)|Unit price|Sample size|Cost|total_cost"),
    ],
)
def test_headings(field, headings):
    assert {h: field_of(h) for h in headings.split("|")} == dict.fromkeys(
        headings.split("|"), field
    )


def test_a_name_beats_a_synonym(solve):
    (row,), err = solve(f"{HEAD.replace('kV', 'kV (EUR)')},Test cost\n{ROW},99")
    assert (row["value"], row["Test cost"], "not from 'Test cost'" in err) == (V, "99", True)


def test_a_cell_shown_as_a_percentage_is_read_as_one(tmp_path):
    book = openpyxl.Workbook()
    for row in (list(FIELDS), list(FIELDS.values()), list((FIELDS | {"r0": 0.04}).values())):
        book.active.append(row)
    book.active["D2"].number_format = book.active["G3"].number_format = "0.0%"
    book.save(tmp_path / "shares.xlsx")
    answers = taracena.solve(tmp_path / "shares.xlsx")
    assert (answers.kv[2], answers.n[2], "cannot be '4%'" in answers.error[3]) == (0.6, 26, True)


def test_a_length_is_not_the_number_of_lots(solve, cases):
    (row,), _ = solve(cases / "length-column.csv", "--lots", 3)
    assert (row["problem"]["lots"], row["L (mm)"]) == (3, "12")


def test_a_column_that_overrides_an_option_is_named(solve):
    head = HEAD.replace("t0", "To")
    (row,), err = solve(f"{head}\n{ROW}", "--t0", 99)
    assert (row["value"], "warning: the column 'To' overrides --t0 99" in err) == (V, True)
    (row,), err = solve(
        f"{head}\n{ROW.replace(',50', ',Hamburg', 2).replace('Hamburg0', '500')}", "--t0", 50
    )
    assert (row["value"], row["To"], "warning" in err) == (V, "Hamburg", False)


@pytest.mark.parametrize(
    "text",
    [
        f"{HEAD}\nx,6,500,€40,1.50 EUR,120%,€ 30,2,50",
        f"{HEAD}\nx,6.000,500.000,40.000,1.500,1.200,30.000,2.000,50.000",
        f"{HEAD}\n,,pcs,EUR,EUR/item,EUR/item,EUR,,\n{ROW}",
        f"{HEAD}\n{ROW},,see the note",
        f"```csv\n{HEAD}\n{ROW}\n```",
        f'{HEAD}\n"bracket,\nlarge"{ROW[7:]}',
        f"{HEAD}\n{ROW}\nGrand total:,6,500,,,,,,",
        f"{HEAD}\nTotal hip joint{ROW[7:]}",
        f"{HEAD}\n{ROW}".replace(",", ";")
        .replace("1.5", "1,50 €")
        .replace("1.2", "1,2")
        .replace("40", "40,- €"),
        ",,,Cost,,,,Prior,\n"
        f"Part,Lots,Lot size,fixed,inspection,rejection,defect,defectives,items\n{ROW}",
        "Name,Value,Unit\nPart,bracket,\nLots:,6,\nN,500,pcs\n"
        "kI,$40,\nkV,1.5,\nkr,1.2,\nka,30,\nr0,2,\nt0,50,",
    ],
    ids=range(11),
)
def test_tables_as_people_type_them(solve, text):
    assert [row["value"] for row in solve(text)[0]] == [V]


@pytest.mark.parametrize("size", ['"1,200"', "1.200", "1 200", "1'200", "2.000", '"2,000"'])
def test_thousands_in_a_count(solve, cli, size):
    digits = int("".join(filter(str.isdigit, size)))
    assert solve(f"{HEAD}\nx,1,{size},40,1.5,1.2,30,2,50")[0][0]["problem"]["lot_size"] == digits
    options = "--lots 1 --ki $1,000.00 --kv 150% --kr $1,2 --ka 30 --r0 2 --t0 50 --format json"
    out = cli("solve", *options.split(), "--lot-size", size.strip('"')).out
    assert list(json.loads(out)["problem"].values())[1:8] == [1000, 1.5, 1.2, 30, 2, 50, digits]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("x,6,500,$40,€1.5,1.2,30,2,50", "one currency"),
        ("x,6,500,40,1.5,1.2,30,4%,50", "--prior"),
        ("x,6,$500,40,1.5,1.2,30,2,50", "no amount of money"),
        ("x,6,500,40,150¢,1.2,30,2,50", "kV must be a number"),
        ("x,6,500,(40),1.5,1.2,30,2,50", "kI must be a number"),
    ],
)
def test_numbers_that_could_be_misread_are_refused(solve, row, words):
    assert words in solve(f"{HEAD}\n{row}", status=2)[1]


def test_an_unlabelled_total_is_skipped(solve):
    rows, err = solve(f"{HEAD}\n{ROW}\n{ROW}\n,12,1000,80,3,2.4,60,4,100")
    assert (len(rows), "totals in line 4" in err) == (2, True)


@pytest.mark.parametrize("name", ["sheet-count-total.csv", "sheet-family-total.csv"])
def test_a_total_with_a_name_like_the_others_is_skipped(solve, cases, name):
    rows, err = solve(cases / name)
    assert ([row["line"] for row in rows], "--keep-lines 5" in err) == ([2, 3, 4], True)


@pytest.mark.parametrize("kind", ["Decimal", "0-d array", "float32", "Float32", "float64"])
def test_a_frame_may_hold_any_kind_of_number(kind):
    make = {"Decimal": lambda x: Decimal(str(x)), "0-d array": np.array}.get(kind)

    def frame(**columns):
        if make is None:
            return pd.DataFrame(columns).astype(kind)
        return pd.DataFrame({k: pd.Series(map(make, v), dtype=object) for k, v in columns.items()})

    log = frame(n=[1250.0, 1250.0, np.nan, 80.0], p=[0.0384, 0.0248, np.nan, 0.5])
    found = taracena.solve(**FIELDS, records=log, skip_lines=np.array([4.0])).records
    assert (found.lots, found.inspected, found.defectives) == (2, 2500, 79)
    items = frame(Lot=[7.0, 7.0, 7.0, 8.0], Grade=[1.0, 2.0, 1.0, 1.0])
    options = dict(passed_column="Grade", pass_value=np.float32(1), where={"Lot": Decimal("7.0")})
    assert taracena.solve(**FIELDS, records=items, **options).records.defectives == 1
    sheet = frame(ul=[np.nan, 9.0], **{name: [float(x)] * 2 for name, x in FIELDS.items()})
    values = taracena.solve(sheet, method="2a").value.tolist()
    assert values == [taracena.solve(**FIELDS, method="2a", ul=ul).value for ul in (None, 9)]


@pytest.mark.filterwarnings("ignore:what may be a total")
def test_rows_that_only_happen_to_add_up_are_kept():
    scaled = pd.DataFrame(
        [{k: times * FIELDS[k] for k in ("ki", "kv", "kr", "ka")} for times in (1, 2, 3)]
    )
    with pytest.warns(UserWarning, match="may be a total .* line 3"):
        assert taracena.solve(scaled, lots=3, lot_size=30, r0=1, t0=21).n.tolist() == [26] * 3
    others = {name: value for name, value in FIELDS.items() if name != "lots"}
    assert taracena.solve(pd.DataFrame({"lots": [1, 1, 2, 4]}), **others).error.isna().all()
    for labels in (["ok", "all fine", "ok", "ok"], ["Total"] * 4):
        log = pd.DataFrame({"remark": labels, "n": 50, "x": 1})
        assert taracena.solve(**FIELDS, records=log).records.lots == 4


@pytest.mark.parametrize(
    "rows",
    [f'"{ROW}\n{ROW}\n{ROW}', f'"{ROW}\n{ROW.replace("et", "et" + chr(34))}', f'{ROW[:-2]}"50'],
)
def test_an_open_quote_swallows_no_row(cli, cases, rows):
    cli("solve", "-", stdin=f"{HEAD}\n{rows}").refused("line 2", "quote")
    cli("solve", cases / "open-quote.csv").refused("line 2", "quote")


@pytest.mark.parametrize("style", ["text", "json", "csv"])
def test_every_label_is_carried(cli, cases, style):
    for name in ("label-clash.csv", "label-unnamed.csv"):
        header, cells = list(csv.reader(io.StringIO((cases / name).read_text())))
        labels = [
            cell for heading, cell in zip(header, cells, strict=True) if not field_of(heading)
        ]
        words = (
            cli("solve", cases / name, "--format", style).out.replace(",", " ").replace('"', " ")
        )
        assert set(labels) <= set(words.split())
        assert taracena.solve(cases / name).iloc[0, : len(labels)].tolist() == labels


@pytest.mark.parametrize("index", [["ki"], ["part", "ki", "lots"]])
def test_fields_in_the_index_count(index):
    frame = pd.DataFrame([FIELDS | {"part": "a"}]).set_index(index)
    answers = taracena.solve(frame)
    assert (answers.n.tolist(), answers.index.equals(frame.index)) == ([26], True)


def test_columns_of_several_levels():
    names = [("cost" if name[0] == "k" else "lot", name) for name in FIELDS]
    frame = pd.DataFrame([list(FIELDS.values())], columns=pd.MultiIndex.from_tuples(names))
    assert taracena.solve(frame).n.tolist() == [26]
    with pytest.raises(taracena.InputError, match="both give"):
        taracena.solve(pd.concat({"may": frame, "june": frame + 1}, axis=1))


def test_carried_columns_keep_their_types():
    labels = {
        "grade": pd.Categorical(["a", "b"]),
        "id": pd.array([2**60 + 1, None], "Int64"),
        "when": pd.to_datetime(["2024-03-31", None]).tz_localize("UTC"),
        "small": np.array([1, 2], np.int8),
    }
    frame = pd.DataFrame([FIELDS, FIELDS], index=[7, 7]).assign(**labels)
    pd.testing.assert_frame_equal(taracena.solve(frame)[list(labels)], frame[list(labels)])


@pytest.mark.parametrize(
    "make",
    [
        lambda: "20:1",
        lambda: np.array([[20, 1]]),
        lambda: zip([20], [1], strict=True),
        lambda: {(20, 1)},
    ],
)
def test_any_history_works_for_a_frame(make):
    expected = taracena.solve(**FIELDS, history=make()).value
    frame = pd.DataFrame([FIELDS, FIELDS])
    assert taracena.solve(frame, history=make()).value.tolist() == [expected] * 2
    in_cells = frame.assign(history=pd.Series([make(), make()], dtype=object))
    assert taracena.solve(in_cells).value.tolist() == [expected] * 2


def test_python_is_told_too(cases):
    with pytest.warns(UserWarning, match="'k1'"):
        frame = taracena.solve(cases / "heading-digit.csv")
    assert "default kI = 0" in frame.attrs["notes"][0]
    totalled = taracena.solve(pd.read_csv(cases / "total-row.csv"))
    assert totalled.error.isna().tolist() == [True, True, False]
