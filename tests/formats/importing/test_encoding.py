import pytest

from tropigui.formats.importing.encoding import guess_encoding, named_encoding
from tropigui.support.errors import PlanError

RUSSIAN = [
    "Да", "Сдача", "1;Рытьё котлована;5 д", "ID;Name\n1;Щит", "№;Name", "К1,3", "A,Монтаж HVAC",
    "1,Test,3 д", "AОН+2д;Пуск", "ПНР", "Mонтаж", "Їжак і ґанок", "«Шкаф» – 2 шт",
    "Выгрузка бумаг, фуфыжных шкафов, ящ. и мешков",
]  # fmt: skip
WESTERN = [
    "Café", "Étude", "à", "Réception à midi", "Gros œuvre", "Größe prüfen", "Señalización",
    "Instalação elétrica", "Päätös", "Køkken på øen", "20 °C", "Pour 12 m³", "2 × 4", "£5 – 6",
    "créée", "Æbleø", "Attività è così", "Þórður", "¿Qué?", "Più", "règle, modèle", "Ø 20",
]  # fmt: skip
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
    ("cp866", "Разметка участка, Рытьё котлована, Вывоз грунта, Заливка фундамента"),
]


@pytest.mark.parametrize(
    ("encoding", "text"),
    [*(("cp1251", text) for text in RUSSIAN), *(("cp1252", text) for text in WESTERN), *OTHERS],
)
def test_a_code_page_is_told_by_a_short_text(encoding, text):
    data = text.encode(encoding)
    assert data.decode(guess_encoding(data)) == text


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize("text", ["ID,Name\n1,Café", "Код\tНазвание\n1\tЗаливка фундамента\n"])
def test_unicode_with_or_without_a_mark(encoding, text):
    data = text.encode(encoding)
    assert data.decode(guess_encoding(data)) == text


def test_the_sample_chooses_the_code_page():
    names = "Щит".encode("cp1251")
    assert (
        guess_encoding("Córdoba Colón Réal Guaraní ".encode("cp1252") * 9 + names, names)
        == "cp1251"
    )


def test_one_late_letter_is_found():
    assert guess_encoding(b"plain text\n" * 300_000 + "Щит".encode("cp1251")) == "cp1251"


def test_an_encoding_is_named_in_any_usual_way():
    assert {named_encoding(x) for x in ("cp1254", "1254", "Windows-1254")} == {"cp1254"}
    for name in ("klingon", "base64", "rot13", "unicode_escape", ""):
        with pytest.raises(PlanError, match="no known encoding"):
            named_encoding(name)
