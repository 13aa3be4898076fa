"""`fishref verify`: recompute every table from the raw files, and hold all else to its record."""

import tempfile
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml

from fishref.config.project import STOCK_FOLDER, STUDY_FOLDER, Project
from fishref.errors import InputError
from fishref.runtime.freshness import EDITED, Freshness, fault_of
from fishref.runtime.processes import run_python
from fishref.runtime.wiring import Wiring
from fishref.steps.checksums import checksum
from fishref.steps.provenance import outputs_in, records_of_other_jobs, versions
from fishref.steps.task import Task, kind_of

_ROUNDING = 1e-6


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
            settings = _absolute(config.model_dump(mode="json", exclude_unset=True))
            text = yaml.safe_dump(settings | {"empty_tables": True}, sort_keys=False)
            (scratch / folder / f"{name}.yaml").write_text(text, encoding="utf-8")


def _recompute(project: Project, targets: list[str], cores: str, scratch: Path) -> None:
    _copy_settings(project, scratch)
    run_python(["-m", "fishref", "run", *targets, "--cores", cores, "--quiet", "all"], scratch)


def _is_recomputed(path: str) -> bool:
    return path.endswith((".csv", ".yaml"))


def _agrees(stored: Path, recomputed: Path) -> bool:
    """Whether the stored columns differ only in the last digits, as processors do."""
    if stored.suffix != ".csv":
        old, new = (pd.json_normalize(yaml.safe_load(p.read_bytes())) for p in (stored, recomputed))
    else:
        old, new = (pd.read_csv(path) for path in (stored, recomputed))
    for name in set(old) & set(new) & {"f_at_age"}:  # numbers between spaces
        for table in (old, new):
            table[name] = [np.array(str(text).split(), dtype=float) for text in table[name]]
    try:
        pd.testing.assert_frame_equal(
            new[old.columns], old, False, rtol=_ROUNDING, atol=_ROUNDING**2
        )
    except (AssertionError, KeyError):
        return False
    return True


def _recorded_elsewhere(freshness: Freshness) -> dict[str, str]:
    """The checksums in the records of jobs that the project no longer has, such as a release's."""
    owners = dict.fromkeys(task.owner for task in freshness.tasks if task.owner)
    return outputs_in(p for owner in owners for p in records_of_other_jobs(freshness.tasks, owner))


def _findings(
    freshness: Freshness, task: Task, elsewhere: dict[str, str], scratch: Path
) -> Iterator[tuple[str, str | None]]:
    """Each of a job's files that is recomputed or is at fault, and its fault if any.

    That is empty for a table that agrees, but not to the byte.
    """
    record, damage, causes = freshness.record(task), freshness.damage(task), freshness.causes(task)
    yield from damage.items()
    library = ["a library has changed"] * bool(record and record["versions"] != versions())
    for path in task.outputs.values():
        if path in damage or kind_of(path) in ("table", "stock", "part") or not Path(path).exists():
            continue
        if task.is_optional and kind_of(path) == "folder":
            continue  # it is there only for files of the user's
        if record is None and path not in elsewhere:
            yield path, "has no record"
        elif record is None and fault_of(Path(path), elsewhere[path]):
            yield path, EDITED
        elif not _is_recomputed(path):
            yield from [(path, f"is out of date ({'; '.join(causes)})")] * bool(causes)
        elif not (scratch / path).is_file():
            yield path, "could not be recomputed"
        elif checksum(scratch / path) == checksum(Path(path)):
            yield path, None
        elif _agrees(Path(path), scratch / path):
            yield path, ""
        else:
            why = "; ".join(causes + library)
            yield path, "differs when recomputed" + (f" ({why})" if why else "")


def _strays(freshness: Freshness) -> Iterator[tuple[str, str]]:
    """Tables and figures that no step makes."""
    for owner in dict.fromkeys(task.owner for task in freshness.tasks if task.owner):
        folder = Path("results", owner)
        for path in (*folder.glob("tables/*.csv"), *folder.glob("figures/[!.]*.??g")):
            task = freshness.maker(path.as_posix())
            record = task and freshness.record(task)
            if not task or (
                record and not freshness.changes(task) and path.as_posix() not in record["outputs"]
            ):
                yield path.as_posix(), "has no record"


def main(options: Namespace) -> int:
    """Print every fault. The status is 1 if there is any."""
    wiring = Wiring.load()
    for error in wiring.project.errors.values():
        raise error
    freshness = Freshness(wiring.tasks())
    elsewhere = _recorded_elsewhere(freshness)
    recorded = [
        task
        for task in freshness.tasks
        if freshness.record(task) or any(path in elsewhere for path in task.outputs.values())
    ]
    if not recorded:
        raise InputError("results", "There are no results to verify.", "Run the workflow first.")
    targets = [
        path
        for task in recorded
        for path in task.outputs.values()
        if _is_recomputed(path) and Path(path).exists()
    ]
    with tempfile.TemporaryDirectory(prefix="fishref-verify-") as name:
        print(f"Recomputing {len(targets)} tables ...", flush=True)
        if targets:
            # One file of each job is enough, and keeps the command line short.
            one_each = {freshness.maker(path): path for path in targets}
            _recompute(wiring.project, list(one_each.values()), options.cores, Path(name))
        findings = [
            f for task in freshness.tasks for f in _findings(freshness, task, elsewhere, Path(name))
        ]
    faults = sorted(f"{path} {fault}" for path, fault in (*findings, *_strays(freshness)) if fault)
    sound = sum(not fault for _, fault in findings)
    if rounded := sum(fault == "" for _, fault in findings):
        print(f"{rounded} tables agree in their stored columns to six digits, but not to the byte.")
    print(*faults, f"{sound} tables are as recomputed; faults: {len(faults)}.", sep="\n")
    return int(bool(faults))
