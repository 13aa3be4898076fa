"""How a stage is declared. The workflow reads declarations at every start, so they load nothing."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

if TYPE_CHECKING:
    from fishref.model.stock import Stock


@dataclass(frozen=True)
class Traits:
    """What the choice of stages needs to know of an assessment. The defaults rule nothing out."""

    has_ages: bool = True
    has_recruits: bool = True
    has_benchmark: bool = True
    has_sexes_or_fleets: bool = True

    @classmethod
    def of(cls, stock: "Stock") -> "Traits":
        """Those of this assessment."""
        tables = stock.at_age
        return cls(
            has_ages=tables is not None,
            has_recruits=bool(np.isfinite(stock.history.recruits).any()),
            has_benchmark=stock.benchmark is not None,
            has_sexes_or_fleets=tables is not None and len(tables.sexes) * len(tables.fleets) > 1,
        )


def always(config: Any, traits: Traits) -> bool:
    """For a stage that concerns every stock."""
    return True


@dataclass(frozen=True, eq=False)
class Stage:
    """A function, all that it may read and all that it must give. Anything else is an error.

    Attributes:
        name: That of its rule, its log and its record.
        function: `module:name` within fishref.
        settings: Dotted keys, in which `*` is any name. Where a setting names one of the user's
            files, the file's content counts too.
        reads: Products of earlier stages. A table whose stage does not apply has no rows.
        gathers: Kinds of product, of which it reads all that the earlier stages make.
        tables: The tables that it makes for users, as Parquet and as CSV.
        passes: What it makes for later stages alone, as Parquet.
        files: Its other products, each with its path in the folder of the results.
        applies: Whether it concerns a stock, given the settings and the assessment's traits.
    """

    name: str
    function: str
    settings: Sequence[str] = ()
    reads: Sequence[str] = ()
    gathers: Sequence[Literal["tables", "drawings", "records"]] = ()
    tables: Sequence[str] = ()
    passes: Sequence[str] = ()
    files: Mapping[str, str] = field(default_factory=dict)
    applies: Callable[[Any, Traits], bool] = always

    @property
    def products(self) -> list[str]:
        """The names of all that it makes."""
        return [*self.passes, *self.tables, *self.files]

    @property
    def is_in_parts(self) -> bool:
        """Whether it runs once for each part of the MSE's replicates."""
        return any("{part}" in path for path in self.files.values())

    def reading(self, *products: str, settings: Sequence[str] = ()) -> "Stage":
        """The same stage, allowed to read these too."""
        return replace(self, reads=[*self.reads, *products], settings=[*self.settings, *settings])
