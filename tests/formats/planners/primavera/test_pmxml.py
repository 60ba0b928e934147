import io

from tests.formats.planners.files import Opened, march, schedule_of, tags
from tropigui.formats.options import WriteOptions
from tropigui.formats.planners.msproject import read as mspdi
from tropigui.formats.planners.primavera.writing.write import write
from tropigui.formats.planners.primavera.xer_text import tables_of

HOURS = tags(WorkTime=tags(Start="08:00:00", Finish="15:59:00"))
WEEK = "".join(
    tags(StandardWorkHours=tags(DayOfWeek=day) + HOURS) for day in ("Monday", "Tuesday", "Friday")
)
CALENDAR = tags(
    ObjectId=1,
    StandardWorkWeek=WEEK,
    HolidayOrExceptions=tags(HolidayOrException=tags(Date=march("03 00:00"), WorkTime="")),
)


def activity(number, **fields):
    usual = {"CalendarObjectId": 1, "Id": f"A{number}", "ObjectId": number, "RemainingDuration": 8}
    return tags(Activity=tags(**usual | fields))


def project(number, *inner, kind="Project", **fields):
    head = tags(Id=f"P{number}", ObjectId=number, PlannedStartDate=march("02 08:00"), **fields)
    return f"<{kind}>{head}{''.join(inner)}</{kind}>"


def test_every_project_opens_with_its_outline_links_resources_and_baseline():
    link = tags(
        PredecessorActivityObjectId=1, SuccessorActivityObjectId=2, Type="Finish to Start", Lag=24
    )
    then = activity(9, Id="A1", StartDate=march("09 08:00"), FinishDate=march("09 16:00"))
    parts = (
        tags(Calendar=CALENDAR, Resource=tags(ObjectId=4, Id="R", Name="Кран")),
        project(
            1,
            tags(WBS=tags(ObjectId=3, Name="Roof")),
            activity(1, WBSObjectId=3),
            tags(ResourceAssignment=tags(ActivityObjectId=1, ResourceObjectId=4)),
        ),
        project(
            2,
            activity(2),
            activity(3, Type="Level of Effort"),
            tags(Relationship=link),
            tags(ScheduleOptions=tags(RelationshipLagCalendar="24 Hour Calendar")),
        ),
        project(5, then, kind="BaselineProject", OriginalProjectObjectId=1, Name="Bid"),
    )
    data = f'<APIBusinessObjects xmlns="urn:p6">{"".join(parts)}</APIBusinessObjects>'
    opened = Opened(mspdi, data)
    assert opened.dates == {"A1": ("02 08:00", "02 16:00"), "A2": ("06 08:00", "06 16:00")}
    assert (opened.links, opened.uses) == (["A1 FS 1ed A2"], ["Кран", ""])
    assert list(opened.plan.phase_paths) == ["P1 / Roof", "P2"]
    assert opened.baselines == {"Bid": {"A1": ("09 08:00", "09 16:00")}}
    assert Opened(mspdi, data.encode("utf-16"), projects=("P2",)).ids == ["A2"]


def test_p6_xml_goes_back_as_xer_with_what_the_plan_does_not_show():
    guid = "{00112233-4455-6677-8899-AABBCCDDEEFF}"
    step = tags(ActivityObjectId=1, Name="Prime", IsCompleted=1, PercentComplete="0,5")
    parts = (
        tags(Calendar=CALENDAR),
        tags(Calendar=tags(ObjectId=2, BaseCalendarObjectId=1, Type="Resource")),
        tags(ProjectCode=tags(ObjectId=6, CodeTypeObjectId=7, CodeValue="North")),
        project(
            1,
            tags(Code=tags(TypeObjectId=7, ValueObjectId=6)),
            activity(1, GUID=guid, LevelingPriority="High"),
            tags(ActivityStep=step, Document=tags(Title="Bid"), ProjectNote=tags(Note="Aims")),
        ),
        project(2, activity(2)).replace("<Project>", '<Project external="true">'),
    )
    opened = Opened(mspdi, f"<APIBusinessObjects>{''.join(parts)}</APIBusinessObjects>")
    notes = write(stream := io.BytesIO(), schedule_of(opened.carrying), WriteOptions())
    tables = tables_of(stream.getvalue().decode().split("\r\n"))[1]
    assert (opened.ids, notes) == (["A1"], ["Of P6's XML these did not go back: documents."])
    assert [x["export_flag"] for x in tables["PROJECT"]] == ["Y", "N"]
    task, step = tables["TASK"][0], tables["TASKPROC"][0]
    assert (task["guid"], task["priority_type"]) == ("MyIRAFVEd2aImaq7zN3u/w", "PT_High")
    assert (step["proc_name"], step["complete_flag"], step["complete_pct"]) == ("Prime", "Y", "50")
    assert tables["PROJPCAT"] == [{"proj_id": "1", "proj_catg_type_id": "7", "proj_catg_id": "6"}]
    assert tables["WBSMEMO"][0]["wbs_id"] == tables["PROJWBS"][0]["wbs_id"]
    assert tables["CALENDAR"][1]["clndr_data"].count("s|08:00|f|16:00") == 3
    assert "proj_id" not in tables["PCATVAL"][0]
