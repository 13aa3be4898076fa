"""The VPA, its diagnostics, and its error carried into the advice."""

from fishref.tables import schema as s
from fishref.tables.evaluation import FUTURE, PAIR
from fishref.tables.schema import Column, Table, boolean, error_of, integer, number, text, year

_INDEX = text("The index's name")
_QUANTITY = text("`ssb`, `recruits`, `biomass`, or `f` summed over all ages")
_TOTALS = {
    "year": year(),
    "ssb": number(s.SSB, "Spawning biomass"),
    "recruits": number(s.NUMBERS, "Fish of the first age"),
    "biomass": number(s.BIOMASS, "Total biomass"),
    "numbers": number(s.NUMBERS, "Fish of all ages"),
    "f": number(s.PER_YEAR, "F summed over all ages"),
    "unbounded": boolean("Whether an F of that fit's last year is above 10 or near 0"),
}
_WITH_ERROR = {
    "scenario": s.SCENARIO,
    "beta": s.BETA,
    "assessment_error": boolean("Whether each replicate follows a bootstrap of the VPA"),
}
_CHANCES = {
    key: FUTURE[key]
    for name in ("target", "limit")
    for key in (f"p_above_{name}", f"p_above_{name}_se")
}


def _error(name: str, meaning: str) -> dict[str, Column]:
    return {
        f"{name}_mean": number(s.SHARE, f"{meaning}, less 1: its mean"),
        f"{name}_se": error_of(f"{name}_mean", s.SHARE),
        **s.percentiles(s.SHARE, "that", {f"{name}_q{p:02}": p for p in (5, 50, 95)}),
    }


TABLES = {
    "vpa_fit": Table(
        "The VPA as a whole",
        {
            "last_f": text("How the last year's F is settled"),
            "parameters": integer(s.COUNT, "Free Fs"),
            "observations": integer(s.COUNT, "Index values"),
            "ridge": number(s.SHARE, "λ"),
            "objective": number(s.LOG, "(1 − λ) misfit + λ penalty"),
            "misfit": number(s.LOG, "The sum of squares, or the negative log-likelihood"),
            "loglik": number(s.LOG, "The log-likelihood, with any penalty in it"),
            "gradient": number(s.LOG, "The objective's steepest slope against the log of a free F"),
            "starts_agreeing": integer(s.COUNT, "Of 11 starts, those that found this optimum"),
            "flags": text("Any of `on_bound`, `not_identified` and `not_converged`"),
        },
    ),
    "vpa_numbers": Table(
        "The VPA's estimates",
        {
            "year": year(),
            "age": integer(s.YEARS, "Age"),
            "numbers": number(s.NUMBERS, "Fish at the start of the year"),
            "f": number(s.PER_YEAR, "Fishing mortality"),
            "stored_numbers": number(s.NUMBERS, "The input's own numbers, if it has any"),
        },
    ),
    "vpa_indices": Table(
        "Each index, which is taken to be q X^b",
        {
            "index": _INDEX,
            "kind": text("What X is"),
            "values": integer(s.COUNT, "Years with a value"),
            "q": number("index / X^b", "The catchability"),
            "b": number(s.RATIO, "The power"),
            "sigma": number(s.LOG, "The sd; under least squares, one for all"),
            "autocorrelation": number(s.RATIO, "Of successive residuals, with no mean removed"),
            "is_autocorrelated": boolean("Whether that is beyond ±1.96 / √values"),
        },
    ),
    "vpa_residuals": Table(
        "Each index against the VPA",
        {
            "index": _INDEX,
            "year": year(),
            "observed": number("the index's", "Its value"),
            "fitted": number("the index's", "q X^b"),
            "x": number("the input's", "X"),
            "residual": number(s.LOG, "The log of `observed` over `fitted`"),
            "standardised": number("sd", "That over the residuals' standard deviation"),
        },
    ),
    "vpa_retrospective": Table(
        "The VPA without its last years",
        {"peel": integer(s.YEARS, "Years taken off; 0 is the full fit")} | _TOTALS,
    ),
    "vpa_mohn": Table(
        "Mohn's ρ",
        {
            "quantity": _QUANTITY,
            "rho": number(
                s.SHARE, "The mean over peels of the last value over the full fit's, less 1"
            ),
            "peels": integer(s.COUNT, "The peels used. For `f`, those with an unbounded F are not"),
        },
    ),
    "vpa_jackknife": Table("The VPA without each index in turn", {"index": _INDEX} | _TOTALS),
    "vpa_sensitivity": Table(
        "The VPA under other M", {"m_factor": number(s.RATIO, "The multiple of M")} | _TOTALS
    ),
    "vpa_profile": Table(
        "The likelihood over each free F, with the others refitted",
        {
            "parameter": integer("", "The free F, from 0; with `all_ages`, the ages in order"),
            "f": number(s.PER_YEAR, "Its value"),
            "drop": number(s.LOG, "The fit's log-likelihood less this one"),
            "ssb": number(s.SSB, "The last year's spawning biomass"),
        },
    ),
    "vpa_ridge": Table(
        "The trials behind a chosen λ",
        {
            "ridge": number(s.SHARE, "λ"),
            "eta": number(s.SHARE, "η, if there is one"),
            "rho": number(s.SHARE, "Mohn's ρ of the quantity chosen by"),
        },
    ),
    "vpa_bootstrap": Table(
        "Bootstrap intervals of the VPA",
        {
            "quantity": _QUANTITY,
            "year": year(),
            "estimate": number("the quantity's", "The fit's value"),
            **s.percentiles("the quantity's", "the refits", s.INTERVAL),
            "bootstraps": integer(s.COUNT, "The refits that succeeded"),
        },
    ),
    "vpa_projection": Table(
        "Projections with and without the assessment's error, under the adopted rule",
        {
            **_WITH_ERROR,
            "year": year(),
            **{
                key: FUTURE[key]
                for name in ("ssb", "catch")
                for key in (f"{name}_{part}" for part in ("mean", "se", "q05", "q95"))
            },
            **_CHANCES,
        },
    ),
    "vpa_abc": Table(
        "The ABC and the chances in the year of the goals, with and without the assessment's error",
        {
            **_WITH_ERROR,
            "year": year("The ABC's year"),
            **s.with_error("abc", number(s.BIOMASS, "Mean catch advised")),
            **s.percentiles(s.BIOMASS, "the catch advised", {"abc_q05": 5, "abc_q95": 95}),
            "goal_year": year("The year of the chances"),
            **_CHANCES,
        },
    ),
    "mse_estimates": Table(
        "How far the VPA of an MSE's manager is out, in the last year that it has data for",
        {
            **PAIR,
            "beta": s.BETA,
            "year": year("That year"),
            "failed": number(s.SHARE, "The fits that failed"),
            **_error("ssb_error", "Estimated over true SSB"),
            **_error("f_error", "Estimated over true F, summed over ages"),
            **_error("revision", "The year before's SSB as estimated then, over today's estimate"),
        },
    ),
    "mse_truths": Table(
        "The truths of `mse.truths`",
        {
            "truth": text("Its name in the MSE's tables"),
            "scenario": text("The scenario that it departs from"),
            "m_factor": number(s.RATIO, "The true M over the VPA's"),
            "unreported_catch": number(s.SHARE, "Unreported over reported catch"),
            "catchability_drift": number(s.SHARE, "The yearly change in catchability"),
            "index_power": number(s.RATIO, "The indices' power over the VPA's"),
        },
    ),
}
