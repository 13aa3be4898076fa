"""The MSE: what happens when the manager's model is wrong, and the largest safe β."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from fishref.reporting import formats as f
from fishref.reporting.blocks import (
    Block,
    Cell,
    Heading,
    Notes,
    Paragraph,
    Show,
    cross,
    pictures,
    shaded,
    tabulate,
    text,
    value,
)  # fmt: skip
from fishref.reporting.results import Results
from fishref.reporting.sections import vpa
from fishref.reporting.sections.projection import by_beta, year_tables


def _whose(r: Results, table: pd.DataFrame) -> dict[str, Show]:
    """The column of the assumed scenario, unless that is only the leading one."""
    return {r._("Assumed"): text("assumed", r.titles)} if any(table.assumed != r.lead) else {}


def _largest_beta(r: Results, table: pd.DataFrame) -> Iterator[Block]:
    _, goals = r._, r["advice"].iloc[0]

    def answer(beta: float) -> str:
        return _("no β") if np.isnan(beta) else f.plain(beta)

    def truth(row: Any) -> Cell:
        name = _("All truths tested") if row.all_truths else r.titles(row.truth)
        return Cell(name, mark=row.all_truths, is_text=True)

    yield tabulate(
        _(
            "The largest β that gives at least {target}% above the target and {limit}% above the "
            "limit in {year}. The last column shows where two Monte Carlo standard errors would "
            "change the answer.",
            target=f.percent(goals.goal_above_target),
            limit=f.percent(goals.goal_above_limit),
            year=goals.goal_year,
        ),
        "largest_beta",
        table,
        {
            _("Test"): text("basis", lambda basis: "MSE" if basis == "mse" else _("Projection")),
            **_whose(r, table),
            _("Truth"): truth,
            _("Largest β"): lambda row: Cell(answer(row.beta), mark=row.all_truths),
            _("Could be"): lambda row: (
                f"{answer(row.beta_low)} – {answer(row.beta_high)}" * row.within_error
            ),
        },
    )


def _performance(r: Results, table: pd.DataFrame) -> Iterator[Block]:
    _ = r._
    year = table.year.iloc[0]
    yield tabulate(
        _(
            "Performance at β = {beta} from the rule's start to {year}, ± Monte Carlo standard "
            "errors. Catch lost is against managing by the truth; a gain is negative. Recovery "
            "is when half the replicates have passed the target.",
            beta=f.plain(r.beta),
            year=year,
        ),
        "robustness",
        table[table.beta == r.beta],
        {
            _("Truth"): text("truth", r.titles),
            **_whose(r, table),
            _("Mean catch ({unit})", unit=r.biomass.label): lambda x: r.biomass.with_error(
                x.mean_catch, x.mean_catch_se
            ),
            _("Catch lost (%)"): lambda x: f.percent_with_error(x.catch_lost, x.catch_lost_se),
            _("Yearly change in catch (%)"): lambda x: f.percent_with_error(
                x.catch_variation, x.catch_variation_se
            ),
            _("Below limit in {year} (%)", year=year): lambda x: f.percent_with_error(
                x.p_below_limit, x.p_above_limit_se
            ),
            _("Recovery (years)"): value(
                "recovery_years", lambda n: _("not reached") if np.isnan(n) else f.plain(n)
            ),
        },
    )


def _by_beta(r: Results, table: pd.DataFrame) -> Iterator[Block]:
    _, year = r._, table.year.iloc[0]
    paired, corner = table.assign(pair=table.truth.map(r.titles)), f"{_('Truth')} \\ β"
    if _whose(r, table):
        paired["pair"] += " / " + table.assumed.map(r.titles)
        corner = f"{_('Truth')} / {_('Assumed')} \\ β"
    for caption, show in (
        (
            _("Probability of SSB above the true target in {year} (%), by β.", year=year),
            shaded("p_above_target"),
        ),
        (
            _("Probability of SSB above the true limit in {year} (%), by β.", year=year),
            shaded("p_above_limit"),
        ),
        (_("Catch lost up to {year} (%), by β.", year=year), value("catch_lost", f.percent)),
    ):
        yield cross(caption, "robustness", paired, "pair", "beta", corner, show)


def blocks(r: Results) -> Iterator[Block]:
    """The section, for a manager who assumes the leading scenario."""
    _ = r._
    if r["largest_beta"].empty:
        return
    table = r.of("robustness", r.lead, "assumed")
    yield Heading(_("Robustness to a wrong model"), 2)
    if len(table):
        sentences = [
            _(
                "In the management strategy evaluation (MSE) the manager sets each catch from the "
                "adopted scenario, while the stock may follow another, the truth. Results are "
                "scored against the truth's own reference points."
            ),
            _(
                "The stock file names no scenarios, so the rule is also tested against rival "
                "truths that the data cannot tell from the adopted model."
            )
            * bool(len(r["rival_truths"])),
        ]
        yield Paragraph(_.join(sentences))
    yield Notes(r.notes("rival_notes") + r.notes("mse_notes") + r.notes("advice_notes"))
    yield from _largest_beta(r, r.of("largest_beta", r.lead, "assumed"))
    if len(table):
        yield from _performance(r, table)
    yield from pictures(r, "trade_off")
    yield from vpa.manager(r)


def appendix(r: Results) -> Iterator[Block]:
    """The MSE for the other managers, by β, and by year for each wrong pair of scenarios."""
    _, table, answers = r._, r["robustness"], r["largest_beta"]
    others = answers[answers.assumed != r.lead]
    if table.empty and others.empty:
        return
    yield Heading(_("Robustness in full"), 2, appendix=True)
    if len(others):
        yield from _largest_beta(r, others)
    if any(table.assumed != r.lead):
        yield from _performance(r, table[table.assumed != r.lead])
    if len(table):
        yield from _by_beta(r, table)
    yield from pictures(r, "mse")
    wrong = r["mse"][
        (r["mse"].truth != r["mse"].assumed) & r["mse"].truth.isin(r["scenarios"].scenario)
    ]
    for (truth, assumed), rows in wrong.groupby(["truth", "assumed"], sort=False):
        names = {"truth": r.titles.quoted(truth), "assumed": r.titles.quoted(assumed)}
        yield Heading(_("{truth} is true and {assumed} is assumed", **names))
        label = f"{r.titles(truth)} / {r.titles(assumed)}"
        yield from year_tables(r, label, "mse", by_beta(rows), with_ban=False)
