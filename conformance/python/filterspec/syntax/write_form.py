"""Nodes to the JSON form, with every shorthand written out."""
from collections.abc import Iterable
from typing import Any

from .nodes import (
    MEMBERS, Condition, Constant, Filter, Junction, Literal, Not, Number, Operand, Path, Relative, Scope, Tuples, Value,
)


def value(item: Value) -> Any:
    if isinstance(item, Number):
        return {"number": item.digits}
    if isinstance(item, Relative):
        shifts = [{"amount": amount, "unit": unit} for amount, unit in item.shifts]
        return {"time": item.origin, "shifts": shifts} if shifts else {"time": item.origin}
    return item


def values(literals: Iterable[Literal]) -> list[Any]:
    return [value(literal.value) for literal in literals]


def operand(node: Operand) -> Any:
    if isinstance(node, Path):
        return [step.key for step in node.steps]
    return {"fn": node.function, "field": operand(node.path)} if node.path else {"fn": node.function}


def condition(node: Condition) -> dict[str, Any]:
    test, listed = node.test, values(node.test.values)
    available = {
        "value": listed[0] if listed else None,
        "values": listed,
        "args": listed,
        "name": test.name,
        "where": test.where and write_form(test.where),
        "document": test.document and test.document.value,
    }
    return {"op": test.op, "field": operand(node.operand), **{name: available[name] for name in MEMBERS[test.op]}}


def write_form(node: Filter) -> dict[str, Any]:
    form: dict[str, Any]
    if isinstance(node, Constant):
        return {"op": "true" if node.value else "false"}
    if isinstance(node, Junction):
        return {"op": node.op, "args": [write_form(arg) for arg in node.args]}
    if isinstance(node, Not):
        return {"op": "not", "arg": write_form(node.arg)}
    if isinstance(node, Scope):
        return {"op": "scope", "name": node.name, "args": values(node.args.items)}
    if isinstance(node, Tuples):
        rows = [values(row.items) for row in node.rows]
        form = {"op": "tuple_in", "fields": [operand(path) for path in node.paths], "rows": rows}
        negated = node.negated
    else:
        form, negated = condition(node), node.test.negated
    return {**form, "not": True} if negated else form
