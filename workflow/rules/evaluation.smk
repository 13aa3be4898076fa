rule projection:
    """Project under the rule and under current F."""
    input:
        **stored("stock", "scenarios", "sr_residuals", "control_rules", "yield_curve"),
    output:
        **tables("projection", "projection_current_f", "projection_paths"),
        **tables("abc", "rule_curve", "projection_notes"),
        record=record("projection"),
    log:
        "logs/{stock}/projection.log",
    params:
        step=Step("steps.projection:run", settings=[*BIOLOGY, "seed", "projection"]),
    run:
        SESSION.run(rule, wildcards, threads)


rule mse_part:
    """Simulate one run of the MSE's replicates."""
    input:
        **stored("stock", "scenarios", "sr_residuals", "control_rules"),
    output:
        part=temp("results/{stock}/mse_parts/{part}.parquet"),
        record=record("mse_part_{part}"),
    log:
        "logs/{stock}/mse_part_{part}.log",
    params:
        step=Step("steps.mse:run_part", settings=[*BIOLOGY, "seed", "projection", "mse"]),
    run:
        SESSION.run(rule, wildcards, threads)


rule mse:
    """Join the MSE's parts."""
    input:
        **stored("stock", "scenarios", "control_rules"),
        parts=each_part("results/{stock}/mse_parts/{part}.parquet"),
    output:
        **tables("mse", "mse_notes"),
        record=record("mse"),
    log:
        "logs/{stock}/mse.log",
    params:
        step=Step("steps.mse:run", settings=["projection", "mse"]),
    run:
        SESSION.run(rule, wildcards, threads)
