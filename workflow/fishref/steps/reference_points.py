"""Each scenario's reference points, yield curve, control rule and Kobe ratios."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import yaml

from fishref.arrays import Array, ratio, standard_error
from fishref.config.recruitment import Rule, Scenario
from fishref.errors import SettingError
from fishref.evaluation.plan import Plan
from fishref.evaluation.projection import project_current_f
from fishref.model.biology import Biology
from fishref.model.recruits import Recruitment
from fishref.model.rules import PARTS, ControlRule
from fishref.model.streams import Replicates
from fishref.notes import note, warning
from fishref.reference import historical, status
from fishref.reference.convergence import drifts
from fishref.reference.long_run import LongRun
from fishref.reference.names import STOCHASTIC
from fishref.reference.per_recruit import PerRecruit
from fishref.reference.stochastic import Point, YieldCurve
from fishref.steps import rules
from fishref.steps.inputs import biology_of, long_run_years, recruitments, vector
from fishref.steps.job import StockJob, fitting

STANDARD_POINTS = ("MSY", "B0", "0.6MSY", "0.1MSY", "0.95MSY_low", "0.95MSY", "0.2B0")
RISK_POINT = "Fp05"
_THRESHOLDS = PARTS[1:]
_STILL_MOVING = 0.02


def _rule(
    job: StockJob, name: str, given: Rule, points: dict[str, Point], biology: Biology
) -> ControlRule | None:
    """The scenario's rule, or `None` with a warning if it rests on a point that does not exist."""
    values = rules.values(given, points)
    rules.add_errors(job, "rule_errors", name, given, points)
    for key in (key for key, value in values.items() if np.isnan(value)):
        job.add_rows("partial_rules", [values], scenario=name)
        if not biology.f.any():
            job.note(
                warning(
                    "There is no advice, because current F is 0 and so has no selectivity. Name "
                    "years with fishing in `f_current_years`."
                ),
                name,
            )
            return None
        job.note(
            warning(
                "There is no advice for this scenario, because its rule needs {point}, which "
                "does not exist. Choose another model, or give `control_rule.{key}`.",
                point=rules.sources(given)[key],
                key=key,
            ),
            name,
        )
        return None
    place = f"scenarios.{name}.control_rule"
    frozen = (
        None if given.f_at_age is None else vector(f"{place}.f_at_age", given.f_at_age, biology)
    )
    try:
        rule = ControlRule(**values, f_at_age=frozen)
    except ValueError as error:
        raise SettingError(place, str(error), "Give both `sb_limit` and `sb_ban`.") from None
    if rule.sb_limit > rule.sb_target:
        job.note(warning("The limit is above the target. Check `control_rule`."), name)
    return rule


def _yield_tables(job: StockJob, name: str, curve: YieldCurve, ages: Array) -> None:
    multipliers = curve.dense_grid()
    for multiplier, final in zip(multipliers, curve.at(*multipliers), strict=True):
        place = {"scenario": name, "f_multiplier": multiplier, "ssb": final.ssb.mean()}
        errors = {"ssb_se": standard_error(final.ssb), "catch_se": standard_error(final.catch)}
        job.add("yield_curve", place | errors, catch=[final.catch.mean()])
        job.add("yield_at_age", place, age=ages, catch=final.catch_at_age)


def _kobe(
    job: StockJob, biology: Biology, recruitment: Recruitment, rule: ControlRule, rate: float
) -> pd.DataFrame:
    """The assessed years; published parameters have none, and get their first year at current F."""
    stock = job.stock
    history, target_spr = stock.history, status.rule_spr(biology, rule)
    if stock.starts_projection:
        start = stock.start()
        paths = project_current_f(
            biology, start, recruitment, Plan(start.year, 1), Replicates(1000, job.config.seed)
        )
        years, f_ratios = paths.years, [status.f_ratio(biology, target_spr)]
        ssb, catch, biomass = (v[0].mean(axis=-1) for v in (paths.ssb, paths.catch, paths.biomass))
    else:
        years, ssb, catch, biomass = history.years, history.ssb, history.catch, history.biomass
        f_ratios = status.past_f_ratios(stock.ages(), target_spr).tolist()
    return pd.DataFrame(
        {
            "year": years,
            "ssb": ssb,
            "ssb_ratio": ratio(ssb, rule.sb_target, np.nan),
            "f_ratio": f_ratios,
            "exploitation_ratio": ratio(ratio(catch, biomass), rate, np.nan),
            "assessed": not stock.starts_projection,
        }
    )


def _rule_row(
    rule: ControlRule, bases: list[str], biology: Biology, curve: YieldCurve
) -> dict[str, Any]:
    final = curve.at(rule.f_multiplier)[0] if not curve.reason else None
    frozen = rule.f_at_age is not None
    equivalent = PerRecruit(biology).equivalent_multiplier(status.rule_spr(biology, rule))
    f_at_age = np.asarray(biology.times(rule.f_multiplier, rule.fished(biology).total_f))
    return {
        "f_multiplier": equivalent if frozen else rule.f_multiplier,
        **{key: getattr(rule, key) for key in _THRESHOLDS},
        "frozen": frozen,
        "f_at_age": " ".join(map(repr, f_at_age.ravel().tolist())),
        "catch": final.catch.mean() if final else np.nan,
        "exploitation_rate": float(ratio(final.catch.mean(), final.biomass.mean()))
        if final
        else np.nan,
        **dict(zip(("f_basis", "target_basis", "limit_basis", "ban_basis"), bases, strict=True)),
    }


def _printed_rows(scenario: Scenario, points: dict[str, Point]) -> Iterator[dict[str, Any]]:
    for name, printed in scenario.printed.items():
        for quantity, value in printed.model_dump(exclude_none=True).items():
            computed = getattr(points[name], quantity)
            yield {
                "name": name,
                "quantity": quantity,
                "printed": value,
                "computed": computed,
                "computed_se": getattr(points[name], f"{quantity}_se"),
                "difference": float(ratio(computed, value, np.nan)) - 1,
            }


def _freeze(job: StockJob, rows: list[dict[str, Any]], sexes: int) -> None:
    scenarios = {}
    for row in rows:
        f_at_age = np.array(row["f_at_age"].split(), dtype=float).reshape(sexes, -1).tolist()
        frozen = {"f_at_age": f_at_age if sexes > 1 else f_at_age[0]}
        scenarios[row["scenario"]] = {
            "control_rule": frozen | {k: float(row[k]) for k in _THRESHOLDS}
        }
    text = yaml.safe_dump(
        {"scenarios": scenarios}, sort_keys=False, allow_unicode=True, default_flow_style=None
    )
    heading = (
        "# Paste a `control_rule` into its scenario to keep it when the assessment is updated.\n"
    )
    job.hand_in("frozen_rules", heading + text)


def _historical(
    job: StockJob,
    biology: Biology,
    recruitment: Recruitment,
    curve: YieldCurve,
    replicates: Replicates,
) -> dict[str, Point]:
    settings, ssb = job.config.reference_points, job.stock.history.ssb
    recruits = recruitment.for_replicates(replicates.index)
    run = LongRun(biology, job.stock.start(), recruits, replicates, settings.athl_years)
    found = curve.reason or historical.f_athl(
        run, ssb, settings.athl_probability, biology.multiplier_limit
    )
    return {
        "Floss": historical.f_loss(PerRecruit(biology), recruitment, ssb),
        "F(SSB-ATHL)": Point(reason=found) if isinstance(found, str) else curve.point_at(*found),
    }


def _convergence(
    job: StockJob, name: str, biology: Biology, recruitment: Recruitment, used: dict[str, Point]
) -> None:
    config = job.config
    replicates = Replicates(config.reference_points.replicates, config.seed)
    years = long_run_years(biology, config)
    found = drifts(biology, job.stock.start(), recruitment, replicates, years, used)
    job.add_rows("convergence", ({"name": k} | vars(v) for k, v in found.items()), scenario=name)
    if moving := [point for point, drift in found.items() if drift.moved > _STILL_MOVING]:
        job.note(
            note(
                "After {years} years the SSB at {points} has not converged: it is still moving.",
                years=years,
                points=", ".join(moving),
            ),
            name,
        )


def _remark(job: StockJob, name: str, points: dict[str, Point]) -> None:
    msy = points["MSY"]
    if msy.ssb_se > 0.05 * msy.ssb:
        job.note(
            warning(
                "The Monte Carlo error of SBmsy is {share}. Raise `reference_points.replicates`.",
                share=f"{msy.ssb_se / msy.ssb:.0%}",
            ),
            name,
        )


def run(job: StockJob) -> None:
    """Make the reference points and all that follows from them directly."""
    stock, config = job.stock, job.config
    if stock.at_age is None:
        _freeze(job, [], 1)
        return
    biology, start = biology_of(stock, config), stock.start()
    years = long_run_years(biology, config)
    replicates = Replicates(config.reference_points.replicates, config.seed)
    job.note(
        note(
            "Each F was run for {years} years in {replicates} replicates. The generation time is "
            "{generation} years.",
            years=years,
            replicates=f"{replicates.count:,}",
            generation=f"{biology.generation_time():.1f}",
        )
    )
    own_models = set(job.table("scenarios").query("origin == 'assessment'").scenario)
    made = []
    for name, recruitment in job.progress(list(recruitments(job).items()), "reference points"):
        scenario = config.scenarios.get(name, Scenario())
        curve = simulated = YieldCurve(biology, start, recruitment, replicates, years)
        in_rule = [v for v in rules.sources(scenario.control_rule).values() if isinstance(v, str)]
        names = [*STANDARD_POINTS, *config.reference_points.extra, *in_rule, *scenario.printed]
        exact = bool(stock.benchmark) and name in own_models
        if exact:
            curve = YieldCurve(biology, start, recruitment, replicates, exact=True)
            names += [STOCHASTIC + each for each in STANDARD_POINTS[:4]]
            job.note(
                note(
                    "The points are deterministic, as in Stock Synthesis, except those named "
                    "stochastic, Fp05 and F(SSB-ATHL)."
                ),
                name,
            )
        points = {
            each: (simulated if each.startswith(STOCHASTIC) else curve).point(each)
            for each in dict.fromkeys(names)
        } | _historical(job, biology, recruitment, simulated, replicates)
        _yield_tables(job, name, curve, biology.ages)
        given, remarks = rules.within_reach(scenario.control_rule, curve)
        for each in remarks:
            job.note(each, name)
        rule = _rule(job, name, given, points, biology)
        if rule is not None:
            points[RISK_POINT] = simulated.at_risk(rule.sb_limit)
            if rule.f_at_age is not None:
                curve = YieldCurve(
                    rule.fished(biology), start, recruitment, replicates, years, exact
                )
            bases = rules.bases(scenario.control_rule, given)
            row = {"scenario": name} | _rule_row(rule, bases, biology, curve)
            made.append(row)
            kobe = _kobe(job, biology, recruitment, rule, row["exploitation_rate"])
            job.add("kobe", kobe, scenario=name)
        rows = (
            fitting("reference_points", vars(point)) | {"name": each}
            for each, point in points.items()
        )
        job.add_rows("reference_points", rows, scenario=name)
        job.add_rows("printed_points", _printed_rows(scenario, points), scenario=name)
        used = {each: points[each] for each in in_rule if points[each].ssb > 0}
        if used and not exact:
            _convergence(job, name, biology, recruitment, used)
        _remark(job, name, points)
    job.add_rows("control_rules", made)
    _freeze(job, made, len(biology.m))
