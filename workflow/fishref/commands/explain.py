"""`fishref explain`: the chain of steps from a table or figure back to the raw files."""

from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from fishref.errors import InputError
from fishref.runtime.checksums import checksum
from fishref.runtime.provenance import Record, flatten, read_records


def _locate(path: Path) -> tuple[Path, list[Record], str]:
    """The project's folder, the records beside the file, and the file's name in those."""
    path = path.resolve()
    for folder in path.parents:
        records = read_records(folder)
        for name in (name for record in records for name in record["outputs"]):
            depth = 3 if name.startswith("results/studies/") else 2
            if Path(*Path(name).parts[depth:]) == path.relative_to(folder):
                return folder.parents[depth - 1], records, name
    raise InputError(
        str(path),
        "No record says how this file was made.",
        "Name a table, figure or report under results/, after running the workflow.",
    )


def _state(path: Path, recorded: str, word: str = "CHANGED since") -> str:
    if not path.is_file():
        return "" if path.parent.name == "mse_parts" else "  (not there now)"
    return "" if checksum(path) == recorded else f"  ({word})"


def _describe(record: Record, root: Path) -> Iterator[str]:
    yield f"rule {record['rule']}  (record: provenance/{record['record']})"
    yield f"  code {record['code'][:12]}; " + ", ".join(
        f"{n} {v}" for n, v in record["versions"].items()
    )
    for key, value in flatten(record["settings"]).items():
        yield f"  {key} = {value}"
    for kind, files in (("input", record["inputs"]), ("raw file", record["raw_files"])):
        for name, recorded in files.items():
            yield f"  {kind} {name}  sha256 {recorded}{_state(root / name, recorded)}"


def main(options: Namespace) -> int:
    """Print each step once, the last first."""
    root, records, name = _locate(options.path)
    makers = {output: record for record in records for output in record["outputs"]}
    recorded = makers[name]["outputs"][name]
    print(f"{name}  sha256 {recorded}{_state(options.path, recorded, 'EDITED since it was made')}")
    ordered: dict[str, Record] = {}

    def visit(record: Record) -> None:
        for source in record["inputs"]:
            if source in makers and makers[source]["record"] not in ordered:
                visit(makers[source])
        ordered[record["record"]] = record

    visit(makers[name])
    for record in reversed(ordered.values()):
        print("", *_describe(record, root), sep="\n")
    return 0
