"""The figures of an ICES advice sheet, of its reference points and of its rule's future."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fishref.frameworks.ices.wording import BLIM_METHODS, f_names, fbar_label, point
from fishref.reporting.figures import style, vpa
from fishref.reporting.figures.drawing import Drawings
from fishref.reporting.figures.marks import fan, pairs
from fishref.reporting.figures.style import Plot, finish
from fishref.reporting.results import Results

_LOOKS: dict[str, dict[str, Any]] = {
    "MSY_Btrigger": {"color": style.GREEN, "linestyle": "-"},
    "Bpa": {"color": "black", "linestyle": ":"},
    "Blim": {"color": style.VERMILION, "linestyle": "--"},
    "Fmsy": {"color": style.ORANGE, "linestyle": "-"},
    "Fpa": {"color": style.PURPLE, "linestyle": "-."},
    "Flim": {"color": style.GREY, "linestyle": (0, (6, 2))},
}
_RANGE_LOOKS: dict[str, dict[str, Any]] = {
    "Fmsy lower": {"color": style.SKY, "linestyle": ":"},
    "Fmsy": {"color": style.BLUE},
    "Fmsy upper": {"color": style.PURPLE, "linestyle": "--"},
}


def _levels(
    r: Results, axes: Axes, *names: str, divisor: float = 1.0, upright: bool = False
) -> None:
    for name in (name for name in names if np.isfinite(point(r, name))):
        line = axes.axvline if upright else axes.axhline
        line(point(r, name) / divisor, linewidth=1.2, label=name.replace("_", " "), **_LOOKS[name])


def _summary(r: Results, figure: Figure) -> None:
    _, past, weight = r._, r["ices_history"], r.biomass.divisor
    catch, young, pressure, size = figure.subplots(2, 2).flat
    catch.bar(past.year, past.landings / weight, color=style.BLUE)
    if past.discards.any():
        catch.bar(past.year, past.discards / weight, bottom=past.landings / weight, color=style.SKY)
        catch.patches[0].set_label(_("Landings"))
        catch.patches[-1].set_label(_("Discards"))
    young.bar(past.year, past.recruits / r.recruits.divisor, color=style.GREY)
    pressure.plot(past.year, past.fbar, color=style.BLUE)
    size.plot(past.year, past.ssb / r.ssb.divisor, color=style.BLUE)
    _levels(r, pressure, "Fmsy", "Fpa", "Flim")
    _levels(r, size, "MSY_Btrigger", "Bpa", "Blim", divisor=r.ssb.divisor)
    labels = r.label("catch"), r.label("recruits"), fbar_label(r), r.label("ssb")
    for axes, label in zip(figure.axes, labels, strict=True):
        finish(axes, "", label, whole_x=True)
    style.legend(figure, 8)


def _blim(r: Results, figure: Figure) -> None:
    _, axes = r._, figure.subplots()
    pairs(r, axes)
    for index, row in enumerate(r["ices_blim"].itertuples()):
        label = _(BLIM_METHODS[row.method]) + _(" (taken)") * row.taken
        look: dict[str, Any] = {"color": style.colour(index), "ls": ("--", ":", "-.", "-")[index]}
        axes.axvline(row.ssb / r.ssb.divisor, linewidth=1.2 + 1.2 * row.taken, label=label, **look)
    style.legend(figure, 4)


def _yield_and_risk(r: Results, figure: Figure) -> None:
    _, past = r._, r["ices_history"]
    constant, ruled = (
        r.of("ices_yield_curve", name, "simulation") for name in ("constant", "rule")
    )
    landings, size, risk = figure.subplots(1, 3)
    for axes, name, scale in ((landings, "landings", r.biomass), (size, "ssb", r.ssb)):
        low, middle, high = (constant[f"{name}_q{p}"] / scale.divisor for p in ("05", "50", "95"))
        axes.fill_between(constant.fbar, low, high, color=style.BLUE, alpha=0.16, linewidth=0)
        axes.plot(constant.fbar, middle, color=style.BLUE, label=_("Constant F"))
        axes.plot(past.fbar, past[name] / scale.divisor, "k.", ms=2.5, label=_("Assessed years"))
        axes.set_ylim(
            0, 1.05 * max(min(high.max(), 2.5 * middle.max()), past[name].max() / scale.divisor)
        )
    risk.plot(constant.fbar, 100 * constant.p_below_blim, color=style.BLUE)
    risk.plot(
        ruled.fbar,
        100 * ruled.p_below_blim,
        "--o",
        color=style.GREEN,
        ms=2,
        label=_("With the advice rule"),
    )
    risk.axhline(5, color="black", linewidth=0.6)
    _levels(r, size, "Blim", divisor=r.ssb.divisor)
    names = ("Fmsy_unconstrained", "Fmsy_upper", "Fp05", "Flim")
    reach = 1.25 * np.nanmax([past.fbar.tail(10).max(), *(point(r, name) for name in names)])
    labels = f"{_('Landings')} ({r.biomass.label})", r.label("ssb"), _("Risk of SSB below Blim (%)")
    for axes, label in zip(figure.axes, labels, strict=True):
        _levels(r, axes, "Fmsy", "Fpa", upright=True)
        if np.isfinite(ends := [point(r, "Fmsy_lower"), point(r, "Fmsy_upper")]).all():
            axes.axvspan(*ends, color=style.ORANGE, alpha=0.15, linewidth=0, label=_("Fmsy range"))
        axes.set_xlim(0, reach)
        finish(axes, fbar_label(r), label)
    style.legend(figure, 4)


def _reference_plots(r: Results) -> Iterator[Plot]:
    _ = r._
    tables = ("ices_history", "ices_reference_points")
    caption = _("Catch, recruitment, F and SSB, with the reference points.")
    yield Plot("ices_summary", "summary", "", caption, tables, partial(_summary, r), 3.7)
    if len(r["sr_data"]):
        caption = _("The candidates for Blim among the pairs of SSB and recruits.")
        yield Plot(
            "ices_blim", "blim", "", caption, ("ices_blim", "sr_data"), partial(_blim, r), 2.9
        )
    caption = _(
        "Long-term landings and SSB against F, as medians with 90% bands, and the risk of SSB "
        "below Blim. The thin line is a risk of 5%."
    )
    tables = ("ices_yield_curve", "ices_reference_points")
    yield Plot(
        "ices_yield_risk", "yield_risk", "", caption, tables, partial(_yield_and_risk, r), 3.0
    )


def _future(r: Results, table: pd.DataFrame, figure: Figure) -> None:
    _, past, advised = r._, r["ices_history"].tail(20), table[table.beta == 1]
    size, catch, pressure, risk = figure.subplots(2, 2).flat
    for axes, name, column, divisor, label in (
        (size, "ssb", "ssb", r.ssb.divisor, r.label("ssb")),
        (catch, "catch", "catch", r.biomass.divisor, r.label("catch")),
        (pressure, "f_ratio", "fbar", 1 / point(r, "Fmsy"), fbar_label(r)),
    ):
        fan(axes, advised, name, divisor, 0, _("The rule at {f}", f="Fmsy"))
        seen = past[column] / (1 if column == "fbar" else divisor)
        axes.plot(past.year, seen, "k-o", ms=1.5, lw=1, label=_("Assessed years"))
        finish(axes, "", label, whole_x=True)
    for beta, name in f_names(r).items():
        rows = table[table.beta == beta]
        risk.plot(
            rows.year,
            100 * (1 - rows.p_above_limit),
            label=_("The rule at {f}", f=name),
            **_RANGE_LOOKS[name],
        )
    risk.axhline(5, color="black", linewidth=0.6)
    finish(risk, "", _("Risk of SSB below Blim (%)"), whole_x=True)
    _levels(r, size, "MSY_Btrigger", "Blim", divisor=r.ssb.divisor)
    _levels(r, pressure, "Fmsy")
    style.legend(figure, 4)


def _projection_plots(r: Results) -> Iterator[Plot]:
    if len(r["projection"]):
        caption = r._("The advice rule's future: means with 90% bands, and the yearly risk.")
        draw = partial(_future, r, r["projection"])
        yield Plot("ices_projection", "projection", "", caption, ("projection",), draw, 4.3)


def _mse_plots(r: Results) -> Iterator[Plot]:
    truths = r.distinct("mse", "truth")
    for truth in truths:
        caption = r._(
            "The same in the MSE, when the truth is the scenario {truth}.",
            truth=r.titles.quoted(truth),
        )
        draw = partial(_future, r, r.of("mse", truth, "truth"))
        yield Plot(f"mse_{r.slug(truth, truths)}", "mse", truth, caption, ("mse",), draw, 4.3)


def draw_reference(r: Results) -> Drawings:
    """The figures that need no projection."""
    return Drawings(r, "reference_drawings", _reference_plots(r))


def draw_projection(r: Results) -> Drawings:
    """The rule's future with a manager who knows the stock."""
    return Drawings(r, "projection_drawings", _projection_plots(r))


def draw_mse(r: Results) -> Drawings:
    """The same in the MSE, for each truth."""
    return Drawings(r, "mse_drawings", [*_mse_plots(r), *vpa.manager_plots(r)])
