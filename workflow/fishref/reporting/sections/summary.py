"""The summary: status, proposed reference points, recommended catch and the main risk."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from fishref.reporting import formats as f
from fishref.reporting.blocks import Block, Heading, Notes, Paragraph, tabulate, text, value
from fishref.reporting.checks import failures
from fishref.reporting.results import Results
from fishref.reporting.sections import ices
from fishref.reporting.sections.recruitment import flag_warnings


def _status(r: Results, lead: Any) -> str:
    _ = r._
    if lead.ssb > lead.sb_target:
        standing = _("That is above the target.")
    elif lead.ssb > lead.sb_limit:
        standing = _("That is below the target but above the limit.")
    elif lead.ssb > lead.sb_ban:
        standing = _("That is below the limit, where the rule cuts F.")
    else:
        standing = _("That is below the ban level, where the rule stops fishing.")
    size = _(
        "SSB in {year} is {ssb} {unit}, {ratio} times the target.",
        year=lead.status_year,
        ssb=r.ssb(lead.ssb),
        unit=r.ssb.label,
        ratio=f.fixed(lead.ssb_ratio),
    )
    pressure = _("F is {ratio} times the target F.", ratio=f.fixed(lead.f_ratio))
    return _.join([size, standing] + [pressure] * bool(np.isfinite(lead.f_ratio)))


def _points(r: Results, lead: Any) -> str:
    _, rule = r._, r.of("control_rules", lead.scenario).iloc[0]
    return _(
        "Under the scenario {scenario}, the target SSB is {target}, the limit {limit} and the ban "
        "level {ban} {unit}. The target F is {f} times current F, and gives a long-term mean "
        "catch of {catch} {catch_unit}.",
        scenario=lead.scenario,
        target=r.ssb(rule.sb_target),
        limit=r.ssb(rule.sb_limit),
        ban=r.ssb(rule.sb_ban),
        unit=r.ssb.label,
        f=f.fixed(rule.f_multiplier),
        catch=r.biomass(rule.catch),
        catch_unit=r.biomass.label,
    )


def _catch(r: Results, lead: Any) -> str:
    _, answers = r._, r.of("largest_beta", lead.scenario, "assumed")
    largest = answers.beta[answers.basis == "projection"].iloc[0]
    goals = {"target": f.percent(lead.goal_above_target), "limit": f.percent(lead.goal_above_limit)}
    advice = _(
        "With β = {beta}, the recommended catch (ABC) for {year} is {abc} {unit}. SSB in {later} "
        "is then above the target with probability {target}% and above the limit with {limit}%.",
        beta=f.plain(lead.beta),
        year=lead.abc_year,
        abc=r.biomass(lead.abc),
        unit=r.biomass.label,
        later=lead.goal_year,
        target=f.probability(lead.p_above_target),
        limit=f.probability(lead.p_above_limit),
    )
    if lead.failed_checks:
        checks = lead.failed_checks.replace(" ", ", ")
        doubt = _(
            "Do not use this ABC before these failed checks are explained: {checks}.", checks=checks
        )
        advice = _.join([advice, doubt])
    if np.isnan(largest):
        return _.join([advice, _("No β meets the goals of {target}% and {limit}%.", **goals)])
    met = _(
        "The largest β that meets the goals of {target}% and {limit}% is {beta}.",
        beta=f.plain(largest),
        **goals,
    )
    return _.join([advice, met])


def _risk(r: Results, lead: Any) -> str:
    _, rows = r._, r.of("robustness", lead.scenario, "assumed")
    rows = rows[rows.beta == lead.beta]
    if rows.empty:
        return _(
            "This scenario's rule was not tested in an MSE, so its risk from a wrong model is "
            "not known."
        )
    worst = rows.sort_values(["p_above_limit", "p_above_target"], kind="stable").iloc[0]
    odds = {
        "year": worst.year,
        "limit": f.probability(worst.p_above_limit),
        "target": f.probability(worst.p_above_target),
    }
    if set(rows.truth) == {lead.scenario}:
        found = _(
            "Only this scenario was tested, so the risk from a wrong recruitment model is not "
            "known. With catches set from two-year-old numbers, SSB in {year} is above the limit "
            "with probability {limit}% and above the target with {target}%.",
            **odds,
        )
    else:
        found = _(
            "The worst truth tested is {truth}. If it holds and catches follow this scenario, SSB "
            "in {year} is above the true limit with probability {limit}% and above the true "
            "target with {target}%.",
            truth=worst.truth,
            **odds,
        )
    answers = r.of("largest_beta", lead.scenario, "assumed")
    safe = answers.beta[answers.all_truths].iloc[0]
    if np.isnan(safe):
        return _.join([found, _("In the MSE, no β meets the goals under all truths tested.")])
    largest = _(
        "In the MSE, the largest β that meets the goals under all truths tested is {beta}.",
        beta=f.plain(safe),
    )
    return _.join([found, largest])


def blocks(r: Results) -> Iterator[Block]:
    """The section."""
    _, advice = r._, r["advice"]
    yield Heading(_("Summary"), 2)
    failed = failures(r["plausibility_notes"], _)
    yield Notes([("failure", f"{name}, {check}. {message}") for name, check, message in failed])
    if len(r["ices_history"]):
        yield from ices.headlines(r)
    elif len(advice):
        lead = next(advice.itertuples())
        yield Paragraph(_status(r, lead), _("Status."))
        yield Paragraph(_points(r, lead), _("Proposed reference points."))
        yield Paragraph(_catch(r, lead), _("Recommended catch."))
        yield Paragraph(_risk(r, lead), _("Main risk."))
    elif r.job.stock.at_age is None:
        yield Paragraph(
            _(
                "The input has only SSB and recruits, so this report stops after the "
                "stock-recruit fits. Reference points, projections and the MSE need numbers, F, "
                "M, weight and maturity at age."
            )
        )
        for part in r["scenarios"].head(1).itertuples():
            yield Paragraph(
                _("The scenario {scenario} uses {model}.", scenario=part.scenario, model=part.model)
            )
    else:
        yield Paragraph(
            _("No scenario has all the reference points that a rule needs, so there is no advice.")
        )
    if remarks := r.job.config.remarks:
        yield Paragraph(remarks, _("Remarks."))
    notes = [n for n in r.job.inputs if n.endswith("_notes") and n != "plausibility_notes"]
    yield Notes([n for table in notes for n in r.notes(table, "warning")] + flag_warnings(r))
    if len(advice) and not r.is_ices:
        unit, year = r.ssb.label, lead.goal_year
        yield tabulate(
            _("Advice under each scenario at β = {beta}.", beta=f.plain(r.beta)),
            "advice",
            advice,
            {
                _("Scenario"): text("scenario"),
                f"{_('Target')} ({unit})": value("sb_target", r.ssb),
                f"{_('Limit')} ({unit})": value("sb_limit", r.ssb),
                f"{_('Ban')} ({unit})": value("sb_ban", r.ssb),
                _("SSB / target SSB"): value("ssb_ratio", f.fixed),
                _("F / target F"): value("f_ratio", f.fixed),
                f"ABC {lead.abc_year} ({r.biomass.label})": value("abc", r.biomass),
                **(
                    {_("Failed checks"): text("failed_checks")} if any(advice.failed_checks) else {}
                ),
                _("Above target in {year} (%)", year=year): value("p_above_target", f.probability),
                _("Above limit in {year} (%)", year=year): value("p_above_limit", f.probability),
            },
        )
