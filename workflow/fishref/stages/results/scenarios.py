"""Each scenario's recruitment, back from its tables."""

from collections.abc import Iterator
from dataclasses import replace
from typing import ClassVar

import numpy as np
import pandas as pd

from fishref.errors import SettingError
from fishref.model.curves import Curve
from fishref.model.recruits import Recruitment, RecruitmentModel
from fishref.settings.base import nearest
from fishref.stages.results.result import Result, as_lines

PARAMETERS = ["a", "b", "sd", "rho", "last_residual"]


class Scenarios(Result):
    """The views of future recruitment. Its main table is `scenarios`.

    Example:
        >>> leading = analysis.scenarios.names[0]
        >>> analysis.scenarios.recruitments[leading].models[0].curve.name
        'BH'
    """

    _MAIN = "scenarios"
    _FIGURES: ClassVar = {"recruitment_drawings": ("fit",)}

    @property
    def names(self) -> list[str]:
        """All scenarios, the leading one first."""
        return list(dict.fromkeys(self["scenarios"].scenario))

    def components(self, name: str) -> pd.DataFrame:
        """A scenario's rows of `scenarios`. Only a mixture or an average has more than one."""
        return self["scenarios"][self["scenarios"].scenario == name]

    def residuals(self, name: str, component: int) -> pd.DataFrame:
        """The fitted years under one of a scenario's models, which count from 1."""
        table = self["sr_residuals"]
        return table[(table.scenario == name) & (table.component == component)]

    @property
    def as_fitted(self) -> dict[str, Recruitment]:
        """Each scenario's models as `scenarios` lists them, without an average's bootstraps."""
        return {name: self._as_fitted(name) for name in self.names}

    def _as_fitted(self, name: str) -> Recruitment:
        components, models = self.components(name), []
        for row in components.itertuples():
            past = self.residuals(name, row.component)
            shape = tuple(value for value in (row.c, row.d) if np.isfinite(value))
            model = RecruitmentModel(
                Curve(row.curve, row.smoothness, shape),
                **{key: getattr(row, key) for key in PARAMETERS},
                residuals=tuple(past.residual[past.regime == row.regime]),
                curve_gives=row.curve_gives,
                trim=row.trim if row.trim > 0 else None,
            )
            models.append(model)
        return Recruitment(tuple(models), tuple(components.weight), components.deviations.iloc[0])

    @property
    def recruitments(self) -> dict[str, Recruitment]:
        """Each scenario's future recruitment, as the reference points and projections have it."""
        recruitments = self.as_fitted
        for name, draws in self["sr_average"].groupby("scenario", sort=False):
            fitted = recruitments[name].models
            drawn = zip(draws.component, draws[PARAMETERS].to_dict("records"), strict=True)
            models = tuple(replace(fitted[component - 1], **values) for component, values in drawn)
            recruitments[name] = Recruitment(models, (1.0,) * len(models), in_turn=True)
        return recruitments

    def _summary(self) -> Iterator[str]:
        yield from as_lines(self["scenarios"][["scenario", "model", "weight", *PARAMETERS]])


def chosen_scenario(scenarios: Scenarios, section: str, name: str | None) -> str:
    """The scenario that a section of the stock file names, or else the first."""
    if name is not None and name not in scenarios.names:
        remedy = nearest(name, scenarios.names) + "."
        raise SettingError(f"{section}.scenario", f"There is no scenario `{name}`.", remedy)
    return name or scenarios.names[0]
