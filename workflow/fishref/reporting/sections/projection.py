"""Projections: the ABC, and the year × β tables."""

from collections.abc import Iterator

import pandas as pd

from fishref.reporting import formats as f
from fishref.reporting.blocks import (
    Block,
    Cell,
    Heading,
    Notes,
    Show,
    cross,
    pictures,
    tabulate,
    value,
)
from fishref.reporting.results import Results


def shaded(column: str) -> Show:
    """Show a probability on a ground that darkens with it."""
    return lambda row: Cell(f.probability(getattr(row, column)), getattr(row, column))


def _years_shown(table: pd.DataFrame, rule_starts: int) -> pd.DataFrame:
    """Each year up to the rule's tenth, and then every tenth and the last."""
    since = table.year - rule_starts
    return table[since.between(-2, 10) | (since % 10 == 0) | (table.year == table.year.max())]


def by_beta(table: pd.DataFrame) -> pd.DataFrame:
    """The rows with the highest β first."""
    return table.sort_values("beta", ascending=False, kind="stable")


def year_tables(
    r: Results, name: str, source: str, rows: pd.DataFrame, with_ban: bool = True
) -> Iterator[Block]:
    """The β × year tables of a projection or an MSE, with `name` before each caption."""
    _, table = r._, _years_shown(rows, r["abc"].year.iloc[0])
    chances = {
        "p_above_target": _("Probability of SSB above the target (%)."),
        "p_above_limit": _("Probability of SSB above the limit (%)."),
        "p_above_ban": _("Probability of SSB above the ban level (%)."),
    }
    for column, title in list(chances.items())[: 2 + with_ban]:
        error = _(
            "Monte Carlo errors are at most {error}.",
            error=f.percent(table[f"{column}_se"].max(), 1),
        )
        caption = f"{name}: {_.join([title, error])}"
        yield cross(caption, source, table, "beta", "year", "β", shaded(column))
    means = {
        "ssb": (_("Mean SSB ({unit}).", unit=r.ssb.label), r.ssb),
        "catch": (_("Mean catch ({unit}).", unit=r.biomass.label), r.biomass),
    }
    for column, (title, scale) in means.items():
        worst = f.number(table[f"{column}_se"].max() / scale.divisor, 2)
        caption = (
            f"{name}: {_.join([title, _('Monte Carlo errors are at most {error}.', error=worst)])}"
        )
        show = value(f"{column}_mean", scale.for_values(table[f"{column}_mean"]))
        yield cross(caption, source, table, "beta", "year", "β", show)


def _summary(r: Results, name: str) -> Block:
    _, table = r._, by_beta(r.of("beta_summary", name))
    first, stages = table.iloc[0], ("first", "middle", "goal")
    catch = r.biomass.for_values(table[[f"{stage}_catch" for stage in stages]].max())
    return tabulate(
        _("{scenario}: each β at a glance. SSB and catch are means.", scenario=name),
        "beta_summary",
        table,
        {
            "β": lambda row: Cell(f.plain(row.beta), mark=row.beta == r.beta),
            f"{r.label('ssb')}, {first.goal_year}": value(
                "ssb_mean", r.ssb.for_values(table.ssb_mean)
            ),
            f"{_('Above the target (%)')}, {first.goal_year}": shaded("p_above_target"),
            f"{_('Above the limit (%)')}, {first.goal_year}": shaded("p_above_limit"),
        }
        | {
            f"{r.label('catch')}, {first[f'{stage}_year']}": value(f"{stage}_catch", catch)
            for stage in stages
        },
    )


def _scenario(r: Results, name: str) -> Iterator[Block]:
    yield Heading(r._("Scenario {scenario}", scenario=name))
    for kind in ("rule", "projection"):
        yield from pictures(r, kind, name)
    yield _summary(r, name)
    current = r.of("projection_current_f", name).assign(beta=r._("Current F"))
    rows = pd.concat([by_beta(r.of("projection", name)), current])
    yield from year_tables(r, name, "projection", rows)


def blocks(r: Results) -> Iterator[Block]:
    """The section."""
    _, abc = r._, r["abc"]
    if abc.empty:
        return
    yield Heading(_("Projections"), 2)
    yield Notes(r.notes("projection_notes"))
    yield cross(
        _(
            "The recommended catch (ABC) for {year} ({unit}) ± its Monte Carlo standard error, "
            "which includes that of the reference points.",
            year=abc.year.iloc[0],
            unit=r.biomass.label,
        ),
        "abc",
        by_beta(abc),
        "beta",
        "scenario",
        "β",
        lambda row: Cell(r.biomass.with_error(row.abc, row.abc_se), mark=row.beta == r.beta),
    )
    doubted = r["advice"][r["advice"].failed_checks != ""].itertuples()
    yield Notes(
        [("failure", f"{x.scenario}, {x.failed_checks.replace(' ', ', ')}.") for x in doubted]
    )
    for name in r.distinct("projection"):
        yield from _scenario(r, name)
