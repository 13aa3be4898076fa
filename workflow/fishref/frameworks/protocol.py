"""What a framework must provide."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from fishref.stages.stage import Stage

if TYPE_CHECKING:
    from fishref.config.stock import StockConfig


class Compared(NamedTuple):
    """How `fishref compare` lists a table: the columns that name a row, and those to compare."""

    section: str
    keys: Sequence[str]
    columns: Sequence[str]


class Framework(Protocol):
    """One body's way from an assessment to advice.

    Its larger parts are named as `module:name`. They load only when they are used, and a change
    to one reruns only the stages that use it.
    """

    name: str
    """The value of `framework` in a stock file, and the key of its own block of settings."""
    title: str
    stages: Sequence[Stage]
    """All that it may run, each after those that it reads from."""
    conventions: str
    """Its `stages.conventions.Conventions`, which the shared stages follow."""
    wording: str
    """Its `reporting.wording.Wording`, which the shared pages and figures use."""
    check: str
    """Its part of `fishref check`: a function of the stock and the settings that gives notes."""
    schemas: Sequence[str]
    """Dictionaries with the schemas of its own tables."""
    compared: Mapping[str, Compared]
    """Those of its own tables that `fishref compare` lists."""
    averages_curves: bool
    """Whether a fitted scenario is an average of the curves, unless the stock file says."""

    def prepare(self, values: dict[str, Any]) -> dict[str, Any]:
        """A stock file's values with its defaults. Refuses a key that it has no use for."""

    def check_pairs(self, config: "StockConfig", scenarios: Sequence[str]) -> None:
        """Refuse pairs of the MSE that it cannot run."""
