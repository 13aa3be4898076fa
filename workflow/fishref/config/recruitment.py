"""Settings for the stock-recruit fits, and the scenarios built on them."""

import itertools
from contextlib import suppress
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from fishref import size_limits
from fishref.readers.options import FittedCurveName, Parameters
from fishref.reference.names import STOCHASTIC, PointName
from fishref.settings.base import (
    Amount,
    ByAge,
    Positive,
    Settings,
    Text,
    Year,
    YearRange,
    any_case,
    require,
)


def _is_pattern(pattern: str) -> bool:
    letters = "".join(dict.fromkeys(pattern))
    changes = all(a != b for a, b in itertools.pairwise(pattern))
    return len(pattern) > 1 and changes and "ABCDEFGHIJ".startswith(letters)


def _point_name(name: str) -> str:
    PointName.parse(name)
    return name


def _threshold(value: float | str) -> float | str:
    return _point_name(value) if isinstance(value, str) else value


Pattern = Annotated[
    str,
    AfterValidator(str.upper),
    require(_is_pattern, "Write a pattern like AB, ABA or ABC, with new letters in order from A"),
]
NamedPoint = Annotated[str, AfterValidator(_point_name)]
NumberOrPoint = Annotated[
    Amount | str, Field(union_mode="left_to_right"), AfterValidator(_threshold)
]
Shifts = Annotated[
    list[Year],
    BeforeValidator(lambda v: str(v).split() if isinstance(v, str | int) else v),
    require(lambda years: years == sorted(set(years)), "Give each shift year once, in order"),
]
CurveGives = Annotated[Literal["mean", "median"], any_case("mean", "median")]
Bootstraps = Annotated[int, Field(ge=0, le=size_limits.BOOTSTRAPS)]


class Regimes(Settings):
    """A shift year is the first year of the new regime."""

    shifts: list[YearRange] = Field(default_factory=list)
    """A window of years for each shift."""
    scan: bool = False
    """Without windows, try every split."""
    patterns: list[Pattern] = Field(default_factory=list)
    """Orders of regimes, such as AB, ABA or ABC. By default AB and ABA for a scan, and for
    windows both two alternating regimes and a new regime at each shift."""
    shared: list[Literal["a", "b", "sd"]] = Field(default_factory=list)
    """The parameters that all regimes have in common."""
    min_length: Annotated[int, Field(ge=3)] | None = None
    """The fewest fitted years between shifts: by default 3 with windows and 8 in a scan. A regime
    needs 5 for an sd of its own to be usable."""

    @model_validator(mode="after")
    def _consistent(self) -> "Regimes":
        if len(set(self.shared)) == 3:
            raise ValueError("Regimes that share a, b and sd are one regime. Share at most two")
        if self.scan and self.shifts:
            raise ValueError("Give either `shifts` or `scan`, not both")
        if self.patterns and not (self.scan or self.shifts):
            raise ValueError("Patterns need `shifts` windows, or `scan: true` to try every year")
        if self.shifts != sorted(self.shifts):
            raise ValueError("Put the `shifts` windows in order of time")
        for pattern in self.patterns:
            if self.shifts and len(pattern) > len(self.shifts) + 1:
                raise ValueError(
                    f"The pattern {pattern} has {len(pattern) - 1} shifts. Give a window for each"
                )
        return self


class RecruitmentFits(Settings):
    """Years are those in which the fish recruit."""

    years: YearRange | None = None
    """The years to fit; by default all, or the main recruitment deviations of Stock Synthesis."""
    exclude: list[Year] = Field(default_factory=list)
    """Years to leave out."""
    weights: dict[Year, Amount] = Field(default_factory=dict)
    """A weight for any year whose weight is not 1."""
    hatchery: dict[Year, Amount] = Field(default_factory=dict)
    """Hatchery fish among the assessed recruits, subtracted before fitting.
    They replace any that the input gives for the same years."""
    curves: Annotated[list[FittedCurveName], Field(min_length=1)] = ["HS", "BH", "RI"]
    """The curves to fit."""
    mesnil_smoothness: Positive = 0.2
    """γ of Mesnil's curve, as a share of its break."""
    curve_gives: CurveGives = "mean"
    """What the curve is of future recruitment. A fit gives the median; Japanese practice takes it
    for the mean, which at a large sd sets recruitment far too low. With ICES it is `median`."""
    regimes: Regimes = Regimes()


class Diagnostics(Settings):
    """Run for each fitted model that a scenario uses."""

    bootstraps: Bootstraps = 1000
    """Bootstraps of each of the three kinds; 0 turns them off."""
    msy_bootstraps: Bootstraps = 200
    """How many of the residual bootstraps are carried through to MSY."""
    msy_replicates: Annotated[int, Field(ge=10, le=10_000)] = 200
    """Replicates for each of those."""


class Select(Settings):
    """The best usable model that matches every key given."""

    curve: FittedCurveName | None = None
    """The curve."""
    loss: Annotated[Literal["L1", "L2"], any_case("L1", "L2")] | None = None
    """Least absolute values or least squares."""
    autocorrelation: Literal["none", "simultaneous", "two_stage"] | None = None
    """How autocorrelation is estimated."""
    shifts: Shifts | None = None
    """Pin the shift years, inside the windows or not; `[]` asks for no regimes."""
    pattern: Pattern | None = None
    """The order of regimes."""
    regime: Annotated[str, AfterValidator(str.upper)] | None = None
    """The regime of the future; by default the last."""

    @model_validator(mode="after")
    def _consistent(self) -> "Select":
        if self.pattern and self.shifts is not None and len(self.pattern) != len(self.shifts) + 1:
            raise ValueError(f"The pattern {self.pattern} needs {len(self.pattern) - 1} shifts")
        if (self.shifts or self.pattern) and self.autocorrelation not in (None, "none"):
            raise ValueError("Regime models have no autocorrelation. Remove one or the other")
        if (self.loss, self.autocorrelation) == ("L1", "simultaneous"):
            raise ValueError("Simultaneous autocorrelation needs L2. Use two_stage with L1")
        return self


class PrintedPoint(Settings):
    """A reference point as a document printed it."""

    ssb: Amount | None = None
    """Its SSB."""
    catch: Amount | None = None
    """Its catch."""
    f_multiplier: Amount | None = None
    """Its multiple of current F."""


class Source(Settings):
    """Where a recruitment model comes from."""

    select: Select | None = None
    parameters: Parameters | None = None

    @model_validator(mode="after")
    def _one_source(self) -> "Source":
        given = [key for key in ("select", "parameters", "mixture") if getattr(self, key, None)]
        if len(given) > 1:
            raise ValueError(f"Give either `{given[0]}` or `{given[1]}`, not both")
        return self


class Component(Source):
    """One model of a mixture: `select` or `parameters`, as in a scenario."""

    weight: Positive | None = None
    """Its weight. With none given, selected models get their Akaike weights."""


PROXY_THRESHOLDS: dict[str, float | str] = {"sb_limit": "0.1B0", "sb_ban": 0.0}


class Rule(Settings):
    """Each value is a number, or the name of a reference point such as `0.2B0`."""

    f_multiplier: NumberOrPoint | None = None
    """The rule's F at β = 1, as a multiple of current F; by default that of MSY. With a proxy such
    as `F30%SPR`, `F0.1` or `Fmed`, the target defaults to the long-run SSB there, the limit to
    `0.1B0` and the ban level to 0. With `Floss` the target is the lowest assessed SSB. Where a
    Stock Synthesis model has a proxy for Fmsy, or a curve without an MSY, the scenario `assessment`
    defaults to the model's own target."""
    f_at_age: ByAge | None = None
    """The rule's F at β = 1 outright, so that it no longer follows current F."""
    sb_target: NumberOrPoint = "MSY"
    """The target SSB."""
    sb_limit: NumberOrPoint = "0.6MSY"
    """The SSB below which F is cut. `SBmin` is the lowest assessed."""
    sb_ban: NumberOrPoint = "0.1MSY"
    """The SSB below which fishing stops."""

    @model_validator(mode="before")
    @classmethod
    def _defaults_of_a_proxy(cls, values: Any) -> Any:
        name = values.get("f_multiplier") if isinstance(values, dict) else None
        with suppress(ValueError):  # a number, or a fault that the field reports with its place
            if isinstance(name, str) and PointName.parse(name).is_proxy:
                # Floss may be the F that crashes the stock, which then has no long run.
                target = "Floss" if name == STOCHASTIC + "Floss" else name
                given = {key: value for key, value in values.items() if value is not None}
                return {"sb_target": target} | PROXY_THRESHOLDS | given
        return values

    @model_validator(mode="after")
    def _consistent(self) -> "Rule":
        if self.f_multiplier is not None and self.f_at_age is not None:
            raise ValueError("Give either `f_multiplier` or `f_at_age`, not both")
        limit, ban = self.sb_limit, self.sb_ban
        if isinstance(limit, float) and isinstance(ban, float) and ban > limit:
            raise ValueError("`sb_ban` is above `sb_limit`. Swap them or mend the figure")
        return self


class Scenario(Source):
    """A view of future recruitment, and the rule that goes with it."""

    title: Text = ""
    """What the report calls it; by default its name."""
    mixture: Annotated[list[Component], Field(min_length=1, max_length=50)] | None = None
    deviations: Literal["lognormal", "resample", "backward"] = "lognormal"
    """Draw deviations from a distribution, from all residuals, or from the latest first."""
    curve_gives: CurveGives | None = None
    """By default `recruitment.curve_gives`, but `mean` for Stock Synthesis's own curve."""
    average: bool | None = None
    """Average the `recruitment.curves` by bootstrap: each replicate follows the one that fits a
    resampled series best. `select` narrows them; by default they are L2 without autocorrelation.
    With ICES this is the default for a fitted scenario."""
    trim: Positive | None = None
    """Cut lognormal deviations off at this many sd; by default not at all, or with ICES at 3."""
    reason: str = ""
    """Why this model; printed in the report."""
    control_rule: Rule = Rule()
    printed: dict[NamedPoint, PrintedPoint] = Field(default_factory=dict)
    """Published values by reference point, which the report shows beside the computed ones."""

    @model_validator(mode="after")
    def _weights_complete(self) -> "Scenario":
        parts = self.mixture or []
        if any(p.weight or p.parameters for p in parts) and not all(p.weight for p in parts):
            raise ValueError(
                "Give every model of the mixture a `weight`. Akaike weights apply only when "
                "none has one and all are selected"
            )
        return self

    @model_validator(mode="after")
    def _can_be_averaged(self) -> "Scenario":
        if self.average and (self.parameters or self.mixture):
            raise ValueError(
                "`average` chooses among fitted curves. Narrow them with `select` only"
            )
        if self.deviations != "lognormal" and (self.average or self.trim):
            raise ValueError("`average` and `trim` need lognormal deviations. Remove one key")
        return self

    def is_averaged(self, by_default: bool) -> bool:
        """Whether its curves are averaged by bootstrap."""
        can = not (self.parameters or self.mixture) and self.deviations == "lognormal"
        return can and (by_default if self.average is None else self.average)

    @property
    def has_model(self) -> bool:
        """Whether the scenario says which model it wants."""
        return bool(self.select or self.parameters or self.mixture or self.average)

    @property
    def components(self) -> list[Component]:
        """The scenario as a mixture, which usually has one model."""
        return self.mixture or [Component(select=self.select, parameters=self.parameters, weight=1)]
