"""Figures of the diagnostics of each fitted model in use."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import scipy
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullLocator

from fishref.model.curves import Curve
from fishref.reporting.figures import style
from fishref.reporting.figures.drawing import Drawings
from fishref.reporting.figures.marks import fitted_curve, pairs
from fishref.reporting.figures.style import Plot, finish
from fishref.reporting.formats import number
from fishref.reporting.results import Results
from fishref.reporting.terms import METHODS

_CHI2_HALF = {"50%": 0.693, "95%": 2.996, "99%": 4.605}
_MOST_CURVES = 200
_ALSO_FROM = {
    "residuals": ("sr_correlogram",),
    "refits": ("sr_models", "sr_jackknife", "sr_bootstrap_draws"),
    "histograms": ("sr_bootstrap",),
}


def _residuals(r: Results, model: str, figure: Figure) -> None:
    _, errors, lags = (
        r._,
        r.of("sr_standardised", model, "model"),
        r.of("sr_correlogram", model, "model"),
    )
    (trend, acf, test), (spread, levels, qq) = figure.subplots(2, 3)
    trend.axhline(0, color=style.GREY, linewidth=0.6)
    trend.plot(errors.year, errors.residual, "o")
    trend.plot(errors.year, errors.smooth, color=style.VERMILION)
    for year in errors.year[errors.regime != errors.regime.shift()][1:]:
        trend.axvline(year - 0.5, color=style.GREY, linestyle=":")
    finish(trend, _("Year"), _("Residual (sd)"), True, False)
    qq.axline((0, 0), slope=1, color=style.GREY, linewidth=0.8)
    qq.plot(errors.normal_quantile, errors.residual, "o")
    finish(qq, _("Normal quantile (sd)"), _("Residual (sd)"), from_zero=False)
    acf.axhspan(-lags.bound.iloc[0], lags.bound.iloc[0], color=style.GREY, alpha=0.15, lw=0)
    acf.bar(lags.lag, lags.correlation, 0.3)
    acf.set_ylim(-1, 1)
    finish(acf, _("Lag (years)"), _("Autocorrelation"), True, False)
    test.axhline(0.05, color=style.VERMILION, linestyle="--", linewidth=1)
    test.plot(lags.lag, lags.p_value, "o", clip_on=False)
    test.set_ylim(0, 1)
    finish(test, _("Lag (years)"), _("Ljung-Box p-value"), True)
    x = np.linspace(-3.5, 3.5, 71)
    spread.stairs(*np.histogram(errors.residual, "sturges", density=True), fill=True, alpha=0.5)
    spread.plot(x, np.exp(-(x**2) / 2) / np.sqrt(2 * np.pi), color=style.VERMILION)
    finish(spread, _("Residual (sd)"), _("Density"))
    shares = np.histogram(scipy.special.ndtr(errors.residual), 5, (0, 1), density=True)
    levels.stairs(*shares, fill=True, alpha=0.5)
    levels.axhline(1, color=style.VERMILION)
    finish(levels, _("Its normal probability"), _("Density"))


def _jackknife(r: Results, model: str, figure: Figure) -> None:
    _, table = r._, r.of("sr_jackknife", model, "model")
    groups = table.groupby("parameter", sort=False)
    for axes, (name, rows) in zip(figure.subplots(1, len(groups)), groups, strict=True):
        for index, (regime, own) in enumerate(rows.groupby("regime")):
            change = (
                own.value - own.estimate if name == "rho" else 100 * (own.value / own.estimate - 1)
            )
            label = _("Regime {regime}", regime=regime) if table.regime.nunique() > 1 else None
            axes.plot(own.year, change, style.marker(index), ms=2.5, label=label)
        axes.axhline(0, color=style.GREY, linewidth=0.6)
        axes.xaxis.set_major_locator(MaxNLocator(3, integer=True))
        label = _("Change in ρ") if name == "rho" else _("Change in {name} (%)", name=name)
        finish(axes, _("Year left out"), label, from_zero=False)
    if table.regime.nunique() > 1:
        style.legend(figure)


def _bootstrap(r: Results, model: str, figure: Figure) -> None:
    _, table = r._, r.of("sr_bootstrap", model, "model")
    groups, regimes = table.groupby("parameter", sort=False), sorted(set(table.regime))
    for axes, (name, rows) in zip(figure.subplots(1, len(groups)), groups, strict=True):
        for index, (method, own) in enumerate(rows.groupby("method", sort=False)):
            x = np.array([regimes.index(regime) for regime in own.regime]) + 0.22 * (index - 1)
            divisor, colour = 1 if name == "rho" else own.estimate, style.colour(index)
            axes.vlines(x, own.q025 / divisor, own.q975 / divisor, colour, linewidth=1)
            axes.vlines(x, own.q10 / divisor, own.q90 / divisor, colour, linewidth=3)
            look = {"color": colour, "markerfacecolor": "white", "markersize": 5}
            axes.plot(x, own.q50 / divisor, style.marker(index), label=_(METHODS[method]), **look)
        axes.axhline(rows.estimate.iloc[0] if name == "rho" else 1, color=style.GREY, linewidth=0.6)
        if name != "rho" and (rows.q975 / rows.q025.clip(lower=1e-300)).max() > 30:
            axes.set_yscale("log")
            axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _place: f"{value:g}"))
        axes.set_xticks(range(len(regimes)), regimes if len(regimes) > 1 else [""])
        axes.set_xlim(-0.5, len(regimes) - 0.5)
        label = "ρ" if name == "rho" else _("{name} / estimate", name=name)
        finish(axes, _("Regime") if len(regimes) > 1 else "", label, from_zero=False)
    style.legend(figure)


def _refits(r: Results, model: str, figure: Figure) -> None:
    _, fits = r._, r.of("sr_models", model, "model")
    left_out = r.of("sr_jackknife", model, "model")
    left_out = left_out.pivot(index=["regime", "year"], columns="parameter", values="value")
    drawn = r.of("sr_bootstrap_draws", model, "model").query("method == 'residual'")
    kinds = {_("Jackknife"): left_out.reset_index(), _("Residual bootstrap"): drawn}
    panels = figure.subplots(1, 1 + bool(len(drawn)), squeeze=False)[0]
    for axes, (title, table) in zip(panels, kinds.items(), strict=False):
        for fit in fits.itertuples():
            own = table[table.regime == fit.regime].head(_MOST_CURVES)
            look = {"color": style.SKY, "linewidth": 0.4, "label": _("Refits")}
            fitted_curve(r, axes, fit, own.a.to_numpy(), own.b.to_numpy(), **look)
            look = {"color": style.VERMILION, "zorder": 2.5, "label": _("Estimate")}
            fitted_curve(r, axes, fit, fit.a, fit.b, **look)
        pairs(r, axes)
        axes.set_title(title)
    style.legend(figure)


def _histograms(r: Results, model: str, figure: Figure) -> None:
    _, table = r._, r.of("sr_bootstrap", model, "model").query("method == 'residual'")
    drawn = r.of("sr_bootstrap_draws", model, "model").query("method == 'residual'")
    panels = figure.subplots(table.regime.nunique(), table.parameter.nunique())
    for axes, row in zip(panels.flat, table.itertuples(), strict=True):
        divisor = 1 if row.parameter in ("rho", "sd") else row.estimate
        values = drawn[row.parameter][drawn.regime == row.regime] / divisor
        low, high = np.quantile(values, [0.01, 0.99])
        high = min(high, 6)  # a draw at a curve's limit can be many powers of ten away
        counts = np.histogram(values.clip(low, high), 20, (min(low, high), high + 1e-9))
        axes.stairs(*counts, fill=True, color=style.GREY, alpha=0.4)
        for level, colour, dash, label in (
            (row.estimate, style.VERMILION, "-", _("Estimate")),
            (row.q50, style.GREEN, ":", _("Median")),
            (row.q10, style.BLUE, "--", _("80% interval")),
            (row.q90, style.BLUE, "--", _("80% interval")),
        ):
            axes.axvline(min(level / divisor, 6), color=colour, linestyle=dash, label=label)
        name = {"rho": "ρ", "sd": "sd"}.get(row.parameter)
        axes.xaxis.set_major_locator(MaxNLocator(4))
        axes.set_title(_("Regime {regime}", regime=row.regime) * (table.regime.nunique() > 1))
        finish(axes, name or _("{name} / estimate", name=row.parameter), _("Draws"))
    style.legend(figure)


def _profile(r: Results, model: str, figure: Figure) -> None:
    _, groups = r._, r.of("sr_ridge", model, "model").groupby("regime")
    fits, y = r.of("sr_models", model, "model").set_index("regime"), r.recruits.divisor
    panels = figure.subplots(1, len(groups), squeeze=False)[0]
    for axes, (regime, rows) in zip(panels, groups, strict=True):
        grid, best = rows.pivot(index="recruits", columns="b", values="drop"), fits.loc[regime]
        curve, middle = Curve(best.curve, best.smoothness), rows.ssb.iloc[0]
        scale = 1 / r.ssb.divisor if curve.has_break else r.ssb.divisor
        x, levels = grid.columns * scale, [-1, *_CHI2_HALF.values()]
        shades = ["#4292c6", "#9ecae1", "#deebf7"]
        filled = axes.contourf(x, grid.index / y, grid.clip(0, 20), levels, colors=shades)
        at = np.clip(best.b * scale, x[0], x[-1]), curve(middle, best.a, best.b) / y
        axes.plot(*at, "kx", markersize=7, clip_on=False)
        title = _("At an SSB of {ssb}", ssb=r.ssb(middle))
        title = f"{_('Regime {regime}', regime=regime)}. " * (len(groups) > 1) + title
        axes.set(xscale="log", title=title)
        ticks = np.geomspace(x[0], x[-1], 4)
        axes.xaxis.set_ticks(ticks, [number(tick, 2) for tick in ticks])
        axes.xaxis.set_minor_locator(NullLocator())
        unit = r.ssb.label if curve.has_break else f"1 / {r.ssb.label}"
        finish(axes, f"b ({unit})", r.label("recruits"), False, False)
    figure.legend(filled.legend_elements()[0], _CHI2_HALF, loc="lower center", ncols=3)


def _plots(r: Results) -> Iterator[Plot]:
    _, models = r._, r.distinct("sr_standardised", "model")
    kinds = {
        "sr_standardised": (
            "residuals",
            _residuals,
            4.2,
            _(
                "Standardised residuals with a smoother, correlogram with its 95% band, and "
                "Ljung-Box test with its 5% level. Below, the residuals against a normal sample."
            ),
        ),
        "sr_jackknife": (
            "jackknife",
            _jackknife,
            2.4,
            _("How the estimates change without each year."),
        ),
        "sr_bootstrap": (
            "bootstrap",
            _bootstrap,
            2.5,
            _("Bootstrap medians with 80% (thick) and 95% (thin) intervals."),
        ),
        "sr_data": (
            "refits",
            _refits,
            2.9,
            _("The curve refitted without each year, and to up to 200 residual bootstraps."),
        ),
        "sr_bootstrap_draws": (
            "histograms",
            _histograms,
            2.3,
            _("The residual bootstrap's estimates. The end bars hold all that lie beyond."),
        ),
        "sr_ridge": (
            "profile",
            _profile,
            2.7,
            _(
                "Likelihood regions for b and the recruits at the median SSB, with sd and ρ "
                "profiled out. The cross is the estimate. A region that runs off the side leaves b "
                "undetermined that way."
            ),
        ),
    }
    for model in models:
        for table, (kind, draw, height, caption) in kinds.items():
            if kind == "refits" or len(r.of(table, model, "model")):
                sources = (table, *_ALSO_FROM.get(kind, ()))
                file = f"{kind}_{r.slug(model, models)}"
                yield Plot(
                    file, "diagnostics", model, caption, sources, partial(draw, r, model), height
                )


def run(r: Results) -> Drawings:
    """Those that the stock has tables for."""
    return Drawings(r, "diagnostics_drawings", _plots(r))
