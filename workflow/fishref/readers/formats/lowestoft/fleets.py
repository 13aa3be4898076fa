"""A Lowestoft file of tuning fleets: for each a name, years, timing, ages, and a row a year."""

import re
from collections import Counter
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from fishref import remedies
from fishref.arrays import Array, ratio
from fishref.errors import InputError
from fishref.model.tuning import Index
from fishref.notes import Note, spans, warning
from fishref.readers.formats.lowestoft.text import fields_of
from fishref.readers.lone_cells import is_lone
from fishref.readers.parse.sheet import Cell, Sheet

HEADER = re.compile(r".*\n\s*1\d\d(?:[ \t,;]*|[ \t,;]+[^\d\s].*)\n\s*\S.*\n\s*\d{4}[ \t,;]+\d{4}\b")
_HEADER_LINES = 4
_LAYOUT = (
    "Give each fleet a line for its name, its years, its timing and its ages, and then a row for "
    "each year with the effort and a value for each age. Write a missing value as -1 or NA."
)


class _Line(NamedTuple):
    """A line that is not blank, with its file and its number there."""

    source: str
    number: int
    text: str

    def error(self, problem: str, remedy: str = _LAYOUT) -> InputError:
        return InputError(f"{self.source}, line {self.number}", problem, remedy)

    @property
    def cells(self) -> list[Cell]:
        """Its numbers and missing values, up to any remark."""
        fields = fields_of(Cell.of(self.text, 0, 0).text.rstrip(",;"))
        cells = (Cell.of(field, self.number, i) for i, field in enumerate(fields, start=1))
        return list(takewhile(lambda cell: cell.is_missing or cell.decimal_marks, cells))


class _Fleets:
    """The file's lines, read from the top."""

    def __init__(self, source: str, text: str) -> None:
        numbered = enumerate(text.split("\n"), start=1)
        self.lines = [_Line(source, n, line) for n, line in numbered if line.strip(" \t\r,;\x1a")]
        self._sheet = Sheet(source, "", [line.cells for line in self.lines], usual_decimal=".")
        self.notes: list[Note] = []

    def numbers(self, line: _Line) -> list[float]:
        """With NaN for a value that is missing."""
        numbers = []
        for cell in line.cells:
            is_negative = cell.text.startswith("-") and not cell.is_missing
            size = self._sheet.number(cell._replace(text=cell.text[1:]) if is_negative else cell)
            numbers.append(-size if is_negative else size)
        return numbers

    def _first_and_last(self, line: _Line, what: str) -> range:
        ends = self.numbers(line)
        if what == "ages" and ends and not ends[0] >= 0:
            return range(0)  # A negative age marks an index that is not by age.
        if not ends or not all(end.is_integer() for end in ends) or ends[0] > ends[-1]:
            raise line.error(f"This line should give the first and the last of the {what}.")
        return range(int(ends[0]), int(ends[-1]) + 1)

    def _timing(self, line: _Line) -> float | None:
        """The middle of the survey; `None` if the file leaves it out."""
        ends = self.numbers(line)[2:]
        if len(ends) == 1 or any(end > 1 for end in ends[:2]) or not line.cells:
            remedy = "End the line with two shares of the year, like `1 1 0.75 0.85`."
            raise line.error("This line should say when the survey starts and ends.", remedy)
        return (ends[0] + ends[1]) / 2 if ends and ends[0] >= 0 and ends[1] >= 0 else None

    def _table(self, lines: list[_Line], years: range, width: int) -> Array:
        """Each year's effort and values, with NaN for NA and for codes such as -1 and -99."""
        rows = [self.numbers(line) for line in lines]
        usual = Counter(len(row) for row in rows if len(row) >= width).most_common(1)
        table = np.full((len(rows), width), np.nan)
        for place, (line, row) in enumerate(zip(lines, rows, strict=True)):
            is_whole = len(row) == len(fields_of(line.text))
            if is_whole and len(row) > 1 and not any(value >= 0 for value in row[1:]):
                continue
            expected = usual[0][0] if usual else width
            if len(row) != expected:
                raise line.error(
                    f"The row of {years[place]} starts with {len(row)} numbers, where "
                    f"{expected} are expected."
                )
            table[place] = row[:width]
        if (table[:, 0] == np.array(years)).sum() > len(years) / 2:
            remedy = "Put the effort there, which is 1 for an index that needs none."
            raise lines[0].error("The first column holds the years.", remedy)
        if usual and usual[0][0] > width:
            self.notes.append(
                warning(
                    "From line {line}, {source} has more columns than its ages call for. The "
                    "first is taken for the effort, and the last {count} are left out.",
                    remedy=remedies.MEND,
                    line=lines[0].number,
                    source=lines[0].source,
                    count=usual[0][0] - width,
                )
            )
        return np.where(table >= 0, table, np.nan)

    def _doubt_effort(self, name: str, years: Array, table: Array) -> None:
        effort, has_fish = np.nan_to_num(table[:, 0]), (table[:, 1:] > 0).any(axis=1)
        if (is_odd := has_fish & ((effort == 0) | is_lone(effort))).any():
            self.notes.append(
                warning(
                    "In {years} the effort of the index {name} is missing, 0, or over 100 times "
                    "off that of the years around. A year without effort is left out.",
                    remedy=remedies.MEND,
                    years=spans(years[is_odd].tolist()),
                    name=name,
                )
            )

    def fleet(self, start: int) -> tuple[Index, int]:
        """The index of the fleet whose name is on this line, and where the next one starts."""
        header = self.lines[start : start + _HEADER_LINES]
        if len(header) < _HEADER_LINES:
            remedy = "Add them, or lower the count on the second line, which is 100 + the fleets."
            raise self.lines[-1].error("The file ends before all its fleets are given.", remedy)
        name = header[0].text.strip(' \t\r,;"')
        years = self._first_and_last(header[1], "years")
        timing = self._timing(header[2])
        ages = self._first_and_last(header[3], "ages")
        end = start + _HEADER_LINES + len(years)
        if end > len(self.lines):
            raise self.lines[-1].error(f"The file ends before {name} has a row for each year.")
        table = self._table(self.lines[start + _HEADER_LINES : end], years, 1 + max(len(ages), 1))
        for line in self.lines[end : end + 1]:
            if len(line.cells) > 1 and len(line.cells) == len(fields_of(line.text)):
                remedy = f"Mend the years on line {header[1].number}, or remove the row."
                raise line.error(f"{name} has more rows than years.", remedy)
        self._doubt_effort(name, np.array(years), table)
        values = ratio(table[:, 1:], table[:, :1], np.nan)
        return Index.of(name, "N" if ages else "", years, values, ages, timing), end


def indices_in(source: str, text: str) -> tuple[list[Index], list[Note]]:
    """Each tuning fleet's numbers per unit of effort, and what is doubtful about them."""
    fleets = _Fleets(source, text)
    # The count follows the title, which may be blank.
    count_line = next(i for i, line in enumerate(fleets.lines) if line.number > 1)
    count = int(re.findall(r"1\d\d", fleets.lines[count_line].text)[0]) - 100
    indices = []
    start = count_line + 1
    for _ in range(count):
        index, start = fleets.fleet(start)
        indices.append(index)
    if any(len(line.cells) > 1 for line in fleets.lines[start:]):
        fleets.notes.append(
            warning(
                "{source} counts {count} fleets, so all from line {line} on is left out. To use "
                "another fleet, raise the count on its second line.",
                source=source,
                count=count,
                line=fleets.lines[start].number,
            )
        )
    return indices, fleets.notes
