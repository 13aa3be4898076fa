"""Figures of the VPA, of its error carried forward, and of the manager who refits it."""

from collections.abc import Iterator
from functools import partial

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fishref.reporting.figures import style
from fishref.reporting.figures.marks import fan, for_each_scenario, thresholds
from fishref.reporting.figures.style import Plot, finish
from fishref.reporting.results import Results

_SHOWN = ("ssb", "recruits", "f")
_INDICES_AT_ONCE = 4
_RECENT = 20
_MOST_ERROR = 300


def _quantity(r: Results, name: str) -> tuple[str, float]:
    return (r._("F summed over ages (per year)"), 1.0) if name == "f" else r.quantity(name)


def _indices(r: Results, names: list[str], figure: Figure) -> None:
    _ = r._
    for (fit, errors, curve), name in zip(
        figure.subplots(len(names), 3, squeeze=False), names, strict=True
    ):
        rows = r.of("vpa_residuals", name, "index")
        sigma = r.of("vpa_indices", name, "index").sigma.iloc[0]
        fit.plot(rows.year, rows.observed, "o", color=style.GREY, ms=2.5, label=_("Observed"))
        fit.plot(rows.year, rows.fitted, color=style.BLUE, label=_("Fitted"))
        for width in (1.28 * sigma, 1.96 * sigma):
            errors.axhspan(-width, width, color=style.GREY, alpha=0.12, linewidth=0)
        errors.plot(rows.year, rows.residual, "-o", color="black", linewidth=0.5, markersize=2)
        curve.plot(rows.x, rows.observed, "o", color=style.GREY, ms=2.5)
        curve.plot(np.sort(rows.x), rows.fitted.iloc[np.argsort(rows.x)], color=style.BLUE)
        curve.set_xlim(left=0)
        curve.locator_params(axis="x", nbins=4)
        fit.set_title(name, loc="left")
        finish(fit, _("Year"), _("Index"), whole_x=True)
        finish(errors, _("Year"), _("Log residual"), True, False)
        finish(curve, "X", _("Index"))
    style.legend(figure)


def _estimate(r: Results, axes: Axes, name: str, years: int | None = None) -> None:
    label, divisor = _quantity(r, name)
    numbers = r["vpa_numbers"][r["vpa_numbers"].year <= r["history"].year.max()]
    series = (
        numbers.groupby("year").f.sum() if name == "f" else r["history"].set_index("year")[name]
    )
    series = series.tail(years or len(series))
    axes.plot(series.index, series / divisor, color="black", label=r._("Estimate"), zorder=3)
    finish(axes, r._("Year"), label, whole_x=True, from_zero=False)


def _runs(r: Results, runs: dict[str, pd.DataFrame], is_ordered: bool, figure: Figure) -> None:
    shades = mpl.colormaps["viridis"](np.linspace(0.15, 0.9, len(runs)))
    for axes, name in zip(figure.subplots(1, 3), _SHOWN, strict=True):
        for index, (label, rows) in enumerate(runs.items()):
            rows = rows[rows.year > r["history"].year.max() - _RECENT]
            colour = shades[index] if is_ordered else style.colour(index)
            values, mark = (
                rows[name] / _quantity(r, name)[1],
                style.marker(index * (not is_ordered)),
            )
            axes.plot(rows.year, values, c=colour, lw=1, marker=mark, markevery=[-1], label=label)
        _estimate(r, axes, name, _RECENT)
        axes.set_ylim(bottom=0)
    style.legend(figure, 6)


def _bootstrap(r: Results, figure: Figure) -> None:
    for axes, name in zip(figure.subplots(1, 3), _SHOWN, strict=True):
        rows, divisor = r.of("vpa_bootstrap", name, "quantity"), _quantity(r, name)[1]
        ends = rows.q025 / divisor, rows.q975 / divisor
        axes.fill_between(rows.year, *ends, color=style.SKY, lw=0, label=r._("95% interval"))
        _estimate(r, axes, name)
        first = r.of("vpa_numbers", r["vpa_numbers"].age.min(), "age")
        if name == "recruits" and first.stored_numbers.notna().any():
            own, label = first.stored_numbers / divisor, r._("The input's own")
            axes.plot(first.year, own, ".", color=style.VERMILION, zorder=4, label=label)
        axes.set_ylim(0, min(axes.get_ylim()[1], 3 * rows.estimate.max() / divisor))
    style.legend(figure)


def _profile(r: Results, figure: Figure) -> None:
    _, groups, trials = r._, r["vpa_profile"].groupby("parameter"), r["vpa_ridge"]
    panels = figure.subplots(1, 2 + bool(len(trials)))
    for parameter, rows in groups:
        age = r["vpa_numbers"].age.min() + parameter
        label = _("Age {age}", age=age) if len(groups) > 1 else _("The free F")
        look = {"c": style.colour(parameter), "ls": ("-", "--", ":")[parameter // 6 % 3]}
        panels[0].plot(rows.f, rows["drop"], label=label, **look)
        panels[1].plot(rows.ssb / r.ssb.divisor, rows["drop"], **look)
    for axes, label in zip(panels, (_("F (per year)"), r.label("ssb")), strict=False):
        axes.axhline(1.92, color=style.GREY, linestyle="--", linewidth=0.8)
        axes.set_ylim(0, 6)
        finish(axes, label, _("Log-likelihood below the best"))
    near = r["vpa_profile"][r["vpa_profile"]["drop"] < 12]
    if len(near) > 1:
        panels[0].set_xlim(0, 1.1 * near.f.max())
        panels[1].set_xlim(
            0.9 * near.ssb.min() / r.ssb.divisor, 1.1 * near.ssb.max() / r.ssb.divisor
        )
    for axes in panels[2:]:
        axes.axhline(0, color=style.GREY, linewidth=0.6)
        axes.plot(trials.ridge, trials.rho, "k.")
        axes.axvline(r["vpa_fit"].ridge.iloc[0], color=style.VERMILION, label=_("Chosen λ"))
        finish(axes, "λ", _("Mohn's ρ"), from_zero=False)
    style.legend(figure, 7)


def plots(r: Results) -> Iterator[Plot]:
    """Those of the fit whose tables have rows."""
    _, names = r._, r.distinct("vpa_indices", "index")
    if len(r["vpa_bootstrap"]):
        caption = _("The VPA's estimates with their bootstrap intervals.")
        yield Plot(
            "vpa_bootstrap", "vpa", "", caption, ("vpa_bootstrap",), partial(_bootstrap, r), 2.7
        )
    for page, first in enumerate(range(0, len(names), _INDICES_AT_ONCE), start=1):
        own = names[first : first + _INDICES_AT_ONCE]
        caption = _(
            "Each index and its fit; its residuals with 80% and 95% bands; and it against X."
        )
        draw, height = partial(_indices, r, own), 0.4 + 1.9 * len(own)
        yield Plot(f"vpa_indices_{page}", "vpa", "", caption, ("vpa_residuals",), draw, height)
    for table, column, label, caption in (
        ("vpa_retrospective", "peel", "−{}", _("The VPA without its last years.")),
        ("vpa_jackknife", "index", "− {}", _("The VPA without each index in turn.")),
        ("vpa_sensitivity", "m_factor", "M × {:g}", _("The VPA under other M.")),
    ):
        if runs := {label.format(k): v for k, v in r[table].groupby(column, sort=False) if k}:
            draw = partial(_runs, r, runs, column == "peel")
            yield Plot(table, "vpa", "", caption, (table,), draw, 2.7)
    if len(r["vpa_profile"]):
        caption = _(
            "The likelihood over each free F and the last SSB that follows, with its 95% level."
        )
        yield Plot(
            "vpa_profile",
            "vpa",
            "",
            caption,
            ("vpa_profile", "vpa_ridge"),
            partial(_profile, r),
            2.8,
        )


def _carried(r: Results, scenario: str, figure: Figure) -> None:
    _, table = r._, r.featured("vpa_projection", scenario)
    labels = {False: _("Recruitment alone"), True: _("With the assessment's error")}
    for axes, name in zip(figure.subplots(1, 2), ("ssb", "catch"), strict=True):
        label, divisor = r.quantity(name)
        for carried, rows in table.groupby("assessment_error"):
            fan(axes, rows, name, divisor, int(carried), labels[carried])
        if name == "ssb":
            thresholds(r, scenario, axes, divisor, upright=False)
        finish(axes, _("Year"), label, whole_x=True)
    style.legend(figure)


def _estimates(r: Results, scenario: str, figure: Figure) -> None:
    _, table = r._, r.of("mse_estimates", scenario, "assumed")
    labels = {
        "ssb_error": _("Error in SSB (%)"),
        "f_error": _("Error in F (%)"),
        "revision": _("Last year's SSB over today's (%)"),
    }
    for axes, (name, label) in zip(figure.subplots(1, 3), labels.items(), strict=True):
        axes.axhline(0, color=style.GREY, linewidth=0.6)
        for index, (truth, rows) in enumerate(
            table[table.beta == r.beta].groupby("truth", sort=False)
        ):
            fan(
                axes,
                rows.assign(**{f"{name}_mean": rows[f"{name}_q50"]}),
                name,
                0.01,
                index,
                r.titles(truth),
            )
        # Relative to a collapsed stock an error has no bound, and would flatten the rest.
        low, high = axes.get_ylim()
        if high > _MOST_ERROR:
            axes.set_ylim(max(low, -100), _MOST_ERROR)
        finish(axes, _("Year"), label, True, False)
    style.legend(figure)


def carried_plots(r: Results) -> Iterator[Plot]:
    """Those of the projections with the VPA's error."""
    caption = r._("Projected means and 90% bands, without and with the assessment's error.")
    yield from for_each_scenario(
        r, {"vpa_projection": (_carried, ("vpa_projection",), 2.9, caption)}
    )


def manager_plots(r: Results) -> Iterator[Plot]:
    """Those of an MSE's manager who refits the VPA."""
    _, scenarios = r._, r.distinct("scenarios")
    for name in r.distinct("mse_estimates", "assumed"):
        caption = _(
            "{scenario}: the error of the manager's VPA under each truth, as medians and 90% "
            "bands. On the right, how far the last SSB stood above its revision a year later.",
            scenario=r.titles(name),
        )
        file, draw = f"mse_estimates_{r.slug(name, scenarios)}", partial(_estimates, r, name)
        yield Plot(file, "mse_estimates", name, caption, ("mse_estimates",), draw, 2.9)
