"""Keeping standard output clean."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def stdout_hidden() -> Iterator[None]:
    """Drop what is written to standard output, also by compiled code, such as the banner of HiGHS."""
    try:
        sys.stdout.flush()
        saved = os.dup(1)
    except (OSError, AttributeError):  # there is no standard output
        saved = None
    if saved is None:
        yield
        return
    try:
        nowhere = os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, 1)
        os.close(nowhere)
        yield
    finally:
        os.dup2(saved, 1)
        os.close(saved)
