"""The ranking of the stock-recruit models, and each scenario's choice."""

from collections.abc import Iterator

import pandas as pd

from fishref.reporting import formats as f
from fishref.reporting.blocks import (
    Block,
    Cell,
    Heading,
    Notes,
    Paragraph,
    Show,
    pictures,
    tabulate,
    text,
    value,
)
from fishref.reporting.results import Results
from fishref.reporting.sections import assessment
from fishref.reporting.terms import FLAGS

NEAR_TIE = 4.0
_FEWEST_SHOWN, _MOST_SHOWN = 8, 15


def _parameters(r: Results) -> dict[str, Show]:
    return {
        "a": value("a", f.number),
        "b": value("b", f.number),
        "sd": lambda row: f.fixed(row.sd, 3),
        "ρ": value("rho", f.fixed),
    }


def _ranking(r: Results, models: pd.DataFrame) -> Iterator[Block]:
    _, used = r._, set(r["scenarios"].model)
    each = models.drop_duplicates("model")
    near = each[each.searched & (each.delta <= NEAR_TIE)]
    sentences = [
        _("By AICc, the best model is the {model}.", model=r.titles.model(near.model.iloc[0]))
    ]
    if len(near) > 1:
        sentences.append(
            _(
                "It does not stand out: with it, {count} models lie within {units} AICc units, "
                "and the data do not clearly choose among them.",
                count=len(near),
                units=f.plain(NEAR_TIE),
            )
        )
    yield Paragraph(_.join(sentences))
    yield Notes(r.notes("fit_notes"))
    last_rank = min(max(near["rank"].max(), _FEWEST_SHOWN), _MOST_SHOWN)
    best_plain = next(fit.spec.name for fit in r.fits.ranked if not fit.spec.split.shifts)
    shown = models[(models["rank"] <= last_rank) | models.model.isin({*used, best_plain})]
    shown = shown.assign(is_first=~shown.model.duplicated())
    shown = shown.merge(r["sr_skill"][["model", "rmse"]], how="left")
    shown = shown.drop(columns="flags").merge(r["fitted_models"][["model", "regime", "flags"]])

    def once(show: Show) -> Show:
        return lambda row: show(row) if row.is_first else ""

    columns: dict[str, Show] = {
        _("Model"): once(
            lambda row: Cell(r.titles.short_model(row.model), mark=row.model in used, is_text=True)
        ),
        "AICc": once(value("aicc_comparable", f.fixed)),
        "Δ": once(value("delta", f.fixed)),
        _("Weight (%)"): once(value("weight", f.percent)),
        _("Forecast error"): once(value("rmse", f.fixed)),
        **({_("Regime"): value("regime", str)} if shown.regime.nunique() > 1 else {}),
        **_parameters(r),
        **({_("Steepness"): value("steepness", f.fixed)} if shown.steepness.notna().any() else {}),
        _("Flags"): text("flags", lambda flags: ", ".join(_(FLAGS[x][0]) for x in flags)),
    }
    yield tabulate(
        _(
            "The leading models; those in use are bold. HS is the hockey stick, BH Beverton-Holt "
            "and RI Ricker; L2 is least squares and L1 least absolute values. AR is "
            "autocorrelation, fitted with the curve or in two stages. Forecast error is the RMSE "
            "of log recruits predicted one year ahead. a and b are in the units of the stored "
            "tables."
        ),
        "sr_models",
        shown,
        columns,
    )
    flags = dict.fromkeys(flag for flags in shown["flags"] for flag in flags)
    yield Notes([("note", f"{_(FLAGS[flag][0])}: {_(FLAGS[flag][1])}") for flag in flags])
    yield from pictures(r, "regimes")


def choice(r: Results, name: str) -> Iterator[Block]:
    """One scenario's recruitment model."""
    _, parts = r._, r.of("scenarios", name)
    part = parts.iloc[0]
    if part.averaged:
        sentences = [
            _(
                "The pairs were resampled {count} times, and each replicate follows the curve that "
                "fits one resample best. The weights are the shares that each curve won.",
                count=f"{len(r.of('sr_average', name)):,}",
            )
        ]
    elif len(parts) > 1:
        sentences = [
            _(
                "A mixture: each replicate follows one of {count} models, in proportion to the "
                "weights.",
                count=len(parts),
            )
        ]
    elif part.origin != "fitted":
        sentences = [
            _(
                "Recruitment follows a {model} whose parameters are given, not fitted here.",
                model=r.titles.model(part.model),
            )
        ]
    elif part.delta < 0.005:
        sentences = [
            _("Recruitment follows the {model}, which fits best.", model=r.titles.model(part.model))
        ]
    else:
        sentences = [
            _(
                "Recruitment follows the {model}, which lies {delta} AICc units behind the best "
                "fit.",
                model=r.titles.model(part.model),
                delta=f.fixed(part.delta),
            )
        ]
    if part.deviations == "resample":
        sentences.append(_("Future deviations are drawn from the past residuals."))
    if part.deviations == "backward":
        sentences.append(
            _("Future deviations are drawn from the past residuals, the latest first.")
        )
    if part.curve_gives == "median":
        sentences.append(
            _("The curve is taken for the median of future recruitment, not its mean.")
        )
    if part.trim > 0:
        sentences.append(_("Its deviations are cut off at {count} sd.", count=f.plain(part.trim)))
    yield Paragraph(_.join(sentences))
    if (scenario := r.config.scenarios.get(name)) and scenario.reason:
        yield Paragraph(scenario.reason, _("Reason."))
    yield Notes(r.notes("scenario_notes", name))
    yield tabulate(
        _("{scenario}: the recruitment model of the future.", scenario=r.titles(name)),
        "scenarios",
        parts,
        {
            _("Model"): text("model", r.titles.short_model),
            _("Regime"): value("regime", str),
            _("Weight (%)"): value("weight", f.percent),
            **_parameters(r),
            _("Last residual"): value("last_residual", f.fixed),
        },
    )
    yield from pictures(r, "fit", name)


def blocks(r: Results) -> Iterator[Block]:
    """The section."""
    _, models = r._, r["sr_models"]
    yield Heading(_("Stock and recruitment"), 2)
    yield from assessment.data(r)
    if len(models):
        yield Heading(_("The candidate models"))
        yield from _ranking(r, models)
    if r.lead:
        yield Heading(_("The adopted scenario: {scenario}", scenario=r.titles(r.lead)))
        yield from choice(r, r.lead)
