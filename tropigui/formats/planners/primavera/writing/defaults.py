"""The cells that P6 expects in a row and that a plan says nothing about. `~` is a space."""

_SETTINGS = {
    "CURRTYPE": """
        curr_id=1 decimal_digit_cnt=2 decimal_symbol=. digit_group_symbol=,
        pos_curr_fmt_type=#1.1 neg_curr_fmt_type=(#1.1) group_digit_cnt=3 base_exch_rate=1
    """,
    "OBS": """
        obs_id=1 seq_num=0 obs_name=Enterprise
    """,
    "MEMOTYPE": """
        seq_num=0 eps_flag=N proj_flag=Y wbs_flag=Y task_flag=Y memo_type=Notes
    """,
    "PROJECT": """
        fy_start_month_num=1 rsrc_self_add_flag=Y allow_complete_flag=Y rsrc_multi_assign_flag=Y
        checkout_flag=N project_flag=Y step_complete_flag=N cost_qty_recalc_flag=N
        batch_sum_flag=Y name_sep_char=. def_complete_pct_type=CP_Drtn task_code_base=1000
        task_code_step=10 task_code_prefix=A task_code_prefix_flag=Y priority_num=10
        wbs_max_sum_level=0 strgy_priority_num=100 critical_drtn_hr_cnt=0
        critical_path_type=CT_TotFloat def_cost_per_qty=0 def_duration_type=DT_FixedDUR2
        def_qty_type=QT_Hour def_rate_type=COST_PER_QTY def_task_type=TT_Task
        add_act_remain_flag=N act_this_per_link_flag=Y act_pct_link_flag=N
        def_rollup_dates_flag=Y use_project_baseline_flag=Y rem_target_link_flag=Y
        reset_planned_flag=N allow_neg_act_flag=N sum_assign_level=SL_Taskrsrc export_flag=Y
        add_by_name=admin loaded_scope_level=7
    """,
    "CALENDAR": """
        base_clndr_id= proj_id= rsrc_private=N
    """,
    "SCHEDOPTIONS": """
        sched_outer_depend_type=SD_Both sched_open_critical_flag=N sched_lag_early_start_flag=Y
        sched_retained_logic=Y sched_setplantoforecast=N sched_float_type=FT_FF
        sched_calendar_on_relationship_lag=rcal_Successor sched_use_expect_end_flag=Y
        sched_progress_override=N sched_use_project_end_date_for_float=Y level_float_thrs_cnt=0
        level_outer_assign_flag=N level_outer_assign_priority=5 level_over_alloc_pct=25
        level_within_float_flag=N level_keep_sched_date_flag=Y level_all_rsrc_flag=Y
        enable_multiple_longest_path_calc=N
    """,
    "PROJWBS": """
        obs_id=1 seq_num=0 est_wt=1 sum_data_flag=Y status_code=WS_Open ev_user_pct=6
        ev_etc_user_value=0.88 ev_compute_type=EC_Cmp_pct ev_etc_compute_type=EE_PF_cpi
        orig_cost=0 indep_remain_total_cost=0 indep_remain_work_qty=0
    """,
    "RSRC": """
        def_qty_per_hr=1 cost_qty_type=QT_Hour active_flag=Y auto_compute_act_flag=Y
        def_cost_qty_link_flag=Y ot_flag=N curr_id=1
    """,
    "RSRCRATE": """
        start_date=1990-01-01~00:00
    """,
    "TASK": """
        est_wt=1 rev_fdbk_flag=N lock_plan_flag=N auto_compute_act_flag=N
        complete_pct_type=CP_Drtn duration_type=DT_FixedDUR2 priority_type=PT_Normal
        driving_path_flag=N act_this_per_work_qty=0 act_this_per_equip_qty=0
    """,
    "PROJCOST": """
        cost_name=Fixed~cost cost_load_type=CL_Uniform auto_compute_act_flag=N target_qty=1
    """,
    "TASKRSRC": """
        cost_qty_link_flag=Y act_ot_qty=0 act_ot_cost=0 rollup_dates_flag=Y
        ts_pend_act_end_flag=N rate_type=COST_PER_QTY cost_per_qty_source_type=ST_Rsrc
        act_this_per_cost=0 act_this_per_qty=0
    """,
}
CELLS = {
    table: {
        name: text.replace("~", " ") for name, _, text in (x.partition("=") for x in cells.split())
    }
    for table, cells in _SETTINGS.items()
}
