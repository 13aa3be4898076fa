rule tuna_methods:
    """Run the reference periods, fleet control and steepness analyses that apply."""
    input:
        stamp("tuna_methods"),
        **stored("stock", "sr_data", "sr_models", "scenarios", "sr_residuals"),
    output:
        **tables("f_ratios", "period_curves", "fleet_options", "fleet_intervals", "fleet_worms"),
        **tables("management_quantities", "steepness_profile", "yield_lost", "steepness_bias"),
        **tables("period_f_at_age", "period_equilibria", "fleet_f_at_age", "fleet_status_quo"),
        **tables("sd_profile", "steepness_curves", "recruitment_regimes"),
        **tables("dynamic_b0", "fleet_impact", "tuna_notes"),
        record=record("tuna_methods"),
    log:
        "logs/{stock}/tuna_methods.log",
    priority: TABLES
    params:
        command=step(
            "tuna_methods",
            "steps.tuna_methods:run",
            settings=[
                *BIOLOGY,
                *PAST_RECRUITS,
                "seed",
                "reference_periods",
                "fleets",
                "steepness",
            ],
        ),
    shell:
        "{params.command}"
