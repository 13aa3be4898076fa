"""What a VPA is tuned with, among tables: sheets of indices, and frasyr's settings as JSON."""

import json
import re
from typing import Any, NamedTuple

import numpy as np

from fishref.errors import InputError
from fishref.model.tuning import Index, Tuning
from fishref.readers.parse import labels
from fishref.readers.parse.sheet import Cell, Row, Sheet, has_number, is_comment
from fishref.readers.parse.sources import File

_NAME = re.compile(
    r"(tuning|abundance)?(index|indices|indexes|cpue|surveys?)|資源量指[標数]値?|指標値"
)
_LOOSE_NAME = re.compile(r"index|indices|cpue|surv|fleet|tun(e|ing)|tun$|指[標数]|チューニング")
_ESCAPED = re.compile(r"^'(?=\s*[=+@-])")
"""The apostrophe that keeps a spreadsheet from taking a name for a formula."""
_FRASYR_SETTINGS = {"tune", "Pope", "tf.year", "term.F", "sel.update", "sel.f", "abund", "p.init"}
_WORD = re.compile(r"(?!N/?A$|NaN$)[^\d#]+")
"""A heading such as CV, which cannot be a damaged year."""
_VALUE_HEADINGS = ("value", "data", "obs", "observed")


class _Observation(NamedTuple):
    """One value of one index."""

    name: str
    year_cell: Cell
    value_cell: Cell


def _filled_width(row: Row) -> int:
    return max(cell.column for cell in row if cell.text)


def _check_headed(page: Sheet, header: Row, cells: Row) -> None:
    """Refuse a number among these cells, whose headings make them part of no index."""
    for cell in cells:
        if cell.decimal_marks:
            heading = header[min(cell.column, len(header)) - 1]
            problem = f"The value {cell.text} in row {cell.row} has no year or name above it."
            raise InputError(
                page.place(heading), problem, "Mend that heading, or clear the column."
            )


def _with_years_across(
    page: Sheet, header: Row, body: list[Row], year_columns: list[int]
) -> list[_Observation]:
    """A row for each index. Its name stands before the first year, or else is the row's number."""
    # R's write.table leaves out the heading of the column of names.
    widest = max(_filled_width(row) for row in (header, *body))
    lacks_corner = year_columns[0] == 0 and widest == _filled_width(header) + 1
    shift = 1 if lacks_corner else 0
    name_column = year_columns[0] + shift - 1
    observations = []
    for number, row in enumerate(body, start=1):
        if not lacks_corner:
            page.check_fits(row, header)
        name = (row[name_column].text if name_column >= 0 else "") or str(number)
        for column in range(year_columns[0], len(header) - shift):
            heading = header[column].text
            is_aside = column > year_columns[-1] and _WORD.fullmatch(heading)
            if not (column in year_columns or labels.is_total(heading) or is_aside):
                _check_headed(page, header, [row[column + shift]._replace(column=column + 1)])
        for column in year_columns:
            observations.append(_Observation(name, header[column], row[column + shift]))
    return observations


def _with_years_down(
    page: Sheet, header: Row, body: list[Row], year_column: int
) -> list[_Observation]:
    """A column for each index, or else one column of names and one of values."""
    columns = [i for i, cell in enumerate(header) if cell.text and i != year_column]
    for row in body:  # R's row names, before the years, need no heading.
        _check_headed(page, header, [c for c in row[year_column:] if not header[c.column - 1].text])
    value_columns = [i for i in columns if header[i].text.lower() in _VALUE_HEADINGS]
    if value_columns and len(columns) == 2:
        value_column = value_columns[0]
        (name_column,) = set(columns) - {value_column}
        return [
            _Observation(row[name_column].text, row[year_column], row[value_column]) for row in body
        ]
    return [
        _Observation(header[column].text, row[year_column], row[column])
        for column in columns
        for row in body
    ]


def _is_remark(row: Row) -> bool:
    return is_comment(row[0].text)


def _observations(page: Sheet) -> list[_Observation]:
    """The values under the first row that has years, or has a column headed `year`."""
    for top, header in enumerate(page.rows):
        body = [row for row in page.rows[top + 1 :] if has_number(row) or not _is_remark(row)]
        year_columns = [i for i, cell in enumerate(header) if labels.year(cell.text)]
        if len(year_columns) > 1:
            return _with_years_across(page, header, body, year_columns)
        roles = [labels.column(cell.text) for cell in header]
        if "year" in roles:
            return _with_years_down(page, header, body, roles.index("year"))
    remedy = (
        "Give it a header of years and a row for each index, or a column `year` and one for each."
    )
    raise InputError(page.source, "No indices were found here.", remedy)


def _indices_on(page: Sheet) -> list[Index]:
    by_name: dict[str, dict[int, float]] = {}
    for name, year_cell, value_cell in _observations(page):
        by_year = by_name.setdefault(_ESCAPED.sub("", name), {})
        year = labels.year(year_cell.text)
        if year is None or year in by_year:
            problem = f"`{year_cell.text}` is not a year, or appears twice for the index {name}."
            raise InputError(page.place(year_cell), problem, "Give each index each year once.")
        by_year[year] = page.number(value_cell)
        if by_year[year] == 0:
            problem = f"The index {name} is 0 in {year}."
            remedy = "Its log is fitted, so leave that blank."
            raise InputError(page.place(value_cell), problem, remedy)
    return [
        Index.of(name, "", list(by_year), np.array(list(by_year.values())))
        for name, by_year in by_name.items()
    ]


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    names = [name for name, _ in pairs]
    for name in names:
        if names.count(name) > 1:
            raise ValueError(f"`{name}` is given twice")
    return dict(pairs)


def _settings_in(file: File) -> dict[str, Any]:
    try:
        settings = json.loads(file.text, object_pairs_hook=_without_repeats)
    except ValueError as error:
        raise InputError(
            str(file.path), f"This cannot be read as JSON: {error}.", "Mend it."
        ) from None
    if not isinstance(settings, dict) or not _FRASYR_SETTINGS & set(settings):
        return {}
    if "tune" not in settings:
        problem = "These are frasyr's settings, but they do not say whether the VPA is tuned."
        raise InputError(str(file.path), problem, 'Add `"tune": true` or `"tune": false`.')
    return settings


def may_hold_indices(name: str) -> bool:
    """Whether a file's or a sheet's name speaks of indices in any way."""
    return bool(_LOOSE_NAME.search(labels.squeeze(name)))


def _distinct_indices(pages: list[Sheet]) -> tuple[Index, ...]:
    indices = dict.fromkeys(index for page in pages for index in _indices_on(page))
    if len({index.name for index in indices}) < len(indices):
        problem = f"{pages[0].source} has an index of the same name, with other values."
        raise InputError(pages[-1].source, problem, "Remove or rename one.")
    return tuple(indices)


def tuning_in(files: list[File], sheets: list[Sheet]) -> tuple[Tuning, list[str]]:
    """The indices, of no stated kind, with any settings; and the sources that they are in."""
    pages = [page for page in sheets if _NAME.fullmatch(labels.squeeze(page.name))]
    indices = _distinct_indices(pages)
    sources = [page.source for page in pages]
    stored = {file: _settings_in(file) for file in files if file.within.name == "settings.json"}
    settings: dict[str, Any] = {}
    for file, own in stored.items():
        if own and settings and own != settings:
            problem = f"{sources[-1]} has other settings for the same VPA."
            raise InputError(str(file.path), problem, "Remove one of the two.")
        if own:
            settings = own
            sources.append(str(file.path))
    return Tuning(indices, settings), sources
