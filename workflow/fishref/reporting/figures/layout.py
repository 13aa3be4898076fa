"""Fit a grid of panels and its legend into a figure, without drawing it first.

Matplotlib's own layout engines measure every tick twice over, which takes as long as the drawing.
Here only the widest label of each axis and the legend are measured. Lengths are in inches.
"""

import re
from typing import Any

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.markers import TICKDOWN, TICKLEFT
from matplotlib.transforms import ScaledTranslation

_LINE = 0.125
"""The height of a line of text."""
_TICK = 0.1
"""A tick mark and the gap to its label."""
_LABEL = _LINE + 0.06
_GAP = 0.07
_LOWEST_PANEL = 1.3


def _tick_labels(axis: Axis) -> tuple[list[float], list[str]]:
    """The place along the axis, from 0 to 1, and the text of each tick in view."""
    ticks, scale = axis.get_majorticklocs(), axis.get_transform()
    labels = axis.get_major_formatter().format_ticks(list(ticks))
    low, high = scale.transform(axis.get_view_interval())
    places = (scale.transform(ticks) - low) / (high - low)
    seen = [(x, label) for x, label in zip(places, labels, strict=True) if -1e-9 <= x <= 1 + 1e-9]
    return [x for x, _ in seen], [label for _, label in seen]


class _Ruler:
    def __init__(self, figure: Figure) -> None:
        self._renderer, self._dpi = FigureCanvasAgg(figure).get_renderer(), figure.dpi

    def width(self, axes: Axes, text: str) -> float:
        font = axes.yaxis.label.get_fontproperties()
        return float(self._renderer.get_text_width_height_descent(text, font, False)[0] / self._dpi)

    def left_of(self, axes: Axes) -> float:
        labels = _tick_labels(axes.yaxis)[1]
        widest = self.width(axes, max(labels, key=len, default="0"))
        label = axes.get_ylabel()
        return _TICK + widest + _LABEL * bool(label) + _LINE * label.count("\n")

    def fold_label(self, axes: Axes, room: float) -> None:
        """A label that is longer than its panel gets its unit on a second line."""
        label = axes.get_ylabel()
        if "\n" not in label and label and self.width(axes, label) > room:
            axes.set_ylabel(re.sub(r" ?([(（][^(（]*)$", r"\n\1", label, count=1))

    def right_of(self, axes: Axes) -> float:
        """Half of the last label may hang over the panel's edge."""
        places, labels = _tick_labels(axes.xaxis)
        return self.width(axes, labels[-1]) / 2 if labels and places[-1] > 0.9 else 0.0


def _above(axes: Axes) -> float:
    return _LABEL if axes.get_title() or axes.yaxis.get_major_formatter().get_offset() else 0.0


def _below(axes: Axes) -> float:
    return _TICK + _LINE + _LABEL * bool(axes.get_xlabel())


def _draw_plainly(axes: Axes, axis: Axis) -> None:
    """Replace an axis by its marks as one line, its labels and its title.

    Matplotlib's own ticks are five artists each, and took a third of the time of every figure.
    """
    is_x, (places, labels) = axis is axes.xaxis, _tick_labels(axis)
    figure, zeros = axes.figure, [0.0] * len(places)
    x, y = (places, zeros) if is_x else (zeros, places)
    look: dict[str, Any] = {
        "marker": TICKDOWN if is_x else TICKLEFT,
        "ms": 3.5,
        "mew": 0.8,
        "color": "black",
    }
    figure.add_artist(Line2D(x, y, linestyle="", transform=axes.transAxes, **look))
    away = ScaledTranslation(-_TICK * (not is_x), -_TICK * is_x, figure.dpi_scale_trans)
    look = {"ha": "center", "va": "top"} if is_x else {"ha": "right", "va": "center_baseline"}
    if axis.get_tick_params().get("labelbottom" if is_x else "labelleft", True):
        for place in zip(x, y, labels, strict=True):
            figure.text(*place, transform=axes.transAxes + away, **look)
        if offset := axis.get_major_formatter().get_offset():
            corner = (1, -0.12, "right", "top") if is_x else (0, 1.01, "left", "bottom")
            figure.text(*corner[:2], offset, ha=corner[2], va=corner[3], transform=axes.transAxes)
    figure.add_artist(axis.label)
    axis.set_visible(False)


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
        axes.xaxis.set_label_coords(0.5, -(_TICK + _LABEL - 0.02) / up)
        lines = _LINE * (1 + axes.get_ylabel().count("\n"))
        axes.yaxis.set_label_coords(-(left[index % columns] - _GAP - lines) / across, 0.5)
        for axis in (axes.xaxis, axes.yaxis):
            _draw_plainly(axes, axis)
