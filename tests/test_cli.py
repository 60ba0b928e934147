import json
import os
import subprocess
import sys

import pytest

import tropigui
from tests.plans import fair
from tropigui.cli import main
from tropigui.formats.registry import write_plan


@pytest.fixture(autouse=True)
def plans(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_plan(tmp_path / "fair.tropi", fair())
    write_plan(tmp_path / "late.tropi", fair(deadline=6))


def python(*words, without=(), **variables):
    environment = {k: v for k, v in os.environ.items() if k not in without} | variables
    return subprocess.run(
        [sys.executable, *words], capture_output=True, env=environment, timeout=60
    )


def test_solve_prints_theta_the_schedule_and_the_chain(capsys):
    assert main(["solve", "fair.tropi"]) == 0
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert lines[0] == "All tasks can start within 5 days of each other."
    assert "D Print tickets 1 3 1 8" in lines
    assert "+3 days Open fair starts at least 3 days after Wire lights starts" in lines


def test_options_choose_the_schedule_and_the_objective(capsys):
    main(["solve", "fair.tropi", "--json", "--at", "1"])
    assert [t["start"] for t in json.loads(capsys.readouterr().out)["tasks"]] == [4, 6, 9, 8]
    assert main(["export", "fair.tropi", "out.tropi", "--at", ".25", "--objective", "finish"]) == 0
    saved = tropigui.load("out.tropi")
    assert (saved.choice["at"], tropigui.solve(saved).theta) == (0.25, 7)


def test_a_conflict_exits_1_with_its_fixes_and_exports_no_schedule(capsys, tmp_path):
    assert main(["solve", "late.tropi"]) == 1
    assert "Move the plan's deadline to day 7" in capsys.readouterr().out
    assert main(["export", "late.tropi", "out.csv"]) == 1
    assert not (tmp_path / "out.csv").exists()
    assert main(["export", "late.tropi", "out.tropi"]) == 0


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("solve absent.tropi", "absent.tropi: cannot be read"),
        ("solve .", "folder"),
        ("solve plan.mpp", "Save As"),
        ("solve plan.xls", "xlsx"),
        ("export fair.tropi out.doc", "out.doc: cannot write this type"),
        ("export fair.tropi nowhere/out.csv", "out.csv: cannot be written"),
    ],
)
def test_bad_input_is_one_message_and_exit_2(words, message, capsys):
    assert main(words.split()) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert message in err


@pytest.mark.parametrize("at", ["1.5", "-0.1", "nan", "half"])
def test_a_position_off_the_slider_is_a_usage_error(at, capsys):
    with pytest.raises(SystemExit) as stopped:
        main(["solve", "fair.tropi", f"--at={at}"])
    assert stopped.value.code == 2
    assert "from 0 to 1" in capsys.readouterr().err


def test_a_small_plan_loads_neither_qt_nor_the_compiler():
    script = (
        "import sys; from tropigui.cli import main;"
        "main(['solve', 'fair.tropi']); main(['export', 'fair.tropi', 'out.csv']);"
        "print({'PySide6', 'numba'} & set(sys.modules))"
    )
    assert python("-c", script).stdout.splitlines()[-1] == b"set()"


def test_a_console_without_greek_still_gets_help():
    run = python("-m", "tropigui", "--help", PYTHONIOENCODING="ascii")
    assert (run.returncode, b"examples:" in run.stdout) == (0, True)


def test_dates_do_not_depend_on_the_time_zone(tmp_path):
    write_plan(tmp_path / "dated.tropi", fair(calendar={"start": "2026-03-05"}))
    for zone in ("America/New_York", "Asia/Kolkata"):
        run = python("-m", "tropigui", "solve", "dated.tropi", "--json", TZ=zone)
        assert json.loads(run.stdout)["tasks"][1]["start_date"] == "2026-03-10T08:00"


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_the_window_points_to_solve():
    unset = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM", "XDG_RUNTIME_DIR", "XDG_SESSION_TYPE")
    run = python("-m", "tropigui", without=unset)
    assert run.returncode == 2
    assert b"no display" in run.stderr
    assert b"tropigui solve" in run.stderr
