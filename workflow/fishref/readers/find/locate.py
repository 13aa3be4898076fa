"""Find the assessment among the files of a working group's folder."""

import re
from contextlib import suppress
from dataclasses import replace
from functools import partial
from types import ModuleType
from typing import NoReturn

from fishref import remedies
from fishref.errors import InputError, SettingError
from fishref.model.stock import Stock
from fishref.notes import Note, phrase, warning
from fishref.readers.find import candidates as rivals
from fishref.readers.find import runs
from fishref.readers.find.candidates import Candidate
from fishref.readers.find.file_names import name_sets
from fishref.readers.find.gather import Gathered, is_likely
from fishref.readers.formats import WHOLE, lowestoft, r_objects, synthesis, unread
from fishref.readers.formats.scan import Scan
from fishref.readers.found import Found
from fishref.readers.options import Assessment, Units
from fishref.readers.parse import labels
from fishref.readers.parse.sources import File, which_one
from fishref.readers.unused import COPIES, NO_ASSESSMENT, OTHERS, SPARE, UNREADABLE, Unused

_R_FILE = re.compile(r".*\.(rds|rda|rdata?)(\.(gz|bz2|xz))?", re.IGNORECASE)
_INPUTS = re.compile(r"dat|data|inputs?|conf|config")
_ELSEWHERE = phrase("Not used, as they are no part of the assessment that was read: {names}.")
_Wanted = dict[Candidate, str | None]
"""Each with the name of the object to take from it."""


def _any_complete(candidates: list[Candidate]) -> bool:
    return any(each.is_complete for each in candidates)


def _is_report(file: File) -> bool:
    return file.within.name.casefold().startswith("report.sso")


def _whole_format(file: File) -> ModuleType | None:
    if _is_report(file):
        return synthesis
    with suppress(InputError):  # a file that is not text is left to the reader of tables
        return next((format for format in WHOLE if format.recognises(file)), None)
    return None


class Locator:
    """Finds every assessment, and reads the only one, or the one that `stock_id` names."""

    def __init__(self, source: str, files: list[File], options: Assessment, units: Units) -> None:
        self.source, self.options, self.units, self.unused = source, options, units, Unused()
        self.chose = False
        """Whether `stock_id` picked among several assessments."""
        self.files = [file for file in files if len(files) == 1 or not file.is_document]
        documents = (str(file.within) for file in files if file not in self.files)
        self.unused.add(
            phrase("Not used, as they are documents, pictures or programs: {names}."), *documents
        )
        self._scans: dict[File, Scan] = {}
        self._empty: dict[File, InputError | None] = {}
        """Files of a model that hold no assessment."""
        self._notes: list[Note] = []
        for folder in dict.fromkeys(file.within.parent for file in self.files):
            name_sets([file for file in self.files if file.within.parent == folder])
        self._depth = 0  # past the folders that only wrap everything, as in an archive
        while (
            all(len(f.within.parts) > self._depth + 1 for f in self.files)
            and len({f.within.parts[self._depth] for f in self.files}) == 1
        ):
            self._depth += 1
        self._spare = {
            file
            for file in self.files
            if any(map(labels.is_spare, file.within.parts[self._depth :]))
        }

    def _found(self) -> Found:
        return Found(self.source, "tables")

    def _read_whole(self, file: File, format: ModuleType, inner: str | None) -> Stock:
        options = self.options.model_copy(update={"stock_id": inner})
        stock: Stock = format.read(file, options, self.units)
        return stock

    def _read_tables(self, gathered: Gathered, _: str | None) -> Stock:
        return gathered.at_age(self._found(), self.options, self.units)

    def _whole(self, file: File, format: ModuleType) -> Candidate | None:
        """The file as a candidate. A damaged one is too, as it may be the one that is meant."""
        candidate = Candidate(str(file.within), [file], partial(self._read_whole, file, format))
        try:
            if format is r_objects:
                candidate.offered, candidate.objects = r_objects.contents(file)
                if not candidate.offered:
                    self._empty[file] = None
            elif "report" not in file.name.casefold():
                stock = candidate.read(None)
                candidate.read = lambda _: stock
        except SettingError:
            raise
        except InputError as error:
            is_aside = labels.is_something_else(file.name) or _INPUTS.fullmatch(file.name.lower())
            if format is synthesis or is_aside:
                self._empty[file] = error
        return None if file in self._empty else candidate

    def _candidates(self, files: list[File]) -> list[Candidate]:
        """Large files that nothing marks are opened only if the others hold no assessment."""
        reports = {file.within.parent for file in files if _is_report(file)}
        files = [file for file in files if _is_report(file) or file.within.parent not in reports]
        marked = {file for file in files if _R_FILE.fullmatch(file.within.name)}
        likely = [file for file in files if file in marked or _is_report(file) or is_likely(file)]
        for opened in (likely, files):
            formats = {f: _whole_format(f) or (r_objects if f in marked else None) for f in opened}
            wholes = [self._whole(file, format) for file, format in formats.items() if format]
            parts = [file for file in files if not formats.get(file)]
            sets = runs.find([file for file in parts if file in formats], self._scans)
            found = []
            for run in sets:
                gathered = runs.gather(run, sets, parts, self._scans)
                read = partial(self._read_tables, gathered)
                own = [*run.files, *(file for file in gathered.files if file not in run.files)]
                found.append(
                    Candidate(run.name, own, read, True, gathered.is_complete, run.numbers)
                )
            found += filter(None, wholes)
            if found or likely == files:
                break
        return found

    def _ask(self, candidates: list[Candidate], why: str = "", wrong: bool = False) -> NoReturn:
        names = [name for each in candidates for name in each.choices]
        raise which_one(self.source, names, self.options.stock_id if wrong else None, why)

    def _one(self, wanted: _Wanted) -> tuple[Candidate, Stock]:
        """Read the only one, or the best of several copies."""
        whole = [each for each in wanted if each.is_complete] or list(wanted)[:1]
        if len(whole) > 1 and any(len(each.choices) > 1 and not wanted[each] for each in whole):
            self._ask(whole)
        stocks: dict[Candidate, Stock] = {}
        errors: dict[Candidate, InputError] = {}
        for each in whole:
            try:
                stocks[each] = each.read(wanted[each])
            except SettingError:
                raise
            except InputError as error:
                errors[each] = error
                continue
            if len(stocks) > 1 and not rivals.same_estimates(
                next(iter(stocks.values())), stocks[each]
            ):
                self._ask(whole)
        if not stocks:
            if len(errors) > 1 and not self.options.stock_id:
                self._ask(whole, f"None can be read as it is. {errors[whole[0]]}")
            raise errors[whole[0]]
        best = rivals.best_copy(stocks) or self._ask(whole)
        for each in wanted:
            if each in stocks or each.has_numbers_of(stocks[best]):
                self.unused.add(COPIES, *[each.name] * (each is not best))
            elif each in errors:
                self._ask(whole, f"One cannot be read. {errors[each]}")
            else:
                self._notes.append(
                    warning(
                        "{other} has other numbers at age than {source}, but lacks tables that "
                        "an assessment needs. Check that the right one was read.",
                        other=each.name,
                        source=best.name,
                    )
                )
        return best, stocks[best]

    def _named(self, current: list[Candidate], spare: list[Candidate]) -> _Wanted:
        """Those that `stock_id` names. A spare one must be the only match, or be asked for."""
        if not (stock_id := self.options.stock_id):
            return {}
        plain, marked = (rivals.select(each, stock_id) for each in (current, spare))
        return (marked or plain) if labels.is_spare(stock_id) else (plain or marked)

    def _unnamed(self, current: list[Candidate], spare: list[Candidate]) -> _Wanted:
        """The unmarked ones. Spare ones never stand in for one that is incomplete or unreadable."""
        has_unmarked = current or any(file not in self._spare for file in self._empty)
        if has_unmarked and _any_complete(spare) and not _any_complete(current):
            self._ask(spare, "Their names mark them as old or spare, and no other is complete.")
        if self.options.stock_id and len(current + spare) > 1:
            self._ask(current + spare, wrong=True)
        return dict.fromkeys(current or spare, self.options.stock_id)

    def _chosen(self) -> Stock | None:
        current = self._candidates([file for file in self.files if file not in self._spare])
        spare = []
        if self._spare and (self.options.stock_id or not _any_complete(current)):
            spare = [each for each in self._candidates(self.files) if each.files[0] in self._spare]
        if not current + spare:
            return None
        if not _any_complete(current + spare) and (stock := self._top_series()):
            return stock
        wanted = self._named(current, spare)
        self.chose = bool(wanted)
        wanted = wanted or self._unnamed(current, spare)
        best, stock = self._one(wanted)
        if best in spare and not self.chose and len(self._spare) < len(self.files):
            self._notes.append(
                warning(
                    "{source} was read although its name marks it as old or spare: there is no "
                    "other assessment here.",
                    remedy=remedies.CONFIRM,
                    source=best.name,
                )
            )
        others = [each for each in current if each not in wanted]
        self.unused.add(OTHERS, *(each.name for each in others))
        listed = {each.name for each in (*others, *wanted)}
        self._note_rest({*best.files, *(f for f in self.files if str(f.within) in listed)})
        return stock

    def _note_rest(self, used: set[File]) -> None:
        for file in (file for file in self.files if file not in used):
            reason = NO_ASSESSMENT if file in self._empty else _ELSEWHERE
            if self._empty.get(file):
                reason = UNREADABLE
            self.unused.add(SPARE if file in self._spare else reason, str(file.within))

    def _series(self, files: list[File]) -> Stock | None:
        stock = Gathered([files], self._scans).series(self._found(), self.options, self.units)
        if stock:
            self._note_rest(set(files))
        return stock

    def _top_series(self) -> Stock | None:
        """A series among the folder's own files, unless any of those is a table at age."""
        top = [file for file in self.files if len(file.within.parts) == self._depth + 1]
        if top != self.files and not Gathered([top], self._scans).has_tables:
            with suppress(InputError):
                return self._series(top)
        return None

    def _last_resort(self) -> Stock:
        """A series, or else the most telling refusal."""
        files, is_series = self.files, self.options.format in ("series", "ram")
        if stock := self._top_series():
            return stock
        everything = Gathered([files], self._scans)
        if not everything.has_tables:
            for file, error in self._empty.items():
                if error:
                    raise error
                self._read_whole(file, r_objects, None)
        unread.refuse_files(files)
        if everything.has_tables and not is_series:
            return self._read_tables(everything, None)
        if stock := self._series(files):
            return stock
        for page in everything.sheets:
            page.refuse_uncalculated()
        raise InputError(
            self.source,
            "No assessment was recognised here.",
            "Point `assessment` at a model's result (frasyr, FLR, SAM, ASAP or Stock Synthesis), "
            "at tables named naa, faa, M, waa and maa, or at one table with columns headed year, "
            "ssb and recruits.",
        )

    def _stock(self) -> Stock:
        if len(self.files) == 1:
            (file,) = self.files
            if not file.data:
                raise InputError(str(file.path), "It is empty.", "Copy or save it again.")
            forced = (format for format in WHOLE if self.options.format == format.NAME)
            if format := next(forced, None) or _whole_format(file):
                return self._read_whole(file, format, self.options.stock_id)
            if lowestoft.recognises(file):
                remedy = f"Point `assessment` at its folder, {file.path.parent}."
                raise InputError(str(file.path), "This is one file of a Lowestoft set.", remedy)
        elif self.options.format not in ("series", "ram") and (stock := self._chosen()):
            return stock
        return self._last_resort()

    def read(self) -> Stock:
        """The assessment, with notes on all that was left unused."""
        stock = self._stock()
        return replace(stock, notes=(*stock.notes, *self._notes, *self.unused.notes()))
