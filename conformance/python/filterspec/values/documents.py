"""Values inside a `json` field."""
from collections.abc import Iterable, Iterator
from typing import Any

MISSING = object()


def descend(value: Any, steps: Iterable[str | int]) -> Any:
    for step in steps:
        if isinstance(step, str):
            value = value.get(step, MISSING) if isinstance(value, dict) else MISSING
        else:
            value = value[step] if isinstance(value, list) and step < len(value) else MISSING
    return value


def with_doubles(value: Any) -> Any:
    """Makes every number a float, so that the Python type of a value is its JSON kind."""
    if isinstance(value, dict):
        return {key: with_doubles(member) for key, member in value.items()}
    if isinstance(value, list):
        return [with_doubles(item) for item in value]
    return float(value) if type(value) is int else value


def contains(outer: Any, inner: Any) -> bool:
    if type(outer) is not type(inner):
        return False
    if isinstance(inner, dict):
        return all(key in outer and contains(outer[key], member) for key, member in inner.items())
    if isinstance(inner, list):
        return all(any(contains(candidate, item) for candidate in outer) for item in inner)
    return bool(outer == inner)


def walk(value: Any, level: int = 0) -> Iterator[tuple[Any, int]]:
    """Every value in a document, itself included, with the number of brackets around it."""
    yield value, level
    for child in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        yield from walk(child, level + 1)
