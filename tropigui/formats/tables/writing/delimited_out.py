"""The Schedule CSV."""

from __future__ import annotations

import codecs
import csv
from datetime import date
from typing import BinaryIO

from tropigui.formats.options import WriteOptions
from tropigui.formats.tables.notation.cells import defused
from tropigui.formats.tables.writing.schedule_table import Number, ScheduleTable, Value
from tropigui.plan.time.points import iso_text
from tropigui.schedule.schedule import Schedule
from tropigui.support.translation import N_


def write(stream: BinaryIO, schedule: Schedule, options: WriteOptions) -> list[str]:
    table = ScheduleTable(
        schedule,
        options.table_rows(schedule.plan),
        "," if options.semicolon else ".",
        options.progress,
    )
    stream.write(codecs.BOM_UTF8)
    text = codecs.getwriter("utf-8")(stream, "replace")
    writer = csv.writer(text, delimiter=";" if options.semicolon else ",")
    writer.writerow(map(defused, table.header()))
    writer.writerows(map(_text, row) for row in table.rows(options.progress))
    return table.notes(N_("A CSV does not hold the plan's {names}."))


def _text(value: Value) -> str:
    if isinstance(value, Number):
        return value.digits + value.symbol
    return iso_text(value) if isinstance(value, date) else defused(value or "")
