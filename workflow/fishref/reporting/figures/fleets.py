"""Figures of fleet control."""

from collections.abc import Iterator
from functools import partial

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure

from fishref.reporting.figures import style
from fishref.reporting.figures.style import Plot, finish
from fishref.reporting.results import Results
from fishref.reporting.terms import CONTROLS, cuts_of

_MOST_PANELS = 6


def _worms(r: Results, control: str, figure: Figure) -> None:
    _, worms, bands = (
        r._,
        r.of("fleet_worms", control, "control"),
        r.of("fleet_intervals", control, "control"),
    )
    judged = r.of("fleet_options", control, "control").query("featured").iloc[-1]
    for axes, name in zip(figure.subplots(1, 2), ("ssb", "biomass"), strict=True):
        label, divisor = r.quantity(name)
        runs = worms.pivot(index="year", columns="replicate", values=name) / divisor
        axes.plot(runs.index, runs, color=style.GREY, linewidth=0.3, alpha=0.5)
        band = bands[(bands.option == judged.option) & (bands.quantity == name)]
        axes.plot(
            band.year, band.estimate / divisor, color=style.BLUE, lw=2, label=_("Without noise")
        )
        for end in (band.lower, band.upper):
            axes.plot(band.year, end / divisor, "--", color=style.BLUE, label=_("90% interval"))
        if judged[name] > 0:
            level = judged[name] / judged[f"{name}_ratio"] / divisor
            axes.axhline(level, color=style.GREEN, linestyle="-.", label=_("Criterion"))
        finish(axes, _("Year"), label, whole_x=True)
    style.legend(figure)


def _f_at_age(r: Results, figure: Figure) -> None:
    _, table = r._, r["fleet_f_at_age"]
    fleets = table.groupby("fleet", sort=False).f.max().nlargest(_MOST_PANELS).index
    rows = 1 + (len(fleets) > 3)
    fleets = fleets[: len(fleets) // rows * rows]
    panels = figure.subplots(rows, len(fleets) // rows, squeeze=False).flat
    cuts, sexes = sorted(set(table.cut)), r.distinct("fleet_f_at_age", "sex")
    shades = mpl.colormaps["viridis"](np.linspace(0, 0.85, len(cuts)))
    for axes, fleet in zip(panels, fleets, strict=True):
        for (cut, sex), own in table[table.fleet == fleet].groupby(["cut", "sex"]):
            label = _("Peak F − {cut}", cut=f"{cut:g}") if cut else _("Current F")
            label += f", {_(sex)}" if len(sexes) > 1 else ""
            dash = ("-", "--")[sexes.index(sex)]
            axes.plot(own.age, own.f, dash, color=shades[cuts.index(cut)], label=label)
        axes.set_title(fleet)
        finish(axes, _("Age (years)"), _("F (per year)"), whole_x=True)
    style.legend(figure)


def _status_quo(r: Results, figure: Figure) -> None:
    _, labels = r._, {"catch": r._("Current catch"), "f": r._("Current F")}
    for axes, name in zip(figure.subplots(1, 3), ("ssb", "biomass", "catch"), strict=True):
        label, divisor = r.quantity(name)
        for control, rows in r["fleet_status_quo"].groupby("control"):
            dash, colour = ("-", style.VERMILION) if control == "catch" else ("--", style.BLUE)
            axes.plot(rows.year, rows[name] / divisor, dash, color=colour, label=labels[control])
            if len(short := rows[rows.capped]):
                axes.plot(short.year, short[name] / divisor, "kx", label=_("Catch not supplied"))
        finish(axes, _("Year"), label, whole_x=True)
    style.legend(figure)


def plots(r: Results) -> Iterator[Plot]:
    """Those whose tables have rows."""
    _ = r._
    if len(r["fleet_f_at_age"]):
        caption = _("F at age of the fleets with the highest F, and what any cuts leave of it.")
        draw = partial(_f_at_age, r)
        yield Plot("fleet_f_at_age", "fleets", "", caption, ("fleet_f_at_age",), draw, 2.8)
    if len(r["fleet_status_quo"]):
        caption = _("The future without cuts and without recruitment noise.")
        draw = partial(_status_quo, r)
        yield Plot("status_quo", "fleets", "", caption, ("fleet_status_quo",), draw, 2.7)
    for control in r.distinct("fleet_worms", "control"):
        option = r.of("fleet_options", control, "control").query("featured").iloc[0]
        cuts = ", ".join(
            f"{fleet} −{option[column]:,g}" for column, fleet in cuts_of(r, control).items()
        )
        caption = _(
            "{control} with the cuts {cuts}: stochastic runs and the band that holds 90% of them.",
            control=_(CONTROLS[control]),
            cuts=cuts,
        )
        tables = ("fleet_worms", "fleet_intervals")
        yield Plot(
            f"worms_{control}", "worms", control, caption, tables, partial(_worms, r, control), 3
        )
