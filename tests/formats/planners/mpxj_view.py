"""Prints, as JSON, what MPXJ reads in each file, and the dates that its scheduler then sets.

A file with `.keep.` in its name is written again once scheduled, as `.scheduled`, and an XER
file as P6's `.xml` too. A Java machine cannot be stopped, so this is a process of its own.
"""

import json
import sys

import jpype
import mpxj  # noqa: F401  Puts its libraries on the class path.


def java(name):
    return jpype.JClass(f"org.mpxj.{name}")


def texts(*values):
    return [None if value is None else str(value) for value in values]


def dates(project):
    return {
        str(task.getActivityID() or task.getText(1)): texts(task.getStart(), task.getFinish())
        for task in project.getTasks()
        if task.getActivityID() or (task.getText(1) and not task.getSummary())
    }


def facts(task):
    uses = task.getResourceAssignments()
    return {
        "parent": texts(task.getParentTask() and task.getParentTask().getText(1))[0],
        "calendar": texts(task.getCalendar() and task.getCalendar().getName())[0],
        "uses": {
            str(use.getResource().getName()): float(use.getUnits())
            for use in uses
            if use.getResource()
        },
        "actual": texts(task.getActualStart(), task.getActualFinish()),
        "baseline": texts(task.getBaselineStart(), task.getBaselineFinish()),
    }


def week(calendar):
    days = jpype.JClass("java.time.DayOfWeek").values()
    return [[f"{x.getStart()}-{x.getEnd()}" for x in calendar.getHours(day)] for day in days]


def write(project, kind, path):
    java("writer.UniversalProjectWriter")(java("writer.FileFormat").valueOf(kind)).write(
        project, path
    )


def viewed(path):
    project = java("reader.UniversalProjectReader")().read(path)
    found, is_p6 = {"stored": dates(project)}, path.endswith(".xer")
    if not is_p6:
        found["tasks"] = {str(x.getText(1)): facts(x) for x in project.getTasks() if x.getText(1)}
        found["weeks"] = {str(x.getName()): week(x) for x in project.getCalendars()}
    properties = project.getProjectProperties()
    start = properties.getPlannedStart() if is_p6 else properties.getStartDate()
    java(f"cpm.{'Primavera' if is_p6 else 'Microsoft'}Scheduler")().schedule(project, start)
    if ".keep." in path:
        write(project, "XER" if is_p6 else "MSPDI", f"{path}.scheduled")
        if is_p6:
            write(project, "PMXML", f"{path}.xml")
    if not is_p6:
        days, named = java("TimeUnit").DAYS, (x for x in project.getTasks() if x.getText(1))
        slacks = {str(x.getText(1)): x.getTotalSlack() for x in named}
        found["slack"] = {
            k: x and x.convertUnits(days, properties).getDuration() for k, x in slacks.items()
        }
    return found | {"scheduled": dates(project)}


jpype.startJVM("-XX:TieredStopAtLevel=1")
print(json.dumps(list(map(viewed, sys.argv[1:]))))
