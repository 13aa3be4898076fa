"""What the figures of reference points, projections and the MSE have in common."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fishref.arrays import Value
from fishref.model.curves import Curve
from fishref.reporting.figures import style
from fishref.reporting.figures.style import Plot
from fishref.reporting.results import Results


def thresholds(
    r: Results,
    scenario: str,
    axes: Axes,
    divisor: float,
    upright: bool = True,
    rules: pd.DataFrame | None = None,
) -> None:
    """Draw the scenario's target, limit and ban, or those in other `rules`."""
    _ = r._
    rules = r.of("control_rules", scenario) if rules is None else rules
    for rule in rules.itertuples():
        for level, label, colour, dash in (
            (rule.sb_target, _("Target"), style.GREEN, "--"),
            (rule.sb_limit, _("Limit"), style.ORANGE, "-."),
            (rule.sb_ban, _("Ban"), style.VERMILION, ":"),
        ):
            line = axes.axvline if upright else axes.axhline
            line(level / divisor, color=colour, linestyle=dash, linewidth=1.2, label=label)


def fan(axes: Axes, rows: pd.DataFrame, name: str, divisor: float, index: int, label: str) -> None:
    """Draw a mean with its 90% band."""
    colour = (style.BLUE, style.PURPLE, style.GREY, style.SKY, "black")[index % 5]
    low, high = rows[f"{name}_q05"] / divisor, rows[f"{name}_q95"] / divisor
    axes.fill_between(rows.year, low, high, color=colour, alpha=0.16, linewidth=0)
    dash = ("-", "--", "-.", ":")[index % 4]
    axes.plot(rows.year, rows[f"{name}_mean"] / divisor, dash, color=colour, lw=1.8, label=label)


Kind = tuple[Callable[[Results, str, Figure], None], tuple[str, ...], float, str]
"""How to draw a figure, its tables, its height in inches and its caption."""


def for_each_scenario(r: Results, kinds: Mapping[str, Kind]) -> Iterator[Plot]:
    """A figure of each kind for each scenario that has rows in the kind's first table."""
    scenarios = r.distinct("scenarios")
    for name in scenarios:
        for kind, (draw, tables, height, caption) in kinds.items():
            if len(r.of(tables[0], name)):
                file = f"{kind}_{r.slug(name, scenarios)}"
                yield Plot(
                    file,
                    kind,
                    name,
                    r._("{name}: {text}", name=r.titles(name), text=caption),
                    tables,
                    partial(draw, r, name),
                    height,
                )


def fitted_curve(r: Results, axes: Axes, model: Any, a: Value, b: Value, **look: Any) -> None:
    """Draw the kind of curve in a row of `sr_models`, once for each stored `a` and `b`."""
    ssb = np.linspace(0, 1.05 * r["sr_data"].ssb.max(), 121)[:, None]
    recruits = Curve(model.curve, model.smoothness)(ssb, a, b)
    # One line with gaps is far smaller and quicker than a line for each.
    x, y = (np.insert(v, len(v), np.nan, 0).T.ravel() for v in np.broadcast_arrays(ssb, recruits))
    axes.plot(x / r.ssb.divisor, y / r.recruits.divisor, **look)


def pairs(r: Results, axes: Axes) -> None:
    """Draw the fitted SSB and recruits, the last year's filled, and frame the panel on them."""
    x, y = r["sr_data"].ssb / r.ssb.divisor, r["sr_data"].recruits / r.recruits.divisor
    axes.plot(x, y, "o", color=style.GREY, mfc="white", ms=3, mew=0.7, zorder=3)
    axes.plot(x.iloc[-1], y.iloc[-1], "ko", ms=4, zorder=3, label=str(r["sr_data"].year.iloc[-1]))
    axes.set(xlim=(0, 1.05 * x.max()), ylim=(0, 1.1 * y.max()))
    style.finish(axes, r.label("ssb"), r.label("recruits"))


def is_crowded(values: pd.Series) -> bool:
    """Whether most points would huddle in a corner, so that an enlarged view helps."""
    return bool(len(values) > 5 and values.quantile(0.6) < 0.2 * values.max())
