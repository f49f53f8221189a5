"""Each routine of the port reads without its Fortran twin open."""

import ast
import re
from pathlib import Path

import pytest

from taracena.golden._files import known_faults

ROOT = Path(__file__).parents[2]
UNITS = sorted(path.stem for path in ROOT.glob("legacy_fortran/*.f"))


@pytest.mark.parametrize("unit", UNITS)
def test_every_argument_is_documented(unit):
    tree = ast.parse((ROOT / f"pyport/{unit}.py").read_text())
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef) and node.name.isupper():
            documented = re.findall(r"(?m)^(\w+): ", ast.get_docstring(node))
            assert documented == [arg.arg for arg in node.args.args if arg.arg != "com"]


@pytest.mark.parametrize("unit", UNITS)
def test_the_port_names_the_faults_and_equations_that_its_twin_names(unit):
    marks = "|".join([*known_faults(), r"\b[2-5]\.\d\d?\b"])
    fortran = (ROOT / f"legacy_fortran/{unit}.f").read_text()
    python = (ROOT / f"pyport/{unit}.py").read_text()
    assert set(re.findall(marks, fortran)) <= set(re.findall(marks, python))
