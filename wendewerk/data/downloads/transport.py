"""Getting JSON over HTTP, with time-outs and retries."""

import json
import logging
import threading
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import requests
import tenacity
from urllib3.exceptions import InvalidHeader, MaxRetryError
from urllib3.util import Retry

from wendewerk.core.errors import InputError
from wendewerk.core.version import __version__

CONNECT_SECONDS = 5.0
READ_SECONDS = 60.0
ATTEMPTS = 5
#: Doubles with each attempt, unless the server names its own.
FIRST_WAIT_SECONDS = 1.0
LONGEST_WAIT_SECONDS = 300
LARGEST_REPLY_BYTES = 50_000_000

_LOG = logging.getLogger("wendewerk")


class UnavailableError(InputError):
    """The server gives no usable answer for now."""


class _PassingError(UnavailableError):
    """Worth another attempt."""

    def __init__(self, message: str, retry_after: float | None = None) -> None:
        super().__init__(message)
        self.retry_after = retry_after


class Transport:
    """Requests to one server. Several threads may share it."""

    def __init__(self, name: str, address: str) -> None:
        self._name, self._address = name, address
        self._session = requests.Session()
        self._session.headers["User-Agent"] = f"wendewerk/{__version__}"
        self._has_answered = False
        self._closed = threading.Event()

    def close(self) -> None:
        """Also ends the waits of other threads."""
        self._closed.set()
        self._session.close()

    def get(self, path: str, query: Mapping[str, str]) -> Any:
        """The reply, or None if the server has no such data."""
        retrying = tenacity.Retrying(
            retry=tenacity.retry_if_exception_type(_PassingError),
            stop=tenacity.stop_after_attempt(ATTEMPTS),
            wait=_wait,
            before_sleep=self._announce,
            sleep=self._sleep,
            reraise=True,
        )
        try:
            return retrying(self._attempt, path, query)
        except _PassingError as error:
            raise UnavailableError(f"{self._name} {error} ({ATTEMPTS} attempts).") from None

    def _announce(self, state: tenacity.RetryCallState) -> None:
        cause = state.outcome and state.outcome.exception()
        _LOG.info("%s %s; trying again in %.0f s", self._name, cause, state.upcoming_sleep)

    def _sleep(self, seconds: float) -> None:
        if self._closed.wait(seconds):
            raise UnavailableError("the download was stopped.")

    def _attempt(self, path: str, query: Mapping[str, str]) -> Any:
        timeout = (CONNECT_SECONDS, READ_SECONDS)
        try:
            with self._session.get(self._address + path, params=query, timeout=timeout, stream=True) as response:
                self._has_answered = True
                return self._document(response, self._body(response))
        except requests.exceptions.SSLError:
            raise UnavailableError(
                f"there is no secure connection to {self._address}. Behind a proxy with a certificate of its "
                "own, name that in REQUESTS_CA_BUNDLE."
            ) from None
        except requests.RequestException as error:
            if isinstance(error, ValueError):
                raise InputError(f"the address {self._address} or that of the proxy is not valid.") from None
            if error.args and isinstance(error.args[0], MaxRetryError):  # no connection was made
                if self._has_answered:
                    raise _PassingError("can no longer be reached") from None
                raise UnavailableError(f"cannot reach {self._name} at {self._address}. Check the network.") from None
            is_late = isinstance(error, requests.Timeout)
            raise _PassingError("did not answer in time" if is_late else "broke off its reply") from None

    def _body(self, response: requests.Response) -> bytearray:
        body = bytearray()
        for block in response.iter_content(65_536):
            body += block
            if len(body) > LARGEST_REPLY_BYTES:
                raise UnavailableError(f"{self._name} sent more than {LARGEST_REPLY_BYTES:,} bytes in one reply.")
        return body

    def _document(self, response: requests.Response, body: bytearray) -> Any:
        status, document = response.status_code, None
        with suppress(ValueError, RecursionError):
            document = json.loads(body)
        if status == 404:
            return None
        if status in (408, 429) or status >= 500:
            wait = None
            with suppress(InvalidHeader, ValueError, OverflowError):
                wait = Retry().parse_retry_after(response.headers.get("Retry-After", ""))
            if wait is not None and wait > LONGEST_WAIT_SECONDS:
                raise UnavailableError(f"{self._name} asks for a pause of {wait / 60:.0f} minutes (HTTP {status}).")
            cause = "limits the rate of requests" if status == 429 else "has a fault"
            raise _PassingError(f"{cause} (HTTP {status})", wait)
        if status != 200:
            reason = (document.get("reason") or document.get("detail")) if isinstance(document, dict) else None
            because = f": {reason!r:.300}" if reason else ""
            raise UnavailableError(f"{self._name} refused the request (HTTP {status}){because}.")
        if not isinstance(document, dict):
            raise _PassingError("sent a reply that is cut off or not JSON")
        return document


def _wait(state: tenacity.RetryCallState) -> float:
    error = state.outcome and state.outcome.exception()
    if isinstance(error, _PassingError) and error.retry_after is not None:
        return error.retry_after
    return tenacity.wait_exponential(multiplier=FIRST_WAIT_SECONDS)(state)
