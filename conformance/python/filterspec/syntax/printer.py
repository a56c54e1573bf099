"""Nodes to canonical text."""
import re
from collections.abc import Collection, Iterable

from .json_text import write_json
from .nodes import (
    FUNCTIONS, MEMBERS, STATES, Constant, Filter, Junction, Literal, Not, Number, Operand, Path, Relative, Scope, Test,
    Tuples, Value,
)


def name(text: str, reserved: Collection[str] = ()) -> str:
    if re.fullmatch("[A-Za-z_][A-Za-z0-9_]*", text) and text.lower() not in ("not", "true", "false", *reserved):
        return text
    return "`" + text.replace("`", "``") + "`"


def operand(node: Operand) -> str:
    if isinstance(node, Path):
        keys = (step.key for step in node.steps)
        return "".join(f".{name(key)}" if isinstance(key, str) else f"[{key}]" for key in keys)[1:]
    return f"{node.function}({operand(node.path) if node.path else ''})"


def shift(amount: int, unit: str) -> str:
    return f" {'-' if amount < 0 else '+'} {abs(amount)} {unit}{'' if abs(amount) == 1 else 's'}"


def value(item: Value) -> str:
    match item:
        case str():
            return "'" + item.replace("'", "''") + "'"
        case Number(digits):
            return digits
        case Relative(origin, shifts):
            return origin + "".join(shift(amount, unit) for amount, unit in shifts)
    return write_json(item)


def listed(texts: Iterable[str]) -> str:
    return f"({', '.join(texts)})"


def values(literals: Iterable[Literal]) -> str:
    return listed(value(literal.value) for literal in literals)


def test(node: Test) -> str:
    negation = "not " if node.negated else ""
    word = negation + node.op.removesuffix("_json").replace("_", " ")
    if node.op in STATES:
        return f"is {word}"
    if node.op == "custom":
        return f"is {negation}{name(node.name, ['null'])}{values(node.values)}"
    if node.where:
        return f"{word} ({print_filter(node.where)})"
    if node.document:
        return f"{word} {write_json(node.document.value)}"
    if node.op in ("eq", "ne") and node.values[0].value is None:
        return "is null" if node.op == "eq" else "is not null"
    if node.op == "between" or MEMBERS[node.op] == ("value",):
        return f"{word} {' and '.join(value(literal.value) for literal in node.values)}"
    return f"{word} {values(node.values)}"


def argument(node: Filter, parent: str) -> str:
    grouped = isinstance(node, Junction) and (node.op == "or" or parent == "and")
    return f"({print_filter(node)})" if grouped else print_filter(node)


def print_filter(node: Filter) -> str:
    if isinstance(node, Constant):
        return write_json(node.value)
    if isinstance(node, Junction):
        return f" {node.op} ".join(argument(arg, node.op) for arg in node.args)
    if isinstance(node, Not):
        return f"not ({print_filter(node.arg)})"
    if isinstance(node, Scope):
        return name(node.name, FUNCTIONS) + values(node.args.items)
    if isinstance(node, Tuples):
        rows = listed(values(row.items) for row in node.rows)
        return f"{listed(map(operand, node.paths))} {'not in' if node.negated else 'in'} {rows}"
    return f"{operand(node.operand)} {test(node.test)}"
