"""The order of the elements that we write, and of those that follow them in the schema."""

_ORDERS = {
    "Project": """
        SaveVersion UID Name GUID Title Subject Category Company Manager Author CreationDate
        Revision LastSaved ScheduleFromStart StartDate FinishDate FYStartDate CriticalSlackLimit
        CurrencyDigits CurrencySymbol CurrencyCode CurrencySymbolPosition CalendarUID
        DefaultStartTime DefaultFinishTime MinutesPerDay MinutesPerWeek DaysPerMonth
        DurationFormat WorkFormat EditableActualCosts HonorConstraints SplitsInProgressTasks
        StatusDate CurrentDate OutlineCodes WBSMasks ExtendedAttributes Calendars Tasks Resources
        Assignments
    """,
    "Task": """
        UID GUID ID Name Active Manual Type IsNull CreateDate WBS WBSLevel OutlineNumber
        OutlineLevel Priority Start Finish Duration ManualStart ManualFinish ManualDuration
        DurationFormat Work Stop Resume ResumeValid EffortDriven Recurring Estimated
        Milestone Summary DisplayAsSummary FixedCost
        FixedCostAccrual PercentComplete PercentWorkComplete Cost OvertimeCost ActualStart
        ActualFinish ActualDuration ActualCost ActualOvertimeCost ActualWork ActualOvertimeWork
        RegularWork RemainingDuration RemainingCost RemainingWork RemainingOvertimeCost
        ConstraintType CalendarUID ConstraintDate Deadline LevelAssignments LevelingDelay
        Hyperlink HyperlinkAddress IgnoreResourceCalendar Notes HideBar Rollup PredecessorLink
        ActualWorkProtected ExtendedAttribute Baseline OutlineCode IsPublished TimephasedData
    """,
    "Resource": """
        UID GUID ID Name Type IsNull Initials MaterialLabel Code Group WorkGroup EmailAddress
        MaxUnits PeakUnits CanLevel AccrueAt Work RegularWork OvertimeWork ActualWork
        RemainingWork ActualOvertimeWork StandardRate StandardRateFormat Cost OvertimeRate
        ActualCost ActualOvertimeCost RemainingCost RemainingOvertimeCost CalendarUID Notes BCWS
        IsGeneric ExtendedAttribute Baseline OutlineCode IsCostResource IsBudget
        AvailabilityPeriods Rates TimephasedData
    """,
    "Assignment": """
        UID GUID TaskUID ResourceUID PercentWorkComplete ActualCost ActualFinish
        ActualOvertimeCost ActualStart ActualWork ACWP Confirmed Cost CostRateTable Delay Finish
        FinishVariance HasFixedRateUnits FixedMaterial LevelingDelay Notes RegularWork
        RemainingCost RemainingOvertimeCost RemainingWork ResponsePending Start Stop Resume
        StartVariance Units UpdateNeeded Work WorkContour BCWS ExtendedAttribute Baseline
        TimephasedData
    """,
    "Calendar": """
        UID GUID Name IsBaseCalendar IsBaselineCalendar BaseCalendarUID WeekDays Exceptions
        WorkWeeks
    """,
}
RANKS = {kind: {tag: k for k, tag in enumerate(tags.split())} for kind, tags in _ORDERS.items()}
