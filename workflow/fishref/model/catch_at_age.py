"""What a VPA is given: its data, and how it settles F in the last year."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from fishref.arrays import Array
from fishref.model.biology import CatchEquation
from fishref.model.printing import brief, span, summary

LastF = Literal["untuned", "selectivity", "selectivity_update", "all_ages"]
IndexKind = Literal["N", "Nm", "Ns", "B", "Bm", "Bs", "SSB", "SSBm", "SSBmsj", "N1sj", "N0sj"]


@dataclass(frozen=True, eq=False)
class Survey:
    """An index of abundance, taken to be q X^b with lognormal error.

    Args:
        name: Its name.
        values: `[year]`, over the years of the catch table, with NaN where it is missing.
        kind: X is numbers `N`, biomass `B` or `SSB`; with `m`, after the deaths up to `timing`;
            with `s`, times the year's selectivity. docs/vpa.md has the rarer kinds.
        ages: The first and last age that X sums; by default all.
        timing: The share of the year's M that comes before the survey.
        fishing: 0, 1 or 2 for a survey before, amid or after the fishing.
        weight: Its weight in the objective.
        power: b; `None` estimates it.
        q: The catchability; `None` estimates it.
        sd_group: Under the likelihood, indices of one group share their sd.
        subtracted: `[year]`: what is taken off X before the index is compared with it, such as
            hatchery fish. It is in numbers, or in numbers × weight / 1000.

    Example:
        >>> Survey("eggs", np.array([1.2, np.nan, 0.8]), "SSB").power
        1.0
    """

    name: str
    values: Array
    kind: IndexKind = "B"
    ages: tuple[int, int] | None = None
    timing: float = 0.5
    fishing: float = 1.0
    weight: float = 1.0
    power: float | None = 1.0
    q: float | None = None
    sd_group: str | None = None
    subtracted: Array | None = None

    def __repr__(self) -> str:
        values = f"{np.isfinite(self.values).sum()} values"
        return summary(
            self, self.name, self.kind, values, ages=self.ages, power=self.power, q=self.q
        )


@dataclass(frozen=True, eq=False)
class CatchAtAge:
    """The data of a VPA. Tables are `[year, age]`, with NaN above a year's oldest age.

    Args:
        first_year: The year of the first row.
        first_age: The age of the first column.
        catch: Catch in numbers.
        m: Natural mortality, per year.
        weight: Weight in the stock.
        maturity: The share that is mature.
        surveys: The indices.
        has_forecast: Whether the last row is a year without catch, whose indices still count. Its
            F is taken as 0.
        before_spawning: The shares of F and of M that come before spawning, `[2, year, age]`.
        survey_maturity: A maturity that the indices follow in place of the stock's.

    Example:
        >>> ones = np.ones((5, 3))
        >>> CatchAtAge(2020, 0, 50 * ones, 0.4 * ones, ones, ones).last_year
        2024
    """

    first_year: int
    first_age: int
    catch: Array
    m: Array
    weight: Array
    maturity: Array
    surveys: tuple[Survey, ...] = ()
    has_forecast: bool = False
    before_spawning: Array | None = None
    survey_maturity: Array | None = None

    @property
    def last_year(self) -> int:
        """The last year with catch."""
        return self.first_year + len(self.catch) - 1 - self.has_forecast

    def __repr__(self) -> str:
        ages = self.first_age + np.arange(np.shape(self.catch)[-1])
        years = f"years {self.first_year} to {self.last_year}"
        surveys = [survey.name for survey in self.surveys]
        return summary(self, years, f"ages {span(ages)}", surveys=surveys)


@dataclass(frozen=True)
class VpaModel:
    """How a VPA is fitted. docs/vpa.md has the equations.

    Args:
        last_f: What is free in the last year: the oldest age's F, by its ratio to the next
            (`untuned`); one F with a given `selectivity`, or with that of recent years
            (`selectivity_update`); or each age's (`all_ages`).
        catch_equation: `pope` or `baranov`.
        plus_group: Whether the oldest age holds all older fish.
        alpha: The oldest age's F over the next younger's.
        recent: The years whose F the last year follows, counted back from it.
        median: Take their median in place of their mean.
        selectivity: By age; `None` takes that of an untuned fit.
        selectivity_scale: Selectivity is F over its `max`, its `oldest` age's or its `sum`.
        mean_of_f: Update with the selectivity of the mean F, and not the mean selectivity.
        catch_timing: When Pope's catch is taken, as a share of the year.
        least_catch: What stands in for a smaller catch where one would be divided by.
        splits_rising_plus_group: Share a plus group that gains an age by the catch.
        recruits: Years and their given recruits, which replace the estimates.
        forecast_recruits: Those of the year without catch.
        likelihood: Minimise the negative log-likelihood in place of the sum of squares.
        ridge: λ, the penalty's share of the objective.
        penalty: On the free `parameters`, on the last `f`, or on the departure from recent years
            of `f_change` or `selectivity_change`.
        penalty_power: The power of each term of the penalty.
        penalty_weights: Each term's weight; by default 1.
        start: The first values of the free Fs.
        estimate: Search for the optimum. Otherwise `start` is taken as it is.
        mean_f: Ages, each with the years whose mean F it has in the last year, counted back from
            it. With `median` it is their median.

    Example:
        >>> VpaModel("all_ages", ridge=0.1).recent
        (1, 2, 3)
    """

    last_f: LastF = "untuned"
    catch_equation: CatchEquation = "pope"
    plus_group: bool = True
    alpha: float = 1.0
    recent: tuple[int, ...] = (1, 2, 3)
    median: bool = False
    selectivity: tuple[float, ...] | None = None
    selectivity_scale: Literal["max", "oldest", "sum"] = "max"
    mean_of_f: bool = False
    catch_timing: float = 0.5
    least_catch: float = 0.001
    splits_rising_plus_group: bool = True
    recruits: tuple[tuple[int, float], ...] = ()
    forecast_recruits: float | None = None
    likelihood: bool = False
    ridge: float = 0.0
    penalty: Literal["parameters", "f", "f_change", "selectivity_change"] = "parameters"
    penalty_power: float = 2.0
    penalty_weights: tuple[float, ...] | None = None
    start: tuple[float, ...] = (0.2,)
    estimate: bool = True
    mean_f: tuple[tuple[int, tuple[int, ...]], ...] = ()

    @property
    def has_untuned_step(self) -> bool:
        """Whether it is untuned, or takes its selectivity from an untuned fit."""
        return self.last_f == "untuned" or (self.last_f, self.selectivity) == ("selectivity", None)

    @property
    def looks_back(self) -> bool:
        """Whether the recent years play any part."""
        is_updated = self.last_f == "selectivity_update"
        return self.has_untuned_step or is_updated or self.penalty.endswith("change")


@dataclass(frozen=True, eq=False)
class Refit:
    """The VPA behind a `Stock` that was read with `vpa`.

    Attributes:
        data: What was fitted.
        model: How it was fitted. `fit_vpa` of the two gives the fit again.
        stored_numbers: The input's own numbers, `[year, age]`, if it had any.
        ridge_trials: λ, η and Mohn's ρ of each trial, where λ was chosen.
        other_tables: What the input has beyond `data`, such as the weights in the catch and the
            discards, under their usual file names. Each starts at the first year and age of `data`.
        plus_group_weight: How any ages beyond those of `data` were asked to be folded.

    Example:
        >>> refitted.vpa.data.last_year, refitted.vpa.model.last_f
        (2024, 'selectivity_update')
    """

    data: CatchAtAge
    model: VpaModel
    stored_numbers: Array | None = None
    ridge_trials: Array | None = None
    other_tables: dict[str, Array] = field(default_factory=dict)
    plus_group_weight: str | None = None

    __repr__ = brief
