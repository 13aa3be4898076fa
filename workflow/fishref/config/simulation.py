"""Settings for what each simulated year draws. They come from ICES, but any stock can use them."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from fishref.settings.base import (
    Rho,
    Settings,
    shorthand,
)


class AdviceError(Settings):
    """The F taken is the F advised times `exp(e)`, with e a stationary AR(1).

    A number alone is short for `{sd: ...}`.
    """

    sd: Annotated[float, Field(ge=0, le=2)] = 0.212
    """The sd of e's innovations, which eqsim calls Fcv; 0 turns the error off."""
    rho: Rho = 0.423
    """Its autocorrelation, which eqsim calls Fphi."""


class Simulation(Settings):
    """These apply to reference points, projections and the MSE. With ICES all are on by default."""

    resample: Annotated[
        list[Literal["biology", "selectivity"]],
        BeforeValidator(lambda value: [value] if isinstance(value, str) else value),
    ] = Field(default_factory=list)
    """Each simulated year draws its weights, maturity and M from one of `biology_years`, and its
    selectivity and landed share from one of `selectivity_years`; by default the last five."""
    advice_error: Annotated[AdviceError, shorthand("sd")] | None = None
