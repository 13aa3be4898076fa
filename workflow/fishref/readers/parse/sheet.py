"""A grid of cells from delimited text or a worksheet, and the numbers in those cells."""

import csv
import io
import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from fishref import size_limits
from fishref.errors import InputError

_NARROW = (
    {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
    | {
        ord(wide): ord(plain)
        for wide, plain in zip("\u3000\xa0\u202f\u2009−’", "    -'", strict=True)
    }
    | {0x200B: None}
)
_MISSING = {"", "na", "nan", "n/a", "#n/a", "<na>", "null", "none", "-", "--", "–", "—", "."}
HEADER_ROWS = 30
"""How far down a sheet its header is looked for."""
UNCALCULATED = "=?"
"""Stands in a cell for a formula that has no stored result."""
_SPREADSHEET_ERROR = re.compile(r"#(N/A|DIV/0!|[A-Z]+[!?])(\s|$)")


def is_comment(text: str) -> bool:
    """Whether this starts a `#` line. An error such as `#DIV/0!` marks a damaged row instead."""
    return text.startswith("#") and not _SPREADSHEET_ERROR.match(text)


def check_cells(count: int, source: object) -> None:
    """Refuse a table with more cells than the limit."""
    if count > size_limits.TABLE_CELLS:
        problem = f"The table has more than the limit of {size_limits.TABLE_CELLS:,} cells."
        raise InputError(str(source), problem, "Save only the tables that are needed.")


def _number_pattern(decimal: str, grouping: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}(?:(?P<mark>[{grouping} '])\d{{3}})(?:(?P=mark)\d{{3}})*|\d+"
    body = rf"(?:{whole})(?:[{decimal}]\d*)?|[{decimal}]\d+"
    return re.compile(rf"[+-]?(?:{body})(?:[eE][+-]?\d+)? ?%?", re.ASCII)


_NUMBER = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}


class Cell(NamedTuple):
    """Trimmed text, and its row and column from 1. A `typed` cell held a number, not text."""

    text: str
    row: int
    column: int
    typed: bool = False

    @classmethod
    def of(cls, value: object, row: int, column: int) -> "Cell":
        """The cell for any value that a file can hold."""
        if isinstance(value, int | float) and not isinstance(value, bool):
            return cls(repr(value).removesuffix(".0"), row, column, True)
        text = "" if value is None else str(value)
        return cls((text if text.isascii() else text.translate(_NARROW)).strip(), row, column)

    @property
    def is_missing(self) -> bool:
        """Whether the cell is blank or says that there is no value."""
        return self.text.casefold() in _MISSING

    @property
    def decimal_marks(self) -> list[str]:
        """The decimal marks under which the text is a number."""
        return [mark for mark, pattern in _NUMBER.items() if pattern.fullmatch(self.text)]


Row = list[Cell]


@dataclass
class Sheet:
    """Rows of equal length, none of them blank.

    `decimal` is the mark the user named, and `usual_decimal` the one to take where the sheet's
    own numbers do not tell.
    """

    source: str
    name: str
    rows: list[Row]
    decimal: str | None = None
    usual_decimal: str | None = None
    delimiter: str = field(default="", repr=False)

    @classmethod
    def of(cls, source: str, name: str, values: Iterable[tuple[int, Sequence[object]]]) -> "Sheet":
        """Build from numbered rows of raw values."""
        rows: list[Row] = []
        width = 0
        for number, raw in values:
            end = len(raw)
            while end and raw[end - 1] in (None, ""):  # formatting can make a row 16,384 wide
                end -= 1
            check_cells(end, source)
            row = [Cell.of(raw[index], number, index + 1) for index in range(end)]
            while row and not row[-1].text:
                row.pop()
            width = max(width, len(row))
            if row:
                rows.append(row)
            check_cells(width * len(rows), source)
        for row in rows:
            row += [Cell("", row[0].row, column + 1) for column in range(len(row), width)]
        return cls(source, name, rows)

    def place(self, cell: Cell) -> str:
        """The file, row and column, for a message."""
        return f"{self.source}, row {cell.row}, column {cell.column}"

    def refuse_uncalculated(self, cells: Iterable[Cell] | None = None) -> None:
        """Raise for the first formula without a result, among these cells or else on the sheet."""
        for cell in cells or (cell for row in self.rows for cell in row):
            if cell.text == UNCALCULATED:
                from openpyxl.utils import get_column_letter

                raise InputError(
                    f"{self.source}, cell {get_column_letter(cell.column)}{cell.row}",
                    "The cell holds a formula that has never been calculated.",
                    "Open the workbook in Excel or LibreOffice and save it, so that its formulas "
                    "are calculated.",
                )

    def check_fits(self, row: Row, header: Row) -> None:
        """Refuse a number beyond the header's end: the cells before it have probably slipped."""
        end = max(i for i, cell in enumerate(header) if cell.text) + 1
        for cell in row[end:]:
            if cell.decimal_marks:
                raise InputError(
                    self.place(cell),
                    f"The value {cell.text} has no heading.",
                    "Give its column one. If a comma inside a number split it, remove the comma.",
                )

    @cached_property
    def telling_cells(self) -> dict[str, Cell]:
        """For each decimal mark, the first number that can only be read with it."""
        by_mark: dict[str, Cell] = {}
        for row in self.rows:
            for cell in row:
                if not cell.typed and (
                    "," in cell.text or ("." in cell.text and "." not in by_mark)
                ):
                    marks = cell.decimal_marks
                    if len(marks) == 1:
                        by_mark.setdefault(marks[0], cell)
        return by_mark

    def _decimal_for(self, cell: Cell) -> str:
        telling = self.telling_cells
        if len(telling) == 2 and not self.decimal:
            first, second = sorted(telling.values(), key=lambda c: (c.row, c.column))
            raise InputError(
                self.place(second),
                f"{second.text!r} and {first.text!r} (row {first.row}, column {first.column}) use "
                "different decimal marks.",
                "Write all numbers the same way.",
            )
        mark = self.decimal or next(iter(telling), self.usual_decimal)
        if mark is None:
            raise InputError(
                self.place(cell),
                f"{cell.text!r} is ambiguous: the mark could be a decimal mark or a thousands "
                "separator, and no other number tells which.",
                'Set `assessment.decimal` to "." or ",".',
            )
        return mark

    def number(self, cell: Cell) -> float:
        """The cell's value, which cannot be negative; NaN if it is missing."""
        if cell.is_missing:
            return math.nan
        self.refuse_uncalculated([cell])
        text = cell.text
        marks = cell.decimal_marks
        mark = "."
        if marks and not cell.typed and ("," in text or "." in text):
            mark = self._decimal_for(cell)
        value = math.inf
        if mark in marks:
            plain = re.sub(r"[ '%,]" if mark == "." else r"[ '%.]", "", text).replace(",", ".")
            value = float(plain) / (100 if text.endswith("%") else 1)
        if not abs(value) < 1e100:
            remedy = "Mend the cell, or leave it blank if there is no value."
            raise InputError(self.place(cell), f"{text[:40]!r} is not a number.", remedy)
        if value < 0:
            remedy = "Mend the cell. A missing value is left blank or written NA."
            raise InputError(self.place(cell), f"The value {text} is negative.", remedy)
        return value


def has_number(row: Row) -> bool:
    """Whether any cell is a number, which no title, remark or row of units has."""
    return any(cell.decimal_marks for cell in row)


def _delimiter(lines: list[str]) -> str | None:
    starts = (line[:100_000] for line in lines[:2000])
    data = [re.sub(r'"[^"]*"', "0", line) for line in starts if re.search(r"\d", line)]
    for mark in "\t;|，,":
        splits = sum(len([c for c in line.split(mark) if c.strip()]) > 1 for line in data)
        # A full-width comma inside a comma-separated file is a thousands separator.
        if splits > 0.3 * len(data) and not (mark == "，" and any("," in line for line in data)):
            return mark
    return None


def _without_padding(text: str) -> str:
    """Tabs that only line up the cells of comma- or semicolon-separated text, as spaces."""
    tabs = text.count("\t", 0, 100_000)
    padding = len(re.findall(r"(?m)(?<=[,;]) *\t|^\t|\t(?= *[,;\t])", text[:100_000]))
    return (
        text.replace("\t", " ")
        if padding > 0.8 * tabs and re.search(r"[,;] *\t|\t[,;]", text)
        else text
    )


def _one_delimiter(text: str, delimiter: str) -> str:
    """Rows that were pasted in with another separator, if that gives them the usual length."""
    lines = text.split("\n")
    usual = Counter(line.count(delimiter) for line in lines if delimiter in line).most_common(1)
    for index, line in enumerate(lines):
        if usual and usual[0][0] > 1 and delimiter not in line and not is_comment(line):
            for cells in (line.split("\t"), line.split(";"), line.split(","), line.split()):
                numbers = sum(bool(_NUMBER["."].fullmatch(cell.strip())) for cell in cells)
                if len(cells) == usual[0][0] + 1 and numbers >= max(len(cells) - 2, 2):
                    lines[index] = delimiter.join(cells)
                    break
    return "\n".join(lines)


def _check_size(text: str, delimiter: str | None, path: Path) -> None:
    """Count the cells before any is built, which takes a hundred times as long."""
    if len(text) <= size_limits.TABLE_CELLS:
        return
    count = 0
    for line in io.StringIO(text):
        if delimiter:
            filled = line.rstrip(f"{delimiter} \n")
            count += filled.count(delimiter) + 1 if filled else 0
        else:
            count += len(line.split(maxsplit=size_limits.TABLE_CELLS))
        check_cells(count, path)


def from_text(text: str, path: Path) -> Sheet:
    """Split text on tabs, semicolons, bars, commas or runs of spaces, whichever it uses."""
    if declared := re.match(r'"?sep=(.)"?.*', text, re.IGNORECASE):
        text = text[declared.end() :]
    text = text if declared else _without_padding(text)
    delimiter = declared[1] if declared else _delimiter(text.split("\n", 2000))
    _check_size(text, delimiter, path)
    if delimiter:
        text = _one_delimiter(text, delimiter)
    else:
        text = "\n".join(
            f'"{line.replace(chr(34), "")}"' if is_comment(line) else " ".join(line.split())
            for line in text.split("\n")
        )
    try:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter or " ", skipinitialspace=True)
        sheet = Sheet.of(str(path), path.stem, ((reader.line_num, row) for row in reader))
    except (csv.Error, ValueError) as error:
        if isinstance(error, InputError):
            raise
        remedy = "Look for a quotation mark that is never closed."
        raise InputError(
            str(path), f"The text cannot be split into cells: {error}.", remedy
        ) from None
    sheet.delimiter = delimiter or " "
    sheet.usual_decimal = "." if sheet.delimiter in ", " else None
    return sheet


def agree_on_decimals(sheets: Sequence[Sheet], decimal: str | None) -> None:
    """Let a sheet whose numbers are all ambiguous follow the others that were saved like it."""
    for sheet in sheets:
        sheet.decimal = decimal
        alike = [other for other in sheets if other.delimiter == sheet.delimiter]
        if len(alike) > 1 and len(marks := {m for s in alike for m in s.telling_cells}) == 1:
            sheet.usual_decimal = marks.pop()
