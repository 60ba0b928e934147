import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from tropigui import PlanError
from tropigui.formats import disk

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files and limits")


def test_a_failure_in_mid_write_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "plan"
    path.write_text("old")
    with pytest.raises(KeyError), disk.replacing(path) as stream:
        stream.write(b"half")
        raise KeyError
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


@posix
def test_a_symbolic_link_is_followed_and_permissions_are_kept(tmp_path):
    real, alias = tmp_path / "real", tmp_path / "alias"
    real.write_text("old")
    real.chmod(0o640)
    alias.symlink_to(real)
    with disk.replacing(alias) as stream:
        stream.write(b"new")
    assert alias.is_symlink()
    assert (real.read_text(), real.stat().st_mode & 0o777) == ("new", 0o640)


@posix
@pytest.mark.parametrize(
    ("hardship", "folder_mode", "file_mode", "cause"),
    [
        ("resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))", 0o777, 0o666, "too large"),
        ("", 0o555, 0o666, "Permission denied"),
        ("", 0o777, 0o444, "read-only"),
    ],
    ids=["no room", "read-only folder", "read-only file"],
)
def test_a_refusal_by_the_system_is_reported(hardship, folder_mode, file_mode, cause):
    script = f"""
import os, resource, sys, tropigui
plan = tropigui.Plan([tropigui.Task(str(k)) for k in range(99)])
if os.geteuid() == 0:
    os.setuid(65534)
{hardship}
tropigui.save(plan, sys.argv[1])
"""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "plan.tropi")
        path.write_text("old")
        path.chmod(file_mode)
        path.parent.chmod(folder_mode)
        run = subprocess.run(
            [sys.executable, "-B", "-c", script, path], capture_output=True, text=True
        )
        assert f"PlanError: {path}: cannot be written" in run.stderr
        assert cause in run.stderr.splitlines()[-1]
        assert (path.read_text(), list(path.parent.iterdir())) == ("old", [path])


@posix
def test_the_content_is_synced_before_the_renaming_and_the_folder_after(tmp_path, monkeypatch):
    path, synced = tmp_path / "plan", []
    monkeypatch.setattr(os, "fsync", lambda x: synced.append((os.fstat(x).st_ino, path.exists())))
    with disk.replacing(path) as stream:
        stream.write(b"new")
    assert synced == [(path.stat().st_ino, False), (tmp_path.stat().st_ino, True)]


def test_a_huge_file_is_refused_unread(tmp_path):
    path = tmp_path / "huge"
    with path.open("wb") as stream:
        stream.truncate(257 * 2**20)
    with pytest.raises(PlanError, match="256 MB"):
        disk.read_bytes(path)


def test_a_save_removes_what_a_killed_one_left_and_nothing_else(tmp_path):
    script = """
import pathlib, sys
from tropigui.formats import disk
with disk.replacing(pathlib.Path(sys.argv[1])) as stream:
    stream.write(b"half")
    stream.flush()
    print(flush=True)
    input()
"""

    def names_after_saving():
        with disk.replacing(tmp_path / "plan") as stream:
            stream.write(b"new")
        return {path.name for path in tmp_path.iterdir()}

    foreign = {".plan.tmp", ".plan.0123abcd.tmp", ".letter.0123abcd.tmp", "plan.0123abcd.tmp"}
    for name in foreign:
        (tmp_path / name).write_text("text")
    command = [sys.executable, "-c", script, tmp_path / "other"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as saving:
        saving.stdout.readline()
        (in_use,) = names_after_saving() - foreign - {"plan"}
        assert in_use.startswith(".other.")
        saving.kill()
        saving.wait()
    assert names_after_saving() == {"plan", *foreign}
