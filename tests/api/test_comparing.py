import pytest

import tropigui
from tropigui import Link, Plan, PlanError, Task
from tropigui.cli.main import main

OLD = Plan([Task("A", duration=2), Task("B", duration=1)], [Link("A", "B", type="FS")], name="Old")
SLIP = "- 3 days: A takes 5 days, not 2 days"


def slipped(plan):
    return plan.replace(tasks=[Task("A", duration=5), plan.tasks[1]])


def test_a_script_keeps_baselines_and_compares():
    plan = slipped(tropigui.solve(OLD).with_baseline("Agreed"))
    assert SLIP in tropigui.solve(plan).compare()
    solution = tropigui.solve(tropigui.solve(plan).with_baseline("Revised"))
    assert SLIP not in solution.compare()
    assert SLIP in solution.compare("Agreed")
    assert solution.compare(OLD).startswith("Compared with Old\n- The plan finishes 3 days later")
    with pytest.raises(PlanError, match='no baseline is called "First": the plan has "Agreed"'):
        solution.compare("First")


def test_the_command_compares_with_a_baseline_or_a_file(tmp_path, capsys):
    old, new = str(tmp_path / "old.tropi"), str(tmp_path / "new.tropi")
    tropigui.save(OLD, old)
    tropigui.save(slipped(tropigui.solve(OLD).with_baseline("Agreed")), new)
    for words in ([new], [new, old], [new, "--baseline", "Agreed"]):
        assert main(["compare", *words]) == 0
        assert SLIP in capsys.readouterr().out
    assert main(["compare", old]) == 2
    assert "old.tropi: the plan has no baseline" in capsys.readouterr().err
