import io
import random
import zipfile
from contextlib import suppress
from datetime import date

import pytest
import xlwt

from tests.formats.tables.support import tasks_of
from tropigui.formats.options import ReadOptions
from tropigui.formats.tables import reading
from tropigui.formats.tables.files.sources import sheets_of
from tropigui.formats.tables.sheets import BrokenCell, Merge
from tropigui.support.errors import PlanError

ROWS = [["Task", "Days"], ["Dig", "2"]]


def read(data):
    return reading.read(data, ReadOptions())


def first_sheet(data):
    return next(sheets_of(data, None, lambda share: None))


def open_document_of(rows):
    lines = (ods_row(*(("string", "string-value", x) for x in row)) for row in rows)
    return open_document("".join(lines))


def excel_97_of(rows, change=lambda sheet: None):
    book, stream = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Plan")
    for number, row in enumerate(rows):
        for column, value in enumerate(row):
            sheet.write(number, column, value)
    change(sheet)
    book.save(stream)
    return stream.getvalue()


def open_document(rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Plan">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return stream.getvalue()


def ods_row(*cells, repeated=1):
    inner = "".join(
        f'<table:table-cell office:value-type="{kind}" office:{key}="{value}"/>'
        for kind, key, value in cells
    )
    return f'<table:table-row table:number-rows-repeated="{repeated}">{inner}</table:table-row>'


def test_an_open_document_spreadsheet():
    header = ods_row(*(("string", "string-value", x) for x in ("ID", "Days", "Start")))
    cells = ("float", "value", 7), ("float", "value", 1.5), ("date", "date-value", "2027-03-04")
    tasks = tasks_of(read(open_document(header + ods_row(*cells))))
    assert tasks == {"7": {"duration": 1.5, "earliest_start": "2027-03-04"}}
    with pytest.raises(PlanError, match=r"limit of .* cells"):
        read(open_document(header + ods_row(*cells, repeated=10**8)))


def test_an_excel_97_workbook():
    book, stream = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Plan")
    for column, (title, value) in enumerate([("ID", 7), ("Days", 2)]):
        sheet.write(1, column, title)
        sheet.write(2, column, value)
    sheet.write(1, 2, "Start")
    sheet.write(2, 2, date(2027, 3, 4), xlwt.easyxf(num_format_str="D-MMM-YY"))
    book.save(stream)
    assert tasks_of(read(stream.getvalue())) == {
        "7": {"duration": 2, "earliest_start": "2027-03-04"}
    }
    with pytest.raises(PlanError, match="could not read the workbook"):
        read(stream.getvalue()[:700])


def test_merged_cells_are_found_in_both_kinds():
    merged = (
        '<table:table-row><table:table-cell table:number-columns-repeated="2"/>'
        '<table:table-cell office:value-type="string" office:string-value="Site"'
        ' table:number-rows-spanned="3" table:number-columns-spanned="2"/></table:table-row>'
    )
    ods = open_document(ods_row(("float", "value", 1), repeated=2) + merged)
    xls = excel_97_of(ROWS, lambda sheet: sheet.write_merge(2, 4, 2, 3, "Site"))
    assert first_sheet(ods).merges == first_sheet(xls).merges == [Merge(2, 3, 5, 3)]


def test_a_cell_that_shows_an_error_is_not_taken_for_an_empty_one():
    data = excel_97_of([ROWS[0], ["Dig"]], lambda sheet: sheet.row(1).set_cell_error(1, "#REF!"))
    cell = list(first_sheet(data).rows)[1].cells[1]
    assert (type(cell), cell) == (BrokenCell, "#REF!")


def test_an_excel_97_workbook_shows_its_formats_and_fills():
    def dress(sheet):
        sheet.write(1, 1, 4, xlwt.easyxf(num_format_str='0 "hrs"'))
        sheet.write(
            1, 0, "Dig", xlwt.easyxf("font: bold on; pattern: pattern solid, fore_colour red")
        )

    data = excel_97_of([["Task", "Duration"]], dress)
    assert tasks_of(read(data)) == {"Dig": {"duration": 0.5}}
    assert list(first_sheet(data).rows)[1].look(0)[:2] == (0xFFFF0000, True)


def test_an_open_document_shows_its_formats_and_fills():
    style = (
        '<style:style xmlns:style="s" xmlns:fo="f" style:name="a">'
        '<style:table-cell-properties fo:background-color="#ff0000"/>'
        '<style:text-properties fo:font-weight="bold"/></style:style>'
    )
    row = (
        '<table:table-row><table:table-cell table:style-name="a"><office:annotation><text:p>No'
        "</text:p></office:annotation><text:p>Dig<text:s/><text:span>deep</text:span></text:p>"
        '</table:table-cell><table:table-cell office:value-type="float" office:value="4">'
        "<text:p>4 hrs</text:p></table:table-cell></table:table-row>"
    )
    header = ods_row(*(("string", "string-value", x) for x in ("Task", "Duration")))
    data = open_document(style + header + row)
    assert tasks_of(read(data)) == {"Dig deep": {"duration": 0.5}}
    assert list(first_sheet(data).rows)[1].look(0)[:2] == (0xFFFF0000, True)


@pytest.mark.parametrize("write", [open_document_of, excel_97_of])
def test_a_file_that_was_cut_short_gives_its_plan_or_a_plan_error(write):
    data, rng = write(ROWS), random.Random(0)
    for length in rng.sample(range(8, len(data)), 100):
        with suppress(PlanError):
            assert tasks_of(read(data[:length])) == {"Dig": {"duration": 2}}
