"""Charts whose bars are shapes that lie over the cells."""

import io
import zipfile

import pytest

from tests.formats.tables.support import dressed, opened, phases_of, read_text, with_part
from tropigui.support.errors import PlanError

WEEKS = ["Task", "W1", "W2", "W3", "W4", "W5"]
COLUMN, ROW = 640_000, 190_500
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def corner(name, column, row):
    return (
        f"<{name}><col>{int(column)}</col><colOff>{round(column % 1 * COLUMN)}</colOff>"
        f"<row>{int(row)}</row><rowOff>{round(row % 1 * ROW)}</rowOff></{name}>"
    )


def box(row, left, right, text="", kind="sp"):
    corners = corner("from", left, row - 0.9) + corner("to", right, row - 0.1)
    return f"<twoCellAnchor>{corners}<{kind}><t>{text}</t></{kind}></twoCellAnchor>"


def sized_box(row, left, right):
    size = f'<ext cx="{round((right - left) * COLUMN)}" cy="{ROW // 2}"/>'
    return f"<oneCellAnchor>{corner('from', left, row - 0.8)}{size}<sp/></oneCellAnchor>"


def drawn(data, *shapes):
    end = b"</worksheet>"
    data = with_part(
        data, "xl/worksheets/sheet1.xml", lambda x: x.replace(end, b"<drawing/>" + end)
    )
    stream = io.BytesIO(data)
    with zipfile.ZipFile(stream, "a") as book:
        book.writestr("xl/drawing.xml", f"<wsDr>{''.join(shapes)}</wsDr>")
        book.writestr(
            "xl/worksheets/_rels/sheet1.xml.rels",
            f'<Relationships><Relationship Id="r" Type="{RELATIONS}/drawing"'
            ' Target="../drawing.xml"/></Relationships>',
        )
    return stream.getvalue()


@pytest.mark.parametrize("shape", [box, sized_box])
def test_a_shape_covers_the_columns_that_it_mostly_fills(shape):
    data = dressed([WEEKS, ["Dig"], ["Pour"], ["Tile"]])
    data = drawn(data, shape(2, 0.9, 3.1), shape(3, 3.6, 3.8), shape(4, 4.2, 5.8))
    assert opened(data) == {"Dig": (0, 2), "Pour": (2, 3), "Tile": (3, 5)}


def test_pictures_and_remarks_are_no_bars():
    data = dressed([WEEKS, ["Dig", "x"], ["Pour", None, "x"], ["Tile", None, None, "x"]])
    data = drawn(data, box(2, 2, 5, kind="pic"), box(3, 8, 11, "Ask"), box(4, 4, 6, "Late?"))
    assert opened(data) == {"Dig": (0, 1), "Pour": (1, 2), "Tile": (2, 3)}


def test_shapes_that_name_their_tasks_over_a_coloured_backdrop():
    data = dressed([WEEKS, ["Ground"], [], [], ["Roof"]], grey=["C2:D6"])
    names = ["Clear", "Level", "Drain", "Felt", "Tile"]
    data = drawn(data, *(box(k + 2, k + 1, k + 2, name) for k, name in enumerate(names)))
    assert opened(data) == {name: (k, k + 1) for k, name in enumerate(names)}
    assert list(phases_of(data).values()) == ["Ground"] * 3 + ["Roof"] * 2


def test_shapes_with_no_scale_over_them_are_doubted():
    data = dressed([["Task", "Days"], *([f"Job {k}", 1] for k in range(4))])
    with pytest.raises(PlanError, match="shapes look like a chart"):
        read_text(drawn(data, *(box(k + 2, k + 3, k + 4) for k in range(4))))


def test_a_scale_with_no_bars_is_doubted_though_there_are_durations():
    data = dressed([["Task", "Days", *WEEKS[1:]], ["Dig", 2], ["Pour", 3]])
    with pytest.raises(PlanError, match="no bars were found"):
        read_text(data)


def test_signs_on_coloured_bars_leave_them_as_they_are():
    data = dressed([WEEKS, ["Dig"], ["Pour"], ["Tile"]], painted=["B2:C2", "D3:D3", "E4:F4"])
    data = drawn(data, box(2, 2.6, 2.9), box(3, 3.6, 3.9), box(4, 5.6, 5.9))
    assert opened(data) == {"Dig": (0, 2), "Pour": (2, 3), "Tile": (3, 5)}
