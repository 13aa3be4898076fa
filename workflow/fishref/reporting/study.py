"""The figures and the report of the Floss against Fmsy study."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from fishref.notes import phrase
from fishref.reporting import formats as f
from fishref.reporting.blocks import Block, Cell, Heading, Notes, Paragraph, cross, pictures, value
from fishref.reporting.figures import style
from fishref.reporting.jobs import draw, write_page
from fishref.reporting.results import Results
from fishref.steps.job import Job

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


def figures(job: Job) -> None:
    """Draw the explanatory figures."""
    r = Results(job)
    plots = [
        style.Plot(
            name, "study", "", r._(caption), ("study_curves",), partial(_lines, r, panels), 2.9
        )
        for name, (panels, caption) in _FIGURES.items()
        if len(r.of("study_curves", panels[0], "panel"))
    ]
    draw(r, plots, simulated=True)


def _risk(row: Any) -> Cell:
    p, mark = row.probability, row.safer == row.estimator
    shade = 0.25 + 0.75 * p if p > 0.1 else 0.7 - 8 * p if p < 0.05 else None
    return Cell(f.fixed(p), shade, mark, warm=p > 0.1)


def _summary(r: Results, table: pd.DataFrame) -> Iterator[Block]:
    _ = r._
    yield Heading(_("Summary"), 2)
    yield Paragraph(
        _(
            "Fmsy and Floss are estimated from simulated surveys. Each is safe if it seldom "
            "exceeds "
            "the true F that depletes the stock to a threshold, given as a share of Smsy."
        )
    )
    for history, rows in table[table.estimator == "Fmsy"].groupby("stock", sort=False):
        counts = {name.lower(): (rows.safer == name).sum() for name in ("Floss", "Fmsy")}
        yield Paragraph(
            _(
                "Of {cases} combinations of scenario, steepness, noise and threshold, Floss is "
                "clearly safer in {floss} and Fmsy in {fmsy}. The rest are within two standard "
                "errors.",
                cases=len(rows),
                **counts,
            ),
            f"{history}:",
        )
    yield Notes(r.notes("study_notes"))


def _blocks(r: Results) -> Iterator[Block]:
    _, table, limits = r._, r["study_probabilities"], r["study_thresholds"]
    yield from _summary(r, table)
    yield Heading(_("Thresholds"), 2)
    limits = limits.assign(
        row=[f"{x.curve}, h = {x.steepness:g} (Smsy {x.s_msy:,.0f})" for x in limits.itertuples()],
        column=[f"{share:.0%} Smsy" for share in limits.threshold],
    )
    caption = _(
        "The F (per year) whose equilibrium is each threshold, with S0 = {s0}.",
        s0=f"{limits.s0.iloc[0]:,.0f}",
    )
    yield cross(
        caption, "study_thresholds", limits, "row", "column", _("Curve"), value("f", f.fixed)
    )
    yield Heading(_("Probability of exceeding each threshold"), 2)
    yield Paragraph(
        _(
            "Blue cells are below 0.05 and orange ones above 0.10; σ is the process error. Bold "
            "marks "
            "the clearly safer estimator. Monte Carlo errors are at most {error}.",
            error=f.fixed(table.probability_se.max(), 3),
        )
    )
    table = table.assign(
        row=[f"h = {x.steepness:g}, {x.threshold:.0%} Smsy" for x in table.itertuples()],
        column=[f"{x.stock} σ\u00a0{x.process_sd:g} {x.estimator}" for x in table.itertuples()],
    )
    for name, rows in table.groupby("scenario", sort=False):
        yield cross(
            _("Scenario {scenario}", scenario=name),
            "study_probabilities",
            rows,
            "row",
            "column",
            _("Threshold"),
            _risk,
        )
    yield Heading(_("Why the estimators differ"), 2)
    yield from pictures(r, "study")


def report(job: Job) -> None:
    """Write the study's report."""
    r = Results(job)
    write_page(r, _blocks(r), job.settings["title"] or job.name, simulated=True)
