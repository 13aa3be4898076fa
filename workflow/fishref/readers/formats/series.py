"""Series of SSB and recruits: in one table, or as a stock's columns in RAM Legacy tables."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fishref import remedies, size_limits
from fishref.arrays import Array
from fishref.errors import InputError
from fishref.model.stock import History, Stock
from fishref.notes import Note, note, spans, warning
from fishref.readers import checks
from fishref.readers.options import TONNES_PER_UNIT, Assessment, Units
from fishref.readers.parse import labels
from fishref.readers.parse.blocks import find_blocks
from fishref.readers.parse.sheet import HEADER_ROWS, Cell, Row, Sheet, has_number, is_comment
from fishref.settings.base import nearest

_QUANTITIES = ("ssb", "recruits", "biomass", "catch")
_RAM_NAMES = {"ssb": {"ssb"}, "recruits": {"r", "rec", "recruits", "recruitment"}}


@dataclass(frozen=True)
class Column:
    """One quantity by year, under its heading."""

    heading: str
    values: dict[int, float]


def _read_column(sheet: Sheet, header: Row, body: Sequence[Row], year: int, value: int) -> Column:
    values: dict[int, float] = {}
    for row in body:
        when = labels.year(row[year].text)
        if when is None:
            is_remark = not has_number(row) or is_comment(row[0].text)
            if is_remark or labels.is_total(row[year].text):
                continue
            problem = f"{row[year].text!r} is not a year."
            raise InputError(sheet.place(row[year]), problem, "Write it like 1990.")
        if when in values:
            problem = f"The year {when} appears twice (a duplicate)."
            raise InputError(sheet.place(row[year]), problem, "Keep one row for each year.")
        sheet.check_fits(row, header)
        values[when] = sheet.number(row[value])
    return Column(header[value].text, values)


def _columns_under(
    sheet: Sheet, header: Row, body: Sequence[Row], year: int, wanted: Sequence[str]
) -> dict[str, Column]:
    columns: dict[str, Column] = {}
    for index, cell in enumerate(header):
        if (role := labels.column(cell.text)) and role in wanted:
            if role in columns:
                problem = f"Both {columns[role].heading!r} and {cell.text!r} could be the {role}."
                raise InputError(sheet.place(cell), problem, "Rename the one not to be used.")
            columns[role] = _read_column(sheet, header, body, year, index)
    return columns


def _under_row_names(header: Row, body: Sequence[Row]) -> Row:
    """The header moved right, if R's write.table left out the cell above its row numbers."""
    numbered = all(row[-1].text and not labels.year(row[0].text) for row in body)
    return [Cell("", 0, 0), *header[:-1]] if numbered and not header[-1].text else header


def columns_on(sheet: Sheet, only: str | None = None) -> dict[str, Column]:
    """The totals by year on a sheet with an SSB, or just one of them on any sheet that has it.

    The years may run down or across.
    """
    key = only or "ssb"
    wanted = (only,) if only else _QUANTITIES
    for top, row in enumerate(sheet.rows[: min(HEADER_ROWS, len(sheet.rows) - 1)]):
        body = sheet.rows[top + 1 :]
        header = _under_row_names(row, body)
        roles = [labels.column(cell.text) for cell in header]
        if not header[0].text and "year" not in roles and labels.year(body[0][0].text):
            roles[0] = "year"
        if {"year", key} <= set(roles) and "age" not in roles:
            return _columns_under(sheet, header, body, roles.index("year"), wanted)
    for block in find_blocks(sheet):
        side = block.first_column - 1
        if block.years_across and key in [labels.column(row[side].text) for row in block.rows]:
            turned = zip(*(row[side:] for row in [block.header, *block.rows]), strict=True)
            header, *body = map(list, turned)
            return _columns_under(sheet, header, body, 0, wanted)
    return {}


def ram_sheets(sheets: Sequence[Sheet]) -> dict[str, Sheet]:
    """The year × stock tables of SSB and of recruits, known by their names; empty without both."""
    by_role = {
        role: sheet
        for sheet in sheets
        for role, names in _RAM_NAMES.items()
        if names & set(labels.words(sheet.name).split()) and sheet.rows
    }
    return by_role if len(by_role) == 2 and by_role["ssb"] is not by_role["recruits"] else {}


def _ram_header(sheet: Sheet) -> int:
    first = next((i for i, row in enumerate(sheet.rows) if labels.year(row[0].text)), 0)
    return max(first - 1, 0)


def ram_stock_ids(sheets: dict[str, Sheet]) -> list[str]:
    """The stocks in either table."""
    headers = (sheet.rows[_ram_header(sheet)] for sheet in sheets.values())
    return sorted({cell.text for header in headers for cell in header[1:] if cell.text})


def ram_columns(sheets: dict[str, Sheet], stock_id: str | None) -> dict[str, Column]:
    """One stock's series."""
    columns = {}
    for role, sheet in sheets.items():
        top = _ram_header(sheet)
        ids = [cell.text for cell in sheet.rows[top]]
        if stock_id is None:
            remedy = f"Name one with `assessment.stock_id`, such as {ids[-1]}."
            raise InputError(sheet.source, f"The table holds {len(ids) - 1} stocks.", remedy)
        matches = [i for i, name in enumerate(ids) if name.casefold() == stock_id.casefold()]
        if len(matches) != 1:
            hint = nearest(stock_id, ids[1:]).partition("The choices")[0]
            problem = f"There are {len(matches) or 'no'} columns for the stock {stock_id}."
            raise InputError(sheet.source, problem, f"{hint}Check `assessment.stock_id`.")
        columns[role] = _read_column(sheet, sheet.rows[top], sheet.rows[top + 1 :], 0, matches[0])
    return columns


def _recruitment_age(heading: str, given: int | None) -> tuple[int, Note]:
    stated = re.search(r"age[ _]?(\d+)|(\d+) ?歳", heading, re.IGNORECASE)
    age = given if given is not None else int(stated[1] or stated[2]) if stated else 0
    if age:
        return age, note("Recruits are paired with the SSB of {age} years before.", age=age)
    return 0, note(
        "Recruits are paired with the SSB of the same row. If they are listed by the year in "
        "which they recruit at an older age, set `assessment.recruitment_age`."
    )


def _years(columns: dict[str, Column], options: Assessment) -> Array:
    """From the first year with SSB or recruits to the last, within those asked for."""
    first, last = options.years or (0, 9999)
    known = [
        year
        for role in ("ssb", "recruits")
        for year, value in columns[role].values.items()
        if first <= year <= last and not np.isnan(value)
    ]
    if not known or max(known) - min(known) >= size_limits.YEARS:
        problem = "The series is too short: it has no values in the years asked for."
        raise InputError(options.path, problem, "Check the file and `assessment.years`.")
    return np.arange(min(known), max(known) + 1)


def _values(column: Column | None, years: Array) -> Array:
    by_year = column.values if column else {}
    return np.array([by_year.get(year, np.nan) for year in years.tolist()])


def to_stock(columns: dict[str, Column], format: str, options: Assessment, units: Units) -> Stock:
    """A stock with a history and nothing at age."""
    years = _years(columns, options)
    scale = TONNES_PER_UNIT[units.biomass] if units.biomass else 1.0
    mass_unit = "t" if units.biomass else ""
    ssb = _values(columns["ssb"], years) * scale
    recruits = _values(columns["recruits"], years)
    biomass = _values(columns.get("biomass"), years) * scale
    catch = _values(columns.get("catch"), years) * scale
    age, pairing = _recruitment_age(columns["recruits"].heading, options.recruitment_age)
    notes = [pairing, *checks.left_out(list(columns["ssb"].values), options.years)]
    if gaps := years[np.isnan(ssb * recruits)].tolist():
        notes.append(
            warning(
                "SSB or recruits are missing for {years}; fits skip them.",
                remedy=remedies.SUPPLY,
                years=spans(gaps),
            )
        )
    return Stock(
        History(years, ssb, recruits, biomass, catch),
        recruitment_age=age,
        format=format,
        biomass_unit=mass_unit,
        ssb_unit=mass_unit,
        numbers_unit=units.numbers or "",
        notes=tuple(notes),
    )
