"""The arguments of each command."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from pathlib import Path

from tropigui.analysis.levelling.outcome import USUAL_SECONDS, checked_seconds
from tropigui.analysis.risk.outlook import USUAL_RUNS, checked_runs, checked_seed
from tropigui.cli.layout_options import add_layout_options
from tropigui.formats import registry
from tropigui.formats.importing.encoding import named_encoding
from tropigui.plan.model.fields import OBJECTIVE_NAMES
from tropigui.plan.model.plan_data import slider_position
from tropigui.support.errors import PlanError
from tropigui.support.translation import N_, tr
from tropigui.version import __version__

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


def window_parser() -> argparse.ArgumentParser:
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


def solve_parser() -> argparse.ArgumentParser:
    parser = _schedule_parser("solve", tr("Print θ and the schedule, or the conflict."))
    parser.add_argument("--json", action="store_true", help=tr("print one JSON object"))
    return parser


def export_parser() -> argparse.ArgumentParser:
    parser = _schedule_parser("export", tr("Write the plan or its schedule in another format."))
    known = " ".join(registry.writable_extensions() + registry.PICTURES)
    parser.add_argument("out", metavar="OUT", type=Path, help=tr("one of {known}", known=known))
    parser.add_argument(
        "--semicolon", action="store_true", help=tr("a CSV with semicolons and decimal commas")
    )
    parser.add_argument(
        "--drop-unseen",
        action="store_true",
        help=tr("leave out what an imported file held besides what the plan shows"),
    )
    parser.add_argument(
        "--view", choices=("gantt", "graph"), default="gantt", help=tr("what a picture shows")
    )
    add_layout_options(parser)
    return parser


def level_parser() -> argparse.ArgumentParser:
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


def shorten_parser() -> argparse.ArgumentParser:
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


def simulate_parser() -> argparse.ArgumentParser:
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


def compare_parser() -> argparse.ArgumentParser:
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
