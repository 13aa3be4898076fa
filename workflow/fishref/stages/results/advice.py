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
        for row in self["advice"].itertuples():
            return row
        raise LookupError("There is no advice. The analysis's `warnings` say why.")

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
            yield "There is no advice. The analysis's `warnings` say why."
        yield from (f"{row.scenario}: {row.headline}" for row in self["advice"].itertuples())
        yield from (f"FAILED CHECK {text}" for text in self.failed_checks)
