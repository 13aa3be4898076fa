"""Which truths the MSE sets against which managers."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fishref.config.stock import StockConfig
from fishref.errors import SettingError
from fishref.model.recruits import Recruitment
from fishref.model.rules import ControlRule
from fishref.notes import Note, phrase, warning
from fishref.stages.results.futures import Rivals
from fishref.stages.results.points import ReferencePoints, scoring_rule
from fishref.stages.results.scenarios import Scenarios

Pair = tuple[str, str]


@dataclass(frozen=True)
class Design:
    """`rules` has every truth's thresholds. Its F is NaN for a truth that cannot be managed by."""

    scenarios: Scenarios
    points: ReferencePoints
    recruitments: dict[str, Recruitment]
    rules: dict[str, ControlRule]
    asked: list[Pair]
    """The pairs asked for, or the default ones."""
    variants: dict[str, str]
    """The truths of `mse.truths`, each with the scenario that it departs from."""
    fitted_as: dict[str, str]
    """The name of the fit behind each scenario or rival whose curve is a fit as it stands."""

    def can_manage(self, name: str) -> bool:
        """Whether the scenario or rival has a whole rule."""
        is_own = name in self.rules and name not in self.variants
        return is_own and bool(np.isfinite(self.rules[name].f_multiplier))

    @property
    def wanted(self) -> list[Pair]:
        """Those that can be run and scored."""
        return [(t, a) for t, a in self.asked if t in self.rules and self.can_manage(a)]

    @property
    def to_run(self) -> list[Pair]:
        """Lost catch needs each truth managed rightly too."""
        right = [(truth, truth) for truth, _ in self.wanted if self.can_manage(truth)]
        return list(dict.fromkeys(self.wanted + right))

    def gaps(self) -> Iterator[tuple[Note, str]]:
        """What the MSE leaves untested, for each scenario that is managed by."""
        for assumed in dict.fromkeys(a for _, a in self.asked if self.can_manage(a)):
            truths = [truth for truth, other in self.asked if other == assumed]
            for truth in (truth for truth in truths if truth not in self.rules):
                yield warning(
                    "The truth {truth} was not tested, because it has no target and limit to score "
                    "against. The largest β under all truths may be too high.",
                    remedy=phrase("Give it `control_rule.sb_target` and `sb_limit`."),
                    truth=truth,
                ), assumed  # fmt: skip
            if truths == [assumed]:
                yield warning(
                    "The MSE tested this scenario only against itself, which says nothing of the "
                    "risk from a wrong recruitment model. Add rivals under `scenarios`."
                ), assumed  # fmt: skip


def design(
    config: StockConfig, scenarios: Scenarios, points: ReferencePoints, rivals: Rivals
) -> Design:
    """By default every scenario and rival is a truth for every scenario."""
    names = scenarios.names
    config.check_pairs(names)
    recruitments = scenarios.recruitments | rivals.recruitments
    rules = points.rules
    for row in points["partial_rules"].to_dict("records"):
        if np.isfinite([row["sb_target"], row["sb_limit"]]).all():
            rules[row["scenario"]] = scoring_rule(row | {"f_multiplier": np.nan})
    rules |= rivals.rules
    asked = [(truth, assumed) for truth in recruitments for assumed in names]
    variants = {name: truth.scenario or names[0] for name, truth in config.mse.truths.items()}
    for name, like in variants.items():
        if name in recruitments:
            raise SettingError("mse.truths", f"`{name}` is also a rival truth.", "Rename it.")
        recruitments[name] = recruitments[like]
        if like in rules:
            rules[name] = rules[like]
    asked += variants.items()
    if config.mse.pairs is not None:
        asked = list(dict.fromkeys((pair.truth, pair.assumed) for pair in config.mse.pairs))
    fitted = scenarios["scenarios"].query("origin == 'fitted' and not averaged")
    others = rivals["rival_truths"].query("kind == 'other_curve'")
    fitted_as = dict(zip(fitted.scenario, fitted.model, strict=True))
    fitted_as |= dict(zip(others.truth, others.model, strict=True))
    return Design(scenarios, points, recruitments, rules, asked, variants, fitted_as)
