"""Settings for the rules that are set beside the basic one."""

from typing import Annotated

from pydantic import Field, model_validator

from fishref import size_limits
from fishref.config.management import Band, Betas, CarryOver, Years
from fishref.config.recruitment import NumberOrPoint
from fishref.settings.base import (
    Amount,
    Beta,
    Count,
    Name,
    Positive,
    Settings,
    Text,
    Year,
    require,
    shorthand,
)

BASIC = "basic"
OWN_PARTS = ("f_multiplier", "sb_limit", "sb_ban")
RuleName = Annotated[
    Name, require(lambda name: name != BASIC, "`basic` is the scenario's own rule. Rename this one")
]


class ConstantCatch(Settings):
    """A number alone is short for `{years: ...}`."""

    years: Years
    """For how many years, from the first that the rule would set."""
    catch: Amount | None = None
    """The catch; by default the rule's ABC for that first year."""


class Alternative(Settings):
    """A key left out is the basic rule's. Keys by year are added to those of `projection`.

    Whatever its own thresholds, a rule is scored against the scenario's target and limit.
    """

    title: Text = ""
    """What the report calls it; by default its name."""
    beta: Betas | None = None
    """One β or a list; by default the featured one."""
    f_multiplier: NumberOrPoint | None = None
    """Its F at β = 1."""
    sb_limit: NumberOrPoint | None = None
    """The SSB below which it cuts F."""
    sb_ban: NumberOrPoint | None = None
    """The SSB below which it stops fishing."""
    beta_by_year: dict[Year, Beta] = Field(default_factory=dict)
    """A stepped β."""
    fixed_catch: dict[Year, Amount] = Field(default_factory=dict)
    """A catch advised in place of the rule's. Carry-over and implementation error still apply."""
    constant_catch: Annotated[ConstantCatch, shorthand("years")] | None = None
    catch_change: Band | None = None
    carry_over: CarryOver | None = None


class RuleSearch(Settings):
    """Every combination is run through the MSE. `rule_search: true` asks for it with defaults."""

    enabled: bool = True
    """`rule_search: false` is short for turning this off."""
    scenario: Name | None = None
    """The scenario that the manager assumes; by default the first."""
    betas: Betas = [0.5, 0.6, 0.7, 0.8, 0.9, 1.0]
    """The values of β."""
    limits: Annotated[list[Positive], Field(min_length=1)] = [1.0, 1.5, 2.0]
    """Where the rule starts to cut F, in multiples of the scenario's limit."""
    catch_changes: Annotated[list[Amount | None], Field(min_length=1)] = [None, 0.1, 0.2, 0.3]
    """The largest change in catch either way, as a share; `null` is no limit."""
    replicates: Count = 300
    """Replicates of each truth."""

    @model_validator(mode="after")
    def _within_limits(self) -> "RuleSearch":
        count = len(self.betas) * len(self.limits) * len(self.catch_changes)
        if count > size_limits.SEARCHED_RULES:
            raise ValueError(
                f"{count:,} rules are beyond the limit of {size_limits.SEARCHED_RULES:,}. "
                "Shorten a list"
            )
        return self
