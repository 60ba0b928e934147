"""The sheets of a file. Its first bytes tell its kind, since extensions often mislead."""

from __future__ import annotations

from collections.abc import Iterator

from tropigui.formats.tables.files import delimited, excel_97, open_document, workbook
from tropigui.formats.tables.files.workbook_parts import Package
from tropigui.formats.tables.sheets import Sheet
from tropigui.support.cancellation import Progress
from tropigui.support.errors import PlanError
from tropigui.support.limits import check_size
from tropigui.support.translation import tr

_MARKUP = (b"<html", b"<!doctype html", b"<?xml", b"<table")


def sheets_of(data: bytes, encoding: str | None, progress: Progress) -> Iterator[Sheet]:
    check_size(len(data))
    if data.startswith(b"PK\x03\x04"):
        package = Package(data, progress)
        if "content.xml" in package:
            return open_document.sheets(package)
        return workbook.sheets(package)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return excel_97.sheets(data, progress)
    if data.startswith(b"%PDF-"):
        raise PlanError(tr("this is a PDF file, not a table of text"))
    if data[:200].lstrip(b"\xef\xbb\xbf \r\n").lower().startswith(_MARKUP):
        raise PlanError(
            tr("this is a web page or XML: open it in a spreadsheet and save it as .xlsx")
        )
    return iter([delimited.sheet(data, encoding, progress)])
