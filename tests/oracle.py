"""The right answers by linear programming, from a plan's records. It shares no code with the
product, and knows nothing of max-plus algebra."""

import random

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_array

from tests.plans import link, task

FAR = 1e6


class Program:
    """The variables are the starts, each group's high and low mark, and θ."""

    def __init__(self, record):
        self.tasks = tasks = record["tasks"]
        self.duration = np.array([t.get("duration", 0) for t in tasks], float)
        self._cells, self._limits = [], []
        objective = record.get("objective", "start-spread")
        labels = [t.get("sync_group") for t in tasks]
        if objective == "finish" or not any(labels):
            labels = ["all"] * len(tasks)
        groups = {name: k for k, name in enumerate(dict.fromkeys(filter(None, labels)))}
        self.size = len(tasks) + 2 * len(groups) + 1
        self.box = [self._window(t, record.get("deadline")) for t in tasks]
        self.box += [(None, None), (0, 0) if objective == "finish" else (None, None)] * len(groups)
        self._add_links(record.get("links", []))
        for k in groups.values():
            high = len(tasks) + 2 * k
            self._at_most(0, (high, 1), (high + 1, -1), (self.size - 1, -1))
        for row, label in enumerate(labels):
            if label:
                high, d = len(tasks) + 2 * groups[label], self.duration[row]
                self._at_most(0 if objective == "start-spread" else -d, (row, 1), (high, -1))
                if objective != "finish":
                    self._at_most(d * (objective == "finish-spread"), (high + 1, 1), (row, -1))
        rows, columns, values = zip(*self._cells, strict=True)
        self.matrix = csr_array((values, (rows, columns)), shape=(len(self._limits), self.size))

    def theta(self, starts=None):
        """The least θ, or None if infeasible. `starts` fixes some tasks, by row."""
        return self._least(np.eye(1, self.size, self.size - 1)[0], None, starts or {}, "fun")

    def extreme(self, theta, sign, starts=None):
        """The earliest (+1) or latest (-1) optimal starts. An unbounded one is near FAR."""
        cost = np.r_[np.full(len(self.tasks), sign), np.zeros(self.size - len(self.tasks))]
        found = self._least(cost, theta + 1e-7, starts or {}, "x")
        return None if found is None else found[: len(self.tasks)]

    def _least(self, cost, theta, starts, wanted):
        box = [*self.box, (None, theta)]
        for row, start in starts.items():
            box[row] = max(box[row][0], start - 1e-6), min(box[row][1], start + 1e-6)
        if any(low > high + 1e-9 for low, high in box[: len(self.tasks)]):
            return None
        result = linprog(cost, self.matrix, self._limits, bounds=box)
        return result[wanted] if result.status == 0 else None

    @staticmethod
    def _window(record, deadline):
        d = record.get("duration", 0)
        low = max(record.get("earliest_start", 0), record.get("earliest_finish", -FAR) - d)
        finish = min(record.get("latest_finish", FAR), FAR if deadline is None else deadline)
        return low, min(record.get("latest_start", FAR), finish - d)

    def _add_links(self, links):
        row_of = {t["id"]: row for row, t in enumerate(self.tasks)}
        for record in links:
            a, b, kind = row_of[record["from"]], row_of[record["to"]], record.get("type", "SS")
            ends = self.duration[b] * (kind[1] == "F") - self.duration[a] * (kind[0] == "F")
            self._at_most(ends - record.get("lag", 0), (a, 1), (b, -1))
            if "max_lag" in record:
                self._at_most(record["max_lag"] - ends, (b, 1), (a, -1))

    def _at_most(self, limit, *terms):
        self._cells += [(len(self._limits), column, factor) for column, factor in terms]
        self._limits.append(limit)


def random_record(seed):
    """A small plan with every kind of link, window and objective. Some are infeasible."""
    draw = random.Random(seed)
    fraction = draw.choice([1, 1, 4])

    def days(low, high):
        return draw.randint(low * fraction, high * fraction) / fraction

    def maybe(chance, **fields):
        return fields if draw.random() < chance else {}

    count, grouped = draw.randint(1, 8), draw.choice([0, 0.8])
    tasks = [
        task(f"t{row}", days(0, 4), **maybe(grouped, sync_group=draw.choice("pqr")))
        | maybe(0.4, earliest_start=days(-2, 9))
        | maybe(0.2, latest_start=days(6, 24))
        | maybe(0.15, earliest_finish=days(0, 11))
        | maybe(0.15, latest_finish=days(9, 28))
        for row in range(count)
    ]
    links = []
    for _ in range(draw.randint(0, 2 * count) if count > 1 else 0):
        first, second = sorted(draw.sample(range(count), 2))
        onward = link(f"t{first}", f"t{second}", days(-2, 4)) | maybe(0.15, max_lag=days(3, 12))
        back = link(f"t{second}", f"t{first}", days(-14, -2))
        kind = maybe(0.5, type=draw.choice(["FS", "FF", "SF"]))
        links.append((onward if draw.random() < 0.85 else back) | kind)
    objective = draw.choice(["start-spread", "finish-spread", "makespan", "finish"])
    return {"tasks": tasks, "links": links, "objective": objective} | maybe(
        0.3, deadline=days(14, 35)
    )
