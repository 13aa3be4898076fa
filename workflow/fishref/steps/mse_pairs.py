"""Which truths the MSE sets against which managers."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fishref.errors import SettingError
from fishref.model.curves import Curve
from fishref.model.recruits import Recruitment, RecruitmentModel
from fishref.model.rules import PARTS, ControlRule
from fishref.notes import Note, phrase, warning
from fishref.steps.inputs import control_rules, recruitments, scenario_names
from fishref.steps.job import StockJob

Pair = tuple[str, str]


@dataclass(frozen=True)
class Design:
    """`rules` has every truth's thresholds. Its F is NaN for a truth that cannot be managed by."""

    recruitments: dict[str, Recruitment]
    rules: dict[str, ControlRule]
    asked: list[Pair]
    """The pairs asked for, or the default ones."""
    variants: dict[str, str]
    """The truths of `mse.truths`, each with the scenario that it departs from."""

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


def _rule_of(row: dict[str, float]) -> ControlRule:
    # A truth is scored on its target and limit, whether or not it has a ban level.
    known = {part: row[part] for part in PARTS}
    return ControlRule(**known | {"sb_ban": float(np.nan_to_num(row["sb_ban"]))})  # type: ignore[arg-type]


def design(job: StockJob) -> Design:
    """By default every scenario and rival is a truth for every scenario."""
    names, listed = scenario_names(job), job.config.mse.pairs
    job.config.check_pairs(names)
    models, sexes = recruitments(job), len(job.stock.at_age.sexes) if job.stock.at_age else 1
    rules = control_rules(job.table("control_rules"), sexes)
    for row in job.table("partial_rules").to_dict("records"):
        if np.isfinite([row["sb_target"], row["sb_limit"]]).all():
            rules[row["scenario"]] = _rule_of(row | {"f_multiplier": np.nan})
    for row in job.table("rival_truths").to_dict("records"):
        numbers = [row[key] for key in ("a", "b", "sd", "rho", "last_residual")]
        curve, gives = Curve(row["curve"], row["smoothness"]), row["curve_gives"]
        trim = row["trim"] if row["trim"] > 0 else None
        model = RecruitmentModel(curve, *numbers, curve_gives=gives, trim=trim)  # type: ignore[misc]
        models[row["truth"]] = Recruitment((model,))
        if np.isfinite(row["sb_limit"]):
            rules[row["truth"]] = _rule_of(row)
    asked = [(truth, assumed) for truth in models for assumed in names]
    variants = {name: truth.scenario or names[0] for name, truth in job.config.mse.truths.items()}
    for name, like in variants.items():
        if name in models:
            raise SettingError("mse.truths", f"`{name}` is also a rival truth.", "Rename it.")
        models[name] = models[like]
        rules |= {name: rules[like]} if like in rules else {}
    asked += variants.items()
    if listed is not None:
        asked = list(dict.fromkeys((pair.truth, pair.assumed) for pair in listed))
    return Design(models, rules, asked, variants)
