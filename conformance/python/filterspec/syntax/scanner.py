"""Tokens, backtracking, and the furthest position at which a token was missed."""
import re
from collections.abc import Callable
from functools import cache
from typing import TypeVar

from ..errors import Fault, Place
from ..limits import Budget

T = TypeVar("T")

SPACE = r"[ \t-\r\x85\xa0\u1680\u2000-\u200b\u2028\u2029\u202f\u205f\u3000\ufeff]"
NAME_CHARS = (
    r"a-zA-Z0-9_$\xa1-\xaa\xac-\xba\xbc-\u167f\u1681-\u1fff\u200c-\u2017\u201b\u201f-\u2027\u202a-\u202e"
    r"\u2030-\u205e\u2060-\u2fff\u3001-\ufefe\uff00-\U0010ffff"
)
WORD_END = f"(?![{NAME_CHARS}])"


@cache
def compiled(pattern: str) -> re.Pattern[str]:
    # With re.ASCII, only ASCII letters have a second case.
    return re.compile(pattern, re.ASCII | re.IGNORECASE)


class Mismatch(Exception):
    """The rule does not match here. Another may."""


class Scanner:
    def __init__(self, text: str, budget: Budget) -> None:
        self.text = text
        self.budget = budget
        self.position = 0
        self.furthest = 0
        self.depth = 0

    def sees(self, pattern: str) -> bool:
        return compiled(pattern).match(self.text, self.position) is not None

    def accept(self, pattern: str) -> re.Match[str] | None:
        match = compiled(pattern).match(self.text, self.position)
        if match:
            self.position = match.end()
        else:
            self.furthest = max(self.furthest, self.position)
        return match

    def miss(self) -> Mismatch:
        self.furthest = max(self.furthest, self.position)
        return Mismatch()

    def expect(self, pattern: str) -> re.Match[str]:
        match = self.accept(pattern)
        if match is None:
            raise Mismatch
        return match

    def space(self) -> None:
        self.accept(f"{SPACE}*+")

    def mark(self, pattern: str) -> None:
        """Reads a token with the space on both sides."""
        self.space()
        self.expect(pattern)
        self.space()

    def since(self, start: int) -> Place:
        return Place(start, self.position)

    def attempt(self, rule: Callable[[], T]) -> T | None:
        position, depth = self.position, self.depth
        try:
            return rule()
        except Mismatch:
            self.position, self.depth = position, depth
            return None

    def first_of(self, *rules: Callable[[], T]) -> T:
        for rule in rules:
            if (result := self.attempt(rule)) is not None:
                return result
        raise Mismatch

    def separated(self, rule: Callable[[], T], separator: str = ",", least: int = 0) -> list[T]:
        def following() -> T:
            self.mark(separator)
            return rule()

        items: list[T] = []
        while (item := self.attempt(following if items else rule)) is not None:
            items.append(item)
        if len(items) < least:
            raise Mismatch
        return items

    def enclosed(self, opening: str, rule: Callable[[], T], closing: str, nests: bool = False) -> T:
        self.expect(re.escape(opening))
        self.depth += nests
        self.budget.check("depth", self.depth)
        self.space()
        result = rule()
        self.space()
        self.expect(re.escape(closing))
        self.depth -= nests
        return result

    def whole(self, rule: Callable[[], T]) -> T:
        self.space()
        result = self.attempt(rule)
        self.space()
        if result is None or self.position < len(self.text):
            start = max(self.furthest, self.position)
            raise Fault("syntax", "The text cannot be read from here.", Place(start, min(start + 1, len(self.text))))
        return result
