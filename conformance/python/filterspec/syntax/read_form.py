"""The JSON form to nodes, as spec/schemas/filter.schema.json describes it."""
import re
from collections.abc import Collection
from dataclasses import replace

from ..errors import Fault
from .json_text import Json, read_document
from .nodes import (
    FUNCTIONS, MEMBERS, NEGATABLE, UNITS, Call, Condition, Constant, Filter, Junction, Literal, Literals, Not,
    Number, Operand, Path, Relative, Scope, Step, Test, Tuples,
)
from .operands import DIGITS

LARGEST = 999_999_999
SHAPES: dict[str, tuple[str, ...]] = {
    "true": (), "false": (), "and": ("args",), "or": ("args",), "not": ("arg",),
    "tuple_in": ("fields", "rows"), "scope": ("name", "args"),
    **{op: ("field", *names) for op, names in MEMBERS.items()},
}


def expected(what: str, node: Json) -> Fault:
    return Fault("syntax", f"Expected {what}.", node.place)


def members(node: Json, required: Collection[str], optional: Collection[str] = ()) -> dict[str, Json]:
    if not isinstance(node.value, dict):
        raise expected("an object", node)
    for key, member in node.value.items():
        if key not in required and key not in optional:
            raise expected("no such key", member)
    for key in required:
        if key not in node.value:
            raise expected(f'the key "{key}"', node)
    return node.value


def items(node: Json, least: int = 0) -> list[Json]:
    if not isinstance(node.value, list) or len(node.value) < least:
        raise expected(f"an array of at least {least}", node)
    return node.value


def string(node: Json, choices: Collection[str] | None = None) -> str:
    if not isinstance(node.value, str) or (choices is not None and node.value not in choices):
        raise expected("a string" if choices is None else f"one of {', '.join(choices)}", node)
    return node.value


def whole(node: Json, least: int) -> int:
    if isinstance(node.value, Number) and (value := float(node.value.digits)).is_integer():
        if least <= value <= LARGEST:
            return int(value)
    raise expected(f"a whole number from {least} to {LARGEST}", node)


def path(node: Json) -> Path:
    if isinstance(node.value, str):
        return Path([Step(name, node.place) for name in node.value.split(".")], node.place)
    head, *tail = items(node, 1)
    steps = [Step(step.value if isinstance(step.value, str) else whole(step, 0), step.place) for step in tail]
    return Path([Step(string(head), head.place), *steps], node.place)


def operand(node: Json) -> Operand:
    if not isinstance(node.value, dict):
        return path(node)
    call = members(node, ["fn"], ["field"])
    return Call(string(call["fn"], FUNCTIONS), path(call["field"]) if "field" in call else None, node.place)


def literal(node: Json) -> Literal:
    if isinstance(node.value, list):
        raise expected("a value", node)
    if not isinstance(node.value, dict):
        return Literal(node.value, node.place)
    if "number" in node.value:
        digits = string(members(node, ["number"])["number"])
        if not re.fullmatch(DIGITS, digits):
            raise expected("the digits of a number", node)
        return Literal(Number(digits), node.place)
    time = members(node, ["time"], ["shifts"])
    shifts = [members(shift, ["amount", "unit"]) for shift in items(time["shifts"])] if "shifts" in time else []
    moves = [(whole(shift["amount"], -LARGEST), string(shift["unit"], UNITS)) for shift in shifts]
    return Literal(Relative(string(time["time"], ("now", "today")), moves), node.place)


def literals(node: Json) -> Literals:
    return Literals([literal(item) for item in items(node)], node.place)


def read_test(op: str, parts: dict[str, Json], negated: bool) -> Test:
    test = Test(op, parts["op"].place, negated=negated)
    match MEMBERS[op]:
        case ("value",):
            return replace(test, values=(literal(parts["value"]),))
        case ("values",):
            if op == "between" and len(items(parts["values"])) != 2:
                raise expected("two values", parts["values"])
            return replace(test, values=tuple(literals(parts["values"]).items))
        case ("where",):
            return replace(test, where=read_form(parts["where"]))
        case ("document",):
            document = parts["document"]
            if not isinstance(document.value, (list, dict)):
                raise expected("an object or an array", document)
            return replace(test, document=read_document(document))
        case ("name", "args"):
            name = parts["name"]
            return replace(test, place=name.place, name=string(name), values=tuple(literals(parts["args"]).items))
    return test


def read_form(node: Json) -> Filter:
    if not isinstance(node.value, dict) or "op" not in node.value:
        raise expected('an object with "op"', node)
    op = string(node.value["op"], SHAPES)
    parts = members(node, ["op", *SHAPES[op]], ["not"] if op in NEGATABLE else [])
    negated = parts["not"].value if "not" in parts else False
    if not isinstance(negated, bool):
        raise expected("true or false", parts["not"])
    match op:
        case "true" | "false":
            return Constant(op == "true")
        case "and" | "or":
            return Junction(op, [read_form(arg) for arg in items(parts["args"], 2)])
        case "not":
            return Not(read_form(parts["arg"]))
        case "scope":
            return Scope(string(parts["name"]), parts["name"].place, literals(parts["args"]))
        case "tuple_in":
            paths = [path(field) for field in items(parts["fields"], 2)]
            return Tuples(paths, [literals(row) for row in items(parts["rows"])], negated, node.place)
    return Condition(operand(parts["field"]), read_test(op, parts, negated), node.place)
