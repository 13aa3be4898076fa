rule reference_points:
    """Find MSY, the points around it and the control rule."""
    input:
        stamp("reference_points"),
        **stored("stock", "scenarios", "sr_residuals", "sr_average"),
    output:
        **tables("reference_points", "printed_points", "yield_curve", "yield_at_age"),
        **tables("control_rules", "partial_rules", "kobe", "convergence", "reference_notes"),
        **tables("reference_f_at_age", "alternatives"),
        **tables("ices_reference_points", "ices_blim", "ices_history", "ices_yield_curve"),
        **stored("rule_errors", "alternative_errors"),
        frozen_rules="results/{stock}/frozen_rules.yaml",
        record=record("reference_points"),
    log:
        "logs/{stock}/reference_points.log",
    priority: LONGEST_CHAIN
    params:
        command=step(
            "reference_points",
            "steps.reference_points:run",
            settings=[
                *BIOLOGY,
                *PAST_RECRUITS,
                "seed",
                "reference_points",
                *(f"ices.{key}" for key in ("blim", "large_year_class", "sigma", "bpa")),
                *(f"ices.{key}" for key in ("btrigger", "fmsy", "fmsy_lower", "fmsy_upper")),
                *("ices.fpa", "ices.flim"),
                "projection.hatchery_recruits",
                "rules.*.f_multiplier",
                "rules.*.sb_limit",
                "rules.*.sb_ban",
                "scenarios.*.control_rule",
                "scenarios.*.printed",
            ],
        ),
    shell:
        "{params.command}"


rule msy_uncertainty:
    """Carry the bootstrap through to MSY."""
    input:
        stamp("msy_uncertainty"),
        **stored("stock", "scenarios", "sr_residuals", "sr_data", "sr_bootstrap_draws"),
    output:
        **tables("msy_uncertainty", "msy_uncertainty_notes"),
        record=record("msy_uncertainty"),
    log:
        "logs/{stock}/msy_uncertainty.log",
    priority: TABLES
    params:
        command=step(
            "msy_uncertainty",
            "steps.msy_uncertainty:run",
            settings=[
                *BIOLOGY,
                "seed",
                "diagnostics",
                "reference_points.replicates",
                "reference_points.years",
            ],
        ),
    shell:
        "{params.command}"
