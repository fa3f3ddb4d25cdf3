"""Starting an LP from the optimum of a similar one, as the cases of a sweep are."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any


@dataclass
class Neighbour:
    """The last large LP that was solved."""

    #: Its rows and columns, and its optimal basis.
    shape: tuple[int, int] = (0, 0)
    basis: Any = None
    #: Starts that failed in a row, and how many LPs are solved afresh before the next try.
    failures: int = 0
    pause: int = 0

    def start_for(self, shape: tuple[int, int]) -> Any:
        """The basis to start from, or None."""
        self.pause = max(self.pause - 1, 0)
        return self.basis if shape == self.shape and not self.pause else None

    def note(self, helped: bool) -> None:
        """Cases that differ much, such as weather years, soon stop paying for the try."""
        self.failures = 0 if helped else self.failures + 1
        self.pause = 4 ** (self.failures - 1) if self.failures else 0


CURRENT: ContextVar[Neighbour | None] = ContextVar("neighbour", default=None)


@contextmanager
def starting_from(neighbour: Neighbour) -> Iterator[None]:
    """In this block, each LP starts from the neighbour's basis, and leaves its own there."""
    token = CURRENT.set(neighbour)
    try:
        yield
    finally:
        CURRENT.reset(token)
