"""What an assessment was tuned to, kept as its file gave it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fishref.model.printing import brief, span, summary


@dataclass(frozen=True)
class Index:
    """An index of abundance as its file gave it. A VPA takes a `Survey`.

    Attributes:
        name: Its name.
        kind: What it measures, such as `N`, `B` or `SSB`; empty if the file does not say.
        years: Its calendar years.
        values: A row for each year, with one value for each of `ages`, or just one if it is not by
            age; `None` is missing.
        ages: Its ages, if it is by age.
        timing: The share of the year gone by, where the file gives it.
        summed_ages: The first and last age that it sums, where it is not by age and the file
            gives them.
        ends_in_plus_group: Whether the file marks the last of `ages` as a plus group.

    Example:
        >>> Index.of("eggs", "SSB", [2023, 2024], [1.2, np.nan]).values
        ((1.2,), (None,))
    """

    name: str
    kind: str
    years: tuple[int, ...]
    values: tuple[tuple[float | None, ...], ...]
    ages: tuple[int, ...] = ()
    timing: float | None = None
    summed_ages: tuple[int, ...] = ()
    ends_in_plus_group: bool = False

    @classmethod
    def of(
        cls,
        name: str,
        kind: str,
        years: Sequence[int],
        values: ArrayLike,
        ages: Sequence[int] = (),
        timing: float | None = None,
        summed_ages: Sequence[int] = (),
        ends_in_plus_group: bool = False,
    ) -> "Index":
        """From an array in which NaN or a negative number is missing."""
        table = np.array(values, dtype=float).reshape(len(years), -1).tolist()
        rows = tuple(tuple(x if 0 <= x < np.inf else None for x in row) for row in table)
        when = float(timing) if timing is not None and 0 <= timing < np.inf else None
        return cls(
            name,
            kind,
            tuple(years),
            rows,
            tuple(ages),
            when,
            tuple(summed_ages),
            ends_in_plus_group,
        )

    def __repr__(self) -> str:
        return summary(
            self, self.name, self.kind, f"years {span(np.array(self.years))}", ages=self.ages
        )


@dataclass(frozen=True)
class Tuning:
    """What an assessment was tuned to.

    Attributes:
        indices: The indices of abundance.
        settings: The model's settings, under the names that its own program gives them.

    Example:
        >>> [index.name for index in refitted.tuning.indices]
        ['larvae', 'eggs', 'trawl']
    """

    indices: tuple[Index, ...] = ()
    settings: dict[str, Any] = field(default_factory=dict)

    __repr__ = brief
