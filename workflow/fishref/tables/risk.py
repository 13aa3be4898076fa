"""Risk over periods, and rules side by side."""

from fishref.evaluation.risk import STATISTICS
from fishref.tables import schema as s
from fishref.tables.evaluation import FUTURE, PAIR, SO_FAR
from fishref.tables.schema import Column, Table, boolean, integer, number, text, year

_UNITS = {"catch": s.BIOMASS, "ssb": s.SSB, "share": s.SHARE}


def _statistics(*names: str) -> dict[str, Column]:
    return {
        key: column
        for name, each in STATISTICS.items()
        if name in names or not names
        for key, column in s.with_error(name, number(_UNITS[each.kind], each.description)).items()
    }


def _with_errors(source: dict[str, Column], *names: str) -> dict[str, Column]:
    return {key: source[key] for name in names for key in (name, f"{name}_se")}


_YEARS = {"first_year": year("The period's first year"), "last_year": year("Its last")}
_BY_PERIOD = {
    "beta": s.BETA,
    **_YEARS,
    "period": text("`first_ten`, `short`, `middle` or `long`"),
    **_statistics(),
}
_CHANCES = _with_errors(FUTURE, "p_above_target", "p_above_limit")

TABLES = {
    "risk": Table(
        "Each statistic is taken over the period for each replicate, and then averaged",
        {"scenario": s.SCENARIO, "rule": s.RULE} | _BY_PERIOD,
    ),
    "mse_risk": Table(
        "The same in the MSE, against the truth's limit", PAIR | {"rule": s.RULE} | _BY_PERIOD
    ),
    "rule_comparison": Table(
        "The basic rule and each of `rules`, from their start to the year of the goals",
        {
            "scenario": s.SCENARIO,
            "rule": s.RULE,
            "beta": s.BETA,
            **_YEARS,
            "first_catch": number(s.BIOMASS, "Mean catch in the first year"),
            **_CHANCES,
            **_statistics(),
            "target_score": integer("", "FRA's score for reaching the target, from 0 to 2"),
            "risk_score": integer(
                "",
                "Its score for staying above the limit, from 0 to 2. Either score is empty where "
                "the rule only matches a basic rule that nearly always fails",
            ),
            "category": number(
                "score", "Its category, from 0 to 3; empty if it rests on an empty score"
            ),
        },
    ),
    "rule_robustness": Table(
        "Those rules in the MSE, over the same years",
        {
            **PAIR,
            "rule": s.RULE,
            "beta": s.BETA,
            **_CHANCES,
            **_with_errors(SO_FAR, "mean_catch", "p_ever_below_limit"),
        },
    ),
    "rule_futures": Table(
        "Each of `rules` by year, in the projection and in the MSE",
        {
            "basis": text("`projection` or `mse`"),
            **PAIR,
            "rule": s.RULE,
            "beta": s.BETA,
            "year": year(),
            **{
                key: FUTURE[key]
                for name in ("ssb", "catch")
                for key in (
                    f"{name}_{each}" for each in ("mean", "q05", "q10", "q50", "q90", "q95")
                )
            },
            **{key: FUTURE[key] for key in ("p_above_target", "p_above_limit", "abc_mean")},
        },
    ),
    "rule_search": Table(
        "A family of rules in the MSE, over all the rule's years. Errors leave out the thresholds'",
        {
            "assumed": PAIR["assumed"],
            "candidate": integer("", "The rule, from 0"),
            "beta": s.BETA,
            "sb_limit": number(s.SSB, "The SSB below which it cuts F"),
            "catch_change": number(s.SHARE, "The most that it changes the catch; empty if free"),
            "truth": PAIR["truth"],
            **_YEARS,
            **_statistics(),
            "meets_goals": boolean("Whether it meets the goals in their year under this truth"),
            "unbeaten": boolean(
                "Whether no other is as good on `mean_catch`, `mean_yearly_change` and "
                "`share_below_limit` under every truth, and better on one"
            ),
            "unbeaten_at_worst": boolean("The same, with each of the three at its worst truth"),
        },
    ),
}
INTERNAL = {
    "basic_risk": Table("The basic rule's part of `risk`", {"scenario": s.SCENARIO} | _BY_PERIOD),
    "basic_mse_risk": Table("Its part of `mse_risk`", PAIR | _BY_PERIOD),
}
