"""Read an assessment in whichever format its content shows."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from fishref.errors import InputError
from fishref.files import decode, files_of, read_bytes
from fishref.model.stock import Stock
from fishref.notes import note, warning
from fishref.readers import (
    binary,
    blocks,
    labels,
    r_data,
    series,
    sheet,
    tidy,
)
from fishref.readers.assemble import assemble
from fishref.readers.formats import lowestoft, published, synthesis
from fishref.readers.formats.synthesis import report as synthesis_report
from fishref.readers.options import Assessment, Units
from fishref.readers.sheet import Sheet
from fishref.readers.tables import AgeTable, Found

_YAML_KEY = re.compile(r"^\s*(catch_equation|start|maturity)\s*:", re.MULTILINE)
_FRASYR = re.compile(r"^\W*# *(rvpa|frasyr|vpa results)", re.IGNORECASE | re.MULTILINE)
_ZIP, _PARQUET, _OLD_EXCEL = b"PK\x03\x04", b"PAR1", b"\xd0\xcf\x11\xe0"
_WHOLE = ("rdata", "parameters", "synthesis")
"""Formats in which one file is the whole assessment."""


def sheets_in(data: bytes, path: Path, encoding: str | None = None) -> list[Sheet]:
    """The sheets of a workbook, a Parquet file or delimited text."""
    if data.startswith(_ZIP):
        return binary.from_workbook(data, path)
    if data.startswith(_PARQUET):
        return [binary.from_parquet(data, path)]
    if data.startswith(_OLD_EXCEL):
        problem = "This is an old .xls workbook, or one with a password."
        raise InputError(str(path), problem, "Save it as .xlsx, without a password.")
    return [sheet.from_text(decode(data, path, encoding), path)]


def _tables_on(page: Sheet) -> list[AgeTable]:
    long = tidy.tables_on(page)
    tables = blocks.tables_on(page) if long is None else long
    named = labels.quantity(page.name)
    if not tables and named and named[1] and named[0] != "catch":  # that may be the totals
        raise InputError(
            page.source,
            f"The name says {labels.TITLES[named[0]]}, but no table was found in it.",
            "Give it a header of years and a first column of ages, or the other way round.",
        )
    return tables


def _from_sheets(found: Found, sheets: list[Sheet], options: Assessment, units: Units) -> Stock:
    sheet.agree_on_decimals(sheets, options.decimal)
    if options.format not in ("series", "ram") and options.stock_id is None:
        found.tables += [table for page in sheets for table in _tables_on(page)]
        if any(tidy.header_of(table.sheet) is not None for table in found.tables):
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
    if not complete and any(totals):
        problem = "There is a series of SSB here, but no column of recruits beside it."
        raise InputError(found.source, problem, "Add one, or rename its heading to `recruits`.")
    raise InputError(
        found.source,
        f"There are {len(complete)} series of SSB and recruits here."
        if complete
        else "No assessment was recognised here.",
        "Point `assessment` at a frasyr result (CSV or R file), at tables named naa, faa, M, waa "
        "and maa, or at one table with columns headed year, ssb and recruits.",
    )


@dataclass(frozen=True)
class _File:
    """A file's content, and which reader it is for."""

    path: Path
    data: bytes
    text: str
    kind: str

    @classmethod
    def read(cls, path: Path, options: Assessment) -> "_File":
        data = read_bytes(path)
        if r_data.is_r_data(data):
            return cls(path, data, "", "rdata")
        if data.startswith((_ZIP, _PARQUET, _OLD_EXCEL)):
            return cls(path, data, "", "excel" if data.startswith(_ZIP) else "tables")
        text = decode(data, path, options.encoding)
        signs: dict[str, Callable[[str], object]] = {
            "synthesis": synthesis_report.is_report,
            "parameters": _YAML_KEY.search,
            "lowestoft": lowestoft.is_lowestoft,
            "frasyr_csv": _FRASYR.search,
        }
        kind = next((name for name, sign in signs.items() if sign(text[:100_000])), "tables")
        return cls(path, data, text, kind)


def _read_file(file: _File, options: Assessment, units: Units) -> Stock:
    path, kind = file.path, options.format if options.format in _WHOLE else file.kind
    if kind == "rdata":
        return assemble(r_data.read(file.data, path, options.stock_id), options, units)
    if kind == "parameters":
        return published.read(path, options, units)
    if kind == "synthesis":
        return synthesis.read(synthesis_report.Report(file.text, path), options, units)
    if kind == "lowestoft" or lowestoft.is_index(file.text, path.parent):
        remedy = f"Point `assessment` at its folder, {path.parent}."
        raise InputError(str(path), "This is one file of a Lowestoft set.", remedy)
    sheets = sheets_in(file.data, path, options.encoding)
    return _from_sheets(Found(str(path), kind), sheets, options, units)


def _read_folder(folder: Path, options: Assessment, units: Units) -> Stock:
    paths = files_of(folder)
    # A Stock Synthesis run has dozens of files with the same first line.
    paths = [p for p in paths if p.name.casefold().startswith("report.sso")][:1] or paths
    if len(paths) == 1:
        return _read_file(_File.read(paths[0], options), options, units)
    found, sheets, whole = Found(str(folder), "tables"), [], []
    for path in paths:
        try:
            file = _File.read(path, options)
            if file.kind in _WHOLE:
                whole.append(file)
            elif file.kind == "lowestoft":
                found.format = "lowestoft"
                lowestoft.read_into(found, file.text, path)
            else:
                sheets += sheets_in(file.data, path, options.encoding)
        except InputError:
            # Pictures and documents may lie beside the tables; a table itself must be readable.
            if labels.quantity(path.stem):
                raise
            found.notes.append(
                note("{source} could not be read and was ignored.", source=path.name)
            )
    if len(whole) == 1 and not found.tables and not any(map(_tables_on, sheets)):
        return _read_file(whole[0], options, units)
    return _from_sheets(found, sheets, options, units)


def _unused_keys(stock: Stock, options: Assessment, units: Units) -> list[str]:
    """The keys that were given but that this kind of input has no use for."""
    given = {f"assessment.{k}": v for k, v in options} | {f"units.{k}": v for k, v in units}
    at_age = ("catch_equation", "plus_group", "plus_group_weight", "f_before_spawning")
    unused = [*at_age, "m_before_spawning", "weight"] if stock.at_age is None else []
    if stock.at_age and options.recruitment_age != stock.recruitment_age:
        unused.append("recruitment_age")
    if stock.at_age and not (units.biomass == "t" and (units.weight or stock.biomass_unit)):
        unused.append("biomass")
    unused += {
        "parameters": ["years", "plus_group_weight"],
        "synthesis": ["plus_group_weight"],
    }.get(stock.format, [])
    if stock.format not in ("rdata", "ram"):
        unused.append("stock_id")
    if options.format in (*_WHOLE, "lowestoft") and options.format != stock.format:
        unused.append("format")
    return [k for k, value in given.items() if value is not None and k.partition(".")[2] in unused]


def read_assessment(source: str | Path | Assessment, units: Units | None = None) -> Stock:
    """Read a file or folder, in whichever format its content shows.

    Args:
        source: Its path, or an `Assessment` that also says how to read it.
        units: Its units. With them biomass is in tonnes; without, in its numbers times its weights.

    Raises:
        InputError: If it cannot be read, with the place and the remedy.

    Example:
        >>> units = Units(numbers="million", weight="g")
        >>> read_assessment("resources/simulated/assessment", units).biomass_unit
        't'
    """
    options = source if isinstance(source, Assessment) else Assessment(path=str(source))
    units = units or Units()
    path = Path(options.path).expanduser()
    if path.is_dir():
        stock = _read_folder(path, options, units)
    else:
        stock = _read_file(_File.read(path, options), options, units)
    for key in _unused_keys(stock, options, units):
        unused = warning(
            "`{key}` has no effect on an input in the format `{format}`.",
            key=key,
            format=stock.format,
        )
        stock = replace(stock, notes=(*stock.notes, unused))
    if stock.at_age is None:
        return stock
    try:
        stock.biology()
        stock.start()
    except ValueError as error:
        problem = "The last years cannot be carried into the future."
        raise InputError(str(path), problem, str(error)) from None
    if stock.format == "synthesis":
        return stock
    unit = "t" if units.weight else ""
    return replace(stock, biomass_unit=unit, ssb_unit=unit, numbers_unit=units.numbers or "")
