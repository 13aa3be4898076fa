"""Figures of the reference periods."""

from collections.abc import Iterator
from functools import partial

from matplotlib.figure import Figure

from fishref.reporting.figures import style
from fishref.reporting.figures.style import Plot, finish
from fishref.reporting.results import Results

_LINES = ("F=0", "F40%SPR", "F10%SPR", "Fmed")


def _periods(r: Results, figure: Figure) -> None:
    _, (ypr, spr, catch), top = r._, figure.subplots(1, 3), r["period_curves"].ypr.max() or 1.0
    for index, (period, rows) in enumerate(r["period_curves"].groupby("period", sort=False)):
        x, colour = rows.f_multiplier, style.colour(index)
        ypr.plot(x, 100 * rows.ypr / top, color=colour, label=_(period))
        spr.plot(x, 100 * rows.spr, color=colour)
        catch.plot(x, rows.catch / r.biomass.divisor, color=colour)
        if rows.female_catch.notna().any():
            catch.plot(
                x,
                rows.female_catch / r.biomass.divisor,
                "--",
                color=colour,
                label=_("Females only"),
            )
    labels = (_("YPR (% of the highest shown)"), _("SPR (% of unfished)"), r.label("catch"))
    for axes, label in zip((ypr, spr, catch), labels, strict=True):
        axes.axvline(1, color="black", linestyle=":", linewidth=0.8)
        finish(axes, _("F / the period's F"), label)
    style.legend(figure)


def _f_at_age(r: Results, figure: Figure) -> None:
    _, sexes = r._, r["period_f_at_age"].groupby("sex", sort=False)
    panels = figure.subplots(1, len(sexes), squeeze=False, sharey=True)[0]
    for axes, (sex, rows) in zip(panels, sexes, strict=True):
        for index, (period, own) in enumerate(rows.groupby("period", sort=False)):
            axes.plot(own.age, own.f, marker=style.marker(index), label=_(period))
        axes.set_title(_(sex) if len(sexes) > 1 else "")
    for axes in panels:
        finish(axes, _("Age (years)"), _("F (per year)"), whole_x=True)
    style.legend(figure)


def _equilibria(r: Results, figure: Figure) -> None:
    axes, x, y = figure.subplots(), r.ssb.divisor, r.recruits.divisor
    points = r.of("period_equilibria", r["period_equilibria"].period.iloc[0], "period")
    data, curve = r["sr_data"], r.of("period_curves", points.period.iloc[0], "period")
    axes.plot(data.ssb / x, data.recruits / y, "o", color=style.GREY, mfc="white")
    axes.plot(curve.ssb / x, curve.recruits / y, "k-", label=r._("Stock-recruit curve"))
    shown = points[points["name"].isin(_LINES)]
    for index, point in enumerate(shown.itertuples()):
        look, colour = "--" + style.marker(index), style.colour(index)
        axes.plot(point.ssb / x, point.recruits / y, look, c=colour, ms=7, label=point.name)
    axes.set(xlim=(0, None), ylim=(0, 1.1 * axes.get_ylim()[1]), autoscale_on=False)
    for index, slope in enumerate(shown.recruits_per_spawner * x / y):
        axes.axline((0, 0), slope=slope, color=style.colour(index), linestyle="--", linewidth=1)
    finish(axes, r.label("ssb"), r.label("recruits"))
    style.legend(figure)


def plots(r: Results) -> Iterator[Plot]:
    """Those whose tables have rows."""
    _ = r._
    if len(r["period_curves"]):
        caption = _(
            "Yield and SPR per recruit, and equilibrium yield, with each period's selectivity."
        )
        yield Plot("periods", "periods", "", caption, ("period_curves",), partial(_periods, r), 2.8)
        caption, draw = _("Each period's mean F at age."), partial(_f_at_age, r)
        yield Plot("period_f_at_age", "periods", "", caption, ("period_f_at_age",), draw, 2.8)
    if r["period_equilibria"].ssb.gt(0).any():
        caption = _(
            "Replacement lines with today's selectivity. Each meets the curve at its equilibrium."
        )
        tables = ("period_equilibria", "period_curves", "sr_data")
        yield Plot("equilibria", "periods", "", caption, tables, partial(_equilibria, r))
