"""The files of a working group's folder, and the assessments that they may hold."""

import re
from contextlib import suppress
from functools import partial
from types import ModuleType

from fishref.errors import InputError, SettingError
from fishref.model.stock import Stock
from fishref.readers.find import runs
from fishref.readers.find.candidates import Candidate
from fishref.readers.find.file_names import name_sets
from fishref.readers.find.gather import Gathered, is_likely
from fishref.readers.formats import WHOLE, r_objects, synthesis
from fishref.readers.formats.scan import Scan
from fishref.readers.options import Assessment, Units
from fishref.readers.parse import labels
from fishref.readers.parse.sources import File

_R_FILE = re.compile(r".*\.(rds|rda|rdata?)(\.(gz|bz2|xz))?", re.IGNORECASE)
_INPUTS = re.compile(r"dat|data|inputs?|conf|config")


def _is_report(file: File) -> bool:
    return file.within.name.casefold().startswith("report.sso")


def _has_r_ending(file: File) -> bool:
    return bool(_R_FILE.fullmatch(file.within.name))


def whole_format(file: File) -> ModuleType | None:
    """The format of a file that holds a whole assessment; `None` for any other."""
    if _is_report(file):
        return synthesis
    with suppress(InputError):  # A file that is not text is left to the reader of tables.
        return next((format for format in WHOLE if format.recognises(file)), None)
    return None


def _without_files_beside_reports(files: list[File]) -> list[File]:
    """In a folder of Stock Synthesis only the report is read."""
    folders = {file.within.parent for file in files if _is_report(file)}
    return [file for file in files if _is_report(file) or file.within.parent not in folders]


def _wrapping_depth(files: list[File]) -> int:
    """How many folders only wrap all the files, as they do in an archive."""
    depth = 0
    for names in zip(*(file.within.parent.parts for file in files), strict=False):
        if len(set(names)) > 1:
            break
        depth += 1
    return depth


class Folder:
    """The files behind a path, without the documents. No file is scanned twice."""

    def __init__(self, source: str, files: list[File], options: Assessment, units: Units) -> None:
        self.source = source
        self.options = options
        self.units = units
        self.files = [file for file in files if len(files) == 1 or not file.is_document]
        for parent in dict.fromkeys(file.within.parent for file in self.files):
            name_sets([file for file in self.files if file.within.parent == parent])
        self._depth = _wrapping_depth(self.files)
        self.spare = set(filter(self._is_spare, self.files))
        """The files that their own name, or a folder's, marks as old or spare."""
        self.empty: dict[File, InputError | None] = {}
        """The files of a model that turned out to hold no assessment, each with any error."""
        self._scans: dict[File, Scan] = {}

    def _is_spare(self, file: File) -> bool:
        return any(map(labels.is_spare, file.within.parts[self._depth :]))

    @property
    def top_files(self) -> list[File]:
        """The files that are in no subfolder."""
        return [file for file in self.files if len(file.within.parts) == self._depth + 1]

    def gathered(self, files: list[File]) -> Gathered:
        """The tables and sheets of these files, none of them nearer than another."""
        return Gathered([files], self._scans)

    def read_whole(self, file: File, format: ModuleType, inner: str | None) -> Stock:
        """The assessment in one file. `inner` names the object to take from it."""
        options = self.options.model_copy(update={"stock_id": inner})
        stock: Stock = format.read(file, options, self.units)
        return stock

    def _whole(self, file: File, format: ModuleType) -> Candidate | None:
        """The file as a candidate. A damaged one is too, as it may be the one that is meant."""
        candidate = Candidate(str(file.within), [file], partial(self.read_whole, file, format))
        try:
            if format is r_objects:
                candidate.offered, candidate.objects = r_objects.contents(file)
                if not candidate.offered:
                    self.empty[file] = None
            elif "report" not in file.name.casefold():
                stock = candidate.read(None)
                candidate.read = lambda _: stock
        except SettingError:
            raise
        except InputError as error:
            is_aside = labels.is_something_else(file.name) or _INPUTS.fullmatch(file.name.lower())
            if format is synthesis or is_aside:
                self.empty[file] = error
        return None if file in self.empty else candidate

    def _of_tables(self, run: runs.Run, gathered: Gathered) -> Candidate:
        borrowed = [file for file in gathered.files if file not in run.files]
        return Candidate(
            run.name,
            [*run.files, *borrowed],
            lambda _: gathered.at_age(self.source, self.options, self.units),
            is_tables=True,
            is_complete=gathered.is_complete,
            numbers=run.numbers,
        )

    def _candidates_in(self, opened: list[File], files: list[File]) -> list[Candidate]:
        """The sets of tables, then the models' results. A set may borrow from unopened `files`."""
        formats = {}
        for file in opened:
            if format := whole_format(file):
                formats[file] = format
            elif _has_r_ending(file):
                formats[file] = r_objects
        wholes = [self._whole(file, format) for file, format in formats.items()]
        sets = runs.find([file for file in opened if file not in formats], self._scans)
        parts = [file for file in files if file not in formats]
        tables = [self._of_tables(run, runs.gather(run, sets, parts, self._scans)) for run in sets]
        return [*tables, *filter(None, wholes)]

    def candidates(self, files: list[File]) -> list[Candidate]:
        """Large files that nothing marks are opened only if the others hold no assessment."""
        files = _without_files_beside_reports(files)
        likely = [
            file for file in files if _has_r_ending(file) or _is_report(file) or is_likely(file)
        ]
        candidates = self._candidates_in(likely, files)
        if candidates or likely == files:
            return candidates
        return self._candidates_in(files, files)
