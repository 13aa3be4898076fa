"""A table of bootstrap starting states: a column for each age and a row for each state."""

from pathlib import Path

import numpy as np

from fishref.arrays import Array
from fishref.errors import InputError
from fishref.files import read_bytes
from fishref.readers.parse import labels
from fishref.readers.parse.binary import sheets_in
from fishref.readers.parse.sheet import HEADER_ROWS, Row, has_number, is_comment


def _is_state(row: Row) -> bool:
    """Whether the row is neither a remark nor a total or mean of the states."""
    first = row[0].text
    is_other = is_comment(first) or labels.is_total(first)
    return not is_other and has_number(row)


def read_states(path: Path, ages: list[int], sexes: int) -> Array:
    """The states, `[state, sex, age]`. Without a column for the first age, that is NaN.

    With two sexes the ages appear twice, the females' first.
    """
    sheet = sheets_in(read_bytes(path), path)[0]
    for top, header in enumerate(sheet.rows[:HEADER_ROWS]):
        headed = {i: age.years for i, cell in enumerate(header) if (age := labels.age(cell.text))}
        by_age = sorted(headed, key=lambda i: headed[i])
        columns = [i for sex in range(sexes) for i in by_age[sex::sexes]]
        body = [row for row in sheet.rows[top + 1 :] if _is_state(row)]
        for wanted in (ages, ages[1:]):
            if [headed[i] for i in columns] != wanted * sexes or not body:
                continue
            states = np.full((len(body), sexes, len(ages)), np.nan)
            for state, row in zip(states, body, strict=True):
                sheet.check_fits(row, header)
                for cell in (row[i] for i in columns if row[i].is_missing):
                    raise InputError(sheet.place(cell), "This value is missing.", "Fill it in.")
                numbers = [sheet.number(row[i]) for i in columns]
                state[:, -len(wanted) :] = np.reshape(numbers, (sexes, -1))
            return states
    raise InputError(
        str(path),
        "No table of starting states was found.",
        f"Head its columns with the ages {ages[1]} to {ages[-1]}, and give a row for each state.",
    )
