"""JSON text: read with the place of every value, and written as in RFC 8785."""
import json
import math
import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from ..errors import Fault, Place, at, invalid
from .nodes import Document, Number
from .scanner import Scanner

STRING = r'(?-i:"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*+")'
NUMBER = r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:e[+-]?[0-9]+)?"


@dataclass(frozen=True)
class Json:
    value: "None | bool | str | Number | list[Json] | dict[str, Json]"
    place: Place


def read_json(scanner: Scanner, pointer: str | None = None) -> Json:
    """Places have a pointer only if the root is given one."""
    start = scanner.position
    items: list[Json] = []
    members: dict[str, Json] = {}

    def below(key: str) -> str | None:
        return None if pointer is None else f"{pointer}/{key.replace('~', '~0').replace('/', '~1')}"

    def item() -> Json:
        items.append(read_json(scanner, below(str(len(items)))))
        return items[-1]

    def member() -> tuple[str, Place, Json]:
        token = scanner.expect(STRING)
        key: str = json.loads(token[0])
        scanner.mark(":")
        return key, Place(*token.span()), read_json(scanner, below(key))

    def located(value: Any) -> Json:
        return Json(value, Place(start, scanner.position, pointer))

    if scanner.sees(r"\["):
        return located(scanner.enclosed("[", lambda: scanner.separated(item), "]", nests=True))
    if scanner.sees("{"):
        for key, place, value in scanner.enclosed("{", lambda: scanner.separated(member), "}", nests=True):
            if key in members:
                raise Fault("syntax", "A key is repeated.", place)
            members[key] = value
        return located(members)
    if number := scanner.accept(NUMBER):
        return located(Number(number[0]))
    return located(json.loads(scanner.expect(f"{STRING}|(?-i:null|true|false)")[0]))


def exact_double(number: Number) -> float:
    """The double that prints as the same number."""
    double = float(number.digits)
    if double == 0:
        exact = not re.search("^[^eE]*[1-9]", number.digits)
    else:
        exact = math.isfinite(double) and Decimal(repr(double)) == Decimal(number.digits)
    if not exact:
        raise invalid("A number in JSON must be a double.")
    return double


def plain(node: Json) -> Any:
    match node.value:
        case Number() as number:
            return exact_double(number)
        case list() as items:
            return [plain(item) for item in items]
        case dict() as members:
            return {key: plain(member) for key, member in members.items()}
    return node.value


def read_document(node: Json) -> Document:
    with at(node.place):
        return Document(plain(node), node.place)


def write_number(number: float) -> str:
    """As ECMAScript does: without an exponent from 1e-6 up to 1e21."""
    if number == 0:
        return "0"
    shortest = Decimal(repr(number)).normalize()
    return format(shortest, "f" if -7 < shortest.adjusted() < 21 else "e")


def write_json(value: Any, sort_keys: bool = True) -> str:
    match value:
        case float():
            return write_number(value)
        case list():
            return "[" + ",".join(write_json(item, sort_keys) for item in value) + "]"
        case dict():
            keys = sorted(value, key=lambda key: str(key).encode("utf-16-be", "surrogatepass")) if sort_keys else value
            return "{" + ",".join(f"{write_json(key)}:{write_json(value[key], sort_keys)}" for key in keys) + "}"
    text = json.dumps(value, ensure_ascii=False)
    return re.sub(r"[\ud800-\udfff]", lambda lone: f"\\u{ord(lone[0]):x}", text)
