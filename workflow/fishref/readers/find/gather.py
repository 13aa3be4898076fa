"""The tables of several files, as one assessment or one series."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from fishref import remedies
from fishref.errors import InputError
from fishref.model.stock import Stock
from fishref.model.tuning import Tuning
from fishref.notes import warning
from fishref.readers.assemble import assemble
from fishref.readers.formats import PARTS, WHOLE, series
from fishref.readers.formats.indices import tuning_in
from fishref.readers.formats.scan import Fault, Scan
from fishref.readers.found import REQUIRED, VPA_TABLES, Found
from fishref.readers.options import Assessment, Units
from fishref.readers.parse import labels, sheet
from fishref.readers.parse.sheet import Sheet
from fishref.readers.parse.sources import File
from fishref.readers.parse.tables import AgeTable, Certainty
from fishref.readers.unused import FARTHER, NOT_A_TABLE, UNREADABLE, Unused

_LARGE = 300_000
"""A file above this size is opened only if its name says a table, or tables are missing."""
_SUMMARIES = ("ssb", "summary", "summarytable")
Nearness = tuple[int, ...]
"""How closely a file belongs to the estimates. The first part is whether it is of their set."""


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


class Gathered:
    """The scans of some files. A later tier only gives the quantities that earlier ones lack."""

    def __init__(
        self,
        tiers: list[list[File]],
        done: dict[File, Scan],
        nearness: Mapping[File, Nearness] | None = None,
    ) -> None:
        self.files, self.scans = [file for tier in tiers for file in tier], dict[File, Scan]()
        self._nearness, self._passed = nearness or {}, set[File]()
        self._needed: tuple[str, ...] = REQUIRED
        for wanted in (list(filter(is_likely, self.files)), self.files):
            for file in wanted if not self.is_complete else ():
                self.scans[file] = scan_of(file, done)
        own = [file for file, near in self._nearness.items() if near[0]]
        estimates = self._quantities(own) & {"numbers", "f"}
        known: set[str] = set()
        for tier in tiers:
            for file in (file for file in tier if file in self.scans):
                self._pass_over(file, known if file in own else known | estimates)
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
                faults=[each for each in scan.faults if not each[0] or each[0][0] not in known],
            )

    def _tables(self) -> Iterator[AgeTable]:
        for file, scan in self.scans.items():
            near = self._nearness.get(file, ())
            yield from (replace(t, nearness=near) for t in scan.tables)

    @property
    def has_tables(self) -> bool:
        """Whether there is any table at age, readable or not."""
        return any(s.tables or any(named for named, _ in s.faults) for s in self.scans.values())

    @property
    def is_complete(self) -> bool:
        """Whether all the tables that an assessment needs are there, readable or not."""
        return self._quantities(self.files) >= set(self._needed)

    @property
    def sheets(self) -> list[Sheet]:
        """All sheets."""
        return [page for scan in self.scans.values() for page in scan.sheets]

    def _settle_faults(self, tables: list[AgeTable], unused: Unused) -> None:
        """A file that cannot be read stops the run, unless nothing in it can be needed."""
        for file, scan in self.scans.items():
            for named, error in scan.faults:
                rivals = [t for t in tables if named and t.quantity == named[0]]
                is_needed = named is not None and named[0] not in labels.LANDINGS
                is_needed &= not any(t.usual_name > bool(named and named[1]) for t in rivals)
                if is_needed or not self.is_complete or (not named and len(self.files) == 1):
                    raise error
                unused.add(UNREADABLE, str(file.within))

    def _usable(self, found: Found) -> list[AgeTable]:
        """Without the scraps of a model's printout, or tables known only by a doubtful code."""
        tables = list(self._tables())
        numbers = [t for t in tables if t.quantity == "numbers"]
        best = max(numbers, key=lambda table: table.rank, default=None)
        for table in tables[:] if best else ():
            assert best is not None
            alike = [other for other in tables if other.quantity == table.quantity]
            is_stray = (
                table.certainty < Certainty.SHEET <= best.certainty and table.origin != best.origin
            )
            if is_stray and (
                len(alike) > 1
                or table.years[0] > best.years[0]
                or table.years[-1] < best.years[-1] - 1
            ):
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

    def _totals(self, found: Found, years: set[int]) -> set[str]:
        """Take the assessment's own SSB and catch. Gives the sheets that they are on."""
        offered: dict[str, list[tuple[dict[int, float], str, File]]] = {"ssb": [], "catch": []}
        for file, scan in self.scans.items():
            offered["catch"].append((scan.own_catch, str(file.path), file))
            for page in scan.sheets:
                if labels.is_something_else(page.name) and not scan.tables:
                    continue
                for role, own in offered.items():
                    try:
                        columns = series.columns_on(page, role)
                        own += (
                            [(columns[role].values, page.source, file)] if role in columns else []
                        )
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

        def rank(offer: tuple[dict[int, float], str, File]) -> tuple[object, ...]:
            covered, file = len(years & set(offer[0])), offer[2]
            is_summary = labels.squeeze(file.name) in _SUMMARIES
            near = self._nearness.get(file, ())[1:]
            return covered > len(years) / 2, covered > 0, near, is_summary, covered

        used = set()
        for role, own in offered.items():
            values, source, _ = max(own, key=rank, default=({}, "", None))
            if years & set(values):
                setattr(found, f"own_{role}", values)
                used.add(source)
        return used

    def _list_unused(self, unused: Unused, used: set[str]) -> None:
        for file in self.files:
            scan, name = self.scans.get(file, Scan("")), str(file.within)
            idle = [page for page in scan.sheets if page.source not in used]
            if str(file.path) in used or len(idle) < len(scan.sheets):
                parts = [*(page.name for page in idle if page.rows), *scan.others]
                unused.add(NOT_A_TABLE, *(f"{name}: {part}" for part in parts))
            elif not (scan.faults or scan.indices):
                unused.add(FARTHER if file in self._passed else NOT_A_TABLE, name)

    def at_age(self, found: Found, options: Assessment, units: Units) -> Stock:
        """The assessment in these tables."""
        sheet.agree_on_decimals(self.sheets, options.decimal)
        found.tables = self._usable(found)
        self._needed = VPA_TABLES if options.fits_vpa else REQUIRED
        self._settle_faults(found.tables, found.unused)
        for page in self.sheets if not self.is_complete else ():
            page.refuse_uncalculated()
        used = {table.sheet.source for table in found.tables}
        years = {y for table in found.tables if table.quantity == "numbers" for y in table.years}
        tuning, sources = tuning_in(self.files, self.sheets) if options.fits_vpa else (Tuning(), [])
        self._list_unused(found.unused, used | self._totals(found, years) | set(sources))
        scans = [s for s in self.scans.values() if any(t.sheet.source in used for t in s.tables)]
        formats = {scan.format for scan in scans}
        found.format = next((name for name in ("lowestoft", "tidy") if name in formats), "tables")
        found.format = formats.pop() if len(self.files) == 1 and formats else found.format
        found.notes += [each for scan in scans for each in scan.notes]
        indices = (*(i for s in self.scans.values() for i in s.indices), *tuning.indices)
        found.tuning = Tuning(tuple(dict.fromkeys(indices)), tuning.settings)
        return assemble(found, options, units)

    def series(self, found: Found, options: Assessment, units: Units) -> Stock | None:
        """The one series of SSB and recruits here; `None` if there is no sign of any."""
        sheet.agree_on_decimals(self.sheets, options.decimal)
        if ram := series.ram_sheets(self.sheets):
            columns, format = series.ram_columns(ram, options.stock_id), "ram"
            used = {page.source for page in ram.values()}
        else:
            totals, errors = {}, [e for s in self.scans.values() for _, e in s.faults]
            for page in self.sheets:
                try:
                    totals[page.source] = series.columns_on(page)
                except InputError as error:
                    errors.insert(0, error)
            complete = {k: each for k, each in totals.items() if {"ssb", "recruits"} <= set(each)}
            if not complete and errors and (self.sheets or len(self.files) == 1):
                raise errors[0]
            if not any(totals.values()):
                return None
            if not complete:
                problem = "There is a series of SSB here, but no column of recruits beside it."
                raise InputError(
                    found.source, problem, "Add one, or rename its heading to `recruits`."
                )
            if len(complete) > 1:
                problem = f"There are {len(complete)} series of SSB and recruits here."
                raise InputError(found.source, problem, "Point `assessment` at the file of one.")
            used, (columns,), format = set(complete), complete.values(), "series"
        self._list_unused(found.unused, used)
        for file, scan in self.scans.items():
            found.unused.add(NOT_A_TABLE, *[str(file.within)] * bool(scan.faults))
        stock = series.to_stock(columns, format, options, units)
        return replace(stock, notes=(*stock.notes, *found.unused.notes()))
