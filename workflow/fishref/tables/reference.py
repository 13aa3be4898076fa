"""Stochastic reference points, and the rule and status that follow from them."""

from fishref.tables import schema as s
from fishref.tables.recruitment import MODEL
from fishref.tables.schema import Table, boolean, error_of, integer, number, text, year
from fishref.tables.stock import CLASS, SPR

_OWN = "the quantity's"
_NAME = text("The point, such as `MSY` or `0.6MSY`")
_SSB = number(s.SSB, "Long-term mean spawning biomass")
_CATCH = number(s.BIOMASS, "Long-term mean catch")
_RATE = number(s.SHARE, "Long-term mean catch over mean total biomass")
_POINT = {
    "ssb": _SSB,
    "catch": _CATCH,
    "f_multiplier": s.F_MULTIPLIER,
    "spr": SPR,
    "exploitation_rate": _RATE,
}
THRESHOLDS = {
    "sb_target": number(s.SSB, "The target; with ICES, MSY Btrigger"),
    "sb_limit": number(s.SSB, "The limit, below which FRA's rule cuts F; with ICES, Blim"),
    "sb_ban": number(s.SSB, "The level below which the rule stops fishing"),
}
STATUS = {
    "ssb": number(s.SSB, "Spawning biomass"),
    "ssb_ratio": number(s.RATIO, "SSB over the target"),
    "f_ratio": number(s.RATIO, "F over the F of that year's selectivity that has the rule's SPR"),
}

TABLES = {
    "msy_uncertainty": Table(
        "Intervals on MSY, SBmsy and Fmsy from the residual bootstrap",
        {
            "scenario": s.SCENARIO,
            "model": MODEL,
            "quantity": text("`SBmsy` (SSB), `Fmsy` (× current F) or `MSY` (biomass)"),
            "estimate": number(_OWN, "Its value under the fitted model"),
            **s.percentiles(_OWN, "the draws that have an MSY", s.INTERVAL),
            "bootstraps": integer(s.COUNT, "Draws"),
            "without_msy": integer(s.COUNT, "Draws that have none"),
        },
    ),
    "reference_points": Table(
        "Long-term means at each reference point; empty, with the reason, where none exists",
        {
            "scenario": s.SCENARIO,
            "name": _NAME,
            **_POINT,
            **{f"{name}_se": error_of(name, column.unit) for name, column in _POINT.items()},
            "biomass": number(s.BIOMASS, "Long-term mean total biomass"),
            "recruits": number(s.NUMBERS, "Long-term mean recruits"),
            "reason": s.REASON,
            "ssb_over_b0": number(s.RATIO, "`ssb` over that of the point `B0`, or `hatchery_B0`"),
            "last_ssb_ratio": number(s.RATIO, "The last assessed SSB over `ssb`"),
            "last_catch_ratio": number(s.RATIO, "The last assessed catch over `catch`"),
            "current_f_ratio": number(s.RATIO, "Current F over the point's"),
        },
    ),
    "reference_f_at_age": Table(
        "F at age at each reference point",
        {
            "scenario": s.SCENARIO,
            "name": _NAME,
            **CLASS,
            "f": number(s.PER_YEAR, "F of all fleets"),
        },
    ),
    "alternatives": Table(
        "The F and thresholds of each of `rules`",
        {
            "scenario": s.SCENARIO,
            "rule": s.RULE,
            "f_multiplier": number(s.RATIO, "Its F at β = 1, over current F or the frozen F"),
            **THRESHOLDS,
            "frozen": boolean("Whether it multiplies the F at age that the scenario's rule gives"),
        },
    ),
    "printed_points": Table(
        "Published reference points beside the computed ones",
        {
            "scenario": s.SCENARIO,
            "name": _NAME,
            "quantity": text("`ssb`, `catch` or `f_multiplier`, as in `reference_points`"),
            "printed": number(_OWN, "The value in the stock file"),
            **s.with_error("computed", number(_OWN, "The value found here")),
            "difference": number(s.RATIO, "`computed` over `printed`, less 1"),
        },
    ),
    "yield_curve": Table(
        "Long-term mean SSB and catch against F",
        {
            "scenario": s.SCENARIO,
            "f_multiplier": s.F_MULTIPLIER,
            **s.with_error("ssb", _SSB),
            **s.with_error("catch", _CATCH),
        },
    ),
    "yield_at_age": Table(
        "The yield curve by age",
        {
            "scenario": s.SCENARIO,
            "f_multiplier": s.F_MULTIPLIER,
            "ssb": _SSB,
            "age": integer(s.YEARS, "Age"),
            "catch": number(s.BIOMASS, "Long-term mean catch of that age"),
        },
    ),
    "control_rules": Table(
        "Each scenario's rule",
        {
            "scenario": s.SCENARIO,
            "f_multiplier": number(
                s.TIMES_CURRENT_F, "The rule's F at β = 1; if `frozen`, the F with the same SPR"
            ),
            **THRESHOLDS,
            "frozen": boolean("Whether the stock file gives the rule's F at age"),
            "f_at_age": text("The rule's F per year, by sex and then age, between spaces"),
            "catch": number(s.BIOMASS, "Long-term mean catch at the rule's F"),
            "exploitation_rate": _RATE,
            **{
                f"{part}_basis": text(
                    f"The point behind the rule's `{part}`, its stand-in, or `given`"
                )
                for part in ("f", "target", "limit", "ban")
            },
            "cuts_below_target": boolean("Whether F is cut from the target down, as with ICES"),
        },
    ),
    "partial_rules": Table(
        "The rules that lack a part, and so give no advice; their scenarios can still be truths",
        {"scenario": s.SCENARIO, "f_multiplier": s.F_MULTIPLIER, **THRESHOLDS},
    ),
    "convergence": Table(
        "The points behind each rule's thresholds, found again in a run three times as long",
        {
            "scenario": s.SCENARIO,
            "name": _NAME,
            "ssb": _SSB,
            "later_ssb": number(s.SSB, "The same in the longer run, from at most 500 replicates"),
            "moved": number(s.SHARE, "The difference beyond three standard errors, over `ssb`"),
        },
    ),
    "kobe": Table(
        "Past SSB, F and exploitation rate over their targets",
        {
            "scenario": s.SCENARIO,
            "year": year(),
            **STATUS,
            "exploitation_ratio": number(s.RATIO, "The exploitation rate over the rule's"),
            "assessed": boolean("False for the first projected year of published parameters"),
        },
    ),
}

INTERNAL = {
    "rule_f_at_age": Table(
        "The F of each of `control_rules` at β = 1",
        {"scenario": s.SCENARIO, **CLASS, "f": number(s.PER_YEAR, "F of all fleets")},
    )
}
