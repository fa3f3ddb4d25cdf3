"""Keeping a process to one folder, for input that comes from a browser."""

import os
from pathlib import Path

from wendewerk.core.errors import InputError
from wendewerk.core.files import PathLike

_PACKAGE = Path(__file__).resolve().parents[1]
_folders: list[Path] = []


def confine(folder: Path | None) -> None:
    """From now on, read scenarios and data only from this folder and from the package. None lifts that."""
    _folders[:] = [] if folder is None else [folder.resolve(), _PACKAGE]


def require_allowed(path: PathLike) -> None:
    """Refuse a path that leads out of the folder, also through a link. Call it before looking at the path."""
    if not _folders:
        return
    try:
        real = Path(os.path.realpath(os.path.expanduser(path)))  # noqa: PTH111 (this one takes any name)
    except ValueError:
        raise InputError(f"{str(path)!r:.80} is not a path.") from None
    if not any(real.is_relative_to(folder) for folder in _folders):
        raise InputError(f"{path}: is outside the working folder, {_folders[0]}. Copy or upload it there.")
