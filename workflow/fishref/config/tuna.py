"""Settings for the analyses that tuna commissions use, which any stock may ask for."""

from math import prod
from typing import Annotated

from pydantic import Field

from fishref import size_limits
from fishref.settings.base import (
    Amount,
    FilePath,
    Name,
    Positive,
    Settings,
    Year,
    YearRange,
    require,
)

Steepness = Annotated[float, Field(gt=0.2, le=1)]
Cuts = Annotated[
    dict[str, Annotated[list[Amount], Field(min_length=1)]],
    require(
        lambda cuts: prod(map(len, cuts.values())) <= size_limits.FLEET_OPTIONS,
        f"The cuts make more than the limit of {size_limits.FLEET_OPTIONS:,} combinations. Cut "
        "fewer fleets at a time",
    ),
]


class Criteria(Settings):
    """What an option must reach. Each defaults to its value at the deterministic MSY."""

    ssb: Positive | None = None
    """SSB in each chosen year."""
    biomass: Positive | None = None
    """Total biomass in each chosen year."""
    catch: Positive | None = None
    """Mean catch up to each chosen year."""


class Featured(Settings):
    """The cuts whose runs are drawn; by default the passing option with the most catch."""

    catch: dict[str, Amount] | None = None
    """For catch control: each fleet's cut."""
    f: dict[str, Amount] | None = None
    """For F control: each fleet's cut."""


class Fleets(Settings):
    """Every combination of the cuts is projected. A fleet that is not named is not cut."""

    scenario: Name | None = None
    """The scenario whose recruitment applies; by default the first."""
    catch_cuts: Cuts = Field(default_factory=dict)
    """Catch control: for each fleet, amounts to take off its catch."""
    f_cuts: Cuts = Field(default_factory=dict)
    """F control: for each fleet, amounts to take off its peak F."""
    catch: dict[str, Amount] = Field(default_factory=dict)
    """Each fleet's catch before cuts; by default that of the last assessed year."""
    years: list[Year] = Field(default_factory=list)
    """The years in which options are judged; by default 5, 10 and 20 after the first projected."""
    criteria: Criteria = Criteria()
    featured: Featured = Featured()
    replicates: Annotated[int, Field(ge=0, le=size_limits.BOOTSTRAPS)] = 100
    """Stochastic runs, each with its own pairs bootstrap of the curve; 0 turns them off."""
    series: FilePath | None = None
    """SSB and recruits to bootstrap, for parameters that were published without them."""


class SteepnessAnalysis(Settings):
    """Runs by default for Stock Synthesis models. `steepness: true` asks for it with defaults."""

    enabled: bool = True
    """`steepness: false` is short for turning this off."""
    scenario: Name | None = None
    """The scenario to start from; by default the first."""
    values: Annotated[list[Steepness], Field(min_length=1, max_length=50)] = [
        0.6,
        0.7,
        0.8,
        0.9,
        1.0,
    ]
    """The Beverton-Holt steepnesses to compare."""
    sds: list[Annotated[float, Field(ge=0, le=3)]] = [0.4, 0.5, 0.6, 0.7, 0.8]
    """The recruitment sds to compare."""
    regimes: list[YearRange] = Field(default_factory=list)
    """Periods whose mean recruitment scales the reference points; by default the scenario's
    regimes, or else the thirds of the history."""
    spr0: Positive | None = None
    """For a series without a life history: unfished SSB per recruit, in the tables' units."""
    true_values: list[Steepness] = [1.0, 0.75]
    """The true steepnesses of the bias simulation."""
    simulations: Annotated[int, Field(ge=0, le=size_limits.BOOTSTRAPS)] = 200
    """Series simulated for each; 0 turns the simulation off."""
    observation_sd: Amount = 0.1
    """The log error with which simulated SSB and recruits are seen."""
