"""Settings for the VPA's diagnostics, and for an MSE whose manager refits it."""

from typing import Annotated, Literal

from pydantic import Field

from fishref import size_limits
from fishref.settings.base import Amount, Name, Positive, Settings, Text


class VpaDiagnostics(Settings):
    """These apply where `assessment.vpa` is set."""

    peels: Annotated[int, Field(ge=0, le=30)] = 5
    """The most years that the retrospective takes off."""
    hold_power: bool = True
    """Keep each index's b at the full fit's in the peels."""
    m_factors: Annotated[list[Positive], Field(max_length=20)] = [0.5, 1.5]
    """The multiples of M to refit with."""
    bootstraps: Annotated[int, Field(ge=0, le=size_limits.BOOTSTRAPS)] = 1000
    """Refits to redrawn data; 0 turns them off."""
    method: Literal["normal", "resample", "smoothed", "catch"] | None = None
    """Index errors that are normal, as by default, or drawn from the residuals or a smoothed
    version of them; or a redrawn catch, which is all that an untuned VPA has."""
    carried: Annotated[int, Field(ge=0, le=2000)] = 100
    """How many of the bootstraps go on through their own curve, to 100 replicates each."""


class Observation(Settings):
    """The errors in the future's data."""

    catch_cv: Amount = 0.1
    """The coefficient of variation of each catch at age."""
    index_sd: Amount | None = None
    """The sd of every index on the log scale; by default each one's own in the VPA."""


class Truth(Settings):
    """A scenario with something that the manager does not know, from the first projected year."""

    title: Text = ""
    """What the report calls it; by default its name."""
    scenario: Name | None = None
    """The scenario whose recruitment, target and limit it has; by default the first."""
    m_factor: Positive = 1.0
    """The true M over the VPA's."""
    unreported_catch: Amount = 0.0
    """The catch that goes unreported, as a share of that reported."""
    catchability_drift: Annotated[float, Field(gt=-1, le=1)] = 0.0
    """The yearly change in every index's catchability, as a share."""
    index_power: Positive = 1.0
    """Below 1 the indices are hyperstable: they change by this power of what the VPA expects."""
