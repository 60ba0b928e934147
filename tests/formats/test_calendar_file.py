"""Calendar files, read back line by line as RFC 5545 says."""

import re
from datetime import UTC, datetime

import pytest

import tropigui
from tropigui import Link, Plan, PlanError, Resource, Task
from tropigui.cli.main import main
from tropigui.formats import calendar_file


def events(path):
    data = path.read_bytes()
    assert max(map(len, data.split(b"\r\n"))) <= 75
    found = []
    for block in data.replace(b"\r\n ", b"").decode().split("\r\nBEGIN:VEVENT\r\n")[1:]:
        pairs = (line.split(":", 1) for line in block.split("\r\n") if line)
        found.append({name.split(";")[0]: re.sub(r"\\(.)", plain, text) for name, text in pairs})
    return found


def plain(escape):
    return "\n" if escape[1] in "nN" else escape[1]


def site(dig=5, name="Site", label="Dig"):
    tasks = [
        Task("A", label, duration=dig, uses={"ann": 1}),
        Task("B", "Pour", duration=2, uses={"bo": 1}),
        Task("M", "Done", duration=0),
    ]
    return Plan(
        name=name,
        tasks=tasks,
        links=[Link("A", "B", type="FS"), Link("B", "M", type="FS")],
        resources=[Resource("ann", "Ann"), Resource("bo"), Resource("idle")],
        calendar={"start": "2027-03-01"},
        objective="finish",
    )


def exported(tmp_path, plan, **options):
    tropigui.save(plan, tmp_path / "out.ics", **options)
    return events(tmp_path / "out.ics")


def spans(found):
    return [(event["DTSTART"], event.get("DTEND")) for event in found]


def test_whole_days_are_all_day_events_whose_end_is_the_day_after(tmp_path):
    assert spans(exported(tmp_path, site())) == [
        ("20270301", "20270306"),
        ("20270308", "20270310"),
        ("20270309", None),
    ]


def test_a_plan_with_times_of_day_has_floating_times(tmp_path):
    solved = tropigui.solve(plan := site(dig="2h")).to_dict()["tasks"][0]
    wanted = [re.sub("[-:]", "", solved[end]) + "00" for end in ("start_date", "finish_date")]
    assert spans(exported(tmp_path, plan))[0] == tuple(wanted)


def test_a_later_export_updates_the_same_events_and_no_other_plans(tmp_path, monkeypatch):
    def on(day, plan):
        now = datetime(2027, 2, day, tzinfo=UTC)
        clock = type("Clock", (), {"now": staticmethod(lambda _: now)})
        monkeypatch.setattr(calendar_file, "datetime", clock)
        return exported(tmp_path, plan)

    first, second, other = on(1, site()), on(2, site(7, label="Excavate")), on(2, site(name="Barn"))
    for old, new in zip(first, second, strict=True):
        assert old["UID"] == new["UID"]
        assert int(old["SEQUENCE"]) < int(new["SEQUENCE"]) < 2**31
        assert (old["DTSTAMP"], new["DTSTAMP"]) == ("20270201T000000Z", "20270202T000000Z")
    assert len({event["UID"] for event in first + other}) == 6


def test_plans_without_a_name_are_told_apart_by_their_files(tmp_path):
    ids = []
    for stem, dig in (("one", 5), ("one", 6), ("two", 5)):
        tropigui.save(site(dig, name=""), source := tmp_path / f"{stem}.tropi")
        assert main(["export", str(source), str(tmp_path / "x.ics"), "--resource", "ann"]) == 0
        (event,) = events(tmp_path / "x.ics")
        ids.append(event["UID"])
    assert ids[0] == ids[1] != ids[2]


@pytest.mark.parametrize(
    "label", ["a;b,c: d", "C:\\New\\notes", "x\nEND:VEVENT\nBEGIN:VEVENT", "Ёж " * 60 + "🙂"]
)
def test_text_stays_text(tmp_path, label):
    (event,) = exported(tmp_path, site(label=label), resource="Ann")
    assert event["SUMMARY"] == label


@pytest.mark.parametrize(
    ("plan", "file", "resource", "problem"),
    [
        (Plan(tasks=[Task("A", duration=1)]), "a.ics", None, "needs dates"),
        (site(), "a.ics", "Zed", "no resource is called"),
        (site(), "a.ics", "idle", "no task to export uses"),
        (site(), "a.tropi", "Ann", "holds the whole plan"),
    ],
)
def test_what_cannot_be_exported_is_refused(tmp_path, plan, file, resource, problem):
    with pytest.raises(PlanError, match=problem):
        tropigui.save(plan, tmp_path / file, resource=resource)
    assert not list(tmp_path.iterdir())


def test_a_calendar_file_is_not_offered_for_opening(tmp_path):
    exported(tmp_path, site())
    with pytest.raises(PlanError, match="no known type"):
        tropigui.load(tmp_path / "out.ics")


def test_two_plans_of_one_name_share_no_event(tmp_path):
    def ids(source, plan):
        source.parent.mkdir(exist_ok=True)
        tropigui.save(plan, source)
        assert main(["export", str(source), str(tmp_path / "x.ics")]) == 0
        return {event["UID"] for event in events(tmp_path / "x.ics")}

    north, south = tmp_path / "north" / "site.tropi", tmp_path / "south" / "site.tropi"
    assert not ids(north, site()) & ids(south, site())
    first = ids(north, site().replace(uid="1"))
    assert first == ids(tmp_path / "revision 2.tropi", site(6).replace(uid="1"))
    assert not first & ids(north, site().replace(uid="2"))


def test_a_deleted_task_stays_cancelled_until_it_is_back(tmp_path):
    whole = site(label="Dig, C:\\new")
    dig = exported(tmp_path, whole)[0]
    fewer = whole.replace(tasks=whole.tasks[1:], links=whole.links[1:])
    assert tropigui.save(fewer, tmp_path / "out.ics") == (
        "1 event of the earlier export is cancelled.",
    )
    *kept, gone = exported(tmp_path, fewer)
    assert [event.get("STATUS") for event in kept] == [None, None]
    assert (gone["STATUS"], gone["SUMMARY"]) == ("CANCELLED", "Cancelled: Dig, C:\\new")
    assert (gone["UID"], spans([gone])) == (dig["UID"], spans([dig]))
    assert [event.get("STATUS") for event in exported(tmp_path, whole)] == [None] * 3


def test_a_task_given_to_another_is_cancelled_for_the_first_alone(tmp_path):
    plan = site()
    (hers,) = exported(tmp_path, plan, resource="ann")
    plan = plan.with_task("A", uses={"bo": 1})
    (gone,) = exported(tmp_path, plan, resource="ann")
    assert (gone["UID"], gone["STATUS"]) == (hers["UID"], "CANCELLED")
    his = exported(tmp_path, plan, resource="bo")
    assert len(his) == 2 and hers["UID"] not in {event["UID"] for event in his}


def test_neither_a_filter_nor_a_damaged_file_cancels_anything(tmp_path):
    exported(tmp_path, site())
    source, out = tmp_path / "site.tropi", tmp_path / "out.ics"
    tropigui.save(site(), source)
    for more in ([], ["--from", "2027-03-08"]):
        assert main(["export", str(source), str(out), *more]) == 0
    assert [event.get("STATUS") for event in events(out)] == [None, None]
    whole = out.read_bytes()
    for end in range(0, len(whole), 37):
        out.write_bytes(whole[:end])
        assert main(["export", str(source), str(out)]) == 0
        assert len(events(out)) == 3
