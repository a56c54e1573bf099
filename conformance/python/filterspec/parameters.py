"""A query string or a JSON object, as the texts of its parameters."""
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any
from urllib.parse import unquote_plus

from .errors import Fault, Place, Refused, at, describe, invalid
from .syntax.json_text import write_json
from .syntax.scanner import SPACE

SUPPORTED = ("filter", "sort", "limit", "offset", "count", "tz")
UNSUPPORTED = ("q", "after", "before", "select", "include", "group", "aggregate", "having", "facets", "distinct")


@dataclass(frozen=True)
class Parameter:
    name: str
    text: str
    index: int | None = None

    @property
    def place(self) -> Place:
        return Place(0, len(self.text))

    @property
    def trimmed(self) -> str:
        return re.sub(rf"\A{SPACE}+|{SPACE}+\Z", "", self.text)

    @contextmanager
    def reporting(self, errors: list[dict[str, Any]]) -> Iterator[None]:
        try:
            with at(self.place):
                yield
        except Fault as fault:
            errors.append(describe(fault, self.name, self.index))


def base_name(key: str) -> str | None:
    """The parameter that a key repeats, or None if the key is the application's."""
    name, bracket, rest = key.partition("[")
    if name not in SUPPORTED + UNSUPPORTED:
        return None
    if bracket and not re.fullmatch(r"[0-9]*\]", rest):
        raise Refused([describe(Fault("syntax", "A parameter takes no keys in brackets."), name)])
    return name


def ours(pairs: Iterable[tuple[str, Any]]) -> Iterator[tuple[str, Any]]:
    name = None
    for key, value in pairs:
        if name and key.startswith(" "):
            raise Refused([describe(Fault("syntax", "An & cut this parameter short."), name)])
        if key and (name := base_name(key)):
            yield name, value


def from_query_string(query: str) -> Iterator[tuple[str, str]]:
    pairs = (pair.partition("=") for pair in query.removeprefix("?").split("&"))
    for name, value in ours((unquote_plus(key), value) for key, _, value in pairs):
        try:
            yield name, unquote_plus(value, errors="strict")
        except UnicodeDecodeError:
            raise Refused([describe(invalid("The value is not UTF-8."), name)]) from None


def from_object(request: dict[str, Any]) -> Iterator[tuple[str, str]]:
    for name, given in ours(request.items()):
        for value in given if isinstance(given, list) else [given]:
            if value is None or isinstance(value, str):
                yield name, value or ""
            elif name in ("limit", "offset", "count") or (name in ("filter", "having") and isinstance(value, dict)):
                yield name, write_json(value, sort_keys=False)
            else:
                raise Refused([describe(Fault("syntax", "Expected text."), name)])


def read_parameters(request: str | dict[str, Any]) -> list[Parameter]:
    texts: dict[str, list[str]] = {}
    for name, text in from_query_string(request) if isinstance(request, str) else from_object(request):
        texts.setdefault(name, []).append(text)
    parameters = (
        Parameter(name, text, index if len(values) > 1 else None)
        for name, values in texts.items() for index, text in enumerate(values)
    )
    return [parameter for parameter in parameters if parameter.trimmed]
