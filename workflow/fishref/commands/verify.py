"""`fishref verify`: recompute every table from the raw files, and compare byte for byte."""

import subprocess
import tempfile
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from fishref.commands.run import snakemake
from fishref.errors import InputError
from fishref.runtime.checksums import checksum
from fishref.runtime.provenance import Record, read_records
from fishref.workspace import STOCK_FOLDER, STUDY_FOLDER, Project


def _absolute(settings: dict[str, Any]) -> dict[str, Any]:
    """The settings with paths that hold from any folder."""
    return {
        key: _absolute(value)
        if isinstance(value, dict)
        else str(Path(value).expanduser().resolve())
        if key in ("path", "states", "series") and isinstance(value, str)
        else value
        for key, value in settings.items()
    }


def _copy_settings(project: Project, scratch: Path) -> None:
    for folder, configs in ((STOCK_FOLDER, project.stocks), (STUDY_FOLDER, project.studies)):
        (scratch / folder).mkdir(parents=True)
        for name, config in configs.items():
            text = yaml.safe_dump(_absolute(config.model_dump(mode="json")), sort_keys=False)
            (scratch / folder / f"{name}.yaml").write_text(text, encoding="utf-8")


def _causes(then: list[Record], now: list[Record]) -> Iterator[str]:
    """What differs between the recorded run and this one."""
    new = {record["record"]: record for record in now}
    for old in (record for record in then if record["record"] in new):
        fresh = new[old["record"]]
        if sorted(old["raw_files"].values()) != sorted(fresh["raw_files"].values()):
            yield "the raw files have changed"
        if _absolute(old["settings"]) != fresh["settings"]:
            yield "the settings have changed"
        if (old["code"], old["versions"]) != (fresh["code"], fresh["versions"]):
            yield "the code or a library has changed"


def _findings(folder: Path, scratch: Path) -> Iterator[tuple[str, str | None]]:
    """Each recorded file that is a table or is at fault, and its fault if any."""
    records = read_records(folder)
    recorded = {name: sum_ for record in records for name, sum_ in record["outputs"].items()}
    cause = "; ".join(dict.fromkeys(_causes(records, read_records(scratch / folder))))
    for name in sorted({*recorded, *(path.as_posix() for path in folder.glob("tables/*.csv"))}):
        path, is_table = Path(name), name.endswith(".csv")
        if path.parent.name == "mse_parts":
            continue
        if not path.is_file():
            yield name, "is missing"
        elif name in recorded and checksum(path) != recorded[name]:
            yield name, "was edited after it was made"
        elif is_table and not (scratch / path).is_file():
            yield name, "could not be recomputed"
        elif is_table and checksum(scratch / path) != checksum(path):
            yield name, "differs when recomputed" + (f" ({cause})" if cause else "")
        elif is_table:
            yield name, None if name in recorded else "has no record"


def main(options: Namespace) -> int:
    """Print every fault. The status is 1 if there is any."""
    project = Project()
    for error in project.errors.values():
        raise error
    folders = [folder for folder in project.result_folders() if read_records(folder)]
    if not folders:
        raise InputError("results", "There are no results to verify.", "Run the workflow first.")
    outputs = (name for f in folders for record in read_records(f) for name in record["outputs"])
    targets = [name for name in outputs if name.endswith(".csv")]
    with tempfile.TemporaryDirectory(prefix="fishref-verify-") as name:
        scratch = Path(name)
        _copy_settings(project, scratch)
        print(f"Recomputing {len(targets)} tables ...", flush=True)
        subprocess.call(snakemake(options.cores, *targets, "--quiet", "all"), cwd=scratch)
        findings = [finding for folder in folders for finding in _findings(folder, scratch)]
    faults = [f"{path} {fault}" for path, fault in findings if fault]
    print(
        *faults,
        f"{len(findings) - len(faults)} tables are as recomputed; faults: {len(faults)}.",
        sep="\n",
    )
    return int(bool(faults))
