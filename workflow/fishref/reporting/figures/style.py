"""One look for all figures."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cache
from textwrap import fill
from typing import Any

import matplotlib as mpl
import matplotlib.style
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.ticker import MaxNLocator

from fishref.reporting.fonts import japanese_font

# Okabe and Ito's palette, which stays distinct under all common colour blindness.
BLUE, ORANGE, GREEN, VERMILION, PURPLE, SKY, YELLOW = COLOURS = (
    "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9", "#F0E442",
)  # fmt: skip
GREY = "#666666"
MARKERS = "os^DvPX"
WIDTH = 7.4
_LINE_CHARACTERS = 130


@dataclass(frozen=True)
class Plot:
    """A figure to draw. `kind` and `subject` place it in the report; `tables` are its sources."""

    name: str
    kind: str
    subject: str
    caption: str
    tables: tuple[str, ...]
    draw: Callable[[Figure], None]
    height: float = 3.3


@cache
def _add_font() -> None:
    font_manager.fontManager.addfont(japanese_font())


def applied() -> AbstractContextManager[None]:
    """The style for a while. Neither does it reach a user's own figures, nor theirs reach ours."""
    _add_font()
    settings: dict[Any, Any] = {
        "font.family": ["DejaVu Sans", "IPAexGothic"],
        "font.size": 8.5,
        "text.parse_math": False,  # a $ in a scenario's name is only a $
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.titlesize": 9,
        "axes.titley": 1.0,  # or each drawing measures the whole panel to place its title
        "axes.prop_cycle": cycler(color=COLOURS),
        "axes.formatter.limits": (-4, 7),
        "axes.formatter.useoffset": False,
        "legend.frameon": False,
        "lines.linewidth": 1.4,
        "lines.markersize": 3.5,
        "svg.hashsalt": "fishref",  # the same figure gives the same bytes
    }
    return mpl.style.context(["default", settings])


def colour(index: int) -> str:
    """The palette's colours in turn, without the yellow that is too pale for lines."""
    return COLOURS[index % 6]


def marker(index: int) -> str:
    """Markers in turn, so that colour is never the only difference."""
    return MARKERS[index % len(MARKERS)]


def finish(axes: Axes, x: str, y: str, whole_x: bool = False, from_zero: bool = True) -> None:
    """Label the axes."""
    axes.set(xlabel=x, ylabel=y)
    if whole_x:
        axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    if from_zero:
        axes.set_ylim(bottom=0)


def _folded(label: str) -> str:
    """Broken into lines that fit the figure."""
    return fill(label, 50 if max(label) > "\u2e7f" else 90)


def legend(figure: Figure, columns: int = 5) -> None:
    """One legend under all panels, with each label once."""
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        for artist in (*axes.collections, *axes.lines, *axes.patches):
            label = str(artist.get_label())
            if label and not label.startswith(("_child", "_nolegend")):
                entries.setdefault(label, artist)
    # A leading space keeps Matplotlib from hiding a name that starts with an underscore.
    labels = [f" {_folded(label)}" for label in entries]
    widest = max((sum(1 + (ord(c) > 0x2E7F) for c in label) for label in labels), default=0)
    columns = max(1, min(columns, _LINE_CHARACTERS // (widest + 7)))
    figure.legend(entries.values(), labels, loc="lower center", borderaxespad=0.2, ncols=columns)
