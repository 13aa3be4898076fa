rule advice:
    """Hold each β to the goals."""
    input:
        **stored("control_rules", "kobe", "projection", "abc", "mse"),
    output:
        **tables("advice", "largest_beta", "robustness", "advice_notes"),
        record=record("advice"),
    log:
        "logs/{stock}/advice.log",
    localrule: True
    params:
        step=Step("steps.advice:run", settings=["advice"]),
    run:
        SESSION.run(rule, wildcards, threads)
