rule per_recruit:
    """Find the per-recruit reference points."""
    input:
        stamp("per_recruit"),
        **stored("stock"),
    output:
        **tables("biology", "f_at_age", "per_recruit", "per_recruit_curve", "biology_notes"),
        record=record("per_recruit"),
    log:
        "logs/{stock}/per_recruit.log",
    priority: TABLES
    localrule: True
    params:
        command=step("per_recruit", "steps.per_recruit:run", settings=[*BIOLOGY, *PAST_RECRUITS]),
    shell:
        "{params.command}"
