"""The places where the twins differ on purpose, in the notation of statement.py.

Each entry gives the exact text, so a slip in one of these statements is still reported.
"""

from dataclasses import dataclass, field


@dataclass
class Allowed:
    routines: list[str]  # each as FILE.ROUTINE; all of the entry must apply to each
    reason: str
    only_fortran: list[str] = field(default_factory=list)  # statements without a partner
    only_python: list[str] = field(default_factory=list)
    spellings: dict[str, str] = field(default_factory=dict)  # the port's text, and the Fortran's


# These touch the arithmetic on reals.
ARITHMETIC = [
    Allowed(
        ["search.SEARCH"],
        "Fortran negates the quotient and Python the dividend, which gives the same bits.",
        spellings={"aint(-a / b)": "aint(-(a / b))"},
    ),
    Allowed(
        ["func.FUNC"],
        "For speed, the port builds g(0) in a local variable and then stores it.",
        only_python=["g0 = local_g0"],
        spellings={"local_g0": "g0"},
    ),
    Allowed(
        ["bayes4.BAYES4", "bayes5.BAYES5"],
        "Fortran assigns one number to a whole array.",
        spellings={"[min(sstar, ul)] * nl": "min(sstar, ul)"},
    ),
    Allowed(
        ["bkward.BKWARD"],
        "Fortran truncates a whole array.",
        spellings={"map(trunc, samsiz[1:])": "trunc(samsiz)"},
    ),
    Allowed(
        ["bkward.BKWARD"],
        "Python's min passes over a last argument that is NaN, but Fortran's MIN is undefined.",
        only_fortran=["if tcos < v[j]", "v[j] = tcos"],
        spellings={"min(awii, rwii, tcos)": "min(awii, rwii)"},
    ),
    Allowed(
        ["reals.aint"],
        "Python has no AINT.",
        only_python=["def aint(x)", "return type(x)(trunc(x))"],
    ),
    Allowed(
        ["reals.quotient"],
        "Python raises an error where Fortran divides by zero.",
        only_python=[
            "def quotient(a, b)",
            "try: return a / b except zerodivisionerror: return copysign(inf, a)",
        ],
    ),
]

# These concern only where values are kept.
STORAGE = [
    Allowed(
        ["bayes2.BAYES2"],
        "The Fortran swaps the planes L and M of one array, where the port has two tables.",
        only_fortran=["v = table(ni, ni, 2)", "bs = table(ni, ni)", "l = 1", "m = l", "l = 3 - m"],
        only_python=["vl = {}", "bs = {1: table(1)}", "vm = vl", "vl = {}", "vl[i] = table(i)"],
        spellings={"vl[": "v[l][", "rows[0][1]": "rows[1][2]"},
    ),
    Allowed(
        ["bayes2.STATE"],
        "The planes are as in BAYES2.",
        spellings={"vl[": "v[l][", "vm[": "v[m]["},
    ),
    Allowed(
        ["fibon.FIBON"],
        "The Fortran's helpers share FIBON's variables, and the port's pass them in and out.",
        spellings={
            "best = KEEP(pp, ": "KEEP(",
            "best = TRYALL(pp, best, ": "TRYALL(",
            "return best": "return is_, sst, cst, tcst",
        },
    ),
    Allowed(
        ["fibon.KEEP"],
        "The variables are shared as in FIBON.",
        only_fortran=["is_ = ks", "sst = pp[ks]", "cst = c", "tcst = tc"],
        only_python=["return Winner(is_=ks, sst=pp[ks], cst=c, tcst=tc)"],
        spellings={"def KEEP(pp, ": "def KEEP("},
    ),
    Allowed(
        ["fibon.TRYALL"],
        "The variables are shared as in FIBON.",
        only_python=["return best"],
        spellings={"(pp, best, ": "(", "best = KEEP(pp, ": "KEEP(", "best.tcst": "tcst"},
    ),
    Allowed(
        ["func.FUNC"],
        "The port's list of probes grows, where the Fortran counts them.",
        only_fortran=["nprobe = nprobe + 1"],
        spellings={"len(probes)": "nprobe", "probes.append(ss)": "probes[nprobe] = ss"},
    ),
    Allowed(
        ["addrow.ADDROW"],
        "The port's list of rows grows, where the Fortran counts them.",
        only_fortran=[
            "nrows = nrows + 1",
            "rows[nrows][1:5] = [float(nk), float(kind), ri, ti, 0.0]",
            "rows[nrows][6:11] = cells",
        ],
        only_python=["rows.append([nk, kind, ri, ti, 0.0, *cells])"],
    ),
    Allowed(
        ["addrow.ADDRNG"],
        "The rows are kept as in ADDROW.",
        only_fortran=[
            "nrows = nrows + 1",
            "rows[nrows][1:5] = [float(nk), float(kind), ri, ti, rii]",
            "rows[nrows][6:11] = 0.0",
        ],
        only_python=["rows.append([nk, kind, ri, ti, rii, *[0.0] * 6])"],
    ),
    Allowed(
        ["start.START"],
        "The port makes new COMMON blocks, where the Fortran clears the old ones.",
        only_fortran=[
            "g0 = 0.0",
            "tstar = 0.0",
            "cstar = 0.0",
            "sstar = 0.0",
            "kf = 0",
            "nprobe = 0",
            "depart = 0",
        ],
        only_python=["Common()"],
    ),
    Allowed(
        ["bayes3.BAYES3"],
        "The Fortran declares this array.",
        only_python=["samsiz = table(nl - 1)"],
    ),
    Allowed(
        ["bkward.BKWARD"],
        "The Fortran gives LASTLT the arrays to fill.",
        only_fortran=["v = table(ni)", "bs = table(ni)"],
    ),
    Allowed(
        ["lastlt.LASTLT"],
        "The port's LASTLT makes the arrays that it fills.",
        only_python=["v = table(ni)", "bs = table(ni)"],
    ),
    Allowed(
        ["reals.table"],
        "Python has no ALLOCATE.",
        only_python=["def table(size)", "return [0.0] * (size + 1)"],
    ),
    Allowed(
        ["reals.constants"],
        "The port writes these as literals.",
        only_fortran=["zero = 0.0", "one = 1.0"],
    ),
    Allowed(
        ["blocks.constants"],
        "The port needs no code for a lack of memory, and no length of a row.",
        only_fortran=["nomem = 2", "ncol = 11"],
    ),
]

ALLOWED = ARITHMETIC + STORAGE
