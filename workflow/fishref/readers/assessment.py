"""Read an assessment in whichever format its content shows."""

import re
from dataclasses import replace
from pathlib import Path

from fishref.config.assessment import Assessment, Units
from fishref.errors import InputError
from fishref.files import decode, files_of, read_bytes
from fishref.notes import note, warning
from fishref.readers import (
    binary,
    blocks,
    labels,
    lowestoft,
    published,
    r_data,
    series,
    sheet,
    tidy,
)
from fishref.readers.assemble import assemble
from fishref.readers.sheet import Sheet
from fishref.readers.tables import Found
from fishref.stock import Stock

_YAML_KEY = re.compile(r"^\s*(catch_equation|start|maturity)\s*:", re.MULTILINE)


def sheets_in(data: bytes, path: Path, encoding: str | None = None) -> list[Sheet]:
    """The sheets of a workbook, a Parquet file or delimited text."""
    if data.startswith(b"PK\x03\x04"):
        return binary.from_workbook(data, path)
    if data.startswith(b"PAR1"):
        return [binary.from_parquet(data, path)]
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        problem = "This is an old .xls workbook, or one with a password."
        raise InputError(str(path), problem, "Save it as .xlsx, without a password.")
    return [sheet.from_text(decode(data, path, encoding), path)]


def _is_text(data: bytes) -> bool:
    return not data.startswith((b"PK\x03\x04", b"PAR1", b"\xd0\xcf\x11\xe0"))


def _from_sheets(found: Found, sheets: list[Sheet], options: Assessment, units: Units) -> Stock:
    sheet.agree_on_decimals(sheets, options.decimal)
    if options.format not in ("series", "ram") and options.stock_id is None:
        for page in sheets:
            long = tidy.tables_on(page)
            found.tables += blocks.tables_on(page) if long is None else long
            if long:
                found.format = "tidy"
    ram = series.ram_sheets(sheets) if not found.tables else {}
    if ram:
        return series.to_stock(series.ram_columns(ram, options.stock_id), "ram", options, units)
    totals = []
    for page in sheets:
        try:
            totals.append(series.columns_on(page))
        except InputError as error:
            if not found.tables:
                raise
            found.notes.append(warning("The file's own SSB was not checked: {error}", error=error))
    if found.tables:
        found.own_ssb = next((t["ssb"].values for t in totals if "ssb" in t), {})
        return assemble(found, options, units)
    complete = [columns for columns in totals if "ssb" in columns and "recruits" in columns]
    if len(complete) == 1:
        return series.to_stock(complete[0], "series", options, units)
    raise InputError(
        found.source,
        f"There are {len(complete)} series of SSB and recruits here."
        if complete
        else "No assessment was recognised here.",
        "Point `assessment` at a frasyr result (CSV or R file), at tables named naa, faa, M, waa "
        "and maa, or at one table with columns headed year, ssb and recruits.",
    )


def _read_file(path: Path, options: Assessment, units: Units) -> Stock:
    data = read_bytes(path)
    if options.format == "rdata" or r_data.is_r_data(data):
        return assemble(r_data.read(data, path, options.stock_id), options, units)
    format = "excel" if data.startswith(b"PK") else "tables"
    if _is_text(data):
        text = decode(data, path, options.encoding)
        if options.format == "parameters" or _YAML_KEY.search(text[:100_000]):
            return published.read(path, options, units)
        if lowestoft.is_lowestoft(text) or lowestoft.is_index(text, path.parent):
            problem = "This is one file of a Lowestoft set."
            raise InputError(
                str(path), problem, f"Point `assessment` at its folder, {path.parent}."
            )
        if re.search(r"(?im)^\W*# *(rvpa|frasyr|vpa results)", text[:2000]):
            format = "frasyr_csv"
    return _from_sheets(
        Found(str(path), format), sheets_in(data, path, options.encoding), options, units
    )


def _read_folder(folder: Path, options: Assessment, units: Units) -> Stock:
    found, sheets = Found(str(folder), "tables"), []
    whole: list[Path] = []
    for path in files_of(folder):
        try:
            data = read_bytes(path)
            text = (
                decode(data, path, options.encoding)
                if _is_text(data) and not r_data.is_r_data(data)
                else ""
            )
            if r_data.is_r_data(data) or _YAML_KEY.search(text[:100_000]):
                whole.append(path)
            elif lowestoft.is_lowestoft(text):
                found.format = "lowestoft"
                lowestoft.read_into(found, text, path)
            else:
                sheets += sheets_in(data, path, options.encoding)
        except InputError:
            # Pictures and documents may lie beside the tables; a table itself must be readable.
            if labels.quantity(path.stem) or len(files_of(folder)) == 1:
                raise
            found.notes.append(
                note("{source} could not be read and was ignored.", source=path.name)
            )
    readable = {page.source for page in sheets if tidy.tables_on(page) or blocks.tables_on(page)}
    if not found.tables and not readable and len(whole) == 1:
        return _read_file(whole[0], options, units)
    if len(files_of(folder)) == 1 and sheets:
        return _read_file(files_of(folder)[0], options, units)
    for page in sheets:
        named = labels.quantity(page.name)
        if named and named[1] and named[0] != "catch" and page.source not in readable:
            raise InputError(
                page.source,
                f"The name says {labels.TITLES[named[0]]}, but no table was found in it.",
                "Give it a header of years and a first column of ages, or the other way round.",
            )
    return _from_sheets(found, sheets, options, units)


def read_assessment(source: str | Path | Assessment, units: Units | None = None) -> Stock:
    """Read a file or folder into a validated stock, or raise an `InputError` that says why not."""
    options = source if isinstance(source, Assessment) else Assessment(path=str(source))
    units = units or Units()
    path = Path(options.path).expanduser()
    stock = (_read_folder if path.is_dir() else _read_file)(path, options, units)
    if stock.at_age is None:
        return stock
    try:
        stock.at_age.biology()
        stock.start()
    except ValueError as error:
        problem = "The last years cannot be carried into the future."
        raise InputError(str(path), problem, str(error)) from None
    unit = "t" if units.weight else ""
    return replace(stock, biomass_unit=unit, ssb_unit=unit, numbers_unit=units.numbers or "")
