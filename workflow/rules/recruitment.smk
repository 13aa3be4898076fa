rule fits:
    """Fit and rank the stock-recruit models."""
    input:
        stamp("fits"),
        **stored("stock"),
    output:
        **tables("sr_data", "sr_models", "sr_skill", "fit_notes"),
        record=record("fits"),
    log:
        "logs/{stock}/fits.log",
    priority: LONGEST_CHAIN
    params:
        command=step("fits", "steps.fits:run", settings=[*BIOLOGY, "recruitment", "pinned_shifts"]),
    shell:
        "{params.command}"


rule scenarios:
    """Give each scenario its recruitment model."""
    input:
        stamp("scenarios"),
        **stored("stock", "sr_data", "sr_models", "fit_notes"),
    output:
        **tables("scenarios", "sr_average", "sr_residuals", "sr_curves", "scenario_notes"),
        record=record("scenarios"),
    log:
        "logs/{stock}/scenarios.log",
    priority: LONGEST_CHAIN
    localrule: True
    params:
        command=step(
            "scenarios",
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
    shell:
        "{params.command}"


rule diagnostics:
    """Diagnose the models that the scenarios use."""
    input:
        stamp("diagnostics"),
        **stored("sr_data", "sr_models", "scenarios"),
    output:
        **tables("sr_standardised", "sr_correlogram", "sr_normality", "sr_jackknife"),
        **tables("sr_profile", "sr_ridge"),
        **tables("sr_bootstrap", "sr_bootstrap_draws", "sr_bootstrap_notes"),
        record=record("diagnostics"),
    log:
        "logs/{stock}/diagnostics.log",
    priority: TABLES
    params:
        command=step(
            "diagnostics", "steps.diagnostics:run", settings=["seed", "diagnostics.bootstraps"]
        ),
    shell:
        "{params.command}"


rule shift_test:
    """Test the searched shifts in use against chance."""
    input:
        stamp("shift_test"),
        **stored("sr_data", "sr_models", "scenarios"),
    output:
        **tables("shift_test"),
        record=record("shift_test"),
    log:
        "logs/{stock}/shift_test.log",
    priority: TABLES
    params:
        command=step("shift_test", "steps.shift_test:run", settings=["seed"]),
    shell:
        "{params.command}"
