"""Getting the replies of one publisher: from the cache where it is current, else from the server."""

import logging
import os
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Generic, Self, TypeVar

import pandas as pd

from wendewerk.core.errors import InputError, place
from wendewerk.data.downloads.cache import Cache, Entry
from wendewerk.data.downloads.request import now
from wendewerk.data.downloads.transport import Transport, UnavailableError

T = TypeVar("T")

_LOG = logging.getLogger("wendewerk")
_SECONDS_BETWEEN_REPORTS = 2


@dataclass(frozen=True)
class Service:
    name: str
    #: The environment variable that replaces `address`.
    variable: str
    address: str
    connections: int = 1


@dataclass(frozen=True)
class Piece(Generic[T]):
    """One request to the server."""

    #: Its name in the cache.
    key: str
    path: str
    #: Raises InputError for a faulty reply, which is then not kept.
    read: Callable[[Any], T]
    period_end: pd.Timestamp
    query: Mapping[str, str] = field(default_factory=dict)


class Client:
    def __init__(self, service: Service, *, refresh: bool) -> None:
        address = (os.environ.get(service.variable, "").strip() or service.address).rstrip("/")
        if not address.lower().startswith(("http://", "https://")):
            raise InputError(f"{service.variable} must start with https:// or http://, but is {address!r:.80}.")
        self.name, self._refresh = service.name, refresh
        self._cache, self._transport = Cache(service.name, address), Transport(service.name, address)
        self._pool = ThreadPoolExecutor(service.connections)
        #: Once the server has failed, it is not asked again.
        self._failure: str | None = None
        self._outdated: list[pd.Timestamp] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._transport.close()
        self._pool.shutdown(wait=False, cancel_futures=True)

    @property
    def notes(self) -> tuple[str, ...]:
        if not self._outdated:
            return ()
        return (f"{self.name} was not available, so data cached on {min(self._outdated):%Y-%m-%d} is not refreshed.",)

    def get(self, pieces: Sequence[Piece[T]], what: str) -> list[T | None]:
        """What each piece holds, or None where the publisher has no such data."""
        _LOG.info("Getting %s from %s or the cache", what, self.name)
        results, reported = [], time.monotonic()
        for result in self._pool.map(self._one, pieces):
            results.append(result)
            if time.monotonic() - reported > _SECONDS_BETWEEN_REPORTS:
                _LOG.info("Getting %s from %s: %d of %d", what, self.name, len(results), len(pieces))
                reported = time.monotonic()
        return results

    def _one(self, piece: Piece[T]) -> T | None:
        kept: tuple[T | None, pd.Timestamp] | None = None
        if not self._refresh and (entry := self._cache.read(piece.key)):
            with suppress(InputError):  # a damaged entry is fetched again
                kept = self._read(piece, entry), entry.fetched
            if kept and entry.is_current(piece.period_end, now()):
                return kept[0]
        if self._failure is None:
            try:
                entry = Entry(self._transport.get(piece.path, piece.query), now())
            except UnavailableError as error:
                self._failure = self._failure or str(error)
            else:
                # A server that has lost data it once had does not take it from the cache.
                if entry.document is not None or kept is None or kept[0] is None:
                    result = self._read(piece, entry)
                    if entry.document is not None or not self._holds_data(piece):
                        self._cache.write(piece.key, entry)
                    return result
        if kept is None:
            raise InputError(
                f"{self._failure} What has arrived is kept, and a later run goes on from there. "
                "Without a download, name a folder of exports or 'synthetic'."
            )
        self._outdated.append(kept[1])
        return kept[0]

    def _holds_data(self, piece: Piece[T]) -> bool:
        entry = self._cache.read(piece.key)
        return self._refresh and entry is not None and entry.document is not None

    def _read(self, piece: Piece[T], entry: Entry) -> T | None:
        with place(f"{self.name} sent a faulty reply for {piece.key}: "):
            return None if entry.document is None else piece.read(entry.document)
