"""Writing files so that none is ever half written."""

import os
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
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


@contextmanager
def replacing(target: PathLike) -> Iterator[Path]:
    """Give a temporary path to write to, which becomes `target` only if the block ends without an error."""
    path = Path(target).expanduser()
    temporary = prepare_folder(path.parent) / f".{secrets.token_hex(6)}.part{path.suffix}"
    try:
        yield temporary
        with temporary.open("rb+") as written:
            os.fsync(written.fileno())
        temporary.replace(path)
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror or error}).") from None
    finally:
        with suppress(OSError):
            temporary.unlink()


def write_text(target: PathLike, text: str) -> None:
    """Write UTF-8 text, whole or not at all."""
    with replacing(target) as temporary:
        temporary.write_text(text, encoding="utf-8", newline="\n")
