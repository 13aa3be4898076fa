"""The projection, the rival truths and the MSE."""

from collections.abc import Iterator
from typing import ClassVar

import numpy as np

from fishref.model.curves import Curve
from fishref.model.recruits import Recruitment, RecruitmentModel
from fishref.model.rules import ControlRule
from fishref.stages.results.points import scoring_rule
from fishref.stages.results.result import Result, as_lines
from fishref.stages.results.scenarios import PARAMETERS

_CHANCES = ["p_above_target", "p_above_limit"]


class Projection(Result):
    """The future under the rule at each β, and under current F. Its main table is `projection`.

    Example:
        >>> list(analysis.projection["abc"].columns[:4])
        ['scenario', 'beta', 'year', 'abc']
    """

    _MAIN = "projection"
    _FIGURES: ClassVar = {"projection_drawings": ("projection", "rule")}

    def _summary(self) -> Iterator[str]:
        table = self["projection"]
        if table.empty:
            return
        leading = table[table.scenario == table.scenario.iloc[0]]
        last = leading[leading.year == leading.year.max()]
        first = self["abc"][["scenario", "beta", "abc"]].merge(last, on=["scenario", "beta"])
        yield (
            f"The scenario {last.scenario.iloc[0]}: the rule's catch in {self['abc'].year.iloc[0]} "
            f"({self._unit('biomass')}), and SSB in {last.year.iloc[0]} ({self._unit('ssb')})."
        )
        yield from as_lines(first[["beta", "abc", "ssb_mean", *_CHANCES]])


class Rivals(Result):
    """The truths that the MSE adds when the stock file names none."""

    @property
    def recruitments(self) -> dict[str, Recruitment]:
        """Each truth's future recruitment."""
        return {
            row.truth: Recruitment(
                (
                    RecruitmentModel(
                        Curve(row.curve, row.smoothness),
                        **{key: getattr(row, key) for key in PARAMETERS},
                        curve_gives=row.curve_gives,
                        trim=row.trim if row.trim > 0 else None,
                    ),
                )
            )
            for row in self["rival_truths"].itertuples()
        }

    @property
    def rules(self) -> dict[str, ControlRule]:
        """The rule of each truth that has a limit to be scored against."""
        rows = self["rival_truths"].to_dict("records")
        return {row["truth"]: scoring_rule(row) for row in rows if np.isfinite(row["sb_limit"])}


class Mse(Result):
    """The rule under each truth, with a manager who may be wrong. Its main table is `mse`.

    Example:
        >>> list(analysis.mse.to_frame().columns[:4])
        ['truth', 'assumed', 'beta', 'year']
    """

    _MAIN = "mse"
    _FIGURES: ClassVar = {"mse_drawings": ("trade_off", "mse", "mse_estimates")}

    def _summary(self) -> Iterator[str]:
        table = self["mse"]
        if table.empty:
            return
        last = table[(table.year == table.year.max()) & (table.assumed == table.assumed.iloc[0])]
        yield (
            f"Managed by the scenario {last.assumed.iloc[0]}: the chance that SSB in "
            f"{last.year.iloc[0]} is above each truth's limit, by β."
        )
        by_beta = last.pivot_table("p_above_limit", "beta", "truth", sort=False)
        yield from as_lines(by_beta.rename_axis(columns=None).reset_index())
