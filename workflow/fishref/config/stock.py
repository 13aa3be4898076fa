"""The stock file as a whole."""

from functools import cached_property
from typing import Annotated

from pydantic import BeforeValidator, Field, model_validator

from fishref import size_limits
from fishref.config.alternatives import Alternative, RuleName, RuleSearch
from fishref.config.biology import BiologyOverrides
from fishref.config.management import Advice, Mse, Projection, ReferencePoints, Risk, check_work
from fishref.config.recruitment import Diagnostics, RecruitmentFits, Scenario
from fishref.config.shared import ProjectConfig
from fishref.config.simulation import Simulation
from fishref.config.tuna import Fleets, SteepnessAnalysis
from fishref.config.vpa import VpaDiagnostics
from fishref.errors import SettingError
from fishref.frameworks import FrameworkKeys
from fishref.readers.options import Assessment, Units
from fishref.settings.base import Name, Text, YearRange, nearest, shorthand


class StockConfig(FrameworkKeys, ProjectConfig):
    """`config/stocks/<name>.yaml`."""

    assessment: Annotated[Assessment, shorthand("path")]
    title: Text = ""
    """The report's title; by default the file's name."""
    source: str = ""
    """Who made the assessment and where it comes from; printed in the report."""
    remarks: str = ""
    """Text for the report's summary."""
    simulated: bool = False
    """Mark the report and every figure as made from simulated data."""
    units: Units = Units()
    biology_years: YearRange | None = None
    """The years whose mean weight, maturity and M hold in future; by default the last three, or
    the biology of a Stock Synthesis model's benchmarks."""
    weight_years: YearRange | None = None
    """In place of those, the years for the weights."""
    maturity_years: YearRange | None = None
    """The same for maturity, or for a Stock Synthesis model's fecundity."""
    m_years: YearRange | None = None
    """The same for M."""
    f_current_years: YearRange | None = None
    """The years whose mean F at age is current F; by default the last three, or the selectivity of
    a Stock Synthesis model's benchmarks at the SPR of its recent F."""
    selectivity_years: YearRange | None = None
    """The years whose mean F at age is the selectivity of the reference points and the rule; by
    default that of current F. It is scaled to leave the same SPR as current F."""
    biology: BiologyOverrides = BiologyOverrides()
    simulation: Simulation = Simulation()
    vpa_diagnostics: VpaDiagnostics = VpaDiagnostics()
    recruitment: RecruitmentFits = RecruitmentFits()
    diagnostics: Diagnostics = Diagnostics()
    scenarios: dict[Name, Annotated[Scenario, BeforeValidator(lambda v: v or {})]] = Field(
        default_factory=dict
    )
    """By name; the first leads the report. By default one, `best`: the top-ranked usable model."""
    reference_points: ReferencePoints = ReferencePoints()
    projection: Projection = Projection()
    mse: Mse = Mse()
    advice: Advice = Advice()
    risk: Risk = Risk()
    rules: Annotated[
        dict[RuleName, Annotated[Alternative, BeforeValidator(lambda v: v or {})]],
        Field(max_length=size_limits.NAMED_RULES),
    ] = Field(default_factory=dict)
    """Rules to set beside the basic one, by name."""
    rule_search: Annotated[RuleSearch, shorthand("enabled")] | None = None
    reference_periods: Annotated[list[YearRange], Field(max_length=20)] = Field(
        default_factory=list
    )
    """Periods whose mean F is set against each reference F, beside current F."""
    fleets: Fleets | None = None
    steepness: Annotated[SteepnessAnalysis, shorthand("enabled")] | None = None

    @model_validator(mode="after")
    def _can_vary(self) -> "StockConfig":
        drawn, given = self.simulation.resample, self.biology
        if "biology" in drawn and given.density_dependent:
            raise ValueError("Weights cannot be both resampled and density-dependent. Remove one")
        if "selectivity" in drawn and not (given.selectivity is None and given.f_current is None):
            raise ValueError("F at age cannot be both resampled and given in `biology`. Remove one")
        error = self.simulation.advice_error
        if self.fleets and (drawn or (error and error.sd)):
            raise ValueError("`fleets` holds the biology and F constant. Remove it or `simulation`")
        return self

    @model_validator(mode="after")
    def _consistent(self) -> "StockConfig":
        check_work(self.mse.replicates, self.projection.years)
        if self.mse.manager == "vpa" and not self.assessment.fits_vpa:
            raise ValueError("`mse.manager: vpa` refits the stock's VPA. Set `assessment.vpa` too")
        if self.mse.manager == "vpa" and self.projection.assessment_error:
            raise ValueError(
                "The VPA makes its own assessment error. Remove `projection.assessment_error`"
            )
        if self.mse.manager == "vpa" and self.biology.density_dependent:
            raise ValueError("The MSE's VPA needs constant weights. Remove `density_dependent`")
        if search := self.rule_search:
            check_work(search.replicates * len(search.betas), self.projection.years)
        if self.selectivity_years and self.biology.selectivity is not None:
            raise ValueError("Give either `selectivity_years` or `biology.selectivity`, not both")
        return self

    @cached_property
    def pinned_shifts(self) -> list[tuple[str, list[int], str | None]]:
        """Each scenario, shifts and pattern that asks for a fit which the search may not make."""
        return [
            (name, part.select.shifts, part.select.pattern)
            for name, scenario in self.scenarios.items()
            for part in scenario.components
            if part.select and part.select.shifts
        ]

    @cached_property
    def averaged_draws(self) -> int:
        """The bootstraps of an averaged scenario: one for each replicate. 0 if there is none."""
        is_asked = any(scenario.average for scenario in self.scenarios.values())
        if not (is_asked or self.chosen_framework.averages_curves):
            return 0
        most = max(each.replicates for each in (self.reference_points, self.projection, self.mse))
        return min(most, size_limits.BOOTSTRAPS)

    def check_pairs(self, scenarios: list[str]) -> None:
        """Refuse MSE pairs or truths that name a scenario not among these."""
        truths = self.mse.truths
        for name in set(truths) & set(scenarios):
            raise SettingError("mse.truths", f"`{name}` is also a scenario.", "Rename one.")
        named = [(f"truths.{k}", v.scenario) for k, v in truths.items() if v.scenario]
        for pair in self.mse.pairs or []:
            named += [
                ("pairs", pair.assumed),
                *[("pairs", pair.truth)] * (pair.truth not in truths),
            ]
        for key, name in named:
            if name not in scenarios:
                remedy = nearest(name, scenarios) + "."
                raise SettingError(f"mse.{key}", f"There is no scenario `{name}`.", remedy)
        self.chosen_framework.check_pairs(self, scenarios)
