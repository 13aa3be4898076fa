"""What the meeting decides on."""

from fishref.tables import recruitment
from fishref.tables import schema as s
from fishref.tables.evaluation import FUTURE, PAIR, SO_FAR
from fishref.tables.reference import STATUS, THRESHOLDS
from fishref.tables.schema import Table, boolean, integer, number, text, year

_MODEL = ("model", "curve", "smoothness", "a", "b", "sd", "rho", "last_residual", "curve_gives")
_GOAL_YEAR = year("The year in which the goals are judged")
_CHANCES = {
    name: FUTURE[name]
    for name in ("p_above_target", "p_above_target_se", "p_above_limit", "p_above_limit_se")
}
_STAGES = {
    "first": "The first year whose catch the rule sets",
    "middle": "The year halfway to the goals",
    "goal": _GOAL_YEAR.meaning,
}

TABLES = {
    "robustness": Table(
        "The truth × assumed matrix for every β, in the year in which the goals are judged",
        {
            **PAIR,
            "beta": s.BETA,
            "year": _GOAL_YEAR,
            **_CHANCES,
            "p_below_limit": number(s.SHARE, "1 less `p_above_limit`"),
            **SO_FAR,
            "recovery_years": integer(
                s.YEARS, "From the rule's start until half the replicates have passed the target"
            ),
            "meets_goals": boolean("Whether both probabilities reach their goals"),
        },
    ),
    "largest_beta": Table(
        "The largest β that meets the goals; empty where none does",
        {
            "basis": text("`projection` or `mse`"),
            "assumed": PAIR["assumed"],
            "truth": PAIR["truth"],
            "all_truths": boolean("Whether the row is for every truth tested at once"),
            "year": _GOAL_YEAR,
            "beta": number(s.RATIO, "The largest β"),
            "beta_low": number(s.RATIO, "The same with probabilities two standard errors lower"),
            "beta_high": number(s.RATIO, "The same with probabilities two standard errors higher"),
            "within_error": boolean("Whether those two differ"),
        },
    ),
    "beta_summary": Table(
        "A row for each β: the stock in the year of the goals, and the catch on the way",
        {
            "scenario": s.SCENARIO,
            "beta": s.BETA,
            **{key: FUTURE[key] for key in ("ssb_mean", "ssb_se")},
            **_CHANCES,
            **{
                key: column
                for name, meaning in _STAGES.items()
                for key, column in {
                    f"{name}_year": year(meaning),
                    **s.with_error(f"{name}_catch", number(s.BIOMASS, "Mean catch in that year")),
                }.items()
            },
        },
    ),
    "advice": Table(
        "Each scenario's headline figures at the featured β",
        {
            "scenario": s.SCENARIO,
            "beta": s.BETA,
            "status_year": year("The year of `ssb`, `ssb_ratio` and `f_ratio`"),
            **STATUS,
            **THRESHOLDS,
            "abc_year": year("The first year whose catch the rule sets"),
            **s.with_error("abc", number(s.BIOMASS, "The catch recommended for that year")),
            "goal_year": _GOAL_YEAR,
            **_CHANCES,
            "goal_above_target": number(s.SHARE, "The least `p_above_target` asked for"),
            "goal_above_limit": number(s.SHARE, "The least `p_above_limit` asked for"),
            "failed_checks": text("The scenario's failed plausibility checks, between spaces"),
            "headline": text("The advice and the status in one English line, as a run ends with"),
            "banded": s.BANDED,
            "catch_to_blim": number(
                s.BIOMASS,
                "With ICES, if `abc` leaves SSB below Blim: the most that does not, or else 0",
            ),
        },
    ),
    "plausibility": Table(
        "Each answer against the stock's own past. A check that cannot be made has no row",
        {
            "scenario": s.SCENARIO,
            "check": text("The check's name"),
            "value": number(s.RATIO, "What was measured"),
            "bound": number(s.RATIO, "How far it may go"),
            "passed": boolean("Whether it stays within that"),
            "message": text("The finding and, for a failure, its likely cause and the key to try"),
        },
    ),
    "rival_truths": Table(
        "The truths that the MSE adds when the stock file names no scenarios or pairs",
        {
            "truth": text("The truth's name in the MSE's tables"),
            "kind": text("`other_curve`, or `recent` recruitment continuing"),
            "delta": number("AICc", "How far another curve lies behind the one adopted"),
            **{key: recruitment.TABLES["scenarios"].columns[key] for key in _MODEL},
            "f_multiplier": number(s.TIMES_CURRENT_F, "Its own Fmsy"),
            **THRESHOLDS,
            "trim": recruitment.TABLES["scenarios"].columns["trim"],
        },
    ),
}

INTERNAL = {"headlines": Table("`advice`, before it is held to the MSE", TABLES["advice"].columns)}
