"""Lowestoft VPA files: a title, a type line, years, ages, a layout code, then the values."""

import re
from dataclasses import replace

from fishref.errors import InputError
from fishref.readers.formats.lowestoft import fleets
from fishref.readers.formats.lowestoft.table import read_table
from fishref.readers.formats.lowestoft.text import Header, fields_of, header_of
from fishref.readers.formats.scan import Fault, Scan
from fishref.readers.parse import labels
from fishref.readers.parse.labels import Named
from fishref.readers.parse.sources import File
from fishref.readers.parse.tables import Certainty

_TOTAL_CATCH = re.compile(r"caton|total catch|^(?!.*total landings).*landings", re.IGNORECASE)
_FLR_SLOT = re.compile(r" - ([a-z.]+) \(units")
_TYPE_CODES = {
    2: "catch",
    3: "catch_weight",
    4: "weight",
    5: "m",
    6: "maturity",
    7: "f_before_spawning",
    8: "m_before_spawning",
}
"""These are often wrong, so they are used only for a file whose name and title say nothing."""
_YEAR_BY_AGE = "1"
_BY_YEAR = "5"


def recognises(file: File) -> bool:
    """Whether it starts with the five header lines, or as a file of tuning fleets or an index."""
    return bool(fleets.HEADER.match(file.head) or header_of(file.head) or _is_index(file))


def _is_index(file: File) -> bool:
    """Whether it is the index of a set: a title, a code, then the names of files."""
    lines = [line.strip() for line in file.head[:3000].split("\n") if line.strip()]
    names = sum(bool(re.fullmatch(r"[^,\t]*\w\.[A-Za-z]\w{0,3}", line)) for line in lines[2:10])
    return names >= 5 and lines[1].isdigit()


def _are_catch_weights(file: File, header: Header) -> bool:
    """Whether weights that are not said to be the stock's are the catch's, by title or code."""
    if labels.is_stock_weight(f"{file.name} {header.title}"):
        return False
    by_title = labels.quantity(header.title)
    if by_title and by_title.quantity == "catch_weight":
        return True
    return _TYPE_CODES.get(header.type_code) == "catch_weight"


def _guessed_quantity(file: File, header: Header) -> Named | None:
    """For a file without a usual name: by the slot in FLR's title, or by any telling words."""
    if slot := _FLR_SLOT.search(header.title):
        return labels.quantity(slot[1])
    named = labels.quantity(file.name) or labels.quantity(header.title)
    if named and named.quantity == "weight" and _are_catch_weights(file, header):
        return Named("catch_weight", is_usual=False)
    return named


def _quantity(file: File, header: Header) -> Named | None:
    """By the file's name, or else its title. Only a year × age table can be numbers or F."""
    named = labels.quantity(file.name)
    if named is None or not named.is_usual:
        named = _guessed_quantity(file, header)
        if named and "weight" in named.quantity and header.layout == _BY_YEAR:
            return None
    if named and named.quantity in ("numbers", "f", "catch") and header.layout != _YEAR_BY_AGE:
        return None
    return named


def _coded_quantity(header: Header, totals: dict[int, float]) -> Named | None:
    """By the type code, unless the file holds a total for each year or has a foreign title."""
    quantity = _TYPE_CODES.get(header.type_code)
    if quantity is None or labels.is_something_else(header.title):
        return None
    # One rate for each year is no total: it holds at every age.
    are_rates = quantity in ("m", *labels.SPAWNING_TIME) and max(totals.values(), default=0) <= 1
    if totals and not are_rates:
        return None
    return Named(quantity, is_usual=False)


def _totals(text: str, header: Header) -> dict[int, float]:
    """The values of a file that has one for each year, whatever layout it claims."""
    lines = text.lstrip().split("\n")[header.line_count :]
    try:
        values = [float(field) for line in lines for field in fields_of(line)]
    except ValueError:
        return {}
    # FLR repeats them to fill a table of years by ages.
    repeats = len(values) // max(len(header.years), 1)
    if values != values[: len(header.years)] * repeats:
        return {}
    return dict(zip(header.years, values, strict=False))


def _is_total_catch(file: File, header: Header, totals: dict[int, float]) -> bool:
    if "caton" in file.name.lower():
        return True
    varies = len(set(totals.values())) > 1
    return varies and bool(_TOTAL_CATCH.search(f"{file.name} {header.title}"))


def _fleets(file: File) -> Scan:
    try:
        indices, notes = fleets.indices_in(str(file.path), file.text)
    except InputError as error:
        return Scan("lowestoft", tuning_fault=error)
    return Scan("lowestoft", indices=indices, notes=notes)


def scan(file: File) -> Scan:
    """The file's table, its total catch or its tuning fleets."""
    header = header_of(file.head)
    if fleets.HEADER.match(file.head):
        return _fleets(file)
    if header is None:
        return Scan("lowestoft", is_list_of_files=True)
    totals = _totals(file.text, header)
    if _is_total_catch(file, header, totals):
        return Scan("lowestoft", own_catch=totals)
    scanned = Scan("lowestoft")
    named = _quantity(file, header)
    certainty = Certainty.LOWESTOFT
    if named is None:
        named = _coded_quantity(header, totals)
        certainty = Certainty.TYPE_CODE
    if named:
        try:
            table = read_table(file, header, named, scanned.notes)
            scanned.tables.append(replace(table, certainty=certainty))
        except InputError as error:
            scanned.faults.append(Fault(named, error))
    return scanned
