"""Reads a filter in either form."""
from ..limits import Budget
from .json_text import read_json
from .nodes import Filter
from .parser import Parser
from .printer import print_filter
from .read_form import read_form
from .scanner import SPACE, Scanner

# One group of the text can be a `not`, an `or` and an `and`, with their two arrays.
JSON_LEVELS_IN_A_GROUP = 5


def parse_filter(text: str, budget: Budget) -> Filter:
    parser = Parser(text, budget)
    if not parser.sees(SPACE + "*+{"):
        return parser.filter()
    scanner = Scanner(text, Budget({"depth": JSON_LEVELS_IN_A_GROUP * (budget.limits["depth"] + 2)}))
    node = read_form(scanner.whole(lambda: read_json(scanner, "")))
    # The JSON form counts against the limits as its canonical text does.
    Parser(print_filter(node), budget).filter()
    return node
