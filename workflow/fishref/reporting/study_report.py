"""The report of the Floss against Fmsy study."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from fishref.reporting import formats as f
from fishref.reporting.blocks import Block, Cell, Heading, Notes, Paragraph, cross, pictures, value
from fishref.reporting.document import document
from fishref.reporting.page import report
from fishref.reporting.results import Results
from fishref.reporting.word import word
from fishref.stages.output import Output
from fishref.stages.results.result import Result
from fishref.steps.provenance import Record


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
    yield Notes([(row.level, r.titles.note(row)) for row in r["study_notes"].itertuples()])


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


def run(r: Results, records: list[Record]) -> Result:
    """The study's page and Word file."""
    whole, out = document(r, _blocks(r), records, simulated=True, links={}), Output()
    out.hand_in("page", report(whole))
    out.hand_in("word", word(whole))
    return Result(out)
