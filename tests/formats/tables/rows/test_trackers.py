"""Tables in the shapes that trackers and chart tools export."""

from tests.formats.tables.support import links_of, notes_of, opened, read_text, tasks_of


def test_a_start_that_names_other_tasks_is_a_link():
    text = (
        "Task,Key,Start,Duration\nDig the trench,dig,2027-03-01,2d\nOrder pipe,buy,2027-03-01,3d\n"
        "Lay the pipe,lay,after dig buy,1d\n"
    )
    assert [x[:3] for x in links_of(read_text(text))] == [
        ("dig", "lay", "FS"),
        ("buy", "lay", "FS"),
    ]
    assert opened(text)["Lay the pipe"] == ("03-04", "03-04")


def test_a_length_in_place_of_a_finish():
    text = "Task,Start,End\nDig,2027-03-01,2027-03-02\nPour,2027-03-03,2d\n"
    assert opened(text)["Pour"] == ("03-03", "03-04")


def test_relations_that_are_listed_at_both_ends_are_one_link():
    text = (
        "#,Subject,Start date,Due date,Related issues\n"
        "11,Dig,2027-03-01,2027-03-02,Precedes #12 (1 day)\n"
        '12,Pour,2027-03-04,2027-03-05,"Follows #11 (1 day), Related to #13, Blocked by #99"\n'
        "13,Wash,2027-03-08,2027-03-08,Related to #12\n"
    )
    imported = read_text(text)
    assert links_of(imported) == [("11", "12", "FS", 1)]
    assert '"#99"' in notes_of(imported)


def test_a_link_into_another_project_is_left_out_with_a_note():
    imported = read_text('ID,Title,Days,Blocked by\nWEB-1,Dig,2,\nWEB-2,Pour,1,"WEB-1,OPS-7"\n')
    assert links_of(imported) == [("WEB-1", "WEB-2", "FS")]
    assert '"OPS-7"' in notes_of(imported)


def test_started_and_completed_beside_a_due_date_are_facts():
    text = (
        "Title,Started,Completed,Due date\nDig,2027-03-01,2027-03-02,2027-03-03\n"
        "Pour,2027-03-03,,2027-03-05\nTile,2027-03-04,,2027-03-10\n"
    )
    dig = tasks_of(read_text(text))["1"]
    assert (dig["actual_start"], dig["actual_finish"]) == ("2027-03-01", "2027-03-02")
    assert opened(text)["Tile"] == ("03-04", "03-10")


def test_rows_that_name_folders_are_phases():
    text = (
        "Key,Title,Start date,End date\n1,/Refit/,,\n2,/Refit/Base/,,\n"
        "3,Dig,2027-03-01,2027-03-02\n4,/Refit/Roof/,,\n5,Tile,2027-03-03,2027-03-04\n"
    )
    assert read_text(text).plan.phase_paths.tolist() == ["Refit / Base", "Refit / Roof"]


def test_subitems_with_columns_of_their_own_are_not_misread():
    text = (
        "Name,Status,Start,End\nDig,Done,2027-03-01,2027-03-02\nSubitems,Name,Owner,Date\n"
        ",Mark out,Crew,2027-03-01\nPour,Stuck,2027-03-03,2027-03-04\n"
    )
    assert list(opened(text)) == ["Dig", "Pour"]
    assert "Subitems" in notes_of(read_text(text))


def test_a_templates_spare_rows_are_no_tasks():
    text = "Task,Start,End\nDig,2027-03-01,2027-03-02\nPour,2027-03-03,2027-03-04\n[Task],,\n"
    assert list(opened(text)) == ["Dig", "Pour"]


def test_a_start_that_names_tasks_adds_to_the_predecessors():
    text = (
        "ID,Name,Start,Duration,Predecessors\na,Dig,2027-03-01,2d,\nb,Buy,2027-03-01,3d,\n"
        "c,Lay,after b,1d,a SS+1d\nd,Fill,after b c,1d,c\n"
    )
    found = sorted("".join(x[:3]) for x in links_of(read_text(text)))
    assert found == ["acSS", "bcFS", "bdFS", "cdFS"]


def test_the_weight_of_an_arc_is_its_lag():
    assert links_of(read_text("from,to,weight\nA,B,2\n")) == [("A", "B", "SS", 2)]
