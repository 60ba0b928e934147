"""The table from extension to reader and writer, and the functions that go through it.

A reader is `read(data: bytes, options: ReadOptions) -> Imported`. A writer is
`write(stream: BinaryIO, schedule: Schedule, options: WriteOptions) -> list[str]`, and returns
notes on what its format could not hold. Both are imported when first used, so start-up is quick.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path
from pkgutil import resolve_name

from tropigui.formats import disk, tropi
from tropigui.formats.options import Imported, ReadOptions, WriteOptions
from tropigui.plan.model.plan_data import PlanData
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress, unwatched
from tropigui.support.errors import PlanError, at_place, quoted
from tropigui.support.translation import N_, tr

NATIVE = ".tropi"
CALENDAR = ".ics"
PICTURES = [".png", ".svg", ".pdf"]
"""These need Qt, so `ui.printing.export` writes them."""


@dataclass(frozen=True)
class Format:
    title: str
    reader: str | None = None
    writer: str | None = None
    is_table: bool = False


FORMATS = {
    NATIVE: Format(N_("TropiGUI plan"), "tropi:read"),
    ".csv": Format(
        N_("CSV table"), "tables.reading:read", "tables.writing.delimited_out:write", True
    ),
    ".tsv": Format(N_("Tab-separated table"), "tables.reading:read", is_table=True),
    ".txt": Format(N_("Text table"), "tables.reading:read", is_table=True),
    ".xlsx": Format(
        N_("Excel workbook"), "tables.reading:read", "tables.writing.workbook_out:write", True
    ),
    ".xlsm": Format(N_("Excel workbook with macros"), "tables.reading:read", is_table=True),
    ".xls": Format(N_("Excel 97 workbook"), "tables.reading:read", is_table=True),
    ".ods": Format(N_("OpenDocument spreadsheet"), "tables.reading:read", is_table=True),
    ".xml": Format(
        N_("MS Project XML"),
        "planners.msproject.read:read",
        "planners.msproject.writing.write:write",
    ),
    ".mpp": Format(N_("MS Project"), "planners.msproject.mpp:read"),
    ".pod": Format(N_("ProjectLibre"), "planners.msproject.mpp:read"),
    ".mpx": Format(N_("MS Project exchange"), "planners.msproject.mpp:read_other"),
    ".planner": Format(N_("GNOME Planner"), "planners.msproject.mpp:read_other"),
    ".pp": Format(N_("Asta Powerproject"), "planners.msproject.mpp:read_other"),
    ".xer": Format(
        N_("Primavera XER"), "planners.primavera.xer:read", "planners.primavera.writing.write:write"
    ),
    ".gan": Format(N_("GanttProject"), "planners.ganttproject:read"),
    ".sch": Format(N_("ProGen/max network"), "planners.benchmarks.progen:read"),
    ".sm": Format(N_("PSPLIB project"), "planners.benchmarks.psplib:read"),
    CALENDAR: Format(N_("Calendar file"), writer="calendar_file:write"),
}
READABLE = {suffix: found for suffix, found in FORMATS.items() if found.reader}


def extension(path: Path) -> str:
    return path.suffix.lower()


def read_file(path: Path, options: ReadOptions) -> Imported:
    with at_place(path):
        suffix = extension(path)
        data = disk.read_bytes(path)
        looks_native = b'"tropigui"' in data[:4096]
        found = READABLE.get(suffix, FORMATS[NATIVE] if looks_native else None)
        if not found:
            raise PlanError(
                tr(
                    "{suffix} is no known type; these are: {names}",
                    suffix=quoted(suffix),
                    names=" ".join(READABLE),
                )
            )
        imported: Imported = resolve_name(f"{__package__}.{found.reader}")(data, options)
        if options.projects and not imported.projects:
            raise PlanError(tr("only a Primavera file has projects to choose among"))
        return imported


def write_plan(path: Path, plan: PlanData, progress: Progress = unwatched) -> None:
    with at_place(path), disk.replacing(path) as stream:
        tropi.write(stream, plan, progress)


def table_extensions() -> list[str]:
    return [suffix for suffix, found in FORMATS.items() if found.is_table]


def writable_extensions() -> list[str]:
    return [NATIVE, *(suffix for suffix, found in FORMATS.items() if found.writer)]


def check_writable(path: Path, known: list[str]) -> None:
    if extension(path) not in known:
        raise PlanError(
            tr(
                "{path}: cannot write this type; choose one of {names}",
                path=path,
                names=" ".join(known),
            )
        )


def write_schedule(path: Path, schedule: Schedule, options: WriteOptions) -> list[str]:
    """Write in any format but the project file's. Returns notes on what it could not hold."""
    writer = resolve_name(f"{__package__}.{FORMATS[extension(path)].writer}")
    with at_place(path), disk.replacing(path) as stream:
        notes: list[str] = writer(stream, schedule, replace(options, replaced=path))
    return notes
