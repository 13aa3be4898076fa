"""The MSE: what happens when the manager's model is wrong, and the largest safe β."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from fishref.reporting import formats as f
from fishref.reporting.blocks import (
    Block,
    Cell,
    Heading,
    Notes,
    Paragraph,
    cross,
    pictures,
    tabulate,
    text,
    value,
)  # fmt: skip
from fishref.reporting.results import Results
from fishref.reporting.sections import vpa
from fishref.reporting.sections.projection import shaded


def _largest_beta(r: Results) -> Iterator[Block]:
    _, goals = r._, r["advice"].iloc[0]

    def answer(beta: float) -> str:
        return _("no β") if np.isnan(beta) else f.plain(beta)

    def truth(row: Any) -> Cell:
        name = _("All truths tested") if row.all_truths else row.truth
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
        r["largest_beta"],
        {
            _("Test"): text("basis", lambda basis: "MSE" if basis == "mse" else _("Projection")),
            _("Assumed"): text("assumed"),
            _("Truth"): truth,
            _("Largest β"): lambda row: Cell(answer(row.beta), mark=row.all_truths),
            _("Could be"): lambda row: (
                f"{answer(row.beta_low)} – {answer(row.beta_high)}" * row.within_error
            ),
        },
    )


def blocks(r: Results) -> Iterator[Block]:
    """The section."""
    _, table = r._, r["robustness"]
    if r["largest_beta"].empty:
        return
    yield Heading(_("Robustness"), 2)
    if len(table):
        yield Paragraph(
            _(
                "In the MSE the stock follows one scenario, the truth, while the manager sets "
                "catches from another, the assumed one. Results are scored against the truth's "
                "reference points."
            )
        )
    if len(r["rival_truths"]):
        yield Paragraph(
            _(
                "The stock file names no scenarios, so the rule is also tested against rival "
                "truths that the data cannot tell from the adopted model."
            )
        )
    yield Notes(r.notes("rival_notes") + r.notes("mse_notes") + r.notes("advice_notes"))
    yield from _largest_beta(r)
    if table.empty:
        return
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
            _("Truth"): text("truth"),
            _("Assumed"): text("assumed"),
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
    yield from pictures(r, "trade_off")
    paired = table.assign(pair=table.truth + " / " + table.assumed)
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
    yield from pictures(r, "mse")
    yield from vpa.manager(r)
