rule projection:
    """Project under the rule and under current F, and for ICES make the catch scenarios."""
    input:
        stamp("projection"),
        **stored("stock", "scenarios", "sr_residuals", "control_rules", "yield_curve"),
        **stored("sr_average", "rule_errors", "ices_reference_points", "ices_history"),
    output:
        **tables("projection", "projection_current_f", "projection_paths"),
        **tables("abc", "rule_curve", "projection_notes"),
        **tables("ices_interim", "ices_catch_scenarios", "ices_status"),
        **stored("basic_risk"),
        record=record("projection"),
    log:
        "logs/{stock}/projection.log",
    priority: LONGEST_CHAIN
    params:
        command=step(
            "projection",
            "steps.projection:run",
            settings=[
                *BIOLOGY,
                *PAST_RECRUITS,
                *("seed", "projection", "risk", "ices.recruitment_years", "ices.previous_advice"),
            ],
        ),
    shell:
        "{params.command}"


rule rival_truths:
    """Find the rival truths that a stock file without scenarios is tested against."""
    input:
        stamp("rival_truths"),
        **stored("stock", "sr_models", "scenarios", "sr_residuals", "control_rules"),
    output:
        **tables("rival_truths", "rival_notes"),
        **stored("rival_errors"),
        record=record("rival_truths"),
    log:
        "logs/{stock}/rival_truths.log",
    priority: LONGEST_CHAIN
    params:
        command=step(
            "rival_truths",
            "steps.rivals:run",
            settings=[
                *BIOLOGY,
                *PAST_RECRUITS,
                "seed",
                "recruitment.curve_gives",
                "scenarios.*.select",
                "mse.pairs",
                "reference_points.replicates",
                "reference_points.years",
            ],
        ),
    shell:
        "{params.command}"


rule mse_part:
    """Simulate one run of the MSE's replicates."""
    input:
        stamp("mse_part"),
        **stored("stock", "scenarios", "sr_residuals", "sr_average", "ices_reference_points"),
        **stored("control_rules", "partial_rules", "rival_truths"),
    output:
        part=temp("results/{stock}/mse_parts/{part}.parquet"),
        record=record("mse_part_{part}"),
    log:
        "logs/{stock}/mse_part_{part}.log",
    priority: LONGEST_CHAIN
    params:
        command=step(
            "mse_part", "steps.mse:run_part", settings=[*BIOLOGY, "seed", "projection", "mse"]
        ),
    shell:
        "{params.command}"


rule mse:
    """Join the MSE's parts."""
    input:
        stamp("mse"),
        **stored("stock", "scenarios", "sr_residuals", "rule_errors", "rival_errors"),
        **stored("sr_average", "ices_reference_points"),
        **stored("control_rules", "partial_rules", "rival_truths"),
        parts=each("results/{stock}/mse_parts/{part}.parquet"),
    output:
        **tables("mse", "mse_estimates", "mse_truths", "mse_notes"),
        **stored("basic_mse_risk"),
        record=record("mse"),
    log:
        "logs/{stock}/mse.log",
    priority: LONGEST_CHAIN
    params:
        command=step(
            "mse", "steps.mse:run", settings=[*BIOLOGY, "seed", "projection", "mse", "risk"]
        ),
    shell:
        "{params.command}"


rule vpa_projection:
    """Project each bootstrap of the VPA."""
    input:
        stamp("vpa_projection"),
        **stored("stock", "sr_models", "scenarios", "sr_residuals"),
        **stored("control_rules", "projection", "abc"),
    output:
        **tables("vpa_projection", "vpa_abc", "vpa_projection_notes"),
        record=record("vpa_projection"),
    log:
        "logs/{stock}/vpa_projection.log",
    priority: TABLES
    params:
        command=step(
            "vpa_projection",
            "steps.vpa:carry",
            settings=[
                *BIOLOGY,
                *PAST_RECRUITS,
                *("seed", "projection", "advice.after_years", "vpa_diagnostics"),
            ],
        ),
    shell:
        "{params.command}"
