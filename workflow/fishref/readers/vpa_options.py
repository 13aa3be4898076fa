"""The stock file's settings for the VPA."""

from typing import Annotated, Literal

from pydantic import Field

from fishref.model.catch_at_age import IndexKind, LastF
from fishref.settings.base import (
    Amount,
    Positive,
    Settings,
    Share,
    Text,
    Year,
    YearRange,
    shorthand,
)

Age = Annotated[int, Field(ge=0, le=999)]


class IndexOptions(Settings):
    """One index, which is q X^b with lognormal error. A word alone is short for `{kind: ...}`."""

    kind: IndexKind | None = None
    """What X is: `N`, `B` or `SSB`; `Nm`, `Bm` or `SSBm` at the survey's time; or `Ns` or `Bs` as
    the fishery selects them. An index that its file does not describe must have one."""
    ages: tuple[Age, Age] | Age | None = None
    """The age, or the first and last, that X sums; by default all."""
    years: YearRange | None = None
    """Use only these years."""
    timing: Share | None = None
    """The share of the year gone by at the survey; by default a half."""
    fishing: Annotated[float, Field(ge=0, le=2)] | None = None
    """0, 1 or 2 for a survey before, amid or after the fishing; by default 1."""
    weight: Amount | None = None
    """Its weight in the objective; by default 1."""
    power: Positive | Literal["estimate"] | None = None
    """b; by default 1."""
    q: Positive | None = None
    """A fixed catchability. Biomass counts as numbers × weight / 1000, as in frasyr."""
    sd_group: Text | None = None
    """Under the likelihood, indices with the same label share their sd."""
    use: bool | None = None
    """`false` leaves it out."""
    subtract: dict[Year, Amount] | None = None
    """By year, what is taken off X before the index is compared with it, such as hatchery fish:
    frasyr's `remove.abund`. In numbers, or numbers × weight / 1000; 0 before the first year."""


class Ridge(Settings):
    """A value alone is short for `{share: ...}`."""

    share: Annotated[float, Field(ge=0, lt=1)] | Literal["choose"] | None = None
    """λ, the penalty's share of the objective; by default 0. `choose` takes the smallest ρ."""
    choose_by: Literal["ssb", "biomass", "numbers", "recruits", "f"] | None = None
    """The quantity of that Mohn's ρ; by default `ssb`."""
    penalty: Literal["parameters", "f", "f_change", "selectivity_change"] | None = None
    """What is penalised: by default the free Fs; or the last year's F, or its or the
    selectivity's departure from the recent years'."""
    power: Positive | None = None
    """The power of each term; by default 2."""
    ages: list[Age] | None = None
    """The ages that are penalised; by default all."""
    eta: Share | Literal["choose"] | None = None
    """η: the weight of `eta_ages`, where the others have 1 − η."""
    eta_ages: list[Age] | None = None
    """By default the first age."""


class Vpa(Settings):
    """Estimate numbers and F from the catch at age. `vpa: true` asks for it with defaults.

    A key left out is that of a stored frasyr result or a folder's `settings.json`, if there is one.
    """

    enabled: bool = True
    """`vpa: false` is short for turning this off."""
    last_f: LastF | None = None
    """How the last year's F is settled: by default `selectivity_update`, or `untuned` without any
    index. `all_ages` frees each age's F."""
    recent_years: YearRange | None = None
    """The years whose F the last year follows; by default the three before it."""
    average: Literal["mean", "median"] | None = None
    """Of those years; by default the mean."""
    selectivity: list[Positive] | None = None
    """For `last_f: selectivity`, one for each age; by default that of an untuned fit."""
    selectivity_scale: Literal["max", "oldest", "sum"] | None = None
    """What F is divided by to give selectivity; by default `max`."""
    update_from: Literal["selectivity", "f"] | None = None
    """Whether the update averages the years' selectivities, as by default, or their F."""
    alpha: Positive | None = None
    """The oldest age's F over the next younger's; by default 1."""
    catch_timing: Share | None = None
    """When Pope's catch is taken; by default at half the year."""
    least_catch: Positive | None = None
    """What stands in for a smaller catch where one would be divided by; by default 0.001."""
    rising_plus_group: Literal["split", "follow"] | None = None
    """Before a year with one more age: split the survivors by catch, or follow each age."""
    recruits: dict[Year, Positive] | None = None
    """Recruits that replace the estimates of recent years, or those of a year without catch."""
    objective: Literal["least_squares", "likelihood"] | None = None
    """By default least squares. The likelihood gives each index its own sd."""
    indices: dict[Text, Annotated[IndexOptions, shorthand("kind")]] = Field(default_factory=dict)
    """By the names that they have in the input."""
    ridge: Annotated[Ridge, shorthand("share")] = Ridge()
    start: list[Positive] | None = None
    """The first free Fs tried; by default 0.2. Ten other starts are tried too."""
    estimate: bool | None = None
    """`false` takes `start` as it is."""
    skipped_years: list[Year] | None = None
    """Years among `recent_years` that do not count."""
    mean_f_years: dict[Age, Annotated[list[Year], Field(min_length=1)]] | None = None
    """Ages whose F in the last year is the `average` of their own F in the years listed, like
    `{0: [2022, 2023]}`: frasyr's `tf.mat`."""
    year_ahead: Literal["leave_out", "unfished"] | None = None
    """For an index that is taken after some fishing in the year after the last catch: leave that
    value out, as by default, or take that year's F as 0, as frasyr does."""
    index_maturity: dict[Year, list[Share]] | None = None
    """By year, the maturity at each age that indices of SSB follow in place of the stock's:
    frasyr's `maa.tune`."""
