"""Carrying a plan's edits into the MS Project XML that it came from.

`own` is an element of that file, and `before` and `after` are what we write for it without and with
the edits. Fields that belong together change together, and what MS Project derives from them goes.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from xml.etree.ElementTree import Element

from tropigui.formats.planners.exporting.edits import Edits
from tropigui.formats.planners.exporting.numbering import Numbering
from tropigui.formats.planners.msproject import markup
from tropigui.formats.planners.msproject.writing import totals
from tropigui.formats.planners.msproject.writing.lookups import Lookups
from tropigui.formats.planners.msproject.writing.trees import (
    changed,
    copy_fields,
    insert,
    is_base,
    keyed,
    part,
    put,
    remove,
    same,
    word,
)
from tropigui.formats.planners.record import number_in
from tropigui.support.cancellation import Progress

_PROGRESS = {"Start", "Finish", "Stop", "Resume", "ActualStart", "ActualFinish"}
_TIMING = {*_PROGRESS, "Duration", "ActualDuration", "RemainingDuration", "PercentComplete"}
_BOOKING = {*_PROGRESS, *totals.WORK, "Units", "PercentWorkComplete"}
_CONSTRAINT = {"ConstraintType", "ConstraintDate"}
_PLACE = ("ID", "OutlineLevel", "OutlineNumber")
_BY_HAND = {"ManualStart": "Start", "ManualFinish": "Finish", "ManualDuration": "Duration"}
_DERIVED = {
    *("EarlyStart", "EarlyFinish", "LateStart", "LateFinish", "StartVariance", "FinishVariance"),
    *("FreeSlack", "TotalSlack", "StartSlack", "FinishSlack", "PreLeveledStart"),
    *("PreLeveledFinish", "StartText", "FinishText", "DurationText", "LevelingDelay", "Delay"),
}
_DAYS = ("WeekDays", "Exceptions", "WorkWeeks")
_TRUE = ("1", "true")
_NOBODY = ("", markup.NOBODY)


class Merge:
    def __init__(self, own: Element, before: Element, after: Element, edits: Edits) -> None:
        self._roots, self._edits = (own, before, after), edits
        self._has_lost_rows = self._is_reordered = edits.has_lost_rows
        self._retimed: set[str] = set()
        self._rebooked = set(edits.bereft)
        self._lookups, self._added_calendars = Lookups(own), set[str]()

    def run(
        self, calendar_keys: Mapping[str, list[str]], numbering: Numbering, progress: Progress
    ) -> None:
        own, before, after = self._roots
        added = (name for name, keys in calendar_keys.items() if not keys)
        self._added_calendars = {numbering.id_of("Calendar", name) for name in added}
        copy_fields(
            own,
            after,
            changed(before, after)
            - {"Name", "Resources", "Assignments", "Tasks", "ExtendedAttributes"},
        )
        self._merge_tasks(progress)
        self._merge_resources()
        self._define_fields()
        staffed = {
            task
            for task, resource in _assignments(before).keys() | _assignments(after).keys()
            if resource not in _NOBODY
        }
        self._merge_assignments()
        self._merge_calendars(calendar_keys, numbering)
        totals.sum_up(
            own,
            self._lists("Tasks", "Task")[2],
            self._rebooked,
            self._is_reordered,
            self._edits.bereft | staffed,
        )

    def _lists(self, holder: str, tag: str, key: str = "UID") -> list[dict[str, Element]]:
        return [keyed(root.find(holder), tag, key) for root in self._roots]

    def _define_fields(self) -> None:
        root = self._roots[0]
        own, before, after = self._lists("ExtendedAttributes", "ExtendedAttribute", "FieldID")
        for key, new in after.items():
            if key in own and key in before:
                copy_fields(own[key], new, changed(before[key], new))
            elif key not in own and (
                self._lookups.is_written(key) or not same(before.get(key), new)
            ):
                part(root, "ExtendedAttributes").append(new)

    def _merge_tasks(self, progress: Progress) -> None:
        own, before, after = self._lists("Tasks", "Task")
        self._is_reordered |= [(k, word(x, "OutlineLevel")) for k, x in before.items()] != [
            (k, word(x, "OutlineLevel")) for k, x in after.items()
        ]
        for k, (uid, new) in enumerate(after.items()):
            progress(k / len(after))
            old = before.get(uid)
            if old is new:
                continue
            if uid in own and old is not None:
                self._merge_task(own[uid], old, new)
            elif uid == "0":
                if old is not None and "Deadline" in changed(old, new):
                    part(self._roots[0], "Tasks").insert(0, new)
            elif old is None or (uid not in own and not same(old, new)):
                if uid in own:  # It was left out, as a summary without tasks, and is back.
                    self._merge_task(own[uid], Element("Task"), new)
                else:
                    part(self._roots[0], "Tasks").append(self._lookups.completed(new))
                self._rebooked.add(uid)
        if self._is_reordered:
            self._reorder(after)
        present = keyed(self._roots[0].find("Tasks"), "Task", "UID")
        for uid, task in present.items():
            for link in task.findall("PredecessorLink"):
                source = word(link, "PredecessorUID")
                is_loose = source not in present and word(link, "CrossProject") not in _TRUE
                if (source, uid) in self._edits.unlinked or (is_loose and self._has_lost_rows):
                    task.remove(link)

    def _merge_task(self, own: Element, before: Element, after: Element) -> None:
        uid, tags = word(own, "UID"), changed(before, after)
        if tags & {*totals.WORK, *totals.COSTS, "FixedCost"}:
            self._rebooked.add(uid)
        if "FixedCost" in tags:
            _add(own, "FixedCost", _cost(after, "FixedCost") - _cost(before, "FixedCost"))
        if tags & _TIMING:
            self._retimed.add(uid)
            # A levelling delay is an earliest start to us, and would count twice.
            tags |= _CONSTRAINT if number_in(own.findtext("LevelingDelay")) else set()
            is_summary = word(after, "Summary") == "1" and "Summary" not in tags
            tags |= {"Start", "Finish"} if is_summary else _TIMING
            remove(own, [*_DERIVED, "TimephasedData"])
            tags |= set() if is_summary else self._stand_ins(own, after)
            _keep_work_as_duration(own, after)
        tags |= _CONSTRAINT if tags & _CONSTRAINT else set()
        tags -= _CONSTRAINT if uid in self._edits.still_late else set()
        tags -= {*totals.WORK, *totals.COSTS, *_PLACE, "FixedCost", "UID"}
        copy_fields(own, after, tags)
        if tags & _CONSTRAINT:
            remove(own, ["LevelingDelay"])
        for manual, usual in _BY_HAND.items():
            if usual in tags and own.find(manual) is not None:
                put(own, manual, after.findtext(usual))
        _merge_links(own, before, after)
        _merge_baselines(own, before, after)
        self._merge_values(own, before, after)

    def _stand_ins(self, own: Element, after: Element) -> set[str]:
        """What the import gave a task that works in time off, and its new dates depend on."""
        if word(after, "Milestone") == "1":
            return set()
        needed = {
            "DurationFormat": word(after, "DurationFormat") == str(markup.IN_ELAPSED_DAYS)
            and not markup.is_elapsed_format(int(number_in(own.findtext("DurationFormat")))),
            "CalendarUID": word(after, "CalendarUID") in self._added_calendars,
        }
        return {tag for tag, is_needed in needed.items() if is_needed}

    def _merge_values(self, own: Element, before: Element, after: Element) -> None:
        for value in _merge_parts(own, before, after, "ExtendedAttribute", "FieldID"):
            self._lookups.complete(own, value)

    def _reorder(self, after: dict[str, Element]) -> None:
        """Put the rows in the plan's order. One that the plan lacks stays behind its neighbour."""
        holder = part(self._roots[0], "Tasks")
        own, before = keyed(holder, "Task", "UID"), self._lists("Tasks", "Task")[1]
        followers: dict[str, list[Element]] = defaultdict(list)
        last = ""
        for task in holder:
            uid = word(task, "UID")
            if uid in after and own.get(uid) is task and word(task, "ID") != "0":
                last = uid
            elif uid not in before or word(task, "ID") == "0":
                followers[last if word(task, "ID") != "0" else ""].append(task)
        rows = followers[""]
        for uid in (uid for uid in after if uid in own and word(own[uid], "ID") != "0"):
            put(own[uid], "OutlineLevel", after[uid].findtext("OutlineLevel"))
            rows += [own[uid], *followers[uid]]
        holder[:] = rows
        _renumber(rows, after)

    def _merge_resources(self) -> None:
        own, before, after = self._lists("Resources", "Resource")
        for uid, new in after.items():
            if uid not in own:
                part(self._roots[0], "Resources").append(self._lookups.completed(new))
            elif uid in before:
                tags = changed(before[uid], new) - {"ID"}
                tags |= {"StandardRateFormat"} if "StandardRate" in tags else set()
                copy_fields(own[uid], new, tags)
                if "MaxUnits" in tags:
                    remove(own[uid], ["AvailabilityPeriods", "AvailableFrom", "AvailableTo"])
                for rates in own[uid].findall("Rates") if "StandardRate" in tags else ():
                    rates[:] = [x for x in rates if number_in(x.findtext("RateTable"))]
                self._merge_values(own[uid], before[uid], new)
        if self._has_lost_rows or after.keys() - own.keys():
            listed = (
                x for x in self._roots[0].iterfind("Resources/Resource") if word(x, "UID") != "0"
            )
            for number, resource in enumerate(listed, 1):
                put(resource, "ID", str(number))

    def _merge_assignments(self) -> None:
        own, before, after = (_assignments(root) for root in self._roots)
        tasks, _, new_tasks = self._lists("Tasks", "Task")
        kept: list[Element] = []
        for key in {**own, **after}:
            (task, resource), mine = key, own.get(key, [])
            old, new = (next(iter(x.get(key, [])), None) for x in (before, after))
            if self._has_lost_rows and task not in tasks:
                mine = []
            elif resource in _NOBODY and (task in self._retimed or task in self._rebooked):
                mine = [] if new is None else [new]
            elif same(old, new):
                for each in mine if new is None and task in self._retimed else ():
                    copy_fields(
                        each, new_tasks[task], ("Start", "Finish")
                    )  # As of a cost resource.
                    remove(each, ["TimephasedData"])
                kept += mine
                continue
            elif new is None or old is None or not mine:
                mine = [] if new is None else [new]
            else:
                mine = _merged_assignment(mine, old, new)
            kept += mine
            if resource not in _NOBODY:
                had = [x for x in own.get(key, []) if x.find("Cost") is not None]
                if had and mine is not own[key] and task in tasks:
                    # What it cost beyond its rate is a fixed cost to us.
                    _add(tasks[task], "FixedCost", sum(map(_cost, had)) - _cost(old))
                self._rebooked.add(task)
        if kept or own:
            part(self._roots[0], "Assignments")[:] = kept

    def _merge_calendars(self, keys: Mapping[str, list[str]], numbering: Numbering) -> None:
        root = self._roots[0]
        own, before, after = self._lists("Calendars", "Calendar")
        for name, stood_for in keys.items():
            uid = numbering.id_of("Calendar", name)
            if uid in before and uid in after and not _same_days(before[uid], after[uid]):
                for calendar in (own[key] for key in stood_for if key in own):
                    remove(calendar, _DAYS)
                    calendar.extend(x for x in after[uid] if x.tag in _DAYS)
                if not own.keys() & set(stood_for) and not name:
                    put(root, "CalendarUID", uid)
        resources, _, new_resources = self._lists("Resources", "Resource")
        for key, new in new_resources.items():
            uid = word(new, "CalendarUID")
            if uid in before and uid in after and not _same_days(before[uid], after[uid]):
                put(resources[key], "CalendarUID", uid)
        wanted = [word(x, "CalendarUID") for x in (root, *root.iterfind("*/*"))]
        wanted += [
            word(after[uid], "BaseCalendarUID") for uid in wanted if uid in after and uid not in own
        ]
        used = set(wanted)
        for uid in (uid for uid in after if uid in used and uid not in own):
            part(root, "Calendars").append(after[uid])
        # A resource's calendar names it, so it goes when the resource has gone or has another.
        bases = {word(calendar, "BaseCalendarUID") for calendar in own.values()}
        for uid, calendar in own.items():
            if not is_base(calendar) and uid not in used and uid not in bases:
                part(root, "Calendars").remove(calendar)


def _renumber(rows: list[Element], planned: dict[str, Element]) -> None:
    place, was_summary = list[int](), False
    for number, task in enumerate((x for x in rows if word(x, "ID") != "0"), 1):
        put(task, "ID", str(number))
        if word(task, "IsNull") in _TRUE:
            continue
        new = planned.get(word(task, "UID"))
        # A row that is not in the plan must not make a summary of the task above it.
        deepest = len(place) + (new is not None or was_summary)
        level = max(min(int(number_in(task.findtext("OutlineLevel"))), deepest), 1)
        place = [*place[: level - 1], [*place, 0][level - 1] + 1]
        outline, was_summary = ".".join(map(str, place)), word(task, "Summary") in _TRUE
        has_own_code = new is not None and new is not task and new.find("WBS") is not None
        if word(task, "WBS") == word(task, "OutlineNumber") != "" and not has_own_code:
            put(task, "WBS", outline)
        put(task, "OutlineLevel", str(level))
        put(task, "OutlineNumber", outline)


def _keep_work_as_duration(own: Element, after: Element) -> None:
    """Some programs state the duration as the work of a task without resources, and go by that."""
    if word(own, "Work") == word(own, "Duration") != "" and word(after, "Work") == markup.duration(
        0
    ):
        for tag in (tag for tag in totals.WORK if own.find(tag) is not None):
            put(own, tag, after.findtext(tag.replace("Work", "Duration")))


def _same_days(before: Element, after: Element) -> bool:
    return all(same(before.find(tag), after.find(tag)) for tag in (*_DAYS, "BaseCalendarUID"))


def _assignments(root: Element) -> dict[tuple[str, str], list[Element]]:
    found: dict[tuple[str, str], list[Element]] = defaultdict(list)
    for each in root.iterfind("Assignments/Assignment"):
        found[word(each, "TaskUID"), word(each, "ResourceUID")].append(each)
    return dict(found)


def _merged_assignment(mine: list[Element], before: Element, after: Element) -> list[Element]:
    own, tags = mine[0], changed(before, after)
    spans = [x.findall("TimephasedData") for x in (before, after)]
    is_respread = len(spans[0]) != len(spans[1]) or not all(map(same, *spans))
    if not (tags & _BOOKING or is_respread):
        _reprice(own, before, after)
        return mine
    if len(mine) > 1:
        return [after]
    _reprice(own, before, after)
    # Work that only moves keeps its own figures and its contour.
    is_moved = not tags & {*totals.WORK, "Units"} and not spans[1]
    copy_fields(own, after, _PROGRESS if is_moved else {*_BOOKING, "WorkContour"})
    if is_moved and word(own, "WorkContour") == "8":
        remove(own, ["WorkContour"])
    remove(own, [*_DERIVED, "TimephasedData", *(() if is_moved else totals.DERIVED)])
    for span in spans[1]:
        put(span, "UID", word(own, "UID"))
        own.append(span)
    return mine


def _cost(element: Element | None, tag: str = "Cost") -> float:
    return 0 if element is None else number_in(element.findtext(tag))


def _add(own: Element, tag: str, more: float) -> None:
    if more:
        put(own, tag, markup.decimal(_cost(own, tag) + more))


def _reprice(own: Element, before: Element, after: Element) -> None:
    """Change a cost by as much as ours changed, so that what we do not model stays in it."""
    if not (tags := changed(before, after) & set(totals.COSTS)):
        return
    _add(own, "Cost", _cost(after) - (0 if own.find("Cost") is None else _cost(before)))
    if "ActualCost" in tags:
        share = _cost(after, "ActualCost") / (_cost(after) or 1)
        put(own, "ActualCost", markup.decimal(_cost(own) * share))
    put(own, "RemainingCost", markup.decimal(_cost(own) - _cost(own, "ActualCost")))


def _merge_parts(
    own: Element, before: Element, after: Element, tag: str, key: str
) -> list[Element]:
    """Replace the children that were edited. Returns the new ones."""
    old, new = (keyed(each, tag, key) for each in (before, after))
    edited = [name for name in {**old, **new} if not same(old.get(name), new.get(name))]
    for name in edited:
        twins = (tag, "OutlineCode") if tag == "ExtendedAttribute" else (tag,)
        own[:] = [x for x in own if x.tag not in twins or word(x, key) != name]
        if name in new:
            insert(own, new[name])
    return [new[name] for name in edited if name in new]


def _merge_baselines(own: Element, before: Element, after: Element) -> None:
    """A baseline's duration as we count it changes with the calendar, which is no edit of it."""
    new = keyed(after, "Baseline", "Number")
    for number, old in keyed(before, "Baseline", "Number").items():
        if number in new:
            copy_fields(old, new[number], ["Duration"])
    _merge_parts(own, before, after, "Baseline", "Number")


def _merge_links(own: Element, before: Element, after: Element) -> None:
    mine, old, new = (keyed(x, "PredecessorLink", "PredecessorUID") for x in (own, before, after))
    if any(uid not in mine and not same(link, new.get(uid)) for uid, link in old.items()):
        # The import made that link of others, as of one through an inactive task.
        remove(own, ["PredecessorLink"])
        before = Element("Task")
    _merge_parts(own, before, after, "PredecessorLink", "PredecessorUID")
