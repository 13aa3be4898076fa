"""The assessment, its biology and its per-recruit points."""

from fishref.tables import schema as s
from fishref.tables.schema import Table, integer, number, text, year

CLASS = {"sex": text("`all`, `female` or `male`"), "age": integer(s.YEARS, "Age")}
_WEIGHT = "biomass / numbers"
YPR = number(_WEIGHT, "Yield per recruit; with ICES, landings")
_FBAR = number(s.PER_YEAR, "The same F as Fbar; only with ICES")
SPR = number(s.SHARE, "Spawning biomass per recruit, over that without fishing")

TABLES = {
    "history": Table(
        "The assessment's totals by year",
        {
            "year": year(),
            "ssb": number(s.SSB, "Spawning biomass at spawning time"),
            "recruits": number(s.NUMBERS, "Fish of the first age"),
            "biomass": number(s.BIOMASS, "Total biomass at the start of the year"),
            "catch": number(s.BIOMASS, "Catch"),
        },
    ),
    "biology": Table(
        "The life history and current F carried into the future",
        {
            **CLASS,
            "m": number(s.PER_YEAR, "Natural mortality"),
            "weight": number(_WEIGHT, "Weight in the stock"),
            "catch_weight": number(_WEIGHT, "Weight in the catch, the fleets weighted by their F"),
            "maturity": number(s.SHARE, "Mature fish"),
            "f_current": number(s.PER_YEAR, "Current F of all fleets"),
            "f_before_spawning": number(s.SHARE, "The part of F that comes before spawning"),
            "m_before_spawning": number(s.SHARE, "The part of M that comes before spawning"),
            "f_of_rule": number(
                s.PER_YEAR,
                "The F that points and rules multiply; current F without fixed bycatch, unless "
                "selectivity is set",
            ),
        },
    ),
    "f_at_age": Table(
        "F of all fleets in the last ten assessed years",
        {"year": year(), **CLASS, "f": number(s.PER_YEAR, "Fishing mortality")},
    ),
    "per_recruit": Table(
        "Per-recruit points as multiples of current F; empty, with the reason, where none exists",
        {
            "name": text("The point, such as `F0.1` or `F30%SPR`"),
            "f_multiplier": s.F_MULTIPLIER,
            "spr": SPR,
            "ypr": YPR,
            "recruits_per_spawner": number("numbers / SSB", "The slope of the replacement line"),
            "reason": s.REASON,
            "fbar": _FBAR,
        },
    ),
    "per_recruit_curve": Table(
        "Yield and SPR per recruit against F",
        {
            "f_multiplier": s.F_MULTIPLIER,
            "ypr": YPR,
            "female_ypr": number(_WEIGHT, "Yield of females per recruit; empty for one sex"),
            "spr": SPR,
            "fbar": _FBAR,
        },
    ),
}
