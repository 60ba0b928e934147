import pytest

from tests.formats.planners.files import Opened, bar, gantt_file, project, task
from tropigui.formats.planners import ganttproject
from tropigui.formats.planners.msproject import read as mspdi
from tropigui.support.errors import PlanError


@pytest.mark.parametrize(
    ("declared", "codec", "name"),
    [
        ("UTF-8", "utf-8-sig", "Łódź"),
        ("UTF-16", "utf-16", "Łódź"),
        ("UTF-16", "utf-16-be", "Łódź"),
        ("UTF-16", "utf-8", "Łódź"),
        ("windows-1251", "cp1251", "Крыша"),
        ("Shift_JIS", "cp932", "屋根①"),
        ("GB2312", "gbk", "屋顶"),
        ("Big5", "big5", "屋頂"),
    ],
)
def test_the_declaration_or_the_mark_gives_the_encoding(declared, codec, name):
    name *= 30_000  # Across several pieces.
    text = project(task(1, Name=name)).replace("UTF-8", declared)
    assert Opened(mspdi, text.encode(codec)).plan.tasks.name[0] == name


def test_prefixes_comments_and_a_leading_blank_line_change_nothing():
    plain = project(task(1, Name="Dig"))
    text = plain.replace("<", "<p:").replace("<p:/", "</p:").replace("<p:?", "\n<?")
    text = text.replace("xmlns", "xmlns:p").replace("Dig", "D<!-- x --><![CDATA[ig]]>")
    assert Opened(mspdi, text).plan == Opened(mspdi, plain).plan


@pytest.mark.parametrize("reader", [mspdi, ganttproject])
def test_entities_are_neither_expanded_nor_fetched(reader, tmp_path):
    (secret := tmp_path / "secret").write_text("hidden")
    for definition in ('"ha"', f'SYSTEM "{secret.as_uri()}"'):
        with pytest.raises(PlanError, match="entities"):
            Opened(reader, f"<!DOCTYPE x [<!ENTITY e {definition}>]><project>&e;</project>")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (project(task(1))[:-20], "line 6.* breaks off"),
        (project(task(1, Name="a & b")), "line 5.* not valid XML"),
        (project(task(1, Name="café")).encode("cp1252"), "line 5: this is not UTF-8"),
        (project().replace("UTF-8", "hex"), '"hex" is unknown'),
        ("<a>" * 1000, "64 levels"),
        ('<a b="' + "x" * 2**23, "tag is longer"),
        ("<a>" + "".join(f"<a{k}/>" for k in range(20_000)), "different XML names"),
    ],
    ids=range(8),
)
def test_bad_xml_is_refused_by_cause(data, message):
    with pytest.raises(PlanError, match=message):
        Opened(mspdi, data)


def test_an_outline_may_be_64_levels_deep():
    nested = bar(0, 2, "<notes>deep</notes>")
    for number in range(1, 64):
        nested = bar(number, 2, nested)
    assert Opened(ganttproject, gantt_file(nested)).ids == ["0"]
    with pytest.raises(PlanError, match="64 levels"):
        Opened(ganttproject, gantt_file(bar(64, 2, nested)))
