"""Reading a file within the size limit, and replacing one so that it is never half written."""

from __future__ import annotations

import errno
import os
import re
import secrets
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from tropigui.formats.permissions import copy_access
from tropigui.support.errors import PlanError
from tropigui.support.limits import MAX_FILE_BYTES, check_size
from tropigui.support.translation import tr

if sys.platform != "win32":
    import fcntl

_PIECE = 2**22
_NAME_KEPT = 40
_SECONDS_TO_LOCK = 10


def read_bytes(path: Path) -> bytes:
    _check_name(path)
    try:
        if path.is_dir():
            raise PlanError(tr("this is a folder, not a file"))
        check_size(size := path.stat().st_size)
        with path.open("rb") as stream:
            # A pipe or a device reports no size, and comes in pieces.
            pieces = [stream.read(size)]
            while len(pieces) * _PIECE <= MAX_FILE_BYTES + _PIECE and (more := stream.read(_PIECE)):
                pieces.append(more)
    except OSError as error:
        raise PlanError(
            tr("cannot be read: {strerror}", strerror=error.strerror or error)
        ) from error
    check_size(sum(map(len, pieces)))
    return b"".join(pieces)


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream whose content replaces the file if the block ends well; else nothing changes.

    A symbolic link is followed, and an existing file keeps who may read and write it.
    """
    _check_name(path)
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:_NAME_KEPT]}.{secrets.token_hex(4)}.tropigui.tmp")
    try:
        _check_writable(target)
        exists = target.exists()
        remove_leftovers(target)
        with ExitStack() as until_renamed:
            with open(draft, "xb", opener=_open_privately if exists else None) as stream:
                with suppress(OSError):  # Not every file system has locks.
                    until_renamed.enter_context(_locked(draft))
                if exists:
                    copy_access(target, draft)
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            draft.replace(target)
        _sync_folder(target.parent)
    except OSError as error:
        raise PlanError(
            tr("cannot be written: {strerror}", strerror=error.strerror or error)
        ) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def remove_leftovers(target: Path) -> None:
    """Delete the temporary files that killed saves left in the folder of `target`."""
    pattern = re.compile(r"\..*\.[0-9a-f]{8}\.tropigui\.tmp", re.DOTALL)
    with suppress(OSError), os.scandir(target.parent) as entries:
        for entry in entries:
            if pattern.fullmatch(entry.name) and entry.is_file(follow_symlinks=False):
                with suppress(OSError):
                    _remove_if_abandoned(Path(entry))


def _remove_if_abandoned(draft: Path) -> None:
    status = draft.stat()
    # A save that has only just begun may not have its lock yet.
    if status.st_size or time.time() - status.st_mtime > _SECONDS_TO_LOCK:
        with _locked(draft):
            draft.unlink()


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    """Raises `OSError` if another holds the lock, which ends with its process."""
    if sys.platform == "win32":
        yield  # There an open file cannot be deleted.
    else:
        with path.open("r+b") as stream:
            fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
            yield


def _check_name(path: Path) -> None:
    with suppress(UnicodeError):
        if b"\0" not in os.fsencode(path):
            return
    raise PlanError(tr("no file can have this name"))


def _check_writable(target: Path) -> None:
    """Renaming would replace anything at all, so refuse here what opening would refuse."""
    if not target.exists():
        return
    if not target.is_file():
        raise OSError(errno.EINVAL, tr("it is not an ordinary file"))
    if not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, tr("it is read-only"))


def _open_privately(path: str, flags: int) -> int:
    """Whoever opened a draft before it had its rights could go on reading it."""
    return os.open(path, flags, 0o600)


def _sync_folder(folder: Path) -> None:
    """Make a renaming outlast a power cut. Windows and some file systems cannot."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
