"""Reading a file within the size limit, and replacing one so that it is never half written."""

from __future__ import annotations

import errno
import os
import secrets
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from tropigui.plan.errors import PlanError
from tropigui.plan.limits import MAX_FILE_BYTES, check_size

_PIECE = 2**22


def read_bytes(path: Path) -> bytes:
    _check_name(path)
    try:
        if path.is_dir():
            raise PlanError("this is a folder, not a file")
        check_size(size := path.stat().st_size)
        with path.open("rb") as stream:
            # A pipe or a device reports no size, and comes in pieces.
            pieces = [stream.read(size)]
            while len(pieces) * _PIECE <= MAX_FILE_BYTES + _PIECE and (more := stream.read(_PIECE)):
                pieces.append(more)
    except OSError as error:
        raise PlanError(f"cannot be read: {error.strerror or error}") from error
    check_size(sum(map(len, pieces)))
    return b"".join(pieces)


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream whose content replaces the file if the block ends well; else nothing changes.

    A symbolic link is followed, and an existing file keeps its permissions.
    """
    _check_name(path)
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")
    try:
        old = _writable_status(target)
        with draft.open("xb") as stream:
            if old:
                _copy_rights(old, draft)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    except OSError as error:
        raise PlanError(f"cannot be written: {error.strerror or error}") from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _check_name(path: Path) -> None:
    with suppress(UnicodeError):
        if b"\0" not in os.fsencode(path):
            return
    raise PlanError("no file can have this name")


def _writable_status(target: Path) -> os.stat_result | None:
    """Renaming would replace anything at all, so refuse here what opening would refuse."""
    if not target.exists():
        return None
    if not target.is_file():
        raise OSError(errno.EINVAL, "it is not an ordinary file")
    if not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "it is read-only")
    return target.stat()


def _copy_rights(old: os.stat_result, draft: Path) -> None:
    # Not every user may give a file away, and not every file system has modes.
    if hasattr(os, "chown"):
        for owner in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError):
                os.chown(draft, *owner)
    with suppress(OSError):
        draft.chmod(stat.S_IMODE(old.st_mode))
