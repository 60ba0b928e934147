import random

import pytest

from tests.formats.tables.support import read_text
from tests.plans import make, task
from tropigui import PlanError
from tropigui.plan.text.field_text import reader, to_text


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
