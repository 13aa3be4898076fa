rule per_recruit:
    """Find the per-recruit reference points."""
    input:
        STOCK,
    output:
        tables("biology", "f_at_age", "per_recruit", "per_recruit_curve"),
        record=record("per_recruit"),
    log:
        "logs/{stock}/per_recruit.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        step="steps.per_recruit:run",
        given=given("per_recruit"),
    script:
        "../step.py"


rule reference_points:
    """Find MSY, the points around it and the control rule."""
    input:
        STOCK,
        stored("scenarios", "sr_residuals"),
    output:
        "results/{stock}/frozen_rules.yaml",
        tables(
            "reference_points",
            "printed_points",
            "yield_curve",
            "yield_at_age",
            "control_rules",
            "kobe",
            "reference_notes",
        ),
        record=record("reference_points"),
    log:
        "logs/{stock}/reference_points.log",
    conda:
        ENVIRONMENT
    params:
        step="steps.reference_points:run",
        given=given("reference_points"),
    script:
        "../step.py"


rule msy_uncertainty:
    """Carry the bootstrap through to MSY."""
    input:
        STOCK,
        stored("scenarios", "sr_residuals", "sr_data", "sr_bootstrap_draws"),
    output:
        tables("msy_uncertainty"),
        record=record("msy_uncertainty"),
    log:
        "logs/{stock}/msy_uncertainty.log",
    conda:
        ENVIRONMENT
    params:
        step="steps.msy_uncertainty:run",
        given=given("msy_uncertainty"),
    script:
        "../step.py"
