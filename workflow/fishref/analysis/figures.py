"""The report's figures, as Matplotlib's own objects."""

import io
from collections.abc import Callable
from functools import partial
from typing import Any

from matplotlib.figure import Figure

from fishref.reporting.figures import style
from fishref.reporting.figures.drawing import Drawings, draw


class _StyledFigure(Figure):
    """It keeps the report's style when it is saved, and shows in a notebook without pyplot."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with style.applied():
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        self.savefig(file := io.BytesIO(), format="png")
        return file.getvalue()


def _draw(plot: style.Plot, stamp: str) -> Figure:
    with style.applied():
        return draw(plot, stamp, _StyledFigure)


def figures_in(drawings: Drawings, kind: str | None = None) -> dict[str, Callable[[], Figure]]:
    """A function that draws each, by its name: all, or those of one kind."""
    plots = [plot for plot in drawings.plots if kind in (None, plot.kind)]
    return {plot.name: partial(_draw, plot, drawings.stamp) for plot in plots}
