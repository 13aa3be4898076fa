"""The sets of tables in a folder: one for each pair of numbers and F, with its inputs."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import chain
from pathlib import PurePosixPath
from typing import NamedTuple

from fishref.readers.find.gather import Gathered, Nearness, best_numbers, scan_of
from fishref.readers.formats.scan import Scan
from fishref.readers.parse.sources import File
from fishref.readers.parse.tables import AgeTable, Certainty

_OUTPUTS = ("output", "outputs", "results", "res", "out")
_RAW = ("boot", "bootstrap", "initial")
_STAGES = (*_OUTPUTS, *_RAW, "data", "input", "inputs", "model", "report")
"""Subfolders that hold parts of one assessment, as in ICES's TAF."""
_SELF_CONTAINED = ("frasyr_csv", "excel", "tidy")


def _home(folder: PurePosixPath) -> PurePosixPath:
    """The folder whose stages lead to this one."""
    return _home(folder.parent) if folder.name.casefold() in _STAGES else folder


def _is_report(folder: PurePosixPath) -> bool:
    return folder.name.casefold() == "report"


@dataclass(eq=False)
class Run:
    """The files of one folder that share a name, or one file with all the tables."""

    folder: PurePosixPath
    affix: str
    files: list[File]
    scans: list[Scan]

    @property
    def numbers(self) -> AgeTable | None:
        """Its best table of numbers at age."""
        return best_numbers(table for scan in self.scans for table in scan.tables)

    @property
    def name(self) -> str:
        """What `stock_id` calls it. Plain names at the top go by their file of numbers."""
        if self.affix or self.folder.parts:
            return str(self.folder / self.affix)
        pairs = zip(self.files, self.scans, strict=True)
        return next(file.within.name for file, scan in pairs if "numbers" in scan.quantities)

    def has(self, quantity: str) -> bool:
        """Whether it has such a table, readable or not."""
        return any(quantity in scan.quantities for scan in self.scans)

    @property
    def is_printout(self) -> bool:
        """Whether its numbers are only a block in a model's log."""
        is_block = self.numbers is not None and self.numbers.certainty < Certainty.SHEET
        return is_block and not any(scan.format in _SELF_CONTAINED for scan in self.scans)

    def differs(self, other: "Run") -> bool:
        """Whether the other has numbers of its own."""
        mine = self.numbers
        theirs = other.numbers
        return not (mine and theirs and mine.repeats(theirs))


def _grouped(files: list[File], done: dict[File, Scan]) -> list[Run]:
    """The files by folder and shared name. A file with all the tables stands alone."""
    groups: dict[tuple[PurePosixPath, str], list[File]] = defaultdict(list)
    for file in files:
        affix = file.within.name if scan_of(file, done).is_complete else file.affix
        groups[file.within.parent, affix].append(file)
    return [
        Run(folder, affix, members, [done[file] for file in members])
        for (folder, affix), members in groups.items()
    ]


def _without_reports(runs: list[Run]) -> list[Run]:
    """A folder `report` has rounded copies of the output, so it yields to any run beside it."""
    homes = {_home(run.folder) for run in runs if not _is_report(run.folder)}
    return [run for run in runs if not (_is_report(run.folder) and _home(run.folder) in homes)]


def find(files: list[File], done: dict[File, Scan]) -> list[Run]:
    """Every set that has estimates. A printout or a set without F counts only for want of more."""
    runs = [run for run in _grouped(files, done) if run.has("numbers")]
    runs = [run for run in runs if not run.is_printout] or runs
    runs = [run for run in runs if run.has("f")] or runs
    return _without_reports(runs)


class _Distance(NamedTuple):
    """How many folders up a file's home is, and how deep it lies among TAF's raw inputs."""

    levels_up: int
    raw_levels: int


def _by_distance(run: Run, files: list[File]) -> dict[_Distance, list[File]]:
    """The files in the run's home and in the folders above it, the nearest first."""
    homes = [_home(run.folder), *_home(run.folder).parents]
    groups = defaultdict(list)
    for file in files:
        folder = file.within.parent
        home = _home(folder)
        if home in homes:
            raw_levels = sum(part.casefold() in _RAW for part in folder.relative_to(home).parts)
            groups[_Distance(homes.index(home), raw_levels)].append(file)
    return dict(sorted(groups.items()))


def _nearness(run: Run, file: File) -> Nearness:
    folder = file.within.parent
    return Nearness(
        is_in_run=file in run.files,
        is_in_folder=folder == run.folder,
        is_output=folder.name.casefold() in _OUTPUTS,
        is_no_report=not _is_report(folder),
        has_same_affix=file.affix == run.affix,
        has_no_affix=not file.affix,
    )


def _of_other_runs(run: Run, runs: list[Run], files: list[File]) -> set[File]:
    """The files that belong to another assessment, or carry another stock's name."""
    foreign = set()
    for other in runs:
        if other is not run and (run.differs(other) or other.scans[0].is_complete):
            foreign.update(other.files)
    if affix := run.files[0].affix:
        foreign.update(file for file in files if file.affix not in ("", affix))
    return foreign


def _near_tiers(run: Run, files: list[File], done: dict[File, Scan]) -> list[list[File]]:
    """The run's folder, and then the others by distance. Its stages join it if it lacks a table."""
    beside = [file for file in files if file.within.parent == run.folder]
    farther = _by_distance(run, [file for file in files if file not in beside])
    if not Gathered([beside], done).is_complete:
        beside += farther.pop(_Distance(levels_up=0, raw_levels=0), [])
    return [beside, *farther.values()]


def gather(run: Run, runs: list[Run], files: list[File], done: dict[File, Scan]) -> Gathered:
    """The run's tables, with those that it lacks from the nearest folders."""
    foreign = _of_other_runs(run, runs, files)
    free = [file for file in files if file not in foreign]
    tiers = _near_tiers(run, free, done)
    # Only a run that lacks a required table borrows from another, or from an unrelated folder.
    lenders = _by_distance(run, [file for file in files if file in foreign])
    for more in (*lenders.values(), free):
        if not Gathered(tiers, done).is_complete:
            taken = set(chain(*tiers))
            tiers.append([file for file in more if file not in taken])
    return Gathered(tiers, done, {file: _nearness(run, file) for file in chain(*tiers)})
