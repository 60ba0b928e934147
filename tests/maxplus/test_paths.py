import numpy as np
import pytest

from tropigui.maxplus import path_kernels
from tropigui.maxplus.path_kernels import UNREACHED
from tropigui.maxplus.paths import Graph, PositiveCycle


@pytest.fixture(params=["plain", "compiled"])
def either_way(request, monkeypatch):
    if request.param == "compiled":
        for kernel in path_kernels.KERNELS:
            kernel.compiled()
    else:
        for kernel in path_kernels.KERNELS:
            monkeypatch.setattr(kernel, "_compiled", None)
            monkeypatch.setattr(kernel, "runs_compiled", lambda small: not small)


def bellman_ford(size, arcs, seeds):
    length = [seeds.get(node, UNREACHED) for node in range(size)]
    for _ in range(size + 1):
        before = list(length)
        for tail, head, weight in arcs:
            if length[tail] != UNREACHED:
                length[head] = max(length[head], length[tail] + weight)
    return length if length == before else None


def test_paths_and_cycles_agree_with_plain_bellman_ford(either_way):
    random, cycles = np.random.default_rng(1), 0
    for _ in range(400):
        size = int(random.integers(1, 12))
        tail, head = random.integers(size, size=(2, random.integers(3 * size)), dtype=np.int32)
        weight, toll = random.integers(-9, 5, len(tail)), int(random.integers(4))
        paid = weight - toll * (tail == size - 1)
        seeds = {int(node): int(random.integers(9)) for node in random.integers(size, size=2)}
        expected = bellman_ford(size, list(zip(tail, head, paid.tolist(), strict=True)), seeds)
        graph = Graph(size, tail, head, weight, first_hub=size - 1)
        try:
            found = graph.longest_paths(list(seeds), list(seeds.values()), toll)
        except PositiveCycle as cycle:
            cycles += 1
            assert expected is None
            assert paid[cycle.arcs].sum() > 0
            assert list(head[cycle.arcs]) == list(np.roll(tail[cycle.arcs], -1))
            assert len(set(tail[cycle.arcs])) == len(cycle.arcs)
            continue
        assert found.length.tolist() == expected
        for node in np.flatnonzero(found.length != UNREACHED):
            arcs = found.arcs_to(node)
            assert seeds[tail[arcs[0]] if len(arcs) else node] + paid[arcs].sum() == expected[node]
    assert 50 < cycles < 350


def test_raising_in_place_agrees_with_a_fresh_search(either_way):
    random = np.random.default_rng(2)
    tail, head = random.integers(30, size=(2, 90), dtype=np.int32)
    weight = random.integers(-4, 1, 90)
    arcs, seeds = list(zip(tail, head, weight.tolist(), strict=True)), {}
    length = np.full(30, UNREACHED)
    raise_to = Graph(30, tail, head, weight).raiser(length, 0)
    for value, node in enumerate(random.integers(30, size=40).tolist()):
        seeds[node] = value
        raise_to(node, value)
        assert length.tolist() == bellman_ford(30, arcs, seeds)


def test_what_hangs_from_a_long_path_is_not_scanned_at_each_step(monkeypatch):
    class Counting(list):
        reads = 0

        def __getitem__(self, index):
            self.reads += 1
            return super().__getitem__(index)

    def reads(steps):
        """Every fourth node of a path raises the root of a wide tree further."""
        root, width = steps + 1, int(steps**0.5)
        arcs = [(k, k + 1, -1) for k in range(steps)]
        arcs += [(k, root, 2 * k) for k in range(0, steps, 4)]
        arcs += [(root + k // width, root + k + 1, 0) for k in range(steps)]
        tail, head, weight = np.array(arcs).T
        graph = Graph(root + steps + 1, tail.astype(np.int32), head.astype(np.int32), weight.copy())
        graph._to = Counting(graph._to.tolist())
        assert graph.longest_paths(0, 0).length[-1] == steps - 4
        return graph._to.reads

    for kernel in path_kernels.KERNELS:
        monkeypatch.setattr(kernel, "_compiled", None)
        monkeypatch.setattr(kernel, "runs_compiled", lambda small: not small)
    assert reads(4000) < 6 * reads(1000)


def test_forward_order_follows_arcs_and_survives_a_cycle(either_way):
    tail, head = np.array([[3, 2, 1, 4, 5], [2, 1, 0, 5, 4]], np.int32)
    order, level = Graph(6, tail, head, np.array([1, 0, 1, 0, 0])).forward_order()
    assert order.tolist() == [3, 2, 1, 0, 4, 5]
    assert level.tolist() == [3, 2, 1, 0, 0, 1]
