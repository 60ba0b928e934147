"""The set-up script, with the real venv and pip, on a tiny project that needs no network."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import bootstrap
import system_packages
from environment import Environment
from reporting import SetupError

PROJECT = """
[build-system]
requires = []
build-backend = "backend"
backend-path = ["."]
"""
BACKEND = r"""
import os, zipfile

def build_editable(folder, config_settings=None, metadata_directory=None):
    name = "tiny-1-py3-none-any.whl"
    with zipfile.ZipFile(os.path.join(folder, name), "w") as wheel:
        wheel.writestr("tiny.pth", os.getcwd())
        wheel.writestr("tiny-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: tiny\nVersion: 1")
        wheel.writestr("tiny-1.dist-info/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true")
        wheel.writestr("tiny-1.dist-info/RECORD", "")
    return name
"""
PROGRAM = """
import json, os, sys
print(json.dumps({"words": sys.argv[1:], "folder": os.getcwd(), "file": __file__}))
sys.exit(7)
"""


def start(checkout, *words, folder=None):
    command = [sys.executable, checkout / "packaging" / "bootstrap.py", "solve", *words]
    variables = os.environ | {"PIP_NO_INDEX": "1"}
    return subprocess.run(command, cwd=folder, env=variables, capture_output=True, text=True)


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    """Each test leaves it in working order."""
    folder = tmp_path_factory.mktemp("set-up").resolve() / "my plans é"
    shutil.copytree(bootstrap.CHECKOUT / "packaging", folder / "packaging")
    (folder / "tropigui").mkdir()
    (folder / "tropigui" / "__init__.py").touch()
    (folder / "tropigui" / "__main__.py").write_text(PROGRAM)
    (folder / "backend.py").write_text(BACKEND)
    (folder / "pyproject.toml").write_text(PROJECT)
    (folder / ".venv" / "bin").mkdir(parents=True)  # As an interrupted set-up leaves it.
    first = start(folder)
    assert (first.returncode, json.loads(first.stdout)["words"]) == (7, ["solve"]), first.stderr
    return folder


def test_a_later_start_only_runs_the_program(checkout, tmp_path):
    (tmp_path / "json.py").write_text("raise SystemExit('the caller’s module')", encoding="utf-8")
    done = start(checkout, "a plan.tropi", "--json", folder=tmp_path)
    seen = json.loads(done.stdout)
    assert (done.returncode, done.stderr) == (7, "")
    assert seen["words"] == ["solve", "a plan.tropi", "--json"]
    assert tmp_path.samefile(seen["folder"])


def test_a_changed_project_is_installed_again_until_that_succeeds(checkout):
    (checkout / "pyproject.toml").write_text("not TOML")
    failed = start(checkout)
    assert (failed.returncode, failed.stdout) == (2, "")
    assert "pip failed" in failed.stderr

    (checkout / "pyproject.toml").write_text(PROJECT + "# changed")
    done = start(checkout)
    assert done.returncode == 7
    assert "installing" in done.stderr
    assert "making" not in done.stderr


def test_changed_constraints_are_installed_at_once(checkout):
    constraints = checkout / "packaging" / "constraints.txt"
    tested = constraints.read_text()
    constraints.write_text("tiny==2")
    failed = start(checkout)
    constraints.write_text(tested)
    assert (failed.returncode, "tiny" in failed.stderr) == (2, True)


def test_a_package_that_lost_its_files_comes_back(checkout):
    next((checkout / ".venv").rglob("tiny.pth")).unlink()
    assert start(checkout).returncode == 7


def test_a_moved_checkout_runs_its_own_code(checkout, tmp_path):
    moved = shutil.copytree(checkout, tmp_path / "moved", symlinks=True)
    assert Path(json.loads(start(moved).stdout)["file"]).parents[1].samefile(moved)


def test_an_old_python_is_told_so():
    bootstrap.check_python((3, 11))
    with pytest.raises(SetupError, match=r"needs Python 3\.11 or later; .* is 3\.9"):
        bootstrap.check_python((3, 9))


@pytest.mark.parametrize(
    ("platform", "python"),
    [("linux", "bin/python"), ("darwin", "bin/python"), ("win32", "Scripts/python.exe")],
)
def test_each_system_has_its_path(platform, python, tmp_path):
    assert Environment(tmp_path, platform).python == tmp_path / ".venv" / python


@pytest.mark.parametrize(
    ("words", "needs", "extra"),
    [
        ("", (*system_packages.WINDOW, system_packages.JAVA), "mpp"),
        ("solve plan.MPP", (system_packages.JAVA,), "mpp"),
        ("solve plan.tropi", (), "mpp"),
        ("export plan.tropi out.csv", (), "mpp"),
        ("export plan.tropi out.PDF", system_packages.PICTURES, "mpp"),
        ("test", system_packages.TESTS, "dev"),
        ("bundle", system_packages.BUNDLE, "bundle"),
    ],
)
def test_a_command_installs_only_what_it_needs(words, needs, extra):
    job = bootstrap.job_for(words.split())
    assert (job.needs, job.extra) == (needs, extra)


def test_tests_run_in_the_checkout_unless_a_path_leads_to_them(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "test_here.py").touch()
    assert bootstrap.job_for(["test", "-q"]).folder == bootstrap.CHECKOUT
    assert bootstrap.job_for(["test", "test_here.py::test_one"]).folder is None


@pytest.mark.parametrize("first", ["test", "bundle"])
def test_the_window_opens_without_pip_after_any_other_job(checkout, first, monkeypatch):
    environment, installs = Environment(checkout), []
    monkeypatch.setattr(environment, "_install", installs.append)
    stamp = environment.folder / "tropigui-stamp.json"
    before = stamp.read_text()
    stamp.write_text(json.dumps(json.loads(before) | {"extras": []}))
    for words in ([first], []):
        environment.prepare(*bootstrap.job_for(words).extras)
    stamp.write_text(before)
    assert len(installs) == 1
