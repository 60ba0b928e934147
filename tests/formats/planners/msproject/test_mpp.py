"""The converter's life, with a stand-in for Java. `test_mpxj` runs the real one."""

import os
import sys
import tempfile
import time
from pathlib import Path

import pytest

from tests.formats.planners.files import Opened, project, task
from tropigui.formats.planners.msproject import mpp
from tropigui.support.cancellation import Cancelled
from tropigui.support.errors import PlanError

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the stand-in is a shell script")

MPP = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)


@pytest.fixture
def java(tmp_path, monkeypatch):
    """Makes a script the only Java. Whatever it does, no file may be left of the conversion."""
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("JAVA_HOME", raising=False)

    def make(script):
        (tmp_path / "java").write_text(f"#!/bin/sh\nPATH={os.defpath}\n{script}\n")
        (tmp_path / "java").chmod(0o755)

    yield make
    assert list(scratch.iterdir()) == []


def is_running(pid):
    """A killed process takes a moment to go, and then waits to be collected."""
    for _ in range(200):
        try:
            if Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2].startswith("Z"):
                return False
        except OSError:
            return False
        time.sleep(0.01)
    return True


def test_what_the_converter_writes_is_read(java, tmp_path):
    (tmp_path / "made").write_text(project(task(1)))
    java(f'for out; do :; done; cp "{tmp_path}/made" "$out"')
    assert Opened(mpp, MPP).starts == ["02 08:00"]


def test_a_failure_is_quoted(java):
    java("echo 'org.mpxj.MPXJException: File is password protected'; echo '  at x'; exit 1")
    with pytest.raises(PlanError, match=r"\(File is password protected\).*Save As"):
        Opened(mpp, MPP)


@pytest.mark.parametrize("ending", [Cancelled, PlanError, KeyboardInterrupt])
def test_a_converter_that_hangs_is_ended_with_all_that_it_started(
    java, tmp_path, monkeypatch, ending
):
    pids = tmp_path / "pids"
    java(f'sleep 100 & echo $$ $! > "{pids}.new"; mv "{pids}.new" "{pids}"; wait')

    def progress(_):
        if pids.exists() and ending is PlanError:
            monkeypatch.setattr(mpp, "MOST_SECONDS", 0)
        elif pids.exists():
            raise ending

    with pytest.raises(ending):
        Opened(mpp, MPP, progress=progress)
    assert [is_running(pid) for pid in pids.read_text().split()] == [False, False]


def test_what_is_missing_is_named(java, monkeypatch):
    with pytest.raises(PlanError, match=r"needs Java: install .*Save As"):
        Opened(mpp, MPP)
    monkeypatch.setattr(mpp, "find_spec", lambda _: None)
    with pytest.raises(PlanError, match=r"pip install mpxj.*Save As"):
        Opened(mpp, MPP)


def test_other_kinds_of_file_never_reach_the_converter(java):
    assert Opened(mpp, project(task(1))).ids == ["1"]
    with pytest.raises(PlanError, match="not a file of MS Project"):
        Opened(mpp, b"PK\x03\x04")
