"""Tables whose last age is not the numbers'."""

import numpy as np

from fishref import remedies
from fishref.arrays import ratio
from fishref.errors import InputError
from fishref.notes import note, warning
from fishref.readers.conventions import misfit, predicted_catch, unit_factor
from fishref.readers.repair.align import Aligned
from fishref.readers.repair.draft import Draft
from fishref.readers.repair.ssb import gives_own_ssb

_NEGLIGIBLE = 0.01
_MUCH = 0.05


def _spread_old_catch(aligned: Aligned) -> None:
    """A catch that ends at a younger plus group, marked or not, gives way to the equation's."""
    values = aligned.values
    table = aligned.tables.get("catch")
    known = np.flatnonzero(np.isfinite(values.get("catch", np.nan * values["f"])).any(axis=0))
    if not len(known) or (last := known[-1]) == len(aligned.ages) - 1:
        return
    expected = predicted_catch(values["numbers"], values["f"], values["m"], "baranov")
    seen = values["catch"][:, last] / unit_factor(values["catch"], expected)
    holds_older = misfit(seen, np.nansum(expected[:, last:], axis=1)) < misfit(
        seen, expected[:, last]
    )
    if holds_older or (table and table.plus_age is not None):
        values["catch"][:, last] = np.nan
        if "catch_weight" in values and np.isnan(values["catch_weight"][:, last + 1 :]).all():
            values["catch_weight"][:, last:] = values["catch_weight"][:, last, None]
        aligned.notes.append(
            note(
                "The catch at age {age} holds all older fish. From that age on, the catch comes "
                "from numbers and F.",
                age=aligned.ages[last],
            )
        )


def extend_short_tables(aligned: Aligned) -> None:
    """A rate that ends before the numbers do holds for all older fish, as does a plus group's."""
    for name, table in aligned.tables.items():
        last = table.ages[-1]
        values = aligned.values[name]
        if name == "catch" or not aligned.ages[0] <= last < aligned.ages[-1]:
            continue
        column = aligned.ages.index(last)
        is_marked = table.plus_age is not None
        if is_marked or "weight" not in name:
            values[:, column:] = values[:, column, None]
            # Fish grow on, so a plus group's weight is right for no one age.
            aligned.notes.append(
                (note if is_marked and "weight" not in name else warning)(
                    "The table of {table} ends at age {age}; older fish are given that age's.",
                    remedy=remedies.SUPPLY,
                    table=table.title,
                    age=last,
                )
            )
    _spread_old_catch(aligned)


def _older_catch(aligned: Aligned) -> float:
    """The share of the catch in weight that is older than the numbers."""
    catch = aligned.tables.get("catch")
    if catch is None or catch.ages[-1] <= aligned.ages[-1]:
        return 0.0
    weights = aligned.tables.get("catch_weight", aligned.tables["weight"])
    by_age = np.maximum.accumulate(np.nan_to_num(weights.values(aligned.years, catch.ages)), axis=1)
    caught = np.nansum(catch.values(aligned.years, catch.ages) * by_age, axis=0)
    return float(ratio(caught[np.array(catch.ages) > aligned.ages[-1]].sum(), caught.sum()))


def leave_out_or_refuse(draft: Draft) -> None:
    """Without a plus group, the ages that a table has beyond the numbers' are not used.

    Many such fish suggest that the numbers have lost their last column, unless the stock file, the
    input or its own SSB confirms that they are left out.
    """
    if draft.plus_group:
        return
    is_stated = False in (draft.options.plus_group, draft.found.plus_group)
    is_confirmed = is_stated or gives_own_ssb(draft)
    oldest = draft.ages[-1]
    lost = _older_catch(draft)
    longer = [t for t in draft.tables.values() if t.quantity != "numbers" and t.ages[-1] > oldest]
    has_inputs = {table.quantity for table in longer} >= {"m", "weight", "maturity"}
    if lost > _MUCH and has_inputs and not is_confirmed:
        raise InputError(
            draft.tables["numbers"].sheet.source,
            f"The numbers end at age {oldest} without a plus group, but the other tables go on, "
            f"and older fish are {lost:.0%} of the catch.",
            "Add the plus group to the numbers and F. If the assessment leaves those fish out, "
            "set `assessment.plus_group` to false.",
        )
    for table in longer:
        matters = lost > _NEGLIGIBLE if "catch" in draft.tables else has_inputs
        draft.notes.append(
            (warning if matters and not is_confirmed else note)(
                "The table of {table} runs to age {age}, past the numbers. The rest is unused.",
                remedy=remedies.MEND,
                table=table.title,
                age=table.ages[-1],
            )
        )
