"""The marks and labels of every axis of a figure, as a few artists. Lengths are in inches.

Matplotlib's own ticks are five artists each, with every label laid out anew. That took half the
time of a figure. Here each digit is one marker, stamped wherever it occurs.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.lines import Line2D
from matplotlib.markers import TICKDOWN, TICKLEFT
from matplotlib.path import Path
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D

TICK = 0.1
"""A tick mark and the gap to its label."""
_NUMBER = re.compile(r"[-−+0-9.,%]+")


def tick_labels(axis: Axis) -> tuple[list[float], list[str]]:
    """The place along the axis, from 0 to 1, and the text of each tick in view."""
    ticks, scale = axis.get_majorticklocs(), axis.get_transform()
    labels = axis.get_major_formatter().format_ticks(list(ticks))
    low, high = scale.transform(axis.get_view_interval())
    places = (scale.transform(ticks) - low) / (high - low)
    seen = [(x, label) for x, label in zip(places, labels, strict=True) if -1e-9 <= x <= 1 + 1e-9]
    return [x for x, _ in seen], [label for _, label in seen]


@cache
def _glyph(character: str) -> tuple[Path, float]:
    """Its outline, and how far it moves the pen."""
    look = FontProperties()
    font = get_font(findfont(look))
    font.set_size(look.get_size_in_points(), 72)
    advance = font.load_char(ord(character)).linearHoriAdvance / 2**16 / 72
    return TextPath((0, 0), character, prop=look).transformed(Affine2D().scale(1 / 72)), advance


def _characters(label: str, x: float, y: float, is_x: bool) -> Iterator[tuple[str, float, float]]:
    """Centred under the point, or ending at its left."""
    width = sum(_glyph(each)[1] for each in label)
    height = float(np.asarray(_glyph("1")[0].vertices)[:, 1].max())
    x, y = (x - width / 2, y - height) if is_x else (x - width, y - height / 2)
    for each in label:
        yield each, x, y
        x += _glyph(each)[1]


def _ticks(axes: Axes, axis: Axis) -> Iterator[tuple[float, float, str]]:
    """Each tick's place on the figure, and its label if that is shown."""
    is_x, box = axis is axes.xaxis, axes.bbox.transformed(axes.figure.dpi_scale_trans.inverted())
    is_labelled = axis.get_tick_params().get("labelbottom" if is_x else "labelleft", True)
    for place, label in zip(*tick_labels(axis), strict=True):
        x, y = box.x0 + place * box.width * is_x, box.y0 + place * box.height * (not is_x)
        yield x, y, label if is_labelled else ""
    if is_labelled and (offset := axis.get_major_formatter().get_offset()):
        x, y, ha, va = (1, -0.12, "right", "top") if is_x else (0, 1.01, "left", "bottom")
        axes.text(x, y, offset, ha=ha, va=va, transform=axes.transAxes)


def draw_plainly(figure: Figure) -> None:
    """Replace the axes' own ticks, once the panels are in place."""
    inches, stamps = figure.dpi_scale_trans, defaultdict(list)
    for is_x in (True, False):
        marks = []
        for axes in figure.axes:
            axis = axes.xaxis if is_x else axes.yaxis
            for x, y, label in _ticks(axes, axis):
                marks.append((x, y))
                place = x - TICK * (not is_x), y - TICK * is_x
                if _NUMBER.fullmatch(label):
                    for character, *where in _characters(label, *place, is_x):
                        stamps[character].append(where)
                elif label:
                    ha, va = ("center", "top") if is_x else ("right", "center_baseline")
                    figure.text(*place, label, ha=ha, va=va, transform=inches)
            figure.add_artist(axis.label)
            axis.set_visible(False)
        look: dict[str, Any] = {"marker": TICKDOWN if is_x else TICKLEFT, "ms": 3.5, "mew": 0.8}
        x_and_y = np.reshape(marks, (-1, 2)).T
        figure.add_artist(Line2D(*x_and_y, linestyle="", color="black", transform=inches, **look))
    for character, places in stamps.items():
        look = {"facecolors": "black", "edgecolors": "none", "snap": False, "transform": inches}
        outline = [_glyph(character)[0]]
        figure.add_artist(PathCollection(outline, offsets=places, offset_transform=inches, **look))
