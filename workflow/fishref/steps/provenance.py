"""The record that every job leaves of what it read, what it wrote, and with which code."""

import json
import platform
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from fishref.errors import InputError
from fishref.steps.checksums import checksum, raw_checksums
from fishref.steps.task import Task
from fishref.version import __version__

Record = dict[str, Any]
FORMAT_VERSION = 1
_FIELDS = {"rule": str, "code": str} | dict.fromkeys(
    ("settings", "raw_files", "inputs", "outputs", "versions"), dict
)
_LIBRARIES = ("numpy", "scipy", "numba", "pandas", "pyarrow", "matplotlib", "snakemake")


@cache
def versions() -> dict[str, str]:
    """Those of Python and of the libraries that results depend on."""
    found = {"python": platform.python_version(), "fishref": __version__}
    for name in _LIBRARIES:
        try:
            found[name] = metadata.version(name)
        except metadata.PackageNotFoundError:
            found[name] = "not installed"
    return found


def _checksums(paths: Iterable[str]) -> dict[str, str]:
    return {path: checksum(Path(path)) for path in paths}


def record_of(task: Task) -> Record:
    """All but the outputs, taken before the stage reads anything."""
    return {
        "format_version": FORMAT_VERSION,
        "rule": task.rule,
        "seed": task.settings.get("seed"),
        "settings": task.settings,
        "raw_files": raw_checksums(*task.raw_paths),
        "inputs": _checksums(task.input_paths),
        "outputs": {},
        "code": task.code,
        "versions": versions(),
    }


def write_record(task: Task, record: Record, written: Iterable[str], empty: list[str]) -> None:
    """Record a finished job. There is no clock time in it, so that an exact rerun repeats it."""
    whole = record | {"outputs": _checksums(written), "empty": empty}
    text = json.dumps(whole, indent=1, ensure_ascii=False) + "\n"
    Path(task.record).write_text(text, encoding="utf-8", newline="\n")


def read_record(path: Path) -> Record:
    """One record, with the name of its own file under `record`."""
    try:
        record = json.loads(path.read_text(encoding="utf-8"))
        if record["format_version"] > FORMAT_VERSION:
            problem = f"The record has format version {record['format_version']}."
            raise InputError(str(path), problem, "Upgrade fishref to read it.")
        if all(isinstance(record[key], kind) for key, kind in _FIELDS.items()):
            return {"record": path.name, "empty": [], **record}
    except InputError:
        raise
    except (OSError, ValueError, KeyError, TypeError):
        pass
    raise InputError(str(path), "The record is missing or damaged.", "Run the workflow again.")


def read_records(results: Path) -> list[Record]:
    """Every record in one stock's or study's results folder."""
    return [read_record(path) for path in sorted(results.glob("provenance/[!.]*.json"))]


def records_of_other_jobs(tasks: Iterable[Task], owner: str) -> list[Path]:
    """The files among an owner's records that belong to none of these jobs."""
    found = set(Path("results", owner, "provenance").glob("[!.]*.json"))
    return sorted(found - {Path(task.record) for task in tasks})


def outputs_in(records: Iterable[Path]) -> dict[str, str]:
    """The checksum of each output of those records that can be read."""
    checksums: dict[str, str] = {}
    for path in records:
        with suppress(InputError):
            checksums |= read_record(path)["outputs"]
    return checksums


def left_behind(records: Sequence[Record]) -> set[str]:
    """The outputs that descend from a table which has changed since, or whose job has failed."""
    now = {path: made for record in records for path, made in record["outputs"].items()}
    found: set[str] = set()
    while True:
        before = len(found)
        for record in records:
            read = {p: then for p, then in record["inputs"].items() if p.endswith(".parquet")}
            if any(path in found or now.get(path) != then for path, then in read.items()):
                found |= {path for path, made in record["outputs"].items() if now[path] == made}
        if len(found) == before:
            return found


def flatten(settings: Any, prefix: str = "") -> dict[str, Any]:
    """Nested settings as dotted keys, without those that are not set."""
    if not isinstance(settings, dict):
        return {} if settings in (None, [], "") else {prefix: settings}
    return {
        name: value
        for key, inner in settings.items()
        for name, value in flatten(inner, f"{prefix}.{key}" if prefix else key).items()
    }
