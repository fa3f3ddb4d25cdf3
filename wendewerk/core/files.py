"""Writing files so that none is ever half written."""

import os
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from wendewerk.core.errors import InputError

PathLike = str | os.PathLike[str]


def prepare_folder(folder: PathLike) -> Path:
    """Create the folder and prove that it can be written to, before long work depends on that."""
    path = Path(folder).expanduser()
    try:
        path.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=path) as probe:
            probe.write(b"x")
    except FileExistsError:
        raise InputError(f"{path}: cannot be used as a folder, because it is a file.") from None
    except OSError as error:
        raise InputError(f"{path}: cannot write to this folder ({error.strerror}).") from None
    return path


#: Inside `together`: each temporary file that is written, with its target.
_WAITING: ContextVar[list[tuple[Path, Path]] | None] = ContextVar("waiting", default=None)


@contextmanager
def together() -> Iterator[None]:
    """The files written in this block replace their targets only once all are whole, so a folder never mixes runs."""
    if _WAITING.get() is not None:
        yield
        return
    waiting: list[tuple[Path, Path]] = []
    token = _WAITING.set(waiting)
    try:
        yield
        for temporary, path in waiting:
            with _writing(path):
                temporary.replace(path)
    finally:
        _WAITING.reset(token)
        for temporary, _ in waiting:
            with suppress(OSError):
                temporary.unlink()


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror or error}).") from None


@contextmanager
def replacing(target: PathLike) -> Iterator[Path]:
    """Give a temporary path to write to, which becomes `target` only if the block ends without an error."""
    path = Path(target).expanduser()
    temporary = prepare_folder(path.parent) / f".{secrets.token_hex(6)}.part{path.suffix}"
    if path.is_dir():
        raise InputError(f"{path}: cannot be written, because it is a folder.")
    with together(), _writing(path):
        waiting = _WAITING.get()
        assert waiting is not None
        try:
            yield temporary
            with temporary.open("rb+") as written:
                os.fsync(written.fileno())
        except BaseException:
            with suppress(OSError):
                temporary.unlink()
            raise
        waiting.append((temporary, path))


def write_text(target: PathLike, text: str) -> None:
    """Write UTF-8 text, whole or not at all."""
    with replacing(target) as temporary:
        temporary.write_text(text, encoding="utf-8", newline="\n")
