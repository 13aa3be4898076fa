"""The tables of several files, as one assessment or one series."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import chain
from pathlib import PurePath
from typing import NamedTuple

from fishref import remedies
from fishref.errors import InputError
from fishref.model.stock import Stock
from fishref.model.tuning import Tuning
from fishref.notes import phrase, warning
from fishref.readers.assemble import assemble
from fishref.readers.formats import PARTS, WHOLE, series
from fishref.readers.formats.description import describe
from fishref.readers.formats.indices import may_hold_indices, tuning_in
from fishref.readers.formats.scan import Fault, Scan
from fishref.readers.found import REQUIRED, VPA_TABLES, Found
from fishref.readers.options import Assessment, Units
from fishref.readers.parse import labels, sheet
from fishref.readers.parse.labels import Named
from fishref.readers.parse.sheet import Sheet
from fishref.readers.parse.sources import File
from fishref.readers.parse.tables import AgeTable, Certainty
from fishref.readers.unused import FARTHER, NOT_A_TABLE, UNREADABLE, Unused, left_unread

_LARGE = 300_000
"""A file above this size is opened only if its name says a table, or tables are missing."""
_SUMMARIES = ("ssb", "summary", "summarytable")


class Nearness(NamedTuple):
    """How closely a file belongs to a run's estimates. Each field outweighs the later ones."""

    is_in_run: bool = False
    is_in_folder: bool = False
    is_output: bool = False
    is_no_report: bool = False
    has_same_affix: bool = False
    has_no_affix: bool = False


class _Total(NamedTuple):
    """The SSB or the catch by year, as one file gives it."""

    by_year: dict[int, float]
    source: str
    file: File


def _scan(file: File) -> Scan:
    try:
        if any(format.recognises(file) for format in WHOLE):
            return Scan("")
        return next(format for format in PARTS if format.recognises(file)).scan(file)
    except InputError as error:
        return Scan("", faults=[Fault(labels.quantity(file.name), error)])


def scan_of(file: File, done: dict[File, Scan]) -> Scan:
    """The file's scan. `done` holds the earlier ones, so that none is made twice."""
    if file not in done:
        done[file] = _scan(file)
    return done[file]


def is_likely(file: File) -> bool:
    """Whether it is cheap to open, or is named as a table."""
    return file.size < _LARGE or bool(labels.quantity(file.name))


def best_numbers(tables: Iterable[AgeTable]) -> AgeTable | None:
    """The table of numbers at age that ranks highest."""
    numbers = [table for table in tables if table.quantity == "numbers"]
    return max(numbers, key=lambda table: table.rank, default=None)


def _is_scrap(table: AgeTable, numbers: AgeTable, tables: list[AgeTable]) -> bool:
    """Whether it is from a model's printout, and has a stand-in or lacks years of the numbers."""
    is_stray = table.certainty < Certainty.SHEET <= numbers.certainty
    if not is_stray or table.origin == numbers.origin:
        return False
    has_stand_in = sum(other.quantity == table.quantity for other in tables) > 1
    return (
        has_stand_in or table.years[0] > numbers.years[0] or table.years[-1] < numbers.years[-1] - 1
    )


def _is_needed(named: Named, tables: list[AgeTable]) -> bool:
    """Whether an unreadable table matters: it is no part of the landings, and none outranks it."""
    if named.quantity in labels.LANDINGS:
        return False
    has_usual = any(table.quantity == named.quantity and table.usual_name for table in tables)
    return named.is_usual or not has_usual


class Gathered:
    """The scans of some files. A later tier only gives the quantities that earlier ones lack."""

    def __init__(
        self,
        tiers: list[list[File]],
        done: dict[File, Scan],
        nearness: Mapping[File, Nearness] | None = None,
    ) -> None:
        self.files = list(chain(*tiers))
        self.scans = {file: scan_of(file, done) for file in self.files if is_likely(file)}
        self._nearness = nearness or dict.fromkeys(self.files, Nearness())
        self._passed: set[File] = set()
        self._needed: tuple[str, ...] = REQUIRED
        if not self.is_complete:
            self.scans |= {file: scan_of(file, done) for file in self.files}
        self._keep_nearest(tiers)

    def _keep_nearest(self, tiers: list[list[File]]) -> None:
        """Pass over what an earlier tier has, and any numbers and F beside the run's own."""
        in_run = [file for file in self.files if self._nearness[file].is_in_run]
        estimates = self._quantities(in_run) & {"numbers", "f"}
        known: set[str] = set()
        for tier in tiers:
            for file in tier:
                if file in self.scans:
                    self._pass_over(file, known if file in in_run else known | estimates)
            known |= self._quantities(tier)

    def _quantities(self, files: list[File]) -> set[str]:
        return {
            name for file in files if file in self.scans for name in self.scans[file].quantities
        }

    def _pass_over(self, file: File, known: set[str]) -> None:
        scan = self.scans[file]
        if scan.quantities & known:
            self._passed.add(file)
            self.scans[file] = replace(
                scan,
                tables=[table for table in scan.tables if table.quantity not in known],
                faults=[
                    fault
                    for fault in scan.faults
                    if not (fault.named and fault.named.quantity in known)
                ],
            )

    def _tables(self) -> Iterator[AgeTable]:
        for file, scan in self.scans.items():
            yield from (replace(table, nearness=self._nearness[file]) for table in scan.tables)

    @property
    def has_tables(self) -> bool:
        """Whether there is any table at age, readable or not."""
        return any(scan.quantities for scan in self.scans.values())

    @property
    def is_complete(self) -> bool:
        """Whether all the tables that an assessment needs are there, readable or not."""
        return self._quantities(self.files) >= set(self._needed)

    @property
    def sheets(self) -> list[Sheet]:
        """All sheets."""
        return [page for scan in self.scans.values() for page in scan.sheets]

    def _settle_faults(self, found: Found) -> None:
        """A file that cannot be read stops the run, unless nothing in it can be needed."""
        for file, scan in self.scans.items():
            for named, error in scan.faults:
                is_needed = _is_needed(named, found.tables) if named else len(self.files) == 1
                if is_needed or not self.is_complete:
                    raise error
                found.unused.add(UNREADABLE, str(file.within))
                if named and named.quantity in labels.LANDINGS:
                    found.notes.append(left_unread(labels.TITLES[named.quantity], error))

    def _usable(self, found: Found) -> list[AgeTable]:
        """Without the scraps of a model's printout. A table known only by its code is warned of."""
        tables = list(self._tables())
        numbers = best_numbers(tables)
        if numbers is None:
            return tables
        for table in tables.copy():
            if _is_scrap(table, numbers, tables):
                tables.remove(table)
            elif table.certainty == Certainty.TYPE_CODE:
                found.notes.append(
                    warning(
                        "{source} is taken for {table} by its type code alone. Check that it is.",
                        source=table.origin,
                        table=table.title,
                    )
                )
        return tables

    def _offered_totals(self, role: str, found: Found) -> Iterator[_Total]:
        """Every series of `ssb`, or of `catch`, in the files."""
        for file, scan in self.scans.items():
            if role == "catch":
                yield _Total(scan.own_catch, str(file.path), file)
            for page in scan.sheets:
                if labels.is_something_else(page.name) and not scan.tables:
                    continue
                try:
                    if column := series.columns_on(page, role).get(role):
                        yield _Total(column.values, page.source, file)
                except InputError as error:
                    is_meant = labels.column(page.name) == role or len(self.files) == 1
                    if role == "ssb" and is_meant:
                        found.notes.append(
                            warning(
                                "The file's own SSB was not checked: {error}",
                                remedy=remedies.MEND,
                                error=error,
                            )
                        )
                    elif is_meant:
                        found.notes.append(
                            warning(
                                "The file's own total catch was not checked: {error}",
                                remedy=remedies.MEND,
                                error=error,
                            )
                        )

    def _best_total(self, role: str, found: Found, years: set[int]) -> _Total | None:
        """The nearest of those that cover most of these years, or else of those that cover any."""

        def rank(total: _Total) -> tuple[object, ...]:
            covered = len(years & set(total.by_year))
            # For a total it does not count whether the file is one of the run's.
            nearness = self._nearness[total.file]._replace(is_in_run=False)
            is_summary = labels.squeeze(total.file.name) in _SUMMARIES
            return covered > len(years) / 2, nearness, is_summary, covered

        totals = [
            total for total in self._offered_totals(role, found) if years & set(total.by_year)
        ]
        return max(totals, key=rank, default=None)

    def _take_totals(self, found: Found) -> set[str]:
        """Take the assessment's own SSB and catch. Gives the sheets that they are on."""
        years = set()
        for table in found.tables:
            if table.quantity == "numbers":
                years.update(table.years)
        sources = set()
        if ssb := self._best_total("ssb", found, years):
            found.own_ssb = ssb.by_year
            sources.add(ssb.source)
        if catch := self._best_total("catch", found, years):
            found.own_catch = catch.by_year
            sources.add(catch.source)
        return sources

    def _list_unused(self, unused: Unused, used: set[str]) -> None:
        for file in self.files:
            scan = self.scans.get(file, Scan(""))
            name = str(file.within)
            idle = [page for page in scan.sheets if page.source not in used]
            if str(file.path) in used or len(idle) < len(scan.sheets):
                parts = [*(page.name for page in idle if page.rows), *scan.others]
                unused.add(NOT_A_TABLE, *(f"{name}: {part}" for part in parts))
            elif not (scan.faults or scan.indices or scan.tuning_fault):
                unused.add(FARTHER if file in self._passed else NOT_A_TABLE, name)

    def _take_format_and_notes(self, found: Found, sources: set[str]) -> None:
        """Only the files that gave a table count."""
        formats = set()
        for scan in self.scans.values():
            if any(table.sheet.source in sources for table in scan.tables):
                formats.add(scan.format)
                found.notes += scan.notes
        if len(self.files) == 1 and formats:
            found.format = formats.pop()
        elif "lowestoft" in formats:
            found.format = "lowestoft"
        elif "tidy" in formats:
            found.format = "tidy"

    def _unread_indices(self, used: set[str]) -> Iterator[str]:
        """The files and sheets whose names speak of indices, and which gave nothing."""
        for file in self.files:
            scan = self.scans.get(file, Scan(""))
            if scan.indices or scan.tuning_fault or scan.is_list_of_files:
                continue
            names = {page.source: page.name for page in scan.sheets}
            for source, name in (names or {str(file.path): file.name}).items():
                if source not in used and may_hold_indices(name):
                    yield PurePath(source).name

    def _take_tuning(self, found: Found, fits_vpa: bool) -> set[str]:
        """Take the indices. Those on sheets are read only for a VPA; gives the sources of those."""
        tuning, sources = tuning_in(self.files, self.sheets) if fits_vpa else (Tuning(), [])
        for file, scan in self.scans.items():
            if scan.indices:
                found.tuning_notes += scan.notes
            if scan.tuning_fault:
                found.tuning_faults.append(scan.tuning_fault)
                found.unused.add(UNREADABLE, str(file.within))
        used = {*sources, *(table.sheet.source for table in found.tables)}
        if fits_vpa and (unread := list(self._unread_indices(used))):
            found.tuning_notes.append(
                warning(
                    "The VPA does not use {names}, which may hold indices. It reads a Lowestoft "
                    "file of tuning fleets, and a file or sheet named index, cpue or survey.",
                    remedy=phrase("Put the indices there, or move the file out of the folder."),
                    names="; ".join(unread),
                )
            )
        fleets = [index for scan in self.scans.values() for index in scan.indices]
        indices = dict.fromkeys([*fleets, *tuning.indices])
        found.tuning = Tuning(tuple(indices), tuning.settings)
        return set(sources)

    def at_age(self, source: str, options: Assessment, units: Units) -> Stock:
        """The assessment in these tables."""
        sheet.agree_on_decimals(self.sheets, options.decimal)
        found = Found(source, "tables")
        found.tables = self._usable(found)
        self._needed = VPA_TABLES if options.fits_vpa else REQUIRED
        self._settle_faults(found)
        if not self.is_complete:
            for page in self.sheets:
                page.refuse_uncalculated()
        table_sources = {table.sheet.source for table in found.tables}
        tuning_sources = self._take_tuning(found, options.fits_vpa)
        total_sources = self._take_totals(found)
        described = describe(found, self.files)
        self._list_unused(found.unused, table_sources | tuning_sources | total_sources | described)
        self._take_format_and_notes(found, table_sources)
        return assemble(found, options, units)

    def _series_on_sheets(self, source: str) -> dict[str, dict[str, series.Column]]:
        """The columns of the one sheet with SSB and recruits, under its source; empty if none."""
        by_sheet = {}
        errors = [fault.error for scan in self.scans.values() for fault in scan.faults]
        for page in self.sheets:
            try:
                by_sheet[page.source] = series.columns_on(page)
            except InputError as error:
                errors.insert(0, error)
        complete = {
            name: columns
            for name, columns in by_sheet.items()
            if {"ssb", "recruits"} <= set(columns)
        }
        if len(complete) > 1:
            problem = f"There are {len(complete)} series of SSB and recruits here."
            raise InputError(source, problem, "Point `assessment` at the file of one.")
        if complete:
            return complete
        if errors and (self.sheets or len(self.files) == 1):
            raise errors[0]
        if any(by_sheet.values()):
            problem = "There is a series of SSB here, but no column of recruits beside it."
            raise InputError(source, problem, "Add one, or rename its heading to `recruits`.")
        return {}

    def series(self, source: str, options: Assessment, units: Units) -> Stock | None:
        """The one series of SSB and recruits here; `None` if there is no sign of any."""
        sheet.agree_on_decimals(self.sheets, options.decimal)
        if ram := series.ram_sheets(self.sheets):
            format = "ram"
            columns = series.ram_columns(ram, options.stock_id)
            used = {page.source for page in ram.values()}
        elif by_sheet := self._series_on_sheets(source):
            format = "series"
            (columns,) = by_sheet.values()
            used = set(by_sheet)
        else:
            return None
        unused = Unused()
        self._list_unused(unused, used)
        for file, scan in self.scans.items():
            if scan.faults:
                unused.add(NOT_A_TABLE, str(file.within))
        stock = series.to_stock(columns, format, options, units)
        return replace(stock, notes=(*stock.notes, *unused.notes()))
