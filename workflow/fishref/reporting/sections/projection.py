"""Projections: the ABC, and the year × β tables."""

from collections.abc import Iterator

import pandas as pd

from fishref.reporting import formats as f
from fishref.reporting.blocks import (
    Block,
    Cell,
    Heading,
    Notes,
    Paragraph,
    cross,
    pictures,
    shaded,
    tabulate,
    value,
)
from fishref.reporting.results import Results
from fishref.reporting.sections import vpa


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
        _("{scenario}: each β at a glance. SSB and catch are means.", scenario=r.titles(name)),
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


def _abc(r: Results, name: str) -> Block:
    _, abc, unit = r._, by_beta(r.of("abc", name)), r.biomass
    return tabulate(
        _(
            "{scenario}: the ABC for {year} ({unit}) ± its Monte Carlo standard error, which "
            "includes that of the reference points.",
            scenario=r.titles(name),
            year=abc.year.iloc[0],
            unit=unit.label,
        ),
        "abc",
        abc,
        {
            "β": lambda row: Cell(f.plain(row.beta), mark=row.beta == r.beta),
            "ABC": lambda row: Cell(unit.with_error(row.abc, row.abc_se), mark=row.beta == r.beta),
            _("90% interval"): lambda row: f"{unit(row.abc_q05)} – {unit(row.abc_q95)}",
            _("F / target F"): value("f_ratio_mean", f.fixed),
        },
    )


def future_of(r: Results, name: str) -> Iterator[Block]:
    """One scenario's projections, at the featured β and then at every β."""
    _ = r._
    yield Notes(r.notes("projection_notes", name))
    yield from pictures(r, "projection", name)
    yield _abc(r, name)
    yield _summary(r, name)
    current = r.of("projection_current_f", name).assign(beta=_("Current F"))
    rows = pd.concat([by_beta(r.of("projection", name)), current])
    yield from year_tables(r, r.titles(name), "projection", rows)


def blocks(r: Results) -> Iterator[Block]:
    """The section, for the leading scenario."""
    _ = r._
    if r["abc"].empty:
        return
    yield Heading(_("The harvest control rule and its projections"), 2)
    yield Paragraph(
        _(
            "While SSB is above the limit, the rule fishes at β times the target F. Below the "
            "limit F falls in a straight line, and reaches 0 at the fishing ban level. The ABC is "
            "the mean catch that the rule gives in its first year."
        )
    )
    yield from pictures(r, "rule", r.lead)
    yield Notes(r.notes("projection_notes", ""))
    yield from future_of(r, r.lead)
    yield from vpa.carried(r)
