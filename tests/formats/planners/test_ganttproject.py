import pytest

from tests.formats.planners.files import Opened, bar, depend, gantt_file, open_gantt
from tropigui.formats.planners import ganttproject
from tropigui.formats.planners.msproject import read as mspdi
from tropigui.plan.model.fields import MONEY
from tropigui.support.errors import PlanError


def week(only_shown):
    return (
        '<day-types><default-week sun="0" mon="0" tue="1" wed="0" thu="0" fri="0" sat="0"/>'
        f'<only-show-weekends value="{only_shown}"/></day-types>'
    )


def test_nested_tasks_are_the_outline():
    dig = bar(4, 2, "<notes> Mind the pipe </notes>", name="Dig", duration=2)
    opened = open_gantt(
        bar(0, 2, depend(7), bar(2, 2, dig, name="Ground"), name="Base"),
        bar(7, 4, meeting="true"),
    )
    assert opened.dates == {"4": ("02 08:00", "03 17:00"), "7": ("04 08:00", "04 08:00")}
    assert list(opened.plan.phase_paths) == ["Base / Ground", ""]
    assert (opened.plan.name, opened.plan.tasks.notes[0]) == ("Shed", "Mind the pipe")
    assert opened.links == ["0 FS 0d 7"]
    assert opened.fidelity.is_whole


def test_link_types():
    links = (depend(1, kind, kind - 2) for kind in range(1, 5))
    opened = open_gantt(bar(0, 2, *links), bar(1, 9))
    assert opened.links == ["0 SS -1d 1", "0 FS 0d 1", "0 FF 1d 1", "0 SF 2d 1"]


def test_a_bar_stays_unless_strong_links_bring_it_there():
    links = depend(1), depend(2, hardness="Rubber"), depend(3)
    opened = open_gantt(bar(0, 2, *links), bar(1, 3), bar(2, 3), bar(3, 5))
    assert opened.bounds("earliest_start") == ["2026-03-02", "", "2026-03-03", "2026-03-05"]
    assert opened.starts == ["02 08:00", "03 08:00", "03 08:00", "05 08:00"]


def test_a_rubber_link_beside_a_strong_one_needs_no_earliest_start():
    short, long = bar(0, 2, depend(2)), bar(1, 2, depend(2, hardness="Rubber"), duration=3)
    opened = open_gantt(short, long, bar(2, 5))
    assert opened.bounds("earliest_start") == ["2026-03-02", "2026-03-02", ""]
    assert opened.starts == ["02 08:00", "02 08:00", "05 08:00"]


def test_a_third_date_counts_only_with_its_constraint():
    bars = (bar(k, 2, thirdDate="2026-03-05", thirdDate_constraint=k) for k in (0, 1))
    assert open_gantt(*bars).starts == ["02 08:00", "05 08:00"]


def test_progress_becomes_facts_and_overrides_a_link():
    first = bar(0, 2, depend(1), duration=5, complete=100)
    opened = open_gantt(first, bar(1, 3, complete=25, duration=2))
    assert (opened.dates["1"], opened.links) == (("03 08:00", "04 17:00"), ["(0 FS 0d 1)"])
    assert opened.bounds("actual_finish") == ["2026-03-06 17:00", ""]
    assert opened.plan.units.number(opened.plan.tasks.remaining[1]) == 1.5


def test_links_move_bars_that_were_never_scheduled():
    opened = open_gantt(bar(0, 2, depend(1), duration=3), bar(1, 2, depend(2)), bar(2, 2))
    assert opened.starts == ["02 08:00", "05 08:00", "06 08:00"]


def test_the_earliest_begin_of_a_summary_binds_nothing():
    summary = bar(1, 9, bar(2, 2), thirdDate="2026-03-09", thirdDate_constraint=1)
    assert open_gantt(summary).starts == ["02 08:00"]


def test_a_yearly_working_day_is_none():
    saturday = '<date year="" month="3" date="7" type="WORKING_DAY"/>'
    assert open_gantt(bar(0, 6, duration=2), calendars=saturday).dates["0"][1] == "09 17:00"


@pytest.mark.parametrize(("only_shown", "finish"), [("false", "08 17:00"), ("true", "07 17:00")])
def test_1_is_a_day_off_unless_weekends_are_only_shown(only_shown, finish):
    assert open_gantt(bar(0, 2, duration=6), calendars=week(only_shown)).dates["0"][1] == finish


def test_holidays_working_days_and_labels():
    days = (
        '<date year="2026" month="3" date="7" type="WORKING_DAY"/>'
        '<date year="2026" month="3" date="4" type="NEUTRAL"/>'
        '<date year="2026" month="3" date="5"/><date year="" month="3" date="3" type="HOLIDAY"/>'
    )
    opened = open_gantt(bar(0, 2, duration=4), calendars=days)
    assert opened.dates["0"] == ("02 08:00", "07 17:00")
    assert max(opened.exceptions) == "2031-03-03"


def test_the_earliest_versions_wrote_the_day_first():
    assert open_gantt(bar(0, 2, start="04/03/2026")).starts == ["04 08:00"]


def test_resources_and_baselines_carry_over():
    rest = (
        '<resources><resource id="0" name="Ann"><rate value="40"/></resource></resources>'
        '<allocations><allocation task-id="0" resource-id="0" load="50.0"/></allocations>'
        '<previous><previous-tasks name="Bid"><previous-task id="0" start="2026-03-06"'
        ' duration="2"/><previous-task id="9" start="2026-03-06" duration="2"/></previous-tasks>'
        "</previous>"
    )
    opened = open_gantt(bar(0, 2), rest=rest)
    assert opened.uses == ["Ann x0.5"]
    assert opened.baselines == {"Bid": {"0": ("06 08:00", "09 17:00")}}
    assert opened.plan.resources.rate[0] == 5 * MONEY


def test_errors_name_place_and_cause():
    with pytest.raises(PlanError, match='line 5, task: duration: "two" is not a number'):
        open_gantt(bar(0, 2, duration="two"))
    with pytest.raises(PlanError, match="not a GanttProject file"):
        Opened(ganttproject, "<plan/>")


def test_a_file_that_was_saved_as_xml_opens():
    unmarked = gantt_file(bar(0, 2, depend(1), duration=2), bar(1, 4))
    opened = Opened(mspdi, unmarked.replace("<project ", '<project view-date="2026-03-01" '))
    assert (opened.starts, opened.links) == (["02 08:00", "04 08:00"], ["0 FS 0d 1"])
    with pytest.raises(PlanError, match="if GanttProject saved it"):
        Opened(mspdi, unmarked)
