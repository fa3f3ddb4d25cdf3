"""Replies on disk, one file each, so that an interrupted download loses none that was complete."""

import hashlib
import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
import platformdirs

from wendewerk.core.errors import InputError
from wendewerk.core.files import write_text

#: Publishers revise their figures. A reply fetched this long after its period is taken as final.
SETTLED_AFTER = pd.Timedelta(days=90)
#: Any other reply is used for this long.
FRESH_FOR = pd.Timedelta(hours=6)


@dataclass(frozen=True)
class Entry:
    #: None where the publisher said that it has no such data.
    document: Any
    fetched: pd.Timestamp

    def is_current(self, period_end: pd.Timestamp, now: pd.Timestamp) -> bool:
        is_final = self.document is not None and self.fetched >= period_end + SETTLED_AFTER
        return bool(is_final or self.fetched <= now < self.fetched + FRESH_FOR)


def cache_folder() -> Path:
    chosen = os.environ.get("WENDEWERK_CACHE", "").strip()
    return Path(chosen).expanduser() if chosen else platformdirs.user_cache_path("wendewerk", appauthor=False)


class Cache:
    """The replies of one server. Those of another address, such as a mirror, are kept apart."""

    def __init__(self, name: str, address: str) -> None:
        self.folder = cache_folder() / f"{name.lower()}-{hashlib.sha256(address.encode()).hexdigest()[:8]}"

    def read(self, key: str) -> Entry | None:
        """A damaged file counts as absent."""
        try:
            stored = json.loads((self.folder / f"{key}.json").read_bytes())
            return Entry(stored["reply"], pd.Timestamp(int(stored["fetched"]), unit="s", tz="UTC"))
        except (OSError, ValueError, KeyError, TypeError, OverflowError, RecursionError):
            return None

    def write(self, key: str, entry: Entry) -> None:
        stored = {"fetched": int(entry.fetched.timestamp()), "reply": entry.document}
        try:
            write_text(self.folder / f"{key}.json", json.dumps(stored, separators=(",", ":")))
        except InputError as error:
            raise InputError(f"{error} Set WENDEWERK_CACHE to another folder.") from None
