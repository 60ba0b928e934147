"""Tables in and out of memory, and plans as plain values to compare."""

import io
import zipfile
from datetime import date, timedelta

from openpyxl import Workbook
from openpyxl.styles import Font, PatternFill

from tropigui.formats.options import ReadOptions, WriteOptions
from tropigui.formats.tables import reading
from tropigui.plan.records.read import read_plan
from tropigui.plan.records.write import stated_rows
from tropigui.plan.time.points import datetime_of
from tropigui.schedule.result import RuleConflict
from tropigui.schedule.solve import solve

HEADER = ["Task", "Start", "End"]
JOBS = ["Felt", "Tile", "Sweep", "Pave"]


def read_text(text, **options):
    return reading.read(text if isinstance(text, bytes) else text.encode(), ReadOptions(**options))


def tasks_of(imported):
    found = {task.pop("id"): task for task in stated_rows(imported.plan, "tasks")}
    for task, path in zip(found.values(), imported.plan.phase_paths, strict=True):
        if task.pop("parent", None):
            task["phase"] = path
    return found


def links_of(imported):
    return [tuple(link.values()) for link in stated_rows(imported.plan, "links")]


def notes_of(imported):
    return " ".join(imported.notes)


def schedule_of(plan):
    """None for a plan with a conflict."""
    result = solve(read_plan(plan) if isinstance(plan, dict) else plan)
    return None if isinstance(result, RuleConflict) else result


def written(writer, schedule, **options):
    stream = io.BytesIO()
    notes = writer.write(stream, schedule, WriteOptions(**options))
    return stream.getvalue(), notes


def workbook_of(change=None, **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def with_part(data, path, change):
    """A workbook with one part's bytes changed."""
    stream = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == path else old.read(name))
    return stream.getvalue()


def opened(text, **options):
    """What the owner sees: for each task's label, its first and last day, or else its times."""
    plan = read_text(text, **options).plan
    schedule = schedule_of(plan)
    if not plan.calendar:
        spans = zip(
            schedule.start / plan.units.ticks, schedule.finish / plan.units.ticks, strict=True
        )
    else:
        spans = [
            (f"{datetime_of(begin):%m-%d}", f"{datetime_of(max(begin, end - 1)):%m-%d}")
            for begin, end in zip(*schedule.bars, strict=True)
        ]
    return dict(zip(plan.tasks.labels(), spans, strict=True))


def day(number):
    return date(2027, 3, 1) + timedelta(number - 1)


def dressed(rows, bold=(), painted=(), grey=(), merged=(), hidden=()):
    def change(book):
        sheet = book.active
        for cell in bold:
            sheet[cell].font = Font(bold=True)
        for ranges, colour in ((grey, "DDDDDD"), (painted, "3366CC")):
            for cell in (cell for x in ranges for row in sheet[x] for cell in row):
                cell.fill = PatternFill("solid", fgColor=colour)
        for cells in merged:
            sheet.merge_cells(cells)
        for number in hidden:
            sheet.row_dimensions[number].hidden = True

    return workbook_of(change, Plan=rows)


def phases_of(data):
    return {key: task.get("phase") for key, task in tasks_of(read_text(data)).items()}
