"""The Cyber's eight instructions.

cyber-vectors.csv holds results of the emulator DtCyber (kej715/DtCyber, by Tom Hunter and others),
with its Cyber 175 option off, as octal words. Sums and differences are normalised.

In one further comparison, at the emulator's commit 355a793, 300,000 operations on zeros,
cancellation, underflow and overflow all agreed. Those results are not stored, so no test
repeats it.
"""

import csv
import math
import subprocess
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

from taracena._model import cyber
from taracena._model.arithmetic import WORDS

OPERATIONS = {
    "sum": lambda a, b: a + b,
    "difference": lambda a, b: a - b,
    "product": lambda a, b: a * b,
    "quotient": lambda a, b: a / b,
}
SMALLEST = 2.0**-976  # its exponent is the lowest, so only sums take it for a number
# An operation, its operands, and its result or the number of the way in which it stops.
RANGE = [
    ("product", 2.0**-500, 2.0**-476, SMALLEST),
    ("product", 2.0**-500, -(2.0**-477), 0.0),
    ("product", SMALLEST, 4.0, 0.0),
    ("product", 2 * SMALLEST, 4.0, 8 * SMALLEST),
    ("product", 0.0, -3.0, 0.0),
    ("sum", SMALLEST, SMALLEST, 2 * SMALLEST),
    ("sum", 0.0, -3.0, -3.0),
    ("difference", 1.5 * SMALLEST, SMALLEST, 0.0),
    ("difference", -3.0, -3.0, 0.0),
    ("quotient", 2.0**-900, 2.0**77, 0.0),
    ("quotient", 0.0, 3.0, 0.0),
    ("quotient", SMALLEST, 0.5, 0.0),
    ("product", 2.0**500, 2.0**523, 2.0**1023),
    ("quotient", 1.0, 0.0, 1),
    ("quotient", 0.0, 0.0, 1),
    ("quotient", 1.0, SMALLEST, 1),
    ("product", 2.0**535, 2.0**535, 2),
    ("quotient", -(2.0**200), 2.0**-900, 2),
    ("product", 2.0**535, 2.0**534, 3),
    ("sum", 2.0**1023, 2.0**1023, 3),
]


def value(octal):
    """Decodes a 60-bit word: a sign, 11 bits of exponent, and 48 bits of coefficient."""
    word, sign = int(octal, 8), 1
    if word >> 59 == 1:  # A negative word has all its bits inverted.
        word, sign = word ^ (2**60 - 1), -1
    field, coefficient = divmod(word, 2**48)
    bias = 0o2000 if field >= 0o2000 else 0o1777  # Ones' complement has two zeros.
    return sign * math.ldexp(coefficient, field - bias)


def vectors(arithmetic):
    prefix = "rounded_" if arithmetic == "cyber-rounded" else ""
    with Path(__file__).with_name("cyber-vectors.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 600
    return [
        (name, value(row["a"]), value(row["b"]), value(row[prefix + name]))
        for row in rows
        for name in OPERATIONS
    ]


def in_python(arithmetic, cases):
    for name, a, b in cases:
        try:
            yield float(OPERATIONS[name](WORDS[arithmetic](a), WORDS[arithmetic](b)))
        except cyber.CyberStop as stop:
            yield cyber.STOPS.index(str(stop)) + 1


DRIVER = """
use reals
type(dp) a, b, c
character(10) name
integer round, stopped
common /cyber/ round, stopped
do
  read (*, *, end=9) round, name, a%x, b%x
  stopped = 0
  if (name == 'sum') c = a + b
  if (name == 'difference') c = a - b
  if (name == 'product') c = a * b
  if (name == 'quotient') c = a / b
  print '(i1, es26.17e3)', stopped, c%x
end do
9 end
"""


@pytest.fixture(scope="module")
def in_fortran(root, tmp_path_factory):
    folder = tmp_path_factory.mktemp("cyber")
    (folder / "driver.f90").write_text(DRIVER)
    sources = [root / f"legacy_fortran/cyber/{name}.f" for name in ("instructions", "reals")]
    checks = "-fcheck=all", "-ftrapv"
    compile_it = ["gfortran", *checks, *sources, "driver.f90", "-o", "driver"]
    subprocess.run(compile_it, cwd=folder, check=True)

    def run(arithmetic, cases):
        lines = "".join(f"{int(arithmetic != 'cyber')} {n} {a!r} {b!r}\n" for n, a, b in cases)
        out = subprocess.check_output(folder / "driver", input=lines, text=True)
        results = []
        for line in out.splitlines():
            stop, number = int(line[0]), float(line[1:])
            results.append(number if stop == 0 else stop)
        return results

    return run


@pytest.fixture(params=["fortran", "python"])
def machine(request, in_fortran):
    return in_fortran if request.param == "fortran" else in_python


@pytest.mark.parametrize("arithmetic", WORDS)
@pytest.mark.parametrize("table", [vectors, lambda _: RANGE], ids=["vectors", "range"])
def test_instructions(machine, arithmetic, table):
    cases = table(arithmetic)
    found = machine(arithmetic, [case[:3] for case in cases])
    assert list(map(repr, found)) == [repr(case[3]) for case in cases]


@pytest.mark.parametrize("arithmetic", WORDS)
def test_the_twins_agree_over_the_whole_range(in_fortran, arithmetic):
    rng = Random(1983)

    def word(exponent):
        ends = 2**47 + rng.randrange(3), 2**48 - 1 - rng.randrange(3)
        coefficient = rng.choice([*ends, rng.randrange(2**47, 2**48)])
        return rng.choice([-1, 1]) * math.ldexp(coefficient, min(max(exponent, -1023), 976))

    cases = []
    for _ in range(3000):
        exponent = rng.randint(-1050, 1000)
        other = exponent + rng.choice([0, 1, rng.randint(-100, 100), rng.randint(-2000, 2000)])
        a, b = word(exponent), word(other)
        cases += [(name, a, b) for name in OPERATIONS]
    assert repr(in_fortran(arithmetic, cases)) == repr(list(in_python(arithmetic, cases)))


def test_one_is_the_documented_word():
    assert value("17204000000000000000") == 1


def test_a_decimal_is_rounded_once():
    halfway = 0
    for number in (n / 10**6 for n in range(1, 3000)):
        unit = Fraction(2) ** (math.frexp(number)[1] - 48)
        if (Fraction(number) / unit).denominator == 2:
            halfway += 1
        assert abs(Fraction(cyber.nearest(number)) - Fraction(repr(number))) <= unit / 2
        assert (Fraction(cyber.nearest(number)) / unit).denominator == 1
    assert halfway > 50


@pytest.mark.parametrize("word", WORDS.values())
def test_a_constant_is_rounded_before_it_is_used(word):
    assert word(0) + 0.001 == 0.001 * word(1) == cyber.nearest(0.001) != 0.001
