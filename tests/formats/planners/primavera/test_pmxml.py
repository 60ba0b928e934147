from tests.formats.planners.files import Opened, march, tags
from tropigui.formats.planners.msproject import read as mspdi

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
