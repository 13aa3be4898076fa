"""Check each scenario's answers against the stock's own past."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from fishref.advice import plausibility as checks
from fishref.advice.goals import featured_beta
from fishref.advice.plausibility import Check
from fishref.model.recruits import Recruitment
from fishref.notes import Note, phrase
from fishref.reference.stochastic import NO_REPLACEMENT
from fishref.steps.inputs import recruitments
from fishref.steps.job import StockJob

_ICES_REMEDY = phrase("That is beyond the data. Check `ices.blim` and `ices.btrigger`.")


def _of(job: StockJob, table: str, scenario: str) -> pd.DataFrame:
    return job.table(table)[job.table(table).scenario == scenario]


def _ices_points(job: StockJob) -> dict[str, float]:
    """The median unfished SSB, and the median catch at Fmsy."""
    unfished = job.table("ices_yield_curve").query("simulation == 'constant' and fbar == 0").ssb_q50
    return dict(zip(("B0", "MSY"), [*unfished, *job.table("control_rules").catch], strict=False))


def _points(job: StockJob, name: str) -> dict[str, float]:
    """B0, MSY and SBmsy where they exist. A stock that cannot replace itself has none: 0."""
    points = _of(job, "reference_points", name).set_index("name")
    if points.empty:
        return _ices_points(job) if name == job.table("scenarios").scenario.iloc[0] else {}
    found = {"B0": points.ssb["B0"], "MSY": points.catch["MSY"], "SBmsy": points.ssb["MSY"]}
    if points.reason["B0"] == NO_REPLACEMENT:
        return dict.fromkeys(found, 0.0)
    return {key: value for key, value in found.items() if np.isfinite(value)}


def _checks(job: StockJob, name: str, recruitment: Recruitment) -> Iterator[Check | None]:
    stock, parts, points = job.stock, _of(job, "scenarios", name), _points(job, name)
    lead, history = parts.loc[parts.weight.idxmax()], stock.history
    # Another regime's years say nothing about the future's.
    fitted = _of(job, "sr_residuals", name)
    fitted = fitted[fitted.component == lead.component]
    alike = fitted[fitted.regime == lead.regime]
    counted = np.isin(history.years, alike.year) | (len(alike) == len(fitted))

    yield checks.mean_correction(recruitment, alike.ssb.to_numpy(), alike.recruits.to_numpy())
    if "B0" in points:
        yield checks.b0_below_history(points["B0"], history.ssb[counted])
    if "MSY" in points:
        yield checks.msy_below_history(points["MSY"], history, counted)
    ours, theirs = dict(points), dict(stock.reported.points)
    if stock.reported.ssb_ratio:
        ours["SSB"], theirs["SSB"] = stock.reported.ssb_ratio, 1.0
    yield checks.differs_from_model(ours, theirs, lead.origin == "assessment")
    for rule in _of(job, "control_rules", name).itertuples():
        is_ices = rule.cuts_below_target
        for check in (
            checks.limit_below_data(rule.sb_limit, history.ssb),
            checks.target_above_data(rule.sb_target, history.ssb),
        ):
            yield replace(check, remedy=_ICES_REMEDY) if check and is_ices else check
        by_beta = _of(job, "abc", name).set_index("beta")
        abc = by_beta.loc[featured_beta(by_beta.index, 1.0 if is_ices else job.config.advice.beta)]
        is_cut = abc.name == 0 or abc.ssb_mean < (rule.sb_target if is_ices else rule.sb_limit)
        yield checks.abc_jump(abc.abc, history.catch, is_cut)
    drifts = _of(job, "convergence", name)
    yield checks.not_converged(dict(zip(drifts["name"], drifts.moved, strict=True)))
    for rho in job.table("vpa_mohn").query("quantity == 'ssb'").rho:
        yield checks.retrospective(rho, stock.biology().generation_time())
    shifts = job.table("shift_test")
    for shift in shifts[shifts.model.isin(parts.model)].nlargest(1, "share").itertuples():
        yield checks.shift_by_chance(shift.model, shift.share)


def run(job: StockJob) -> None:
    """Make `plausibility`. Its notes are the failed checks' sentences, for the report."""
    for name, recruitment in recruitments(job).items():
        for check in filter(None, _checks(job, name, recruitment)):
            failure = [] if check.passed else [check.finding, Note("warning", check.remedy)]
            row = {"check": check.name, "value": check.value, "bound": check.bound}
            message = " ".join(each.text for each in failure or [check.finding])
            job.add_rows("plausibility", [row], scenario=name, passed=check.passed, message=message)
            job.topic = check.name
            for each in failure:
                job.note(each, name)
