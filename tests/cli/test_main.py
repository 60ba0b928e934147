import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import tropigui
from tests.plans import fair, link, make, task
from tropigui.cli.main import main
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


def test_options_correct_how_a_table_is_read(capsys):
    Path("t.csv").write_bytes("Verk,Lengd,Fee\nTető,2,900\n".encode("cp1250"))
    assert main(["solve", "t.csv"]) == 2
    assert "--column" in capsys.readouterr().err
    flags = ["--encoding", "windows-1250", "--column", "Lengd=duration", "--column", "C="]
    assert main(["solve", "t.csv", "--json", *flags]) == 0
    (found,) = json.loads(capsys.readouterr().out)["tasks"]
    assert (found["name"], found["finish"]) == ("Tető", 2)
    plan = tropigui.load("t.csv", encoding="cp1250", columns={"Lengd": "duration"})
    assert (plan.tasks[0].name, plan.tasks[0].duration) == ("Tető", 2)


def test_a_conflict_exits_1_with_its_fixes_and_exports_no_schedule(capsys, tmp_path):
    assert main(["solve", "late.tropi"]) == 1
    assert "Move the deadline to day 7. On time: recovers 1 day." in capsys.readouterr().out
    assert main(["export", "late.tropi", "out.csv"]) == 1
    assert not (tmp_path / "out.csv").exists()
    assert main(["export", "late.tropi", "out.tropi"]) == 0


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("solve absent.tropi", "absent.tropi: cannot be read"),
        ("solve .", "folder"),
        ("solve fair.tropi --project A", "only a Primavera file"),
        ("export fair.tropi out.doc", "out.doc: cannot write this type"),
        ("export fair.tropi nowhere/out.csv", "out.csv: cannot be written"),
        pytest.param(f"export fair.tropi {'a' * 300}.csv", "cannot be written", id="long name"),
        ("solve a\0.tropi", "no file can have this name"),
        ("export fair.tropi a\0.tropi", "no file can have this name"),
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


def test_a_name_cannot_break_a_line_or_command_the_terminal(capsys, tmp_path):
    write_plan(tmp_path / "odd.tropi", make([task("A", name="Dig\n\x1b[2J")], objective="finish"))
    main(["solve", "odd.tropi"])
    assert "Dig  [2J starts no sooner than the project" in capsys.readouterr().out


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize(("file", "full"), [("fair.tropi", "stdout"), ("absent.tropi", "stderr")])
def test_a_full_disk_is_not_taken_for_an_infeasible_plan(file, full):
    with Path("/dev/full").open("w") as device:
        streams = {"stderr": subprocess.PIPE, full: device}
        run = subprocess.run([sys.executable, "-m", "tropigui", "solve", file], **streams)
    assert run.returncode == 2
    assert full == "stderr" or run.stderr.startswith(b"tropigui: the answer cannot be written")


def test_a_fix_past_a_limit_is_not_offered(capsys, tmp_path):
    late = task("A", 2, earliest_start="9999-12-31", latest_finish="9999-12-30")
    early = task("A", 2, latest_finish="0001-01-01")
    for entry, offered in ((late, "Not before"), (early, "Due by")):
        write_plan(tmp_path / "far.tropi", make([entry], calendar={"start": "2026-03-02"}))
        assert main(["solve", "far.tropi"]) == 1
        (fix,) = [line for line in capsys.readouterr().out.splitlines() if "Fix: Move" in line]
        assert offered in fix


def test_a_small_plan_loads_neither_qt_nor_the_compiler(tmp_path):
    tasks = [task(str(k), latest_start=50) for k in range(1000)]
    links = [link(str(k % 1000), str(k // 17), -1, max_lag=9) for k in range(17_000)]
    write_plan(tmp_path / "fair.tropi", make(tasks, links))
    script = (
        "import sys; from tropigui.cli.main import main;"
        "main(['solve', 'fair.tropi']); main(['export', 'fair.tropi', 'out.csv']);"
        "print({'PySide6', 'numba'} & set(sys.modules))"
    )
    assert python("-c", script).stdout.splitlines()[-1] == b"set()"


def test_a_console_without_greek_still_gets_help():
    run = python("-m", "tropigui", "--help", PYTHONIOENCODING="ascii")
    assert (run.returncode, b"examples:" in run.stdout) == (0, True)


def test_redirected_output_is_utf_8_whatever_the_code_page():
    script = (
        "import sys; from tropigui.cli.main import main;"
        "sys.stdout.reconfigure(encoding='cp1252'); sys.stderr.reconfigure(encoding='cp1252');"
        "main(['solve', 'Щит.tropi']); main(['--help'])"
    )
    run = python("-c", script, without=["PYTHONIOENCODING"])
    assert "print θ and" in run.stdout.decode()
    assert "Щит.tropi" in run.stderr.decode()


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
