"""Faults in a request, and where they are."""
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

MOST_ERRORS = 50


@dataclass(frozen=True)
class Place:
    start: int = 0
    end: int = 0
    pointer: str | None = None


class Fault(Exception):
    """Code that does not know the place leaves it out, and `at` adds it."""

    def __init__(self, code: str, message: str, place: Place | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.place = place


class Refused(Exception):
    """Holds the `errors` of the response."""

    def __init__(self, errors: list[dict[str, Any]]) -> None:
        super().__init__(errors[0]["message"])
        self.errors = errors[:MOST_ERRORS]


def invalid(message: str, place: Place | None = None) -> Fault:
    return Fault("invalid_value", message, place)


def not_allowed(message: str, place: Place | None = None) -> Fault:
    return Fault("operator_not_allowed", message, place)


@contextmanager
def at(place: Place) -> Iterator[None]:
    try:
        yield
    except Fault as fault:
        fault.place = fault.place or place
        raise


def describe(fault: Fault, param: str, index: int | None = None) -> dict[str, Any]:
    place = fault.place or Place()
    error = {
        "code": fault.code,
        "param": param,
        "message": str(fault),
        "span": {"start": place.start, "end": place.end},
        "suggestions": [],
        "index": index,
        "pointer": place.pointer,
    }
    return {key: value for key, value in error.items() if value is not None}
