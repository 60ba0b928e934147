"""A save changes nobody's access to a file. The kernel is the judge of who has what."""

import errno
import os
import struct
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from tropigui import PlanError
from tropigui.formats import disk

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's ACLs")

ACL, DEFAULT_ACL = "system.posix_acl_access", "system.posix_acl_default"
OWNER, COLLEAGUE, TEAM, STAFF = 60_001, 60_002, 61_001, 61_002
PEOPLE = [
    (OWNER, [STAFF]),
    (COLLEAGUE, [STAFF]),
    (60_003, [TEAM]),
    (60_004, [STAFF]),
    (60_005, [STAFF, TEAM]),
    (60_006, [61_003]),
]


def share(path, name=ACL, group=0):
    """Let the owner and one colleague read and write."""
    entries = [(1, 6, -1), (2, 6, COLLEAGUE), (4, group, -1), (16, 6, -1), (32, 0, -1)]
    packed = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
    try:
        os.setxattr(path, name, packed)
    except OSError:
        pytest.skip("the file system has no ACLs")


def access_of(path):
    return path.stat().st_mode, {name: os.getxattr(path, name) for name in os.listxattr(path)}


def save(path):
    with disk.replacing(path) as stream:
        stream.write(b"new")


@contextmanager
def acting_as(user, groups):
    own_group, own_groups = os.getgid(), os.getgroups()
    os.setgroups(groups)
    os.setresgid(groups[0], groups[0], own_group)
    os.setresuid(user, user, 0)
    try:
        yield
    finally:
        os.setresuid(0, 0, 0)
        os.setresgid(own_group, own_group, own_group)
        os.setgroups(own_groups)


def rights_of(person, path):
    with acting_as(*person):
        return os.access(path, os.R_OK), os.access(path, os.W_OK)


@pytest.fixture
def path():
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o777)
        (path := Path(folder, "plan")).write_text("old")
        yield path


def test_an_acl_and_other_attributes_stay(path):
    share(path)
    os.setxattr(path, "user.xdg.tags", b"site")
    before = access_of(path)
    save(path)
    assert (path.read_text(), access_of(path)) == ("new", before)


def test_the_folder_hands_its_acl_down_only_to_a_new_file(path):
    path.chmod(0o640)
    share(path.parent, DEFAULT_ACL)
    before = access_of(path)
    save(path)
    save(path.with_name("another"))
    assert access_of(path) == before
    assert ACL in os.listxattr(path.with_name("another"))


@pytest.mark.parametrize(
    ("has_acl", "saver"), [(True, 0), (True, 1), (False, 0), (False, 2), (False, 4)]
)
def test_everyone_keeps_their_rights_whoever_saves(path, has_acl, saver):
    if os.geteuid():
        pytest.skip("only root can act as other users")
    os.chown(path, OWNER, TEAM)
    share(path, group=4)
    if not has_acl:
        os.removexattr(path, ACL)
        path.chmod(0o660)
    before = [rights_of(person, path) for person in PEOPLE]
    assert {(True, True), (False, False)} <= set(before)
    with acting_as(*PEOPLE[saver]):
        save(path)
    assert [rights_of(person, path) for person in PEOPLE] == before


def test_a_save_that_cannot_keep_an_acl_changes_nothing(path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    share(path)
    monkeypatch.setattr(os, "setxattr", refuse)
    with pytest.raises(PlanError, match="No space"):
        save(path)
    assert (path.read_text(), list(path.parent.iterdir())) == ("old", [path])
