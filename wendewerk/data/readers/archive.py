"""Opening zip files, workbooks among them, without falling for one that inflates beyond measure."""

import copy
import io
import zipfile
import zlib

from wendewerk.core import limits
from wendewerk.core.errors import InputError

#: Tables shrink to a tenth or a thirtieth. Deflate reaches a thousandth only on endless repeats.
_MAX_RATIO = 150
_HARMLESS_BYTES = 5_000_000
_MAX_MEMBERS = 10_000


def checked_archive(name: str, content: bytes) -> zipfile.ZipFile:
    """The archive, if all its members are whole and as large as they claim."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        members = archive.infolist()
        size = sum(member.file_size for member in members)
        if size > limits.MAX_DATA_FILE_BYTES:
            raise InputError(f"{name}: unpacks to more than {limits.MAX_DATA_FILE_BYTES:,} bytes.")
        if size > max(_HARMLESS_BYTES, _MAX_RATIO * len(content)) or len(members) > _MAX_MEMBERS:
            raise InputError(
                f"{name}: unpacks to {size:,} bytes in {len(members):,} parts, far more than data of this size "
                "does. If you trust it, unpack it or save it as CSV."
            )
        for member in members:
            _verify(name, archive, member)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, OverflowError, RuntimeError, ValueError) as error:
        raise InputError(f"{name}: is damaged or encrypted ({error}). Save or download it again.") from None
    return archive


def _verify(name: str, archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> None:
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # others inflate in one piece
        raise InputError(f"{name}: is packed by an unusual method. Unpack it first.")
    probe = copy.copy(member)
    probe.file_size += 1  # a member that understates its size then yields a byte too many
    size = 0
    with archive.open(probe) as stream:
        while piece := stream.read(1 << 20):
            size += len(piece)
    if size != member.file_size:
        raise zipfile.BadZipFile("a part is not of its stated size")
