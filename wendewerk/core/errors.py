"""The errors that Wendewerk raises on purpose."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class WendewerkError(Exception):
    """Base of all errors that Wendewerk raises on purpose."""


class InputError(WendewerkError):
    """A scenario, a data file or an argument is at fault. The message names the place and the cause."""


class SolverError(WendewerkError):
    """The model was not solved: it is unbounded, time ran out or the solver failed."""


class InfeasibleError(SolverError):
    """No schedule meets all demands and limits. The message says which cannot be met, and by how much."""


class AuditError(WendewerkError):
    """A result failed the independent check of its balances, bounds or costs."""


class ResultWarning(UserWarning):
    """A result holds, but has something that its reader should know. `Result.warnings` keeps the text."""


def suggest(word: object, choices: Iterable[str]) -> str:
    """The end of a message about an unknown name: the likely meant one, or else the choices."""
    known = list(choices)
    by_lower_case = {choice.lower(): choice for choice in known}
    close = get_close_matches(str(word).lower(), by_lower_case, n=1, cutoff=0.7)
    if close:
        return f"Did you mean '{by_lower_case[close[0]]}'?"
    if not known:
        return "There are none."
    return f"Choose from: {', '.join(known[:40])}{', ...' if len(known) > 40 else ''}."


@contextmanager
def place(prefix: str) -> Iterator[None]:
    """Put `prefix` before each line of an InputError raised inside, so that it names the whole way there."""
    try:
        yield
    except InputError as error:
        raise InputError("\n".join(prefix + line for line in str(error).splitlines())) from None


@contextmanager
def under(key: str) -> Iterator[None]:
    """Like `place`, for the value of a key. A line that starts with a dot continues the path of keys."""
    try:
        yield
    except InputError as error:
        lines = (key + (line if line.startswith(".") else f": {line}") for line in str(error).splitlines())
        raise InputError("\n".join(lines)) from None
