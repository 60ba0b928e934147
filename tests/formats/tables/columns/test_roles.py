"""Which column is which, by titles and contents."""

import pytest

from tests.formats.tables.support import links_of, notes_of, opened, read_text, tasks_of
from tropigui.formats.tables.columns.headers import read_title
from tropigui.formats.tables.notation.words import vocabulary
from tropigui.support.errors import PlanError

SHED = {"Dig": ("03-15", "03-16"), "Pour": ("03-17", "03-19"), "Wall": ("03-18", "03-19")}


@pytest.mark.parametrize(
    ("header", "unit", "dates", "code"),
    [
        ("Id;Nombre de tarea;Duración;Comienzo;Fin;Predecesoras",
         "días", "{} de marzo de 2027", "CC"),
        ("Id;Nome da tarefa;Duração;Início;Término;Predecessoras",
         "dias", "{}/mar/27", "II"),
        ("N°;Nom de la tâche;Durée;Début;Fin;Prédécesseurs",
         "jours", "{} mars 2027", "DD"),
        ("Nr.;Vorgangsname;Dauer;Anfang;Ende;Vorgänger", "Tage", "{}. März 2027", "AA"),
        ("ID;Nome attività;Durata;Inizio;Fine;Predecessori", "g", "{} marzo 2027", "II"),
        ("Ид.;Название задачи;Длительность;Начало;Окончание;Предшественники",
         "дн", "{} марта 2027", "НН"),
        ("No;Uraian Pekerjaan;Durasi;Tgl Mulai;Tgl Selesai;Pendahulu",
         "hari", "{} Maret 2027", "SS"),
        ("Kimlik;Görev Adı;Süre;Başlangıç;Bitiş;Öncüller", "gün", "{} Mart 2027", "BB"),
        ("Lp.;Nazwa zadania;Czas trwania;Rozpoczęcie;Zakończenie;Poprzedniki",
         "dni", "{} marca 2027", "RR"),
        ("序号;任务名称;工期;开始时间;完成时间;前置任务", "个工作日", "2027年3月{}日", "SS"),
        ("ID;タスク名;期間;開始日;終了日;先行タスク", "日", "2027/3/{}", "SS"),
        ("번호;작업 이름;기간;시작 날짜;완료 날짜;선행 작업", "일", "2027년 3월 {}일", "SS"),
        ("taskID;taskName;durationDays;startdate;enddate;predecessorTaskIDs",
         "d", "2027-03-{}", "SS"),
        ("Key;Name / Title;Length;Begins on;Ends on;Blocked By (Dependencies)",
         "d", "Mar {}, 27", "SS"),
    ],
)  # fmt: skip
def test_one_plan_in_many_languages(header, unit, dates, code):
    rows = [(1, "Dig", 2, 15, 16, ""), (2, "Pour", 3, 17, 19, "1"), (3, "Wall", 2, 18, 19, "2")]
    text = header + "".join(
        f"\n{k};{name};{days} {unit};{dates.format(first)};{dates.format(last)};{after}"
        for k, name, days, first, last, after in rows
    )
    text += f"{code}+1 {unit}"
    assert opened(text) == SHED
    assert links_of(read_text(text)) == [("1", "2", "FS"), ("2", "3", "SS", 1)]
    assert read_text(text).notes == ()


@pytest.mark.parametrize(
    ("title", "field"),
    {
        "Start by": "latest_start", "Finish by": "latest_finish", "Release date": "earliest_start",
        "Start no earlier than": "earliest_start", "BL1 finish": "finish", "№ п/п": "id",
        "Actual Start": "actual_start", "Start (actual)": "actual_start", "Orig dur": "duration",
        "Resource Names": "uses", "% Complete": "percent_complete", "Number of days": "duration",
        "plannedstartdate": "start", "dependson": "predecessors", "датаначала": "start",
        "Days to complete": "duration", "Timeline - Start": "start", "Project phase": "phase",
        "Total slack (days)": None, "Created": None, "Status": None,
    }.items(),
)  # fmt: skip
def test_what_a_title_names(title, field):
    claims = read_title(title).claims
    assert max(claims, key=claims.get, default=None) == field


def test_every_rule_uses_meanings_that_some_word_has():
    meanings = {meaning for words in vocabulary()["words"].values() for meaning in words}
    phrases = [phrase for rules in vocabulary()["fields"].values() for phrase in rules]
    assert {meaning for phrase in phrases for meaning in phrase.split()} <= meanings


@pytest.mark.parametrize("header", ["Verk,Upphaf,Lok\n", ",,\n", "", "Shed,,\n\nQ,Date,Date\n"])
def test_names_and_a_pair_of_dates_need_no_titles(header):
    text = header + "".join(f"{name},2027-{a},2027-{b}\n" for name, (a, b) in SHED.items())
    assert opened(text) == SHED
    assert "By their contents" in notes_of(read_text(text))


def test_untitled_lengths_need_units_and_untitled_links_need_lists():
    text = 'Tákn,Verk,Lengd,Undanfari\nA,Dig up,2d,\nB,Pour in,3d,A\nC,Wall up,1d,"A,B"\n'
    assert opened(text) == {"Dig up": (0, 2), "Pour in": (2, 5), "Wall up": (5, 6)}


@pytest.mark.parametrize(
    "text",
    [
        "No.,Verk,Lengd\n1,Dig,2\n2,Pour,3\n",
        "Task,Lengd,Predecessors\nA,2,\nB,3,A\n",
        "Task,Start,Lengd\nA,2027-03-01,2\nB,2027-03-03,7\n",
    ],
)
def test_unexplained_numbers_stop_the_reading_until_the_user_says(text):
    with pytest.raises(PlanError, match=r'"Lengd".*--column'):
        read_text(text)
    assert read_text(text, columns={"lengd": "duration"}).plan.tasks.duration.all()
    assert not read_text(text, columns={"Lengd": ""}).plan.tasks.duration.any()


def test_a_choice_of_an_unknown_title_or_field_lists_the_known():
    with pytest.raises(PlanError, match=r'"Span".*"Task", "Days"'):
        read_text("Task,Days\nA,1\n", columns={"Span": "duration"})
    with pytest.raises(PlanError, match=r'"span".*duration'):
        read_text("Task,Days\nA,1\n", columns={"Days": "span"})


def test_an_issue_tracker_export():
    imported = read_text(
        "Issue Type,Issue key,Issue id,Summary,Description,Created,Original estimate,Votes,"
        "Inward issue link (Blocks),Inward issue link (Blocks)\n"
        "Task,S-1,701,Dig,,01/Mar/27 9:12 AM,28800,0,,\n"
        "Task,S-2,702,Pour,Two loads,01/Mar/27 9:14 AM,14400,0,,\n"
        "Story,S-3,703,Wall,,02/Mar/27 4:00 PM,57600,2,S-1,S-2\n"
    )
    task = tasks_of(imported)["S-2"]
    assert task.pop("values")["Issue Type"] == "Task"
    assert task == {"name": "Pour", "duration": 0.5, "notes": "Two loads"}
    assert links_of(imported) == [("S-1", "S-3", "FS"), ("S-2", "S-3", "FS")]


def test_due_is_the_finish_only_where_nothing_else_gives_a_length():
    rows = "\nA,2027-03-15,2027-03-19,2\n"
    assert opened("Task,Start,Due,Estimate" + rows) == {"A": ("03-15", "03-19")}
    assert tasks_of(read_text("Task,Start,Due,Duration" + rows))["A"]["latest_finish"]


@pytest.mark.parametrize(
    "text",
    [
        "Label,Name,Days,After\nx1,Dig,2,\nx2,Pour,3,x1\n",
        "ID,WBS,Name,Days,Predecessors\n71,1.1,Dig,2,\n72,1.2,Pour,3,1.1\n",
        "Task,Days,Predecessors\nDig,2,\nPour,3,1\n",
        "Task,Days,Predecessors\nDig,2,none\nPour,3,dig\n",
        "Name,Days,Predecessors\nDig,2,\nPour,3,2\n",
        "Week,Name,Duration,Depends on\n1,Dig,2,\n2,Pour,3,Week 1\n",
        "ID,Name,Days,Predecessors\n1E+00,Dig,2,\n2E+00,Pour,3,1\n",
        "ID,Name,Days,Predecessors\n1,Dig,2,0\n2,Pour,3,1E+00\n",
    ],
)
def test_the_ids_are_what_the_predecessors_name(text):
    assert opened(text) == {"Dig": (0, 2), "Pour": (2, 5)}


def test_dependencies_in_prose_are_left_out():
    imported = read_text("Task,Days,Dependencies\nDig,2,Dry weather\nPour,3,Client approval\n")
    assert links_of(imported) == []
    assert 'of your own: "Dependencies"' in notes_of(imported)


def test_ids_that_a_spreadsheet_rounded_alike_give_way_to_numbers():
    imported = read_text("Task ID,Name,Days\n1.21E+15,Dig,2\n1.21E+15,Pour,3\n")
    assert list(tasks_of(imported)) == ["1", "2"]
    assert "rounded" in notes_of(imported)


def test_the_m_of_most_likely_is_no_minute():
    text = "Task,Optimistic (a),Most likely (m),Pessimistic (b)\nDig,1,2,3\n"
    assert read_text(text).plan.units.unit == "day"


def test_week_numbers_beside_dates_are_no_durations():
    text = "Date,Day,Week,Task\n2027-03-05,D5,1,Dig\n2027-03-08,D6,2,Pour\n"
    assert opened(text) == {"Dig": ("03-05", "03-05"), "Pour": ("03-08", "03-08")}


def test_titles_in_two_rows():
    rows = (
        "Task,Planned,,Actual,",
        ",Start,End,Start,End",
        "Dig,1.3.2027,2.3.2027,2.3.2027,4.3.2027",
    )
    assert tasks_of(read_text("\n".join(rows)))["Dig"]["actual_finish"] == "2027-03-04"


@pytest.mark.parametrize("cell", ["Phase 1", "1", "Phase 1 approved", "Phase 1: Dig"])
def test_phases_that_never_repeat_are_the_tasks_and_links_call_them_briefly(cell):
    text = f"Phase,Days,Dependencies\nPhase 1: Dig,2,None\nPhase 2: Pour,1,{cell}\nPhase 3: Tile,1,"
    assert opened(text)["Phase 2: Pour"] == (2, 3)


def test_ids_with_dashes_before_a_link_type():
    text = "ID,Name,Days,Predecessors\nS-1.1,Dig,2,Start\nS-1.2,Pour,1,S-1.1 SS\n"
    assert links_of(read_text(text)) == [("S-1.1", "S-1.2", "SS")]


def test_a_row_with_no_subtask_is_called_after_its_task():
    text = "No,Main task,Subtask,Days\n1,Dig,,2\n2,Roof,Felt,1\n3,Roof,Tiles,3\n4,Roof,Ridge,1\n"
    assert list(opened(text)) == ["Dig", "Felt", "Tiles", "Ridge"]


def test_a_table_without_titles_whose_first_task_has_a_predecessor():
    text = "Til;tile roof;4;Fra\nFra;raise frame;8;Dig\nDig;dig pit;3\nEnd;hand over;1;Til;Fra\n"
    assert opened(text)["hand over"] == (15, 16)


def test_prose_among_links_by_number_is_read_or_left_out_with_a_note():
    rows = "Dig,4,2,Dry weather", "Pour,7,1,Depends on #4", "Tile,9,1,After #7"
    imported = read_text("\n".join(["Name,Original ID,Days,Dependencies", *rows]))
    assert links_of(imported) == [("4", "7", "FS"), ("7", "9", "FS")]
    assert 'left out: "Dry weather"' in notes_of(imported)


def test_bars_that_have_only_the_number_of_a_machine():
    assert opened("Station,Start,Finish\n7,0,2.5\n9,2.5,4\n") == {"7": (0, 2.5), "9": (2.5, 4)}


def test_phases_with_lists_of_activities_are_the_tasks():
    rows = 'Dig,"mark, cut",1', 'Pour,"mix, level",2', "Tile,lay,1"
    tasks = tasks_of(read_text("\n".join(["Phase,Activities,Days", *rows])))
    assert (tasks["2"]["name"], tasks["2"]["notes"]) == ("Pour", "mix, level")


def test_an_estimate_comes_before_the_time_that_was_spent():
    assert opened("Task,Time (actual),Time (est.)\nDig,3,2\n") == {"Dig": (0, 2)}


def test_dates_under_time_and_a_count_of_weeks_are_no_durations():
    rows = [f"{k},2027-03-0{k},Lay course {k}" for k in range(1, 6)]
    assert opened("\n".join(["Weeks,Time,Task", *rows]))["Lay course 4"] == ("03-04", "03-04")


def test_texts_that_repeat_are_the_names_beside_a_doubtful_number():
    text = "Outcome,Box number,Days\nPassed on,7,1\nPassed on,3,2\nSent back,9,3\nSent back,4,1\n"
    assert set(opened(text)) == {"Passed on", "Sent back"}


@pytest.mark.parametrize(("title", "cell"), [("Days", "2"), ("Due", "2027-03-01")])
def test_subtasks_are_the_names_in_a_table_of_any_length(title, cell):
    text = f"Task,Subtask,{title}\nRoof,Felt,{cell}\nRoof,Tile,{cell}\nBase,Dig,{cell}\n"
    plan = read_text(text).plan
    assert list(plan.tasks.labels()) == ["Felt", "Tile", "Dig"]
    assert plan.phase_paths.tolist() == ["Roof", "Roof", "Base"]
