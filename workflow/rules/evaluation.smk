rule projection:
    """Project under the rule and under current F."""
    input:
        STOCK,
        stored("scenarios", "sr_residuals", "control_rules", "yield_curve"),
    output:
        tables(
            "projection",
            "projection_current_f",
            "projection_paths",
            "abc",
            "rule_curve",
            "projection_notes",
        ),
        record=record("projection"),
    log:
        "logs/{stock}/projection.log",
    conda:
        ENVIRONMENT
    params:
        step="steps.projection:run",
        given=given("projection"),
    script:
        "../step.py"


rule mse_part:
    """Simulate one run of the MSE's replicates."""
    input:
        STOCK,
        stored("scenarios", "sr_residuals", "control_rules"),
    output:
        temp("results/{stock}/mse_parts/{part}.parquet"),
        record=record("mse_part_{part}"),
    log:
        "logs/{stock}/mse_part_{part}.log",
    conda:
        ENVIRONMENT
    params:
        step="steps.mse:run_part",
        given=given("mse_part"),
    script:
        "../step.py"


rule mse:
    """Join the MSE's parts."""
    input:
        STOCK,
        stored("scenarios", "control_rules"),
        mse_parts,
    output:
        tables("mse", "mse_notes"),
        record=record("mse"),
    log:
        "logs/{stock}/mse.log",
    conda:
        ENVIRONMENT
    params:
        step="steps.mse:run",
        given=given("mse"),
    script:
        "../step.py"


rule advice:
    """Hold each β to the goals."""
    input:
        stored("control_rules", "kobe", "projection", "abc", "mse"),
    output:
        tables("advice", "largest_beta", "robustness", "advice_notes"),
        record=record("advice"),
    log:
        "logs/{stock}/advice.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        step="steps.advice:run",
        given=given("advice"),
    script:
        "../step.py"
