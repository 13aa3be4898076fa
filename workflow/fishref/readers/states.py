"""A table of bootstrap starting states: a column for each age and a row for each state."""

from pathlib import Path

import numpy as np

from fishref.arrays import Array
from fishref.errors import InputError
from fishref.files import read_bytes
from fishref.readers import labels
from fishref.readers.assessment import sheets_in


def read_states(path: Path, ages: list[int], sexes: int) -> Array:
    """The states, `[state, sex, age]`. Without a column for the first age, that is NaN.

    With two sexes the ages appear twice, the females' first.
    """
    sheet = sheets_in(read_bytes(path), path)[0]
    for top, header in enumerate(sheet.rows[:30]):
        headed = {i: age.years for i, cell in enumerate(header) if (age := labels.age(cell.text))}
        for wanted in (ages, ages[1:]):
            if list(headed.values()) != wanted * sexes or top + 1 == len(sheet.rows):
                continue
            states = np.full((len(sheet.rows) - top - 1, sexes, len(ages)), np.nan)
            for state, row in zip(states, sheet.rows[top + 1 :], strict=True):
                sheet.check_fits(row, header)
                for cell in (row[i] for i in headed if row[i].is_missing):
                    raise InputError(sheet.place(cell), "This value is missing.", "Fill it in.")
                numbers = [sheet.number(row[i]) for i in headed]
                state[:, -len(wanted) :] = np.reshape(numbers, (sexes, -1))
            return states
    raise InputError(
        str(path),
        "No table of starting states was found.",
        f"Head its columns with the ages {ages[1]} to {ages[-1]}, and give a row for each state.",
    )
