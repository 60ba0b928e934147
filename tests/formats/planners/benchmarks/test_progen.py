import pytest

from tests.formats.planners.damage import damaged
from tests.formats.planners.files import Opened, schedule_of
from tropigui.formats.options import ReadOptions
from tropigui.formats.planners.benchmarks import progen
from tropigui.support.errors import PlanError

NETWORK = """\
2\t1\t0\t0
0\t1\t2\t1\t2\t[0]\t[0]
1\t1\t2\t2\t3\t[4]\t[3]
2\t1\t2\t1\t3\t[-6]\t[5]
3\t1\t0
0\t1\t0\t0
1\t1\t3\t2
2\t1\t5\t1
3\t1\t0\t0
2
"""


def test_activities_become_tasks_and_lags_start_start_links():
    opened = Opened(progen, NETWORK)
    number = opened.plan.units.number
    assert opened.ids == ["0", "1", "2", "3"]
    assert list(map(number, opened.plan.tasks.duration)) == [0, 3, 5, 0]
    assert opened.links[2:] == ["1 SS 4d 2", "1 SS 3d 3", "2 SS -6d 1", "2 SS 5d 3"]
    assert number(schedule_of(opened.plan).optimum.theta) == 9
    assert [dict(uses) for uses in opened.plan.tasks.uses] == [{}, {"R1": 200}, {"R1": 100}, {}]
    assert opened.plan.resources.capacity.tolist() == [200]
    assert not opened.notes


@pytest.mark.parametrize(
    "data",
    [
        NETWORK.replace("\n", "\r\n\r\n") + "\x1a",
        NETWORK.replace("\n", " \r").replace("\t", "   ").replace("[", "[ "),
        NETWORK.rstrip().encode("utf-16"),
        NETWORK.encode("utf-8-sig"),
    ],
    ids=range(4),
)
def test_white_space_and_encoding_do_not_matter(data):
    assert Opened(progen, data).plan == Opened(progen, NETWORK).plan


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2\t1\t0\t0\n0", "900000\t1\t0\t0\n0", "line 1: .*200,000 tasks"),
        ("\t[3]", "", "line 3: activity 1 has 2 successors"),
        ("2\t3\t[4]", "2\t9\t[4]", "line 3: the successor 9"),
        ("[4]", "4", 'line 3: "4" is not a lag'),
        ("[4]", "[4000000]", "line 3: .*100 years"),
        ("3\t1\t0\n", "3\t2\t0\n", "line 5: .*2 modes"),
        ("1\t1\t3\t2", "1\t1\t-3\t2", "line 7: .*negative"),
        ("1\t1\t3\t2\n", "", "line 7: activity 1"),
        ("3\t2\n2", "3\n2", "line 7: demands: 1 expected"),
        ("3\t2\n2", "3\t-2\n2", "line 7: .*not an amount"),
        ("0\n2\n", "0\n", "line 10: the file breaks off"),
        ("0\n2\n", "0\n2\n2\n", "line 11: .*goes on"),
    ],
)
def test_errors_name_line_and_cause(old, new, message):
    with pytest.raises(PlanError, match=message):
        Opened(progen, NETWORK.replace(old, new))


def test_a_damaged_file_gives_a_plan_or_a_plan_error():
    read = 0
    for seed in range(300):
        data = damaged(NETWORK.encode(), seed)
        try:
            progen.read(data, ReadOptions())
        except PlanError:
            continue
        read += len(Opened(progen, data).ids) == 4
    assert 0 < read < 300
