"""Reads a Fortran file into the notation of statement.py."""

from collections import Counter
from collections.abc import Iterator
from functools import cache, cached_property

from fparser.common.readfortran import FortranStringReader
from fparser.common.sourceinfo import FortranFormat
from fparser.two import Fortran2003 as syntax
from fparser.two.parser import ParserFactory
from fparser.two.symbol_table import SYMBOL_TABLES
from fparser.two.utils import BinaryOpBase, UnaryOpBase, get_child, walk

from .statement import CONSTANTS, Routines, Statement, call, returning, tidy

# For each routine, whether each of its arguments is an output.
Signatures = dict[str, list[bool]]

# Python's exceptions and growing lists do the work of these statements.
HOUSEKEEPING = {
    "IF (HALT /= 0) RETURN",
    "IF (STATUS /= 0) HALT = NOMEM",
    "IF (STATUS /= 0) RETURN",
    "NROWS = 0",
}
NAMES = {"ZERO": "0.0", "ONE": "1.0", "IS": "is_", "SUM": "sum_"}
INTRINSICS = {"INT": "trunc", "DBLE": "float"}
OPERATORS = {"/=": "!=", ".AND.": "and", ".OR.": "or", ".NOT.": "not"}

_parser = ParserFactory().create(std="f2008")


@cache
def parse(source: str, is_free: bool = False):
    reader = FortranStringReader(source)
    reader.set_format(FortranFormat(is_free=is_free, is_strict=False))
    SYMBOL_TABLES.clear()  # fparser would otherwise remember the last file's declarations
    return _parser(reader)


def signatures(source: str) -> Signatures:
    found = {}
    for node in walk(parse(source), syntax.Subroutine_Subprogram):
        routine = _Subroutine(node, {})
        found[routine.name] = [name in routine.outputs for name in routine.arguments]
    return found


def read_fortran(source: str, others: Signatures) -> Routines:
    """Reads one file. ``others`` has the routines that it may call in other files."""
    tree = parse(source)
    known = others | signatures(source)
    routines = {CONSTANTS: list(_constants(tree))}
    for node in walk(tree, syntax.Subroutine_Subprogram):
        routine = _Subroutine(node, known)
        routines[routine.name] = list(routine.statements())
    return routines


def _constants(tree) -> Iterator[Statement]:
    for declaration in walk(tree, syntax.Type_Declaration_Stmt):
        for entity in walk(declaration, syntax.Entity_Decl):
            name, _shape, _length, initial = entity.items
            if initial is not None:
                text = f"{str(name).lower()} = {_expression(initial.items[1])}"
                yield Statement(_line(declaration), 0, text)


class _Subroutine:
    def __init__(self, node, known: Signatures):
        self._header, self._end = node.content[0], node.content[-1]
        self._body = get_child(node, syntax.Execution_Part)
        self._known = known
        self.name = str(self._header.items[1]).upper()
        self.arguments = _names(self._header.items[2])

        declared, written = set(), set()
        specification = get_child(node, syntax.Specification_Part)
        for declaration in walk(specification, syntax.Type_Declaration_Stmt):
            names = {_names(entity)[0] for entity in walk(declaration, syntax.Entity_Decl)}
            declared |= names
            if "INTENT(OUT)" in str(declaration):
                written |= names
        self._locals = declared - set(self.arguments)
        # The port appends to the report's rows, and does not return them.
        self.outputs = [name for name in self.arguments if name in written - {"ROWS", "NROWS"}]

    def statements(self) -> Iterator[Statement]:
        inputs = [name for name in self.arguments if name not in [*self.outputs, "NROWS"]]
        header = call(self.name, [_variable(name) for name in inputs], [])
        yield Statement(_line(self._header), 0, f"def {header}")
        for node in self._body.content:
            yield from self._block(node, 0)
        if self.outputs:
            yield Statement(_line(self._end), 0, self._return())

    def _block(self, node, depth: int) -> Iterator[Statement]:
        if isinstance(node, syntax.If_Construct | syntax.Block_Nonlabel_Do_Construct):
            opening, *inside, _end = node.content
            yield Statement(_line(opening), depth, self._text(opening))
            for child in inside:
                is_branch = isinstance(child, syntax.Else_If_Stmt | syntax.Else_Stmt)
                yield from self._block(child, depth if is_branch else depth + 1)
        elif str(node) in HOUSEKEEPING:
            return
        elif isinstance(node, syntax.If_Stmt):
            condition, action = node.items
            yield Statement(_line(node), depth, f"if {_expression(condition)}")
            yield Statement(_line(node), depth + 1, self._text(action))
        elif isinstance(node, syntax.Allocate_Stmt):
            for array in walk(node, syntax.Allocation):
                name, shape = array.items
                sizes = [_expression(extent.items[1]) for extent in shape.items]
                yield Statement(_line(node), depth, call("table", sizes, [_expression(name)]))
        else:
            yield Statement(_line(node), depth, self._text(node))

    def _text(self, node) -> str:
        match node:
            case syntax.Assignment_Stmt(items=(target, _, value)):
                return f"{_expression(target)} = {_expression(value)}"
            case syntax.If_Then_Stmt():
                return f"if {_expression(node.items[0])}"
            case syntax.Else_If_Stmt():
                return f"elif {_expression(node.items[0])}"
            case syntax.Else_Stmt():
                return "else"
            case syntax.Nonlabel_Do_Stmt():
                return _loop(get_child(node, syntax.Loop_Control))
            case syntax.Exit_Stmt():
                return "break"
            case syntax.Return_Stmt():
                return self._return()
            case syntax.Call_Stmt():
                return self._call(node)
        return str(node)  # It will be reported as having no partner.

    def _return(self) -> str:
        return returning([_variable(name) for name in self.outputs])

    def _call(self, node) -> str:
        inputs, outputs = self._inputs_and_outputs(node)
        targets = [
            "_" if str(output) in self._unread else _expression(output) for output in outputs
        ]
        values = [_expression(value) for value in inputs]
        if values[-2:] == ["rows", "nrows"]:
            values.pop()
        return call(str(node.items[0]).upper(), values, targets)

    def _inputs_and_outputs(self, node) -> tuple[list, list]:
        name, arguments = node.items
        is_output = self._known.get(str(name).upper(), [])
        inputs, outputs = [], []
        for place, argument in enumerate(arguments.items if arguments else []):
            if place < len(is_output) and is_output[place]:
                outputs.append(argument)
            else:
                inputs.append(argument)
        return inputs, outputs

    @cached_property
    def _unread(self) -> set[str]:
        """The local variables that only receive outputs of calls."""
        uses = Counter(_names(self._body))
        uses.subtract(_names(walk(self._body, syntax.Allocate_Stmt)))
        for node in walk(self._body, syntax.Call_Stmt):
            _inputs, outputs = self._inputs_and_outputs(node)
            uses.subtract(str(output) for output in outputs)
        return {name for name in self._locals if uses[name] == 0}


def _loop(control) -> str:
    if control is None:
        return "while True"
    condition, counter = control.items[:2]
    if condition is not None:
        return f"while {_expression(condition)}"
    variable, limits = counter
    return f"for {_expression(variable)} = " + " to ".join(map(_expression, limits))


def _expression(node) -> str:
    return tidy(_bracketed(node))


def _bracketed(node) -> str:
    """Python for an expression, with brackets around each operation as fparser groups them."""
    match node:
        case syntax.Name():
            return _variable(str(node).upper())
        case syntax.Int_Literal_Constant():
            return node.items[0]
        case syntax.Real_Literal_Constant(items=(digits, None)) if "D" in digits:
            return repr(float(digits.replace("D", "e")))
        case syntax.Logical_Literal_Constant():
            return str(node).strip(".").title()
        case syntax.Parenthesis():
            return _bracketed(node.items[1])
        case UnaryOpBase(items=(operator, operand)) if _is_known(operator):
            return f"({OPERATORS.get(operator, operator)} {_bracketed(operand)})"
        case BinaryOpBase(items=(left, operator, right)) if _is_known(operator):
            return f"({_bracketed(left)} {OPERATORS.get(operator, operator)} {_bracketed(right)})"
        case syntax.Array_Constructor():
            return f"[{', '.join(map(_bracketed, node.items[1].items))}]"
        case syntax.Intrinsic_Function_Reference(items=(name, arguments)):
            return _intrinsic(str(name), ", ".join(map(_bracketed, arguments.items)))
        case syntax.Part_Ref(items=(name, subscripts)):
            return _element(_bracketed(name), subscripts.items)
    # Nothing in the port equals this. A literal such as 0.001 ends here, since it has 32 bits.
    return f"only_in_fortran({str(node)!r})"


def _is_known(operator: str) -> bool:
    return operator in [*OPERATORS, "+", "-", "*", "/", "**", "==", "<", "<=", ">", ">="]


def _intrinsic(name: str, arguments: str) -> str:
    if name == "SIZE":
        return f"(len({arguments}) - 1)"  # The port's arrays have an unused entry 0.
    return f"{INTRINSICS.get(name, name.lower())}({arguments})"


def _element(array: str, subscripts) -> str:
    """V(J,I) is v[i][j], and the column V(:,I) is v[i]. Only the card counts from 0."""
    if array == "card" and str(subscripts[0]).isdigit():
        return f"card[{int(str(subscripts[0])) - 1}]"
    if str(subscripts[0]) == ":":
        subscripts = subscripts[1:]
    for subscript in reversed(subscripts):
        if isinstance(subscript, syntax.Subscript_Triplet):
            array += f"[{str(subscript).lower()}]"
        else:
            array += f"[{_bracketed(subscript)}]"
    return array


def _variable(name: str) -> str:
    return NAMES.get(name, name.lower())


def _names(node) -> list[str]:
    return [str(name).upper() for name in walk(node, syntax.Name)]


def _line(node) -> int:
    """The first line of a statement, or of a construct."""
    if node.item is None:
        return _line(node.content[0])
    return node.item.span[0]
