"""The bridge passes on what the Fortran computes."""

import pytest
from pairing.signature_file import SIGNATURE_FILE, slips_in_signatures

from taracena import bridge, golden, pyport
from taracena._model.arithmetic import ARITHMETICS
from taracena._programs.self_check import arithmetic_fault


def test_the_signature_file_fits_the_fortran(root):
    if slips := slips_in_signatures(root, (root / SIGNATURE_FILE).read_text()):
        pytest.fail("\n".join(slips), pytrace=False)


@pytest.mark.parametrize("arithmetic", ARITHMETICS)
def test_the_fortran_repeats_the_recorded_runs_through_the_bridge(arithmetic):
    if fault := arithmetic_fault("fortran", arithmetic):
        pytest.fail(fault, pytrace=False)


@pytest.mark.parametrize("arithmetic", ARITHMETICS)
@pytest.mark.parametrize(
    ("unit", "sizes"), [("func", [20]), ("fibon", [[3, 20, 9]]), ("search", [])]
)
def test_every_answer_of_a_subroutine_arrives_in_its_place(unit, sizes, arithmetic):
    fortran, python = (
        getattr(engine, unit)(golden.example(1), *sizes, arithmetic=arithmetic)
        for engine in (bridge, pyport)
    )
    assert fortran == python, "if the twins agree, look in bridge/__init__.py and pyport/_api.py"


@pytest.mark.ci
@pytest.mark.parametrize(
    ("old", "new", "name"),
    [
        ("/data4/ tstar, cstar, sstar", "/data4/ tstar, sstar, cstar", "/DATA4/"),
        ("round, stopped\n      common", "stopped, round\n      common", "/CYBER/"),
        ("dimension(131072)", "dimension(131070)", "/TRACE/"),
        ("integer(kind=8) :: callback", "integer(kind=4) :: callback", "/LISTEN/"),
        ("func(ss, f, c, tc)", "func(ss, c, f, tc)", "FUNC"),
        ("real(kind=8), intent(in) :: ss", "real(kind=4), intent(in) :: ss", "FUNC"),
        ("intent(out) :: is", "intent(in) :: is", "FIBON"),
        ("dimension(11, *)", "dimension(10, *)", "BAYES2"),
    ],
)
def test_a_slip_in_the_signature_file_is_named(root, old, new, name):
    text = (root / SIGNATURE_FILE).read_text().replace(old, new, 1)
    (slip,) = slips_in_signatures(root, text)
    assert slip.startswith(SIGNATURE_FILE)
    assert f"declare {name} differently" in slip
