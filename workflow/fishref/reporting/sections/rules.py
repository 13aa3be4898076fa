"""Risk by period, and rules side by side."""

from collections.abc import Callable, Iterator
from typing import Any

import pandas as pd

from fishref.config.alternatives import BASIC
from fishref.evaluation.risk import STATISTICS
from fishref.reporting import formats as f
from fishref.reporting.blocks import (
    Block,
    Cell,
    Heading,
    Notes,
    Show,
    Table,
    cross,
    pictures,
    shaded,
    tabulate,
    value,
)
from fishref.reporting.results import Results

_MOST_SEARCHED = 25


def _statistic(r: Results, name: str, with_error: bool = False) -> tuple[str, Show]:
    """A statistic's title with its unit, and how to show it."""
    each = STATISTICS[name]
    full: Callable[[float, float], str]
    if each.kind == "share":
        unit, plain, full = "%", lambda share: f.percent(share, 1), f.percent_with_error
    else:
        scale = r.ssb if each.kind == "ssb" else r.biomass
        unit, plain, full = scale.label, scale, scale.with_error

    def show(row: Any) -> str:
        mean = getattr(row, name)
        return full(mean, getattr(row, f"{name}_se")) if with_error else plain(mean)

    return f"{r._(each.title)} ({unit})", show


def _risk(r: Results, scenario: str) -> Table:
    table = r.featured("risk", scenario)
    periods = list(table[table.rule == BASIC].itertuples())
    shown = (_statistic(r, name, with_error=True) for name in STATISTICS)
    return Table(
        r._(
            "{scenario}: the basic rule at β = {beta}, by period, ± Monte Carlo standard errors. "
            "Changes are in the catch, and the first step is that into the period.",
            scenario=r.titles(scenario),
            beta=f.plain(r.beta),
        ),
        "risk",
        ["", *(f"{row.first_year}–{row.last_year}" for row in periods)],
        [
            [Cell(title, is_text=True), *(Cell(str(show(row))) for row in periods)]
            for title, show in shown
        ],
    )


def _beside_basic(r: Results, table: pd.DataFrame) -> pd.DataFrame:
    """The alternatives, and the basic rule at the featured β, with a `label` for each."""
    table = table[(table.rule != BASIC) | (table.beta == r.beta)]
    names = table.rule.map(r.titles)
    return table.assign(label=[f"{n}, β {b:g}" for n, b in zip(names, table.beta, strict=True)])


def _comparison(r: Results, scenario: str) -> Iterator[Block]:
    _, table = r._, _beside_basic(r, r.of("rule_comparison", scenario))
    first, last = table.first_year.iloc[0], table.last_year.iloc[0]
    names = ["mean_catch", "first_change", "mean_yearly_change", "p_ever_below_limit"]
    if table.category.isna().any():
        names.append("share_below_limit")
    yield tabulate(
        _(
            "{scenario}: the rules from {first} to {last}, on the same random numbers. FRA's "
            "category runs from 0, which misses the target, to 3, which is as good as the basic "
            "rule at β 0.8 on both the target and the limit.",
            scenario=r.titles(scenario),
            first=first,
            last=last,
        ),
        "rule_comparison",
        table,
        {
            _("Control rule"): lambda row: Cell(row.label, mark=row.rule == BASIC, is_text=True),
            f"{r.label('catch')}, {first}": value("first_catch", r.biomass),
            **dict(_statistic(r, name) for name in names),
            f"{_('Above the target (%)')}, {last}": shaded("p_above_target"),
            _("Category"): value("category", f.plain),
        },
    )
    yield from pictures(r, "rules", scenario)
    tested = _beside_basic(r, r.of("rule_robustness", scenario, "assumed"))
    if len(tested):
        yield cross(
            _(
                "{scenario}: the rules in the MSE under each truth. Mean catch ({unit}) / above "
                "the target in {last} (%) / ever below the limit (%).",
                scenario=r.titles(scenario),
                unit=r.biomass.label,
                last=last,
            ),
            "rule_robustness",
            tested.assign(truth=tested.truth.map(r.titles)),
            "label",
            "truth",
            f"{_('Control rule')} \\ {_('Truth')}",
            lambda row: " / ".join(
                [
                    r.biomass(row.mean_catch),
                    *map(f.probability, (row.p_above_target, row.p_ever_below_limit)),
                ]
            ),
        )


def _search(r: Results) -> Iterator[Block]:
    _, names = r._, ("mean_catch", "mean_yearly_change", "share_below_limit")
    by_rule = r["rule_search"][r["rule_search"].unbeaten_at_worst].groupby("candidate")
    worst = by_rule[["beta", "sb_limit", "catch_change", *names[1:]]].max()
    worst = worst.join(by_rule[["mean_catch", "meets_goals"]].min())
    yield Heading(_("A search among rules"))
    yield from pictures(r, "rule_search")
    yield tabulate(
        _(
            "Up to 25 of the rules that are unbeaten when each measure is taken at its worst "
            "truth. Those that meet the goals under every truth are bold, and come first."
        ),
        "rule_search",
        worst.sort_values(["meets_goals", "mean_catch"], ascending=False).head(_MOST_SEARCHED),
        {
            "β": lambda row: Cell(f.plain(row.beta), mark=row.meets_goals),
            _("Cuts F below ({unit})", unit=r.ssb.label): value("sb_limit", r.ssb),
            _("Catch band (± %)"): value("catch_change", f.percent),
            **dict(_statistic(r, name) for name in names),
        },
    )


def risk_of(r: Results, scenario: str) -> Iterator[Block]:
    """One scenario's risk by period, and any other rules beside its own."""
    yield _risk(r, scenario)
    if len(r.of("rule_comparison", scenario)):
        yield from _comparison(r, scenario)
    yield Notes(r.notes("rule_notes", scenario))


def blocks(r: Results) -> Iterator[Block]:
    """The section, for the leading scenario."""
    if r["risk"].empty:
        return
    has_others = len(r["rule_comparison"]) or len(r["rule_search"])
    yield Heading(r._("Risk and other rules") if has_others else r._("Risk by period"), 2)
    yield from risk_of(r, r.lead)
    if len(r["rule_search"]):
        yield from _search(r)
