import pytest

from tropigui.formats.importing.encoding import guess_encoding, named_encoding
from tropigui.support.errors import PlanError

RUSSIAN = ["Сдача", "Рытьё котлована", "Монтаж HVAC", "«Шкаф» – 2 шт", "Їжак і ґанок"]
WESTERN = [
    "Café",
    "Réception des travaux, étude à refaire",
    "Größe prüfen",
    "Señalización",
    "20 °C",
    "Pour 12 m³",
]
OTHERS = [
    ("cp1250", "Zakład, przyłącze"),
    ("cp1250", "Přípravné práce, bednění"),
    ("cp1253", "Εκσκαφή θεμελίων, Σκυροδέτηση πλάκας, Τοποθέτηση κουφωμάτων, Χρωματισμοί"),
    ("cp1256", "أعمال الحفر والردم, صب الخرسانة المسلحة للقواعد, أعمال العزل والتشطيبات"),
    ("cp1250", "Belső festés, fűtés"),
    ("cp1254", "Kalıp işçiliği"),
    ("cp1257", "Pamatų įrengimas, sienų mūrijimas"),
    ("cp1257", "Pamatu būvēšana, jumta ieklāšana"),
    ("cp1255", "חפירת יסודות, בניית קירות, התקנת חלונות ותריסים"),
    ("cp874", "งานก่ออิฐ"),
    ("cp932", "屋根の塗装"),
    ("cp949", "기초 공사"),
    ("gb18030", "主体结构施工"),
    ("cp950", "主體結構施工"),
]


@pytest.mark.parametrize(
    ("encoding", "text"),
    [*(("cp1251", text) for text in RUSSIAN), *(("cp1252", text) for text in WESTERN), *OTHERS],
)
def test_a_code_page_is_told_by_a_short_text(encoding, text):
    text = f"ID,Name,Duration\n1,{text},3\n2,Dig,4\n"
    data = text.encode(encoding)
    assert data.decode(guess_encoding(data)) == text


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize("text", ["ID,Name\n1,Café", "Код\tНазвание\n1\tЗаливка фундамента\n"])
def test_unicode_with_or_without_a_mark(encoding, text):
    data = text.encode(encoding)
    assert data.decode(guess_encoding(data)) == text


def test_plain_ascii_is_no_guess():
    assert guess_encoding(b"ID,Name\n1,Dig\n") == "utf-8"


def test_an_encoding_is_named_in_any_usual_way():
    assert {named_encoding(x) for x in ("cp1254", "1254", "Windows-1254")} == {"cp1254"}
    for name in ("klingon", "base64", "rot13", "unicode_escape", ""):
        with pytest.raises(PlanError, match="no known encoding"):
            named_encoding(name)
