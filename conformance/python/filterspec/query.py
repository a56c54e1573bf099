"""Reads the parameters of a request, without looking at the resource's fields."""
import re
from dataclasses import dataclass, field
from typing import Any

from .errors import Fault, Refused, invalid
from .limits import Budget
from .parameters import UNSUPPORTED, Parameter, read_parameters
from .syntax.nodes import Filter, SortTerm
from .syntax.parse import parse_filter
from .syntax.parser import Parser
from .values.literals import read_boolean, read_exact


@dataclass
class Query:
    filters: list[tuple[Parameter, Filter]] = field(default_factory=list)
    sort: list[tuple[Parameter, SortTerm]] = field(default_factory=list)
    # The parameters that have one value, however often it is repeated.
    settings: dict[str, tuple[Parameter, Any]] = field(default_factory=dict)

    def setting(self, name: str, default: Any) -> Any:
        return self.settings[name][1] if name in self.settings else default


def read_setting(name: str, text: str) -> Any:
    if name == "count":
        return read_boolean(text)
    if name == "tz":
        return text
    if not re.fullmatch("[0-9]+", text):
        raise invalid("Expected a whole number.")
    return int(read_exact(text, len(text), 0))


def add(query: Query, parameter: Parameter, budget: Budget) -> None:
    if parameter.name in UNSUPPORTED:
        raise Fault("unsupported", "This implementation does not have the parameter.")
    if parameter.name == "filter":
        query.filters.append((parameter, parse_filter(parameter.text, budget)))
    elif parameter.name == "sort":
        query.sort += [(parameter, term) for term in Parser(parameter.text, budget).sort()]
        budget.check("terms", len(query.sort))
    else:
        value = read_setting(parameter.name, parameter.trimmed)
        if query.settings.setdefault(parameter.name, (parameter, value))[1] != value:
            raise invalid("The parameter is repeated with another value.")


def read_query(request: str | dict[str, Any], budget: Budget) -> Query:
    query = Query()
    errors: list[dict[str, Any]] = []
    parameters = read_parameters(request)
    for parameter in parameters:
        with parameter.reporting(errors):
            budget.spend("inputBytes", len(parameter.text.encode(errors="surrogatepass")))
        if errors:
            raise Refused(errors)
    for parameter in parameters:
        with parameter.reporting(errors):
            add(query, parameter, budget)
    if errors:
        raise Refused(errors)
    return query
