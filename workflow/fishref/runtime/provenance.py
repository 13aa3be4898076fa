"""The record that every job leaves of what it read, what it wrote, and with which code."""

import json
import platform
from collections.abc import Iterable, Mapping
from importlib import metadata
from pathlib import Path
from typing import Any

from fishref.files import files_of
from fishref.runtime.checksums import checksum

Record = dict[str, Any]
FORMAT_VERSION = 1
_LIBRARIES = ("fishref", "numpy", "scipy", "pandas", "pyarrow", "matplotlib", "snakemake")


def _version(name: str) -> str:
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return "not installed"


def _checksums(paths: Iterable[Path]) -> dict[str, str]:
    return {file.as_posix(): checksum(file) for path in paths for file in files_of(path)}


def write_record(
    path: Path,
    rule: str,
    params: Mapping[str, Any],
    inputs: Iterable[Path],
    outputs: Iterable[Path],
) -> None:
    """Record a finished job. There is no clock time in it, so that an exact rerun repeats it."""
    record = {
        "format_version": FORMAT_VERSION,
        "rule": rule,
        "seed": params["settings"].get("seed"),
        "settings": params["settings"],
        "raw_files": params["raw_files"],
        "inputs": _checksums(inputs),
        "outputs": _checksums(outputs),
        "code": params["code"],
        "versions": {"python": platform.python_version()} | {n: _version(n) for n in _LIBRARIES},
    }
    path.write_text(json.dumps(record, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")


def read_record(path: Path) -> Record:
    """One record, with the name of its own file under `record`."""
    return {"record": path.name, **json.loads(path.read_text(encoding="utf-8"))}


def read_records(results: Path) -> list[Record]:
    """Every record in one stock's or study's results folder."""
    return [read_record(path) for path in sorted(results.glob("provenance/*.json"))]


def flatten(settings: Any, prefix: str = "") -> dict[str, Any]:
    """Nested settings as dotted keys, without those that are not set."""
    if not isinstance(settings, dict):
        return {} if settings in (None, [], "") else {prefix: settings}
    return {
        name: value
        for key, inner in settings.items()
        for name, value in flatten(inner, f"{prefix}.{key}" if prefix else key).items()
    }
