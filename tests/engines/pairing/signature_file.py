"""Compares bridge/_legacy.pyf with the Fortran that it describes, which no compiler does.

Each argument of a routine, and each variable of a COMMON block, must have the same name, place,
type, size and direction in the two.
"""

import re
from pathlib import Path

from fparser.two import Fortran2003 as syntax
from fparser.two.utils import get_child, walk

from .from_fortran import parse

SIGNATURE_FILE = "bridge/_legacy.pyf"
# The types of the signature file, as the Fortran writes them.
_TYPES = {
    "REAL(KIND = 8)": "REAL(KIND = DP)",
    "INTEGER(KIND = 4)": "INTEGER",
    "INTEGER(KIND = 8)": "INTEGER(KIND = C_INT64_T)",
    "LOGICAL(KIND = 4)": "LOGICAL",
}


def slips_in_signatures(root: Path, text: str) -> list[str]:
    """Describes each entry of the signature file, whose content is ``text``, that does not fit."""
    # traced.f comes first, so that its FUNC, FIBON and SEARCH give way to the real ones.
    files = ["bridge/traced.f", "legacy_fortran/cyber/instructions.f"]
    files += sorted(f"legacy_fortran/{path.name}" for path in root.glob("legacy_fortran/*.f"))
    trees = {file: parse((root / file).read_text()) for file in files}
    constants = _constants(trees["legacy_fortran/blocks.f"])
    in_fortran = {
        name: (file, variables)
        for file, tree in trees.items()
        for name, variables in _entries(tree, constants).items()
    }
    slips = []
    for name, variables in _entries(parse(_as_fortran(text), is_free=True), {}).items():
        file, expected = in_fortran.get(name, ("legacy_fortran/", ["nothing of that name"]))
        if variables != expected:
            slips.append(
                f"{SIGNATURE_FILE} and {file} declare {name} differently:\n"
                f"  signature: {'; '.join(variables)}\n  Fortran:   {'; '.join(expected)}"
            )
    return slips


def _as_fortran(text: str) -> str:
    """Takes out the words that only f2py knows. It works out a hidden argument, and passes it."""
    routines = "\n".join(re.findall(r"(?s)\n *subroutine.*?end subroutine", text))
    return re.sub(r"intent\(hide\).*::", "intent(in) ::", routines.replace("threadsafe", ""))


def _constants(tree) -> dict[str, str]:
    entities = (entity.items for entity in walk(tree, syntax.Entity_Decl))
    return {str(name): str(value.items[1]) for name, _, _, value in entities if value}


def _entries(tree, constants: dict[str, str]) -> dict[str, list[str]]:
    """Returns the variables of each routine and of each COMMON block, in their order."""
    entries = {}
    for part in walk(tree, syntax.Specification_Part):
        variables = _variables(part, constants)
        for statement in walk(part, syntax.Common_Stmt):
            for block, members in statement.items[0]:
                names = [str(name).upper() for name in walk(members, syntax.Name)]
                entries[f"/{str(block).upper()}/"] = [variables.get(name, name) for name in names]
        if isinstance(part.parent, syntax.Subroutine_Subprogram):
            _, routine, arguments, _ = get_child(part.parent, syntax.Subroutine_Stmt).items
            names = [str(name).upper() for name in walk(arguments, syntax.Name)]
            entries[str(routine).upper()] = [variables.get(name, name) for name in names]
    return entries


def _variables(part, constants: dict[str, str]) -> dict[str, str]:
    """Describes each variable that is declared, such as "REAL(KIND = DP) CARD(8) in"."""
    variables = {}
    for statement in part.children:
        if not isinstance(statement, syntax.Type_Declaration_Stmt):
            continue
        type_spec, attributes, entities = statement.items
        kind = _TYPES.get(str(type_spec), str(type_spec))
        # The array of rows is "inout" for f2py, because Python makes it.
        intents = [str(intent) for intent in walk(attributes, syntax.Intent_Spec)]
        direction = "".join(" in" if intent == "IN" else " out" for intent in intents)
        dimensions = [spec.items[1] for spec in walk(attributes, syntax.Dimension_Attr_Spec)]
        for entity in entities.items:
            name, shape = (
                str(entity.items[0]).upper(),
                entity.items[1] or next(iter(dimensions), ""),
            )
            variables[name] = f"{kind} {name}{_sizes(str(shape), constants)}{direction}"
    return variables


def _sizes(shape: str, constants: dict[str, str]) -> str:
    """Writes an array's sizes as numbers, with * for each that the caller sets."""
    sizes = [constants.get(size, size) for size in re.findall(r"[^,\s]+", shape)]
    return f"({','.join(size if size.isdigit() else '*' for size in sizes)})" if sizes else ""
