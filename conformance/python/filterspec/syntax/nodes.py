"""The AST. Each part knows its place, for errors."""
from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..errors import Place

FUNCTIONS = ("count", "sum", "min", "max", "avg", "year", "month", "day")
UNITS = ("second", "minute", "hour", "day", "week", "month", "year")
ORDERINGS = ("lt", "le", "gt", "ge")
TEXT_OPERATORS = (
    "contains", "startswith", "endswith", "like", "ieq", "icontains", "istartswith", "iendswith", "ilike",
)
NETWORK_OPERATORS = ("inside", "insideeq", "encloses", "encloseseq")
ENGINE_OPERATORS = ("pathexists", "pathmatches", "search")
STATES = ("blank", "present", "missing")
QUANTIFIERS = ("any", "all", "none")
DOCUMENT_OPERATORS = ("contains_json", "contained_by")
NEGATABLE = ("in", "between", "matches", "custom", "tuple_in", *TEXT_OPERATORS, *STATES, *DOCUMENT_OPERATORS)

# The members that a condition has in the JSON form, besides `op`, `field` and `not`.
MEMBERS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("eq", "ne", "has", "has_key", "matches", *ORDERINGS, *TEXT_OPERATORS), ("value",)),
    **dict.fromkeys((*NETWORK_OPERATORS, *ENGINE_OPERATORS), ("value",)),
    **dict.fromkeys(("in", "between", "has_any", "has_all", "within", "has_any_keys", "has_all_keys"), ("values",)),
    **dict.fromkeys(STATES, ()),
    **dict.fromkeys(QUANTIFIERS, ("where",)),
    **dict.fromkeys(DOCUMENT_OPERATORS, ("document",)),
    "custom": ("name", "args"),
}


@dataclass(frozen=True)
class Step:
    key: str | int
    place: Place


@dataclass(frozen=True)
class Path:
    steps: list[Step]
    place: Place


@dataclass(frozen=True)
class Call:
    function: str
    path: Path | None
    place: Place


Operand = Path | Call


@dataclass(frozen=True)
class Number:
    digits: str


@dataclass(frozen=True)
class Relative:
    origin: str
    shifts: list[tuple[int, str]]


Value = None | bool | str | Number | Relative


@dataclass(frozen=True)
class Literal:
    value: Value
    place: Place


@dataclass(frozen=True)
class Literals:
    items: list[Literal]
    place: Place


@dataclass(frozen=True)
class Document:
    value: Any
    place: Place


@dataclass(frozen=True)
class Test:
    """What follows the operand of a condition. `place` is the operator's."""

    op: str
    place: Place
    values: tuple[Literal, ...] = ()
    negated: bool = False
    where: Filter | None = None
    document: Document | None = None
    name: str = ""


@dataclass(frozen=True)
class Condition:
    operand: Operand
    test: Test
    place: Place


@dataclass(frozen=True)
class Constant:
    value: bool


@dataclass(frozen=True)
class Junction:
    op: str
    args: list[Filter]


@dataclass(frozen=True)
class Not:
    arg: Filter


@dataclass(frozen=True)
class Tuples:
    paths: list[Path]
    rows: list[Literals]
    negated: bool
    place: Place


@dataclass(frozen=True)
class Scope:
    name: str
    name_place: Place
    args: Literals


Filter = Constant | Junction | Not | Condition | Tuples | Scope


@dataclass(frozen=True)
class SortTerm:
    operand: Operand
    descending: bool
    nulls_first: bool
