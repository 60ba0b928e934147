"""What P6's XML calls the tables, columns and codes of XER."""

_PROJECT = """
    proj_id=ObjectId proj_short_name=Id orig_proj_id=OriginalProjectObjectId guid=GUID
    sum_base_proj_id=CurrentBaselineProjectObjectId clndr_id=ActivityDefaultCalendarObjectId
    plan_start_date=PlannedStartDate plan_end_date=MustFinishByDate last_recalc_date=DataDate
    scd_end_date=ScheduledFinishDate add_date=DateAdded add_by_name=AddedBy
    fy_start_month_num=FiscalYearStartMonth name_sep_char=WBSCodeSeparator proj_url=WebSiteURL
    task_code_prefix=ActivityIdPrefix task_code_base=ActivityIdSuffix
    task_code_step=ActivityIdIncrement def_duration_type=ActivityDefaultDurationType
    def_complete_pct_type=ActivityDefaultPercentCompleteType priority_num=LevelingPriority
    critical_drtn_hr_cnt=CriticalActivityFloatLimit strgy_priority_num=StrategicPriority
"""
_PRICES = """
    cost_per_qty=PricePerUnit cost_per_qty2=PricePerUnit2 cost_per_qty3=PricePerUnit3
    cost_per_qty4=PricePerUnit4 cost_per_qty5=PricePerUnit5 start_date=EffectiveDate
    max_qty_per_hr=MaxUnitsPerTime
"""
_DATES = """
    act_start_date=ActualStartDate act_end_date=ActualFinishDate
    target_start_date=PlannedStartDate target_end_date=PlannedFinishDate
"""
_OF_ALL_PROJECTS = {
    "Currency CURRTYPE": """
        curr_id=ObjectId decimal_digit_cnt=DecimalPlaces curr_symbol=Symbol curr_type=Name
        curr_short_name=Id base_exch_rate=ExchangeRate
    """,
    "OBS OBS": """
        obs_id=ObjectId parent_obs_id=ParentObjectId guid=GUID seq_num=SequenceNumber obs_name=Name
        obs_descr=Description
    """,
    "Resource RSRC": """
        rsrc_id=ObjectId rsrc_short_name=Id rsrc_name=Name rsrc_type=ResourceType guid=GUID
        unit_id=UnitOfMeasureObjectId parent_rsrc_id=ParentObjectId email_addr=EmailAddress
        clndr_id=CalendarObjectId role_id=PrimaryRoleObjectId rsrc_seq_num=SequenceNumber
        employee_code=EmployeeId office_phone=OfficePhone other_phone=OtherPhone
        rsrc_title_name=Title def_qty_per_hr=DefaultUnitsPerTime ot_factor=OvertimeFactor
        active_flag=IsActive auto_compute_act_flag=AutoComputeActuals ot_flag=IsOverTimeAllowed
        def_cost_qty_link_flag=CalculateCostFromUnits curr_id=CurrencyObjectId
        rsrc_notes=ResourceNotes
    """,
    "ResourceRate RSRCRATE": f"rsrc_rate_id=ObjectId rsrc_id=ResourceObjectId {_PRICES}",
    "Role ROLES": """
        role_id=ObjectId parent_role_id=ParentObjectId seq_num=SequenceNumber role_short_name=Id
        role_name=Name def_cost_qty_link_flag=CalculateCostFromUnits role_descr=Responsibilities
    """,
    "RoleRate ROLERATE": f"role_rate_id=ObjectId role_id=RoleObjectId {_PRICES}",
    "RoleRateNew ROLERATE": f"role_rate_id=ObjectId role_id=RoleObjectId {_PRICES}",
    "RoleLimit ROLELIMIT": """
        rolelimit_id=ObjectId role_id=RoleObjectId start_date=EffectiveDate
        max_qty_per_hr=MaxUnitsPerTime
    """,
    "CostAccount ACCOUNT": """
        acct_id=ObjectId parent_acct_id=ParentObjectId acct_seq_num=SequenceNumber acct_name=Name
        acct_short_name=Id acct_descr=Description
    """,
    "ExpenseCategory COSTTYPE": "cost_type_id=ObjectId seq_num=SequenceNumber cost_type=Name",
    "NotebookTopic MEMOTYPE": """
        memo_type_id=ObjectId seq_num=SequenceNumber memo_type=Name eps_flag=AvailableForEPS
        proj_flag=AvailableForProject wbs_flag=AvailableForWBS task_flag=AvailableForActivity
    """,
    "UnitOfMeasure UMEASURE": """
        unit_id=ObjectId seq_num=SequenceNumber unit_abbrev=Abbreviation unit_name=Name
    """,
    "ActivityCode ACTVCODE": """
        actv_code_id=ObjectId parent_actv_code_id=ParentObjectId actv_code_type_id=CodeTypeObjectId
        actv_code_name=Description short_name=CodeValue seq_num=SequenceNumber color=Color
    """,
    **{
        f"{kind}CodeType {letter}CATTYPE": f"""
            {stem}_catg_type_id=ObjectId seq_num=SequenceNumber {stem}_catg_short_len=Length
            {stem}_catg_type=Name
        """
        for kind, letter, stem in (("Project", "P", "proj"), ("Resource", "R", "rsrc"))
    },
    **{
        f"{kind}Code {letter}CATVAL": f"""
            {stem}_catg_id=ObjectId {stem}_catg_type_id=CodeTypeObjectId seq_num=SequenceNumber
            {stem}_catg_short_name=CodeValue parent_{stem}_catg_id=ParentObjectId
            {stem}_catg_name=Description
        """
        for kind, letter, stem in (("Project", "P", "proj"), ("Resource", "R", "rsrc"))
    },
    "UDFType UDFTYPE": """
        udf_type_id=ObjectId table_name=SubjectArea udf_type_label=Title logical_data_type=DataType
        super_flag=IsSecureCode
    """,
}
_OF_ONE_PROJECT = {
    "Project PROJECT": _PROJECT,
    "BaselineProject PROJECT": _PROJECT,
    "ScheduleOptions SCHEDOPTIONS": """
        sched_calendar_on_relationship_lag=RelationshipLagCalendar
        sched_progress_override=OutOfSequenceScheduleType
        sched_open_critical_flag=MakeOpenEndedActivitiesCritical
        sched_lag_early_start_flag=StartToStartLagCalculationType
        sched_use_expect_end_flag=UseExpectedFinishDates
    """,
    "Calendar CALENDAR": """
        clndr_id=ObjectId clndr_name=Name base_clndr_id=BaseCalendarObjectId clndr_type=Type
        day_hr_cnt=HoursPerDay week_hr_cnt=HoursPerWeek month_hr_cnt=HoursPerMonth
        year_hr_cnt=HoursPerYear default_flag=IsDefault rsrc_private=IsPersonal
    """,
    "WBS PROJWBS": """
        wbs_id=ObjectId parent_wbs_id=ParentObjectId wbs_name=Name wbs_short_name=Code guid=GUID
        seq_num=SequenceNumber obs_id=OBSObjectId orig_cost=OriginalBudget
        anticip_start_date=AnticipatedStartDate anticip_end_date=AnticipatedFinishDate
    """,
    "Activity TASK": f"""
        task_id=ObjectId task_code=Id task_name=Name task_type=Type status_code=Status guid=GUID
        duration_type=DurationType complete_pct_type=PercentCompleteType wbs_id=WBSObjectId
        phys_complete_pct=PhysicalPercentComplete clndr_id=CalendarObjectId {_DATES}
        act_work_qty=ActualLaborUnits remain_work_qty=RemainingLaborUnits
        target_work_qty=PlannedLaborUnits act_equip_qty=ActualNonLaborUnits
        remain_equip_qty=RemainingNonLaborUnits target_equip_qty=PlannedNonLaborUnits
        target_drtn_hr_cnt=PlannedDuration remain_drtn_hr_cnt=RemainingDuration
        restart_date=RemainingEarlyStartDate reend_date=RemainingEarlyFinishDate
        early_start_date=StartDate early_end_date=FinishDate
        rem_late_start_date=RemainingLateStartDate rem_late_end_date=RemainingLateFinishDate
        external_early_start_date=ExternalEarlyStartDate
        external_late_end_date=ExternalLateFinishDate expect_end_date=ExpectedFinishDate
        suspend_date=SuspendDate resume_date=ResumeDate
        cstr_type=PrimaryConstraintType cstr_date=PrimaryConstraintDate
        cstr_type2=SecondaryConstraintType cstr_date2=SecondaryConstraintDate
        priority_type=LevelingPriority rsrc_id=PrimaryResourceObjectId est_wt=EstimatedWeight
        auto_compute_act_flag=AutoComputeActuals
    """,
    "Relationship TASKPRED": """
        task_pred_id=ObjectId pred_task_id=PredecessorActivityObjectId pred_type=Type
        task_id=SuccessorActivityObjectId lag_hr_cnt=Lag pred_proj_id=PredecessorProjectObjectId
        comments=Comments
    """,
    "ResourceAssignment TASKRSRC": f"""
        taskrsrc_id=ObjectId task_id=ActivityObjectId rsrc_id=ResourceObjectId guid=GUID {_DATES}
        role_id=RoleObjectId acct_id=CostAccountObjectId rsrc_type=ResourceType
        target_qty_per_hr=PlannedUnitsPerTime remain_qty_per_hr=RemainingUnitsPerTime
        target_cost=PlannedCost remain_cost=RemainingCost act_reg_cost=ActualCost
        target_qty=PlannedUnits remain_qty=RemainingUnits act_reg_qty=ActualUnits
        restart_date=RemainingStartDate reend_date=RemainingFinishDate
        target_lag_drtn_hr_cnt=PlannedLag relag_drtn_hr_cnt=RemainingLag rate_type=RateType
        cost_per_qty=PricePerUnit cost_per_qty_source_type=RateSource
        cost_qty_link_flag=IsCostUnitsLinked rollup_dates_flag=DrivingActivityDatesFlag
        target_crv=PlannedCurve remain_crv=RemainingCurve actual_crv=ActualCurve
    """,
    "ActivityExpense PROJCOST": """
        cost_item_id=ObjectId task_id=ActivityObjectId cost_name=ExpenseItem vendor_name=Vendor
        target_cost=PlannedCost remain_cost=RemainingCost act_cost=ActualCost
        acct_id=CostAccountObjectId cost_type_id=ExpenseCategoryObjectId po_number=DocumentNumber
        cost_per_qty=PricePerUnit cost_load_type=AccrualType target_qty=PlannedUnits
        auto_compute_act_flag=AutoComputeActuals qty_name=UnitOfMeasure
        cost_descr=ExpenseDescription
    """,
    "ActivityStep TASKPROC": """
        proc_id=ObjectId task_id=ActivityObjectId seq_num=SequenceNumber proc_name=Name
        complete_flag=IsCompleted proc_wt=Weight complete_pct=PercentComplete
        proc_descr=Description
    """,
    "ActivityNote TASKMEMO": """
        memo_id=ObjectId task_id=ActivityObjectId memo_type_id=NotebookTopicObjectId task_memo=Note
    """,
    "ProjectNote WBSMEMO": """
        wbs_memo_id=ObjectId wbs_id=WBSObjectId memo_type_id=NotebookTopicObjectId wbs_memo=Note
    """,
    "ActivityCodeType ACTVTYPE": """
        actv_code_type_id=ObjectId actv_code_type=Name actv_short_len=Length
        actv_code_type_scope=Scope seq_num=SequenceNumber
    """,
}
TABLES = {
    names.split()[0]: (names.split()[1], dict(x.split("=") for x in columns.split()))
    for names, columns in (_OF_ALL_PROJECTS | _OF_ONE_PROJECT).items()
}
"""For each element its table, and for each column the element that holds it."""
OF_ONE_PROJECT = {names.split()[0] for names in _OF_ONE_PROJECT}

_CONSTRAINTS = """
    Start On=CS_MSO, Start On or Before=CS_MSOB, Start On or After=CS_MSOA, Finish On=CS_MEO,
    Finish On or Before=CS_MEOB, Finish On or After=CS_MEOA, As Late As Possible=CS_ALAP,
    Mandatory Start=CS_MANDSTART, Mandatory Finish=CS_MANDFIN
"""
_CODES = {
    "task_type": """
        Task Dependent=TT_Task, Resource Dependent=TT_Rsrc, Start Milestone=TT_Mile,
        Finish Milestone=TT_FinMile, Level of Effort=TT_LOE, WBS Summary=TT_WBS
    """,
    "cstr_type cstr_type2": _CONSTRAINTS,
    "pred_type": """
        Finish to Start=PR_FS, Start to Start=PR_SS, Finish to Finish=PR_FF, Start to Finish=PR_SF
    """,
    "rsrc_type": "Material=RT_Mat, Labor=RT_Labor, Nonlabor=RT_Equip",
    "status_code": "Not Started=TK_NotStart, In Progress=TK_Active, Completed=TK_Complete",
    "duration_type def_duration_type": """
        Fixed Units/Time=DT_FixedRate, Fixed Duration and Units/Time=DT_FixedDrtn,
        Fixed Units=DT_FixedQty, Fixed Duration and Units=DT_FixedDUR2
    """,
    "complete_pct_type def_complete_pct_type": "Physical=CP_Phys, Duration=CP_Drtn, Units=CP_Units",
    "priority_type": "Top=PT_Top, High=PT_High, Normal=PT_Normal, Low=PT_Low, Lowest=PT_Lowest",
    "table_name": """
        Activity=TASK, Resource=RSRC, WBS=PROJWBS, Project=PROJECT, Activity Expense=PROJCOST,
        Resource Assignment=TASKRSRC, Activity Step=TASKPROC, Project Issue=PROJISSU,
        Project Risk=PROJRISK, Work Products and Documents=DOCUMENT
    """,
    "logical_data_type": """
        Text=FT_TEXT, Indicator=FT_STATICTYPE, Double=FT_FLOAT_2_DECIMALS, Integer=FT_INT,
        Cost=FT_MONEY, Start Date=FT_START_DATE, Finish Date=FT_END_DATE
    """,
    "sched_progress_override": "Retained Logic=N, Actual Dates=N, Progress Override=Y",
    "sched_calendar_on_relationship_lag": """
        Predecessor Activity Calendar=rcal_Predecessor, Successor Activity Calendar=rcal_Successor,
        24 Hour Calendar=rcal_24Hour, Project Default Calendar=rcal_ProjDefault, =rcal_Predecessor
    """,
    "clndr_type": "Global=CA_Base, Resource=CA_Rsrc, Project=CA_Project, =CA_Base",
    "actv_code_type_scope": "Global=AS_Global, EPS=AS_EPS, Project=AS_Project, =AS_Global",
    "cost_per_qty_source_type": "Resource=ST_Rsrc, Role=ST_Role, Override=ST_Custom",
    "rate_type": "Price / Unit=COST_PER_QTY, "
    + ", ".join(f"Price / Unit {k}=COST_PER_QTY{k}" for k in range(2, 6)),
    "cost_load_type": """
        Uniform Over Activity=CL_Uniform, Start of Activity=CL_Start, End of Activity=CL_End
    """,
}
CODES = {
    column: dict(pair.strip().split("=") for pair in pairs.split(","))
    for columns, pairs in _CODES.items()
    for column in columns.split()
}
"""For each column that holds codes, XER's code for each of XML's words."""
