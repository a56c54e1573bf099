"""What binding needs to know: the request, and where in the data a filter stands."""
from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from ..errors import Fault
from ..limits import Budget
from ..resources import Field, Resource, Row
from ..values.times import Clock
from ..values.types import Type

Predicate = Callable[[Any], bool]


@dataclass(frozen=True)
class Element:
    """What `it` is inside a quantifier. `steps` lead to it from the field, with None for any index."""

    type: Type
    field: Field
    steps: tuple[str | int | None, ...]


@dataclass(frozen=True)
class Context:
    clock: Clock
    budget: Budget
    guard: Callable[[Resource], Callable[[Row], bool]]
    subject: Resource | Element
    hops: int = 0
    # Guards and scopes may use what is hidden from users.
    trusted: bool = False
    faults: list[Fault] = field(default_factory=list)

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """Notes a fault and goes on, so that all are reported together."""
        try:
            yield
        except Fault as fault:
            self.faults.append(fault)
