"""The type `time`. A value is the text that a response shows, ranked by its microseconds."""
import re

from ..errors import invalid
from .ranked import Ranked

TIME = r"(-?)([0-9]{1,2}|[1-9][0-9]{2}):([0-5][0-9])(?::([0-5][0-9])(?:\.([0-9]+))?)?"
START = r"(-?(?:[0-9]{2}|[1-9][0-9]{2}))(|:|:[0-5]|:[0-5][0-9]:[0-5]?)"


def stored_time(text: str) -> Ranked | None:
    return parse_time(re.sub(r"^2000-01-01 (?=[0-9]{2}:[0-9]{2}:)", "", text))


def parse_time(text: str) -> Ranked | None:
    parts = re.fullmatch(TIME, text)
    if not parts:
        return None
    hours, minutes, seconds = (int(part or 0) for part in parts.group(2, 3, 4))
    fraction = (parts[5] or "")[:6].rstrip("0")
    size = ((hours * 60 + minutes) * 60 + seconds) * 1_000_000 + int(fraction.ljust(6, "0"))
    shown = f"{hours:02}:{minutes:02}:{seconds:02}.{fraction}".removesuffix(".")
    return Ranked(f"-{shown}", -size) if parts[1] and size else Ranked(shown, size)


def read_time_of_day(text: str) -> Ranked:
    start = re.fullmatch(START, text)
    time = parse_time(text + ":00:00"[len(start[2]):] if start else text)
    if time is None or text.partition(".")[2][6:].strip("0"):
        raise invalid("Expected a time to the microsecond, or the start of one.")
    # The start of a time lies just before the time that zeros make of it.
    return Ranked(text, time.rank - 0.5) if start else time
