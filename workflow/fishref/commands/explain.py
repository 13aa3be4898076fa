"""`fishref explain`: the chain of steps from a table or figure back to the raw files."""

import os
from argparse import Namespace
from collections.abc import Iterator
from contextlib import chdir
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from fishref.errors import InputError
from fishref.runtime.freshness import EDITED, Freshness, fault_of
from fishref.runtime.wiring import Wiring
from fishref.steps.provenance import Record, flatten, read_record, read_records
from fishref.steps.task import kind_of


@dataclass(frozen=True)
class _Results:
    """A folder that the records call `prefix`. It may have been renamed or copied since."""

    folder: Path
    prefix: PurePosixPath
    records: list[Record]

    @property
    def project(self) -> Path:
        return Path(os.path.normpath(self.folder.joinpath(*[".."] * len(self.prefix.parts))))

    def place(self, name: str) -> Path:
        """Where a file that a record names would be now."""
        path = PurePosixPath(name)
        if path.is_relative_to(self.prefix):
            return self.folder / path.relative_to(self.prefix)
        return self.project / path


def _candidates(path: Path) -> Iterator[_Results]:
    if (index := path.with_suffix(".json")).name == "index.json" and index.exists():
        folders = sorted([*path.parent.glob("*/"), *path.parent.glob("studies/*/")])
        records = [read_record(index), *(r for folder in folders for r in read_records(folder))]
        yield _Results(path.parent, PurePosixPath("results"), records)
    for folder in path.parents[:2]:
        records = read_records(folder)
        for name in [name for record in records for name in record["outputs"]][:1]:
            depth = 3 if name.startswith("results/studies/") else 2
            yield _Results(folder, PurePosixPath(*name.split("/")[:depth]), records)


def _locate(path: Path) -> tuple[_Results, str]:
    """The results that the file belongs to, and its name in their records."""
    for results in _candidates(path):
        for name in (name for record in results.records for name in record["outputs"]):
            if results.place(name) == path:
                return results, name
    raise InputError(
        str(path),
        "No record says how this file was made.",
        "Name a table, figure or report under results/, after running the workflow.",
    )


def _state(results: _Results, name: str, recorded: str, word: str = "CHANGED since") -> str:
    fault = fault_of(results.place(name), recorded)
    if fault == EDITED:
        return f"  ({word})"
    is_temporary = name.startswith("results/") and kind_of(name) == "part"
    return "  (not there now)" if fault and not is_temporary else ""


def _describe(record: Record, results: _Results) -> Iterator[str]:
    yield f"rule {record['rule']}  (record: {record['record']})"
    yield f"  code {record['code'][:12]}; " + ", ".join(
        f"{n} {v}" for n, v in record["versions"].items()
    )
    for key, value in flatten(record["settings"]).items():
        yield f"  {key} = {value}"
    for kind, files in (("input", record["inputs"]), ("raw file", record["raw_files"])):
        for name, recorded in files.items():
            yield f"  {kind} {name}  sha256 {recorded}{_state(results, name, recorded)}"


def _standing(path: Path) -> str | None:
    """A warning, unless the file is up to date. Only results in a project can be out of date."""
    homes = (p.parent for p in path.parents if p.name == "results")
    project = next((home for home in homes if (home / "config").is_dir()), None)
    if project is None:
        return None
    with chdir(project):
        try:
            wiring = Wiring.load()
        except InputError as error:
            return f"NOT CHECKED against today's settings: {error}"
        freshness = Freshness(wiring.tasks())
        task = freshness.maker(path.relative_to(project).as_posix())
        if task is None:
            return "OUT OF DATE: the project no longer makes this file."
        if task.owner in wiring.project.errors:
            return f"NOT CHECKED against today's settings: {wiring.project.errors[task.owner]}"
        causes = "; ".join(freshness.causes(task))
        return f"OUT OF DATE: {causes}. Run the workflow again." if causes else None


def main(options: Namespace) -> int:
    """Print each step once, the last first."""
    path = Path(os.path.normpath(options.path.absolute()))  # `results` may be a link to elsewhere
    results, name = _locate(path)
    makers = {output: record for record in results.records for output in record["outputs"]}
    recorded = makers[name]["outputs"][name]
    print(f"{name}  sha256 {recorded}{_state(results, name, recorded, 'EDITED since it was made')}")
    if warning := _standing(path):
        print(warning)
    ordered: dict[int, Record] = {}

    def visit(record: Record) -> None:
        for source in record["inputs"]:
            if source in makers and id(makers[source]) not in ordered:
                visit(makers[source])
        ordered[id(record)] = record

    visit(makers[name])
    for record in reversed(ordered.values()):
        print("", *_describe(record, results), sep="\n")
    return 0
