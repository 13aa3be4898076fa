"""Reference periods, fleet control, steepness and dynamic B0."""

from collections.abc import Iterator
from typing import Any

from fishref.reporting import formats as f
from fishref.reporting.blocks import (
    Block,
    Cell,
    Heading,
    Notes,
    Paragraph,
    Show,
    cross,
    pictures,
    tabulate,
    text,
    value,
)
from fishref.reporting.results import Results
from fishref.reporting.terms import CONTROLS, DEVIATIONS, cuts_of

_MOST_AGES = 16
"""More would not fit across a page; the stored table has them all."""


def _periods(r: Results) -> Iterator[Block]:
    _, table = r._, r["f_ratios"]
    yield Heading(_("F against the reference points"), 2)
    table = table[~table.name.str.fullmatch("F[6-9]0%SPR")].assign(period=table.period.map(_))
    table = table.assign(name=table.name.replace("Fmsy_female", f"Fmsy ({_('female')})"))
    caption = _(
        "Each period's F over the reference F; above 1 is more fishing than the reference. Fmsy is "
        "deterministic, from the scenario {scenario}. A dash means that the point does not exist.",
        scenario=r.titles.quoted(table.scenario.iloc[-1]),
    )
    yield cross(caption, "f_ratios", table, "name", "period", _("Point"), value("f_ratio", f.fixed))
    yield from pictures(r, "periods")


def _fleet_f(r: Results) -> Iterator[Block]:
    _, table = r._, r.of("fleet_f_at_age", 0, "cut")
    if len(table) and table.age.nunique() <= _MOST_AGES:
        sex = table.sex.map(lambda sex: f", {_(sex)}" * (table.sex.nunique() > 1))
        yield cross(
            _("Current F per year, by fleet and age."),
            "fleet_f_at_age",
            table.assign(fleet=table.fleet + sex),
            "fleet",
            "age",
            _("Age (years)"),
            lambda row: f.fixed(row.f, 3),
        )


def _control(r: Results, control: str) -> Iterator[Block]:
    _, table, fleets = r._, r.of("fleet_options", control, "control"), cuts_of(r, control)
    yield Heading(_(CONTROLS[control]))
    options = table.drop_duplicates("option")
    yield Paragraph(
        _(
            "{met} of {count} combinations of cuts meet all criteria in all years.",
            met=options.meets_all.sum(),
            count=len(options),
        )
    )
    unit = r._(r.stock.biomass_unit or "input units") if control == "catch" else _("peak F")
    by_year = table.set_index(["option", "year"])

    def cut(column: str) -> Show:
        return lambda row: Cell(f"{options.at[row.Index, column]:,g}", mark=row.meets_all)

    def ratios(year: int) -> Show:
        def show(row: Any) -> Cell:
            at = by_year.loc[row.option, year]
            shown = " / ".join(f.fixed(at[f"{name}_ratio"]) for name in ("ssb", "biomass", "catch"))
            return Cell(
                "*" * bool(at.capped) + shown, 0.6 if at.meets_criteria else None, row.meets_all
            )

        return show

    yield tabulate(
        _(
            "SSB / biomass / mean catch so far, each over its criterion, without recruitment "
            "noise. "
            "Shaded cells meet all three, and bold rows do so in every year. A star marks a catch "
            "that the stock could not supply."
        ),
        "fleet_options",
        options,
        {
            _("Cut in {fleet} ({unit})", fleet=fleet, unit=unit): cut(column)
            for column, fleet in fleets.items()
        }
        | {str(year): ratios(year) for year in sorted(set(table.year))},
    )
    yield from pictures(r, "worms", control)


def _quantities(r: Results) -> Iterator[Block]:
    _ = r._
    varied = {
        "steepness": _("Steepness"),
        "sd": _("Recruitment sd"),
        "regime": _("Recruitment ratio"),
    }
    for kind, rows in r["management_quantities"].groupby("varied", sort=False):
        yield tabulate(
            _("Management quantities. Held fixed: {held}", held=_(rows.held_fixed.iloc[0])),
            "management_quantities",
            rows,
            ({_("Period"): text("period")} if kind == "regime" else {})
            | {
                varied[kind]: value("value", f.fixed),
                f"MSY ({r.biomass.label})": value("msy", r.biomass),
                f"Bmsy ({r.biomass.label})": value("b_msy", r.biomass),
                f"Smsy ({r.ssb.label})": value("s_msy", r.ssb),
                "Bmsy / B0": value("b_msy_over_b0", f.fixed),
                "Smsy / S0": value("s_msy_over_s0", f.fixed),
                _("Last catch / MSY"): value("catch_over_msy", f.fixed),
                _("Last B / Bmsy"): value("biomass_over_b_msy", f.fixed),
                _("Last S / Smsy"): value("ssb_over_s_msy", f.fixed),
                _("Fmsy / current F"): value("f_multiplier", f.fixed),
            },
        )


def steepness(r: Results) -> Iterator[Block]:
    """The appendix on steepness, if that was analysed."""
    _ = r._
    if not (
        len(r["management_quantities"])
        or len(r.of("figures", "steepness", "kind"))
        or r.notes("tuna_notes", topic="steepness")
    ):
        return
    yield Heading(_("Steepness and the impact of fishing"), 2, appendix=True)
    yield Notes(r.notes("tuna_notes", topic="steepness"))
    yield from _quantities(r)
    if len(r["yield_lost"]):
        yield cross(
            _("Equilibrium yield lost (% of MSY) by fishing at the Fmsy of an assumed steepness."),
            "yield_lost",
            r["yield_lost"],
            "true_steepness",
            "assumed_steepness",
            f"{_('Truth')} \\ {_('Assumed')}",
            lambda row: Cell(
                f.percent(row.yield_lost, 1),
                row.yield_lost if row.yield_lost >= 0 else None,
                warm=True,
            ),
        )
    yield from pictures(r, "steepness")
    if len(r["steepness_bias"]):
        yield tabulate(
            _(
                "Steepness fitted to simulated SSB and recruits. The stock's own deviations keep "
                "any "
                "regime shifts, which random ones do not."
            ),
            "steepness_bias",
            r["steepness_bias"],
            {
                _("Simulated with"): text("deviations", lambda kind: _(DEVIATIONS[kind])),
                _("True steepness"): value("true_steepness", f.fixed),
                _("Median"): value("q50", f.fixed),
                _("80% interval"): lambda row: f"{f.fixed(row.q10)} – {f.fixed(row.q90)}",
                _("Bias"): lambda row: f"{f.fixed(row.bias, 3)} ± {f.fixed(row.bias_se, 3)}",
            },
        )
    yield from pictures(r, "dynamic_b0")


def asked_for(r: Results) -> Iterator[Block]:
    """A section for the reference periods, and one for the fleets."""
    if len(r["f_ratios"]):
        yield from _periods(r)
    if len(r["fleet_f_at_age"]) or len(r["fleet_options"]):
        yield Heading(r._("Fleets"), 2)
        yield Notes(r.notes("tuna_notes", topic="fleets"))
        yield from pictures(r, "fleets")
        yield from _fleet_f(r)
        for control in r.distinct("fleet_options", "control"):
            yield from _control(r, control)
