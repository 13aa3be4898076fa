"""An assessment's catch, split into landings and discards."""

from dataclasses import dataclass

import numpy as np

from fishref.arrays import Array, ratio
from fishref.model.biology import Landings
from fishref.model.stock import AtAge, YearRange

_SOME = 0.01
"""With a smaller share discarded, rounding swamps the weight that the other two imply."""


@dataclass(frozen=True, eq=False)
class CatchParts:
    """`[year, fleet, sex, age]`, with NaN where nothing was caught or weighed."""

    tables: AtAge
    share: Array
    weight: Array
    discard_weight: Array

    @classmethod
    def of(cls, tables: AtAge) -> "CatchParts":
        """A weight that the input lacks follows from the other two, or is that of the catch."""
        whole = np.where(tables.catch_weight > 0, tables.catch_weight, np.nan)
        if tables.landed_share is None:
            return cls(tables, np.ones_like(whole), whole, whole)
        share = np.where(tables.catch > 0, tables.landed_share, np.nan)

        def weights(own: Array | None, part: Array, other: Array | None) -> Array:
            if own is None and other is not None:
                rest = ratio(whole - (1 - part) * np.nan_to_num(other), part, np.nan)
                own = np.where(part > _SOME, rest, np.nan)
            return whole if own is None else np.where(own > 0, own, np.nan)

        landed = weights(tables.landed_weight, share, tables.discard_weight)
        thrown = weights(tables.discard_weight, 1 - share, tables.landed_weight)
        return cls(tables, share, landed, thrown)

    def _mean(self, table: Array, years: YearRange | None, otherwise: Array | float) -> Array:
        """Over these years, or where they have no value over the last three that have."""
        known, rows = np.isfinite(table), self.tables.rows(years)
        latest = known & (known[::-1].cumsum(axis=0)[::-1] <= 3)
        fallback = ratio(np.where(latest, table, 0).sum(axis=0), latest.sum(axis=0), np.nan)
        mean = ratio(np.nansum(table[rows], axis=0), known[rows].sum(axis=0), np.nan)
        return np.where(np.isnan(mean), np.where(np.isnan(fallback), otherwise, fallback), mean)

    def means(self, weight_years: YearRange | None, f_years: YearRange | None) -> Landings:
        """The weights of some years with the landed share of others; by default the last three."""
        whole = self.tables.biology(weight_years, f_years).catch_weight
        return Landings(
            self._mean(self.share, f_years, 1.0),
            self._mean(self.weight, weight_years, whole),
            self._mean(self.discard_weight, weight_years, whole),
        )

    def totals(self) -> tuple[Array, Array]:
        """Each year's landings and discards, in biomass units."""
        tables = self.tables
        share = np.where(np.isnan(self.share), self._mean(self.share, None, 1.0), self.share)

        def total(part: Array, weight: Array) -> Array:
            weight = np.where(np.isnan(weight), tables.catch_weight, weight)
            return np.asarray(np.nansum(tables.catch * part * weight, axis=(1, 2, 3)))

        return total(share, self.weight), total(1 - share, self.discard_weight)
