"""`config/studies/<name>.yaml`: the Floss against Fmsy study. The defaults are the paper's."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from fishref.config.shared import ProjectConfig
from fishref.settings.base import Amount, Name, Positive, Settings, any_case


class History(Settings):
    """How depleted the spawners are."""

    start: Annotated[float, Field(gt=0, le=1)]
    """In the first year, as a share of S0."""
    middle: Positive
    """At mid-term, as a share of Smsy."""
    end: Positive
    """In the last year, as a share of Smsy."""


class StudyScenario(Settings):
    """A way in which the estimator, which assumes one Beverton-Holt curve, is wrong."""

    curve: Annotated[Literal["BH", "RI"], any_case("BH", "RI")] = "BH"
    """The true curve."""
    early_boost: Positive = 1.0
    """A factor on the true `a` in the first half of the years."""
    assumed_m_factor: Positive = 1.0
    """The estimator's M over the true one."""


class Estimator(Settings):
    """What the paper leaves open."""

    driver: Literal["catch", "f"] = "catch"
    """Whether the fitted stock is fished by the known catch or by the known F."""
    catchability: Literal["estimated", "known"] = "estimated"
    """Whether the surveys' catchabilities are fitted."""
    start: Literal["unfished", "known", "estimated"] = "unfished"
    """The first year's depletion: assumed nil, known, or searched from 0.1 to 1."""
    s_loss: Literal["fitted", "index", "true"] = "fitted"
    """The series whose lowest value is Sloss."""
    top_steepness: Annotated[float, Field(gt=0.9, lt=1)] = 0.999
    """What stands in for the grid's steepness of 1, at which `a` is infinite."""


class StudyConfig(ProjectConfig):
    """Every combination of scenario, history, steepness and process error is a cell."""

    title: str = ""
    """The report's title; by default the file's name."""
    data_sets: Annotated[int, Field(ge=2, le=100_000)] = 100
    """Simulated data sets in each cell."""
    years: Annotated[int, Field(ge=10, le=200)] = 50
    """The length of each."""
    m: Annotated[float, Field(gt=0, le=3)] = 0.25
    """True natural mortality."""
    steepness: Annotated[list[Annotated[float, Field(gt=0.2, lt=1)]], Field(min_length=1)] = [
        0.3,
        0.6,
        0.9,
    ]
    """True steepnesses."""
    process_sd: Annotated[list[Annotated[float, Field(ge=0, le=1.5)]], Field(min_length=1)] = [
        0.2,
        0.6,
    ]
    """Log standard deviations of both recruitment and M."""
    observation_sd: Amount = 0.2
    """The log standard deviation of both survey indices."""
    thresholds: Annotated[list[Amount], Field(min_length=1)] = [1.0, 0.5, 0.2, 0.1, 0.0]
    """Levels of overfishing, as shares of Smsy."""
    f_path: Literal["steps", "gradual"] = "steps"
    """One F for each half of the years, or one for each year."""
    histories: Annotated[dict[Name, History], Field(min_length=1)] = {
        "southern": History(start=1.0, middle=1.2, end=1.0),
        "pbf": History(start=0.2, middle=0.15, end=0.3),
        "alb_n": History(start=0.8, middle=1.2, end=1.4),
    }
    """By name; by default the paper's `southern`, `pbf` and `alb_n`."""
    scenarios: Annotated[
        dict[Name, Annotated[StudyScenario, BeforeValidator(lambda v: v or {})]],
        Field(min_length=1),
    ] = {
        "base": StudyScenario(),
        "ricker_truth": StudyScenario(curve="RI"),
        "regime_shift": StudyScenario(early_boost=1.5),
        "wrong_m": StudyScenario(assumed_m_factor=1.5),
    }
    """By name; by default the paper's `base`, `ricker_truth`, `regime_shift` and `wrong_m`."""
    estimator: Estimator = Estimator()
