"""The splits that a regime search tries."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from string import ascii_uppercase

import numpy as np

from fishref import size_limits
from fishref.arrays import Array
from fishref.model.arguments import (
    check_first_and_last,
    refuse,
)
from fishref.recruitment.spec import Split

SHORTEST_REGIME = 3
"""A curve has two parameters, so fewer years would leave nothing to estimate sd from."""


def default_patterns(shifts: int) -> list[str]:
    """Two alternating regimes, and a new regime at every shift."""
    return list(
        dict.fromkeys(
            [("AB" * shifts)[: shifts + 1].ljust(shifts + 1, "A"), ascii_uppercase[: shifts + 1]]
        )
    )


def _shifts(
    options: Sequence[Sequence[int]], years: Array, start: int, shortest: int
) -> Iterator[tuple[int, ...]]:
    """Shift years that leave `shortest` fitted years in every period from index `start` on."""
    if not options:
        yield ()
        return
    for year in options[0]:
        end = int(np.searchsorted(years, year))
        if end - start >= shortest and len(years) - end >= shortest * len(options):
            yield from ((year, *rest) for rest in _shifts(options[1:], years, end, shortest))


def splits(
    years: Array,
    patterns: Sequence[str],
    windows: Sequence[tuple[int, int]] | None = None,
    shortest: int = SHORTEST_REGIME,
) -> list[Split]:
    """Every way of splitting the years into regimes.

    A pattern with fewer shifts than there are windows tries every choice of windows in order.
    A shift is always a fitted year, since a shift into a gap would repeat the split after it.

    Args:
        years: The fitted years, rising.
        patterns: Orders of regimes, such as `AB` or `ABA`.
        windows: The first and last year that each shift may fall in; by default any year.
        shortest: The fewest fitted years between shifts.

    Example:
        >>> [split.shifts for split in splits(pairs.years, ["AB"], [(1984, 1986)])]
        [(1984,), (1985,), (1986,)]
    """
    if isinstance(patterns, str):
        refuse("patterns", patterns, f"give a list, such as [{patterns!r}]")
    if np.any(np.diff(years) <= 0):
        refuse("years", years, "give rising years, such as `pairs.years`")
    for window in windows or ():
        check_first_and_last("window", window)
    found: dict[Split, None] = {}
    for pattern in patterns:
        for options in _options(years, len(pattern) - 1, windows):
            for shifts in _shifts(options, years, 0, shortest):
                found[Split(shifts, pattern)] = None
                if len(found) > size_limits.REGIME_SPLITS:
                    raise ValueError(
                        f"There are more than {size_limits.REGIME_SPLITS:,} splits to try."
                    )
    return list(found)


def _options(
    years: Array, count: int, windows: Sequence[tuple[int, int]] | None
) -> list[list[list[int]]]:
    if windows is None:
        return [[years.tolist()] * count]
    inside = []
    for first, last in windows:
        places = np.unique(np.searchsorted(years, np.arange(first, last + 1)))
        inside.append(years[places[places < len(years)]].tolist())
    return [list(chosen) for chosen in combinations(inside, count)]
