"""Dates, instants and relative times. An instant is a count of microseconds from 0001-01-01T00:00Z."""
import calendar
import re
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from ..errors import invalid
from ..limits import at_most
from ..syntax.nodes import Relative
from ..syntax.scanner import SPACE, compiled

MICROSECOND = timedelta(microseconds=1)
SECOND = 1_000_000
DAY = 86_400 * SECOND
END = date.max.toordinal() * DAY
ELAPSED = {"second": SECOND, "minute": 60 * SECOND, "hour": 3_600 * SECOND}
TIME = (
    rf"(\d{{4}})-(\d\d)-(\d\d)(?:(?:T|{SPACE}+)(\d\d):(\d\d)(?::(\d\d)(?:\.(\d+))?)?"
    rf"(?:{SPACE}*(Z)|(?:{SPACE}*([+-])|{SPACE}+)(\d\d(?:\d\d|:\d\d(?::\d\d)?)?))?)?"
)


@cache
def zone_names() -> dict[str, str]:
    return {name.lower(): name for name in available_timezones() - {"localtime", "Factory"}}


def find_zone(name: str) -> tzinfo:
    found = zone_names().get(name.lower().replace(" ", "+"))
    if found is None:
        raise invalid("There is no such time zone.")
    return ZoneInfo(found)


def in_range(instant: int) -> int:
    if not 0 <= instant < END:
        raise invalid("The time is outside the years 1 to 9999.")
    return instant


def to_clock(micros: int) -> datetime:
    return datetime.min + in_range(micros) * MICROSECOND


def to_micros(clock: datetime) -> int:
    return (clock - datetime.min) // MICROSECOND


def write_instant(instant: int) -> str:
    return to_clock(instant).isoformat(timespec="microseconds" if instant % 1000 else "milliseconds") + "Z"


def move(day: date, amount: int, unit: str) -> date:
    try:
        if unit in ("day", "week"):
            return day + timedelta(days=amount * (7 if unit == "week" else 1))
        year, month = divmod(day.year * 12 + day.month - 1 + amount * (12 if unit == "year" else 1), 12)
        return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))
    except (ValueError, OverflowError):
        raise invalid("The date is outside the years 1 to 9999.") from None


def read_offset(sign: str | None, digits: str) -> int:
    hours, minutes, seconds = map(int, [*re.findall(r"\d\d", digits), "0", "0"][:3])
    if hours > 23 or minutes > 59 or seconds > 59:
        raise invalid("There is no such offset.")
    return ((hours * 60 + minutes) * 60 + seconds) * (-SECOND if sign == "-" else SECOND)


@dataclass(frozen=True)
class Clock:
    zone: tzinfo
    now: int

    def instant(self, clock: datetime) -> int:
        # Python's default, fold=0, is the specified reading of both a repeated and a skipped time.
        return to_micros(clock) - (self.zone.utcoffset(clock) or timedelta()) // MICROSECOND

    def shown(self, instant: int) -> datetime:
        # No zone changes its offset on the first or the last day, where the conversion could overflow.
        safe = to_clock(min(max(instant, DAY), END - DAY)).replace(tzinfo=self.zone)
        return to_clock(instant + (self.zone.fromutc(safe).utcoffset() or timedelta()) // MICROSECOND)

    def midnight(self, day: date) -> int:
        return self.instant(datetime.combine(day, time()))

    def next_midnight(self, day: date) -> int:
        return self.midnight(day) + DAY if day == date.max else self.midnight(day + timedelta(days=1))

    def read(self, text: str) -> date | int:
        """A whole day, or an instant."""
        parts = compiled(TIME).fullmatch(text)
        if not parts or (parts[7] or "")[6:].strip("0"):
            raise invalid("Expected a date, or a date and time to the microsecond.")
        year, month, day, hour, minute, second = (int(part or 0) for part in parts.groups()[:6])
        try:
            clock = datetime(year, month, day, hour, minute, second, int((parts[7] or "")[:6].ljust(6, "0")))
        except ValueError:
            raise invalid("There is no such date or time.") from None
        if parts[4] is None:
            return clock.date()
        if parts[8] or parts[10]:
            return in_range(to_micros(clock) - read_offset(parts[9], parts[10] or "00"))
        return in_range(self.instant(clock))

    def resolve(self, relative: Relative) -> date | int:
        at_most(len(relative.shifts), 8, "the shifts of a time")
        point: date | int = self.now if relative.origin == "now" else self.shown(self.now).date()
        for amount, unit in relative.shifts:
            if unit in ELAPSED:
                point = in_range((self.midnight(point) if isinstance(point, date) else point) + amount * ELAPSED[unit])
            elif isinstance(point, date):
                point = move(point, amount, unit)
            elif amount != 0:
                clock = self.shown(point)
                point = in_range(self.instant(datetime.combine(move(clock.date(), amount, unit), clock.time())))
        return point
