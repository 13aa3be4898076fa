"""Find the assessment among the files of a working group's folder."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from types import ModuleType

from fishref.errors import InputError, SettingError
from fishref.model.stock import Stock
from fishref.notes import phrase
from fishref.readers.file_names import name_sets
from fishref.readers.formats import WHOLE, lowestoft, synthesis, unread
from fishref.readers.gather import NOT_A_TABLE, Gathered
from fishref.readers.options import Assessment, Units
from fishref.readers.scan import Scan
from fishref.readers.sources import File, choose
from fishref.readers.tables import Found

_STAGES = {
    "data",
    "input",
    "inputs",
    "model",
    "output",
    "outputs",
    "out",
    "results",
    "res",
    "report",
}
"""Subfolders that hold parts of one assessment, as in ICES's TAF."""
_OTHERS = phrase("Not used, as they are other assessments: {names}.")


def _whole_format(file: File) -> ModuleType | None:
    with suppress(InputError):  # a file that is not text is left to the reader of tables
        return next((format for format in WHOLE if format.recognises(file)), None)
    return None


class Locator:
    """Tries the folder's own files, then its stages with them, and then each other subfolder."""

    def __init__(self, source: str, files: list[File], options: Assessment, units: Units) -> None:
        self.options, self.units, self.found = options, units, Found(source, "tables")
        self.chose = False
        """Whether `stock_id` picked among several assessments."""
        self.files = [file for file in files if len(files) == 1 or not file.is_document]
        documents = (str(file.within) for file in files if file not in self.files)
        self.found.unused.add(
            phrase("Not used, as they are documents, pictures or programs: {names}."), *documents
        )
        self._scans: dict[File, Scan] = {}
        self._errors: list[InputError] = []
        self._one_set()

    def _choose(self, names: list[str]) -> str:
        if len(names) == 1:
            return names[0]
        chosen, self.chose = choose(self.found.source, names, self.options.stock_id), True
        self.found.unused.add(_OTHERS, *(name for name in names if name != chosen))
        return chosen

    def _one_set(self) -> None:
        """Where one folder has the tables of several stocks or runs, keep one's."""
        for folder in dict.fromkeys(file.within.parent for file in self.files):
            sets = name_sets([file for file in self.files if file.within.parent == folder])
            whole = [k for k, own in sets.items() if Gathered(own, self._scans).is_complete]
            if len(whole) > 1:
                kept = "" if "" in whole and not self.options.stock_id else self._choose(whole)
                dropped = [file for name in whole if name != kept for file in sets[name]]
                self.found.unused.add(_OTHERS, *(str(file.within) for file in dropped))
                self.files = [file for file in self.files if file not in dropped]

    def _note_rest(self, used: list[File]) -> None:
        rest = (str(file.within) for file in self.files if file not in used)
        self.found.unused.add(NOT_A_TABLE, *rest)

    def _wholes(self, files: list[File]) -> dict[File, ModuleType]:
        """The files that may each be a whole assessment."""
        reports = [file for file in files if file.within.name.casefold().startswith("report.sso")]
        if reports:
            return dict.fromkeys(reports[:1], synthesis)
        return {file: format for file in files if (format := _whole_format(file))}

    def _from_whole(self, files: list[File]) -> Stock | None:
        wholes, stocks = self._wholes(files), {}
        named = [
            f for f in wholes if self.options.stock_id in (f.name, f.within.name, str(f.within))
        ]
        options = self.options
        if named and len(wholes) > 1:
            wholes, self.chose = {named[0]: wholes[named[0]]}, True
            options = options.model_copy(update={"stock_id": None})
        for file, format in wholes.items():
            try:
                stocks[file] = format.read(file, options, self.units)
            except InputError as error:
                if (
                    len(self.files) == 1
                    or isinstance(error, SettingError)
                    or (format is synthesis and "report" in file.name.casefold())
                ):
                    raise
                self._errors.insert(
                    0 if "`assessment." in error.remedy else len(self._errors), error
                )
        if not stocks:
            return None
        by_name = {str(file.within): file for file in stocks}
        file = by_name[self._choose(list(by_name))]
        self._note_rest(list(stocks))
        return replace(stocks[file], notes=(*stocks[file].notes, *self.found.unused.notes()))

    def _from(self, files: list[File]) -> Stock | None:
        if not any(file.within.name.casefold().startswith("report.sso") for file in files):
            gathered = Gathered(files, self._scans)
            if gathered.is_complete and self.options.format not in ("series", "ram"):
                self._note_rest(files)
                return gathered.at_age(self.found, self.options, self.units)
        return self._from_whole(files)

    def _holds_one(self, files: list[File]) -> bool:
        return bool(self._wholes(files)) or Gathered(files, self._scans).is_complete

    def _places(self, top: list[File], depth: int) -> Iterator[list[File]]:
        def stage(file: File) -> str:
            return "/".join(file.within.parts[depth:-1])

        near = [file for file in self.files if file in top or stage(file).casefold() in _STAGES]
        if near != top:
            yield near
        homes: dict[str, list[File]] = {}
        for file in self.files:
            parts = list(file.within.parts[depth:-1])
            if file not in near:
                home = parts[:-1] if parts[-1].casefold() in _STAGES else parts
                homes.setdefault("/".join(home), []).append(file)
        # A run's folder may have only its estimates, and share the inputs with the other runs.
        runs = [name for name, own in homes.items() if self._holds_one(own)]
        if runs:
            yield homes[self._choose(runs)]
        elif runs := [
            n for n, own in homes.items() if Gathered(near + own, self._scans).is_complete
        ]:
            yield near + homes[self._choose(runs)]
        elif homes:
            yield self.files

    def read(self) -> Stock:
        """The assessment, with notes on all that was left unused."""
        options, units, files = self.options, self.units, self.files
        forced = [format for format in WHOLE if options.format == format.NAME]
        if len(files) == 1 and forced:
            return forced[0].read(files[0], options, units)
        if len(files) == 1 and not _whole_format(files[0]) and lowestoft.recognises(files[0]):
            remedy = f"Point `assessment` at its folder, {files[0].path.parent}."
            raise InputError(str(files[0].path), "This is one file of a Lowestoft set.", remedy)
        depth = 0  # past the folders that only wrap everything, as in an archive
        while (
            all(len(f.within.parts) > depth + 1 for f in files)
            and len({f.within.parts[depth] for f in files}) == 1
        ):
            depth += 1
        top = [file for file in files if len(file.within.parts) == depth + 1]
        if stock := self._from(top) or self._series(top):
            return stock
        for place in self._places(top, depth):
            if stock := self._from(place):
                return stock
        everything = Gathered(files, self._scans)
        if self._errors and ("`assessment." in self._errors[0].remedy or not everything.has_tables):
            raise self._errors[0]
        unread.refuse_files(files)
        if everything.has_tables and options.format not in ("series", "ram"):
            return everything.at_age(self.found, options, units)
        if stock := everything.series(self.found, options, units):
            return stock
        for page in everything.sheets:
            page.refuse_uncalculated()
        raise InputError(
            self.found.source,
            "No assessment was recognised here.",
            "Point `assessment` at a model's result (frasyr, FLR, SAM, ASAP or Stock Synthesis), "
            "at tables named naa, faa, M, waa and maa, or at one table with columns headed year, "
            "ssb and recruits.",
        )

    def _series(self, top: list[File]) -> Stock | None:
        """A series among the folder's own files, unless any of those points to more."""
        gathered = Gathered(top, self._scans)
        if top == self.files or gathered.has_tables or self._errors:
            return None
        stages = [file for file in self.files if file.within.parent.name.casefold() in _STAGES]
        if Gathered(stages, self._scans).is_complete:
            return None
        trial = Found(self.found.source, "series")
        trial.unused.add(NOT_A_TABLE, *(str(file.within) for file in self.files if file not in top))
        with suppress(InputError):
            return gathered.series(trial, self.options, self.units)
        return None
