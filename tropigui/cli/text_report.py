"""A result as the text that `tropigui solve` prints."""

from __future__ import annotations

from collections.abc import Iterator

from tropigui.analysis.cost_sentences import cost_sentence, standing_sentences
from tropigui.analysis.fixes.ranking import ranked_fixes
from tropigui.formats.result_json import task_columns
from tropigui.plan.time.units import local_decimal, unit_name
from tropigui.schedule.explain import summary, topics
from tropigui.schedule.objectives import finishing_first
from tropigui.schedule.result import Result, RuleConflict, allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.sentences import is_levelled
from tropigui.support.translation import tr

_WIDEST_COLUMN = 40


def result_lines(result: Result) -> Iterator[str]:
    yield from (part + "." for part in summary.headline_parts(result))
    if not len(result.plan.tasks):
        return
    if isinstance(late := allowing_late(result), Schedule):
        if notice := summary.late_start_notice(late):
            goal = finishing_first(late.plan)
            yield notice
            yield tr("To start when it can, use --objective {goal}.", goal=goal)
        yield from (tr("Late: {line}.", line=line) for line in summary.lateness_lines(late))
        if late.optimum.missed and is_levelled(late.plan):
            yield tr("That holds for the present levelling order. Another order may do better.")
        yield from filter(None, [cost_sentence(late), *standing_sentences(late.timeline)])
    if isinstance(result, Schedule):
        yield ""
        yield from _table(result)
        if notice := summary.horizon_notice(result):
            yield notice
    yield ""
    yield from _chain_lines(result)


def _table(schedule: Schedule) -> Iterator[str]:
    plan, found = schedule.plan, task_columns(schedule)
    columns = [[tr("Task"), *found["id"]], [tr("Name"), *found["name"]]]
    titles = {
        "start": tr("Start"),
        "finish": tr("Finish"),
        "earliest": tr("Earliest"),
        "latest": tr("Latest"),
    }
    for key, title in titles.items():
        if schedule.timeline.is_dated:
            columns.append([title, *(t.replace("T", " ") for t in found[f"{key}_date"])])
        else:
            columns.append(
                [f"{title} ({unit_name(plan.units.unit)})", *map(local_decimal, found[key])]
            )
    widths = [min(max(map(len, column)), _WIDEST_COLUMN) for column in columns]
    for row in zip(*columns, strict=True):
        cells = (" ".join(cell.split()).ljust(w) for cell, w in zip(row, widths, strict=True))
        yield "  ".join(cells).rstrip()


def _chain_lines(result: Result) -> Iterator[str]:
    topic = topics.of_answer(result)
    yield topic.lead
    for steps, _, heading, _ in topic.sums[:1]:
        yield heading
        for step in steps:
            yield f"{summary.signed_words(result.plan.units, step.amount):>14}  {step.text}"


def fix_lines(result: Result) -> Iterator[str]:
    """List the leading fixes for a conflict. Trying them can take seconds."""
    if isinstance(result, RuleConflict):
        yield ""
        yield from (
            tr("Fix: {text}. {effect}.", text=x.text, effect=x.effect)
            for x in ranked_fixes(result)
            if x.leads
        )
