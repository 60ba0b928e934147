"""The columns that say which task: ids, names, and those that refer to them."""

from __future__ import annotations

import re
from collections.abc import Iterator

from tropigui.formats.tables.columns.contents import CellKind, Contents
from tropigui.formats.tables.columns.headers import PLAIN, is_stock_name
from tropigui.formats.tables.columns.roles.casting import BY_CONTENTS, FITS, LEAST_SCORE, Casting
from tropigui.formats.tables.columns.roles.fitness import named_share
from tropigui.formats.tables.notation import relations
from tropigui.formats.tables.sheets import Row

_LISTING = re.compile(r"[,;、•\n]|<br")
_MOSTLY_NAMED = 0.95
_MOST_OWNERS = 10
"""So many tasks may well have an owner each."""
_NO_NAMES = frozenset(["other", "person", "predecessor", "successor"])


def find_id_and_name(cast: Casting) -> None:
    """`Task` or `Activity` is an id or a name, as the other columns leave room for."""
    has, titles, contents = cast.has, cast.titles, cast.contents

    def best(name: str, columns: list[int]) -> Iterator[int]:
        bids = sorted((-round(cast.score(name, k), 3), k) for k in columns)
        return (k for score, k in bids if -score >= LEAST_SCORE and name not in has)

    either = [
        k
        for k in cast.free()
        if titles[k].meanings == {"task"} and titles[k].strength("name") > titles[k].strength("id")
    ]
    ids = [
        k
        for k in cast.free()
        if k not in either and (titles[k].strength("id") >= PLAIN or _is_coded(cast, k))
    ]
    for column in best("id", ids):
        cast.give("id", column, cast.score("id", column) if contents[column].filled else 1)
    # `Project` or `Milestone` may label many rows, so it counts only if no two are the same.
    names = [
        k
        for k in cast.free()
        if k not in either and (titles[k].strength("name") >= 0.5 or contents[k].variety == 1)
        if titles[k].strength("name") >= PLAIN or contents[k].share(CellKind.NUMBER) < 1
    ]
    name = next(best("name", names), None)
    task = next((k for k in either if k in cast.free()), None)
    if task is not None:  # Of two columns with one title, the fuller text names the tasks.
        alike = [k for k in either if k in cast.free() and titles[k].text == titles[task].text]
        task = max(alike, key=lambda k: cast.score("name", k))
    if task is not None and name is not None:
        is_prose = contents[task].share(CellKind.TEXT) > 0.5
        is_dull = contents[name].variety <= 0.5 < contents[task].variety
        is_weak = titles[name].strength("name") < 0.5
        if (
            is_dull
            or is_weak
            or (
                is_prose
                and "description" in titles[name].meanings
                and _is_short_for(cast, task, name)
                and "wbs" in has
            )
            or (is_prose and cast.score("name", task) > cast.score("name", name))
        ):
            name = None  # A description beside a name.
    if name is not None and "description" in titles[name].meanings:
        name = next((k for k in names if _is_short_for(cast, k, name)), name)
    if name is not None:
        cast.give("name", name, cast.score("name", name) if contents[name].filled else 1)
    if task is not None:
        is_coded = "wbs" in has and contents[has["wbs"]].variety == 1 and "name" not in has
        if "id" not in has and not is_coded:
            cast.give("id", task, 1)
        elif "name" not in has:
            cast.give("name", task, 1)
    _name_by_fuller_text(cast)
    _name_by_phases(cast)
    _name_by_owners(cast)
    if "id" not in has and "wbs" in has and contents[has["wbs"]].variety == 1:
        cast.give("id", has["wbs"], 1)


def _name_by_fuller_text(cast: Casting) -> None:
    """Prose under a title such as `Key tasks` is the name, if the other candidate has gaps."""
    has = cast.has
    if has.keys() >= {"id", "name"} and cast.chosen.keys().isdisjoint([has["id"], has["name"]]):
        ids, names = cast.contents[has["id"]], cast.contents[has["name"]]
        is_fuller = ids.share(CellKind.TEXT) >= _MOSTLY_NAMED and ids.fullness > names.fullness > 0
        if is_fuller and cast.strength("name") < PLAIN:
            cast.give("name", has.pop("id"), 1)


def _name_by_owners(cast: Casting) -> None:
    """Beside a template's `Task 1`, `Task 2`, the names may have been typed in the next column."""
    has, contents = cast.has, cast.contents
    if "name" in has or has.get("uses") != has.get("id", -2) + 1 or has["uses"] in cast.chosen:
        return
    found = contents[has["uses"]]
    is_varied = len(found.filled) > _MOST_OWNERS and found.variety >= _MOSTLY_NAMED
    if is_varied and contents[has["id"]].share_of(is_stock_name) >= _MOSTLY_NAMED:
        cast.give("name", has.pop("uses"), BY_CONTENTS)


def _name_by_phases(cast: Casting) -> None:
    """Phases that never repeat are the tasks, if another column only describes or lists them."""
    has, contents = cast.has, cast.contents
    if "phase" not in has or has["phase"] in cast.chosen or not cast.is_wordy(has["phase"]):
        return
    found = contents[has["phase"]]
    is_numbered = found.share_of(lambda cell: cell[-1].isdigit()) > 0.5  # `Phase 1` says nothing.
    if is_numbered or len(found.filled) < 3 or not found.variety == found.fullness == 1:
        return
    rivals = [x for x in ("name", "id") if x in has and cast.is_wordy(has[x])]
    for rival in rivals:
        is_list = contents[has[rival]].share_of(_LISTING.search) > 0.5
        is_described = cast.titles[has[rival]].meanings & {"description", "item"}
        if has[rival] in cast.chosen or not (is_list or is_described):
            return
    if "name" not in has or "name" in rivals:
        for rival in rivals:
            cast.give("notes", has.pop(rival), BY_CONTENTS)
        cast.give("name", has.pop("phase"), 0.7)


def _is_coded(cast: Casting, column: int) -> bool:
    """Whether a column such as `Item` or `Label` numbers the rows, and does not name them."""
    is_name = cast.titles[column].strength("name") and cast.is_wordy(column)
    return cast.contents[column].variety == 1 and not is_name


def _is_short_for(cast: Casting, column: int, description: int) -> bool:
    """Whether a column such as `Milestone` names what another describes."""
    found = cast.contents[column]
    is_varied = cast.is_wordy(column) and found.variety == found.fullness == 1
    is_shorter = found.mean_length < cast.contents[description].mean_length
    return bool(cast.titles[column].strength("name")) and is_varied and is_shorter


def find_references(cast: Casting) -> None:
    """The ids are whatever the predecessors name."""
    has, contents = cast.has, cast.contents
    _find_parents(cast)
    if "from" in has:
        cast.drop("predecessors", "successors")
    if "predecessors" in has and contents[has["predecessors"]].filled:
        cast.drop("successors")
    name = "successors" if "successors" in has else "predecessors"
    if name in has and contents[has[name]].filled:
        _check_references(cast, name)
    if not has.keys() & {"predecessors", "successors", "from"}:
        _find_worded_links(cast)
    if not has.keys() & {"predecessors", "successors", "from"}:
        _find_untitled_predecessors(cast)
    if "predecessors" not in has:
        cast.drop("type", "lag", "max_lag")


def _find_worded_links(cast: Casting) -> None:
    """A tracker's relations, whatever their title, and the ids that `after dig` names."""
    has, contents = cast.has, cast.contents
    for column in cast.near() if "id" in has else ():
        found = list(map(relations.followed, contents[column].filled))
        if any(found) and None not in found:
            cast.give("predecessors", column, 0.85)
            return
    waits = map(relations.after, contents[has["start"]].filled if "start" in has else ())
    references = Contents([Row(0, [x]) for x in waits if x], 0)
    if not references.filled or has.get("id") in cast.chosen:
        return
    columns = [has[x] for x in ("id", "name") if x in has]
    columns += [k for k in cast.near() if _may_be_id(cast, k)]
    best = max(columns, key=lambda k: named_share(references, cast.targets(k)), default=None)
    if best is not None and best in cast.free():
        if "id" in has and "name" not in has:
            cast.rename("id", "name")
        cast.give("id", best, 0.7)


def _find_parents(cast: Casting) -> None:
    has = cast.has
    if "parent" in has:
        return
    known = [cell for x in ("id", "name") if x in has for cell in cast.targets(has[x])]
    for column in cast.free() + [k for x, k in has.items() if x == "phase"]:
        is_titled = cast.titles[column].strength("parent") and column not in cast.chosen
        if is_titled and named_share(cast.contents[column], known) >= FITS:
            cast.give("parent", column, 0.85)
            if "phase" in has and cast.titles[has["phase"]].strength("parent"):
                cast.drop("phase")
            return


def _check_references(cast: Casting, name: str) -> None:
    has, contents = cast.has, cast.contents
    references = contents[has[name]]
    known = cast.targets(has.get("id")) + (cast.targets(has["name"]) if "name" in has else [])
    share = named_share(references, known)
    if share < 0.8 or "id" not in has:
        others = [*cast.near(), *(has[x] for x in ("wbs", "phase") if x in has)]
        rivals = [
            (named_share(references, cast.targets(k)), -k)
            for k in others
            if _may_be_id(cast, k) and has.get("id") not in cast.chosen
        ]
        best, column = max(rivals, default=(0, 0))
        if best >= max(FITS, share + 0.01 * ("id" in has)):
            was_id = has.get("id")
            if has.get("phase") == -column:
                cast.drop("phase")
            if was_id is not None and "name" not in has and cast.is_wordy(-column):
                cast.give("name", -column, 0.7)
                return
            cast.give("id", -column, 0.7)
            if was_id is not None and "name" not in has and cast.is_wordy(was_id):
                cast.give("name", was_id, 1)
            return
    by_number = named_share(references, cast.targets(None))
    if share < FITS <= by_number and "id" in has and "name" not in has:
        cast.rename("id", "name")  # The predecessors count rows.
    elif (
        "id" in has
        and by_number > max(share, _MOSTLY_NAMED)
        and contents[has["id"]].share_of(str.isdigit) < 0.5
    ):
        if contents[has["id"]].share_of(lambda cell: "." in cell) > 0.5 and "wbs" not in has:
            cast.rename("id", "wbs")  # Pasted from a planner, without its column of row numbers.
        if has.get("id") == has.get("wbs"):
            cast.drop("id")
    share = max(share, by_number)
    if cast.strength(name) >= PLAIN:
        # `Client approval` is a dependency too, but on no task.
        is_prose = references.share(CellKind.TEXT) > 0.5 and len(references.filled) > 1
        if is_prose and not share and cast.is_whole:
            cast.drop(name)
    elif share < (FITS if cast.is_whole else 0.1):
        cast.drop(name)


def _may_be_id(cast: Casting, column: int) -> bool:
    title, contents = cast.titles[column], cast.contents[column]
    is_titled = title.strength("wbs") or "id" in title.meanings or title.strength("id")
    if contents.share(CellKind.NUMBER) > 0.5 and not (is_titled or contents.is_serial):
        return False
    is_full = contents.variety >= 0.8 and contents.fullness >= 0.5
    return is_full and not title.strength("predecessors")


def _find_untitled_predecessors(cast: Casting) -> None:
    """Lists of ids, with none in the first row. Lone numbers could be anything."""
    has, contents = cast.has, cast.contents
    ids = [has["id"]] if "id" in has else [k for k in cast.unknown() if _may_be_id(cast, k)][:2]
    for target, column in ((a, b) for a in ids for b in cast.unknown() if a != b):
        found, own = contents[column], contents[target].cells
        is_many = len(found.filled) >= 4 or found.share_of(lambda x: "," in x or " " in x)
        is_telling = found.share(CellKind.NUMBER) < 1 or (
            is_many and _looks_back(found, contents[target])
        )
        is_worded = found.share(CellKind.NUMBER) == 0 and found.fullness < 1
        is_first_free = (is_worded or found.cells[0] not in found.filled) and len(found.filled) > 1
        is_other = all(a != b for a, b in zip(found.cells, own, strict=True) if a)
        if is_telling and is_first_free and is_other and named_share(found, own) >= 0.95:
            cast.give("predecessors", column, BY_CONTENTS)
            if "id" not in has:
                cast.give("id", target, BY_CONTENTS)
            return


def find_name(cast: Casting) -> None:
    """Where no title gives names, they are the most varied text."""
    has, contents = cast.has, cast.contents
    if {"id", "name"} <= has.keys() and not contents[has["id"]].filled and cast.rows:
        cast.drop("id")
    is_brief = "id" in has and contents[has["id"]].mean_length < 4 and not cast.header
    if "name" in has or ("id" in has and cast.is_wordy(has["id"]) and not is_brief):
        return
    is_task = "id" in has and cast.titles[has["id"]].meanings == {"task"}
    if is_task and contents[has["id"]].variety < 1 and "predecessors" not in has:
        return  # What repeats under `Task` is a name, however short.

    def merit(column: int) -> float:
        found = contents[column]
        return (found.share(CellKind.TEXT) + 0.5 * found.share(CellKind.CODE)) * (
            found.variety * found.fullness * (0.5 if found.mean_length > 80 else 1)
        )

    labels = [has[x] for x in ("phase", "milestone") if x in has and has[x] not in cast.chosen]
    free = [k for k in cast.near() if cast.titles[k].meanings.isdisjoint(_NO_NAMES)]
    if "id" not in has:
        free = [*labels, *cast.near()] if not any(merit(k) >= 0.4 for k in free) else free
    bids = [(round(merit(k), 2), -k) for k in free]
    # A mere number under a doubtful title tells the owner less than any text.
    is_known = "id" in has and not (
        0 < cast.strength("id") < PLAIN and contents[has["id"]].share(CellKind.NUMBER) == 1
    )
    if (best := max(bids, default=(0, 0)))[0] >= (0.6 if is_known else 0.25):
        cast.drop(*(x for x, column in list(has.items()) if column == -best[1]))
        cast.give("name", -best[1], BY_CONTENTS)
    elif "id" not in has and (
        "marks" in has or min(map(cast.strength, ("start", "finish"))) >= PLAIN
    ):
        # A machine's or a job's number is all the name that some bars have.
        for column in cast.unknown()[:1]:
            cast.give("name", column, BY_CONTENTS)


def _looks_back(references: Contents, ids: Contents) -> bool:
    """Whether every number is the id of an earlier row, and hardly any two are the same."""
    pairs = [(a, b) for a, b in zip(references.numbers, ids.numbers, strict=True) if a is not None]
    return all(b is not None and a < b for a, b in pairs) and references.variety > 0.6
