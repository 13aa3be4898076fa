"""Turn plots into SVG and PNG."""

import io
from collections.abc import Iterable
from typing import Any

from matplotlib.figure import Figure

from fishref.reporting.figures import layout, style
from fishref.reporting.results import Results
from fishref.stages.output import Output
from fishref.stages.progress import progress
from fishref.stages.results.result import Result

_QUICK_PNG = {"compress_level": 3}


def draw(plot: style.Plot, stamp: str, kind: type[Figure] = Figure) -> Figure:
    """The figure, with `stamp` written above it. Call this within `style.applied()`."""
    figure = kind(figsize=(style.WIDTH, plot.height), dpi=130)
    plot.draw(figure)
    if stamp:
        figure.text(0.99, 0.99, stamp, ha="right", va="top", size=8, color=style.VERMILION)
    layout.arrange(figure, headroom=0.16 * bool(stamp))
    return figure


def render(plot: style.Plot, stamp: str) -> dict[str, bytes]:
    """The figure's `svg` and `png`."""
    png, svg = io.BytesIO(), io.BytesIO()
    with style.applied():
        figure = draw(plot, stamp)
        figure.savefig(png, format="png", metadata={"Software": None}, pil_kwargs=_QUICK_PNG)
        figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return {"svg": svg.getvalue(), "png": png.getvalue()}


class Drawings(Result):
    """A stage's plots. They are drawn only when their table is stored, or one is asked for."""

    def __init__(
        self, r: Results, table: str, plots: Iterable[style.Plot], simulated: bool = False
    ) -> None:
        super().__init__({})
        self.plots, self._table = list(plots), table
        self.stamp = r.stamp(simulated or r.config.simulated)

    def rows(self) -> list[dict[str, Any]]:
        """A row of a `*_drawings` table for each plot."""
        return [
            {"name": plot.name, "kind": plot.kind, "subject": plot.subject, "caption": plot.caption}
            | {"sources": list(plot.tables), **render(plot, self.stamp)}
            for plot in progress(self.plots, "figures")
        ]

    def _output(self) -> Output:
        out = Output()
        out.add_rows(self._table, self.rows())
        return out
