"""Each simulated year's biology, selectivity and advice error, drawn for every replicate."""

from functools import lru_cache
from typing import Any

import numpy as np
import scipy

from fishref.arrays import Array, Value
from fishref.model.biology import Biology, Variation
from fishref.model.population import AgeClass, Population
from fishref.model.streams import Replicates, Stream, autocorrelated

_DRAWN = (
    "m", "f", "weight", "maturity", "spawning_weight", "f_before_spawning", "catch_weight",
    "landed_weight",
)  # fmt: skip
_TRAITS = ("is_fished", "spawns", "spawns_after_fishing")


class _Pairings:
    """The classes of every pair of a life and a fishery. Only what differs is kept by pair."""

    def __init__(self, variation: Variation) -> None:
        pairs = [life.fished_as(f) for life in variation.lives for f in variation.fisheries]
        self._classes: list[tuple[list[Any], list[tuple[int, int]]]] = []
        rows: list[Array] = []
        for versions in zip(*(Population(pair).classes for pair in pairs), strict=True):
            fields, places = list(versions[0]), []
            for place, name in enumerate(AgeClass._fields):
                values = [each[place] for each in versions]
                if name in _TRAITS:
                    fields[place] = any(values)
                elif name in _DRAWN and len(set(values)) > 1:
                    places.append((place, len(rows)))
                    rows.append(np.array(values))
            self._classes.append((fields, places))
        self._table = np.reshape(rows, (len(rows), len(pairs)))

    def take(self, pairs: Array) -> list[AgeClass]:
        drawn, classes = self._table.take(pairs, axis=1), []
        for usual, places in self._classes:
            fields = usual.copy()
            for place, row in places:
                fields[place] = drawn[row]
            classes.append(AgeClass._make(fields))
        return classes


_pairings = lru_cache(maxsize=8)(_Pairings)


def _picks(replicates: Replicates, stream: Stream, years: int, among: int) -> Array:
    uniform = scipy.special.ndtr(replicates.normal(stream, years))
    return np.asarray(np.minimum(uniform * among, among - 1), dtype=np.int32)


class DrawnYears:
    """Without a `variation`, every year is `usual`. Years are counted from 0."""

    def __init__(self, biology: Biology, replicates: Replicates, years: int) -> None:
        self.usual = Population(biology)
        self._pairs: Array | None = None
        self._errors: Array | None = None
        if (varied := biology.variation) is None:
            return
        lives, fisheries = len(varied.lives), len(varied.fisheries)
        if lives * fisheries > 1:
            self._classes = _pairings(varied)
            self._pairs = _picks(replicates, Stream.BIOLOGY_YEAR, years, lives) * fisheries
            self._pairs += _picks(replicates, Stream.SELECTIVITY_YEAR, years, fisheries)
        else:
            self.usual = Population(varied.lives[0].fished_as(varied.fisheries[0]))
        if varied.advice_sd:
            series = autocorrelated(replicates.normal(Stream.ADVICE, years), varied.advice_rho)
            self._errors = np.exp(series * varied.advice_sd / np.sqrt(1 - varied.advice_rho**2))

    @property
    def has_advice_error(self) -> bool:
        """Whether the F taken differs from the F advised."""
        return self._errors is not None

    @property
    def are_alike(self) -> bool:
        """Whether nothing is drawn."""
        return self._pairs is None and not self.has_advice_error

    def population(self, step: int) -> Population:
        """That year's stock, whose values run along the replicates."""
        if self._pairs is None:
            return self.usual
        return Population(self.usual.biology, self._classes.take(self._pairs[step]))

    def advice_error(self, step: int) -> Value:
        """That year's F taken over the F advised."""
        return 1.0 if self._errors is None else self._errors[step]
