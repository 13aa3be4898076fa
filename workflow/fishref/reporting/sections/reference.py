"""Reference points: stochastic ones by scenario, then per recruit."""

from collections.abc import Iterator
from typing import Any

from fishref.reporting import formats as f
from fishref.reporting.blocks import (
    Block,
    Heading,
    Notes,
    Paragraph,
    Show,
    pictures,
    tabulate,
    text,
    value,
)
from fishref.reporting.results import Results
from fishref.reporting.sections import assessment

_RATIO = f.Scale(1.0, "")
_MOST_AGES = 16
"""More would fill a paragraph; the table `reference_f_at_age` has them all."""


def _absent(r: Results, rows: Any) -> Notes:
    missing = rows[rows.reason != ""].itertuples()
    return Notes(
        [
            (
                "note",
                r._("{name} does not exist. {reason}", name=_spaced(p.name), reason=r._(p.reason)),
            )
            for p in missing
        ]
    )


def _at_msy(r: Results, name: str, msy: Any) -> Iterator[Block]:
    _, table = r._, r.of("reference_f_at_age", name).query("name == 'MSY'")
    if table.empty:
        return
    sentences = []
    for sex, rows in table.groupby("sex", sort=False) if len(table) <= _MOST_AGES else ():
        ages = f"{rows.age.min()}–{rows.age.max()}" + "+" * r.stock.ages().plus_group
        ages += f" ({_(sex)})" * (table.sex.nunique() > 1)
        values = ", ".join(f.fixed(each, 3) for each in rows.f)
        sentences.append(_("Fmsy at ages {ages} is {values}.", ages=ages, values=values))
    sentences.append(
        _(
            "The last assessed SSB is {ssb} times SBmsy, the last catch {catch} times MSY, and "
            "current F {f} times Fmsy.",
            ssb=f.fixed(msy.last_ssb_ratio),
            catch=f.fixed(msy.last_catch_ratio),
            f=f.fixed(msy.current_f_ratio),
        )
    )
    yield Paragraph(_.join(sentences))


def _spaced(name: str) -> str:
    return name.replace("_", " ")


def points_of(r: Results, name: str) -> Iterator[Block]:
    """One scenario's points, its yield curve and its status."""
    _, points = r._, r.of("reference_points", name)
    for rule in r.of("control_rules", name).itertuples():
        keys = ("f", "target", "limit", "ban")
        bases = {key: _spaced(_(getattr(rule, f"{key}_basis"))) for key in keys}
        yield Paragraph(
            _(
                "The rule rests on these points. F: {f}; target: {target}; limit: {limit}; fishing "
                "ban level: {ban}.",
                **bases,
            )
        )
    yield Notes(r.notes("reference_notes", name))
    yield tabulate(
        _("{scenario}: long-term means ± Monte Carlo standard errors.", scenario=r.titles(name)),
        "reference_points",
        points,
        {
            _("Point"): text("name", _spaced),
            r.label("ssb"): lambda p: r.ssb.with_error(p.ssb, p.ssb_se),
            "SSB / B0": value("ssb_over_b0", f.fixed),
            r.label("catch"): lambda p: r.biomass.with_error(p.catch, p.catch_se),
            _("F / current F"): lambda p: _RATIO.with_error(p.f_multiplier, p.f_multiplier_se),
            _("SPR (% of unfished)"): lambda p: f.percent(p.spr, 1),
            _("Exploitation rate (%)"): lambda p: f.percent(p.exploitation_rate, 1),
        },
    )
    yield _absent(r, points)
    yield from _at_msy(r, name, points.set_index("name").loc["MSY"])
    yield from _beside_others(r, name)
    for kind in ("yield_curve", "kobe"):
        yield from pictures(r, kind, name)


def _scale_of(r: Results, quantity: str) -> tuple[str, f.Scale]:
    if quantity in ("ssb", "SBmsy"):
        return r.label("ssb"), r.ssb
    return (
        (r.label("catch"), r.biomass)
        if quantity in ("catch", "MSY")
        else (r._("F / current F"), _RATIO)
    )


def _scaled(r: Results, *columns: str) -> Show:
    return lambda row: " – ".join(_scale_of(r, row.quantity)[1](getattr(row, c)) for c in columns)


def _beside_others(r: Results, name: str) -> Iterator[Block]:
    """The points beside any printed ones, and MSY under the bootstrap."""
    _, quantity = r._, {r._("Quantity"): text("quantity", lambda each: _scale_of(r, each)[0])}
    if len(printed := r.of("printed_points", name)):
        yield tabulate(
            _("Printed reference points beside those computed here."),
            "printed_points",
            printed,
            {_("Point"): text("name", _spaced), **quantity}
            | {_("Printed"): _scaled(r, "printed"), _("Computed"): _scaled(r, "computed")}
            | {_("Difference (%)"): lambda row: f.percent(row.difference, 1)},
        )
    if len(intervals := r.of("msy_uncertainty", name)):
        yield tabulate(
            _("The MSY point under the residual bootstrap of a, b, sd and ρ."),
            "msy_uncertainty",
            intervals,
            {_("Model"): text("model", r.titles.short_model), **quantity}
            | {_("Estimate"): _scaled(r, "estimate"), _("80% interval"): _scaled(r, "q10", "q90")}
            | {_("95% interval"): _scaled(r, "q025", "q975")}
            | {_("Draws without an MSY"): lambda row: f"{row.without_msy} / {row.bootstraps}"},
        )
        yield Notes(r.notes("msy_uncertainty_notes"))


def blocks(r: Results) -> Iterator[Block]:
    """The section, for the leading scenario."""
    _ = r._
    if r["reference_points"].empty:
        return
    yield Heading(_("Reference points"), 2)
    yield from assessment.life_history(r)
    yield Heading(_("The proposed points and the stock's status"))
    yield Paragraph(
        _(
            "MSY is the highest long-term mean catch at a constant F, and B0 the unfished state. "
            "0.6MSY and 0.1MSY give those shares of MSY at a higher F. From 0.95MSY low to "
            "0.95MSY runs the range of F that gives at least 95% of MSY. Fp05 is the constant F "
            "with a long-term risk of 5% that SSB is below the limit. Floss holds the stock at "
            "its lowest assessed SSB, and F(SSB-ATHL) keeps projected SSB above the mean of the "
            "ten lowest years with the probability set."
        )
    )
    yield Notes(r.notes("reference_notes", ""))
    yield from points_of(r, r.lead)


def appendix(r: Results) -> Iterator[Block]:
    """The points that need no curve."""
    _ = r._
    if r["per_recruit"].empty:
        return
    yield Heading(_("Per-recruit points"), 2, appendix=True)
    yield tabulate(
        _("Points that need no stock-recruit curve."),
        "per_recruit",
        r["per_recruit"],
        {
            _("Point"): text("name"),
            _("F / current F"): value("f_multiplier", f.number),
            _("SPR (% of unfished)"): lambda p: f.percent(p.spr, 1),
        },
    )
    yield _absent(r, r["per_recruit"])
    yield from pictures(r, "per_recruit")
