import pytest

from tests.formats.planners.damage import damaged
from tests.formats.planners.files import Opened
from tropigui.formats.options import ReadOptions
from tropigui.formats.planners.benchmarks import psplib
from tropigui.support.errors import PlanError

PROJECT = """\
**********
projects                      :  1
jobs (incl. supersource/sink ):  4
RESOURCES
  - renewable                 :  2   R
  - nonrenewable              :  1   N
  - doubly constrained        :  0   D
**********
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        1          1           4
   3        1          1           4
   4        1          0
**********
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  R 2  N 1
----------
  1      1     0       0    0    0
  2      1     3       6    0    9
  3      1     5       2    1    9
  4      1     0       0    0    0
**********
RESOURCEAVAILABILITIES:
  R 1  R 2  N 1
    7    1   20
**********
"""


def test_jobs_become_tasks_with_finish_start_links_and_uses():
    opened = Opened(psplib, PROJECT.replace("\n", "\r\n"))
    plan = opened.plan
    assert opened.ids == ["1", "2", "3", "4"]
    assert list(map(plan.units.number, plan.tasks.duration)) == [0, 3, 5, 0]
    assert opened.links == ["1 FS 0d 2", "1 FS 0d 3", "2 FS 0d 4", "3 FS 0d 4"]
    assert dict(plan.tasks.uses[2]) == {"R1": 200, "R2": 100}
    assert plan.resources.capacity.tolist() == [700, 100]
    assert "used up" in opened.notes


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("):  4", "):  x", 'line 3: "x" is not a whole number'),
        ("   2        1 ", "   2        3 ", "line 12: .*3 modes"),
        ("2   3\n", "2\n", "line 11: activity 1 has 2 successors, not 1"),
        ("2   3\n", "2   0\n", "line 11: the successor 0"),
        ("REQUESTS", "WISHES", 'breaks off before the heading "REQUESTS/DURATIONS"'),
        ("    7    1   20", "    7", "line 26: capacities: 3 expected"),
    ],
)
def test_errors_name_line_and_cause(old, new, message):
    with pytest.raises(PlanError, match=message):
        Opened(psplib, PROJECT.replace(old, new))


def test_a_damaged_file_gives_a_plan_or_a_plan_error():
    read = 0
    for seed in range(300):
        try:
            read += len(psplib.read(damaged(PROJECT.encode(), seed), ReadOptions()).plan.tasks) == 4
        except PlanError:
            continue
    assert 0 < read < 300
