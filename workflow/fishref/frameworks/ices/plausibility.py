"""The checks of ICES's reference points and advice."""

from collections.abc import Iterator
from dataclasses import replace

from fishref.advice import plausibility as checks
from fishref.advice.plausibility import Check
from fishref.model.stock import Stock
from fishref.notes import phrase
from fishref.stages.plausibility import Answers, advised_at, check_all, of_scenario
from fishref.stages.results.futures import Projection
from fishref.stages.results.points import ReferencePoints
from fishref.stages.results.result import Result
from fishref.stages.results.scenarios import Scenarios

_REMEDY = phrase("That is beyond the data. Check `ices.blim` and `ices.btrigger`.")


def _levels(points: ReferencePoints) -> dict[str, float]:
    """The median unfished SSB, and the median catch at Fmsy."""
    unfished = points["ices_yield_curve"].query("simulation == 'constant' and fbar == 0").ssb_q50
    return dict(zip(("B0", "MSY"), [*unfished, *points["control_rules"].catch], strict=False))


def run(
    stock: Stock,
    scenarios: Scenarios,
    points: ReferencePoints,
    projection: Projection,
    diagnostics: Result,
) -> Result:
    """The table `plausibility`. Only the first scenario has points and a rule."""

    def rule_checks(name: str) -> Iterator[Check]:
        for rule in of_scenario(points["control_rules"], name).itertuples():
            for check in (
                checks.limit_below_data(rule.sb_limit, stock.history.ssb),
                checks.target_above_data(rule.sb_target, stock.history.ssb),
                checks.limit_near_zero(rule.sb_limit, _levels(points).get("B0", 0)),
            ):
                if check:
                    yield replace(check, remedy=_REMEDY)

    def answers(name: str) -> Answers:
        advised = None
        for rule in of_scenario(points["control_rules"], name).itertuples():
            advised = advised_at(projection, name, 1.0, cut_below=rule.sb_target)
        levels = _levels(points) if name == scenarios.names[0] else {}
        return Answers(levels, rule_checks(name), advised)

    return check_all(stock, scenarios, diagnostics, answers)
