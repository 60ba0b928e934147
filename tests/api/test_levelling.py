import json
import subprocess
import sys

import pytest

import tropigui
from tropigui import Link, Plan, Resource, Task
from tropigui.cli.main import main


def lifts(**settings):
    tasks = [
        Task("A", duration=2, uses={"crane": 1}),
        Task("B", duration=5, uses={"crane": 1}),
        Task("C", duration=4),
    ]
    links = [Link("A", "C", type="FS")]
    return Plan(tasks, links, resources=[Resource("crane")], objective="finish", **settings)


def test_level_gives_a_plan_with_links_added():
    result = tropigui.level(lifts())
    assert (result.status, result.theta, result.bound) == ("optimal", 7, 7)
    assert result.plan.links[1:] == (Link("A", "B", type="FS", resource="crane"),)
    assert tropigui.level(lifts(deadline=6)) == tropigui.Levelling("impossible", None, None, None)
    with pytest.raises(tropigui.PlanError, match="seconds: "):
        tropigui.level(lifts(), float("nan"))


def test_the_command_writes_only_a_plan_that_has_an_order(tmp_path, capsys):
    tropigui.save(lifts(deadline=6), path := tmp_path / "lifts.tropi")
    command = ["level", str(path), str(out := tmp_path / "out.tropi"), "--json"]
    assert main(command) == 1
    printed = capsys.readouterr()
    assert json.loads(printed.out)["status"] == "impossible"
    assert "A and B cannot take turns with crane" in printed.err
    assert "--allow-late" in printed.err
    assert not out.exists()

    assert main([*command, "--allow-late", "--seconds", "5"]) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out) == {"status": "optimal", "theta": 7, "bound": 7, "links": 1}
    assert "late: B misses" in printed.err
    assert tropigui.load(out).links[1].resource == "crane"


def test_neither_search_is_loaded_until_someone_levels():
    code = (
        "import sys, tropigui.cli.main, tropigui.api, tropigui.ui.shell.window;"
        "print([m for m in sys.modules if 'ortools' in m or 'ing.placing' in m or m == 'numba'])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
