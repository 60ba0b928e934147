"""Plans to draw, and their drawings without a widget."""

import numpy as np

from tests.plans import link, make, task
from tropigui.plan.model.link_type import LINK_TYPES
from tropigui.ui.graph.layout import arrange
from tropigui.ui.graph.model.diagram import Diagram, Scope
from tropigui.ui.graph.model.scene import Scene
from tropigui.ui.graph.placement import stored_corners


def scene_of(plan, **scope):
    diagram = Diagram(plan, Scope(**scope))
    corners = arrange.completed(diagram.topology, stored_corners(plan, diagram))
    return Scene(diagram, arrange.parted(corners))


def tangle(count, seed, links_a_task=3, phases=0):
    """Links of every type, mostly onward and short, with loops, repeats and links of phases."""
    random = np.random.default_rng(seed)
    outline = [{"id": f"P{k}"} for k in range(phases)]
    for k in range(2, phases, 3):
        outline[k]["parent"] = f"P{k - 1}"
    tasks = [task(str(k), name=f"Task {k}") for k in range(count)]
    for k, own in enumerate(tasks if phases else ()):
        if k % 7:
            own["parent"] = f"P{k * phases // count}"
    links = []
    for _ in range(int(links_a_task * count) - phases // 3):
        first = int(random.integers(count))
        second = int(np.clip(first + random.integers(-2, 14), 0, count - 1))
        kind = str(random.choice(LINK_TYPES))
        links.append(link(str(first), str(second), int(random.integers(-1, 3)), type=kind))
    links += [link(f"P{k}", f"P{k + 1}", type="FS") for k in range(0, phases - 2, 3)]
    return make(tasks, links, phases=outline)


def site(**settings):
    """Ground (dig, pour), then Shell (walls, and Roof: truss, tile), then a party."""
    phases = [
        {"id": "G", "name": "Ground"},
        {"id": "S", "name": "Shell"},
        {"id": "R", "name": "Roof", "parent": "S"},
    ]
    tasks = [
        task("dig", 2, parent="G"),
        task("pour", 3, parent="G"),
        task("walls", 4, parent="S"),
        task("truss", 1, parent="R"),
        task("tile", 2, parent="R"),
        task("party", 0),
    ]
    pairs = ("dig pour", "pour walls", "dig truss", "walls truss", "truss tile", "S party")
    links = [link(*pair.split(), type="FS") for pair in pairs]
    return make(tasks, links, phases=phases, objective="finish", **settings)


def keys_of(plan, *phases):
    return frozenset(plan.phases.key[np.isin(plan.phases.id, phases)].tolist())
