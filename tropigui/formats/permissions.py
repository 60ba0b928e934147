"""Giving a new file the access of the one that it replaces: owner, group, mode and ACL."""

from __future__ import annotations

import ctypes
import errno
import os
import stat
import struct
import sys
from contextlib import suppress
from functools import reduce
from operator import or_
from pathlib import Path

if sys.platform == "win32":
    _DACL = 4

    def copy_access(old: Path, new: Path) -> None:
        """A volume without ACLs, or a share that lets nobody set them, gives the folder's."""
        security, size = ctypes.WinDLL("advapi32"), ctypes.c_ulong()
        security.GetFileSecurityW(str(old), _DACL, None, 0, ctypes.byref(size))
        descriptor = ctypes.create_string_buffer(size.value)
        if security.GetFileSecurityW(str(old), _DACL, descriptor, size, ctypes.byref(size)):
            security.SetFileSecurityW(str(new), _DACL, descriptor)

else:
    _COPYFILE_ACL, _COPYFILE_XATTR = 1, 4
    _ACL = "system.posix_acl_access"
    _ACL_HEADER, _ACL_ENTRY = struct.pack("<I", 2), struct.Struct("<HHI")
    _USER, _GROUP, _NO_ID = 2, 8, 2**32 - 1
    _OWNER, _OWNING_GROUP, _MASK, _OTHERS = ((tag, _NO_ID) for tag in (1, 4, 16, 32))
    _Acl = dict[tuple[int, int], int]
    """Linux's access list: the rights of each tag and id."""

    def copy_access(old: Path, new: Path) -> None:
        """Raises `OSError` if `old` has an ACL that `new` cannot be given."""
        before = old.stat()
        for owner in ((-1, before.st_gid), (before.st_uid, -1)):
            with suppress(OSError):  # Not every user may give a file away.
                os.chown(new, *owner)
        if sys.platform == "linux":
            _copy_acl(old, new)
            _copy_attributes(old, new)
        else:
            _copy_mode(before, new)
        if sys.platform == "darwin":
            parts = _COPYFILE_ACL | _COPYFILE_XATTR
            ctypes.CDLL(None).copyfile(os.fsencode(old), os.fsencode(new), None, parts)

    def _copy_mode(before: os.stat_result, new: Path) -> None:
        mode = stat.S_IMODE(before.st_mode)
        if new.stat().st_gid != before.st_gid:  # Another group gets only what everyone has.
            mode &= ~stat.S_IRWXG | (mode & stat.S_IRWXO) << 3
        with suppress(OSError):  # Not every file system has modes.
            new.chmod(mode)

    def _copy_acl(old: Path, new: Path) -> None:
        before, after, own = old.stat(), new.stat(), _read_acl(old)
        mode = before.st_mode
        acl = own or {_OWNER: mode >> 6 & 7, _OWNING_GROUP: mode >> 3 & 7, _OTHERS: mode & 7}
        if (before.st_uid, before.st_gid) != (after.st_uid, after.st_gid):
            acl = _under_new_owners(acl, before, after)
        entries = (_ACL_ENTRY.pack(tag, acl[tag, who], who) for tag, who in sorted(acl))
        try:
            # This sets the mode too, and ends whatever ACL the folder handed down.
            os.setxattr(new, _ACL, _ACL_HEADER + b"".join(entries))
        except OSError:
            if own or _read_acl(new):
                raise
            _copy_mode(before, new)

    def _read_acl(path: Path) -> _Acl:
        try:
            entries = os.getxattr(path, _ACL)[len(_ACL_HEADER) :]
        except OSError as error:
            if error.errno in (errno.ENODATA, errno.ENOTSUP):
                return {}
            raise
        return {(tag, who): rights for tag, rights, who in _ACL_ENTRY.iter_unpack(entries)}

    def _under_new_owners(acl: _Acl, before: os.stat_result, after: os.stat_result) -> _Acl:
        """An ACL that gives the same people the same rights, by naming the former owners."""
        mask = acl.get(_MASK, 7)
        moved = {key: rights & mask for key, rights in acl.items() if key not in (_OWNER, _OTHERS)}
        if before.st_uid != after.st_uid:
            moved[_USER, before.st_uid] = acl[_OWNER]
        if before.st_gid != after.st_gid:
            former = _GROUP, before.st_gid
            moved[former] = moved.get(former, 0) | moved[_OWNING_GROUP]
            moved[_OWNING_GROUP] = moved.get((_GROUP, after.st_gid), acl[_OTHERS])
        moved[_MASK] = reduce(or_, moved.values())
        return acl | moved

    def _copy_attributes(old: Path, new: Path) -> None:
        """The ACLs of NFS and Samba are extended attributes, as are SELinux labels and tags."""
        with suppress(OSError):
            for name in set(os.listxattr(old)) - {_ACL, "security.ima", "security.evm"}:
                with suppress(OSError):  # Some are only for root to set.
                    os.setxattr(new, name, os.getxattr(old, name))
