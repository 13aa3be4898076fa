"""A Lowestoft file of tuning fleets: for each a name, years, timing, ages, and a row a year."""

import re

import numpy as np

from fishref.arrays import ratio
from fishref.model.tuning import Index
from fishref.readers.formats.lowestoft.text import fields_of

HEADER = re.compile(r".*\n\s*1\d\d[ \t,]*\n.*\n\s*\d{4}[ \t,]+\d{4}\b")
_HEADER_LINES = 4


def _numbers(line: str) -> list[float]:
    return [float(field) for field in fields_of(line)]


def _first_fleet(lines: list[str]) -> tuple[Index, int]:
    """The index of the fleet that these lines start with, and how many lines it takes."""
    year_line = _numbers(lines[1])
    timing = _numbers(lines[2])
    age_line = _numbers(lines[3])
    first_age = int(age_line[0])
    age_count = max(int(age_line[-1]) - first_age, 0) + 1
    line_count = _HEADER_LINES + int(year_line[1] - year_line[0]) + 1
    # Each row has the effort, and then the catch at each age.
    rows = [fields_of(line)[: 1 + age_count] for line in lines[_HEADER_LINES:line_count]]
    table = np.array(rows, dtype=float)
    values = ratio(table[:, 1:], table[:, :1], np.nan)
    # A negative age marks an index of biomass.
    ages = range(first_age, first_age + values.shape[1]) if first_age >= 0 else range(0)
    years = range(int(year_line[0]), int(year_line[1]) + 1)
    kind = "N" if ages else "B"
    return Index.of(lines[0].strip(), kind, years, values, ages, sum(timing[2:4]) / 2), line_count


def indices_in(text: str) -> list[Index]:
    """Each tuning fleet's numbers per unit of effort. A file in another form has none."""
    lines = [line for line in text.split("\n") if line.strip()]
    indices = []
    start = 2
    try:
        fleet_count = int(fields_of(lines[1])[0]) - 100
        for _ in range(fleet_count):
            index, line_count = _first_fleet(lines[start:])
            indices.append(index)
            start += line_count
    except (ValueError, IndexError, OverflowError):
        return []
    return indices
