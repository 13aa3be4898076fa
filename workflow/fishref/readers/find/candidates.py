"""Several assessments in one folder: which one `stock_id` names, and which are only copies."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import PurePosixPath

import numpy as np

from fishref.arrays import Array
from fishref.errors import InputError
from fishref.model.stock import Stock
from fishref.readers.parse.sources import File, named
from fishref.readers.parse.tables import AgeTable

_ROUNDING = 0.005


@dataclass(eq=False)
class Candidate:
    """A model's result or a set of tables. `read` takes the name of an object in the file.

    `objects` has all the assessments of an R file, and `offered` those that are no copies.
    """

    name: str
    files: list[File]
    read: Callable[[str | None], Stock]
    is_tables: bool = False
    is_complete: bool = True
    numbers: AgeTable | None = None
    objects: list[str] = field(default_factory=list)
    offered: list[str] = field(default_factory=list)

    @property
    def choices(self) -> list[str]:
        """What `stock_id` can be set to for it."""
        several = len(self.offered) > 1
        return [f"{self.name}${inner}" for inner in self.offered] if several else [self.name]

    def answers_to(self, wanted: str) -> bool:
        """Whether this is a part of its path, with or without the file's ending."""
        path = PurePosixPath(self.name.casefold())
        forms = (
            path,
            path.parent / (path.name.partition(".")[0] or path.name),
            path.parent / path.stem,
        )
        return any(f"/{wanted.casefold().strip('/')}/" in f"/{form}/" for form in forms)

    def has_numbers_of(self, stock: Stock) -> bool:
        """Whether its table of numbers has that stock's recruits, and no more than a later year."""
        if self.numbers is None or self.numbers.years[-1] > stock.history.years[-1] + 1:
            return False
        try:
            mine = self.numbers.values(stock.history.years.tolist(), [stock.recruitment_age])[:, 0]
        except InputError:
            return False
        known = np.isfinite(mine)
        return bool(known.any()) and _close(mine[known], stock.history.recruits[known])


Wanted = dict[Candidate, str | None]
"""Candidates, each with the name of the object to take from it."""


def select(candidates: list[Candidate], stock_id: str) -> Wanted:
    """Those that `stock_id` names: in full, or else by a part of their path, or by an object."""
    place, _, inner = stock_id.partition("$")
    if inner:
        candidates = [candidate for candidate in candidates if candidate.objects]
    by_name = [candidate for candidate in candidates if candidate.name == place]
    by_part = [candidate for candidate in candidates if candidate.answers_to(place)]
    by_object = [candidate for candidate in candidates if named(candidate.objects, stock_id)]
    wanted: Wanted = {}
    for candidate in by_name or by_part or by_object:
        wanted[candidate] = stock_id if candidate in by_object else (inner or None)
    return wanted


def _close(first: Array, second: Array) -> bool:
    if first.shape != second.shape:
        return False
    first = np.nan_to_num(first)
    second = np.nan_to_num(second)
    return bool(np.allclose(first, second, rtol=_ROUNDING, atol=1e-3 * first.max(initial=0)))


def _agree(first: Stock, second: Stock, part: str, *names: str) -> bool:
    years, mine, theirs = np.intersect1d(
        first.history.years, second.history.years, return_indices=True
    )
    one = getattr(first, part)
    other = getattr(second, part)
    if part == "at_age" and not all(
        s.at_age and len(s.at_age.years) == len(s.history.years) for s in (first, second)
    ):
        return False
    return bool(len(years)) and all(
        _close(getattr(one, name)[mine], getattr(other, name)[theirs]) for name in names
    )


def same_estimates(first: Stock, second: Stock) -> bool:
    """Whether they have the same numbers and F in the years that they share, but for rounding."""
    return _agree(first, second, "at_age", "numbers", "f")


def same_biology(first: Stock, second: Stock) -> bool:
    """Whether they also agree in all else that advice rests on."""

    def settled(stock: Stock) -> str:
        benchmarks = stock.reported if stock.recruitment else None
        plus_group = stock.at_age and stock.at_age.plus_group
        return repr((stock.recruitment, benchmarks, stock.releases, plus_group))

    return (
        _agree(first, second, "history", "ssb")
        and _agree(first, second, "at_age", "m", "catch_weight")
        and settled(first) == settled(second)
    )


def best_copy(stocks: dict[Candidate, Stock]) -> Candidate | None:
    """The one to use of several with the same estimates; `None` if their biology differs.

    Tables that were exported from a model's result yield to it where they lack part of it.
    """
    results = [candidate for candidate in stocks if not candidate.is_tables]
    for pool in (list(stocks), results):
        if pool and all(same_biology(stocks[pool[0]], stocks[other]) for other in pool[1:]):
            return max(pool, key=lambda candidate: len(stocks[candidate].history.years))
    return None
