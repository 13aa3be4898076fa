"""The scenarios besides the leading one: side by side, and then each in full."""

from collections.abc import Iterator

from fishref.reporting import formats as f
from fishref.reporting.blocks import Block, Cell, Heading, Paragraph, pictures, tabulate, value
from fishref.reporting.results import Results
from fishref.reporting.sections import projection, recruitment, reference, rules


def comparison(r: Results) -> Iterator[Block]:
    """The advice under each."""
    _, advice, unit = r._, r["advice"], r.ssb.label
    if len(advice) < 2:
        return
    lead, failed = advice.iloc[0], r["plausibility"].query("not passed")
    low, high = advice.loc[advice.abc.idxmin()], advice.loc[advice.abc.idxmax()]
    yield Heading(_("Other scenarios"), 2)
    yield Paragraph(
        _(
            "Across the scenarios the ABC runs from {low} {unit} under {lowest} to {high} under "
            "{highest}. An appendix gives each in full.",
            low=r.biomass(low.abc),
            high=r.biomass(high.abc),
            unit=r.biomass.label,
            lowest=r.titles.quoted(low.scenario),
            highest=r.titles.quoted(high.scenario),
        )
    )
    yield tabulate(
        _("Advice under each scenario at β = {beta}.", beta=f.plain(r.beta)),
        "advice",
        advice,
        {
            _("Scenario"): lambda x: Cell(
                r.titles(x.scenario), mark=x.scenario == r.lead, is_text=True
            ),
            f"{_('Target')} ({unit})": value("sb_target", r.ssb),
            f"{_('Limit')} ({unit})": value("sb_limit", r.ssb),
            f"{_('Ban')} ({unit})": value("sb_ban", r.ssb),
            _("SSB / target SSB"): value("ssb_ratio", f.fixed),
            _("F / target F"): value("f_ratio", f.fixed),
            f"ABC {lead.abc_year} ({r.biomass.label})": value("abc", r.biomass),
            _("Above target in {year} (%)", year=lead.goal_year): value(
                "p_above_target", f.probability
            ),
            _("Above limit in {year} (%)", year=lead.goal_year): value(
                "p_above_limit", f.probability
            ),
            _("Failed checks"): lambda x: str(sum(failed.scenario == x.scenario)),
        },
    )


def appendix(r: Results) -> Iterator[Block]:
    """What the body has of the leading scenario, for each of the others."""
    _ = r._
    others = [name for name in r.distinct("scenarios") if name != r.lead]
    if others:
        yield Heading(_("The other scenarios in full"), 2, appendix=True)
    for name in others:
        yield Heading(r.titles(name))
        yield from recruitment.choice(r, name)
        if len(r.of("reference_points", name)):
            yield from reference.points_of(r, name)
        if len(r.of("projection", name)):
            yield from pictures(r, "rule", name)
            yield from projection.future_of(r, name)
            yield from rules.risk_of(r, name)
