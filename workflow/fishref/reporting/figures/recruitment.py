"""Figures of each scenario's curve, and of the regime search."""

from collections.abc import Iterator
from functools import partial

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fishref.reporting.figures import style
from fishref.reporting.figures.drawing import Drawings
from fishref.reporting.figures.marks import fitted_curve, is_crowded, pairs
from fishref.reporting.figures.style import Plot, finish
from fishref.reporting.results import Results


def _curves(r: Results, scenario: str, axes: Axes) -> None:
    _, parts = r._, r.of("scenarios", scenario).set_index("component")
    x, y = r.ssb.divisor, r.recruits.divisor
    curves, data = r.of("sr_curves", scenario), r.of("sr_residuals", scenario)
    data = data[data.component == 1]
    if len(parts) > 1:
        curves = curves[curves.regime == curves.component.map(parts.regime)]
    groups = curves.groupby(["component", "regime"])
    for index, ((component, regime), line) in enumerate(groups):
        part, colour = parts.loc[component], style.colour(index)
        label = r.titles.short_model(part.model)
        label = f"{component}: {label} ({part.weight:.0%})" if len(parts) > 1 else label
        if len(parts) == 1 and len(groups) > 1:
            label = _("Regime {regime}", regime=regime) + (
                _(" (future)") if regime == part.regime else ""
            )
        axes.fill_between(
            line.ssb / x, line.lower / y, line.upper / y, color=colour, alpha=0.14, lw=0
        )
        axes.plot(
            line.ssb / x, line.recruits / y, ("-", "--", "-.")[index % 3], color=colour, label=label
        )
    for index, (_regime, rows) in enumerate(data.groupby("regime")):
        colour = style.colour(index) if len(parts) == 1 else style.GREY
        axes.plot(rows.ssb / x, rows.recruits / y, style.marker(index), color=colour)
    if len(data):
        for row in (
            data.loc[list({data.index[0], data.recruits.idxmax(), data.index[-1]})]
            .sort_index()
            .itertuples()
        ):
            place = (row.ssb / x, row.recruits / y)
            axes.annotate(str(row.year), place, (3, 3), textcoords="offset points", size=7)
    axes.set_xlim(left=0)
    finish(axes, r.label("ssb"), r.label("recruits"))


def _fit(r: Results, scenario: str, figure: Figure) -> None:
    data = r.of("sr_residuals", scenario)
    panels = figure.subplots(1, 1 + is_crowded(data.ssb), squeeze=False)[0]
    for axes in panels:
        _curves(r, scenario, axes)
    for axes in panels[1:]:
        near = data[data.ssb <= 1.5 * data.ssb.quantile(0.6)]
        axes.set_xlim(0, 1.1 * near.ssb.max() / r.ssb.divisor)
        axes.set(ylim=(0, 1.1 * near.recruits.max() / r.recruits.divisor), title=r._("Enlarged"))
    style.legend(figure, 3)


def _searched(r: Results) -> pd.DataFrame:
    """The candidates, with a column that says which have regimes."""
    models = r["fitted_models"][r["fitted_models"].searched]
    return models.assign(has_regimes=models.shifts.map(len) > 0)


def _candidates(r: Results, figure: Figure) -> None:
    _, models, curves = r._, _searched(r), r.distinct("fitted_models", "curve")
    groups = models.groupby(["has_regimes", "loss"])
    panels = figure.subplots(models.has_regimes.nunique(), models.loss.nunique(), squeeze=False)
    for axes, ((has_regimes, loss), rows) in zip(panels[:, ::-1].flat, groups, strict=True):
        for row in rows[rows.model.isin(rows.drop_duplicates("curve").model)].itertuples():
            look = {"color": style.colour(sorted(curves).index(row.curve)), "label": row.curve}
            dash = ("-", "--", ":", "-.")[(ord(row.regime) - ord("A")) % 4]
            fitted_curve(r, axes, row, row.a, row.b, linestyle=dash, **look)
        pairs(r, axes)
        axes.set_title(_("{loss}, with regimes", loss=loss) if has_regimes else loss)
    style.legend(figure)


def _shift_years(r: Results, figure: Figure) -> None:
    _, models = r._, _searched(r)
    split = models[models.has_regimes].drop_duplicates("model")
    years = pd.DataFrame([list(shifts) for shifts in split.shifts], split.index, dtype=float)
    without = models.aicc_comparable[~models.has_regimes].min()
    panels = figure.subplots(1, years.shape[1], squeeze=False, sharey=True)[0]
    for order, axes in enumerate(panels):
        for index, ((curve, loss), rows) in enumerate(split.groupby(["curve", "loss"])):
            best = rows.aicc.groupby(years[order]).min()
            dash = "-" if loss == "L2" else "--"
            look = {"color": style.colour(index // 2), "marker": style.marker(index // 2)}
            axes.plot(best.index, best, dash, linewidth=1, label=f"{curve} {loss}", **look)
        axes.axhline(without, color="black", linestyle=":", label=_("Best without regimes"))
        finish(
            axes, _("Year of shift {order}", order=order + 1), "" if order else "AICc", True, False
        )
    style.legend(figure, 4)


def _plots(r: Results) -> Iterator[Plot]:
    _, scenarios = r._, r.distinct("scenarios")
    for name in scenarios:
        caption = _(
            "{scenario}: the curve, and the band that should hold 90% of recruitments.",
            scenario=r.titles(name),
        )
        file, tables = f"stock_recruit_{r.slug(name, scenarios)}", ("sr_curves", "sr_residuals")
        yield Plot(file, "fit", name, caption, tables, partial(_fit, r, name))
    if len(models := _searched(r)):
        caption = _(
            "The best fit of each curve by least squares (L2) and least absolute values (L1). "
            "Where there are regimes, the first is solid."
        )
        tables, height = ("sr_models", "sr_data"), 2.9 + 2.3 * models.has_regimes.any()
        yield Plot("candidates", "candidates", "", caption, tables, partial(_candidates, r), height)
    if models.has_regimes.any():
        caption = _("The lowest AICc with a shift in each year. Lower is better.")
        yield Plot(
            "regime_search", "regimes", "", caption, ("sr_models",), partial(_shift_years, r)
        )


def run(r: Results) -> Drawings:
    """Those that the stock has tables for."""
    return Drawings(r, "recruitment_drawings", _plots(r))
