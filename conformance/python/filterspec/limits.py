"""What one request may spend."""
from collections import Counter
from collections.abc import Mapping

from .errors import Fault

DEFAULTS = {
    "inputBytes": 262_144, "depth": 32, "conditions": 500, "values": 10_000, "hops": 5, "terms": 16, "limit": 1_000,
}


def at_most(amount: int, most: int, what: str) -> None:
    if amount > most:
        raise Fault("limit_exceeded", f"The limit on {what} is {most}.")


class Budget:
    def __init__(self, overrides: Mapping[str, int] | None = None) -> None:
        self.limits = {**DEFAULTS, **(overrides or {})}
        self.spent: Counter[str] = Counter()

    def check(self, name: str, amount: int) -> None:
        at_most(amount, self.limits[name], name)

    def spend(self, name: str, amount: int = 1, limit: str | None = None) -> None:
        """`limit` names the limit, when several counts share one."""
        self.spent[name] += amount
        self.check(limit or name, self.spent[name])

    def count_as(self, conditions: int) -> None:
        """For a condition that is counted already, but costs as much as several."""
        self.spend("conditions", max(conditions - 1, 0))
