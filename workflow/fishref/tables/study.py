"""The study of Floss against Fmsy."""

from fishref.tables import schema as s
from fishref.tables.schema import Table, number, text

_STEEPNESS = number(s.SHARE, "The true steepness")
_THRESHOLD = number(s.SHARE, "The level of overfishing: spawners over Smsy")

TABLES = {
    "study_thresholds": Table(
        "The study's true F at each share of Smsy",
        {
            "curve": text("`BH` or `RI`"),
            "steepness": _STEEPNESS,
            "s0": number("fish", "Unfished spawners"),
            "s_msy": number("fish", "Spawners at Fmsy"),
            "threshold": _THRESHOLD,
            "f": number(s.PER_YEAR, "The F whose equilibrium is that level"),
        },
    ),
    "study_probabilities": Table(
        "How often each estimator exceeds each threshold",
        {
            "scenario": s.SCENARIO,
            "steepness": _STEEPNESS,
            "threshold": _THRESHOLD,
            "stock": text("The depletion history's name"),
            "process_sd": number(s.LOG, "The standard deviation of recruitment and of M"),
            "estimator": text("`Fmsy` or `Floss`"),
            **s.with_error("probability", number(s.SHARE, "Estimates above the threshold's F")),
            "safer": text("The estimator that is safer by over two standard errors, if one is"),
            "median_steepness": number(s.SHARE, "The median estimate of steepness"),
        },
    ),
    "study_curves": Table(
        "The lines of the study's figures",
        {
            "panel": text("The figure's panel"),
            "series": text("The line"),
            "x": number("the axis's", "The horizontal value"),
            "y": number("the axis's", "The vertical value"),
        },
    ),
}
