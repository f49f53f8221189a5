"""An answer is read as any language prints it, and held to the digits that the port prints."""

import json
import subprocess
from dataclasses import replace
from itertools import count

import numpy as np
import pytest

from taracena import InputError, bridge, crosscheck, golden
from taracena._crosscheck.answers.answer_lines import many_answers
from taracena._crosscheck.answers.port_answer import read_answer
from taracena._crosscheck.cases import random_problems

PLAN = {"n": 26, "c": 1}
VALUES = [
    *('{"value":[1.5605]}', '[{"value":1.5605}]', '{"Value": 1.5605}', '{"value": "1.5605"}'),
    *("1.5605", "  1.5605000000000000     \r\n", ".15605D+01", "0.15605E+001", "0.15605+001"),
    *('"1.5605"', "'1.5605'", "[1.5605]", "np.float64(1.5605)", "array([1.5605])", "1.5605d0"),
    *("[1] 1.5605", '[1] "1.5605"', '[1] "value = 1.5605"', r'[1] "{\"value\":1.5605}"'),
    *("$value\n[1] 1.5605\n", " value \n1.5605 ", "     [,1]\n[1,] 1.5605", "[[1]]\n[1] 1.5605"),
    *("value = 1.5605", "value: 1.5605", "value 1.5605", " V=   1.5605    ", "V(1, 21) = 1.5605"),
    *("ans =\n\n    1.5605\n", "x = 1.5605", "The value is 1.5605.", "Expected cost: 1.5605"),
    *("{'value': 1.5605}", "{'value': np.float64(1.5605), 'plan': None}", "map[value:1.5605]"),
    *("{ value: \x1b[33m1.5605\x1b[39m }", "{1.5605}", '{"value": 1.5605,}', '{"result": 1.5605}'),
    *('{"value": 1.5605}\ndone in 0.5 s', "1.5605\nelapsed: 0.5", "Run 3 of 9\n1.5605\nIt's done"),
    *('{"level": "info", "v": 0}\n{"value": 1.5605}', "[==  \nvalue = 1.5605 (3 lots)\n42"),
    *('12:30:01 INFO: answer {"value": 1.5605}', "3 0 0.6 0.7 14 1 21 30\nvalue = 1.5605"),
    *('{"value": 1.5605, "N": 30}', "value = 1.5605\nN = 30", 'log\n{\n "value": 1.5605\n}\nend'),
    *(1.5605, [1.5605], np.array([1.5605]), {"VALUE": "1.5605"}),
]
PLANS = [
    *('{"value": 1.5605, "n": 26, "c": 1}', '{"value":[1.5605],"plan":{"n":[26],"c":[1]}}'),
    *('{"value": 1.5605, "n": 26, "N": 30, "c": 1}', '{"Value":1.5605,"N":26,"C":1}'),
    *("{Value:1.5605 N:26 C:1}", "&{Value:1.5605 Plan:{N:26 C:1}}", "{value=1.5605, n=26, c=1}"),
    *("{\n  value: 1.5605,\n  plan: { n: 26, c: 1 }\n}", "Answer { value: 1.5605, n: 26, c: 1 }"),
    *("Answer(value=1.5605, n=26, c=1)", "Answer[value=1.5605, n=26.0, c=1]"),
    *("{:value=>1.5605, :n=>26, :c=>1}", 'Dict("value" => 1.5605, "n" => 26, "c" => 1)'),
    *("n=26, c=1, value=1.5605", "value 1.5605 n 26 c 1", "n = 26\nc = 1\nV = 1.5605"),
    *("value,n,c\n1.5605,26,1", "   value  n c\n1 1.5605 26 1", "&OUT\n V=1.5605 ,\n N=26,C=1\n /"),
    "$value\n[1] 1.5605\n\n$plan\n$plan$n\n[1] 26\n\n$plan$c\n[1] 1\n\n",
]


@pytest.mark.parametrize("given", VALUES, ids=range(len(VALUES)))
def test_a_value_as_languages_print_it(given):
    assert read_answer("bayes3", given).fields == {"value": 1.5605}
    assert read_answer("func", given).fields == {"cost": 1.5605}


@pytest.mark.parametrize("text", PLANS, ids=range(len(PLANS)))
def test_a_plan_as_languages_print_it(text):
    assert read_answer("bayes3", text).fields == {"value": 1.5605, "plan": PLAN}
    if "plan" not in text.lower():
        assert read_answer("search", text).fields == {"cost": 1.5605, **PLAN}


@pytest.mark.parametrize(
    "text",
    [
        *("1.5605 26", "1.5605\n0.5", "[1] 1.5605 0.5", "(1.5605, 26)", '{"value": [1.5605, 2]}'),
        *("value = 1.5\nvalue = 1.6", '{"value": 1.5}\n{"value": 1.6}', "value: 1.5 1.6"),
        *("1,5605", "value = 1,5605", "first value: 0\n1.5605", "x = 1.5605\ntime = 0.5"),
        *("V = 1.5\nresult = 1.6", '{"value": 1.5, "n": 26, "plan": {"n": 25}}'),
    ],
)
def test_two_numbers_are_not_guessed_between(text):
    with pytest.raises(InputError, match="2 numbers could be the"):
        read_answer("bayes3", text)


@pytest.mark.parametrize(
    "text",
    [
        *("value = 3/2", "value = 1.5.6", "value = 15%", "value = 1.5*10^3", "took 0.5 s", "1.5e"),
        *("[1] NA", " ********", "(" * 9999 + "1.5" + ")" * 9998),
        '{"value": 1.5, "action": [1, 2]}',
        "[" * 9999 + "1, 2" + "]" * 9999,
    ],
    ids=range(11),
)
def test_what_only_starts_like_a_number_is_refused(text):
    with pytest.raises(InputError):
        read_answer("bayes3", text)


@pytest.mark.parametrize("text", ["NaN", "value = None", "-inf", '{"value": "-Infinity"}'])
def test_a_number_that_is_not_finite_is_marked(text):
    assert "must be a finite number" in read_answer("bayes3", text).not_finite


def test_a_damaged_report_is_not_taken_for_a_number():
    with pytest.raises(InputError, match="not a report row"):
        read_answer("bayes3", golden.report(1, "bayes3") + "\n1.573")


@pytest.mark.parametrize(
    "text",
    [
        "version: 2\n0.5\n\nreading 2 runs\n0.25\ndone in 0.1 s",
        '{"cost": 0.5}\n17\n{\n  cost: 0.25\n}',
        "cost,c\n0.5,1\n0.25,1",
        'value = 0.5\n{"cost": 0.25}',
    ],
)
def test_the_answers_of_a_batch_are_told_from_its_log(text):
    assert [read_answer("func", x).fields["cost"] for x in many_answers(text, 2)] == [0.5, 0.25]


@pytest.mark.parametrize(("n", "c", "verdict"), [(26, 1, "identical"), (25, 1, "wrong")])
def test_a_flat_plan_is_compared(n, c, verdict):
    def port(problem):
        return {"value": bridge.bayes3(problem).value, "n": n, "c": c}

    assert crosscheck({"bayes3": port}, problems=golden.example(1)).verdicts[verdict] == 1


PROBLEMS = [problem for problem in random_problems(25, 4) if problem.lot_size < 20]


def printing(show, **options):
    """The check of a FUNC that prints ``show(its answer, the number of the run)``."""
    runs = count()
    port = {"func": lambda problem, n: show(bridge.func(problem, n), next(runs))}
    return crosscheck(port, problems=PROBLEMS, allow="rounding", **options)


def like_jsonlite(x):
    return f"{x:.4f}".rstrip("0").rstrip(".") if abs(x) > 1e-5 else f"{x:.5g}"


@pytest.mark.parametrize(
    ("form", "words"),
    [
        ("{:.4f}".format, "4 decimals"),
        (lambda x: repr(round(x, 3)), "3 decimals"),
        (like_jsonlite, "4 decimals"),
        ("{:.7g}".format, "7 significant digits"),
        ("{:.3E}".format, "4 significant digits"),
    ],
    ids=range(5),
)
def test_few_digits_are_rounding(form, words):
    report = printing(lambda x, _: f"cost={form(x.cost)} f={form(x.f)} g0={form(x.g0)}")
    assert report.passed, str(report)
    assert f"Compared only to the digits printed: cost, f, g0 to {words}." in str(report)


def test_dropped_zeros_do_not_lower_the_digits_reported():
    def port(problem):
        return repr(round(bridge.bayes5(problem).value, 4))

    rejected = [replace(golden.example(1), lots=lots, r0=9) for lots in (1, 2, 3)]  # 0.7, 1.4, 2.1
    report = crosscheck({"bayes5": port}, problems=[*rejected, golden.example(1)])
    assert "value to 4 decimals" in str(report)


def test_a_wrong_last_digit_is_wrong():
    report = printing(lambda x, run: f"{x.cost + 1e-4 * (run == 40):.4f}", keep_going=True)
    assert report.verdicts["wrong"] == 1


@pytest.mark.parametrize("short", [0, 40])
@pytest.mark.parametrize("digits", [8, 17])
def test_one_short_value_lets_no_port_off(short, digits):
    report = printing(lambda x, run: f"{x.cost:.{4 if run == short else digits}g}")
    assert report.verdicts["wrong"] == 1
    assert "fewer than it prints elsewhere" in report.first_wrong["difference"]


def test_a_short_cost_beside_a_full_g0_is_wrong():
    assert printing(lambda x, _: json.dumps({"cost": round(x.cost, 4), "g0": x.g0})).first_wrong
    assert printing(lambda x, _: f"cost={x.cost:g} g0={x.g0}").passed


@pytest.mark.ci
@pytest.mark.parametrize(
    "code",
    [
        *("print(x)", "cat(jsonlite::toJSON(x))", "jsonlite::toJSON(x, pretty = TRUE)"),
        *("unlist(x)", "data.frame(x)", "write.csv(data.frame(x), row.names = FALSE)"),
        "print(paste(names(x), x, sep = ' = ', collapse = ', '))",
    ],
)
def test_what_r_prints(code):
    command = ["Rscript", "-e", f"x <- list(value = 1.5605, n = 26, c = 1); {code}"]
    text = subprocess.check_output(command, text=True)
    assert read_answer("bayes3", text).fields == {"value": 1.5605, "plan": PLAN}
