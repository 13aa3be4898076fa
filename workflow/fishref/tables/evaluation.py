"""Projections and the MSE."""

from fishref.tables import schema as s
from fishref.tables.schema import Column, Table, error_of, integer, number, text, year

_VARIABLES = {
    "ssb": (s.SSB, "spawning biomass"),
    "catch": (s.BIOMASS, "catch"),
    "biomass": (s.BIOMASS, "total biomass"),
    "recruits": (s.NUMBERS, "recruits"),
    "exploitation_rate": (s.SHARE, "catch over total biomass"),
    "f_ratio": (s.RATIO, "F over the target F"),
}
_LEVELS = ("target", "limit", "ban")


def _spread(name: str) -> dict[str, Column]:
    unit, title = _VARIABLES[name]
    return {
        f"{name}_mean": number(unit, f"Mean {title}"),
        f"{name}_se": error_of(f"{name}_mean", unit),
        **s.percentiles(unit, title, {f"{name}_q{p:02}": p for p in (5, 10, 50, 90, 95)}),
    }


_SPREADS = {key: column for name in _VARIABLES for key, column in _spread(name).items()}
FUTURE = {
    "year": year(),
    **{key: _SPREADS[key] for key in ("ssb_mean", "catch_mean")},
    **{f"p_above_{x}": number(s.SHARE, f"Replicates with SSB above the {x}") for x in _LEVELS},
    **{f"p_above_{x}_se": error_of(f"p_above_{x}", s.SHARE) for x in _LEVELS},
    **_SPREADS,
    "abc_mean": number(s.BIOMASS, "Mean catch advised, before carry-over and implementation error"),
    "abc_se": error_of("abc_mean", s.BIOMASS),
    "capped": integer(s.COUNT, "Replicates whose stock could not supply the catch"),
    "replicates": integer(s.COUNT, "Replicates"),
}
SO_FAR = {
    **s.with_error("mean_catch", number(s.BIOMASS, "Mean catch in the rule's years so far")),
    **s.with_error(
        "catch_lost", number(s.SHARE, "The shortfall so far from managing by the truth")
    ),
    **s.with_error(
        "catch_variation",
        number(s.RATIO, "The yearly changes in catch so far, over the total of the catches midway"),
    ),
    **s.with_error(
        "p_ever_below_limit", number(s.SHARE, "Replicates ever at or below the limit so far")
    ),
    **s.with_error("p_recovered", number(s.SHARE, "Replicates ever above the target so far")),
}
PAIR = {
    "truth": text("The scenario that the stock follows"),
    "assumed": text("The scenario whose model and rule the manager uses"),
}
_LANDINGS = {
    "landings_mean": number(s.BIOMASS, "Mean landings; only with ICES"),
    "landings_se": error_of("landings_mean", s.BIOMASS),
}
_BY_BETA = {"scenario": s.SCENARIO, "beta": s.BETA}

TABLES = {
    "rule_curve": Table(
        "The rule's F and catch against SSB",
        {
            **_BY_BETA,
            "ssb": number(s.SSB, "Spawning biomass"),
            "f_ratio": number(s.RATIO, "F over the target F"),
            "catch": number(s.BIOMASS, "The catch from a stock of equilibrium age composition"),
        },
    ),
    "projection": Table("Projections under the rule", _BY_BETA | FUTURE | _LANDINGS),
    "projection_current_f": Table(
        "Projections under current F", {"scenario": s.SCENARIO} | FUTURE | _LANDINGS
    ),
    "projection_paths": Table(
        "The first three replicates under the rule",
        {
            **_BY_BETA,
            "replicate": integer("", "The replicate, from 0"),
            "year": year(),
            **{name: number(unit, f"Its {title}") for name, (unit, title) in _VARIABLES.items()},
        },
    ),
    "abc": Table(
        "The recommended catch (ABC) of the first year that the rule sets. With ICES it is that of "
        "the catch scenarios, and has no percentiles",
        {
            **_BY_BETA,
            "year": year("The rule's first year without a fixed catch or F"),
            **s.with_error("abc", number(s.BIOMASS, "Mean catch advised")),
            **s.percentiles(s.BIOMASS, "the catch advised", {"abc_q05": 5, "abc_q95": 95}),
            **{key: FUTURE[key] for key in ("ssb_mean", "ssb_se", "f_ratio_mean", "f_ratio_se")},
            "banded": s.BANDED,
        },
    ),
    "mse": Table(
        "The MSE, scored against the truth's reference points",
        PAIR | {"beta": s.BETA} | FUTURE | SO_FAR | _LANDINGS,
    ),
}
