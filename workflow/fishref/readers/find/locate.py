"""Choose the assessment among those in a folder, read it, and say what was left unused."""

from contextlib import suppress
from dataclasses import replace
from typing import NoReturn

from fishref import remedies
from fishref.errors import InputError, SettingError
from fishref.model.stock import Stock
from fishref.notes import Note, phrase, warning
from fishref.readers.find.candidates import Candidate, Wanted, best_copy, same_estimates, select
from fishref.readers.find.folder import Folder, whole_format
from fishref.readers.formats import WHOLE, lowestoft, r_objects, unread
from fishref.readers.options import Assessment, Units
from fishref.readers.parse import labels
from fishref.readers.parse.sources import File, which_one
from fishref.readers.unused import COPIES, NO_ASSESSMENT, OTHERS, SPARE, UNREADABLE, Unused

_ELSEWHERE = phrase("Not used, as they are no part of the assessment that was read: {names}.")


def _any_complete(candidates: list[Candidate]) -> bool:
    return any(candidate.is_complete for candidate in candidates)


class Locator:
    """Finds every assessment, and reads the only one, or the one that `stock_id` names."""

    def __init__(self, source: str, files: list[File], options: Assessment, units: Units) -> None:
        self.source = source
        self.options = options
        self.units = units
        self.folder = Folder(source, files, options, units)
        self.chose = False
        """Whether `stock_id` picked among several assessments."""
        self.unused = Unused()
        documents = (str(file.within) for file in files if file not in self.folder.files)
        self.unused.add(
            phrase("Not used, as they are documents, pictures or programs: {names}."), *documents
        )
        self._notes: list[Note] = []

    @property
    def _wants_series(self) -> bool:
        return self.options.format in ("series", "ram")

    def _ask(
        self, candidates: list[Candidate], why: str = "", wrong_id: str | None = None
    ) -> NoReturn:
        names = [name for candidate in candidates for name in candidate.choices]
        raise which_one(self.source, names, wrong_id, why)

    def _read_copies(
        self, candidates: list[Candidate], wanted: Wanted
    ) -> tuple[dict[Candidate, Stock], dict[Candidate, InputError]]:
        """Read them all. Ask which is meant if their estimates differ, or if none can be read."""
        stocks: dict[Candidate, Stock] = {}
        errors: dict[Candidate, InputError] = {}
        for candidate in candidates:
            try:
                stocks[candidate] = candidate.read(wanted[candidate])
            except SettingError:
                raise
            except InputError as error:
                errors[candidate] = error
                continue
            first = next(iter(stocks.values()))
            if len(stocks) > 1 and not same_estimates(first, stocks[candidate]):
                self._ask(candidates)
        if stocks:
            return stocks, errors
        first_error = errors[candidates[0]]
        if len(errors) > 1 and not self.options.stock_id:
            self._ask(candidates, f"None can be read as it is. {first_error}")
        raise first_error

    def _read_best(self, wanted: Wanted) -> tuple[Candidate, Stock]:
        """Read the only one, or the best of several copies."""
        complete = [candidate for candidate in wanted if candidate.is_complete] or list(wanted)[:1]
        is_unsettled = any(
            len(candidate.choices) > 1 and not wanted[candidate] for candidate in complete
        )
        if len(complete) > 1 and is_unsettled:
            self._ask(complete)
        stocks, errors = self._read_copies(complete, wanted)
        best = best_copy(stocks) or self._ask(complete)
        for other in wanted:
            if other is best:
                continue
            if other in stocks or other.has_numbers_of(stocks[best]):
                self.unused.add(COPIES, other.name)
            elif other in errors:
                self._ask(complete, f"One cannot be read. {errors[other]}")
            else:
                self._notes.append(
                    warning(
                        "{other} has other numbers at age than {source}, but lacks tables that "
                        "an assessment needs. Check that the right one was read.",
                        other=other.name,
                        source=best.name,
                    )
                )
        return best, stocks[best]

    def _named(self, current: list[Candidate], spare: list[Candidate]) -> Wanted:
        """Those that `stock_id` names. A spare one must be the only match, or be asked for."""
        stock_id = self.options.stock_id
        if not stock_id:
            return {}
        if labels.is_spare(stock_id):
            return select(spare, stock_id) or select(current, stock_id)
        return select(current, stock_id) or select(spare, stock_id)

    def _unnamed(self, current: list[Candidate], spare: list[Candidate]) -> Wanted:
        """The unmarked ones. Spare ones never stand in for one that is incomplete or unreadable."""
        has_unmarked = current or set(self.folder.empty) - self.folder.spare
        if has_unmarked and _any_complete(spare) and not _any_complete(current):
            self._ask(spare, "Their names mark them as old or spare, and no other is complete.")
        if self.options.stock_id and len(current + spare) > 1:
            self._ask(current + spare, wrong_id=self.options.stock_id)
        return dict.fromkeys(current or spare, self.options.stock_id)

    def _current_and_spare(self) -> tuple[list[Candidate], list[Candidate]]:
        """Spare files are opened only if `stock_id` may name one, or no other set is complete."""
        folder = self.folder
        current = folder.candidates([file for file in folder.files if file not in folder.spare])
        if not folder.spare or (_any_complete(current) and not self.options.stock_id):
            return current, []
        every = folder.candidates(folder.files)
        return current, [candidate for candidate in every if candidate.files[0] in folder.spare]

    def _chosen(self) -> Stock | None:
        """The assessment among several files; `None` if there is no candidate."""
        current, spare = self._current_and_spare()
        if not current + spare:
            return None
        if not _any_complete(current + spare) and (stock := self._top_series()):
            return stock
        named = self._named(current, spare)
        self.chose = bool(named)
        wanted = named or self._unnamed(current, spare)
        best, stock = self._read_best(wanted)
        has_unmarked_files = len(self.folder.spare) < len(self.folder.files)
        if best in spare and not named and has_unmarked_files:
            self._notes.append(
                warning(
                    "{source} was read although its name marks it as old or spare: there is no "
                    "other assessment here.",
                    remedy=remedies.CONFIRM,
                    source=best.name,
                )
            )
        self._note_others(best, wanted, current)
        return stock

    def _note_others(self, best: Candidate, wanted: Wanted, current: list[Candidate]) -> None:
        others = [candidate.name for candidate in current if candidate not in wanted]
        self.unused.add(OTHERS, *others)
        listed_names = {*others, *(candidate.name for candidate in wanted)}
        listed = [file for file in self.folder.files if str(file.within) in listed_names]
        self._note_rest({*best.files, *listed})

    def _why_unused(self, file: File) -> str:
        if file in self.folder.spare:
            return SPARE
        if file not in self.folder.empty:
            return _ELSEWHERE
        return UNREADABLE if self.folder.empty[file] else NO_ASSESSMENT

    def _note_rest(self, accounted_for: set[File]) -> None:
        for file in self.folder.files:
            if file not in accounted_for:
                self.unused.add(self._why_unused(file), str(file.within))

    def _series(self, files: list[File]) -> Stock | None:
        stock = self.folder.gathered(files).series(self.source, self.options, self.units)
        if stock:
            self._note_rest(set(files))
        return stock

    def _top_series(self) -> Stock | None:
        """A series among the folder's own files, unless any of those is a table at age."""
        top = self.folder.top_files
        if top != self.folder.files and not self.folder.gathered(top).has_tables:
            with suppress(InputError):
                return self._series(top)
        return None

    def _last_resort(self) -> Stock:
        """A series, or else the most telling refusal."""
        if stock := self._top_series():
            return stock
        files = self.folder.files
        everything = self.folder.gathered(files)
        if not everything.has_tables:
            for file, error in self.folder.empty.items():
                if error:
                    raise error
                self.folder.read_whole(file, r_objects, None)
        unread.refuse_files(files)
        if everything.has_tables and not self._wants_series:
            return everything.at_age(self.source, self.options, self.units)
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

    def _only_file(self, file: File) -> Stock | None:
        """The assessment in a model's result; `None` if the file may hold tables or a series."""
        if not file.data:
            raise InputError(str(file.path), "It is empty.", "Copy or save it again.")
        forced = (format for format in WHOLE if self.options.format == format.NAME)
        if format := next(forced, None) or whole_format(file):
            return self.folder.read_whole(file, format, self.options.stock_id)
        if lowestoft.recognises(file):
            remedy = f"Point `assessment` at its folder, {file.path.parent}."
            raise InputError(str(file.path), "This is one file of a Lowestoft set.", remedy)
        return None

    def read(self) -> Stock:
        """The assessment, with notes on all that was left unused."""
        stock = None
        if len(self.folder.files) == 1:
            stock = self._only_file(self.folder.files[0])
        elif not self._wants_series:
            stock = self._chosen()
        stock = stock or self._last_resort()
        return replace(stock, notes=(*stock.notes, *self._notes, *self.unused.notes()))
