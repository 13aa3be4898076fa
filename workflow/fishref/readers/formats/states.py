"""A table of bootstrap starting states: a column for each age and a row for each state."""

from pathlib import Path

import numpy as np

from fishref.arrays import Array
from fishref.errors import InputError
from fishref.files import read_bytes
from fishref.readers.parse import labels
from fishref.readers.parse.binary import sheets_in
from fishref.readers.parse.sheet import HEADER_ROWS, Row, Sheet, has_number, is_comment


def _is_state(row: Row) -> bool:
    """Whether the row is neither a remark nor a total or mean of the states."""
    first = row[0].text
    is_other = is_comment(first) or labels.is_total(first)
    return not is_other and has_number(row)


def _age_columns(header: Row, ages: list[int], sexes: int) -> list[int]:
    """The columns by sex and then age, if they have all the ages or all but the first."""
    headed = {i: age.years for i, cell in enumerate(header) if (age := labels.age(cell.text))}
    by_age = sorted(headed, key=lambda i: headed[i])
    columns = [i for sex in range(sexes) for i in by_age[sex::sexes]]
    return columns if [headed[i] for i in columns] in (ages * sexes, ages[1:] * sexes) else []


def _numbers(sheet: Sheet, row: Row, columns: list[int]) -> list[float]:
    for column in columns:
        if row[column].is_missing:
            raise InputError(sheet.place(row[column]), "This value is missing.", "Fill it in.")
    return [sheet.number(row[column]) for column in columns]


def read_states(path: Path, ages: list[int], sexes: int) -> Array:
    """The states, `[state, sex, age]`. Without a column for the first age, that is NaN.

    With two sexes the ages appear twice, the females' first.
    """
    sheet = sheets_in(read_bytes(path), path)[0]
    for top, header in enumerate(sheet.rows[:HEADER_ROWS]):
        columns = _age_columns(header, ages, sexes)
        body = [row for row in sheet.rows[top + 1 :] if _is_state(row)]
        if not (columns and body):
            continue
        states = np.full((len(body), sexes, len(ages)), np.nan)
        age_count = len(columns) // sexes
        for state, row in zip(states, body, strict=True):
            sheet.check_fits(row, header)
            state[:, -age_count:] = np.reshape(_numbers(sheet, row, columns), (sexes, -1))
        return states
    raise InputError(
        str(path),
        "No table of starting states was found.",
        f"Head its columns with the ages {ages[1]} to {ages[-1]}, and give a row for each state.",
    )
