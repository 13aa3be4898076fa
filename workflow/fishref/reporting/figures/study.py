"""The explanatory figures of the Floss against Fmsy study."""

from functools import partial

from matplotlib.figure import Figure

from fishref.notes import phrase
from fishref.reporting import gallery
from fishref.reporting.figures import style
from fishref.reporting.figures.drawing import Drawings
from fishref.reporting.results import Results
from fishref.stages.results.result import Result

_YEAR, _S, _R, _F = (
    phrase("Year"),
    phrase("Spawners / S0"),
    phrase("Recruits / S0"),
    phrase("F (per year)"),
)
_AXES = {
    "histories": (_YEAR, _S),
    "estimators": (phrase("Steepness"), _F),
    "curves": (_S, phrase("Recruits / R0")),
    "regime_spawners": (_YEAR, _S),
    "regime_recruits": (_YEAR, _R),
    "regime_pairs": (_S, _R),
    "a_by_m": (phrase("M (per year)"), phrase("a (recruits per spawner)")),
    "f_by_spr": (phrase("SPR (% of unfished)"), _F),
    "f_by_depletion": (phrase("Spawners (% of S0)"), _F),
}
_HALVES = {"early": phrase("First half"), "late": phrase("Second half")}
_FIGURES = {
    "histories": (
        ("histories",),
        phrase("The depletion histories without noise, at the highest steepness."),
    ),
    "estimators": (
        ("estimators",),
        phrase(
            "As steepness nears 1, Fmsy shoots up. Floss rises far more gently unless Sloss is "
            "very low, so an overestimate of steepness usually harms Fmsy more."
        ),
    ),
    "curves": (
        ("curves",),
        phrase("Beverton-Holt (BH) and Ricker (RI) curves of the same steepness."),
    ),
    "regime_shift": (
        ("regime_spawners", "regime_recruits", "regime_pairs"),
        phrase(
            "A history with a more productive first half. The shift looks like a dependence "
            "of recruits on spawners."
        ),
    ),
    "a_by_m": (("a_by_m",), phrase("At a fixed steepness, a higher M means a higher a.")),
    "proxies": (
        ("f_by_spr", "f_by_depletion"),
        phrase("Proxies of Fmsy depend on M (left) and on steepness (right)."),
    ),
}


def _lines(r: Results, panels: tuple[str, ...], figure: Figure) -> None:
    for axes, panel in zip(figure.subplots(1, len(panels), squeeze=False)[0], panels, strict=True):
        for index, (name, line) in enumerate(
            r.of("study_curves", panel, "panel").groupby("series", sort=False)
        ):
            dash = (
                style.marker(index)
                if panel == "regime_pairs"
                else ("-", "--", "-.", ":")[index % 4]
            )
            colour = style.colour(index)
            if panel == "curves":
                dash, colour = ("-", "--")[index % 2], style.colour(index // 2)
            label = r._(_HALVES[name]) if panel.startswith("regime") else name
            axes.plot(line.x, line.y, dash, color=colour, label=label)
        style.finish(axes, r._(_AXES[panel][0]), r._(_AXES[panel][1]))
        if panel.startswith("f_by"):
            axes.legend()
    if not panel.startswith("f_by"):
        style.legend(figure, 4 if panel != "curves" else 3)


def run(r: Results) -> Result:
    """The table `study_drawings` and the folder of figures."""
    plots = [
        style.Plot(
            name, "study", "", r._(caption), ("study_curves",), partial(_lines, r, panels), 2.9
        )
        for name, (panels, caption) in _FIGURES.items()
        if len(r.of("study_curves", panels[0], "panel"))
    ]
    drawn = Drawings(r, "study_drawings", plots, simulated=True).rows()
    out = gallery.hang(drawn)
    out.add_rows("study_drawings", drawn)
    return Result(out)
