"""The ranking of the stock-recruit models, and each scenario's choice."""

from collections.abc import Iterator

import pandas as pd

from fishref.notes import phrase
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

NEAR_TIE = 4.0
_FEWEST_SHOWN, _MOST_SHOWN = 15, 30
FLAGS = {
    "tie": (
        phrase("tie"),
        phrase("A range of parameter values fits equally well; the middle of that range is used."),
    ),
    "break_at_lowest_ssb": (
        phrase("break at lowest SSB"),
        phrase(
            "The break lies on its bound, the lowest SSB seen: the data show no fall in "
            "recruitment, and the true break may be lower."
        ),
    ),
    "break_at_highest_ssb": (
        phrase("break at highest SSB"),
        phrase(
            "The break lies on its bound, the highest SSB seen: the data show no plateau, "
            "and the true break may be higher."
        ),
    ),
    "flat_limit": (
        phrase("flat limit"),
        phrase(
            "The curve runs to its flat limit: recruitment would not fall however low SSB "
            "went, so a and b mean nothing apart and there is no ban level."
        ),
    ),
    "linear_limit": (
        phrase("linear limit"),
        phrase(
            "The curve runs to its linear limit: the stock would grow without end, so B0 and "
            "MSY do not exist."
        ),
    ),
    "rho_at_bound": (
        phrase("ρ on a bound"),
        phrase(
            "The autocorrelation lies on its bound: the residuals wander rather than return "
            "to the curve."
        ),
    ),
    "sd_unreliable": (
        phrase("sd unreliable"),
        phrase(
            "A regime has under five years or almost no sd. A curve can pass almost through so few "
            "points, so the model's AICc means nothing."
        ),
    ),
    "no_replacement": (
        phrase("no replacement"),
        phrase("On this curve the stock cannot replace itself even without fishing."),
    ),
    "no_msy": (
        phrase("no MSY"),
        phrase("On this curve the catch keeps rising with F, so MSY does not exist."),
    ),
    "no_ban_level": (
        phrase("no ban level"),
        phrase(
            "On this curve no F searched brings the catch down to 10% of MSY, so the ban "
            "level does not exist."
        ),
    ),
}


def flag_warnings(r: Results) -> list[tuple[str, str]]:
    """In plain words, what is doubtful about the models that the scenarios use."""
    return [
        (
            "note" if flag == "tie" else "warning",
            f"{part.scenario} ({part.model}): {r._(FLAGS[flag][1])}",
        )
        for part in r["scenarios"].itertuples()
        for flag in part.flags.split()
        if not part.averaged
    ]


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
    sentences = [_("The top-ranked model is {model}.", model=near.model.iloc[0])]
    if len(near) > 1:
        sentences.append(
            _(
                "Near ties: {count} others lie within {units} AICc units of it, so the data do "
                "not clearly choose among them.",
                count=len(near) - 1,
                units=f.plain(NEAR_TIE),
            )
        )
    yield Paragraph(_.join(sentences))
    yield Notes(r.notes("fit_notes"))
    last_rank = min(max(near["rank"].max(), _FEWEST_SHOWN), _MOST_SHOWN)
    best_plain = each.model[each.shifts == ""].iloc[0]
    shown = models[(models["rank"] <= last_rank) | models.model.isin({*used, best_plain})]
    shown = shown.assign(is_first=~shown.model.duplicated()).merge(
        r["sr_skill"][["model", "rmse"]], how="left"
    )

    def once(show: Show) -> Show:
        return lambda row: show(row) if row.is_first else ""

    columns: dict[str, Show] = {
        _("Model"): once(lambda row: Cell(row.model, mark=row.model in used, is_text=True)),
        "AICc": once(value("aicc_comparable", f.fixed)),
        "Δ": once(value("delta", f.fixed)),
        _("Weight (%)"): once(value("weight", f.percent)),
        _("Forecast error"): once(value("rmse", f.fixed)),
        **({_("Regime"): value("regime", str)} if (shown.shifts != "").any() else {}),
        **_parameters(r),
        **({_("Steepness"): value("steepness", f.fixed)} if shown.steepness.notna().any() else {}),
        _("Flags"): text("flags", lambda flags: ", ".join(_(FLAGS[x][0]) for x in flags.split())),
    }
    yield tabulate(
        _(
            "The leading models; those in use are bold. HS is the hockey stick, BH Beverton-Holt "
            "and RI Ricker; L2 is least squares and L1 least absolute values. AICc credits a "
            "two-stage ρ. Forecast error is the RMSE of log recruits predicted one year ahead. "
            "a and b are in the units of the stored tables."
        ),
        "sr_models",
        shown,
        columns,
    )
    flags = dict.fromkeys(" ".join(shown["flags"]).split())
    yield Notes([("note", f"{_(FLAGS[flag][0])}: {_(FLAGS[flag][1])}") for flag in flags])
    yield from pictures(r, "candidates")
    yield from pictures(r, "regimes")


def _choice(r: Results, name: str) -> Iterator[Block]:
    _, parts = r._, r.of("scenarios", name)
    part = parts.iloc[0]
    yield Heading(_("Scenario {scenario}", scenario=name))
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
            _("The parameters of this {model} curve are given, not fitted here.", model=part.model)
        ]
    else:
        sentences = [
            _(
                "The model is {model}, {delta} AICc units from the top.",
                model=part.model,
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
    yield Paragraph(_.join(sentences))
    if (scenario := r.job.config.scenarios.get(name)) and scenario.reason:
        yield Paragraph(scenario.reason, _("Reason."))
    yield from pictures(r, "fit", name)


def blocks(r: Results) -> Iterator[Block]:
    """The section."""
    _, models = r._, r["sr_models"]
    yield Heading(_("Stock and recruitment"), 2)
    yield from _ranking(r, models) if len(models) else [Notes(r.notes("fit_notes"))]
    yield Notes(r.notes("scenario_notes"))
    yield tabulate(
        _("The recruitment model of each scenario's future."),
        "scenarios",
        r["scenarios"],
        {
            _("Scenario"): text("scenario"),
            _("Model"): text("model"),
            _("Regime"): value("regime", str),
            _("Weight (%)"): value("weight", f.percent),
            **_parameters(r),
            _("Last residual"): value("last_residual", f.fixed),
        },
    )
    for name in r.distinct("scenarios"):
        yield from _choice(r, name)
