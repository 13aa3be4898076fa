"""What is left to do when a run has ended, whether or not all its jobs succeeded."""

import csv
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from fishref.config.shared import Overview
from fishref.errors import InputError
from fishref.runtime.freshness import Freshness
from fishref.runtime.provenance import read_record
from fishref.runtime.task import Task


def remove_old_records(freshness: Freshness) -> None:
    """Those of jobs that others of their rule have replaced, such as a larger MSE's parts."""
    tasks = [task for task in freshness.tasks if task.owner]
    current = {Path(task.record) for task in tasks}
    rules = {(Path(task.record).parent, task.rule) for task in tasks}
    rules -= {(Path(task.record).parent, task.rule) for task in tasks if freshness.changes(task)}
    for folder in {folder for folder, _ in rules}:
        for path in set(folder.glob("*.json")) - current:
            with suppress(InputError, OSError):
                if (folder, read_record(path)["rule"]) in rules:
                    path.unlink()


def partial_index(freshness: Freshness) -> Task | None:
    """If a stock failed, the index of the others: the old one would still show old advice."""
    index = next(task for task in freshness.tasks if task.rule == "index")
    assert isinstance(index.config, Overview)
    failed = sorted({task.owner for task in freshness.stale()} - {""})
    if not failed:
        return None
    finished = {
        path
        for task in freshness.tasks
        if task.owner not in failed
        for path in task.outputs.values()
    }
    listed = {
        "stocks": {name: each for name, each in index.config.stocks.items() if name not in failed},
        "studies": [name for name in index.config.studies if f"studies/{name}" not in failed],
        "failed": failed,
    }
    inputs = {name: [p for p in paths if p in finished] for name, paths in index.inputs.items()}
    config = index.config.model_copy(update=listed)
    return replace(index, config=config, inputs=inputs)


def failed_checks(freshness: Freshness) -> Iterator[str]:
    """A line for each failed plausibility check among the results that are up to date."""
    stale = set(freshness.stale())
    for task in freshness.tasks:
        if task.rule == "plausibility" and task not in stale:
            with Path(task.outputs["plausibility_csv"]).open(encoding="utf-8-sig") as file:
                failed = [row for row in csv.DictReader(file) if row["passed"] == "False"]
            for row in failed:
                yield "FAILED CHECK {0}, {scenario}, {check}: {message}".format(task.owner, **row)
