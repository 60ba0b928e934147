"""The paper's C, g and h, to and from a plan."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tropigui.analysis.maths.entries import LagMatrix, window_vectors
from tropigui.plan.model.columns import Floats
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.timeline import timeline_of
from tropigui.support.errors import PlanError
from tropigui.support.limits import check_count, check_counts, check_measure
from tropigui.support.translation import N_, tr, tr_n

_MOST_TASKS = 10_000  # C is dense: 800 MB.


def record_of(
    C: ArrayLike, g: ArrayLike | None, h: ArrayLike | None, A: ArrayLike | None
) -> dict[str, Any]:
    lags = _numbers("C", C, -np.inf)
    if lags.ndim != 2 or lags.shape[0] != lags.shape[1]:
        raise PlanError(tr("C must be square, but its shape is {shape}", shape=lags.shape))
    weights = np.zeros((1, 1)) if A is None else _numbers("A", A, -np.inf)
    if A is not None and weights.shape != lags.shape:
        problem = tr("A must have the shape of C, {wanted}, but its shape is {shape}")
        raise PlanError(problem.format(wanted=lags.shape, shape=weights.shape))
    lower = _numbers("g", 0 if g is None else g, -np.inf, len(lags))
    upper = _numbers("h", np.inf if h is None else h, np.inf, len(lags))
    # Every task has a lower bound, so an open one is put below the greatest optimal schedule.
    lowest = upper.min(initial=np.inf) - lags.max(axis=1, initial=0).sum()
    if len(finite := weights[np.isfinite(weights)]):
        lowest -= len(lags) * np.ptp(finite)  # No entry of θ⁻¹A is greater than that range.
    lower = np.where(np.isinf(lower), min(np.floor(lowest), 0), lower)
    ids = [str(number) for number in range(1, len(lags) + 1)]
    tasks = [
        {
            "id": name,
            "earliest_start": low or None,
            "latest_start": None if high == np.inf else high,
        }
        for name, low, high in zip(ids, lower.tolist(), upper.tolist(), strict=True)
    ]
    check_counts(len(ids), int(np.isfinite(lags).sum()))
    check_measure(len(finite))
    record = {"tasks": tasks, "links": _cells(lags, ids, "lag")}
    if A is None:
        return record
    return record | {"objective": "custom", "measure": _cells(weights, ids, "weight")}


def _cells(matrix: Floats, ids: list[str], key: str) -> list[dict[str, Any]]:
    rows, columns = np.nonzero(np.isfinite(matrix))
    cells = zip(rows.tolist(), columns.tolist(), matrix[rows, columns].tolist(), strict=True)
    return [{"from": ids[j], "to": ids[i], key: x} for i, j, x in cells]


def matrices_of(plan: PlanData) -> tuple[Floats, Floats, Floats]:
    if timeline_of(plan).clocks:
        raise PlanError(tr("with several calendars or elapsed lengths, a lag is not one number"))
    check_count(len(plan.tasks), _MOST_TASKS, N_("tasks in a dense matrix"))
    every, unit = np.arange(len(plan.tasks)), plan.units.ticks
    lower, upper = window_vectors(plan).T / unit
    return LagMatrix(plan).block(every, every) / unit, lower, upper


def _numbers(name: str, given: Any, absent: float, count: int | None = None) -> Floats:
    try:
        if np.iscomplexobj(given):
            raise TypeError
        numbers = np.array(given, np.float64)
    except (TypeError, ValueError, OverflowError):
        raise PlanError(tr("{name} must be an array of numbers", name=name)) from None
    if (numbers == -absent).any():
        raise PlanError(
            tr("{name} holds {absent}, which no schedule can meet", name=name, absent=-absent)
        )
    if count is not None:
        if numbers.ndim and numbers.shape not in ((count,), (count, 1)):
            raise PlanError(
                tr_n(
                    "{name} must hold {count} number, but its shape is {shape}",
                    "{name} must hold {count} numbers, but its shape is {shape}",
                    count,
                    name=name,
                    shape=numbers.shape,
                )
            )
        numbers = np.broadcast_to(numbers.ravel(), count)
    return np.where(np.isnan(numbers), absent, numbers)
