"""The stock file's block `ices`."""

from contextlib import suppress
from typing import Annotated

from pydantic import BeforeValidator, Field, model_validator

from fishref import size_limits
from fishref.reference.blim import BASES, Method
from fishref.settings.base import (
    Amount,
    Positive,
    Settings,
    YearRange,
    as_range,
    nearest,
    require,
)

Fbar = Annotated[float, Field(gt=0, le=10)]
Age = Annotated[int, Field(ge=0, le=size_limits.AGES)]
AgeRange = Annotated[
    tuple[Age, Age],
    BeforeValidator(lambda value: as_range(value, "age, like [3, 6]")),
    require(lambda ages: ages[0] <= ages[1], "Put the younger age first"),
]


def _number_or_method(value: object) -> object:
    if not isinstance(value, str):
        return value
    with suppress(ValueError):
        return float(value)
    if value.casefold() not in BASES:
        hint = nearest(value, list(BASES))
        raise ValueError(f"`{value}` is neither a plain number nor a method. {hint}")
    return value.casefold()


class IcesSettings(Settings):
    """Only with `framework: ices`. SSB and catch are in the biomass unit."""

    fbar_ages: AgeRange | None = None
    """The first and last age of Fbar; by default the input's, or else those of the main catch."""
    blim: Annotated[Positive | Method, BeforeValidator(_number_or_method)] | None = None
    """A number, or a method: the segmented regression's break, the lowest SSB, or the lowest that
    gave a large year class. Without it one is taken, with a warning."""
    large_year_class: Annotated[float, Field(gt=0, lt=1)] = 0.75
    """The quantile of the fitted recruitments from which a year class is large."""
    sigma: Annotated[float, Field(ge=0, le=2)] = 0.2
    """The sd of the log of the last assessed SSB, for Bpa."""
    bpa: Positive | None = None
    """Bpa, in place of `Blim × exp(1.645 sigma)`."""
    btrigger: Positive | None = None
    """An adopted MSY Btrigger."""
    fmsy: Fbar | None = None
    """An adopted Fmsy, as Fbar."""
    fmsy_lower: Fbar | None = None
    """The adopted lower end of its range."""
    fmsy_upper: Fbar | None = None
    """The upper end."""
    fpa: Fbar | None = None
    """An adopted Fpa."""
    flim: Fbar | None = None
    """An adopted Flim."""
    recruitment_years: YearRange | None = None
    """The years whose geometric mean recruits the catch scenarios use; by default the last ten."""
    previous_advice: Amount | None = None
    """The catch advised for the interim year. Without it, changes are from that year's catch."""

    @model_validator(mode="after")
    def _one_source(self) -> "IcesSettings":
        if self.bpa and "sigma" in self.model_fields_set:
            raise ValueError("`bpa` replaces the formula that `sigma` is for. Remove one")
        for key in ("bpa", "btrigger"):
            if isinstance(self.blim, float) and (getattr(self, key) or self.blim) < self.blim:
                raise ValueError(f"`{key}` is below `blim`. Swap them or mend the figure")
        return self
