import random

import pytest

from tests.formats.tables.support import read_text
from tests.plans import make, task
from tropigui import PlanError
from tropigui.formats.tables.notation.resource_cells import resources_writer
from tropigui.plan.model.fields import FixedWork, Part
from tropigui.plan.text.field_text import reader, to_text
from tropigui.plan.time.units import HOUR, MINUTE


def typed(text, names=()):
    plan = make([task("A", 1)], resources=[{"id": x} for x in names])
    plan, read = reader(plan, "uses", [text])
    return plan, read(text)


def held(plan, uses):
    capacities = dict(zip(plan.resources.id, plan.resources.capacity.tolist(), strict=True))
    return {name: (amount, capacities[name]) for name, amount in uses}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Designer[50%]", {"Designer": (50, 100)}),
        ("Designer [ 50 % ] , Van", {"Designer": (50, 100), "Van": (100, 100)}),
        ("Designer (50%); Van 200%", {"Designer": (50, 100), "Van": (200, 200)}),
        ("Fitters[2,5 of 4]; Van[2]", {"Fitters": (250, 400), "Van": (200, 200)}),
        (
            "Fitters x0,5, Van×2,Saw * 3",
            {"Fitters": (50, 100), "Van": (200, 200), "Saw": (300, 300)},
        ),
        ("Ann & Bob / Cy + Di、Ed", dict.fromkeys(["Ann", "Bob", "Cy", "Di", "Ed"], (100, 100))),
        ("Lee, Ann[50%]; Ray, Bob", {"Lee, Ann": (50, 100), "Ray, Bob": (100, 100)}),
        ('"A, ""B""" x2, "C[1]"', {'A, "B"': (200, 200), "C[1]": (100, 100)}),
        ("Timber 2×4, R&D, Box2", dict.fromkeys(["Timber 2×4", "R&D", "Box2"], (100, 100))),
        ("n/a", {}),
    ],
)
def test_a_cell_and_an_import_read_resources_alike(text, expected):
    assert held(*typed(text)) == expected
    cell = text.replace('"', '""')
    plan = read_text(f'Task,Days,Resources\nA,1,"{cell}"\n').plan
    assert held(plan, plan.tasks.uses[0]) == expected


@pytest.mark.parametrize(
    ("text", "names", "expected"),
    [
        ("designer[50% of 3]", ["Designer"], {"Designer": 50}),
        ("R & D x2, Crane [big]", ["R & D", "Crane [big]"], {"R & D": 200, "Crane [big]": 100}),
        ("A, B; C", ["A", "B", "C", "A, B"], {"A": 100, "B": 100, "C": 100}),
        ("R1*2", ["R1"], {"R1": 200}),
    ],
)
def test_the_resources_of_the_plan_are_found_and_left_as_they_are(text, names, expected):
    plan, uses = typed(text, names)
    assert dict(uses) == expected
    assert (list(plan.resources.id), set(plan.resources.capacity)) == (names, {100})


def test_brackets_without_an_amount_are_refused_in_a_cell():
    with pytest.raises(PlanError, match=r"Designer\[half\].* has no amount"):
        typed("Van, Designer[half]")


def test_any_names_read_back_as_they_are_shown():
    rng, pieces = random.Random(1), [*'Ab2 ,;"[]()%*×/&+-x.', " x2", " & ", "none", "50%"]
    for _ in range(400):
        drawn = ("".join(rng.choices(pieces, k=rng.randint(1, 4))) for _ in range(3))
        names = list(dict.fromkeys(x for x in drawn if x.strip()))
        plan = make([task("A", 1)], resources=[{"id": x} for x in names])
        uses = frozenset((x, rng.choice([0, 50, 100, 100, 200])) for x in names)
        text = to_text(plan, "uses", uses, rng.choice(".,"))
        after, read = reader(plan, "uses", [text])
        assert (read(text), len(after.resources)) == (uses, len(names)), text


@pytest.mark.parametrize(
    ("text", "use", "material"),
    [
        ("X[8h]", FixedWork(8 * HOUR), ""),
        ("X[1 day 30 min]", FixedWork(8 * HOUR + 30 * MINUTE), ""),
        ("X[4h after 2d]", (Part(16 * HOUR, 4 * HOUR, 100),), ""),
        (
            "X[50% for 1,5h + 2 for 1 after 2]",
            (Part(0, 90 * MINUTE, 50), Part(16 * HOUR, 8 * HOUR, 200)),
            "",
        ),
        ("X[3 t]", 300, "t"),
        ("X[2.5 m]", 250, "m"),
        ('X[3 "day"]', 300, "day"),
        ('X[1 "10 kg for roofs"]', 100, "10 kg for roofs"),
    ],
)
def test_work_parts_and_materials_read_back_from_cells_and_tables(text, use, material):
    plan, uses = typed(text)
    assert (dict(uses), plan.resources.material[0]) == ({"X": use}, material)
    for mark in ".,":
        assert reader(plan, "uses")[1](to_text(plan, "uses", uses, mark)) == uses
        cell = resources_writer(plan.resources, mark)(uses).replace('"', '""')
        table = read_text(f'Task,Days,Resources\nA,1,"{cell}"\n').plan
        assert (table.tasks.uses[0], table.resources) == (uses, plan.resources)


def test_a_unit_is_read_as_the_resource_of_the_plan_means_it():
    assert dict(typed("Ann[30m]", ["Ann"])[1]) == {"Ann": FixedWork(30 * MINUTE)}
    with pytest.raises(PlanError, match="has no amount"):
        typed("Ann[3 t]", ["Ann"])
    with pytest.raises(PlanError, match="is counted in"):
        reader(typed("Sand[3 t]")[0], "uses")[1]("Sand[3 kg]")
