"""The reference points and the rules that rest on them, with their way into and out of tables."""

from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from fishref.arrays import Array
from fishref.model.rules import PARTS, ControlRule
from fishref.stages.output import Output
from fishref.stages.results.result import Result, as_lines

FROZEN_HEADING = (
    "# Paste a `control_rule` into its scenario to keep it when the assessment is updated.\n"
)
NO_RULES = FROZEN_HEADING + "scenarios: {}\n"
"""The `frozen_rules.yaml` of a bare series."""


def add_rule(out: Output, row: Mapping[str, Any], f_at_age: pd.DataFrame) -> None:
    """Add a row of `control_rules`. `f_at_age` has the columns `sex`, `age` and `f`."""
    as_text = " ".join(map(repr, f_at_age.f.tolist()))
    out.add_rows("control_rules", [row], f_at_age=as_text)
    out.add("rule_f_at_age", f_at_age, scenario=row["scenario"])


def errors_in(*tables: pd.DataFrame) -> dict[str, Array]:
    """Each rule's `[part, batch]` Monte Carlo errors, from tables of them."""
    groups = pd.concat(tables).groupby("name", sort=False)
    return {name: rows[list(PARTS)].to_numpy().T for name, rows in groups}


def scoring_rule(row: Mapping[str, float]) -> ControlRule:
    """A truth's rule. It is scored on its target and limit, whether or not it has a ban level."""
    ban = float(np.nan_to_num(row["sb_ban"]))
    return ControlRule(row["f_multiplier"], row["sb_target"], row["sb_limit"], ban)


class ReferencePoints(Result):
    """The framework's reference points, and each scenario's rule.

    Its main table is `reference_points`, or under ICES's framework `ices_reference_points`.

    Example:
        >>> rule = analysis.reference_points.rules[analysis.scenarios.names[0]]
        >>> rule.sb_ban < rule.sb_limit < rule.sb_target
        True
    """

    _FIGURES: ClassVar = {
        "reference_drawings": ("kobe", "yield_risk", "blim"),
        "projection_drawings": ("yield_curve",),
    }

    @property
    def rules(self) -> dict[str, ControlRule]:
        """The rule of each scenario that has all the points for one."""
        return {row.scenario: self._rule(row) for row in self["control_rules"].itertuples()}

    def _rule(self, row: Any) -> ControlRule:
        multiplier, f_at_age = row.f_multiplier, None
        if row.frozen:
            table = self["rule_f_at_age"]
            table = table[table.scenario == row.scenario]
            multiplier, f_at_age = 1.0, np.array(table.f).reshape(table.sex.nunique(), -1)
        levels = row.sb_target, row.sb_limit, row.sb_ban
        return ControlRule(multiplier, *levels, f_at_age, row.cuts_below_target)

    def _summary(self) -> Iterator[str]:
        if len(rules := self["control_rules"]):
            yield f"The rules, with F in times current F and SSB in {self._unit('ssb')}:"
            yield from as_lines(rules[["scenario", *PARTS, "f_basis"]])
        elif len(self.to_frame()):
            yield "No scenario has all the points that a rule needs."
