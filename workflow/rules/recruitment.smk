rule fits:
    """Fit and rank the stock-recruit models."""
    input:
        STOCK,
    output:
        tables("sr_data", "sr_models", "sr_skill", "fit_notes"),
        record=record("fits"),
    log:
        "logs/{stock}/fits.log",
    conda:
        ENVIRONMENT
    params:
        step="steps.fits:run",
        given=given("fits"),
    script:
        "../step.py"


rule scenarios:
    """Give each scenario its recruitment model."""
    input:
        STOCK,
        stored("sr_models", "fit_notes"),
    output:
        tables("scenarios", "sr_residuals", "sr_curves", "scenario_notes"),
        record=record("scenarios"),
    log:
        "logs/{stock}/scenarios.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        step="steps.scenarios:run",
        given=given("scenarios"),
    script:
        "../step.py"


rule diagnostics:
    """Diagnose the models that the scenarios use."""
    input:
        stored("sr_data", "sr_models", "scenarios"),
    output:
        tables(
            "sr_standardised",
            "sr_correlogram",
            "sr_normality",
            "sr_jackknife",
            "sr_profile",
            "sr_bootstrap",
            "sr_bootstrap_draws",
        ),
        record=record("diagnostics"),
    log:
        "logs/{stock}/diagnostics.log",
    conda:
        ENVIRONMENT
    params:
        step="steps.diagnostics:run",
        given=given("diagnostics"),
    script:
        "../step.py"
