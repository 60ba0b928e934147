"""Russian grammar and notation, what is typed back, and what never changes with the language."""

import json
import re
import zipfile
from datetime import date, datetime, timedelta

import pytest

from tests.plans import fair, link, make, task
from tropigui.cli.main import main
from tropigui.columns.cells import TaskTexts
from tropigui.formats import registry
from tropigui.formats.options import ReadOptions
from tropigui.plan.model.plan_data import FIELDS
from tropigui.plan.text import field_text
from tropigui.plan.text.predecessors import PredecessorParser, predecessors_text
from tropigui.plan.time.date_text import date_words, short_date_words
from tropigui.plan.time.length_text import parse_length
from tropigui.plan.time.units import HOUR, MINUTE, Units, elapsed
from tropigui.schedule import sentences
from tropigui.support import translation
from tropigui.support.assets import resource
from tropigui.support.translation import in_case, tr
from tropigui.ui.document import typed_dates

DAY = 8 * HOUR
CALENDAR = {"start": "2027-01-04"}


@pytest.fixture(autouse=True)
def russian():
    translation.use_language(["ru_RU"])
    yield
    translation.use_language([])


@pytest.mark.parametrize(
    ("unit", "number", "plain", "genitive", "accusative"),
    [
        ("day", 1, "1 день", "1 дня", "1 день"),
        ("day", 3, "3 дня", "3 дней", "3 дня"),
        ("day", 11, "11 дней", "11 дней", "11 дней"),
        ("day", -21, "−21 день", "−21 дня", "−21 день"),
        ("day", 1.5, "1,5 дня", "1,5 дня", "1,5 дня"),
        ("week", 1, "1 неделя", "1 недели", "1 неделю"),
        ("week", 5.5, "5,5 недели", "5,5 недели", "5,5 недели"),
        ("minute", 0, "0 минут", "0 минут", "0 минут"),
    ],
)
def test_a_length_has_its_plural_and_its_case_and_reads_back(
    unit, number, plain, genitive, accusative
):
    units = Units(unit)
    words = units.words(ticks := int(number * units.ticks))
    forms = [words, in_case(words, "gen"), in_case(words, "acc")]
    assert forms == [plain, genitive, accusative]
    assert {parse_length(text, units, ",") for text in forms} == {ticks}


def test_a_sentence_declines_its_slots():
    tasks = [task("Каркас"), task("Крыша")]
    plan = make(tasks, [link("Каркас", "Крыша", 1, type="FS")], unit="week")
    assert sentences.link(plan, 0) == (
        "«Крыша» начинается не раньше чем через 1 неделю после окончания «Каркас»"
    )


def test_numbers_in_a_sentence_are_grouped_with_spaces():
    assert tr("and {count:,} more", count=12_345) == "и ещё 12\u00a0345"
    assert tr("and {count:,} more").format(count=12_345) == "и ещё 12\u00a0345"


def test_a_message_with_no_translation_shows_in_english():
    assert tr("Not yet {what}", what="known") == "Not yet known"
    assert translation.tr_n("{count} yak", "{count} yaks", 21) == "21 yaks"


def test_english_takes_the_regions_decimal_mark():
    translation.use_language([])
    translation.use_decimal_mark(",")
    assert Units().words(DAY * 3 // 2) == "1,5 days"


@pytest.mark.parametrize(
    ("length", "shown", "english"),
    [
        (3 * DAY, "3д", "3d"),
        (DAY * 3 // 2, "1,5д", "1.5d"),
        (20 * MINUTE, "20мин", "20m"),
        (elapsed(48 * HOUR), "2ад", "2ed"),
        (elapsed(36 * HOUR), "36ач", "36eh"),
    ],
)
def test_a_cell_shows_russian_units_and_takes_english_too(length, shown, english):
    plan = make(calendar=CALENDAR)
    assert field_text.to_text(plan, "duration", length, ",") == shown
    _, read = field_text.reader(plan, "duration", [], ",")
    assert read(shown) == read(english) == length


def test_link_types_are_shown_and_typed_in_russian():
    plan = make([task("1"), task("2")], [link("1", "2", 1.5, type="SF", max_lag=3)])
    assert predecessors_text(plan, [0], ",") == "1 НО+1,5д..3д"
    parse = PredecessorParser.of(plan, ",").parse
    assert parse("1 НО+1,5д..3д") == parse("1но+1,5 д..3д") == parse("1 SF+1.5d..3d")
    _, read = field_text.reader(plan, "type")
    assert read("но") == read("SF") == plan.links.type[0]


@pytest.mark.parametrize("text", ["Кран[1 на 4ч + 2 на 1д через 2д]", "Кран[1,5ч]"])
def test_uses_are_shown_as_they_are_typed(text):
    plan, read = field_text.reader(make(), "uses", [text], ",")
    assert field_text.to_text(plan, "uses", read(text), ",") == text


def test_every_date_that_is_shown_can_be_typed():
    plan = make(calendar=CALENDAR)
    assert date_words(date(2027, 5, 7)) == "пт 7 мая 2027"
    for day in (datetime(2027, 1, 4, 14) + timedelta(11 * k) for k in range(34)):
        for when in (day, day.date()):
            for text in (date_words(when), short_date_words(when)):
                assert typed_dates.date_in(plan, None, text) == when, text
    for text, when in [
        ("11 янв", date(2027, 1, 11)),
        ("11 Jan", date(2027, 1, 11)),
        ("пт 14:00", datetime(2027, 1, 8, 14)),
        ("Fri 14:00", datetime(2027, 1, 8, 14)),
    ]:
        assert typed_dates.date_in(plan, None, text) == when


@pytest.mark.parametrize(
    ("environment", "wanted"),
    [
        ({"LANG": "ru_RU.UTF-8"}, "ru"),
        ({"LANG": "en_GB.UTF-8", "LANGUAGE": "xx:ru"}, "ru"),
        ({"LANG": "ru_RU.UTF-8", "LANGUAGE": "en:ru"}, "en"),
        ({"LANG": "ru_RU.UTF-8", "LC_ALL": "C.UTF-8"}, "en"),
        ({"LANGUAGE": "../ru", "LANG": "C"}, "en"),
    ],
)
def test_the_environment_chooses_the_language(monkeypatch, environment, wanted):
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.setenv(name, environment.get(name, ""))
    assert translation.use_language(translation.system_languages()) == wanted


def test_the_command_line_speaks_russian(monkeypatch, capsys, tmp_path):
    monkeypatch.setenv("LANGUAGE", "ru")
    registry.write_plan(path := tmp_path / "fair.tropi", fair())
    assert main(["solve", str(path)]) == 0
    assert capsys.readouterr().out.startswith("Все работы можно начать с разбросом в 5 дней.")
    with pytest.raises(SystemExit):
        main(["solve"])
    said = capsys.readouterr().err
    assert said.startswith("вызов: ") and "ошибка: не указаны обязательные аргументы: FILE" in said


def stored(path):
    if path.suffix == ".xlsx":
        with zipfile.ZipFile(path) as book:
            return [book.read(x) for x in book.namelist() if not x.startswith("docProps")]
    return re.sub(b"<Notes>.*?</Notes>", b"", path.read_bytes())  # Those are for people.


@pytest.mark.parametrize("example", ["bakery-refit", "shop-relaunch"])
def test_json_and_files_never_change_with_the_language(monkeypatch, capsys, tmp_path, example):
    source, results = str(resource("examples", f"{example}.tropi")), []
    for code in ("en", "ru"):
        monkeypatch.setenv("LANGUAGE", code)
        main(["solve", source, "--json"])
        results.append([json.loads(capsys.readouterr().out)])
        for suffix in (".tropi", ".csv", ".xlsx", ".xml"):
            out = tmp_path / f"out{suffix}"
            assert main(["export", source, str(out)]) == 0
            results[-1].append(stored(out))
    assert results[0] == results[1]


def test_a_table_may_have_the_windows_own_titles(tmp_path):
    typed = {"name": "А", "duration": "1,5д", "earliest_start": "1д", "latest_start": "3д"}
    typed |= {"earliest_finish": "4д", "latest_finish": "9д", "shortest": "1д", "rush_cost": "30"}
    lines = [";".join(FIELDS[name].title for name in typed), ";".join(typed.values())]
    (path := tmp_path / "tasks.csv").write_text("\n".join(lines), "utf-8")
    plan = registry.read_file(path, ReadOptions()).plan
    texts = TaskTexts(plan, None, ",")
    assert {name: texts.text(0, name) for name in typed} == typed
