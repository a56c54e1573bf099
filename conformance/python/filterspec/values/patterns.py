"""Patterns over code points, and the text operators as patterns. Nothing backtracks."""
from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass

from ..errors import invalid
from ..limits import at_most


@dataclass(frozen=True)
class Choice:
    """Any one of several sequences."""

    options: list[list[Pattern]]


@dataclass(frozen=True)
class Repeat:
    item: Pattern
    least: int
    most: int | None


@dataclass(frozen=True)
class Character:
    accepts: Callable[[str], bool]


Pattern = Choice | Repeat | Character

ANY = Character(lambda _: True)
ANY_RUN = Repeat(ANY, 0, None)


def ends(pattern: Pattern, text: str, starts: set[int]) -> set[int]:
    """Every position at which a match from one of `starts` can end."""
    if isinstance(pattern, Character):
        return {start + 1 for start in starts if start < len(text) and pattern.accepts(text[start])}
    found: set[int] = set()
    if isinstance(pattern, Choice):
        for option in pattern.options:
            reached = starts
            for item in option:
                reached = ends(item, text, reached)
            found |= reached
        return found
    count = 0
    while starts and (pattern.most is None or count <= pattern.most):
        if count >= pattern.least:
            found |= starts
        starts = ends(pattern.item, text, starts) - found
        count += 1
    return found


def matches(pattern: Pattern, text: str) -> bool:
    return len(text) in ends(pattern, text, {0})


def same_as(wanted: str, caseless: bool) -> Character:
    # Python has only full folding. Two single code points have the same full folding just when they have the same
    # simple folding, so comparing them one at a time keeps "ß" apart from "ss".
    return Character(lambda char: char.casefold() == wanted.casefold() if caseless else char == wanted)


def text_pattern(op: str, text: str) -> Pattern:
    caseless, base = op.startswith("i"), op.removeprefix("i")
    items: list[Pattern] = []
    if base == "like":
        for token in re.findall(r"\\?.", text, re.DOTALL):
            if token == "\\":
                raise invalid("The pattern ends in a backslash.")
            items.append(ANY_RUN if token == "%" else ANY if token == "_" else same_as(token[-1], caseless))
        at_most(sum(item is ANY or item is ANY_RUN for item in items), 1_000, "the wildcards of a pattern")
        return Choice([items])
    items += [ANY_RUN] if base in ("contains", "endswith") else []
    items += [same_as(char, caseless) for char in text]
    items += [ANY_RUN] if base in ("contains", "startswith") else []
    return Choice([items])
