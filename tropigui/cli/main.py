"""The commands. Qt is loaded only for the window and for pictures."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from tropigui.analysis.levelling.sentences import outcome_sentences
from tropigui.analysis.risk.drivers import drivers
from tropigui.analysis.risk.outlook import simulate
from tropigui.analysis.risk.sentences import outlook_lines
from tropigui.analysis.shortening.shorten import shorten
from tropigui.analysis.tracking.comparison import comparison_lines
from tropigui.analysis.tracking.new_baseline import with_other_plan
from tropigui.cli import text_report
from tropigui.cli.argparse_words import translate_argparse
from tropigui.cli.arguments import (
    compare_parser,
    export_parser,
    level_parser,
    shorten_parser,
    simulate_parser,
    solve_parser,
    window_parser,
)
from tropigui.cli.layout_options import chosen_layout
from tropigui.cli.output import print_answer, print_notes, set_output_encoding, tell
from tropigui.fault import report_fault
from tropigui.formats import registry
from tropigui.formats.options import PictureOptions, ReadOptions, WriteOptions, stand_in_uid
from tropigui.formats.outlook_json import outlook_dict
from tropigui.formats.result_json import result_dict
from tropigui.plan.edits import baselines
from tropigui.plan.edits.tasks import set_settings
from tropigui.plan.model.carried import has_unseen_data, with_only_ids
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.text import field_text
from tropigui.schedule.explain import summary
from tropigui.schedule.result import Result, RuleConflict, allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve
from tropigui.support import translation
from tropigui.support.errors import PlanError, at_place
from tropigui.support.translation import tr

DONE, INFEASIBLE, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    set_output_encoding()
    try:
        if words[:1] == ["--compile"]:
            from tropigui.ui.precompile import compile_all

            compile_all(*words[1:2])
            return DONE
        translation.use_language(translation.system_languages())
        translate_argparse()
        if words and words[0] in _COMMANDS:
            parser, run = _COMMANDS[words[0]]
            # Only `compare` has an optional file, which may stand after the options.
            parse = parser().parse_intermixed_args if run is _compare else parser().parse_args
            return run(parse(words[1:]))
        return _open_window(window_parser().parse_args(words))
    except PlanError as error:
        tell(f"tropigui: {error}".split("\n"))
    except MemoryError:
        tell([tr("tropigui: there is not enough memory for this plan")])
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception:
        return report_fault()
    return BAD_INPUT


def _open_window(options: argparse.Namespace) -> int:
    from tropigui.ui.launch import open_window

    return open_window(options.file, _read_options(options))


def _solve(options: argparse.Namespace) -> int:
    result = _result(options, _load(options))
    return _report(result, options.json)


def _report(result: Result, as_json: bool) -> int:
    print_answer([json.dumps(result_dict(result))] if as_json else text_report.result_lines(result))
    if not as_json:
        print_answer(text_report.fix_lines(result))
    return INFEASIBLE if isinstance(result, RuleConflict) else DONE


def _level(options: argparse.Namespace) -> int:
    from tropigui.analysis.levelling.level import level

    registry.check_writable(options.out, [registry.NATIVE])
    plan = _load(options)
    with at_place(options.file):
        outcome = level(plan, options.seconds, options.allow_late)
    sentences = outcome_sentences(outcome)
    if outcome.after:
        print_notes(tr("late: {line}", line=line) for line in summary.lateness_lines(outcome.after))
        _save(options, outcome.after.plan)
    else:
        advice = [tr("--allow-late seeks the least late order.")] * outcome.may_be_late
        tell([tr("tropigui: {file}: nothing was written.", file=options.file), sentences, *advice])
    print_answer(
        [json.dumps(outcome.answer())] if options.json else [sentences] * bool(outcome.after)
    )
    return DONE if outcome.after else INFEASIBLE


def _shorten(options: argparse.Namespace) -> int:
    registry.check_writable(options.out, [registry.NATIVE])
    plan = _load(options)
    if options.by is not None:
        with at_place("--by"):
            plan, read = field_text.reader(plan, "deadline", [options.by])
            plan = set_settings(plan, deadline=read(options.by))
    with at_place(options.file):
        found = shorten(plan)
        after = found.plan()
    if after is None:
        tell([tr("tropigui: {file}: nothing was written.", file=options.file), *found.sentences()])
    else:
        _save(options, after)
    print_answer([json.dumps(found.answer())] if options.json else found.sentences() * bool(after))
    return DONE if after else INFEASIBLE


def _simulate(options: argparse.Namespace) -> int:
    result = _result(options, _load(options))
    if isinstance(result, RuleConflict):
        return _report(result, options.json)
    with at_place(options.file):
        outlook = simulate(result, options.runs, options.seed)
        found = drivers(outlook)
        lines = (
            [json.dumps(outlook_dict(outlook, found))]
            if options.json
            else outlook_lines(outlook, found)
        )
    print_answer(lines)
    return DONE


def _compare(options: argparse.Namespace) -> int:
    plan = _load(options)
    if options.older and options.baseline is not None:
        raise PlanError(tr("compare with OLDER or with --baseline, not with both"))
    if options.older:
        older = registry.read_file(options.older, _read_options(options)).plan
        with at_place(options.older):
            plan = with_other_plan(replace(plan, baselines=()), older, options.older.stem)
    elif options.baseline is not None:
        with at_place(options.file):
            plan = baselines.compared_with(plan, baselines.number_of(plan, options.baseline))
    result = _result(options, plan)
    if isinstance(result, RuleConflict):
        return _report(result, as_json=False)
    with at_place(options.file):
        lines = comparison_lines(result)
    print_answer(lines)
    return DONE


def _export(options: argparse.Namespace) -> int:
    out, suffix = options.out, registry.extension(options.out)
    registry.check_writable(out, registry.writable_extensions() + registry.PICTURES)
    plan = _load(options)
    plan = with_only_ids(plan) if options.drop_unseen else plan
    layout = chosen_layout(options, plan)
    picture = PictureOptions(options.view, layout, options.crews, options.loads)
    with at_place(out):
        picture.check(suffix)
    if suffix == registry.NATIVE:
        _save(options, plan)
        return DONE
    with suppress(OSError):  # Writing says what is wrong with the name, if anything.
        if out.samefile(options.file):
            raise PlanError(
                tr("{out}: an export cannot replace the file that it was read from", out=out)
            )
    result = _result(options, plan)
    if isinstance(result, RuleConflict):
        tell(
            [
                tr("tropigui: {file}: nothing was written.", file=options.file),
                *text_report.result_lines(result),
                *text_report.fix_lines(result),
            ]
        )
        return INFEASIBLE
    print_notes(tr("late: {line}", line=line) for line in summary.lateness_lines(result))
    if suffix in registry.PICTURES:
        from tropigui.ui.launch import export_picture

        print_notes(export_picture(out, result, picture))
    else:
        chosen = replace(
            WriteOptions.of(layout, result),
            semicolon=options.semicolon,
            title=options.file.stem,
            uid=stand_in_uid(options.file),
        )
        print_notes(registry.write_schedule(out, result, chosen))
    return DONE


def _save(options: argparse.Namespace, plan: PlanData) -> None:
    registry.write_plan(options.out, plan)
    if has_unseen_data(plan) and registry.extension(options.file) != registry.NATIVE:
        print_notes(
            [
                tr(
                    "Unseen data of the file travels with the plan; export --drop-unseen leaves"
                    " it out."
                )
            ]
        )


def _read_options(options: argparse.Namespace) -> ReadOptions:
    return ReadOptions(
        options.day_first,
        dict(options.column),
        encoding=options.encoding,
        sheet=options.sheet,
        projects=tuple(options.project),
        accept=options.accept,
    )


def _load(options: argparse.Namespace) -> PlanData:
    imported = registry.read_file(options.file, _read_options(options))
    print_notes(imported.report)
    plan = replace(imported.plan, objective=options.objective or imported.plan.objective)
    return plan if options.at is None else replace(plan, at=options.at)


def _result(options: argparse.Namespace, plan: PlanData) -> Result:
    with at_place(options.file):
        result = allowing_late(solve(plan), options.allow_late)
    if isinstance(result, Schedule):
        print_notes(filter(None, [summary.suspension_notice(result)]))
    return result


_COMMANDS = {
    "solve": (solve_parser, _solve),
    "export": (export_parser, _export),
    "level": (level_parser, _level),
    "shorten": (shorten_parser, _shorten),
    "simulate": (simulate_parser, _simulate),
    "compare": (compare_parser, _compare),
}
