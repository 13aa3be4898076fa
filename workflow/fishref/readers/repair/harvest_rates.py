"""A table of F that holds the catch over the numbers."""

from functools import partial

import numpy as np

from fishref import remedies
from fishref.arrays import Array
from fishref.notes import note, warning
from fishref.readers.conventions import f_from_harvest_rate, misfit
from fishref.readers.repair.draft import Draft, ToF


def conversion(draft: Draft) -> ToF | None:
    """How the table of F becomes F, by the equation that its cohorts follow; `None` if it is F.

    Ages without an M have no say.
    """
    is_stated = draft.found.is_harvest_rate
    values = draft.values
    numbers, rate, m = (values[name] for name in ("numbers", "f", "m"))
    if np.nanmax(rate) > 1 and not is_stated:
        return None

    def cohort_misfit(f: Array) -> float:
        return misfit(numbers[1:, 1:-1], (numbers * np.exp(-f - m))[:-1, :-2])

    conversions: list[ToF] = [
        partial(f_from_harvest_rate, equation="baranov"),
        partial(f_from_harvest_rate, equation="pope"),
        lambda rate, _: -np.log1p(-np.minimum(rate, 0.999)),  # a rate on the fish left after M
    ]
    to_f = min(conversions, key=lambda convert: cohort_misfit(convert(rate, m)))
    best = to_f(rate, m)
    is_catch_share = misfit(values.get("catch", np.nan * rate), numbers * rate) < 0.005
    by_cohorts = cohort_misfit(rate) > max(0.01, 10 * cohort_misfit(best))
    if is_stated or by_cohorts or (is_catch_share and cohort_misfit(best) <= cohort_misfit(rate)):
        return to_f
    return None


def convert_to_f(draft: Draft) -> None:
    """Turn a table of catch over numbers into F."""
    draft.to_f = conversion(draft)
    if draft.to_f:
        draft.values["f"] = draft.to_f(draft.values["f"], draft.values["m"])
        draft.notes.append(
            (note if draft.found.is_harvest_rate else warning)(
                "{source} holds harvest rates and not F. They were converted to F.",
                remedy=remedies.CONFIRM,
                source=draft.tables["f"].origin,
            )
        )
