"""Reference periods, fleet control, steepness and dynamic B0."""

from fishref.tables import schema as s
from fishref.tables.schema import Table, boolean, integer, number, text, year
from fishref.tables.stock import CLASS, SPR, YPR

_OWN = "the quantity's"
_PERIOD = text("The years whose mean F is taken, or `current`")
_TIMES_PERIOD = number("× the period's F", "F")
_OPTION = {
    "control": text("`catch` or `f`: what each fleet is held to"),
    "option": integer("", "The combination of cuts, from 0"),
}
_STOCK = {
    "ssb": number(s.SSB, "Spawning biomass"),
    "biomass": number(s.BIOMASS, "Total biomass"),
}
_TRUE_STEEPNESS = number(s.SHARE, "The true Beverton-Holt steepness")

TABLES = {
    "f_ratios": Table(
        "Each reference period's F over each reference F; Fmsy is deterministic",
        {
            "period": _PERIOD,
            "name": text("The reference F"),
            "scenario": text("The scenario behind Fmsy; empty for per-recruit points"),
            "f_multiplier": _TIMES_PERIOD,
            "f_ratio": number(s.RATIO, "The period's F over the reference F"),
            "reason": s.REASON,
        },
    ),
    "period_curves": Table(
        "YPR, SPR and equilibrium yield against a multiple of each period's F",
        {
            "period": _PERIOD,
            "f_multiplier": _TIMES_PERIOD,
            "ypr": YPR,
            "spr": SPR,
            "catch": number(s.BIOMASS, "Equilibrium catch"),
            "female_catch": number(s.BIOMASS, "Equilibrium catch of females; empty for one sex"),
            "ssb": number(s.SSB, "Equilibrium spawning biomass"),
            "recruits": number(s.NUMBERS, "Equilibrium recruits"),
        },
    ),
    "period_f_at_age": Table(
        "Each reference period's mean F at age",
        {"period": _PERIOD, **CLASS, "f": number(s.PER_YEAR, "F of all fleets")},
    ),
    "period_equilibria": Table(
        "Where the replacement line of each reference F meets the stock-recruit curve",
        {
            "period": _PERIOD,
            "name": text("The reference F; `F=0` is no fishing and `period` the period's own"),
            "recruits_per_spawner": number("numbers / SSB", "The line's slope"),
            "ssb": number(s.SSB, "Equilibrium spawning biomass"),
            "recruits": number(s.NUMBERS, "Equilibrium recruits"),
        },
    ),
    "fleet_f_at_age": Table(
        "Each fleet's current F at age, and that left by each cut of F control",
        {
            "fleet": text("The fleet's name"),
            "cut": number(s.PER_YEAR, "The cut in its peak F"),
            **CLASS,
            "f": number(s.PER_YEAR, "Its F"),
        },
    ),
    "fleet_status_quo": Table(
        "The future if each fleet keeps its current catch, or its current F, without noise",
        {
            "control": _OPTION["control"],
            "year": year(),
            **_STOCK,
            "catch": number(s.BIOMASS, "Catch"),
            "capped": boolean("Whether the stock could not supply a fleet's catch"),
        },
    ),
    "fleet_options": Table(
        "Each combination of cuts in each chosen year, without recruitment noise",
        {
            **_OPTION,
            "year": year(),
            **_STOCK,
            "mean_catch": number(s.BIOMASS, "Mean catch up to that year"),
            "ssb_ratio": number(s.RATIO, "`ssb` over its criterion"),
            "biomass_ratio": number(s.RATIO, "`biomass` over its criterion"),
            "catch_ratio": number(s.RATIO, "`mean_catch` over its criterion"),
            "capped": boolean("Whether the stock has failed to supply a catch by then"),
            "meets_criteria": boolean("Whether all three criteria are met in that year"),
            "meets_all": boolean("Whether they are in every chosen year"),
            "featured": boolean("Whether this is the option that the report draws"),
        },
        {"cut_": number("biomass, or per year", "The cut in that fleet's catch, or its peak F")},
    ),
    "fleet_intervals": Table(
        "90% intervals for each combination of cuts",
        {
            **_OPTION,
            "quantity": text("`ssb` (SSB), `biomass` or `catch` (both biomass)"),
            "year": year(),
            "estimate": number(_OWN, "Its value without noise"),
            "median": number(_OWN, "The median of the stochastic runs"),
            **s.percentiles(_OWN, "the stochastic runs", {"lower": 5, "upper": 95}),
            "curve_lower": number(
                _OWN, "The lower end for the curve's doubt alone, bias-corrected"
            ),
            "curve_upper": number(_OWN, "The upper end of that interval"),
        },
    ),
    "fleet_worms": Table(
        "Up to 100 stochastic runs of each control's featured option",
        {
            **_OPTION,
            "replicate": integer("", "The run, from 0"),
            "year": year(),
            **_STOCK,
            "catch": number(s.BIOMASS, "Catch"),
        },
    ),
    "management_quantities": Table(
        "MSY and its companions across steepness, recruitment sd and regimes",
        {
            "varied": text("`steepness`, `sd` or `regime`"),
            "value": number(s.RATIO, "The steepness, the sd, or the period's relative recruitment"),
            "period": text("The regime's years"),
            "msy": number(s.BIOMASS, "The highest equilibrium catch"),
            "b_msy": number(s.BIOMASS, "Total biomass at MSY"),
            "s_msy": number(s.SSB, "Spawning biomass at MSY"),
            "b0": number(s.BIOMASS, "Unfished total biomass"),
            "s0": number(s.SSB, "Unfished spawning biomass"),
            "r0": number(s.NUMBERS, "Unfished recruits"),
            "f_multiplier": number(s.TIMES_CURRENT_F, "Fmsy"),
            "b_msy_over_b0": number(s.RATIO, "`b_msy` over `b0`"),
            "s_msy_over_s0": number(s.RATIO, "`s_msy` over `s0`"),
            "catch_over_msy": number(s.RATIO, "The last assessed catch over `msy`"),
            "biomass_over_b_msy": number(s.RATIO, "The last assessed biomass over `b_msy`"),
            "ssb_over_s_msy": number(s.RATIO, "The last assessed SSB over `s_msy`"),
            "held_fixed": text("What was not varied"),
        },
    ),
    "steepness_profile": Table(
        "The likelihood of each steepness",
        {
            "steepness": number(s.SHARE, "Beverton-Holt steepness"),
            "r0": number(s.NUMBERS, "The unfished recruitment that fits best there"),
            "loglik": number(s.LOG, "The normal log-likelihood"),
            "drop": number(s.LOG, "The highest log-likelihood less this one"),
        },
    ),
    "sd_profile": Table(
        "The likelihood of each recruitment sd, around the scenario's curve at its best level",
        {
            "sd": number(s.LOG, "The sd of the deviations"),
            "loglik": number(s.LOG, "The normal log-likelihood"),
            "drop": number(s.LOG, "The highest log-likelihood less this one"),
        },
    ),
    "steepness_curves": Table(
        "Equilibrium yield and SSB against F, for each steepness",
        {
            "steepness": number(s.SHARE, "Beverton-Holt steepness"),
            "f_multiplier": s.F_MULTIPLIER,
            "catch": number(s.BIOMASS, "Equilibrium catch"),
            "ssb_over_s0": number(s.RATIO, "Equilibrium spawning biomass over the unfished"),
        },
    ),
    "recruitment_regimes": Table(
        "Mean recruitment in each of the steepness analysis's periods",
        {
            "first_year": year("The period's first year"),
            "last_year": year("Its last"),
            "recruits": number(s.NUMBERS, "Mean recruits"),
            "ratio": number(s.RATIO, "That over the mean of all years"),
        },
    ),
    "yield_lost": Table(
        "The share of MSY lost by assuming the wrong steepness",
        {
            "true_steepness": _TRUE_STEEPNESS,
            "assumed_steepness": number(s.SHARE, "The steepness whose Fmsy is fished"),
            "yield_lost": number(s.SHARE, "The part of the true MSY given up"),
        },
    ),
    "dynamic_b0": Table(
        "The past without fishing, and at Fmsy",
        {
            "year": year(),
            **_STOCK,
            **{
                f"{name}_{case}": number(column.unit, f"{column.meaning} {words}")
                for case, words in {"unfished": "without fishing", "msy": "at Fmsy"}.items()
                for name, column in _STOCK.items()
            },
            "depletion": number(s.RATIO, "`ssb` over `ssb_unfished`"),
            "static_depletion": number(s.RATIO, "`ssb` over the unfished equilibrium, S0"),
            "static_depletion_msy": number(s.RATIO, "Smsy over S0, the same in every year"),
        },
    ),
    "fleet_impact": Table(
        "The SSB lost to each fleet",
        {
            "fleet": text("The fleet's name"),
            "year": year(),
            "ssb_lost": number(s.SSB, "Its part of the spawning biomass lost to fishing"),
            "share_of_unfished": number(s.SHARE, "`ssb_lost` over the SSB without fishing"),
        },
    ),
    "steepness_bias": Table(
        "Steepness estimated from simulated series",
        {
            "true_steepness": _TRUE_STEEPNESS,
            "deviations": text("`random`, the stock's `own`, or random around its `regimes`"),
            "mean": number(s.SHARE, "The mean estimate"),
            **s.with_error("bias", number(s.SHARE, "The mean less the truth")),
            **s.percentiles(s.SHARE, "the estimates", {"q10": 10, "q50": 50, "q90": 90}),
            "simulations": integer(s.COUNT, "Series simulated"),
        },
    ),
}
