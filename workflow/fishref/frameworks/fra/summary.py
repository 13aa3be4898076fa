"""The paragraphs of the first page under FRA's framework."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from fishref.frameworks.fra.rules import OWN_TARGETS
from fishref.reporting import formats as f
from fishref.reporting.blocks import Block, Paragraph
from fishref.reporting.results import Results
from fishref.reporting.sections.summary import without_advice


def _own_target(r: Results, scenario: str) -> list[str]:
    """That the rule follows the assessment model's target and not MSY, if it does."""
    notes = r.of("reference_notes", scenario)
    return [*map(r.titles.note, notes[notes.template.isin(OWN_TARGETS.values())].itertuples())]


def _catch(r: Results, lead: Any) -> str:
    _, unit, abc = r._, r.in_full("catch"), r.featured("abc", lead.scenario).iloc[0]
    sentences = [
        _(
            "The acceptable biological catch (ABC) for {year} is {abc} {unit}, under the harvest "
            "control rule with β = {beta}.",
            year=lead.abc_year,
            abc=unit(lead.abc),
            unit=unit.label,
            beta=f.plain(lead.beta),
        )
    ]
    if lead.banded:
        sentences.append(
            _(
                "Its change from the year before is limited by a catch band, and it takes an F of "
                "{ratio} times the target.",
                ratio=f.fixed(abc.f_ratio_mean),
            )
        )
    if unit(abc.abc_q05) != unit(abc.abc_q95):
        sentences.append(
            _(
                "Depending on the year classes still to come, it lies between {low} and {high} "
                "with 90% probability.",
                low=unit(abc.abc_q05),
                high=unit(abc.abc_q95),
            )
        )
    for row in r.featured("vpa_abc", lead.scenario).query("assessment_error").itertuples():
        sentences.append(
            _(
                "With the assessment's own error, that interval is {low} to {high}.",
                low=unit(row.abc_q05),
                high=unit(row.abc_q95),
            )
        )
    sentences += _own_target(r, lead.scenario)
    if lead.failed_checks:
        sentences.append(_("Do not use this ABC before the failed checks are explained."))
    return _.join(sentences)


def _status(r: Results, lead: Any) -> str:
    _ = r._
    size = {
        "year": lead.status_year,
        "ssb": r.ssb(lead.ssb),
        "unit": r.ssb.label,
        "share": f.percent(lead.ssb_ratio),
    }
    if lead.ssb > max(lead.sb_target, lead.sb_limit):
        standing = _("SSB in {year} was {ssb} {unit}, above the target ({share}% of it).", **size)
    elif lead.ssb > lead.sb_limit:
        standing = _(
            "SSB in {year} was {ssb} {unit}, below the target ({share}% of it) but above the "
            "limit.",
            **size,
        )
    elif lead.ssb > lead.sb_ban:
        standing = _(
            "SSB in {year} was {ssb} {unit}, {share}% of the target and below the limit, where "
            "the rule cuts F.",
            **size,
        )
    else:
        standing = _(
            "SSB in {year} was {ssb} {unit}, below the level at which the rule closes the fishery.",
            **size,
        )
    if not r["kobe"].assessed.any():
        standing = _.join([standing, _("That year is projected from parameters, not assessed.")])
    if not np.isfinite(lead.f_ratio):
        return standing
    if lead.f_ratio == 0:
        return _.join([standing, _("The stock was not fished in that year.")])
    pressure = (
        _(
            "Fishing mortality was above the target F, at {ratio} times it.",
            ratio=f.fixed(lead.f_ratio),
        )
        if lead.f_ratio > 1
        else _(
            "Fishing mortality did not exceed the target F, at {ratio} times it.",
            ratio=f.fixed(lead.f_ratio),
        )
    )
    return _.join([standing, pressure])


def _points(r: Results, lead: Any) -> str:
    _, rule = r._, r.of("control_rules", lead.scenario).iloc[0]
    levels = {"target": r.ssb(rule.sb_target), "limit": r.ssb(rule.sb_limit), "unit": r.ssb.label}
    sentences = [
        _(
            "The proposed target is an SSB of {target} {unit}, the limit {limit} and the fishing "
            "ban level {ban}.",
            ban=r.ssb(rule.sb_ban),
            **levels,
        )
        if rule.sb_ban
        else _(
            "The proposed target is an SSB of {target} {unit} and the limit {limit}, with no "
            "fishing ban level.",
            **levels,
        ),
        _("The target F is {f} times current F.", f=f.fixed(rule.f_multiplier)),
    ]
    if np.isfinite(rule.catch):
        sentences.append(
            _(
                "In the long run it yields a mean catch of {catch} {unit}.",
                catch=r.biomass(rule.catch),
                unit=r.biomass.label,
            )
        )
    sentences.append(
        _(
            "All these figures assume the recruitment scenario {scenario}.",
            scenario=r.titles.quoted(lead.scenario),
        )
    )
    return _.join(sentences)


def _outlook(r: Results, lead: Any) -> str:
    _, answers = r._, r.of("largest_beta", lead.scenario, "assumed")
    largest = answers.beta[answers.basis == "projection"].iloc[0]
    goals = {"target": f.percent(lead.goal_above_target), "limit": f.percent(lead.goal_above_limit)}
    chances = _(
        "If the rule is followed, the probability that SSB in {year} is above the target is "
        "{target}%, and above the limit {limit}%.",
        year=lead.goal_year,
        target=f.probability(lead.p_above_target),
        limit=f.probability(lead.p_above_limit),
    )
    verdict = (
        _("None of the β tried meets the goals of {target}% and {limit}%.", **goals)
        if np.isnan(largest)
        else _(
            "Of the β tried, {beta} is the largest that meets the goals of {target}% and {limit}%.",
            beta=f.plain(largest),
            **goals,
        )
    )
    return _.join([chances, verdict])


def _risk(r: Results, lead: Any) -> str:
    _, rows = r._, r.of("robustness", lead.scenario, "assumed")
    rows = rows[rows.beta == lead.beta]
    if rows.empty:
        return _("The rule was not tested in an MSE, so its risk from a wrong model is not known.")
    worst = rows.sort_values(["p_above_limit", "p_above_target"], kind="stable").iloc[0]
    odds = {
        "year": worst.year,
        "limit": f.probability(worst.p_above_limit),
        "target": f.probability(worst.p_above_target),
    }
    if set(rows.truth) == {lead.scenario}:
        cause = _(
            "No other recruitment model was tested, so the risk from a wrong one is not known."
        )
    elif worst.truth == lead.scenario:
        cause = _(
            "None of the other recruitment models tested puts the stock at more risk than the "
            "adopted one."
        )
    else:
        cause = _(
            "The stock fares worst if catches are set as advised while the truth is the scenario "
            "{truth}.",
            truth=r.titles.quoted(worst.truth),
        )
    chances = (
        _(
            "When catches are set from two-year-old data, SSB in {year} is above the limit with a "
            "probability of {limit}%, and above the target with {target}%.",
            **odds,
        )
        if worst.truth == lead.scenario
        else _(
            "SSB in {year} is then above that scenario's limit with a probability of {limit}%, and "
            "above its target with {target}%.",
            **odds,
        )
    )
    answers = r.of("largest_beta", lead.scenario, "assumed")
    safe = answers.beta[answers.all_truths].iloc[0]
    verdict = (
        _("No β meets the goals in every case tested.")
        if np.isnan(safe)
        else _(
            "The largest β that meets the goals in every case tested is {beta}.", beta=f.plain(safe)
        )
    )
    return _.join([cause, chances, verdict])


def headlines(r: Results) -> Iterator[Block]:
    """The leading scenario's advice, and what it rests on."""
    _, lead = r._, next(r["advice"].itertuples(), None)
    if lead is None:
        yield from without_advice(r)
        return
    yield Paragraph(_catch(r, lead), _("Advice."))
    yield Paragraph(_status(r, lead), _("Status."))
    yield Paragraph(_points(r, lead), _("Reference points."))
    yield Paragraph(_outlook(r, lead), _("Outlook."))
    yield Paragraph(_risk(r, lead), _("Main risk."))
