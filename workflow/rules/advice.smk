rule plausibility:
    """Check each answer against the stock's own past."""
    input:
        **stored("stock", "scenarios", "sr_residuals", "shift_test"),
        **stored("reference_points", "control_rules", "convergence", "abc"),
    output:
        **tables("plausibility", "plausibility_notes"),
        record=record("plausibility"),
    log:
        "logs/{stock}/plausibility.log",
    localrule: True
    params:
        step=Step("steps.plausibility:run", settings=["advice.beta"]),
    run:
        SESSION.run(rule, wildcards, threads)


rule advice:
    """Hold each β to the goals."""
    input:
        **stored("control_rules", "kobe", "projection", "abc", "mse", "plausibility"),
    output:
        **tables("advice", "largest_beta", "robustness", "advice_notes"),
        record=record("advice"),
    log:
        "logs/{stock}/advice.log",
    localrule: True
    params:
        step=Step("steps.advice:run", settings=["advice", "projection.rule_starts"]),
    run:
        SESSION.run(rule, wildcards, threads)
