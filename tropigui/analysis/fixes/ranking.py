"""Remedies ranked by what they really do, which solving the edited plan shows."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tropigui.analysis.fixes.aims import Aim, aim_of
from tropigui.analysis.fixes.remedies import SENSIBLE, Offer, Remedy
from tropigui.plan.model.money import money_words
from tropigui.plan.model.plan_data import PlanData
from tropigui.schedule.explain.figures import (
    as_opening,
)
from tropigui.schedule.result import Result
from tropigui.schedule.solve import solve
from tropigui.support.cancellation import Progress, stretch, unwatched
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr

_LEADING = 5
_FEWEST_TRIALS, _MOST_TRIALS = 8, 60
_ITEMS_TRIED = 3_000_000
"""Tasks and links, over all trials."""


@dataclass(frozen=True)
class Fix:
    text: str
    effect: str
    apply: Callable[[PlanData], PlanData]
    """An edit of any plan that poses the same problem."""
    leads: bool
    """Whether it is one of the few to show first."""


class _Trial(NamedTuple):
    rank: tuple[float, ...]
    remedy: Remedy
    offer: Offer | None
    """What gives more or less of the same remedy."""
    after: Result
    effect: str
    decider: str
    """What keeps more of the remedy from gaining more."""

    @property
    def words(self) -> str:
        effects = as_opening("; ".join(filter(None, [self.effect, self.decider])))
        return ". ".join(filter(None, [effects, self.remedy.remark.removesuffix(".")]))


def ranked_fixes(
    result: Result, finish: bool = False, progress: Progress = unwatched, decimal_mark: str = "."
) -> list[Fix]:
    """What would end a conflict or recover a delay; or else lower θ, or bring the `finish` on."""
    if not len(result.plan.tasks):
        return []
    aim = aim_of(result, finish)
    aim.decimal_mark = decimal_mark
    offers, trials = _first_to_try(aim, result.plan), list[_Trial]()
    for k, (offer, remedy) in enumerate(offers):
        watched = stretch(progress, 0.3 * k / len(offers), 0.3 * (k + 1) / len(offers))
        trials += filter(None, [_tried(aim, remedy, offer, watched)])
    trials.sort(key=lambda trial: trial.rank)
    for k, trial in enumerate(trials):
        # On one clock the second guess is exact. On several, only the best few are worth a search.
        trials[k] = _mildest(aim, trial, k < 2 * _LEADING, stretch(progress, 0.3, 0.3))
    singles = len(trials)
    for choices in aim.whole_ways(stretch(progress, 0.4, 1)):
        tried = filter(None, (_tried(aim, x, None, stretch(progress, 1, 1)) for x in choices))
        trials += sorted(tried, key=lambda trial: trial.rank)[:1]
    whole_ways = [trial.remedy for trial in trials[singles:]]
    trials = _distinct(sorted(trials, key=lambda trial: trial.rank))
    leading = _leading([trial.remedy for trial in trials], whole_ways, aim.must_end)
    trials.sort(key=lambda x: (x.remedy not in leading, x.remedy.moves_bound and aim.is_late))
    return [Fix(x.remedy.text, x.words, x.remedy.apply, x.remedy in leading) for x in trials]


def _distinct(ranked: list[_Trial]) -> list[_Trial]:
    """The cheapest shortening may be just one of the single cuts."""
    kept: list[_Trial] = []
    for trial in ranked:
        twins = (x for x in kept if x.effect == trial.effect and x.after.plan == trial.after.plan)
        kept += [trial] * (not any(twins))
    return kept


def _leading(ranked: list[Remedy], whole_ways: list[Remedy], any_strain: bool) -> list[Remedy]:
    """The best, the best that only moves a bound, each whole way, and then other sensible ones."""
    sensible = [x for x in ranked if any_strain or x.strain <= SENSIBLE] or ranked
    bound = [x for x in sensible if x.moves_bound][:1]
    best = [x for x in sensible if x not in bound][:1]
    sure = [x for x in ranked if x in (*bound, *best, *whole_ways)]
    return [*sure, *(x for x in sensible if x not in sure)][: max(_LEADING, len(sure))]


def _first_to_try(aim: Aim, plan: PlanData) -> list[tuple[Offer, Remedy]]:
    found: dict[str, tuple[Offer, Remedy]] = {}
    for offer in aim.offers() if aim.need > 0 else ():
        with suppress(PlanError):
            if remedy := offer(aim.asked):
                found.setdefault(remedy.text, (offer, remedy))
    count = np.clip(
        _ITEMS_TRIED // (len(plan.tasks) + len(plan.links)), _FEWEST_TRIALS, _MOST_TRIALS
    )
    return sorted(found.values(), key=lambda x: (not x[1].moves_bound, x[1].strain))[:count]


def _tried(aim: Aim, remedy: Remedy, offer: Offer | None, progress: Progress) -> _Trial | None:
    try:
        after = solve(remedy.apply(aim.result.plan), progress)
    except PlanError:  # The edit would pass a limit.
        return None
    if (gain := aim.gain(after)) <= 0:
        return None
    decider = aim.decider(after) if gain < aim.need else ""
    price = aim.price(after) if remedy.is_priced else None
    words = [] if price is None else [_price_words(aim, *price)]
    effect = "; ".join(filter(None, [*aim.effects(after), *words]))
    is_harsh = remedy.strain > SENSIBLE and not aim.must_end
    rank = (is_harsh, *aim.rank(after), not remedy.is_priced, sum(price or ()), remedy.strain)
    return _Trial(rank, remedy, offer, after, effect, decider)


def _mildest(aim: Aim, trial: _Trial, searches: bool, progress: Progress) -> _Trial:
    """The least of a remedy that gains as much."""
    offer, gain, timeline = trial.offer, aim.gain(trial.after), aim.result.timeline
    if aim.must_end or not offer:
        return trial
    step = timeline.bounds.step if timeline.clocks else 1
    too_few, enough, steps = 0, -(-trial.remedy.amount // step), -(-gain // step)
    steps = steps if steps < enough or not timeline.clocks else enough // 2
    mildest = None
    if not (searches and timeline.clocks):  # A single guess is judged by its own trial.
        mildest = offer(steps * step) if too_few < steps < enough else None
        steps = 0
    while too_few < steps < enough:
        if (less := offer(steps * step)) and _gain(aim, less, progress) >= gain:
            mildest, enough = less, steps
        else:
            too_few = steps
        steps = (too_few + enough) // 2
    milder = mildest and _tried(aim, mildest, offer, progress)
    if milder and aim.gain(milder.after) >= gain:
        return milder._replace(decider=trial.decider)
    return trial


def _gain(aim: Aim, remedy: Remedy, progress: Progress) -> int:
    try:
        return aim.gain(solve(aim.plainest(remedy.apply(aim.plan)), progress))
    except PlanError:
        return 0


def _price_words(aim: Aim, tasks: int, overhead: int) -> str:
    def money(amount: int) -> str:
        return money_words(abs(amount), aim.result.plan.currency, aim.decimal_mark)

    if overhead < 0 <= tasks:  # The outlay is certain, and must not hide in the saving.
        phrase = (
            tr("costs {money} more, and saves {overhead} of overhead")
            if tasks
            else tr("no extra cost at the plan's rates, and saves {overhead} of overhead")
        )
        return phrase.format(money=money(tasks), overhead=money(overhead))
    if not (price := tasks + overhead):
        return tr("no extra cost at the plan's rates")
    phrase = tr("costs {money} more") if price > 0 else tr("saves {money}")
    return phrase.format(money=money(price))
