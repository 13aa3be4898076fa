"""Turn plots into SVG and PNG."""

import io
from collections.abc import Iterable
from typing import Any

from matplotlib.figure import Figure

from fishref.reporting.figures import layout, style
from fishref.reporting.results import Results

_QUICK_PNG = {"compress_level": 3}


def render(plot: style.Plot, stamp: str) -> dict[str, bytes]:
    """The figure's `svg` and `png`, with `stamp` written above it."""
    style.apply()
    figure = Figure(figsize=(style.WIDTH, plot.height), dpi=130)
    plot.draw(figure)
    if stamp:
        figure.text(0.99, 0.99, stamp, ha="right", va="top", size=8, color=style.VERMILION)
    layout.arrange(figure, headroom=0.16 * bool(stamp))
    files = {kind: io.BytesIO() for kind in ("svg", "png")}
    figure.savefig(files["png"], format="png", metadata={"Software": None}, pil_kwargs=_QUICK_PNG)
    figure.savefig(files["svg"], format="svg", metadata={"Date": None, "Creator": None})
    return {kind: file.getvalue() for kind, file in files.items()}


def drawings(r: Results, plots: Iterable[style.Plot], simulated: bool) -> list[dict[str, Any]]:
    """A row of a `*_drawings` table for each plot."""
    return [
        {"name": plot.name, "kind": plot.kind, "subject": plot.subject, "caption": plot.caption}
        | {"tables": " ".join(plot.tables), **render(plot, r.stamp(simulated))}
        for plot in r.job.progress(list(plots), "figures")
    ]
