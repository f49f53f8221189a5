"""Inspection logs as plants keep them give the right lots, or say why not."""

import random
from contextlib import suppress
from datetime import date, timedelta

import pandas as pd
import pytest

import taracena
from taracena import InputError
from taracena._planner.languages import phrases
from taracena._planner.logs.choices import checked_choices
from taracena._planner.logs.reading import read_record
from taracena._planner.logs.roles import log_vocabulary, usual_role
from taracena._planner.sheets.reading import read_table

COSTS = dict(lots=1, lot_size=100, kv=1.5, kr=1.2, ka=30)
OPTIONS = [f"--{name.replace('_', '-')}={value}" for name, value in COSTS.items()]
CLEAN = [(80, 3), (80, 2), (80, 4)]


class Log:
    """Text has " / " between its lines."""

    def __init__(self, source, skip=(), keep=(), **options):
        data = source.replace(" / ", "\n").encode() if isinstance(source, str) else source
        choices = checked_choices(**options)
        table = read_table(data, log_vocabulary(choices), skipped=set(skip))
        table.kept_lines = set(keep)
        record = read_record(table, choices)
        self.rows = list(record.rows)
        self.lots = list(zip(record.inspected, record.defectives, strict=True))
        self.notes, self.warnings = "\n".join(table.notes), "\n".join(table.warnings)


def refusal(source, **options):
    with pytest.raises(InputError) as caught:
        Log(source, **options)
    return str(caught.value)


def items(heading, row, lots=CLEAN, words=("PASS", "FAIL")):
    """``row`` may use the number of the lot, that of the item, and its result."""
    rows = [
        row.format(lot=lot, item=item + 1, result=words[item < found])
        for lot, (size, found) in enumerate(lots, 1)
        for item in range(size)
    ]
    return " / ".join([heading, *rows])


# The small files


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("clean.csv", "the oldest lot first"),
        ("defect-types.csv", "two may be on one item"),
        ("subtotals.csv", "totals in lines 4, 6"),
        ("passed-failed.csv", "inspected from 'Passed' + 'Failed'"),
        ("ok-only.csv", "less 'OK'"),
        ("percent.csv", "times 'Defect rate'"),
        ("items.csv", "240 rows of one item into 3 samples"),
        ("german.csv", "'Fehlerhafte Teile'"),
        ("classes.csv", "to take one alone"),
        ("formula-noise.xlsx", ""),
    ],
)
def test_counts_of_a_case(cases, name, said):
    log = Log((cases / f"count-{name}").read_bytes())
    assert (log.lots, said in log.notes, log.warnings) == (CLEAN, True, "")


def test_dashes(cases):
    log = Log((cases / "count-dashes.csv").read_bytes())
    assert log.lots == [(80, 5), (80, 0), (80, 4)]
    assert "for 0 in line 3" in log.notes and "line 5: left out as not sampled" in log.notes


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("whole-lot.csv", "what became of each lot"),
        ("false-date.xlsx", "line 3: 'False' under 'Date'"),
    ],
)
def test_a_case_that_is_refused(cli, cases, name, words):
    cli("solve", *OPTIONS, "--records", cases / f"count-{name}").refused(words)


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("no-year", "from 22-Nov to 7-Feb"),
        ("month-year", "from Jul-24 to Jun-25"),
        ("month-newest-first", "from 2024-07 to 2025-06"),
        ("week-newest-first", "from 2024-W47 to 2025-W06"),
        ("year-first", "from 2024-11-22 to 2025-02-07"),
    ],
)
def test_order_of_a_case(cases, name, said):
    log, clean = (Log((cases / f"order-{n}.csv").read_bytes()) for n in (name, "clean"))
    assert (log.lots, said in log.notes, log.warnings) == (clean.lots, True, "")


# Order


def dated(heading, labels):
    """Lot k has k defectives."""
    return " / ".join([f"{heading};n;x", *(f"{label};500;{k}" for k, label in labels)])


def order_of(heading, labels, **options):
    return [found for _, found in Log(dated(heading, labels), **options).lots]


def series(style, step, count=14):
    days = (date(2024, 11, 18) + timedelta(step * k) for k in range(count))
    return list(enumerate(style(day) if callable(style) else day.strftime(style) for day in days))


WITH_YEARS = [
    *(("Date", style, 5) for style in ("%d/%m/%y", "%m/%d/%y", "%y/%m/%d", "%y.%m.%d", "%d %b %y")),
    *(("Date", style, 5) for style in ("%Y%m%d", "%d%m%Y", "%m%d%Y", "%y%m%d", "%d%m%y", "%d%b%Y")),
    *(("Date", style, 5) for style in ("%a %d/%m/%Y", "%A, %B %d, %Y", "%a %b %d 10:00:00 CET %Y")),
    *(("Date", style, 5) for style in ("%d.%m.%Y 3:05 PM", "%Y-%m-%dT08:00:00+01:00", "%Y-%b-%d")),
    ("Date", lambda day: int(day.strftime("%d%m%Y")), 5),
    ("Date", lambda day: (day - date(1899, 12, 30)).days, 5),
    ("Date", "%Y%m%d0830", 5),
    *(("Week", style, 7) for style in ("%G-W%V", "%GW%V", "%V/%G", "%G%V", "KW %V/%G", "W%V-%g")),
    *(("Week", style, 7) for style in ("%G-%V", "Week %V, %G", "WW%g%V", "w/c %d %b %Y", "%g%V")),
    *(("Month", style, 31) for style in ("%Y-%m", "%m/%Y", "%b-%y", "%B %Y", "%Y%m", "%m/%y")),
    *(("Period", style, 31) for style in ("%Y-P%m", "FY%y P%m", "%Y/%m", "%YM%m")),
    ("Quarter", lambda day: f"Q{(day.month + 2) // 3} {day.year}", 92),
    ("Year;Month", "%Y;%b", 31),
    ("Week;Year", "%V;%G", 7),
    ("Day;Month;Year", "%d;%m;%Y", 5),
    ("Year;Date", "%Y;%d-%b", 5),
]
WITHOUT_YEARS = [
    *(("Date", style, 5) for style in ("%d-%b", "%b %d", "%d/%m", "%m/%d", "%d.%m.", "%a %d %b")),
    ("Date", "%d-%b", 45),
    ("Date", "%d%m", 5),
    ("Day", "%d", 5),
    ("Month;Day", "%B;%d", 5),
    *(("Week", style, 7) for style in ("%V", "W%V", "Week %V", "%d-%b")),
    *(("Month", style, 31) for style in ("%b", "%B", "%m")),
    ("Period", "P%m", 31),
    ("Delivered", "%d %b", 5),
]


@pytest.mark.parametrize(("heading", "style", "step"), WITH_YEARS + WITHOUT_YEARS)
def test_oldest_or_newest_first(heading, style, step):
    labels = series(style, step)
    assert order_of(heading, labels) == order_of(heading, labels[::-1]) == list(range(14))


@pytest.mark.parametrize(("heading", "style", "step"), WITH_YEARS + WITHOUT_YEARS[:6])
def test_shuffled(heading, style, step):
    assert order_of(heading, random.Random(1).sample(series(style, step), 14)) == list(range(14))


@pytest.mark.parametrize(
    ("heading", "labels"),
    [
        ("Datum", "Fr, 20. Dez. 2024|Di, 7. Januar 2025|Mo, 3. Mrz 2025|Mi, 5. März 2025"),
        ("Fecha", "vie 20 de diciembre de 2024|mar 7 ene 2025|mar. 28/01/2025|5 mar 2025"),
        ("Date", "ven. 20 déc. 2024|1er janv. 2025|mardi 3 juin 2025 10h30|14 juil. 2025"),
        ("Date", "Mar 1st, 2025|Mar 2nd, 2025 at 9am|Mar 2nd, 2025 at 1pm|Sept 3, 2025"),
        ("Mois", "nov.|déc.|janv.|févr."),
        ("Semana", "S51|S52|S1|S2"),
        ("Period", "H2 2024|H1 2025|H2 2025"),
        ("Quarter", "3Q24|4Q24|1Q25|2Q25"),
        ("Week", "2024-12-23/2024-12-29|2024-12-30/2025-01-05|2025-01-06/2025-01-12"),
        ("Date", "28-Feb|29-Feb|1-Mar|2-Oct"),
        ("Date", "Jan-24|Feb-24|Jan-25|Feb-25"),
    ],
)
def test_dates_in_words(heading, labels):
    labels = list(enumerate(labels.split("|")))
    assert order_of(heading, labels[::-1]) == list(range(len(labels)))


@pytest.mark.parametrize("style", ["{}", "Mon {}", "Montag, {} 08:00"])
def test_the_order_of_day_and_month_is_asked_for_and_obeyed(style):
    labels = [
        (k, style.format(d)) for k, d in enumerate(("01/03/2024", "02/01/2024", "03/02/2024"))
    ]
    assert "--date-order" in refusal(dated("Date", labels))
    assert [order_of("Date", labels, date_order=o) for o in ("dmy", "mdy")] == [
        [1, 2, 0],
        [0, 1, 2],
    ]


@pytest.mark.parametrize(
    ("heading", "labels", "words"),
    [
        ("Date", "3-Jan|10-Jan|7-Feb|22-Nov|6-Dec", "in doubt"),  # sorted by a program
        ("Date", "3-Jan|10-Aug|7-Mar|22-Nov|6-May", "in doubt"),
        ("Month", "Jan|Mar|Jun|Jan|Mar|Jun", "in doubt"),
        ("Month", "20-Dec|20-Oct|21-Feb", "order of the lots; give --date-column"),
        ("Date", "03/02|02/03|04/03|03/04", "--date-order"),
        ("Date", "24/03/25|25/03/24|24/04/25", "--date-order"),
        ("Date", "28-Dec-2024|3-Jan|10-Jan", "line 2: '28-Dec-2024'"),
        ("Date", "2024-03-05|2024-04|2024-05-06", "line 3: '2024-04'"),
        ("Date", "22112024|29112024|31112024", "line 4: '31112024'"),
        ("Date", "08:30|09:00", "line 2: '08:30'"),
        ("Date", "2025-02-01||2025-01-01", "line 3: it has no date"),
    ],
)
def test_an_order_in_doubt_is_asked_for(heading, labels, words):
    text = dated(heading, enumerate(labels.split("|")))
    assert words in refusal(text)
    assert Log(text, date="").rows == sorted(Log(text, date="").rows)


@pytest.mark.parametrize(
    ("heading", "labels", "order", "warned"),
    [
        (
            "Date",
            "20-Dec|3-Jan|27-Dec|10-Jan|10-Apr|10-Jul",
            [0, 2, 1, 3, 4, 5],
            "",
        ),  # a late entry
        ("Date", "2-Jan|2-Jan|30-Dec|30-Dec", [3, 2, 1, 0], ""),
        ("Date", "03-Sep-24|27-Aug-24|31-Aug-24", [1, 2, 0], ""),
        ("Period", "early|late|night", [0, 1, 2], ""),
        ("Month", "Nov||Dec||Jan", [0, 1, 2, 3, 4], "not used"),
        ("Week", "10|2|23|7|15|19", [1, 3, 0, 4, 5, 2], ""),
        ("Date", "08 Apr 24|08 Feb 24|09 Jan 24|09 Mar 24", [2, 1, 3, 0], ""),
        ("Month", "14|13|12|11", [3, 2, 1, 0], ""),
        ("Month", "0|1|2|12", [0, 1, 2, 3], ""),
        ("Week", "W54|W2|W53|W60", [1, 2, 0, 3], ""),
        ("Month", "Month 13|Month 1|Month 12", [1, 2, 0], ""),
        ("Month;Week", "Feb;1|Jan;4|Jan;3", [2, 1, 0], ""),
        ("Date;Closed date", "2024-03-09;|2024-03-02;2024-04-01", [1, 0], ""),
        ("Due", "2024-03-09|2024-03-02|2024-03-30", [0, 1, 2], "--date-column"),
        ("Date", "2025-12-20|2025-12-27|2025-01-03", [2, 0, 1], "across New Year"),
        ("Period", "Summer 2025|Spring 2025", [0, 1], "not used"),
        ("Period", "1|2|1|2", [0, 1, 2, 3], "--date-column"),
        ("When", "2025-W02|2025-W01|2024-W52", [2, 1, 0], ""),
        ("Lot", "L104|L103|L99|L98", [0, 1, 2, 3], "numbers fall"),
    ],
)
def test_other_orders(heading, labels, order, warned):
    log = Log(dated(heading, enumerate(labels.split("|"))))
    assert [found for _, found in log.lots] == order
    assert warned in log.warnings and bool(warned) == bool(log.warnings)


def test_times_of_day_are_no_dates():
    times = pd.to_datetime(["14:00", "08:00", "11:00"], format="%H:%M")
    log = pd.DataFrame({"At": times, "n": 80, "x": [3, 2, 4]})
    assert taracena.solve(**COSTS, records=log).records.used_from == 1


@pytest.mark.parametrize("index", [pd.date_range, pd.period_range])
def test_an_index_of_dates_needs_no_name(index):
    log = pd.DataFrame({"n": 80, "x": [3, 2, 4]}, index("2024-12-01", periods=3, freq="W")[::-1])
    assert taracena.solve(**COSTS, records=log).records.used_from == 3


def test_dates_that_a_program_has_half_converted():
    log = pd.DataFrame(
        {"Date": [date(2024, 5, 3), "15/03/2024", date(2024, 9, 4)], "n": 80, "x": 1}
    )
    with pytest.warns(UserWarning, match="swapped day and month"):
        taracena.solve(**COSTS, records=log)


# Layouts


@pytest.mark.parametrize(
    "text",
    [
        "Good,Bad / 77,3 / 78,2 / 76,4 / -,- / 0,0",
        "Sample,OK,NG,Total / 1,77,3,80 / 2,78,2,80 / 3,76,4,80",
        "Lot,Result, / ,OK,NOK / A,77,3 / B,78,2 / C,76,4",
        "Lot,Sample,Defects / A,80,3 / B,80,2 / C,80,4",
        "Lot,Qty checked,Qty accepted / A,80,77 / B,80,78 / C,80,76",
        "n,Yield / 80,96.25% / 80,97.5% / 80,95% / ,#DIV/0!",
        "n,% defective / 80,3.8 / 80,2.5 / 80,5.0",
        "n,Defects (%) / 80,3.75 / 80,2.5 / 80,5",
        "n,Defects (ppm) / 80,37500 / 80,25000 / 80,50000",
        'n,PPM / 80,"37,500" / 80,"25,000" / 80,"50,000"',
        "n,p / 80,0.0375 / 80,0.025 / 80,0.05",
        "n,Pass rate / 80,96.25 / 80,97.5 / 80,95",
        "Prüfmenge;Fehlerquote in % / 80;3,75 / 80;2,50 / 80;5,00",
        "n,Critical,Major defects,Defects (minor) / 80,-,1,2 / 80,N/A,,2 / 80,1,nil,3",
        "Lot,n,Defects, / ,,Major,Minor / A,80,1,2 / B,80,0,2 / C,80,1,3",
        "n,Major,Minor,Total defects / 80,2,2,3 / 80,0,2,2 / 80,1,3,4",
        "Lot qty,n,Qty rejected,Defects / 500,80,0,3 / 500,80,0,2 / 500,80,500,4",
        "Lot qty,n,Qty rejected,Major,Minor / 500,80,0,1,2 / 500,80,0,0,2 / 500,80,500,1,3",
        "Sample size,Accept,Reject,Defects,Scrap / 80,3,4,3,0 / 80,3,4,2,0 / 80,3,4,4,9",
        "Supplier,Acme,Date,2024,Lot,many / n,x / 80,3 / 80,2 / 80,4",
        "Inspected,Defectives,Defect rate,Yield / 240,9,3.75%,96.25% / "
        "Lot,n,x / A,80,3 / B,80,2 / C,80,4",
        "Lot,n,Defect,Qty / A,80,burr,2 / ,,dent,1 / B,80,burr,2 / C,80,burr,1 / C,,dent,3",
        "Lot,n,Defectives,Reason,Count / A,80,3,a,2 / A,80,3,b,2 / B,80,2,a,2 / C,80,4,b,4",
        "Lot,n,Defect type,x / A,80,burr,2 / A,80,dent,1 / A,80,Total,3 / B,80,burr,2 / "
        "B,80,Total,2 / C,80,burr,4 / C,80,Total,4",
        "Lot,n,Characteristic,x / A,80,bore,2 / A,80,length,1 / B,80,bore,2 / C,80,length,4",
        "Los;Geprüft;Fehlerart;Anzahl / 1;80;Grat;2 / 1;80;Delle;1 / 2;80;Grat;2 / 3;80;Rost;4",
        "Lote;Tamaño de la muestra;Nº de piezas defectuosas / 1;80;3 / 2;80;2 / 3;80;4",
        "Conformes;No conformes / 77;3 / 78;2 / 76;4",
        "N° de lot;Taille de l'échantillon;Nb de non-conformes / 1;80;3 / 2;80;2 / 3;80;4",
        "Stück i.O.;Stück n.i.O. / 77;3 / 78;2 / 76;4",
        "Geprueft/Inspected,Fehler/Defects / 80,3 / 80,2 / 80,4",
        items("Lot,Serial no,Result", "A{lot},{item},{result}"),
        items("Batch,Part,Visual", "{lot},{item},{result}", words=("ok", "NG")),
        items("Lot,OK", "A{lot},{result}", words=("OK", "NOK")),
        items("Lot,Defective", "A{lot},{result}", words=("-", "defective")),
        items("Lot,Defective?", "A{lot},{result}", words=("No", "Yes")),
        items("Lot,Passed", "A{lot},{result}", words=("TRUE", "FALSE")),
        items("Lot,Sample,Fail", "A{lot},{item},{result}", words="01"),
        items("Lot,Pass,Fail", "A{lot},{result}", words=("1,0", "0,1")),
        items("Lot,Sample size,Defective", "A{lot},80,{result}", words="01"),
        items("Lot,Inspected,Defective", "A{lot},1,{result}", words="01"),
        items("Timestamp,Status", "2024-03-2{lot} 10:00:00.{item:03},{result}"),
        items("Lot,Visual,Result,Remark", "A{lot},pass,{result},ok"),
        items("Lot,Result,Note", "A{lot},{result},checked"),
        items("Lot,Result,Note", "A{lot},{result},").replace("FAIL,", "FAIL,checked", 1),
        items("Charge;Ergebnis", "{lot};{result}", words=("i.O.", "n.i.O.")),
        items("Lot,Unit,Test,Result", "{lot},{item},bore,{result} / {lot},{item},length,{result}"),
    ],
    ids=lambda text: text[:45],
)
def test_layouts(text):
    log = Log(text)
    assert (log.lots, log.warnings) == (CLEAN, "")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("n,Defect rate / 80,3% / 80,2%", "line 2: 'Defect rate' gives 2.4 of 80"),
        ("n,Defect rate / 80,3.75% / 80,4%", "line 3"),
        ("n,Defect rate / 1250,3.8%", "no whole count"),
        ("n,Defect rate / 100,1 / 100,0", "percentages or fractions"),
        ("n,Yield / 80,105%", "from 0 to 100%"),
        ("n,Yield / 80,95% / 80,-", "line 3"),
        ("n,OK / 80,77 / 80,-", "line 3: 'OK' is '-'"),
        ("n,Passed / 80,1 / 80,0 / 80,1", "no column for the defectives"),
        ("n,x / 80,3 / 80,N/A", "line 3: 'x' is 'N/A'"),
        ("n,x / 80,3 / -,2", "line 3: 'n' is '-'"),
        ("n,x / 80,3 / #N/A,#N/A", "line 3"),
        ("n,Major,Minor / 5,3,3", "from 0 to 5"),
        ("Sample,Defects / 1,0 / 2,1 / 3,0", "no column for the items inspected"),
        ("Lot,n,Defect type,x / A,5,burr,3 / A,5,dent,3", "lines 2, 3 have 6 defects"),
        ("n,Accepted,Rejected / 80,500,0 / 80,0,500", "what became of each lot"),
        ("n,Accepted,Rejected / 80,500,0 / 80,400,0", "what became of each lot"),
        ("n,Accepted / 80,500 / 80,0", "what became of each lot"),
        ("n,Rejected / 80,0 / 80,80 / 80,0", "what became of each lot"),
        ("Lot size,n,Rejected / 500,80,2 / 80,80,80", "what became of each lot"),
        ("Accepted,Rejected / 500,0 / 0,300", "what became of each lot"),
        ("Accepted,Rejected / 500,0 / 0,300 / 397,3", "what became of each lot"),
        ("Received,Accepted,Rejected / 500,500,0 / 400,397,3", "what became of each lot"),
        ("n,Rejected,Reject rate / 80,0,0% / 80,80,100%", "what became of each lot"),
        ("Prüfmenge;Gutmenge;Ausschuss / 80;500;0 / 80;0;80", "what became of each lot"),
        ("Lot,Result / A,PASS / B,FAIL / B,PASS / C,PASS", "what became of each lot"),
        ("Date,Result / 2024-03-01,PASS / 2024-03-01,FAIL", "what became of each lot"),
        ("Lot,Sample size,Result / A,80,PASS / B,80,FAIL", "no column for the defectives"),
        ("Lot,Test,Result / A,bore,PASS / A,length,FAIL", "number the items"),
        ("Serial,Result / 1,PASS / 2,FAIL", "--lot-column"),
        (items("Lot,Result", "{lot},{result}", words="01"), "no column"),
        (items("Lot,Result", "{lot},{result}") + " / 3,rework", "line 242: 'Result' is 'rework'"),
        (items("Lot,Serial,Fail", "{lot},{item},{result}", words=("", "yes")), "is empty"),
    ],
    ids=lambda text: text[:45],
)
def test_what_could_be_misread_is_refused(text, words):
    assert words in refusal(text)


@pytest.mark.parametrize(
    ("text", "lots", "warned"),
    [
        ("Lot,n,x / A,80,3 / A,80,2", CLEAN[:2], "more than one sample is taken from 'A'"),
        ("Lot,n,Defect type,x / A,80,burr,3 / A,80,burr,2", CLEAN[:2], "more than one sample"),
        ("Lot,n,Defect type,x / A,80,burr,3 / A,50,dent,2", [(80, 3), (50, 2)], "more than one"),
        ("Lot,n,Defect type,x / A,80,a,1 / A,80,b,2 / A,80,a,2", CLEAN[:2], "more than one"),
        ("Lot,Inspector,n,Reason,x / A,Jo,80,a,3 / A,Al,80,b,2", CLEAN[:2], "more than one"),
        ("Lot,n,Reason,x / A,80,a,1 / B,80,a,2 / A,80,b,2", CLEAN[:2], "comes again"),
        ("Date,n,Reason,x / 1 May,80,a,1 / 1 May,80,b,2 / 2 May,80,a,2", CLEAN[:2], "--lot-column"),
        ("Lot,Unit,Result / A,1,pass / A,2,fail / A,1,pass / A,2,pass", [(4, 1)], "second time"),
        ("Lot,Result / A,P / A,F / B,P / B,P / A,P / A,P", [(4, 1), (2, 0)], "comes again"),
        ("Lot qty,n,Accepted,Rejected / 500,80,497,3 / 500,80,498,2", CLEAN[:2], "the whole lot"),
        ("Lot qty,Passed,Failed / 80,77,3 / 80,78,2", CLEAN[:2], "the whole lot"),
        ("Accepted,Rejected / 77,3 / 78,2", CLEAN[:2], "the whole lot"),
        ("Passed,Failed,Rework / 77,3,5", CLEAN[:1], "'Rework' are not counted"),
        ("n,Failed / 80,3 / 80,80", [(80, 3), (80, 80)], "the whole lot"),
        ("Lot,Type,n,x / A,normal,80,3 / A,tightened,80,2", CLEAN[:2], "more than one sample"),
        ("n,Major,Minor,Other / 80,1,2,5 / 80,0,2,5", CLEAN[:2], "'Other' are not counted"),
    ],
    ids=lambda text: str(text)[:45],
)
def test_what_is_read_with_a_warning(text, lots, warned):
    log = Log(text)
    assert (log.lots, warned in log.warnings) == (lots, True)


@pytest.mark.parametrize(
    "text",
    [
        "Date,Lot,n,Defect type,x / 1 May,A,80,burr,2 / 1 May,A,80,dent,1 / 2 May,A,80,rust,2",
        "Lot,Sample no,n,Defect type,x / A,1,80,burr,2 / A,1,80,dent,1 / A,2,80,rust,2",
        items("Lot,Stage,Item,Result", "A,{lot},{item},{result}", CLEAN[:2]),
        items("Date,Lot,Result", "2024-03-0{lot},A,{result}", CLEAN[:2]),
    ],
    ids=range(4),
)
def test_a_lot_sampled_twice_stays_two_samples(text):
    log = Log(text)
    assert (log.lots, "more than one sample" in log.notes, log.warnings) == (CLEAN[:2], True, "")


def test_a_sample_column_of_usual_sizes():
    assert Log("Muestra;Defectuosos / 80;3 / 125;2").lots == [(80, 3), (125, 2)]


def test_options_settle_what_the_headings_do_not():
    text = "Ref,n,Reason,Scratch,Dent / A,80,a,1,2 / A,80,b,0,2"
    assert Log(text, defectives="scratch+Dent", lot="").lots == CLEAN[:2]
    assert Log(text, defectives="Dent", lot="Ref").lots == [(80, 4)]
    assert Log("n,Major,Minor / 80,1,2", defectives="Major").lots == [(80, 1)]
    assert Log("n,Share / 80,5%", defectives="Share").lots == [(80, 4)]
    assert Log("n,Rejected / 80,0 / 80,80", defectives="Rejected").lots == [(80, 0), (80, 80)]
    two_tests = items("Ref,Bore,Length", "{lot},{result},pass")
    assert Log(two_tests, defectives="Bore+Length", lot="Ref").lots == CLEAN


# Rows that are not lots


@pytest.mark.parametrize(
    "labels",
    [
        "March|April",
        "Week 9|Week 10",
        "Q1|Q2",
        "|",
        "Acme|Bolt",
        "2 lots|1 lot",
        "2024-03|2024-04",
        "Summe|Σ",
    ],
)
@pytest.mark.parametrize("lots", ["A1|A2|A3", "101|102|103", "1 Mar 24|9 Mar 24|2 Apr 24"])
@pytest.mark.parametrize("on_top", [False, True])
def test_subtotals_under_any_label(labels, lots, on_top):
    if (labels, lots) == ("Q1|Q2", "A1|A2|A3"):
        lots = "AB1-1|AB1-2|AB1-3"  # Q1 has the form of A1, and so would be a lot.
    (first, second), (a, b, c) = labels.split("|"), lots.split("|")
    blocks = [f"{a},80,3", f"{b},80,2"], [f"{c},80,4"]
    rows = [f"{'Date' if 'Mar' in a else 'Lot'},n,x"]
    for block, total in zip(blocks, (f"{first},160,5", f"{second},80,4"), strict=True):
        rows += [total, *block] if on_top else [*block, total]
    assert Log(" / ".join(rows)).lots == CLEAN


@pytest.mark.parametrize(
    "text",
    [
        "Lot,n,x / A1,80,3 / Wk 1,80,3 / A2,80,2 / Wk 2,80,2 / March,160,5 / A3,80,4 / Sum,240,9",
        "Lot,n,x / Overall,240,9 / A1,80,3 / A2,80,2 / March,160,5 / A3,80,4 / April,80,4",
        "Lot,n,x / A1,80,3 / A2,80,2 / March total,160,5 / A3,80,4 / Average,80,3",
        "Month,n,x / Jan,80,3 / Feb,80,2 / Q1,160,5 / Apr,80,4 / Q2,80,4",
        "Lot,n,Defect rate / A1,80,3.75% / A2,80,2.5% / March,160,3.1% / A3,80,5% / April,80,5%",
        "Lot,Good,Bad / A1,77,3 / A2,78,2 / March,155,5 / A3,76,4",
        "Lot,n,Reason,x / A1,80,a,1 / A1,80,b,2 / A2,80,a,2 / March,160,,5 / A3,80,a,4",
        "Lot,n,Reason,x / A1,80,a,1 / A1,80,b,2 / A2,80,a,2 / March,240,,5 / A3,80,a,4",
        "Name,n,x / bolt,80,3 / nut,80,2 / Acme total,160,5 / pin,80,4 / Zeta total,80,4",
        "Date,Shift,n,x / 1 May,early,80,3 / 1 May,late,80,2 / 2 May,late,80,4 / ,Total,240,9",
        ",n,x / ,80,3 / Subtotal,80,3 / ,80,2 / Subtotal,80,2 / ,80,4 / Subtotal,80,4",
        "Lot,n,x / Oak,80,3 / Subtotal,80,3 / Elm,80,2 / Subtotal,80,2 / Ash,80,4 / Subtotal,80,4",
        "Date,n,x / May 13,80,3 / May 20,80,2 / Week 1,160,5 / Jun 03,80,4",
        "Lot,n,x,Rating / A1,80,3,Average / A2,80,2,Good / A3,80,4,Poor",
        "Date,Shift,n,x / 1 May,early,80,3 / 1 May,late,80,2 / 1 May,Total,160,5 / 2 May,late,80,4",
        "Inspector,n,x / Jo,80,3 / Al,80,2 / Jo,80,4 / Total,240,9 / Average,80,3",
    ],
    ids=range(16),
)
def test_other_totals(text):
    log = Log(text)
    assert (log.lots, log.warnings) == (CLEAN, "")


@pytest.mark.parametrize(
    "text",
    [
        "Lot,n,x / A1,80,3 / A2,80,2 / A3,80,4 / Acme,160,7 / Bolt,80,2",
        "Lot,n,Reason,x / ,160,,5 / A1,80,a,3 / A2,80,a,1 / A2,80,b,1 / ,80,,4 / A3,80,a,4",
        "n,x / 80,3 / 80,2 / 80,4 / 240,9",
        ",n,x / January,80,3 / ,80,3 / February,160,6 / ,80,2 / ,80,4",
        "Lot,n,x / Oak,80,3 / Elm,80,2 / Week 1,160,5 / May,80,4",
        "Date,Lot,n,x / 1 May,A1,80,3 / 1 May,A2,80,2 / 1 May,,160,5 / 2 May,A3,80,4",
        "Lot,n,x / A1,80,3 / A2,80,2 / March total,150,5 / A3,80,4",
        "Date,n,x,Note / 1 May,80,3 / 2 May,80,2 / 3 May,80,4 / 9 May,250,9,Total",
        "Lot,n,x / L11,80,3 / L12,80,2 / L13,80,4 / 2025,240,9",
        "Date,Lot,n,x / 1 May,A1,80,3 / 2 May,A2,80,2 / 31 May,,160,5 / 2 Jun,A3,80,4",
        "Date,n,x,Inspector / 1 May,80,3,Jo / 2 May,80,2,Jo / 3 May,80,4,Al / 4 May,240,9,",
        "Lot,n,x / A1,80,3 / A2,80,2 / to date,160,5 / A3,80,4 / to date,240,9",
        "n,x / 80,3 / 80,2 / 160,5 / 80,4 / 240,9",
        "Lot,n,x / A1,80,3 / A2,80,2 / A3,80,4 / Acme,80,4 / Bolt,160,5",
        "Lot,n,x / L4,80,3 / L5,80,2 / L6,80,4 / 4-7,240,9",
    ],
    ids=range(15),
)
def test_totals_that_only_their_sums_or_their_labels_show_are_skipped_with_a_warning(text):
    log = Log(text)
    assert (log.lots, "--keep-lines" in log.warnings) == (CLEAN, True)


@pytest.mark.parametrize(
    ("rows", "warned"),
    [
        ("A1,50,1 / A2,50,2 / A3,100,3 / A4,100,3", False),
        ("A1,50,1 / A2,50,2 / Q1,100,3", True),
        ("A1,50,0 / A2,50,0 / A3,100,0,all fine", False),
        ("0a1f,5,0 / 77c2,5,0 / b3e9,10,0 / 4d4d,5,0", False),
        ("1a,5,1 / 2b,5,0 / a3a,10,1 / 4c,5,1 / 5d5,5,0 / b6b,10,1 / 77,5,2", True),
        ("B1,80,0 / C1,80,0 / B2,80,0 / C2,80,0", False),
        ("ABC-1,80,2 / MAR-2,80,2 / XYZ-3,80,1", False),
        ("SUM-1,80,2 / SUM-2,80,2 / ALL-3,80,1", False),
        ("A1,80,2 / May 2,80,2 / A3,80,1", True),
        ("1,80,2 / retest,80,2 / 2,80,1", True),
        ("1,125,0 / 2,125,0 / 3,125,0 / 4,125,0 / 5,500,0", True),
        ("Oak,80,3 / Elm,80,2 / Ash,80,4 / Year,250,9", True),
        ("Oak,80,3 / Elm,80,2 / Ash,80,4 / Fir,80,0 / Acme,160,7 / Bolt,160,2", True),
        ("A1,80,3 / A2,80,2 / March,150,5 / A3,80,4", True),
        ("bolt,80,3 / nut,80,2 / Acme,160,5 / pin,80,4 / Zeta,80,4", True),
        ("Knee,80,3 / Total hip,80,3 / Elbow,80,4", False),
    ],
)
def test_lots_that_add_up_by_chance_are_kept(rows, warned):
    log = Log(f"Lot,n,x,Remark / {rows}")
    assert (len(log.lots), "may be a total" in log.warnings) == (rows.count("/") + 1, warned)


WORDS = "Oak Elm Ash Fir Yew Ivy"
CODES = "K93382 CGEGCC E93747 9E8AF4 5K43EE CB4CH4"  # one has no digit, and so looks like a word
SAMPLES = [(80, 1), (50, 0), (80, 2), (125, 3), (80, 0), (50, 1)]


def in_blocks(names, lengths):
    """The rows of SAMPLES, with a subtotal after each of these numbers of lots."""
    lots, rows = [(name, *lot) for name, lot in zip(names.split(), SAMPLES, strict=True)], []
    for label, length in zip(("North", "South", "East"), lengths, strict=False):
        block, lots = lots[:length], lots[length:]
        rows += [*block, (label, sum(row[1] for row in block), sum(row[2] for row in block))]
    return rows + lots


def log_of(rows):
    return Log(" / ".join(["Lot,n,x", *(",".join(map(str, row)) for row in rows)]))


@pytest.mark.parametrize("lengths", [(1, 5), (1, 3, 2), (2, 1, 3), (3, 3)], ids=str)
@pytest.mark.parametrize("step", [1, -1], ids=["below", "above"])
def test_subtotals_in_words_are_skipped_among_codes_and_among_words(lengths, step):
    rows, grand = in_blocks(CODES, lengths)[::step], ("Plant", 465, 7)
    for log in map(log_of, (rows, [*rows, grand], [grand, *rows])):
        assert (log.lots, "--keep-lines" in log.warnings) == (SAMPLES[::step], True)
    log = log_of(in_blocks(WORDS, lengths)[::step])
    assert (log.lots, "--keep-lines" in log.warnings) == (SAMPLES[::step], True)


@pytest.mark.parametrize("names", [WORDS, CODES], ids=["words", "codes"])
@pytest.mark.parametrize("lengths", [(3,), (1, 3), (2, 2)], ids=str)
def test_subtotals_beside_an_open_block_are_skipped_or_warned_of(names, lengths):
    rows = in_blocks(names, lengths)
    cut = len(lengths) + sum(lengths)
    for arranged in (rows, rows[::-1], rows[cut:] + rows[:cut], rows[:cut][::-1] + rows[cut:]):
        log = log_of(arranged)
        assert sorted(log.lots) == sorted(SAMPLES) or "may be a total" in log.warnings


def test_a_row_that_only_looks_like_the_subtotals_is_kept():
    log = Log("Lot,n,x / A1,5,1 / A2,5,0 / Acme,10,1 / A3,5,2 / Bolt,5,2 / A4,5,0 / spare,8,1")
    assert (log.rows, "line 8" in log.warnings) == ([1, 2, 4, 6, 7], True)


def test_rows_keep_their_numbers():
    """Totals and lots that were not sampled count as data rows; units and bare dashes do not."""
    text = "Lot,n,x / ,pcs,pcs / A1,80,3 / A2,-,- / A3,, / A4,80,2 / March,160,5 / A5,80,4"
    assert Log(text).rows == [1, 3, 5]


# Headings, and Python


def test_each_listed_heading_has_its_role():
    listed = [(role, text.replace("*", "")) for role, text in phrases("log")]
    assert [(role, text) for role, text in listed if usual_role(text) != role] == [
        ("defectives", "no OK")  # in English it is the number that passed
    ]


@pytest.mark.parametrize(
    "heading",
    [
        "Anzahl Lose;Losgröße;Rüstkosten;Prüfkosten je Stück;Rückweisekosten;Fehlerkosten (€)",
        "Nº de lotes;Tamaño del lote;Coste fijo;Coste de inspección;Coste rechazo;Costo defecto",
        "Nombre de lots;Taille du lot;Coût fixe;Coût de contrôle;Coût de rejet;Coût d'un défaut",
    ],
)
def test_a_sheet_of_problems_in_another_language(tmp_path, heading):
    (path := tmp_path / "parts.csv").write_text(f"{heading}\n3;30;5;0,6;0,7;14", "utf-8")
    assert taracena.solve(path, r0=1, t0=21).n.tolist() == [26]


def test_python_takes_what_the_command_takes(cli, cases, tmp_path):
    text = "Кто,Когда,Всего,Брак\n7,01/03/24,80,3\n7,02/01/24,80,2\n,03/02/24,9,9\n"  # noqa: RUF001
    (path := tmp_path / "log.csv").write_text(text, "cp1251")
    who, when, size, found = text.split()[0].split(",")
    named = dict(inspected_column=size, defectives_column=found, date_column=when, date_order="dmy")
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in named.items()]
    out = cli(
        "solve", *OPTIONS, "--records", path, *flags, "--encoding=cp1251", "--where", f"{who}=7"
    )
    assert "5 defectives in 160 items" in " ".join(out.out.split())
    for source, more in (
        (path, dict(where=f"{who}=7", encoding="cp1251")),
        (pd.read_csv(path, encoding="cp1251"), dict(where={who: 7})),
    ):
        with pytest.warns(UserWarning, match="left out"):
            check = taracena.solve(**COSTS, records=source, **named, **more).records
        assert (check.used_from, check.inspected, check.defectives) == (2, 160, 5)
    assert taracena.solve(cases / "office.xls", sheet="Old").lots.tolist() == [2]


def test_python_logs_how_the_counts_were_derived(cases, caplog):
    with caplog.at_level("INFO", "taracena"):
        taracena.solve(**COSTS, records=cases / "count-classes.csv")
    assert "the classes are added" in caplog.text


def test_no_damage_to_a_log_ends_in_a_traceback(cases):
    chance = random.Random(19)
    strays = "|-|N/A|0|1|-1|1e999|nan|3%|Total|March|W54|29/02|2024|00000000|²|٣|9:99|Fail|Lot|Year"
    logs = [path.read_text().split("\n")[:9] for path in sorted(cases.glob("[co]*-*.csv"))]
    read = 0
    for _ in range(400):
        rows = [line.split(",") for line in chance.choice(logs)]
        for row in chance.choices(rows, k=2):
            row[chance.randrange(len(row))] = chance.choice(strays.split("|"))
        with suppress(InputError):
            lots = Log(" / ".join(map(",".join, rows))).lots
            read += 1
            assert all(0 <= found <= size > 0 for size, found in lots)
    assert 40 < read < 360


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (dict(where="a=b", records=None), "where needs records"),
        (dict(where=3), "COLUMN=VALUE"),
        (dict(where=["part"]), "COLUMN=VALUE"),
        (dict(date_order="DM"), "dmy, mdy or ymd"),
        (dict(inspected_column=7), "no column is headed '7'"),
        (dict(sheet="Log"), "not a DataFrame"),
        (dict(records=pd.DataFrame({"n": [], "x": []})), "no inspected lot"),
        (dict(records=pd.DataFrame()), "no column"),
    ],
)
def test_bad_arguments(arguments, words):
    with pytest.raises(InputError, match=words):
        taracena.solve(**COSTS | {"records": pd.DataFrame({"n": [9], "x": [1]})} | arguments)
