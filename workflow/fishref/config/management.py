"""Settings for reference points, projections, the MSE and the advice."""

from math import ceil
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from fishref import size_limits
from fishref.config.recruitment import NamedPoint
from fishref.config.vpa import Observation, Truth
from fishref.settings.base import (
    Amount,
    Beta,
    Count,
    FilePath,
    Name,
    Rho,
    Settings,
    Share,
    Year,
    YearRange,
    require,
    shorthand,
)

Years = Annotated[int, Field(ge=1, le=size_limits.YEARS)]
Betas = Annotated[
    list[Beta],
    BeforeValidator(lambda v: [v] if isinstance(v, int | float) else v),
    Field(min_length=1, max_length=size_limits.BETAS),
    AfterValidator(lambda betas: sorted(set(betas))),
]


def check_work(replicates: int, years: int) -> None:
    """Refuse a simulation that would not fit in memory."""
    if replicates * years > size_limits.REPLICATE_YEARS:
        raise ValueError(
            f"{replicates:,} replicates × {years} years is beyond the limit of "
            f"{size_limits.REPLICATE_YEARS:,}. Use fewer replicates"
        )


class ReferencePoints(Settings):
    """The long-run simulation behind MSY."""

    replicates: Count = 10_000
    """Replicates; with ICES by default 1,000."""
    years: Years | None = None
    """Years simulated; by default 20 generation times, or with ICES 200."""
    extra: list[NamedPoint] = Field(default_factory=list)
    """More points, such as `0.8MSY`, `0.8MSY_low`, `0.2B0`, `SSB=150000` or `F35%SPR`."""
    athl_probability: Annotated[float, Field(gt=0, lt=1)] = 0.5
    """For F(SSB-ATHL): the probability that SSB stays above the mean of its ten lowest years."""
    athl_years: Annotated[int, Field(ge=2, le=size_limits.YEARS)] = 25
    """For F(SSB-ATHL): the years projected."""
    hatchery_recruits: Amount | None = None
    """Recruits added every year for the points named like `hatchery_MSY`. By default those of the
    projection if they are constant, or else the last three years' mean; 0 leaves them out."""
    with_rule: bool = False
    """Also find `Fp05_rule`: the F at which the scenario's rule, cutting F as it does, has a
    long-term risk of 5% that SSB is below the limit."""

    @model_validator(mode="after")
    def _within_limits(self) -> "ReferencePoints":
        check_work(self.replicates, max(self.years or 0, self.athl_years))
        return self


class CatchChange(Settings):
    """One share alone is short for the same limit both ways."""

    down: Share | None = None
    """The largest fall from last year's ABC, as a share."""
    up: Amount | None = None
    """The largest rise."""
    until: Year | None = None
    """The last year in which the limits apply."""


Band = Annotated[
    CatchChange,
    BeforeValidator(lambda v: {"down": v, "up": v} if isinstance(v, int | float | str) else v),
]


class CarryOver(Settings):
    """Part of each year's quota is left for the next."""

    reserve: Share
    """The share of the quota left uncaught."""
    limit: Share
    """The most that carries over, as a share of the ABC."""


class ErrorFactor(Settings):
    """A lognormal factor with mean 1. A number alone is short for `{cv: ...}`."""

    cv: Amount
    """Its coefficient of variation."""
    rho: Rho = 0.0
    """Its autocorrelation on the log scale."""


class StartingNumbers(Settings):
    """Uncertainty in the numbers at the start of the first projected year."""

    cv: Amount = 0.0
    """The coefficient of variation of each age."""
    correlation: Share = 0.0
    """The correlation of the log errors between ages."""
    states: FilePath | None = None
    """A table with a column for each age and a row for each bootstrap state."""

    @model_validator(mode="after")
    def _one_source(self) -> "StartingNumbers":
        if self.cv and self.states:
            raise ValueError("Give either `cv` or `states`, not both")
        return self


class Projection(Settings):
    """These also apply to the MSE. Keys by year are written like `{2020: 50000}`."""

    replicates: Count = 10_000
    """Replicates; with ICES by default 1,000."""
    years: Years = 33
    """Years projected, from the one after the last assessed."""
    rule_starts: Year | None = None
    """The rule's first year; by default the last assessed year + 3. With ICES it is the year
    of the advice, by default the last year with catch data + 2."""
    betas: Betas = [step / 10 for step in range(11)]
    """The multiples of the rule's F to compare."""
    beta_by_year: dict[Year, Beta] = Field(default_factory=dict)
    """A β that holds in its year whichever β is being compared."""
    fixed_catch: dict[Year, Amount] = Field(default_factory=dict)
    """A catch that replaces current F or the rule."""
    fixed_f: dict[Year, Amount] = Field(default_factory=dict)
    """A multiple of current F that replaces current F or the rule. Where a Stock Synthesis
    model's fishery is closed, it is 0 by default until the rule starts."""
    fixed_recruits: dict[Year, Amount] = Field(default_factory=dict)
    """Wild recruits that replace the curve's."""
    hatchery_recruits: Amount | dict[Year, Amount] = 0.0
    """Recruits added every year, or by year."""
    catch_change: Band | None = None
    carry_over: CarryOver | None = None
    lag: Annotated[int, Field(ge=0, le=20)] = 0
    """The rule looks at the SSB of this many years before."""
    starting_numbers: StartingNumbers = StartingNumbers()
    assessment_error: Annotated[ErrorFactor, shorthand("cv")] | None = None
    implementation_error: Annotated[ErrorFactor, shorthand("cv")] | None = None

    @model_validator(mode="after")
    def _consistent(self) -> "Projection":
        check_work(self.replicates, self.years)
        if both := sorted(set(self.fixed_catch) & set(self.fixed_f)):
            raise ValueError(f"{both[0]} has both a fixed catch and a fixed F. Remove one")
        return self


class Pair(Settings):
    """Two scenarios by name."""

    truth: Name
    """The scenario that the stock follows."""
    assumed: Name
    """The scenario whose model and rule the manager uses."""


class Mse(Settings):
    """The management strategy evaluation."""

    pairs: list[Pair] | None = None
    """By default every ordered pair, each scenario with itself too, and without `scenarios` the
    rival truths as well; `[]` turns the MSE off."""
    replicates: Count = 1000
    """Replicates of the true stock."""
    inner_replicates: Annotated[int, Field(ge=1, le=size_limits.INNER_REPLICATES)] = 300
    """The manager's forecasts behind each catch."""
    replicates_per_job: Annotated[
        Count, require(lambda count: count % 100 == 0, "Give a whole number of hundreds")
    ] = 500
    """Larger runs are split into jobs of this size, which does not change the results."""
    manager: Literal["simplified", "vpa"] = "simplified"
    """`simplified` knows the numbers of two years before. `vpa` refits the VPA every year."""
    observation: Observation = Observation()
    refit_every: Years | None = None
    """Years between that manager's refits of the curve and reference points; by default never."""
    truths: Annotated[dict[Name, Truth], Field(max_length=50)] = Field(default_factory=dict)
    """More truths for that manager, by name."""

    @property
    def parts(self) -> range:
        """The runs of replicates that are simulated apart."""
        return range(ceil(self.replicates / self.replicates_per_job))

    @model_validator(mode="after")
    def _needs_vpa(self) -> "Mse":
        for key in ("observation", "refit_every", "truths") if self.manager != "vpa" else ():
            if getattr(self, key) not in (None, {}, Observation()):
                raise ValueError(
                    f"`{key}` only applies with `manager: vpa`. Set that, or remove it"
                )
        return self


class Risk(Settings):
    """The periods of the table `risk`, beside the rule's first ten years."""

    short: YearRange | None = None
    """By default the rule's first five years."""
    middle: YearRange | None = None
    """By default its next five."""
    long: YearRange | None = None
    """By default all later years."""


class Advice(Settings):
    """The β that the report features, and the goals that each β is held to."""

    beta: Beta = 0.8
    """The featured β. If it is not among `projection.betas`, the next lower one is taken."""
    after_years: Annotated[int, Field(ge=0)] = 10
    """The goals are judged this many years after the rule starts."""
    p_above_target: Share = 0.5
    """The least probability of SSB above the target."""
    p_above_limit: Share = 0.9
    """The least probability of SSB above the limit."""
