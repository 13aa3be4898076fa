"""The advice."""

from collections.abc import Iterator
from typing import Any, ClassVar

import numpy as np

from fishref.stages.results.result import Result


class Advice(Result):
    """Each scenario's advice at the featured β. Its main table is `advice`.

    The single figures are those of the scenario that leads the report.

    Example:
        >>> advice = analysis.advice
        >>> advice.year, advice.catch == advice.abc
        (2027, True)
    """

    _MAIN = "advice"
    _FIGURES: ClassVar = {"reference_drawings": ("summary",), "projection_drawings": ("summary",)}

    @property
    def _leading(self) -> Any:
        if self["advice"].empty:
            raise LookupError(self._why_none())
        leading, first = self["scenarios"].scenario.iloc[0], next(self["advice"].itertuples())
        if first.scenario != leading:
            raise LookupError(
                f"There is no advice for the leading scenario, {leading}; `warnings` say why. "
                "`to_frame()` has that of the others."
            )
        return first

    def _why_none(self) -> str:
        if self._products["stock"].at_age is None:
            return "There is no advice. It needs tables at age, and the input is a series."
        return "There is no advice. The analysis's `warnings` say why."

    @property
    def year(self) -> int:
        """The year that the advice is for."""
        return int(self._leading.abc_year)

    @property
    def abc(self) -> float:
        """The rule's catch in that year, in the biomass unit."""
        return float(self._leading.abc)

    @property
    def catch(self) -> float:
        """The catch advised. That is `abc`, unless it would leave SSB below ICES's Blim."""
        capped = self._leading.catch_to_blim
        return float(capped) if np.isfinite(capped) else self.abc

    @property
    def failed_checks(self) -> list[str]:
        """The message of each failed check, of any scenario."""
        failed = self["plausibility"].query("not passed")
        return [f"{row.scenario}, {row.check}: {row.message}" for row in failed.itertuples()]

    def _summary(self) -> Iterator[str]:
        if self["advice"].empty:
            yield self._why_none()
        yield from (f"{row.scenario}: {row.headline}" for row in self["advice"].itertuples())
        yield from (f"FAILED CHECK {text}" for text in self.failed_checks)
