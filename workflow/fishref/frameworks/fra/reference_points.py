"""Each scenario's reference points, yield curve, control rule and Kobe ratios."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
import yaml

from fishref.arrays import Array, ratio, standard_error
from fishref.config.alternatives import OWN_PARTS
from fishref.config.recruitment import Rule, Scenario
from fishref.config.stock import StockConfig
from fishref.errors import SettingError
from fishref.evaluation.plan import Plan
from fishref.evaluation.projection import project_current_f
from fishref.frameworks.fra import rules
from fishref.frameworks.fra.points import Points, yearly_releases
from fishref.model.biology import Biology
from fishref.model.rules import PARTS, ControlRule
from fishref.model.stock import Stock
from fishref.model.streams import Replicates
from fishref.notes import note, warning
from fishref.reference import status
from fishref.reference.convergence import drifts
from fishref.reference.names import HATCHERY, LOWEST, STOCHASTIC
from fishref.reference.per_recruit import PerRecruit
from fishref.reference.stochastic import Point, YieldCurve
from fishref.stages.biology import (
    biology_of,
    classes_of,
    current_biology_of,
    long_run_years,
    vector,
)
from fishref.stages.output import Output, fitting
from fishref.stages.progress import progress
from fishref.stages.results.points import FROZEN_HEADING, ReferencePoints, add_rule
from fishref.stages.results.scenarios import Scenarios

STANDARD_POINTS = ("MSY", "B0", "0.6MSY", "0.1MSY", "0.95MSY_low", "0.95MSY", "0.2B0")
RISK_POINT = "Fp05"
_THRESHOLDS = PARTS[1:]
_STILL_MOVING = 0.02


def _rule(out: Output, name: str, given: Rule, points: Points) -> ControlRule | None:
    """The scenario's rule, or `None` with a warning if it rests on a point that does not exist."""
    values, biology = rules.values(given, points.get), points.biology
    rules.add_errors(out, "rule_errors", name, given, points.get)
    if isinstance(given.sb_target, str) and points.crashes_at(given.sb_target):
        out.add_rows("partial_rules", [values | {"sb_target": np.nan}], scenario=name)
        said = warning(
            "There is no advice for this scenario, because the stock dies out at {point}, which "
            "therefore gives no target. Choose a lower F, or give `control_rule.sb_target`.",
            point=given.sb_target,
        )
        out.note(said, name)
        return None
    for key in (key for key, value in values.items() if np.isnan(value)):
        out.add_rows("partial_rules", [values], scenario=name)
        if not biology.f.any():
            out.note(
                warning(
                    "There is no advice, because current F is 0 and so has no selectivity. Name "
                    "years with fishing in `f_current_years`."
                ),
                name,
            )
            return None
        out.note(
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
        out.note(warning("The limit is above the target. Check `control_rule`."), name)
    return rule


def _yield_tables(out: Output, name: str, curve: YieldCurve, ages: Array) -> None:
    multipliers = curve.dense_grid()
    for multiplier, final in zip(multipliers, curve.at(*multipliers), strict=True):
        place = {"scenario": name, "f_multiplier": multiplier, "ssb": final.ssb.mean()}
        errors = {"ssb_se": standard_error(final.ssb), "catch_se": standard_error(final.catch)}
        out.add("yield_curve", place | errors, catch=[final.catch.mean()])
        out.add("yield_at_age", place, age=ages, catch=final.catch_at_age)


def _kobe(points: Points, rule: ControlRule, rate: float) -> pd.DataFrame:
    """The assessed years; published parameters have none, and get their first year at current F."""
    stock, config, biology = points.stock, points.config, points.biology
    history, target_spr = stock.history, status.rule_spr(biology, rule)
    if stock.starts_projection:
        start = stock.start()
        current = current_biology_of(stock, config)
        replicates = Replicates(1000, config.seed)
        paths = project_current_f(
            current, start, points.recruitment, Plan(start.year, 1), replicates
        )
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


def _f_at_age(rule: ControlRule, biology: Biology) -> Array:
    """The rule's F at β = 1, as `[sex, age]`."""
    return np.asarray(biology.times(rule.f_multiplier, rule.fished(biology).total_f))


def _rule_row(
    rule: ControlRule, bases: list[str], biology: Biology, curve: YieldCurve
) -> dict[str, Any]:
    final = curve.at(rule.f_multiplier)[0] if not curve.reason else None
    frozen = rule.f_at_age is not None
    equivalent = PerRecruit(biology).equivalent_multiplier(status.rule_spr(biology, rule))
    return {
        "f_multiplier": equivalent if frozen else rule.f_multiplier,
        **{key: getattr(rule, key) for key in _THRESHOLDS},
        "frozen": frozen,
        "cuts_below_target": False,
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


def _frozen_rules(adopted: Mapping[str, ControlRule], biology: Biology) -> str:
    """The rules as a stock file would give them outright."""
    scenarios = {}
    for name, rule in adopted.items():
        by_sex = _f_at_age(rule, biology).tolist()
        frozen = {"f_at_age": by_sex if len(by_sex) > 1 else by_sex[0]}
        frozen |= {key: float(getattr(rule, key)) for key in _THRESHOLDS}
        scenarios[name] = {"control_rule": frozen}
    text = yaml.safe_dump(
        {"scenarios": scenarios}, sort_keys=False, allow_unicode=True, default_flow_style=None
    )
    return FROZEN_HEADING + text


def _alternatives(out: Output, name: str, basic: Rule, points: Points) -> None:
    """The F and thresholds of each of `rules`: its own where it has them, or else the basic's."""
    for label, other in points.config.rules.items():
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
        out.add_rows("alternatives", [row], scenario=name, rule=label)
        rules.add_errors(out, "alternative_errors", f"{name}/{label}", given, points.get)


def _point_tables(out: Output, name: str, points: Points) -> None:
    stock, biology, history = points.stock, points.biology, points.stock.history
    stocked = points.get(f"{HATCHERY}B0" if points.releases else "B0")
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
    out.add_rows("reference_points", rows, scenario=name)
    for each, point in points.found.items():
        if point.f_multiplier > 0:
            f = np.ravel(biology.times(point.f_multiplier, biology.total_f))
            out.add("reference_f_at_age", classes_of(stock), scenario=name, name=each, f=f)


def _convergence(out: Output, name: str, points: Points, used: dict[str, Point]) -> None:
    start, years = points.stock.start(), points.years
    found = drifts(
        points.biology, start, points.recruitment, points.replicates, years, used, points.releases
    )
    out.add_rows("convergence", ({"name": k} | vars(v) for k, v in found.items()), scenario=name)
    if moving := [point for point, drift in found.items() if drift.moved > _STILL_MOVING]:
        out.note(
            note(
                "After {years} years the SSB at {points} has not converged: it is still moving.",
                years=years,
                points=", ".join(moving),
            ),
            name,
        )


def _remark(out: Output, name: str, msy: Point) -> None:
    if msy.ssb_se > 0.05 * msy.ssb:
        out.note(
            warning(
                "The Monte Carlo error of SBmsy is {share}. Raise `reference_points.replicates`.",
                share=f"{msy.ssb_se / msy.ssb:.0%}",
            ),
            name,
        )


def _named_points(rule: Rule) -> list[str]:
    return [source for source in rules.sources(rule).values() if isinstance(source, str)]


def _find_points(out: Output, name: str, scenario: Scenario, points: Points) -> None:
    """The usual ones and those that the stock file names, in the order of their table."""
    config, in_rule = points.config, _named_points(scenario.control_rule)
    names = [*STANDARD_POINTS, *config.reference_points.extra, *in_rule, *scenario.printed]
    is_stocked = any(point.startswith(HATCHERY) for point in in_rule)
    if is_stocked and config.projection.hatchery_recruits != points.releases:
        out.note(
            warning(
                "The rule rests on points with hatchery fish, but the projection does not release "
                "the same. Set `projection.hatchery_recruits`, or the ABC may be too high."
            ),
            name,
        )
    if points.exact:
        names += [STOCHASTIC + point for point in STANDARD_POINTS[:4]]
        out.note(
            note(
                "The points are deterministic, as in Stock Synthesis, except those named "
                "stochastic, Fp05 and F(SSB-ATHL)."
            ),
            name,
        )
    if points.releases:
        names += [HATCHERY + point for point in STANDARD_POINTS[:4]]
    for point in (*names, "Floss", "F(SSB-ATHL)"):
        points.get(point)


def _adopt(out: Output, name: str, asked: Rule, points: Points) -> ControlRule | None:
    """Add the scenario's rule and what follows from it, if all its points exist."""
    given, remarks = rules.within_reach(asked, points.get)
    for remark in remarks:
        out.note(remark, name)
    rule, biology = _rule(out, name, given, points), points.biology
    if rule is None:
        return None
    points.found[RISK_POINT] = points.simulated.at_risk(rule.sb_limit)
    if points.config.reference_points.with_rule:
        under_rule = points.curve_of(biology, rule=rule)
        points.found[f"{RISK_POINT}_rule"] = under_rule.at_risk(rule.sb_limit)
    curve = points.curve_for(str(rules.sources(given)["f_multiplier"]))
    if rule.f_at_age is not None:
        curve = points.curve_of(rule.fished(biology), points.exact)
    row = {"scenario": name} | _rule_row(rule, rules.bases(asked, given), biology, curve)
    add_rule(out, row, classes_of(points.stock).assign(f=_f_at_age(rule, biology).ravel()))
    out.add("kobe", _kobe(points, rule, row["exploitation_rate"]), scenario=name)
    _alternatives(out, name, given, points)
    return rule


def _scenario(out: Output, name: str, points: Points) -> ControlRule | None:
    """Add one scenario's tables. Gives its rule, if it has one."""
    scenario = points.config.scenarios.get(name, Scenario())
    if points.exact:
        own, remarks = rules.with_own_target(scenario.control_rule, points.stock.reported)
        scenario = scenario.model_copy(update={"control_rule": own})
        for remark in remarks:
            out.note(remark, name)
    _find_points(out, name, scenario, points)
    _yield_tables(out, name, points.curve, points.biology.ages)
    rule = _adopt(out, name, scenario.control_rule, points)
    _point_tables(out, name, points)
    out.add_rows("printed_points", _printed_rows(scenario, points.found), scenario=name)
    simulated = {
        point: points.get(point)
        for point in _named_points(scenario.control_rule)
        if point != "Floss" and not point.endswith(LOWEST) and points.get(point).ssb > 0
    }
    if simulated and not points.exact:
        _convergence(out, name, points, simulated)
    _remark(out, name, points.get("MSY"))
    return rule


def run(stock: Stock, config: StockConfig, scenarios: Scenarios) -> ReferencePoints:
    """The reference points and all that follows from them directly."""
    out, biology = Output("reference_notes"), biology_of(stock, config)
    out.note(
        note(
            "Each F was run for {years} years in {replicates} replicates. The generation time is "
            "{generation} years.",
            years=long_run_years(biology, config),
            replicates=f"{config.reference_points.replicates:,}",
            generation=f"{biology.generation_time():.1f}",
        )
    )
    if releases := yearly_releases(stock, config):
        out.note(
            note(
                "The points named hatchery have {count} hatchery fish among each year's recruits, "
                "in the unit of numbers. All others are those of wild fish alone.",
                count=f"{releases:,.4g}",
            )
        )
    adopted = {}
    for name, recruitment in progress(list(scenarios.recruitments.items()), "reference points"):
        is_the_models_own = any(scenarios.components(name).origin == "assessment")
        exact = bool(stock.benchmark) and is_the_models_own
        if rule := _scenario(out, name, Points(stock, config, biology, recruitment, exact)):
            adopted[name] = rule
    out.hand_in("frozen_rules", _frozen_rules(adopted, biology))
    return ReferencePoints(out)
