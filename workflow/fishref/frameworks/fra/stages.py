"""The declarations of FRA's stages."""

from dataclasses import replace
from typing import TYPE_CHECKING

from fishref.stages import catalog as shared
from fishref.stages.catalog import BIOLOGY, FITTED, LONG_RUN, PAST_RECRUITS, RECRUITMENT, RULES
from fishref.stages.stage import Stage, Traits

if TYPE_CHECKING:
    from fishref.config.stock import StockConfig


def _bootstraps_msy(config: "StockConfig", traits: Traits) -> bool:
    is_wanted = config.diagnostics.bootstraps and config.diagnostics.msy_bootstraps
    return traits.has_ages and shared.uses_a_fit(config, traits) and bool(is_wanted)


def _carries_vpa_error(config: "StockConfig", traits: Traits) -> bool:
    is_wanted = config.vpa_diagnostics.bootstraps and config.vpa_diagnostics.carried
    return shared.has_vpa(config, traits) and bool(is_wanted)


def _has_tuna_methods(config: "StockConfig", traits: Traits) -> bool:
    """They run unasked for a Stock Synthesis model, and for one with two sexes or many fleets."""
    steepness = config.steepness is not None and config.steepness.enabled
    is_asked = bool(config.reference_periods or config.fleets or steepness)
    return is_asked or traits.has_benchmark or traits.has_sexes_or_fleets


def _has_futures_to_compare(config: "StockConfig", traits: Traits) -> bool:
    other_rules = traits.has_ages and bool(config.rules or config.rule_search)
    return shared.has_mse(config, traits) or other_rules or _carries_vpa_error(config, traits)


_REFERENCE_POINTS = Stage(
    "reference_points",
    "frameworks.fra.reference_points:run",
    settings=[
        *BIOLOGY,
        *PAST_RECRUITS,
        *("seed", "reference_points", "projection.hatchery_recruits"),
        *("rules.*.f_multiplier", "rules.*.sb_limit", "rules.*.sb_ban"),
        *("scenarios.*.control_rule", "scenarios.*.printed"),
    ],
    reads=["stock", *RECRUITMENT],
    passes=["rule_f_at_age", "rule_errors", "alternative_errors"],
    tables=[
        *("reference_points", "printed_points", "yield_curve", "yield_at_age"),
        *("control_rules", "partial_rules", "kobe", "convergence", "reference_notes"),
        *("reference_f_at_age", "alternatives"),
    ],
    files={"frozen_rules": "frozen_rules.yaml"},
    applies=shared.has_ages,
)
_MSY_UNCERTAINTY = Stage(
    "msy_uncertainty",
    "frameworks.fra.msy_uncertainty:run",
    settings=[*BIOLOGY, *LONG_RUN, "diagnostics"],
    reads=["stock", "scenarios", "sr_residuals", "sr_data", "sr_bootstrap_draws"],
    tables=["msy_uncertainty", "msy_uncertainty_notes"],
    applies=_bootstraps_msy,
)
_PROJECTION = Stage(
    "projection",
    "frameworks.fra.projection:run",
    settings=[*BIOLOGY, "seed", "projection", "risk"],
    reads=["stock", *RECRUITMENT, *RULES, "rule_errors", "yield_curve"],
    passes=["basic_risk"],
    tables=[
        *("projection", "projection_current_f", "projection_paths"),
        *("abc", "rule_curve", "projection_notes"),
    ],
    applies=shared.has_ages,
)
_VPA_PROJECTION = Stage(
    "vpa_projection",
    "stages.vpa.projection:run",
    settings=[
        *BIOLOGY,
        *PAST_RECRUITS,
        *("seed", "projection", "advice.after_years", "vpa_diagnostics"),
    ],
    reads=["stock", "fitted_models", "scenarios", "sr_residuals", *RULES, "projection", "abc"],
    tables=["vpa_projection", "vpa_abc", "vpa_projection_notes"],
    applies=_carries_vpa_error,
)
_ADVICE = Stage(
    "advice",
    "frameworks.fra.advice:run",
    settings=["framework", "advice", "projection.rule_starts"],
    reads=["stock", "headlines", "projection", "mse"],
    tables=["advice", "largest_beta", "beta_summary", "robustness", "advice_notes"],
    applies=shared.has_ages,
)
_COMPARE_RULES = Stage(
    "compare_rules",
    "frameworks.fra.alternatives:run",
    settings=[*shared.MSE_PART.settings, "advice", "risk", "rules", "rule_search"],
    reads=[
        *shared.MSE_PART.reads,
        *("basic_risk", "basic_mse_risk", "alternatives", "robustness"),
        *("rule_errors", "rival_errors", "alternative_errors"),
    ],
    tables=[
        *("risk", "mse_risk", "rule_comparison", "rule_robustness"),
        *("rule_search", "rule_futures", "rule_notes"),
    ],
    applies=shared.has_ages,
)
_TUNA_METHODS = Stage(
    "tuna_methods",
    "stages.tuna.methods:run",
    settings=[*BIOLOGY, *PAST_RECRUITS, "seed", "reference_periods", "fleets", "steepness"],
    reads=["stock", *FITTED, "scenarios", "sr_residuals"],
    tables=[
        *("f_ratios", "period_curves", "fleet_options", "fleet_intervals", "fleet_worms"),
        *("management_quantities", "steepness_profile", "yield_lost", "steepness_bias"),
        *("period_f_at_age", "period_equilibria", "fleet_f_at_age", "fleet_status_quo"),
        *("sd_profile", "steepness_curves", "recruitment_regimes"),
        *("dynamic_b0", "fleet_impact", "tuna_notes"),
    ],
    applies=_has_tuna_methods,
)
_DRAW_REFERENCE = shared.drawing(
    "reference", "reporting.figures.reference:run", "scenarios", "control_rules", "kobe"
)
_DRAW_PROJECTION = shared.drawing(
    "projection",
    "reporting.figures.projection:run",
    *("scenarios", "control_rules", "kobe", "rule_curve", "yield_at_age", "headlines"),
    *("projection", "projection_current_f", "projection_paths"),
)
_DRAW_MSE = shared.drawing(
    "mse",
    "reporting.figures.mse:run",
    *("scenarios", "control_rules", "partial_rules", "rival_truths", "headlines"),
    *("mse", "mse_estimates", "mse_truths", "robustness"),
    *("rule_comparison", "rule_search", "vpa_projection"),
)
_DRAW_TUNA = Stage(
    "draw_tuna",
    "reporting.figures.tuna:run",
    settings=shared.LOOK,
    reads=[
        *shared.SCALES,
        "sr_data",
        *(n for n in _TUNA_METHODS.tables if n not in ("f_ratios", "yield_lost", "tuna_notes")),
    ],
    passes=["tuna_drawings"],
    applies=_has_tuna_methods,
)

STAGES = [
    shared.INGEST,
    shared.VPA,
    shared.PER_RECRUIT,
    shared.FITS,
    shared.SCENARIOS,
    shared.DIAGNOSTICS,
    shared.SHIFT_TEST,
    _REFERENCE_POINTS,
    _MSY_UNCERTAINTY,
    _PROJECTION,
    shared.rival_truths("frameworks.fra.rivals:run").reading(
        settings=[*BIOLOGY, *LONG_RUN, "recruitment.curve_gives"]
    ),
    shared.MSE_PART,
    shared.MSE,
    _VPA_PROJECTION,
    shared.plausibility("frameworks.fra.plausibility:run").reading(
        "reference_points", "convergence", settings=["advice.beta"]
    ),
    shared.headlines("frameworks.fra.headlines:run"),
    _ADVICE,
    _COMPARE_RULES,
    _TUNA_METHODS,
    shared.DRAW_STOCK,
    shared.DRAW_RECRUITMENT,
    shared.DRAW_DIAGNOSTICS,
    _DRAW_REFERENCE,
    _DRAW_PROJECTION,
    replace(_DRAW_MSE, applies=_has_futures_to_compare),
    _DRAW_TUNA,
    shared.FIGURES,
    shared.WORKBOOK,
    shared.EXPLORER,
    shared.report_page("frameworks.fra.report:run"),
]
