"""What the figures of reference points, projections and the MSE have in common."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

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
                    file, kind, name, f"{name}: {caption}", tables, partial(draw, r, name), height
                )
