rule fits:
    """Fit and rank the stock-recruit models."""
    input:
        **stored("stock"),
    output:
        **tables("sr_data", "sr_models", "sr_skill", "fit_notes"),
        record=record("fits"),
    log:
        "logs/{stock}/fits.log",
    priority: LONGEST_CHAIN
    params:
        step=Step("steps.fits:run", settings=[*BIOLOGY, "recruitment", "pinned_shifts"]),
    run:
        SESSION.run(rule, wildcards, threads)


rule scenarios:
    """Give each scenario its recruitment model."""
    input:
        **stored("stock", "sr_data", "sr_models", "fit_notes"),
    output:
        **tables("scenarios", "sr_average", "sr_residuals", "sr_curves", "scenario_notes"),
        record=record("scenarios"),
    log:
        "logs/{stock}/scenarios.log",
    priority: LONGEST_CHAIN
    localrule: True
    params:
        step=Step(
            "steps.scenarios:run",
            settings=[
                *BIOLOGY,
                "recruitment",
                "scenarios.*.select",
                "scenarios.*.parameters",
                "scenarios.*.mixture",
                "scenarios.*.deviations",
                "scenarios.*.curve_gives",
                "scenarios.*.average",
                "scenarios.*.trim",
                "averaged_draws",
                "seed",
            ],
        ),
    run:
        SESSION.run(rule, wildcards, threads)


rule diagnostics:
    """Diagnose the models that the scenarios use."""
    input:
        **stored("sr_data", "sr_models", "scenarios"),
    output:
        **tables("sr_standardised", "sr_correlogram", "sr_normality", "sr_jackknife"),
        **tables("sr_profile", "sr_ridge"),
        **tables("sr_bootstrap", "sr_bootstrap_draws", "sr_bootstrap_notes"),
        record=record("diagnostics"),
    log:
        "logs/{stock}/diagnostics.log",
    params:
        step=Step("steps.diagnostics:run", settings=["seed", "diagnostics.bootstraps"]),
    run:
        SESSION.run(rule, wildcards, threads)


rule shift_test:
    """Test the searched shifts in use against chance."""
    input:
        **stored("sr_data", "sr_models", "scenarios"),
    output:
        **tables("shift_test"),
        record=record("shift_test"),
    log:
        "logs/{stock}/shift_test.log",
    params:
        step=Step("steps.shift_test:run", settings=["seed"]),
    run:
        SESSION.run(rule, wildcards, threads)
