"""The commands and their arguments. Qt is loaded only for the window and for pictures."""

from __future__ import annotations

import argparse
import io
import json
import os
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TextIO

from tropigui.analysis.levelling.outcome import USUAL_SECONDS, checked_seconds
from tropigui.analysis.levelling.sentences import outcome_sentences
from tropigui.analysis.risk.drivers import drivers
from tropigui.analysis.risk.outlook import USUAL_RUNS, checked_runs, checked_seed, simulate
from tropigui.analysis.risk.sentences import outlook_lines
from tropigui.analysis.shortening.shorten import shorten
from tropigui.analysis.tracking.comparison import comparison_lines
from tropigui.analysis.tracking.new_baseline import with_other_plan
from tropigui.cli import text_report
from tropigui.cli.argparse_words import translate_argparse
from tropigui.cli.layout_options import add_layout_options, chosen_layout
from tropigui.fault import report_fault
from tropigui.formats import registry
from tropigui.formats.importing.encoding import named_encoding
from tropigui.formats.options import PictureOptions, ReadOptions, WriteOptions
from tropigui.formats.outlook_json import outlook_dict
from tropigui.formats.result_json import result_dict
from tropigui.plan.edits import baselines
from tropigui.plan.edits.tasks import set_settings
from tropigui.plan.model.fields import OBJECTIVE_NAMES
from tropigui.plan.model.plan_data import PlanData, slider_position
from tropigui.plan.text import field_text
from tropigui.schedule.explain import summary
from tropigui.schedule.result import Result, RuleConflict, allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve
from tropigui.support import translation
from tropigui.support.errors import PlanError, at_place
from tropigui.support.translation import N_, tr
from tropigui.version import __version__

DONE, INFEASIBLE, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130

# In a name, these would break a line or command the terminal.
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_USAGE = N_("""\
tropigui [FILE]                       open the window
       tropigui solve FILE [options]         print θ and the schedule, or the conflict
       tropigui export FILE OUT [options]    write OUT in the format of its extension
       tropigui level FILE OUT [options]     order the work so that no resource is overloaded
       tropigui shorten FILE OUT [options]   cut durations so that it is on time, at the least cost
       tropigui simulate FILE [options]      say how sure the finish is
       tropigui compare FILE [OLDER]         say what changed since its baseline, or OLDER""")
_EXAMPLES = N_("""\
examples:
  tropigui clinic.tropi
  tropigui solve tasks.xlsx --objective finish
  tropigui solve clinic.tropi --json --at 0.5
  tropigui export clinic.tropi schedule.csv
  tropigui export site.xer gantt.pdf
  tropigui export site.tropi crews.pdf --ahead shift --crews
  tropigui level site.tropi levelled.tropi --seconds 30

`tropigui solve --help` lists the options, and so for the other commands.
exit status: 0 done, 1 the plan is infeasible, 2 bad input or usage, 70 a fault in TropiGUI""")


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    _set_output_encoding()
    try:
        if words[:1] == ["--compile"]:
            from tropigui.ui.precompile import compile_all

            compile_all(for_a_window=len(words) > 1)
            return DONE
        translation.use_language(translation.system_languages())
        translate_argparse()
        if words[:1] == ["solve"]:
            return _solve(_solve_parser().parse_args(words[1:]))
        if words[:1] == ["export"]:
            return _export(_export_parser().parse_args(words[1:]))
        if words[:1] == ["level"]:
            return _level(_level_parser().parse_args(words[1:]))
        if words[:1] == ["shorten"]:
            return _shorten(_shorten_parser().parse_args(words[1:]))
        if words[:1] == ["simulate"]:
            return _simulate(_simulate_parser().parse_args(words[1:]))
        if words[:1] == ["compare"]:
            return _compare(_compare_parser().parse_intermixed_args(words[1:]))
        return _open_window(_window_parser().parse_args(words))
    except PlanError as error:
        _tell(f"tropigui: {error}".split("\n"))
    except MemoryError:
        _tell([tr("tropigui: there is not enough memory for this plan")])
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception:
        return report_fault()
    return BAD_INPUT


def _set_output_encoding() -> None:
    """Files and pipes get UTF-8. On Windows they would get a code page, which seldom has a θ."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_settled = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if is_settled else "utf-8", errors="backslashreplace")


def _open_window(options: argparse.Namespace) -> int:
    from tropigui.ui.launch import open_window

    return open_window(options.file, _read_options(options))


def _solve(options: argparse.Namespace) -> int:
    result = _result(options, _load(options))
    lines = [json.dumps(result_dict(result))] if options.json else text_report.result_lines(result)
    _answer(lines)
    return INFEASIBLE if isinstance(result, RuleConflict) else DONE


def _level(options: argparse.Namespace) -> int:
    from tropigui.analysis.levelling.level import level

    registry.check_writable(options.out, [registry.NATIVE])
    plan = _load(options)
    with at_place(options.file):
        outcome = level(plan, options.seconds, options.allow_late)
    sentences = outcome_sentences(outcome)
    if outcome.after:
        _note(tr("late: {line}", line=line) for line in summary.lateness_lines(outcome.after))
        registry.write_plan(options.out, outcome.after.plan)
    else:
        advice = [tr("--allow-late seeks the least late order.")] * outcome.may_be_late
        _tell([tr("tropigui: {file}: nothing was written.", file=options.file), sentences, *advice])
    _answer([json.dumps(outcome.answer())] if options.json else [sentences] * bool(outcome.after))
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
        _tell([tr("tropigui: {file}: nothing was written.", file=options.file), *found.sentences()])
    else:
        registry.write_plan(options.out, after)
    _answer([json.dumps(found.answer())] if options.json else found.sentences() * bool(after))
    return DONE if after else INFEASIBLE


def _simulate(options: argparse.Namespace) -> int:
    result = _result(options, _load(options))
    if isinstance(result, RuleConflict):
        _answer(
            [json.dumps(result_dict(result))] if options.json else text_report.result_lines(result)
        )
        return INFEASIBLE
    with at_place(options.file):
        outlook = simulate(result, options.runs, options.seed)
        found = drivers(outlook)
        lines = (
            [json.dumps(outlook_dict(outlook, found))]
            if options.json
            else outlook_lines(outlook, found)
        )
    _answer(lines)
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
        _answer(text_report.result_lines(result))
        return INFEASIBLE
    with at_place(options.file):
        lines = comparison_lines(result)
    _answer(lines)
    return DONE


def _answer(lines: Iterable[str]) -> None:
    try:
        _print(lines, sys.stdout)
    except BrokenPipeError:
        pass  # The reader has had enough, as `head` does.
    except OSError as error:
        raise PlanError(
            tr("the answer cannot be written: {strerror}", strerror=error.strerror or error)
        ) from error


def _export(options: argparse.Namespace) -> int:
    out, suffix = options.out, registry.extension(options.out)
    registry.check_writable(out, registry.writable_extensions() + registry.PICTURES)
    plan = _load(options)
    layout = chosen_layout(options, plan)
    picture = PictureOptions(options.view, layout, options.crews, options.loads)
    with at_place(out):
        picture.check(suffix)
    if suffix == registry.NATIVE:
        registry.write_plan(out, plan)
        return DONE
    with suppress(OSError):  # Writing says what is wrong with the name, if anything.
        if out.samefile(options.file):
            raise PlanError(
                tr("{out}: an export cannot replace the file that it was read from", out=out)
            )
    result = _result(options, plan)
    if isinstance(result, RuleConflict):
        _tell(
            [
                tr("tropigui: {file}: nothing was written.", file=options.file),
                *text_report.result_lines(result),
            ]
        )
        return INFEASIBLE
    _note(tr("late: {line}", line=line) for line in summary.lateness_lines(result))
    if suffix in registry.PICTURES:
        from tropigui.ui.launch import export_picture

        _note(export_picture(out, result, picture))
    else:
        chosen = replace(
            WriteOptions.of(layout, result), semicolon=options.semicolon, title=options.file.stem
        )
        _note(registry.write_schedule(out, result, chosen))
    return DONE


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
    _note(imported.report)
    plan = replace(imported.plan, objective=options.objective or imported.plan.objective)
    return plan if options.at is None else replace(plan, at=options.at)


def _result(options: argparse.Namespace, plan: PlanData) -> Result:
    with at_place(options.file):
        result = allowing_late(solve(plan), options.allow_late)
    if isinstance(result, Schedule):
        _note(filter(None, [summary.suspension_notice(result)]))
    return result


def _note(notes: Iterable[str]) -> None:
    _tell(tr("note: {note}", note=note) for note in notes)


def _tell(lines: Iterable[str]) -> None:
    with suppress(OSError):  # The exit status still tells.
        _print(lines, sys.stderr)


def _print(lines: Iterable[str], stream: TextIO | None) -> None:
    if stream is None:
        return
    try:
        stream.write("".join(_CONTROLS.sub(" ", line) + "\n" for line in lines))
        stream.flush()
    except OSError:
        # Else Python tries again on the way out, and changes the exit status.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        raise


def _window_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="tropigui",
        usage=tr(_USAGE),
        description=tr(
            "Find how closely together tasks can start, and every schedule that does it."
        ),
        epilog=tr(_EXAMPLES),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    _add_input(parser, nargs="?")
    parser.add_argument(
        "--version",
        action="version",
        version=f"tropigui {__version__}",
        help=tr("show program's version number and exit"),
    )
    return parser


def _solve_parser() -> argparse.ArgumentParser:
    parser = _schedule_parser("solve", tr("Print θ and the schedule, or the conflict."))
    parser.add_argument("--json", action="store_true", help=tr("print one JSON object"))
    return parser


def _export_parser() -> argparse.ArgumentParser:
    parser = _schedule_parser("export", tr("Write the plan or its schedule in another format."))
    known = " ".join(registry.writable_extensions() + registry.PICTURES)
    parser.add_argument("out", metavar="OUT", type=Path, help=tr("one of {known}", known=known))
    parser.add_argument(
        "--semicolon", action="store_true", help=tr("a CSV with semicolons and decimal commas")
    )
    parser.add_argument(
        "--view", choices=("gantt", "graph"), default="gantt", help=tr("what a picture shows")
    )
    add_layout_options(parser)
    return parser


def _level_parser() -> argparse.ArgumentParser:
    description = tr("Add links so that no schedule overloads a resource, at the least θ.")
    parser = _schedule_parser("level", description, slides=False)
    parser.add_argument(
        "out", metavar="OUT", type=Path, help=tr("the levelled plan, a .tropi file")
    )
    parser.add_argument(
        "--seconds",
        metavar="S",
        type=_argument(checked_seconds),
        default=USUAL_SECONDS,
        help=tr("how long to search at most; %(default)s by default"),
    )
    parser.add_argument("--json", action="store_true", help=tr("print one JSON object"))
    return parser


def _shorten_parser() -> argparse.ArgumentParser:
    description = tr("Cut durations so that every date is met, at the least extra cost.")
    parser = _command_parser("shorten", description)
    parser.add_argument(
        "out", metavar="OUT", type=Path, help=tr("the shortened plan, a .tropi file")
    )
    parser.add_argument(
        "--by", metavar="POINT", help=tr("the deadline: a date, or a time such as 20d")
    )
    parser.add_argument("--json", action="store_true", help=tr("print one JSON object"))
    return parser


def _simulate_parser() -> argparse.ArgumentParser:
    description = tr("Run the plan many times with drawn durations, and say how sure it is.")
    parser = _command_parser("simulate", description)
    parser.set_defaults(allow_late=True)
    parser.add_argument(
        "--runs",
        metavar="N",
        type=_argument(checked_runs),
        default=USUAL_RUNS,
        help=tr("how many runs; %(default)s by default"),
    )
    parser.add_argument(
        "--seed",
        metavar="N",
        type=_argument(checked_seed),
        default=0,
        help=tr("one seed gives one result"),
    )
    parser.add_argument("--json", action="store_true", help=tr("print one JSON object"))
    return parser


def _compare_parser() -> argparse.ArgumentParser:
    parser = _schedule_parser("compare", tr("Say what changed since a baseline, and why."))
    text = tr("another file, whose schedule stands for the baseline")
    parser.add_argument("older", metavar="OLDER", type=Path, nargs="?", help=text)
    parser.add_argument(
        "--baseline", metavar="NAME", help=tr("which baseline; the last by default")
    )
    return parser


def _command_parser(command: str, description: str) -> argparse.ArgumentParser:
    name = f"tropigui {command}"
    parser = argparse.ArgumentParser(name, description=description, allow_abbrev=False)
    _add_input(parser)
    parser.set_defaults(at=None, objective=None)
    return parser


def _schedule_parser(
    command: str, description: str, slides: bool = True
) -> argparse.ArgumentParser:
    parser = _command_parser(command, description)
    if slides:
        text = tr("from 0, the earliest optimum, to 1, the latest")
        parser.add_argument("--at", metavar="T", type=_argument(slider_position), help=text)
    parser.add_argument("--objective", choices=OBJECTIVE_NAMES, help=tr("what θ measures"))
    parser.add_argument(
        "--allow-late",
        action="store_true",
        help=tr("if the plan can only be late, use its least late version"),
    )
    return parser


def _add_input(parser: argparse.ArgumentParser, nargs: str | None = None) -> None:
    known = tr("one of {names}", names=" ".join(registry.READABLE))
    parser.add_argument("file", metavar="FILE", type=Path, nargs=nargs, help=known)
    order = parser.add_mutually_exclusive_group()
    for flag, first, reading in (
        ("--day-first", True, tr("3 April")),
        ("--month-first", False, tr("4 March")),
    ):
        text = tr("read a table's 03/04/2026 as {reading}", reading=reading)
        order.add_argument(flag, dest="day_first", action="store_const", const=first, help=text)
    parser.add_argument(
        "--encoding",
        metavar="NAME",
        type=_encoding,
        help=tr("of a CSV or XER file, such as cp1250"),
    )
    parser.add_argument("--sheet", metavar="NAME", help=tr("the workbook's sheet of tasks"))
    parser.add_argument(
        "--project",
        metavar="NAME",
        action="append",
        default=[],
        help=tr("a project of a Primavera file, by its id; repeat it for more. All by default"),
    )
    parser.add_argument(
        "--column",
        metavar="TITLE=FIELD",
        type=_column_choice,
        action="append",
        default=[],
        help=tr("what a table's column holds, such as Lengd=duration; no FIELD leaves it out"),
    )
    parser.add_argument(
        "--accept", action="store_true", help=tr("take a table's plan though it looks implausible")
    )


def _encoding(name: str) -> str:
    try:
        return named_encoding(name)
    except PlanError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _column_choice(text: str) -> tuple[str, str]:
    title, sign, field = text.rpartition("=")
    if not sign or not title:
        raise argparse.ArgumentTypeError(tr("write a title, = and a field, such as Lengd=duration"))
    return title, "_".join(field.lower().replace("-", " ").split())


def _argument(read: Callable[[str], object]) -> Callable[[str], object]:
    def checked(text: str) -> object:
        try:
            return read(text)
        except PlanError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return checked
