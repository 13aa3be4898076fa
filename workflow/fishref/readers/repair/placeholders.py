"""Values such as 0.001 that only fill a table of the catch, the landings or the discards."""

import numpy as np

from fishref.arrays import Array
from fishref.notes import Note, note, spans
from fishref.readers.conventions import unit_factor
from fishref.readers.parse.tables import AgeTable
from fishref.readers.repair.draft import Draft

_OTHER_PART = {"landings": "discards", "discards": "landings"}
_WEIGHTS = ("landed_weight", "discard_weight")
_FEWEST = 3
"""So many values that are all the same are no measurements."""
_TINY = 0.001
"""As a share of the fish at that age."""


def _is_constant(values: Array) -> bool:
    positive = values[values > 0]
    return len(positive) >= _FEWEST and np.ptp(positive) == 0


def _filler_years(draft: Draft, table: AgeTable, is_weight: bool = False) -> Array:
    """All years if the table has one tiny value besides 0, or else those with one at every age."""
    values = table.values(draft.years, draft.ages)
    # The same number at one age in every year may be a working group's assumption.
    is_tiny = (values < _TINY * draft.values["numbers"])[values > 0]
    if _is_constant(values) and (is_weight or is_tiny.mean() >= 0.5):
        return np.ones(len(values), dtype=bool)
    return np.array([_is_constant(row) and not (row == 0).any() for row in values])


def _stand_in(draft: Draft, other_part: Array | None) -> float:
    """A blank, which is what the other part leaves of the catch; or else 0.

    Where the other part is often above the whole, the catch was fitted, and leaves only noise.
    """
    if other_part is None or "catch" not in draft.values:
        return np.nan
    excess = np.nansum(np.maximum(other_part - draft.values["catch"], 0))
    return 0.0 if excess > 0.01 * np.nansum(draft.values["catch"]) else np.nan


def _remark(draft: Draft, table: AgeTable, rows: Array) -> Note:
    return note(
        "The table of {table} has the same value at every age in {years}. That is taken for a "
        "placeholder, and is not used.",
        table=table.title,
        years=spans(np.array(draft.years)[rows].tolist()),
    )


def blank_catch(draft: Draft) -> None:
    """Take the fillers out of the catch at age. The landings or the catch equation give it."""
    if "catch" not in draft.tables or draft.options.fits_vpa:  # a VPA has used them, and says so
        return
    rows = _filler_years(draft, draft.tables["catch"])
    if rows.any():
        draft.values["catch"][rows] = np.nan
        draft.notes.append(_remark(draft, draft.tables["catch"], rows))
    if rows.all():
        del draft.values["catch"], draft.tables["catch"]


def blank_parts(draft: Draft, given: dict[str, Array]) -> None:
    """Take the fillers out of the tables in `given`, so that they are not taken for a unit slip."""
    whole_weights = draft.values.get("catch_weight", draft.values["weight"])
    for name in [name for name in (*_OTHER_PART, *_WEIGHTS) if name in given]:
        is_weight = name in _WEIGHTS
        rows = _filler_years(draft, draft.landings_tables[name], is_weight)
        # One weight for all ages may be meant, if it is of the right size.
        if not rows.any() or (
            is_weight and unit_factor(given[name][rows], whole_weights[rows]) == 1
        ):
            continue
        given[name][rows] = np.nan if is_weight else _stand_in(draft, given.get(_OTHER_PART[name]))
        if np.isnan(given[name]).all():
            del given[name]
        draft.notes.append(_remark(draft, draft.landings_tables[name], rows))
