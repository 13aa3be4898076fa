"""Every table's purpose and columns. These are a public interface: add, never rename."""

from typing import NamedTuple


class Table(NamedTuple):
    """What a table holds, and its columns in order."""

    purpose: str
    columns: tuple[str, ...]


def _table(purpose: str, columns: str) -> Table:
    return Table(purpose, tuple(columns.split()))


_SPREAD = "_mean _se _q05 _q10 _q50 _q90 _q95"
_FUTURE = (
    "year ssb_mean catch_mean p_above_target p_above_limit p_above_ban p_above_target_se "
    "p_above_limit_se p_above_ban_se "
    + " ".join(
        f"{name}{suffix}"
        for name in ("ssb", "catch", "biomass", "recruits", "exploitation_rate", "f_ratio")
        for suffix in _SPREAD.split()
        if f"{name}{suffix}" not in ("ssb_mean", "catch_mean")
    )
    + " abc_mean abc_se capped replicates"
)
_SO_FAR = (
    "mean_catch mean_catch_se catch_lost catch_lost_se catch_variation catch_variation_se "
    "p_ever_below_limit p_ever_below_limit_se p_recovered p_recovered_se"
)

COLUMNS = {
    "notes": _table(
        "What a step detected, assumed or found doubtful; one `*_notes` table for each step",
        "level topic scenario text template values",
    ),
    "history": _table("The assessment's totals by year", "year ssb recruits biomass catch"),
    "biology": _table(
        "The life history and current F carried into the future",
        "sex age m weight catch_weight maturity f_current f_before_spawning m_before_spawning",
    ),
    "f_at_age": _table("F of all fleets in the last ten assessed years", "year sex age f"),
    "per_recruit": _table(
        "Per-recruit points as multiples of current F; empty, with the reason, where none exists",
        "name f_multiplier spr ypr recruits_per_spawner reason",
    ),
    "per_recruit_curve": _table(
        "Yield and SPR per recruit against F", "f_multiplier ypr female_ypr spr"
    ),
    "sr_data": _table("The pairs that were fitted", "year ssb recruits weight"),
    "sr_models": _table(
        "Every fitted model, best first; a row for each model and regime",
        "curve loss autocorrelation shifts pattern regime a b sd rho loglik k aicc "
        "aicc_comparable delta weight flags model rank n usable searched shared smoothness "
        "steepness r0 sb0",
    ),
    "sr_skill": _table(
        "One-step-ahead prediction errors in log recruits", "model predictions rmse bias skill"
    ),
    "scenarios": _table(
        "Each scenario's recruitment model; a row for each model of a mixture",
        "scenario component weight origin model regime curve smoothness a b sd rho last_residual "
        "deviations delta flags",
    ),
    "sr_residuals": _table(
        "Each year's residual under each scenario's model",
        "scenario component year regime ssb recruits expected residual",
    ),
    "sr_curves": _table(
        "Each scenario's curves with the band that holds 90% of recruitments",
        "scenario component regime ssb recruits lower upper",
    ),
    "sr_standardised": _table(
        "Standardised residuals, their smoother and their normal quantiles",
        "model year regime residual smooth normal_quantile",
    ),
    "sr_correlogram": _table(
        "Residual autocorrelation and the Ljung-Box test",
        "model lag correlation bound ljung_box p_value",
    ),
    "sr_normality": _table("Normality tests of the residuals", "model test statistic p_value"),
    "sr_jackknife": _table(
        "Estimates without each year in turn", "model year regime parameter value estimate"
    ),
    "sr_bootstrap": _table(
        "Bootstrap bias and intervals",
        "model method regime parameter estimate mean bias median_bias se q025 q10 q50 q90 q975 "
        "share_at_limit bootstraps",
    ),
    "sr_bootstrap_draws": _table(
        "Every bootstrap estimate", "model method draw regime a b sd rho at_limit"
    ),
    "sr_profile": _table("The likelihood over a and b", "model regime a b loglik drop"),
    "msy_uncertainty": _table(
        "Intervals on MSY, SBmsy and Fmsy from the residual bootstrap",
        "scenario model quantity estimate q025 q10 q50 q90 q975 bootstraps without_msy",
    ),
    "reference_points": _table(
        "Long-term means at each reference point; empty, with the reason, where none exists",
        "scenario name ssb catch f_multiplier spr exploitation_rate ssb_se catch_se "
        "f_multiplier_se spr_se exploitation_rate_se biomass recruits reason",
    ),
    "printed_points": _table(
        "Published reference points beside the computed ones",
        "scenario name quantity printed computed computed_se difference",
    ),
    "yield_curve": _table(
        "Long-term mean SSB and catch against F", "scenario f_multiplier ssb ssb_se catch catch_se"
    ),
    "yield_at_age": _table("The yield curve by age", "scenario f_multiplier ssb age catch"),
    "control_rules": _table(
        "Each scenario's rule; `f_multiplier` is the multiple of current F with the same SPR "
        "where F at age is frozen",
        "scenario f_multiplier sb_target sb_limit sb_ban frozen f_at_age catch exploitation_rate "
        "f_basis target_basis limit_basis ban_basis",
    ),
    "kobe": _table(
        "Past SSB, F and exploitation rate over their targets",
        "scenario year ssb ssb_ratio f_ratio exploitation_ratio assessed",
    ),
    "rule_curve": _table("The rule's F and catch against SSB", "scenario beta ssb f_ratio catch"),
    "projection": _table("Projections under the rule", f"scenario beta {_FUTURE}"),
    "projection_current_f": _table("Projections under current F", f"scenario {_FUTURE}"),
    "projection_paths": _table(
        "The first three replicates under the rule",
        "scenario beta replicate year ssb catch biomass recruits exploitation_rate f_ratio",
    ),
    "abc": _table(
        "The recommended catch (ABC) of the rule's first year",
        "scenario beta year abc abc_se abc_q05 abc_q95 ssb_mean ssb_se f_ratio_mean f_ratio_se",
    ),
    "mse": _table(
        "The MSE, scored against the truth's reference points. The last ten columns cover the "
        "rule's years up to the row's own",
        f"truth assumed beta {_FUTURE} {_SO_FAR}",
    ),
    "robustness": _table(
        "The truth × assumed matrix for every β, in the year in which the goals are judged",
        "truth assumed beta year p_above_target p_above_target_se p_above_limit p_above_limit_se "
        f"p_below_limit {_SO_FAR} recovery_years meets_goals",
    ),
    "largest_beta": _table(
        "The largest β that meets the goals; empty where none does. `beta_low` and `beta_high` "
        "are the answers with every probability two standard errors lower or higher",
        "basis assumed truth all_truths year beta beta_low beta_high within_error",
    ),
    "f_ratios": _table(
        "Each reference period's F over each reference F; Fmsy is deterministic",
        "period name scenario f_multiplier f_ratio reason",
    ),
    "period_curves": _table(
        "YPR, SPR and equilibrium yield against a multiple of each period's F",
        "period f_multiplier ypr spr catch female_catch",
    ),
    "fleet_options": _table(
        "Each combination of cuts in each chosen year, with a `cut_<fleet>` column for each "
        "fleet cut",
        "control option year ssb biomass mean_catch ssb_ratio biomass_ratio catch_ratio capped "
        "meets_criteria meets_all featured",
    ),
    "fleet_intervals": _table(
        "Bias-corrected 90% intervals for each combination of cuts",
        "control option quantity year estimate median lower upper",
    ),
    "fleet_worms": _table(
        "Up to 100 stochastic runs of each control's featured option",
        "control option replicate year ssb biomass catch",
    ),
    "management_quantities": _table(
        "MSY and its companions across steepness, recruitment sd and regimes",
        "varied value period msy b_msy s_msy b0 s0 r0 f_multiplier b_msy_over_b0 s_msy_over_s0 "
        "catch_over_msy biomass_over_b_msy ssb_over_s_msy held_fixed",
    ),
    "steepness_profile": _table("The likelihood of each steepness", "steepness r0 loglik drop"),
    "yield_lost": _table(
        "The share of MSY lost by assuming the wrong steepness",
        "true_steepness assumed_steepness yield_lost",
    ),
    "dynamic_b0": _table(
        "The past without fishing, and at Fmsy",
        "year ssb biomass ssb_unfished biomass_unfished ssb_msy biomass_msy depletion",
    ),
    "fleet_impact": _table("The SSB lost to each fleet", "fleet year ssb_lost share_of_unfished"),
    "steepness_bias": _table(
        "Steepness estimated from simulated series",
        "true_steepness deviations mean bias bias_se q10 q50 q90 simulations",
    ),
    "study_thresholds": _table(
        "The study's true F at each share of Smsy", "curve steepness s0 s_msy threshold f"
    ),
    "study_probabilities": _table(
        "How often each estimator exceeds each threshold; `safer` is set beyond two standard "
        "errors",
        "scenario steepness threshold stock process_sd estimator probability probability_se safer "
        "median_steepness",
    ),
    "study_curves": _table("The lines of the study's figures", "panel series x y"),
    "advice": _table(
        "Each scenario's headline figures at the featured β",
        "scenario beta status_year ssb ssb_ratio f_ratio sb_target sb_limit sb_ban abc_year abc "
        "abc_se goal_year p_above_target p_above_target_se p_above_limit p_above_limit_se "
        "goal_above_target goal_above_limit",
    ),
}


def describe(name: str) -> Table:
    """The table of this name."""
    return COLUMNS["notes" if name.endswith("_notes") else name]
