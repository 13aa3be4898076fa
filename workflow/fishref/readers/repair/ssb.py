"""The SSB that the tables give and the file's own, by which several repairs are judged."""

import numpy as np

from fishref.arrays import Array
from fishref.readers.conventions import misfit, unit_factor
from fishref.readers.parse.labels import SPAWNING_TIME
from fishref.readers.repair.draft import Draft


def ssb_of(values: dict[str, Array], shares: Array | None = None) -> Array:
    """SSB by year, with these shares of F and M before spawning in place of the tables'."""
    f_share, m_share = [values[name] for name in SPAWNING_TIME] if shares is None else shares
    spawn = values["numbers"] * values["maturity"] * values.get("spawning_weight", values["weight"])
    survival = np.exp(-f_share * values["f"] - m_share * values["m"])
    return np.asarray(np.nansum(spawn * survival, axis=1))


def own_ssb(draft: Draft) -> Array:
    """The file's own SSB by year, in the file's unit, with NaN where it gives none."""
    return np.array([draft.found.own_ssb.get(year, np.nan) for year in draft.years])


def gives_own_ssb(draft: Draft, rows: Array | None = None) -> bool:
    """Whether the tables as they stand give the file's own SSB, in all years or in those rows."""
    stated = own_ssb(draft)
    computed = ssb_of(draft.values)
    chosen = slice(None) if rows is None else rows
    return misfit((stated / unit_factor(stated, computed))[chosen], computed[chosen]) < 0.01
