"""Fit a grid of panels and its legend into a figure, without drawing it first.

Matplotlib's own layout engines measure every tick twice over, which takes as long as the drawing.
Here only the widest label of each axis and the legend are measured. Lengths are in inches.
"""

import re

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from fishref.reporting.figures.ticks import TICK, draw_plainly, tick_labels

_LINE = 0.125
"""The height of a line of text."""
_LABEL = _LINE + 0.06
_GAP = 0.07
_LOWEST_PANEL = 1.3


class _Ruler:
    def __init__(self, figure: Figure) -> None:
        self._renderer, self._dpi = FigureCanvasAgg(figure).get_renderer(), figure.dpi

    def width(self, axes: Axes, text: str) -> float:
        font = axes.yaxis.label.get_fontproperties()
        return float(self._renderer.get_text_width_height_descent(text, font, False)[0] / self._dpi)

    def left_of(self, axes: Axes) -> float:
        labels = tick_labels(axes.yaxis)[1]
        widest = self.width(axes, max(labels, key=len, default="0"))
        label = axes.get_ylabel()
        return TICK + widest + _LABEL * bool(label) + _LINE * label.count("\n")

    def fold_label(self, axes: Axes, room: float) -> None:
        """A label that is longer than its panel gets its unit on a second line."""
        label = axes.get_ylabel()
        if "\n" not in label and label and self.width(axes, label) > room:
            axes.set_ylabel(re.sub(r" ?([(（][^(（]*)$", r"\n\1", label, count=1))

    def right_of(self, axes: Axes) -> float:
        """Half of the last label may hang over the panel's edge."""
        places, labels = tick_labels(axes.xaxis)
        return self.width(axes, labels[-1]) / 2 if labels and places[-1] > 0.9 else 0.0


def _above(axes: Axes) -> float:
    return _LABEL if axes.get_title() or axes.yaxis.get_major_formatter().get_offset() else 0.0


def _below(axes: Axes) -> float:
    return TICK + _LINE + _LABEL * bool(axes.get_xlabel())


def arrange(figure: Figure, headroom: float = 0.0) -> None:
    """Place the panels, which `subplots` made. A long legend makes the figure taller."""
    ruler, (width, height) = _Ruler(figure), figure.get_size_inches()
    grid = figure.axes[0].get_gridspec()
    assert grid is not None
    rows, columns = grid.get_geometry()
    legend = sum(each.get_window_extent().height / figure.dpi + _GAP for each in figure.legends)

    def place(left: list[float], right: list[float], above: float) -> None:
        below = max(map(_below, figure.axes)) + _GAP
        taken = legend + headroom + rows * (above + below)
        tall = max(height, taken + rows * _LOWEST_PANEL)
        figure.set_size_inches(width, tall)
        across, up = (width - sum(left) - sum(right)) / columns, (tall - taken) / rows
        for index, axes in enumerate(figure.axes):
            row, column = divmod(index, columns)
            x = sum(left[: column + 1]) + sum(right[:column]) + column * across
            y = legend + below + (rows - 1 - row) * (up + above + below)
            axes.set_position((x / width, y / tall, across / width, up / tall))

    # The ticks depend on a panel's size, so they are measured once it has about the right one.
    place([0.6] * columns, [_GAP] * columns, _GAP)
    for axes in figure.axes:
        ruler.fold_label(axes, axes.get_position().height * figure.get_figheight() + _LINE)
    by_column = [figure.axes[column::columns] for column in range(columns)]
    left = [max(map(ruler.left_of, panels)) + _GAP for panels in by_column]
    place(
        left,
        [max(map(ruler.right_of, panels)) + _GAP for panels in by_column],
        max(map(_above, figure.axes)) + _GAP,
    )
    for index, axes in enumerate(figure.axes):
        across, up = axes.get_position().size * figure.get_size_inches()
        axes.xaxis.set_label_coords(0.5, -(TICK + _LABEL - 0.02) / up)
        lines = _LINE * (1 + axes.get_ylabel().count("\n"))
        axes.yaxis.set_label_coords(-(left[index % columns] - _GAP - lines) / across, 0.5)
    draw_plainly(figure)
