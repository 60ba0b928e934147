import io
import json
import random
from pathlib import Path

import pytest

from tests.oracle import random_record
from tests.plans import DAY, link, long_plan, make, task
from tests.seeds import seeds
from tropigui import PlanError
from tropigui.formats import tropi
from tropigui.formats.options import ReadOptions
from tropigui.plan.records.read import read_plan
from tropigui.support.assets import resource
from tropigui.support.cancellation import Cancelled

HEAD = '"format": "tropigui", "version": 1'


def written(plan):
    stream = io.BytesIO()
    tropi.write(stream, plan)
    return stream.getvalue()


def read(data, **options):
    return tropi.read(data.encode() if isinstance(data, str) else data, ReadOptions(**options)).plan


@pytest.mark.parametrize("seed", seeds(40))
def test_a_saved_plan_reads_back_equal(seed):
    plan = read_plan(random_record(seed))
    assert read(written(plan)) == plan


def test_awkward_texts_dates_and_choices_survive():
    name = 'a "b"\n<c>\u2028 \\ Ж 漢 \ud800'
    tasks = [task(name, "20m", name=name, latest_start="2026-03-06T14:00:30", position=[1.5, -2])]
    calendar = {
        "start": "2026-03-02",
        "hours": {"sun": ["00:00-24:00"]},
        "exceptions": {"2026-03-08": []},
    }
    plan = make(tasks, calendar=calendar, choice={"at": 1e-7, "held": {name: "2026-03-15"}})
    assert read(written(plan)) == plan


def test_each_task_and_link_has_a_line_and_a_link_its_type():
    lines = written(make([task("A", 2), task("B", 0.5)], [link("A", "B")])).decode().splitlines()
    assert '    {"id": "B", "duration": 0.5}' in lines
    assert '    {"from": "A", "to": "B", "type": "SS"}' in lines


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_what_editors_save_is_read(encoding):
    text = f'{{{HEAD},\r\n"deadline": null, "tasks": [{{"id": 3, "name": "Ж", "duration": "2"}}]}}'
    tasks = read(text.encode(encoding)).tasks
    assert (tasks.id[0], tasks.name[0], tasks.duration[0]) == ("3", "Ж", 2 * DAY)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ('"taks": []', 'unknown key "taks" .did you mean "tasks"'),
        ('"tasks": [{"id": "A", "latest": 1}]', r'task 1 \("A"\): unknown key "latest"'),
        ('"tasks": [{"id": "A"}, {"name": "B"}]', "task 2: id: missing"),
        ('"tasks": [{"id": ""}]', "task 1 needs an id"),
        ('"tasks": [{"id": "A"}, {"id": "A"}]', 'task 1 and task 2 have the same id, "A"'),
        ('"tasks": [{"id": "A", "duration": -1}]', "duration: -1 is negative"),
        ('"tasks": [{"id": "A", "duration": true}]', "duration: True is not a length"),
        ('"tasks": [{"id": "A", "duration": NaN}]', "duration: NaN"),
        ('"tasks": [{"id": "A", "duration": 1e999}]', "duration: Infinity"),
        ('"tasks": [{"id": "A", "duration": 1e9}]', "100 years"),
        ('"tasks": [{"id": "A", "duration": 1, "duration": 2}]', '"duration" stands twice'),
        ('"name": "a: \\":", "unit": "day", "unit": "hour"', '"unit" stands twice'),
        ('"tasks": [{"id": "A", "latest_start": "2026-03-06"}]', "needs a calendar"),
        ('"tasks": [{"id": "A", "position": [1]}]', "position"),
        ('"tasks": [3]', "task 1: 3 is not an object"),
        ('"tasks": {}', "tasks: .* is not a list"),
        ('"links": [{"from": "A", "to": "B"}]', 'link 1 .*: from: no task has the id "A"'),
        ('"tasks": [{"id": "A"}], "links": [{"from": "A", "to": "A", "type": "XX"}]', "type"),
        ('"choice": {"at": 2}', "at: 2 is not a number from 0 to 1"),
        ('"choice": {"held": {"Z": 1}}', 'no task has the id "Z"'),
        ('"unit": "year"', "unit"),
        ('"hours_per_day": 0', "hours_per_day"),
        ('"name": ' + "[" * 70 + "]" * 70, "64 levels"),
        ('"name": ' + "[" * 200_000, "64 levels"),
        ('"deadline": ' + "9" * 5000, "too many digits"),
        ('\n"tasks": [,]', "line 2, column 11"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_input_names_the_place_and_the_cause(body, message):
    with pytest.raises(PlanError, match=message):
        read(f"{{{HEAD}, {body}}}")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"\0" * 64, "empty"),
        (b"[]", "not a TropiGUI plan"),
        (b'{"format": "tropigui", "version": 4, "novelty": 1}', "version 4"),
        (b'{"format": "tropigui",\n"name": "\xe9"}', "line 2: this is not UTF-8"),
    ],
)
def test_another_kind_of_file_is_named_for_what_it_is(data, message):
    with pytest.raises(PlanError, match=message):
        read(data)


def test_too_many_tasks_are_refused():
    with pytest.raises(PlanError, match="200,000 tasks"):
        read(f'{{{HEAD}, "tasks": [{"{}," * 200_000}{{}}]}}')


@pytest.mark.parametrize("item", ["[],", "0,", '"a",', "[[[[]]]],", "{},"])
def test_a_flood_of_values_is_refused_before_it_is_parsed(item, monkeypatch):
    monkeypatch.delattr(json, "loads")
    with pytest.raises(PlanError, match="200,000 tasks"):
        read(f'{{{HEAD}, "name": "\\\\", "tasks": [{item * 3_200_000}0]}}')


@pytest.mark.parametrize("piece", [1, 2, 3, 7, 1000])
def test_brackets_in_a_text_are_no_flood(piece, monkeypatch):
    monkeypatch.setattr(tropi.reader, "_MOST_CONTAINERS", 5)
    monkeypatch.setattr(tropi.reader, "_TEXT_PIECE", piece)
    plan = make([task("A\\", name='"[{,' * 9, notes='\\"[[[[[[\\\\')])
    assert read(written(plan)) == plan


@pytest.mark.parametrize(
    "path",
    [
        resource("examples", "shop-relaunch.tropi"),
        Path(__file__).parents[2] / "compatibility" / "version-3.tropi",
    ],
    ids=["an example", "every field"],
)
def test_a_damaged_file_gives_a_plan_or_a_plan_error(path):
    sample, draw = path.read_text(encoding="utf-8"), random.Random(0)
    oddities = [None, True, -1, 1e308, 10**400, "", "x", "2027-13-01", [], [[]], {}, {"a": {}}]
    refused = 0
    for _ in range(600):
        node = record = json.loads(sample)
        while True:
            key = draw.choice(list(node) if isinstance(node, dict) else range(len(node)))
            if not (node[key] and isinstance(node[key], dict | list)) or draw.random() < 0.2:
                break
            node = node[key]
        node[key] = draw.choice(oddities)
        try:
            plan = read(json.dumps(record))
        except PlanError:
            refused += 1
        else:
            assert read(written(plan)) == plan
    assert 300 < refused < 600


def test_reading_reports_progress_and_can_be_cancelled():
    data, seen = written(long_plan(5000)), []
    read(data, progress=seen.append)
    assert len(seen) > 5
    assert seen == sorted(seen)

    def cancel(fraction):
        raise Cancelled

    with pytest.raises(Cancelled):
        read(data, progress=cancel)


def test_thousands_of_links_find_their_own_ends_and_a_stray_one_is_named():
    pick = random.Random(0)
    ids = [f"T{k}" for k in range(3000)]
    links = [link(*pick.sample(ids, 2)) for _ in range(9000)]
    record = {"tasks": [task(name) for name in ids], "links": links}
    plan = read_plan(record)
    assert plan.tasks.id[plan.links.source].tolist() == [x["from"] for x in links]
    assert plan.tasks.id[plan.links.target].tolist() == [x["to"] for x in links]
    for stray in ("T3000", -1, ["T1"], None):
        links[5000]["to"] = stray
        with pytest.raises(PlanError, match=r"link 5001 .*: to: "):
            read_plan(record)
