"""The schemas of ICES's reference points and advice sheet."""

from fishref.tables import schema as s
from fishref.tables.schema import Table, boolean, integer, number, text, year

_FBAR = number(s.PER_YEAR, "Fbar, the mean F over `ices.fbar_ages`")
_FISHED = {
    "fbar": _FBAR,
    "catch": number(s.BIOMASS, "Landings and discards together"),
    "landings": number(s.BIOMASS, "Landings"),
    "discards": number(s.BIOMASS, "Discards"),
    "ssb": number(s.SSB, "Spawning biomass at spawning time"),
}
_RECRUITS = number(s.NUMBERS, "Fish of the first age")
_POOLED = {
    "ssb": (s.SSB, "spawning biomass"),
    "landings": (s.BIOMASS, "landings"),
    "catch": (s.BIOMASS, "catch"),
    "recruits": (s.NUMBERS, "recruits"),
}

TABLES = {
    "ices_reference_points": Table(
        "ICES's reference points; empty, with the reason as its basis, where one does not exist",
        {
            "name": text("The point, such as `Blim` or `Fmsy`"),
            "value": number("the point's", "SSB for B points, Fbar for F points, landings for MSY"),
            "se": s.error_of("value", "the point's"),
            "basis": text("What it rests on"),
        },
    ),
    "ices_blim": Table(
        "The candidates for Blim",
        {
            "method": text("`segreg`, `bloss` or `large_year_class`, or `given` for a number"),
            "ssb": number(s.SSB, "Its Blim"),
            "year": year("The year of that SSB, where it is one year's"),
            "taken": boolean("Whether the points rest on it"),
            "basis": text("The method in words"),
            "doubt": text("Why the break is none, if it lies at an end of the data"),
        },
    ),
    "ices_history": Table(
        "The assessment as an advice sheet shows it",
        {
            "year": year(),
            "recruits": _RECRUITS,
            **_FISHED,
            "first_age": integer(s.YEARS, "The first age of Fbar"),
            "last_age": integer(s.YEARS, "Its last"),
        },
    ),
    "ices_yield_curve": Table(
        "The long run at each F simulated, pooled over the last quarter of the years",
        {
            "simulation": text(
                "`constant` F; the advice `rule`; or `flim`, a hockey stick without advice error"
            ),
            "fbar": number(s.PER_YEAR, "The Fbar advised, before any cut by the rule"),
            **{
                key: column
                for name, (unit, title) in _POOLED.items()
                for key, column in s.percentiles(
                    unit, title, {f"{name}_q{p:02}": p for p in (5, 50, 95)}
                ).items()
            },
            "landings_mean": number(s.BIOMASS, "Mean landings"),
            **s.with_error("p_below_blim", number(s.SHARE, "The years with SSB below Blim")),
            "p_below_bpa": number(s.SHARE, "Those with SSB below Bpa"),
        },
    ),
    "ices_interim": Table(
        "What the catch scenarios assume for each year up to that of the advice",
        {
            "year": year(),
            "recruits": _RECRUITS,
            **_FISHED,
            "f_basis": text("`assessment`, `status_quo`, `fixed_catch`, `fixed_f` or `advice`"),
            "recruits_basis": text("`assessment`, `geometric_mean` or `fixed_recruits`"),
        },
    ),
    "ices_catch_scenarios": Table(
        "The advice year under each F; empty, with the reason, where that F does not exist",
        {
            "name": text(
                "Such as `MSY_approach`, `Fmsy_lower`, `zero`, `status_quo` or `SSB=Blim`"
            ),
            "year": year("The year of the advice"),
            **_FISHED,
            "ssb_next": number(s.SSB, "That of the year after, with the same F before spawning"),
            "ssb_change": number(s.RATIO, "`ssb_next` over `ssb`, less 1"),
            "advice_change": number(
                s.RATIO, "`catch` over `ices.previous_advice` or the interim catch, less 1"
            ),
            "reason": s.REASON,
        },
    ),
    "ices_status": Table(
        "The last three years' Fbar and SSB against each point",
        {
            "point": text("`Fmsy`, `Fpa`, `Flim`, `MSY_Btrigger`, `Bpa` or `Blim`"),
            "year": year(),
            "value": number("the point's", "That year's Fbar or SSB"),
            "ratio": number(s.RATIO, "`value` over the point"),
            "is_safe": boolean("Whether F is at or below the point, or SSB at or above it"),
        },
    ),
}
