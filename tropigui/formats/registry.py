"""The table from extension to reader and writer, and the functions that go through it.

A reader is `read(data: bytes, options: ReadOptions) -> Imported`. A writer is
`write(stream: BinaryIO, schedule: Schedule, options: WriteOptions) -> list[str]`, and returns
notes on what its format could not hold. Both are imported when first used, so start-up is quick.
"""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from pkgutil import resolve_name

from tropigui.formats import disk, tropi
from tropigui.formats.options import Imported, ReadOptions, WriteOptions
from tropigui.plan.model.plan_data import PlanData
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress, unwatched
from tropigui.support.errors import PlanError, at_place, quoted

NATIVE = ".tropi"
PICTURES = [".png", ".svg", ".pdf"]
"""These need Qt, so `ui.pictures` writes them."""


@dataclass(frozen=True)
class Format:
    title: str
    reader: str | None = None
    writer: str | None = None
    is_table: bool = False


FORMATS = {
    NATIVE: Format("TropiGUI plan", "tropi:read"),
    ".csv": Format("CSV table", "tables.reading:read", "tables.writing.delimited_out:write", True),
    ".tsv": Format("Tab-separated table", "tables.reading:read", is_table=True),
    ".txt": Format("Text table", "tables.reading:read", is_table=True),
    ".xlsx": Format(
        "Excel workbook", "tables.reading:read", "tables.writing.workbook_out:write", True
    ),
    ".xlsm": Format("Excel workbook with macros", "tables.reading:read", is_table=True),
    ".xls": Format("Excel 97 workbook", "tables.reading:read", is_table=True),
    ".ods": Format("OpenDocument spreadsheet", "tables.reading:read", is_table=True),
    ".xml": Format(
        "MS Project XML", "planners.msproject.read:read", "planners.msproject.write:write"
    ),
    ".mpp": Format("MS Project", "planners.msproject.mpp:read"),
    ".pod": Format("ProjectLibre", "planners.msproject.mpp:read"),
    ".xer": Format("Primavera XER", "planners.primavera.xer:read"),
    ".gan": Format("GanttProject", "planners.ganttproject:read"),
    ".sch": Format("ProGen/max network", "planners.benchmarks.progen:read"),
    ".sm": Format("PSPLIB project", "planners.benchmarks.psplib:read"),
}


def extension(path: Path) -> str:
    return path.suffix.lower()


def read_file(path: Path, options: ReadOptions) -> Imported:
    with at_place(path):
        suffix = extension(path)
        data = disk.read_bytes(path)
        looks_native = b'"tropigui"' in data[:4096]
        found = FORMATS.get(suffix, FORMATS[NATIVE] if looks_native else None)
        if not found:
            raise PlanError(f"{quoted(suffix)} is no known type; these are: {' '.join(FORMATS)}")
        imported: Imported = resolve_name(f"{__package__}.{found.reader}")(data, options)
        if options.projects and not imported.projects:
            raise PlanError("only a Primavera file has projects to choose among")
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
        raise PlanError(f"{path}: cannot write this type; choose one of {' '.join(known)}")


def write_schedule(path: Path, schedule: Schedule, options: WriteOptions) -> list[str]:
    """Write in any format but the project file's. Returns notes on what it could not hold."""
    writer = resolve_name(f"{__package__}.{FORMATS[extension(path)].writer}")
    with at_place(path), disk.replacing(path) as stream:
        notes: list[str] = writer(stream, schedule, options)
    return notes
