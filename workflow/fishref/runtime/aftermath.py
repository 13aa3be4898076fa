"""What is left to do when a run has ended, whether or not all its jobs succeeded."""

import csv
from collections.abc import Collection, Iterator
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


def _rows(path: str) -> list[dict[str, str]]:
    with Path(path).open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def last_words(freshness: Freshness, failed: Collection[str]) -> Iterator[str]:
    """Each stock's headline, failed checks and report, as far as they are up to date."""
    stale = set(freshness.stale())
    for owner in dict.fromkeys(task.owner for task in freshness.tasks if task.owner):
        fresh = {
            k: v
            for t in freshness.tasks
            if t.owner == owner and t not in stale
            for k, v in t.outputs.items()
        }
        if owner in failed:
            yield f"{owner}: FAILED. Its logs are in logs/{owner}."
        elif "advice_csv" in fresh:
            headlines = (row["headline"] for row in _rows(fresh["advice_csv"]))
            yield f"{owner}: {next(headlines, 'No advice; the report says why.')}"
        elif "page" in fresh:
            yield f"{owner}:"
        for row in _rows(fresh["plausibility_csv"]) if "plausibility_csv" in fresh else ():
            if row["passed"] == "False":
                yield "FAILED CHECK {0}, {scenario}, {check}: {message}".format(owner, **row)
        if "page" in fresh:
            yield f"  {fresh['page']}"
