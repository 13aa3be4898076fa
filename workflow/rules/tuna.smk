rule periods:
    """Set each reference period's F against each reference F."""
    input:
        STOCK,
        stored("scenarios", "sr_residuals"),
    output:
        tables("f_ratios", "period_curves"),
        record=record("periods"),
    log:
        "logs/{stock}/periods.log",
    conda:
        ENVIRONMENT
    params:
        step="steps.periods:run",
        given=given("periods"),
    script:
        "../step.py"


rule fleets:
    """Project cuts in each fleet's catch or F."""
    input:
        STOCK,
        stored("scenarios", "sr_residuals", "sr_data", "sr_models"),
    output:
        tables("fleet_options", "fleet_intervals", "fleet_worms", "fleet_notes"),
        record=record("fleets"),
    log:
        "logs/{stock}/fleets.log",
    conda:
        ENVIRONMENT
    params:
        step="steps.fleets:run",
        given=given("fleets"),
    script:
        "../step.py"


rule steepness:
    """Vary steepness, and replay the past without fishing."""
    input:
        STOCK,
        stored("scenarios", "sr_residuals", "sr_data", "sr_models"),
    output:
        tables("management_quantities", "steepness_profile", "yield_lost", "dynamic_b0", "fleet_impact", "steepness_bias", "steepness_notes"),
        record=record("steepness"),
    log:
        "logs/{stock}/steepness.log",
    conda:
        ENVIRONMENT
    params:
        step="steps.steepness:run",
        given=given("steepness"),
    script:
        "../step.py"
