"""The sets of tables in a folder: one for each pair of numbers and F, with its inputs."""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import PurePosixPath

from fishref.readers.find.gather import Gathered, Nearness, scan_of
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
        tables = [t for scan in self.scans for t in scan.tables if t.quantity == "numbers"]
        return max(tables, key=lambda table: table.rank, default=None)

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
        mine, theirs = self.numbers, other.numbers
        return not (mine and theirs and mine.repeats(theirs))


def find(files: list[File], done: dict[File, Scan]) -> list[Run]:
    """Every set that has estimates."""
    groups: dict[tuple[PurePosixPath, str], list[File]] = defaultdict(list)
    for file in files:
        is_whole = scan_of(file, done).is_complete
        groups[file.within.parent, file.within.name if is_whole else file.affix].append(file)
    runs = [Run(*key, own, [done[file] for file in own]) for key, own in groups.items()]
    runs = [run for run in runs if run.has("numbers")]
    runs = [run for run in runs if not run.is_printout] or runs
    runs = [run for run in runs if run.has("f")] or runs
    # A report has rounded copies of the output.
    homes = {_home(run.folder) for run in runs if run.folder.name.casefold() != "report"}
    return [r for r in runs if r.folder.name.casefold() != "report" or _home(r.folder) not in homes]


def _by_distance(run: Run, files: list[File]) -> dict[tuple[int, int], list[File]]:
    """By how many folders up their home is, and then with TAF's raw inputs last."""
    homes = [_home(run.folder), *_home(run.folder).parents]
    found = defaultdict(list)
    for file in files:
        folder = file.within.parent
        if (home := _home(folder)) in homes:
            raw = sum(part.casefold() in _RAW for part in folder.relative_to(home).parts)
            found[homes.index(home), raw].append(file)
    return dict(sorted(found.items()))


def _nearness(run: Run, file: File) -> Nearness:
    folder = file.within.parent
    return (
        file in run.files,
        folder == run.folder,
        (folder.name.casefold() in _OUTPUTS) - (folder.name.casefold() == "report"),
        file.affix == run.affix,
        not file.affix,
    )


def gather(run: Run, runs: list[Run], files: list[File], done: dict[File, Scan]) -> Gathered:
    """The run's tables, with those that it lacks from the nearest folders."""
    apart = [other for other in runs if run.differs(other) or other.scans[0].is_complete]
    rivals = {file for other in apart if other is not run for file in other.files}
    rivals |= {f for f in files if f.affix and run.files[0].affix not in ("", f.affix)}
    free = [file for file in files if file not in rivals]
    own = [file for file in free if file.within.parent == run.folder]
    near = _by_distance(run, [file for file in free if file not in own])
    if not Gathered([own], done).is_complete:
        own += near.pop((0, 0), [])
    tiers = [own, *near.values()]
    # Only a run that lacks a required table borrows from another, or from an unrelated folder.
    for more in (*_by_distance(run, [f for f in files if f in rivals]).values(), free):
        if not Gathered(tiers, done).is_complete:
            taken = {file for tier in tiers for file in tier}
            tiers.append([file for file in more if file not in taken])
    nearness = {file: _nearness(run, file) for tier in tiers for file in tier}
    return Gathered(tiers, done, nearness)
