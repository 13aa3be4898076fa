"""Each scenario's reference points, yield curve, control rule and Kobe ratios."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
import yaml

from fishref.arrays import Array, ratio, standard_error
from fishref.config.alternatives import OWN_PARTS
from fishref.config.recruitment import Rule, Scenario
from fishref.errors import SettingError
from fishref.evaluation.plan import Plan
from fishref.evaluation.projection import project_current_f
from fishref.model.biology import Biology
from fishref.model.recruits import Recruitment
from fishref.model.rules import PARTS, ControlRule
from fishref.model.streams import Replicates
from fishref.notes import note, warning
from fishref.reference import status
from fishref.reference.convergence import drifts
from fishref.reference.names import HATCHERY, LOWEST, STOCHASTIC
from fishref.reference.per_recruit import PerRecruit
from fishref.reference.stochastic import Point, YieldCurve
from fishref.steps import ices_points, rules
from fishref.steps.biology import biology_of, current_biology_of, vector
from fishref.steps.inputs import classes_of, long_run_years, recruitments
from fishref.steps.job import StockJob, fitting
from fishref.steps.points import Points, yearly_releases

STANDARD_POINTS = ("MSY", "B0", "0.6MSY", "0.1MSY", "0.95MSY_low", "0.95MSY", "0.2B0")
RISK_POINT = "Fp05"
_THRESHOLDS = PARTS[1:]
_STILL_MOVING = 0.02


def _rule(job: StockJob, name: str, given: Rule, points: Points) -> ControlRule | None:
    """The scenario's rule, or `None` with a warning if it rests on a point that does not exist."""
    values, biology = rules.values(given, points.get), points.biology
    rules.add_errors(job, "rule_errors", name, given, points.get)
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
        rule = ControlRule(**values, f_at_age=frozen, cuts_below_target=False)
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
        current, replicates = (
            current_biology_of(stock, job.config),
            Replicates(1000, job.config.seed),
        )
        paths = project_current_f(current, start, recruitment, Plan(start.year, 1), replicates)
        years, f_ratios = paths.years, [status.f_ratio(biology, target_spr)]
        ssb, catch, biomass = (v[0].mean(axis=-1) for v in (paths.ssb, paths.catch, paths.biomass))
    else:
        years, ssb, catch, biomass = history.years, history.ssb, history.catch, history.biomass
        f_ratios = status.past_f_ratios(stock.ages(), target_spr, biology.selective_loss).tolist()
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
        "cuts_below_target": False,
        "f_at_age": " ".join(map(repr, f_at_age.ravel().tolist())),
        "catch": final.catch.mean() if final else np.nan,
        "exploitation_rate": float(ratio(final.catch.mean(), final.biomass.mean()))
        if final
        else np.nan,
        **dict(zip(("f_basis", "target_basis", "limit_basis", "ban_basis"), bases, strict=True)),
    }


def _printed_rows(scenario: Scenario, points: Mapping[str, Point]) -> Iterator[dict[str, Any]]:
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


def _alternatives(job: StockJob, name: str, basic: Rule, points: Points) -> None:
    """The F and thresholds of each of `rules`: its own where it has them, or else the basic's."""
    for label, other in job.config.rules.items():
        own = {part: v for part in OWN_PARTS if (v := getattr(other, part)) is not None}
        given = basic.model_copy(update=own | ({"f_at_age": None} if "f_multiplier" in own else {}))
        values = rules.values(given, points.get)
        for part in (part for part in own if np.isnan(values[part])):
            raise SettingError(
                f"rules.{label}.{part}",
                f"{own[part]} does not exist in the scenario {name}. "
                f"{points.get(own[part]).reason}",
                "Name another point, or give a number.",
            )
        if values["sb_ban"] > values["sb_limit"]:
            raise SettingError(
                f"rules.{label}",
                f"In the scenario {name} its ban level ({values['sb_ban']:g}) is above its limit "
                f"({values['sb_limit']:g}).",
                "Give both `sb_limit` and `sb_ban`.",
            )
        row = values | {"frozen": given.f_at_age is not None}
        job.add_rows("alternatives", [row], scenario=name, rule=label)
        rules.add_errors(job, "alternative_errors", f"{name}/{label}", given, points.get)


def _point_tables(job: StockJob, name: str, points: Points) -> None:
    stock, biology = job.stock, points.biology
    history, stocked = stock.history, points.get(HATCHERY * bool(yearly_releases(job)) + "B0")
    unfished = {True: stocked.ssb, False: points.get("B0").ssb}
    ssb, catch = (each[-1] if len(each) else np.nan for each in (history.ssb, history.catch))
    rows = (
        fitting("reference_points", vars(point))
        | {
            "name": each,
            "ssb_over_b0": float(ratio(point.ssb, unfished[each.startswith(HATCHERY)], np.nan)),
            "last_ssb_ratio": float(ratio(ssb, point.ssb, np.nan)),
            "last_catch_ratio": float(ratio(catch, point.catch, np.nan)),
            "current_f_ratio": float(ratio(1.0, point.f_multiplier, np.nan)),
        }
        for each, point in points.found.items()
    )
    job.add_rows("reference_points", rows, scenario=name)
    for each, point in points.found.items():
        if point.f_multiplier > 0:
            f = np.ravel(biology.times(point.f_multiplier, biology.total_f))
            job.add("reference_f_at_age", classes_of(stock), scenario=name, name=each, f=f)


def _convergence(
    job: StockJob, name: str, biology: Biology, recruitment: Recruitment, used: dict[str, Point]
) -> None:
    config = job.config
    replicates = Replicates(config.reference_points.replicates, config.seed)
    years = long_run_years(biology, config)
    found = drifts(
        biology, job.stock.start(), recruitment, replicates, years, used, yearly_releases(job)
    )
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


def _remark(job: StockJob, name: str, msy: Point) -> None:
    if msy.ssb_se > 0.05 * msy.ssb:
        job.note(
            warning(
                "The Monte Carlo error of SBmsy is {share}. Raise `reference_points.replicates`.",
                share=f"{msy.ssb_se / msy.ssb:.0%}",
            ),
            name,
        )


def _scenario(job: StockJob, name: str, recruitment: Recruitment) -> Iterator[dict[str, Any]]:
    """Hand in one scenario's tables, and give its row of `control_rules` if it has a rule."""
    stock, config = job.stock, job.config
    scenario, biology = config.scenarios.get(name, Scenario()), biology_of(stock, config)
    own_models = set(job.table("scenarios").query("origin == 'assessment'").scenario)
    exact = bool(stock.benchmark) and name in own_models
    points = Points(job, biology, recruitment, exact)
    in_rule = [v for v in rules.sources(scenario.control_rule).values() if isinstance(v, str)]
    names = [*STANDARD_POINTS, *config.reference_points.extra, *in_rule, *scenario.printed]
    names += [STOCHASTIC + each for each in STANDARD_POINTS[:4] if exact]
    names += [HATCHERY + each for each in STANDARD_POINTS[:4] if yearly_releases(job)]
    projected = config.projection.hatchery_recruits
    if any(each.startswith(HATCHERY) for each in in_rule) and projected != yearly_releases(job):
        job.note(
            warning(
                "The rule rests on points with hatchery fish, but the projection does not release "
                "the same. Set `projection.hatchery_recruits`, or the ABC may be too high."
            ),
            name,
        )
    if exact:
        job.note(
            note(
                "The points are deterministic, as in Stock Synthesis, except those named "
                "stochastic, Fp05 and F(SSB-ATHL)."
            ),
            name,
        )
    for each in (*names, "Floss", "F(SSB-ATHL)"):
        points.get(each)
    _yield_tables(job, name, points.curve, biology.ages)
    given, remarks = rules.within_reach(scenario.control_rule, points.get)
    for remark in remarks:
        job.note(remark, name)
    if (rule := _rule(job, name, given, points)) is not None:
        points.found[RISK_POINT] = points.simulated.at_risk(rule.sb_limit)
        if config.reference_points.with_rule:
            points.found[f"{RISK_POINT}_rule"] = points.curve_of(biology, rule=rule).at_risk(
                rule.sb_limit
            )
        curve = points.curve_for(str(rules.sources(given)["f_multiplier"]))
        if rule.f_at_age is not None:
            curve = points.curve_of(rule.fished(biology), exact)
        row = _rule_row(rule, rules.bases(scenario.control_rule, given), biology, curve)
        kobe = _kobe(job, biology, recruitment, rule, row["exploitation_rate"])
        job.add("kobe", kobe, scenario=name)
        _alternatives(job, name, given, points)
        yield {"scenario": name} | row
    _point_tables(job, name, points)
    job.add_rows("printed_points", _printed_rows(scenario, points.found), scenario=name)
    simulated = [each for each in in_rule if each != "Floss" and not each.endswith(LOWEST)]
    used = {each: points.get(each) for each in simulated if points.get(each).ssb > 0}
    if used and not exact:
        _convergence(job, name, biology, recruitment, used)
    _remark(job, name, points.get("MSY"))


def run(job: StockJob) -> None:
    """Make the reference points and all that follows from them directly."""
    stock, config = job.stock, job.config
    if stock.at_age is None:
        _freeze(job, [], 1)
        for each in ices_points.without_ages(config):
            job.note(each)
        return
    if config.framework == "ices":
        ices_points.run(job)
        return
    biology = biology_of(stock, config)
    job.note(
        note(
            "Each F was run for {years} years in {replicates} replicates. The generation time is "
            "{generation} years.",
            years=long_run_years(biology, config),
            replicates=f"{config.reference_points.replicates:,}",
            generation=f"{biology.generation_time():.1f}",
        )
    )
    if releases := yearly_releases(job):
        job.note(
            note(
                "The points named hatchery have {count} hatchery fish among each year's recruits, "
                "in the unit of numbers. All others are those of wild fish alone.",
                count=f"{releases:,.4g}",
            )
        )
    scenarios = job.progress(list(recruitments(job).items()), "reference points")
    made = [row for name, recruitment in scenarios for row in _scenario(job, name, recruitment)]
    job.add_rows("control_rules", made)
    _freeze(job, made, len(biology.m))
