"""An assessment, in the one form that every reader returns."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from fishref.arrays import Array, ratio
from fishref.model.arguments import (
    check_choice,
    refuse,
)
from fishref.model.biology import Biology, CatchEquation
from fishref.model.catch_at_age import Refit
from fishref.model.density import DensityDependence, Response, fit_response
from fishref.model.population import Population
from fishref.model.printing import brief, span, summary
from fishref.model.recruits import RecruitmentModel
from fishref.model.tuning import Tuning
from fishref.model.year import Start
from fishref.notes import Note

YearRange = tuple[int, int]
TargetBasis = Literal["", "proxy", "no_msy", "assumed"]
RECENT_YEARS = 3


@dataclass(frozen=True, eq=False)
class History:
    """Totals by consecutive year, each `[year]`; NaN where the input does not give them.

    Attributes:
        years: The calendar years.
        ssb: Spawning biomass.
        recruits: Recruits, in the unit of numbers.
        biomass: Total biomass at the start of the year.
        catch: Catch, in biomass units.

    Example:
        >>> int(stock.history.years[-1]), stock.history.ssb.shape
        (2024, (60,))
    """

    years: Array
    ssb: Array
    recruits: Array
    biomass: Array
    catch: Array

    def parent_ssb(self, recruitment_age: int) -> Array:
        """The SSB that produced each year's recruits."""
        return np.append(np.full(recruitment_age, np.nan), self.ssb)[: len(self.years)]

    def __repr__(self) -> str:
        totals = ("ssb", "recruits", "biomass", "catch")
        ranges = [f"{name} {span(getattr(self, name))}" for name in totals]
        return summary(self, f"years {span(self.years)}", *ranges)


@dataclass(frozen=True, eq=False)
class AtAge:
    """An assessment's tables, `[year, sex, age]` unless stated.

    Weights are in biomass units per unit of numbers.

    Attributes:
        years: The calendar years, `[year]`.
        first_age: The age of the recruits, in years.
        plus_group: Whether the oldest age holds all older fish.
        catch_equation: `pope` or `baranov`.
        numbers: Numbers at the start of the year.
        m: Natural mortality, per year.
        weight: Weight in the stock.
        maturity: The share that is mature.
        spawning_weight: Weight at spawning, or eggs per fish.
        f_before_spawning: The share of F that comes before spawning.
        m_before_spawning: The share of M that does.
        f: F per year, `[year, fleet, sex, age]`.
        catch: Catch in numbers, in the shape of `f`.
        catch_weight: Weight in the catch, in the shape of `f`.
        recruit_share: Each sex's share of the recruits, `[sex]`.
        sexes: The names of the sexes.
        fleets: The names of the fleets.
        landed_share: The share of `catch` that is landed, where the input keeps discards apart.
        landed_weight: The weight of those fish, in the shape of `f`.
        plus_ages: Each year's plus group, where it was once younger.
        discard_weight: The weight of the fish discarded, in the shape of `f`.

    Example:
        >>> stock.at_age.f.shape
        (60, 1, 1, 6)
    """

    years: Array
    first_age: int
    plus_group: bool
    catch_equation: CatchEquation
    numbers: Array
    m: Array
    weight: Array
    maturity: Array
    spawning_weight: Array
    f_before_spawning: Array
    m_before_spawning: Array
    f: Array
    catch: Array
    catch_weight: Array
    recruit_share: Array
    sexes: tuple[str, ...] = ("all",)
    fleets: tuple[str, ...] = ("all",)
    landed_share: Array | None = None
    landed_weight: Array | None = None
    plus_ages: tuple[int, ...] = ()
    discard_weight: Array | None = None

    def rows(self, years: YearRange | None) -> slice:
        """Where these years lie in the tables; by default the last three."""
        if years is None:
            return slice(-RECENT_YEARS, None)
        if len(years) != 2:
            refuse("years", years, "give only the first and the last")
        if not self.years[0] <= years[0] <= years[1] <= self.years[-1]:
            raise ValueError(
                f"The years {years[0]}-{years[1]} are not all in the assessment, which covers "
                f"{self.years[0]}-{self.years[-1]}."
            )
        return slice(years[0] - self.years[0], years[1] - self.years[0] + 1)

    def _alike(self, rows: slice) -> Array:
        """`[year, age]`: where an age meant what it does now, or in none of these years did."""
        ages = self.first_age + np.arange(self.m.shape[-1])
        plus = np.array(self.plus_ages or [ages[-1]] * len(self.years))[rows, None]
        alike = (ages < plus) | (plus == ages[-1])
        return np.asarray(alike | ~alike.any(axis=0))

    def biology(
        self, biology_years: YearRange | None = None, f_years: YearRange | None = None
    ) -> Biology:
        """Means over inclusive ranges of years; each defaults to the last three."""
        rows, f_rows = self.rows(biology_years), self.rows(f_years)

        def mean(table: Array, rows: slice = rows, counts: Array | bool = True) -> Array:
            shape = (-1, *[1] * (table.ndim - 2), table.shape[-1])
            counts = np.broadcast_to(counts & self._alike(rows).reshape(shape), table[rows].shape)
            return ratio((table[rows] * counts).sum(axis=0), counts.sum(axis=0))

        def mean_weight(table: Array, rows: slice = rows) -> Array:
            # A zero stands for "no fish weighed" and is no weight to average with real ones.
            return mean(table, rows, table[rows] > 0)

        # A fleet that caught nothing in the biology's years has weights only from those of its F.
        catch_weight = mean_weight(self.catch_weight)
        catch_weight = np.where(
            catch_weight > 0, catch_weight, mean_weight(self.catch_weight, f_rows)
        )
        return Biology(
            first_age=self.first_age,
            plus_group=self.plus_group,
            catch_equation=self.catch_equation,
            m=mean(self.m),
            weight=mean_weight(self.weight),
            maturity=mean(self.maturity),
            spawning_weight=mean_weight(self.spawning_weight),
            f_before_spawning=self.f_before_spawning[rows].mean(axis=0),
            m_before_spawning=self.m_before_spawning[rows].mean(axis=0),
            f=self.f[f_rows].mean(axis=0),
            catch_weight=catch_weight,
            recruit_share=self.recruit_share,
        )

    def biology_in(self, year: int) -> Biology:
        """One year's own biology and F."""
        return self.biology((year, year), (year, year))

    def density_dependence(self, of: Collection[str]) -> DensityDependence:
        """Regress `weight`, `maturity` or both on each age's own numbers, over all years."""
        for name in [of] if isinstance(of, str) else of:
            check_choice("quantity", name, ("weight", "maturity"))

        def responses(name: str) -> tuple[Response | None, ...]:
            values = getattr(self, name)
            return tuple(
                fit_response(self.numbers[:, sex, age], values[:, sex, age], name == "weight")
                if name in of
                else None
                for sex, age in np.ndindex(values.shape[1:])
            )

        return DensityDependence(responses("weight"), responses("maturity"))

    def history(self) -> History:
        """Totals by year."""
        deaths = self.f.sum(axis=1) * self.f_before_spawning + self.m * self.m_before_spawning
        spawners = self.numbers * np.exp(-deaths) * self.maturity * self.spawning_weight
        return History(
            years=self.years,
            ssb=spawners.sum(axis=(1, 2)),
            recruits=self.numbers[:, :, 0].sum(axis=1),
            biomass=(self.numbers * self.weight).sum(axis=(1, 2)),
            catch=(self.catch * self.catch_weight).sum(axis=(1, 2, 3)),
        )

    def __repr__(self) -> str:
        ages = self.first_age + np.arange(self.m.shape[-1])
        return summary(
            self,
            f"years {span(self.years)}",
            f"ages {span(ages)}{'+' if self.plus_group else ''}",
            self.catch_equation,
            sexes=self.sexes,
            fleets=self.fleets,
        )


@dataclass(frozen=True)
class Benchmark:
    """How an integrated model made its own, deterministic, reference points.

    Attributes:
        biology_years: The first and last year of the life history that it averaged.
        f_years: Those of the F.
        recruitment_years: Those whose recruits were estimated rather than taken from the curve.
        unfished_start: Scales each sex and age of the first year to undo the fishing before it.
        biology: The future's, at the level of F of `f_years`.
        is_stored: Whether that is the one which the model stored for its benchmarks, and not that
            of `biology_years`.
        is_closed: Whether no directed fleet fished in the last years.
        start_worth: Scales each sex and age of the first projected year to the fish that a
            `selective_loss` counts.
        by_year: Each year's life history on the footing of `biology`, under its names in `AtAge`.

    Example:
        >>> Benchmark((2022, 2024), (2022, 2024), recruitment_years=(1970, 2021)).is_closed
        False
    """

    biology_years: YearRange
    f_years: YearRange
    recruitment_years: YearRange
    unfished_start: tuple[float, ...] = ()
    biology: Biology | None = field(default=None, compare=False)
    is_stored: bool = False
    is_closed: bool = False
    start_worth: tuple[float, ...] = ()
    by_year: dict[str, Array] = field(default_factory=dict, compare=False)

    __repr__ = brief


@dataclass(frozen=True)
class Reported:
    """What the input itself reports, to check our results against.

    Attributes:
        points: Any of `B0`, `MSY` and `SBmsy`, in the stock's units.
        ssb_ratio: The SSB computed here over the input's own, in the last year or in the median
            year, whichever differs more.
        target: The point that the model manages by in place of MSY, such as `F40%SPR`.
        target_basis: Why: it is the model's `proxy` for Fmsy; or its curve supports `no_msy`; or
            it supports none and the model names no target, so that this one is `assumed`.
        forecast: The model's own forecast, as lists of `year`, `ofl`, `catch` and `ssb`.

    Example:
        >>> stock.reported.points
        {}
    """

    points: dict[str, float] = field(default_factory=dict)
    ssb_ratio: float | None = None
    target: str = ""
    target_basis: TargetBasis = ""
    forecast: dict[str, list[float]] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Stock:
    """An assessment, as `read_assessment` gives it.

    Args:
        history: SSB, recruits, biomass and catch, each `[year]`.
        at_age: The tables by `[year, sex, age]`; `None` for a bare series of SSB and recruits.
        recruitment_age: The years between spawning and recruitment.
        starts_projection: Set for published parameters, whose one year at age is the first to be
            projected and not the last assessed.
        format: The format that it was read in.
        biomass_unit: The label of catch and biomass; empty means "as read".
        ssb_unit: The label of SSB.
        numbers_unit: The label of numbers and recruits.
        recruitment: The assessment's own stock-recruit model, if it has one.
        benchmark: How an integrated model made its own reference points.
        notes: What the reader detected, assumed or found doubtful.
        reported: The input's own SSB, B0 and MSY, as far as it gives them.
        releases: The hatchery fish among the recruits, by year, where the input gives them.
        filled_recruits: The last years, if any, whose recruits the input had not yet estimated.
        states: Starting numbers from the input's iterations, `[state, sex, age]`.
        fbar_ages: The first and last age of the input's mean F.
        tuning: The indices and settings that the assessment was fitted with.
        forecast: Numbers for the year after the last, `[sex, age]`, to start from in place of
            that year's survivors. Where one is NaN, it is worked out.
        vpa: The data and model of the VPA, where fishref fitted one.
        ends_without_catch: Whether the last year has surveys only, so that its F is a forecast.

    Example:
        >>> stock.start().year, stock.biology().ages.tolist()
        (2025, [0, 1, 2, 3, 4, 5])
    """

    history: History
    at_age: AtAge | None = None
    recruitment_age: int = 0
    starts_projection: bool = False
    format: str = ""
    biomass_unit: str = ""
    ssb_unit: str = ""
    numbers_unit: str = ""
    recruitment: RecruitmentModel | None = None
    benchmark: Benchmark | None = None
    notes: tuple[Note, ...] = ()
    reported: Reported = field(default_factory=Reported)
    releases: dict[int, float] = field(default_factory=dict)
    filled_recruits: tuple[int, ...] = ()
    states: Array | None = None
    fbar_ages: tuple[int, int] | None = None
    tuning: Tuning = field(default_factory=Tuning)
    forecast: Array | None = None
    vpa: Refit | None = None
    ends_without_catch: bool = False

    def ages(self) -> AtAge:
        """The tables at age, which everything after the recruitment fits needs."""
        if self.at_age is None:
            raise ValueError("The stock has only SSB and recruits: read numbers and F at age.")
        return self.at_age

    def biology(
        self, biology_years: YearRange | None = None, f_years: YearRange | None = None
    ) -> Biology:
        """The future's biology: by default the benchmark's, or else the last three years'."""
        own = self.benchmark
        if own is None:
            return self.ages().biology(biology_years, f_years)
        means = self.ages().biology(biology_years or own.biology_years, f_years or own.f_years)
        if own.biology is None:
            return means
        life = fishing = own.biology
        if biology_years:
            alike: dict[str, Any] = own.by_year
            life = replace(self.ages(), **alike).biology(biology_years, biology_years)
        if f_years:
            fishing = self.ages().biology(f_years, f_years)
        weights = life.catch_weight
        for other in (own.biology, means):  # for a fleet that was idle in the biology's years
            weights = np.where(weights > 0, weights, other.catch_weight)
        return replace(
            life,
            f=own.biology.directed(fishing.f),
            f_before_spawning=fishing.f_before_spawning,
            catch_weight=weights,
            recruit_share=own.biology.recruit_share,
            bycatch_f=own.biology.bycatch_f,
            scales_harvest_rate=own.biology.scales_harvest_rate,
            selective_loss=own.biology.selective_loss,
        )

    def estimated_recruits(self) -> Array:
        """Which years' recruits come from data. Only these say anything about the curve."""
        first, last = self.benchmark.recruitment_years if self.benchmark else (0, 9999)
        years = self.history.years
        return np.asarray(
            (years >= first) & (years <= last) & ~np.isin(years, self.filled_recruits)
        )

    def as_projected(self, numbers: Array) -> Array:
        """Fish of the first projected year, `[..., sex, age]`, as the future's biology counts."""
        if not (self.benchmark and self.benchmark.start_worth):
            return numbers
        return np.asarray(numbers * np.reshape(self.benchmark.start_worth, numbers.shape[-2:]))

    def start(self) -> Start:
        """The first year to project. The last assessed year is survived with its own F and M."""
        tables, history = self.ages(), self.history
        year, numbers = int(tables.years[-1]), tables.numbers[-1]
        if not self.starts_projection:
            fishing = Population(tables.biology_in(year)).under(1.0)
            numbers = np.array(fishing.survivors(list(numbers.ravel()))).reshape(numbers.shape)
            numbers[:, 0] = np.nan
            year += 1
            if self.forecast is not None:
                numbers = np.where(np.isnan(self.forecast), numbers, self.forecast)
        unknown = np.flatnonzero(np.isnan(history.ssb))
        past_ssb = history.ssb[unknown[-1] + 1 if len(unknown) else 0 :]
        last_catch = float(np.nan_to_num(history.catch[-1])) if len(history.years) else 0.0
        return Start(year, self.as_projected(numbers), tuple(past_ssb.tolist()), last_catch)

    def __repr__(self) -> str:
        warnings = sum(note.level == "warning" for note in self.notes)
        units = {"biomass": self.biomass_unit, "SSB": self.ssb_unit, "numbers": self.numbers_unit}
        lines = [
            summary(self, format=self.format, notes=len(self.notes), warnings=warnings),
            "units: " + ", ".join(f"{name} {unit or 'as read'}" for name, unit in units.items()),
            f"history: {self.history}",
            f"at_age: {self.at_age}",
        ]
        if self.recruitment:
            lines.append(f"recruitment: {self.recruitment}")
        if self.vpa:
            lines.append(f"vpa: {self.vpa.data}")
        return "\n  ".join(lines)
