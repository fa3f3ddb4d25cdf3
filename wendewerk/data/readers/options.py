"""What a user can say about a file that the file does not say itself."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from wendewerk.core.errors import InputError, suggest

GERMAN_TIME = ZoneInfo("Europe/Berlin")

_OFFSET = re.compile(r"(?:UTC|GMT)? ?([+-])([01]?\d)(?::?([0-5]\d))?", re.IGNORECASE)


def fixed_offset(text: str) -> timedelta | None:
    """The offset from UTC that `Z`, `UTC`, `UTC+1` or `+01:00` names; None for any other text."""
    if text.upper() in ("Z", "UTC", "GMT"):
        return timedelta(0)
    if match := _OFFSET.fullmatch(text):
        return int(f"{match[1]}1") * timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
    return None


def parse_zone(zone: str | tzinfo | None) -> tzinfo | None:
    """A zone from its name, such as `Europe/Berlin`, or from a fixed offset, such as `UTC+1`."""
    if zone is None or isinstance(zone, tzinfo):
        return zone
    name = str(zone).strip()
    if (offset := fixed_offset(name)) is not None:
        return timezone(offset) if offset else UTC
    try:
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        hint = suggest(name, sorted(available_timezones()))
        if not hint.startswith("Did you mean"):
            hint = "Give a name such as 'Europe/Berlin' or an offset such as 'UTC+1'."
        raise InputError(f"zone: '{name}' is not a time zone. {hint}") from None


@dataclass(frozen=True)
class Options:
    """The options of `read_series`, checked."""

    zone: tzinfo | None = None
    unit: str | Mapping[str, str] | None = None
    day_first: bool | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | int | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f"decimal: must be '.' or ',', not {self.decimal!r}.")
        if self.day_first not in (None, True, False):
            raise InputError(f"day_first: must be True or False, not {self.day_first!r}.")
        if not isinstance(self.unit, str | Mapping | None):
            raise InputError(f"unit: must be a unit such as 'kW', or units by column, not {self.unit!r}.")
        if self.encoding is not None:
            try:
                "".encode(self.encoding)
            except (LookupError, TypeError, ValueError):
                raise InputError(f"encoding: {self.encoding!r} is unknown. Try 'cp1252'.") from None
