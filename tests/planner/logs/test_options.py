"""Each question about a log has an answer, and giving that answer gives the right counts."""

import re
import shlex
import warnings

import pandas as pd
import pytest

import taracena
from taracena import InputError
from taracena._cli import _parser
from taracena._cli.solve import _request

COSTS = dict(lots=1, lot_size=100, kv=1.5, kr=1.2, ka=30)
OPTIONS = [f"--{name.replace('_', '-')}={value}" for name, value in COSTS.items()]
PRIOR = ["--r0=1", "--t0=20"]
PARSER = _parser()


@pytest.fixture
def read(cases, tmp_path):
    """Reads a file of cases/, or text with " / " between its lines, as the command would."""

    def run(source, options=""):
        path = cases / source
        if not source.endswith(".csv"):
            (path := tmp_path / "log.csv").write_text(source.replace(" / ", "\n"))
        arguments = ["solve", *OPTIONS, "--records", str(path), *shlex.split(options)]
        job = _request(PARSER.parse_args(arguments)).assemble()
        record = job.task.record
        counts = len(record.rows), sum(record.inspected), sum(record.defectives)
        return counts, "\n".join(job.table.notes), "\n".join(job.table.warnings)

    return run


@pytest.mark.parametrize(
    ("source", "options", "counts", "noted"),
    [
        ("kept-inspector.csv", "", (4, 320, 5), ""),
        ("kept-remarks.csv", "", (4, 200, 8), ""),
        ("counter-month.csv", "", (4, 500, 19), "from 10 to 13"),
        ("counter-week.csv", "", (6, 480, 28), "from 50 to 55"),
        ("pass-flag.csv", "--passed-column passed_first_try", (3, 30, 2), "'False' under"),
        ("good-count.csv", "--passed-column 'Within spec'", (3, 600, 14), "less 'Within spec'"),
        (
            "fail-and-good.csv",
            "--inspected-column fail+succ --defectives-column fail",
            (3, 1500, 8),
            "",
        ),
        ("fail-and-good.csv", "--passed-column succ", (3, 1500, 8), ""),
        ("false-header.csv", "--lot-column Run --defectives-column Result", (2, 6, 2), "'FAIL'"),
        ("one-sample-size.csv", "--sample-size 100", (4, 400, 6), ""),
        (
            "comments.csv",
            "--inspected-column seals --defectives-column leaks",
            (3, 300, 6),
            "comments in lines 1, 2",
        ),
        ("pending.csv", "", (2, 4, 1), "pending in line 4"),
        ("empty-count.csv", "--skip-lines 3", (2, 200, 3), "skipped line 3"),
        ("verdict-or-count.csv", "--defectives-column Rejected", (5, 400, 2), ""),
        ("Lot,n,x / A,80,3 / B,80,TBD / C,,pending", "", (1, 80, 3), "pending in lines 3, 4"),
        ("Lot,n,x / # moved, to bay 2 / #1,80,3 / #2,80,2", "", (2, 160, 5), "comments in line 2"),
        ("# made by Jo / # Lot,n,x / A,80,3", "", (1, 80, 3), "comments in line 1"),
        ("Lot,n,x / A,80,3", "--sample-size 80", (1, 80, 3), "--sample-size 80"),
        ("dated-total.csv", "", (3, 150, 6), "totals in line 5"),
        ("inspector-total-average.csv", "", (4, 200, 8), "totals in lines 6, 7"),
        ("months-alphabetical.csv", "", (6, 300, 12), "from Jan to Jun"),
        ("supplier-only-on-failures.csv", "--sample-size 1", (28, 280, 14), "only for rows with"),
        ("supplier-only-on-failures.csv", "", (28, 280, 14), "only for rows with"),
        ("Lot,Line,Result / A,,P / A,7,F / A,,P / B,8,F / B,,P", "", (2, 5, 2), "only for rows"),
        ("Lot,Line,Result / A,7,P / A,-,F / B,7,P / B,7,P", "", (2, 4, 1), "no defectives"),
        (
            "Lot,Rework date,Result / A,,P / A,3 May,F / A,,P / B,,P / B,9 May,F",
            "",
            (2, 5, 2),
            "only for rows",
        ),
        ("Lot,Result / A,F / ,P / ,P / B,F / ,P / ,P", "", (2, 6, 2), "into 2 samples"),
        ("Supplier,n,x / ,80,0 / V1,80,2 / ,80,0 / V2,80,1", "", (4, 320, 3), "only for rows"),
        (
            "los-is-not-a-lot.csv",
            "--defectives-column broken --sample-size 1",
            (3, 9, 2),
            "'los' is not taken for the lot",
        ),
        ("Los,Result / 4,P / 4,F / 7,P / 7,P", "", (2, 4, 1), "by 'Los'"),
        ("kW,n,x / 7,9,0 / 3,9,1 / 7,9,0 / 5,9,0 / 7,9,0", "", (5, 45, 1), "in their order"),
        ("KW,n,x / 9,9,0 / 8,9,1 / 7,9,0", "", (3, 27, 1), "from 7 to 9"),
        ("template-tail.csv", "--sample-size 100", (3, 300, 17), "no lot in lines 5, 6"),
        ("Lot,n,x / A1,80,3 / ,80, / ,80,", "", (1, 80, 3), "no lot in lines 3, 4"),
        ("Lot,Result / A,P / A,F /  / Approved by Jo", "", (1, 2, 1), "no lot in line 5"),
        ("float-grades.csv", "--passed-column Grade --pass-value 1", (2, 8, 1), "'2.0' under"),
        ("Lot,Defective / A,0.0 / A,1.0 / A,0.0", "", (1, 3, 1), "'1.0' under"),
        ("Line,n,x / 1.0,80,3 / 2.0,80,2", "--where Line=1", (1, 80, 3), "kept 1 of 2"),
        ("samples-inspected.csv", "", (3, 410, 14), ""),
        ("total-outside-where.csv", "--where Route=A", (4, 240, 3), ""),
        ("Lot,Reason,x / A,a,1 / ,b,2 / B,a,2", "--sample-size 80", (2, 160, 5), ""),
        ("Lot,x / A,3 / B,2 / Total,5", "--sample-size 80", (2, 160, 5), "totals in line 4"),
        ("Lot,x / A1,1 / A2,2 / March,3 / A3,4", "--sample-size 80", (3, 240, 7), "in line 4"),
        ("Passed,Failed / 80,0 / 79,1", "", (2, 160, 1), ""),
        ("Lot,OK / A,1 / A,0 / A,1", "--defectives-column OK", (1, 3, 1), "'0' under"),
        ("Flag / yes / no", "--passed-column Flag --sample-size 1", (2, 2, 1), "'no' under"),
        ("n,Share / 80,95%", "--passed-column Share", (1, 80, 4), "complement"),
        ("Lot,Flag / A,1 / A,0 / A,1", "--passed-column Flag", (1, 3, 1), "'0' under"),
        ("Lot,n,x / Total,80,3 / A2,80,2", "--keep-lines 2", (2, 160, 5), ""),
        ("n,x / 9,9 / 9,8 / 80,3 / 9,7", "--skip-lines 2-3 --skip-lines 5", (1, 80, 3), ""),
        ("n,x / 1,1 / a,b / 80,3", "--inspected-column a --defectives-column b", (1, 80, 3), ""),
        ("A,80,3 / B,80,2", "--inspected-column 2 --defectives-column 3", (2, 160, 5), "no header"),
        ("1;;80;3 / 2;;80;2", "--inspected-column 3 --defectives-column 4", (2, 160, 5), ""),
        ("1,80,2 / 2,80,3", "--inspected-column 2 --defectives-column 3", (2, 160, 5), ""),
        ("3 / 2 / 0", "--sample-size 80 --defectives-column 1", (3, 240, 5), ""),
        ("A,FAIL / A,ok / B,ok / B,ok", "--lot-column 1 --defectives-column 2", (2, 4, 1), ""),
        ("Run,Result / A,FAIL / A,ok", "--lot-column 1 --defectives-column 2", (1, 2, 1), "line 1"),
        ("p,q / 80,3", "--inspected-column 1 --defectives-column 2", (1, 80, 3), "line 1 for the"),
        ("0,1,2 / 7,80,3", "--inspected-column 1 --defectives-column 2", (1, 80, 3), ""),
        ("Lot,n,1,2 / A,80,1,2", "--defectives-column 1+2", (1, 80, 3), ""),
    ],
)
def test_what_is_read_without_a_warning(read, source, options, counts, noted):
    found, notes, warned = read(source, options)
    assert (found, noted in notes, warned) == (counts, True, "")


@pytest.mark.parametrize(
    ("source", "given", "answer", "counts"),
    [
        ("pass-flag.csv", "", "--passed-column passed_first_try", (3, 30, 2)),
        ("pass-flag.csv", "--defectives-column 2", "--passed-column passed_first_try", (3, 30, 2)),
        ("good-count.csv", "", "--passed-column 'Within spec'", (3, 600, 14)),
        ("fail-and-good.csv", "", "--inspected-column fail+succ", (3, 1500, 8)),
        ("one-sample-size.csv", "", "--sample-size 100", (4, 400, 6)),
        ("empty-count.csv", "", "--skip-lines 3", (2, 200, 3)),
        ("comments.csv", "", "--inspected-column seals --defectives-column leaks", (3, 300, 6)),
        ("false-header.csv", "", "--lot-column Run", (2, 6, 2)),
        ("7,80,3 / 8,80,2", "", "--inspected-column 2 --defectives-column 3", (2, 160, 5)),
        ("n,OK / 80,77", "--defectives-column OK", "--passed-column OK", (1, 80, 3)),
        (
            "n,x / 80,3",
            "--inspected-column x --defectives-column x",
            "--sample-size 80",
            (1, 80, 3),
        ),
        ("n,x,x / 80,9,3", "", "--defectives-column 3", (1, 80, 3)),
        ("OK,Good,Bad / 1,77,3", "", "--passed-column Good", (1, 80, 3)),
        ("n,x / 80,3 / 80,? / 5,9 / 80,1,1", "", "--skip-lines 3,4,5", (1, 80, 3)),
        ("Lot,Result / A,P / A,F / A,P / A,rework", "", "--skip-lines 5", (1, 3, 1)),
        ("Lot,Result / A,good / A,cracked / A,ok / A,TBD", "", "--pass-value good", (1, 3, 1)),
        ("Lot,Result / A,pass / A,Open / A,pass", "", "--pass-value pass", (1, 3, 1)),
        ("Lot,Fail / A, / A,yes / A, / B, / B,", "", "--pass-value ''", (2, 5, 1)),
        ("Lot,Defects / A,0 / A,2 / A,0 / A,1", "", "--pass-value 0", (1, 4, 2)),
        ("Lot,Class / A,-1 / A,1 / A,-1", "", "--passed-column Class --pass-value -1", (1, 3, 1)),
        ("f / 1 / 0 / 1", "--passed-column f", "--lot-column '' --passed-column f", (3, 3, 1)),
        ("f / 1 / 0", "--defectives-column f", "--sample-size 9 --defectives-column f", (2, 18, 1)),
        ("Serial,Result / 1,PASS / 2,FAIL", "", "--lot-column ''", (2, 2, 1)),
        ("Run,Result / A,PASS / A,FAIL", "", "--lot-column Run", (1, 2, 1)),
        ("Lot,Result / A,P / A,P / B,F / B,F", "", "--sample-size 1", (2, 4, 2)),
        ("Lot,Test,Result / A,bore,P / A,length,F", "", "--sample-size 1", (1, 2, 1)),
        ("Lot,Test,Result / A,a,P / A,b,F / A,a,F / A,b,F", "", "--where Test=a", (1, 2, 1)),
        ("Lot,n,Reason,x / A,5,burr,3 / A,5,dent,3", "", "--lot-column ''", (2, 10, 6)),
        ("n,Rejected / 80,0 / 80,80", "", "--defectives-column Rejected", (2, 160, 80)),
        ("n,Accepted / 80,80 / 80,0", "", "--passed-column Accepted", (2, 160, 80)),
        ("n,Passed / 3,1 / 3,0 / 1,1", "", "--passed-column Passed", (3, 7, 5)),
        ("n,Defect rate,k / 80,3%,2", "", "--defectives-column k", (1, 80, 2)),
        ("Date,n,x / 2024-03-01,9,1 / soon,9,0", "", "--skip-lines 3", (1, 9, 1)),
        ("Date,n,x / May,9,5 / 1 May,9,1 / 2 May,9,0 / ,9,5", "", "--skip-lines 2,5", (2, 18, 1)),
        ("Date,n,x / 2024-03-01,9,1 / soon,9,0", "", "--date-column ''", (2, 18, 1)),
        ("Date,n,x / 01/03/24,9,1 / 02/01/24,9,0", "", "--date-order dmy", (2, 18, 1)),
        ("Date,n,x / 24 Mar 25,9,1 / 25 Mar 24,9,0", "", "--date-order ymd", (2, 18, 1)),
        ("Date,n,x / 3-Jan,9,1 / 7-Feb,9,0 / 6-Dec,9,0", "", "--date-column ''", (3, 27, 1)),
        (
            "In date,Out date,n,x / 2024-03-01,2024-03-09,9,1 / 2024-03-02,2024-03-08,9,0",
            "",
            "--date-column 'In date'",
            (2, 18, 1),
        ),
    ],
)
def test_following_the_advice_of_a_refusal_gives_the_right_counts(
    read, source, given, answer, counts
):
    with pytest.raises(InputError) as refusal:
        read(source, given)
    advice = answer if answer.startswith("--skip-lines") else answer.split()[0]
    assert advice in str(refusal.value)
    assert read(source, answer)[0] == counts


def test_a_rate_of_unknown_scale_can_be_given_one(read):
    text = "n,Defect rate / 100,1 / 100,0"
    with pytest.raises(InputError, match="--defectives-column 'Defect rate %'"):
        read(text)
    assert read(text, "--defectives-column 'Defect rate %'")[0] == (2, 200, 1)
    assert read(text, "--defectives-column 'Defect rate fraction'")[0] == (2, 200, 100)


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        ("verdict-or-count.csv", "", "may be verdicts on lots"),
        ("good-count.csv", "--defectives-column 'Within spec'", "586 of 600 .* --passed-column"),
        ("Lot,Flag / A,1 / A,1 / A,0", "--defectives-column Flag", "2 of 3 .* --passed-column"),
        ("n,Leaks / 80,3", "--passed-column Leaks", "77 of 80 .* --defectives-column"),
        ("n,defect_free / 80,77", "--defectives-column 2", "77 of 80 .* --passed-column"),
        ("n,no_defect / 80,77", "", "77 of 80 .* --passed-column"),
        ("n,OK / 80,30", "--defectives-column OK", "30 of 80 .* --passed-column"),
        ("Lot,x / A1,0 / A2,0 / ,0", "--sample-size 80", "may be a total .* line 4"),
        ("Lot,OK / A1,78 / A2,79 / March,70", "--sample-size 80", "may be a total .* line 4"),
        ("Run,x,UCL / 1,6,13 / ,0,13 / ,0,13", "--sample-size 100", "not in use.*lines 3,4"),
        ("sizes-in-file.csv", "--sample-size 100", "100 overrides 'Inspected'.* such as 80"),
        ("Passed,Failed / 77,3", "--sample-size 100", "overrides 'Passed' . 'Failed'"),
        ("Lot,Result / A,ok / A,bad", "--pass-value fine", "no row has the --pass-value 'fine'"),
        ("supplier-only-on-failures.csv", "--sample-size 1 --where Supplier=V1", "no true defect"),
        ("Date,n,x / 2025-03-01,9,1 / ,9,0 / 2025-03-02,9,0 / ,9,2", "", "the date above is taken"),
        ("Date,n,x / 21.02.24,9,1 / 22.01.24,9,0 / 22.03.24,9,0", "", "two ways.*--date-order"),
        ("n,x / 80,3", "--skip-lines 9", "nothing to skip in line 9"),
        ("n,x / 80,3", "--keep-lines 9", "no row of data to keep in line 9"),
    ],
)
def test_what_is_read_with_a_warning(read, source, options, words):
    assert re.search(words, read(source, options)[2])


def test_a_heading_that_says_defective_may_have_most_items(read):
    assert read("n,Defective / 80,70")[2] == read("n,OK / 80,10")[2] == ""


@pytest.mark.parametrize(
    ("source", "before", "after"),
    [
        ("Lot,n,x / A1,50,1 / A2,50,2 / extra,100,3", (2, 100, 3), (3, 200, 6)),
        ("fy-total.csv", (4, 200, 6), (5, 400, 12)),
        ("shift-totals.csv", (5, 250, 8), (7, 500, 16)),
        ("Lot,n,x / A1,50,1 / A2,50,2 / Total,90,3", (2, 100, 3), (3, 190, 6)),
        ("kept-last-lot.csv", (5, 400, 6), (4, 200, 3)),
        ("kept-double-sample.csv", (6, 400, 4), (5, 300, 3)),
        ("Lot,n,x / Oak,50,1 / Elm,50,2 / North,100,3", (3, 200, 6), (2, 100, 3)),
        ("Part,n,x / Jo's \x1b[2J,50,1 / b,50,2", (2, 100, 3), (1, 50, 1)),
    ],
)
def test_the_option_in_a_warning_can_be_pasted(read, source, before, after):
    counts, _, warned = read(source)
    assert (counts, read(source, warned[warned.index("--") :])[0]) == (before, after)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--sample-size 0", "at least 1"),
        ("--sample-size 2.5", "whole"),
        ("--sample-size 5 --inspected-column n", "not both"),
        ("--passed-column x --defectives-column x", "both passed and defective"),
        ("--skip-lines 0", "line numbers from 1"),
        ("--skip-lines 5-2", "line numbers from 1"),
        ("--keep-lines last", "--keep-lines takes"),
        ("--skip-lines 2 --keep-lines 2", "both skipped and kept"),
        ("--defectives-column 9", "no header row|no column"),
    ],
)
def test_bad_options(read, options, words):
    with pytest.raises(InputError, match=words):
        read("n,x / 80,3", options)


def test_python_takes_the_options():
    log = pd.DataFrame({"Lot": ["Total", "A2", "A3"], "Fine": [77, 78, None]})
    options = dict(passed_column="Fine", sample_size=80, skip_lines=[3], keep_lines=1)
    found = taracena.solve(**COSTS, records=log, **options).records
    assert (found.lots, found.inspected, found.defectives) == (2, 160, 5)
    sheet = pd.DataFrame({"Part": ["a", "b", "Total"], "r0": [1, 2, 1]}, list("xyz"))
    answers = taracena.solve(sheet, **COSTS, t0=20, ki=0, skip_lines="2", keep_lines=3)
    assert (answers.r0.to_dict(), answers.Part.tolist()) == ({"x": 1, "z": 1}, ["a", "Total"])


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Part\x1b,n,x\n\x1b[2Ja,80,3\nb\x9b,80,2", ["--records", "-"]),
        ("Part,n,x\na\x07,80,3", ["--records", "-", "--where", "Part=a\x07"]),
        ("\x1b[2JPart,ki\n\x1b[2Ja,1", ["-", *PRIOR]),
        ("\x1b[2JPart,ki\na,1", ["-", *PRIOR, "--format", "csv"]),
    ],
)
def test_no_control_character_reaches_the_terminal(cli, text, options):
    done = cli("solve", *OPTIONS, *options, stdin=text)
    assert done.status == 0
    assert (done.out + done.err).replace("\n", "").isprintable()
    assert "\\x" in done.out + done.err


@pytest.mark.parametrize(
    ("name", "value"), [("sheet", "A"), ("encoding", "cp1251"), ("skip_lines", 3), ("ul", 9)]
)
def test_an_option_that_has_no_effect_is_warned_of(cli, name, value):
    flag = f"--{name.replace('_', '-')}"
    assert f"warning: {flag} is ignored" in cli("solve", *OPTIONS, *PRIOR, flag, value).err
    with pytest.warns(UserWarning, match=f"{name} is ignored"):
        taracena.solve(**COSTS, r0=1, t0=20, **{name: value})


def test_a_limit_for_a_1983_method_is_not_warned_of(cli):
    options = *OPTIONS, *PRIOR, "--lot-size=10", "--ul=9"
    assert "ignored" not in cli("solve", *options, "--method=bayes3").err
    assert "ignored" not in cli("solve", "-", *options, stdin="ki,method\n0,2a").err
    with warnings.catch_warnings(action="error"):
        taracena.solve(taracena.Problem(**COSTS, ki=0, r0=1, t0=20, ul=9))
