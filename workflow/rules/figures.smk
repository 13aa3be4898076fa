# These fix the units that a stock's figures and report share.
SCALES = stored("stock", "history", "sr_curves", "yield_curve")
LOOK = ["framework", "language", "simulated"]
TITLED = [*LOOK, "scenarios.*.title", "rules.*.title", "mse.truths.*.title"]
ICES = stored("ices_reference_points", "ices_history")


rule draw_stock:
    """Draw the assessment and the per-recruit curves."""
    input:
        stamp("draw_stock"),
        **SCALES,
        **stored("biology", "f_at_age", "per_recruit", "per_recruit_curve", "sr_data"),
        **stored("vpa_fit", "vpa_numbers", "vpa_indices", "vpa_residuals", "vpa_ridge"),
        **stored("vpa_retrospective", "vpa_jackknife", "vpa_sensitivity"),
        **stored("vpa_profile", "vpa_bootstrap"),
    output:
        **stored("stock_drawings"),
        record=record("draw_stock"),
    log:
        "logs/{stock}/draw_stock.log",
    localrule: True
    params:
        command=step("draw_stock", "reporting.figures.stock:run", settings=LOOK),
    shell:
        "{params.command}"


rule draw_recruitment:
    """Draw each scenario's curve, and the regime search."""
    input:
        stamp("draw_recruitment"),
        **SCALES,
        **stored("sr_data", "sr_models", "scenarios", "sr_residuals"),
    output:
        **stored("recruitment_drawings"),
        record=record("draw_recruitment"),
    log:
        "logs/{stock}/draw_recruitment.log",
    localrule: True
    params:
        command=step("draw_recruitment", "reporting.figures.recruitment:run", settings=TITLED),
    shell:
        "{params.command}"


rule draw_diagnostics:
    """Draw the fitted models' diagnostics."""
    input:
        stamp("draw_diagnostics"),
        **SCALES,
        **stored("sr_data", "sr_models", "sr_standardised", "sr_correlogram"),
        **stored("sr_jackknife", "sr_bootstrap", "sr_bootstrap_draws", "sr_ridge"),
    output:
        **stored("diagnostics_drawings"),
        record=record("draw_diagnostics"),
    log:
        "logs/{stock}/draw_diagnostics.log",
    localrule: True
    params:
        command=step("draw_diagnostics", "reporting.figures.diagnostics:run", settings=LOOK),
    shell:
        "{params.command}"


rule draw_reference:
    """Draw the Kobe plots, or ICES's summary and points."""
    input:
        stamp("draw_reference"),
        **SCALES,
        **stored("scenarios", "control_rules", "kobe", "sr_data", "ices_blim", "ices_yield_curve"),
        **ICES,
    output:
        **stored("reference_drawings"),
        record=record("draw_reference"),
    log:
        "logs/{stock}/draw_reference.log",
    localrule: True
    params:
        command=step("draw_reference", "reporting.figures.reference:run", settings=TITLED),
    shell:
        "{params.command}"


rule draw_projection:
    """Draw the summary, the yield curves, the rules and the projections."""
    input:
        stamp("draw_projection"),
        **SCALES,
        **stored("scenarios", "control_rules", "kobe", "rule_curve"),
        **stored("projection", "projection_current_f", "projection_paths", "yield_at_age"),
        **ICES,
        advice=stored("headlines")["headlines"],  # the same rows, without waiting for the MSE
    output:
        **stored("projection_drawings"),
        record=record("draw_projection"),
    log:
        "logs/{stock}/draw_projection.log",
    localrule: True
    params:
        command=step("draw_projection", "reporting.figures.projection:run", settings=TITLED),
    shell:
        "{params.command}"


rule draw_mse:
    """Draw the MSE, its trade-off and the rules side by side."""
    input:
        stamp("draw_mse"),
        **SCALES,
        **stored("scenarios", "control_rules", "partial_rules", "rival_truths"),
        **stored("mse", "robustness", "advice", "rule_comparison", "rule_search"),
        **stored("vpa_projection", "mse_estimates", "mse_truths"),
        **ICES,
    output:
        **stored("mse_drawings"),
        record=record("draw_mse"),
    log:
        "logs/{stock}/draw_mse.log",
    priority: LONGEST_CHAIN
    localrule: True
    params:
        command=step("draw_mse", "reporting.figures.mse:run", settings=TITLED),
    shell:
        "{params.command}"


rule draw_tuna:
    """Draw the tuna commissions' analyses."""
    input:
        stamp("draw_tuna"),
        **SCALES,
        **stored("period_curves", "fleet_options", "fleet_intervals", "fleet_worms"),
        **stored("dynamic_b0", "fleet_impact", "steepness_profile", "steepness_bias"),
        **stored("sr_data", "period_f_at_age", "period_equilibria"),
        **stored("fleet_f_at_age", "fleet_status_quo", "management_quantities"),
        **stored("sd_profile", "steepness_curves", "recruitment_regimes"),
    output:
        **stored("tuna_drawings"),
        record=record("draw_tuna"),
    log:
        "logs/{stock}/draw_tuna.log",
    localrule: True
    params:
        command=step("draw_tuna", "reporting.figures.tuna:run", settings=LOOK),
    shell:
        "{params.command}"


DRAWINGS = stored(*outputs_so_far("stock", "_drawings"))


rule figures:
    """Put every figure into one folder, as SVG and PNG."""
    input:
        stamp("figures"),
        **DRAWINGS,
    output:
        **stored("figures"),
        folder=report(
            directory("results/{stock}/figures"),
            patterns=["{name}.png"],
            caption="../report/figure.rst",
            category="{stock}",
        ),
        record=record("figures"),
    log:
        "logs/{stock}/figures.log",
    localrule: True
    params:
        command=step("figures", "reporting.gallery:run"),
        captions=lambda wildcards, output: Captions(output.figures),
    shell:
        "{params.command}"
