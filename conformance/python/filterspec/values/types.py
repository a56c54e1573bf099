"""A field's type, and its values in a data set and in a response."""
from __future__ import annotations

from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from .documents import with_doubles
from .networks import read_inet, write_inet
from .times import to_micros, write_instant


@dataclass(frozen=True)
class Type:
    name: str
    scale: int = 0
    # An enum's API names, with their stored values.
    members: dict[str, str | int] | None = None
    items: Type | None = None


JSON = Type("json")


def read_type(definition: Any) -> Type:
    if isinstance(definition, str):
        return Type(definition)
    values = definition.get("values")
    members = {name: name for name in values} if isinstance(values, list) else values
    items = read_type(definition["items"]) if "items" in definition else None
    return Type(definition["type"], definition.get("scale", 0), members, items)


def from_stored(kind: Type, stored: Any) -> Any:
    if stored is None:
        return None
    if kind.items:
        return [from_stored(kind.items, item) for item in stored]
    if kind.members:
        return next(name for name, value in kind.members.items() if value == stored)
    match kind.name:
        case "integer":
            return int(stored)
        case "decimal":
            return Decimal(str(stored))
        case "float":
            return float(stored)
        case "date":
            return date.fromisoformat(stored)
        case "datetime":
            return to_micros(datetime.fromisoformat(stored.removesuffix("Z")))
        case "uuid":
            return stored.lower()
        case "inet":
            return read_inet(stored)
        case "json":
            return with_doubles(stored)
    return stored


def to_response(kind: Type, value: Any) -> Any:
    if value is None:
        return None
    if kind.items:
        return [to_response(kind.items, item) for item in value]
    match kind.name:
        case "integer":
            return value if abs(value) < 2**53 else str(value)
        case "decimal":
            whole, _, fraction = format(value or Decimal(0), "f").partition(".")
            return f"{whole}.{fraction.rstrip('0').ljust(kind.scale, '0')}".removesuffix(".")
        case "date":
            return value.isoformat()
        case "datetime":
            return write_instant(value)
        case "inet":
            return write_inet(value)
    return value
