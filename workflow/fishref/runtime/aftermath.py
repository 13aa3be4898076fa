"""What is left to do when a run has ended, whether or not all its jobs succeeded."""

import csv
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from fishref.config.shared import Overview
from fishref.errors import InputError
from fishref.runtime.freshness import Freshness, fault_of
from fishref.stages.catalog import EMPTY_TABLES
from fishref.steps.provenance import read_record
from fishref.steps.task import Task


def _remove_if_unchanged(path: str, recorded: str) -> None:
    """A file that the user has edited is theirs."""
    if fault_of(Path(path), recorded) is None:
        with suppress(OSError):
            Path(path).unlink()


def remove_leftovers(freshness: Freshness, owners: Collection[str]) -> None:
    """Remove what jobs left that these owners no longer have, so that no old number is read.

    Such a job was of a stage that has ceased to apply, or a part of a larger MSE.
    """
    stale = set(freshness.stale())
    kept = {task for task in freshness.tasks if not (task.is_optional and task in stale)}
    current = {Path(task.record) for task in kept}
    for owner in owners:
        for path in set(Path("results", owner, "provenance").glob("[!.]*.json")) - current:
            with suppress(InputError, OSError):
                for output, recorded in read_record(path)["outputs"].items():
                    maker = freshness.maker(output)
                    is_ours = maker is not None and maker.owner == owner
                    if is_ours and not _is_recorded(freshness, maker, kept, output):
                        _remove_if_unchanged(output, recorded)
                path.unlink()


def _is_recorded(freshness: Freshness, task: Task | None, kept: set[Task], path: str) -> bool:
    record = freshness.record(task) if task in kept else None
    return record is not None and path in record["outputs"]


def remove_empty_tables(
    freshness: Freshness, tasks: Iterable[Task], named: Collection[str], ran: set[Task]
) -> None:
    """Remove the CSV files without rows that are not wanted, unless they were asked for by name.

    A job must write all its outputs, so this can only be done when the run has ended.
    """
    for task in tasks:
        record = None if task.keeps_empty_tables else freshness.record(task)
        if record is None:
            continue
        if task.is_optional and not (task in ran and set(task.files) & set(named)):
            continue  # it is there because an earlier run, or a rule of the user's, asked for it
        for path in set(record["empty"]) - set(named):
            if freshness.maker(path) is task:
                _remove_if_unchanged(path, record["outputs"][path])


def partial_index(freshness: Freshness) -> Task | None:
    """If a stock failed, the index of the others: the old one would still show old advice."""
    index = next(task for task in freshness.tasks if task.rule == "index")
    assert isinstance(index.config, Overview)
    failed = sorted({task.owner for task in freshness.due()} - {""})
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
    inputs = {name: path for name, path in index.inputs.items() if path in finished}
    config = index.config.model_copy(update=listed)
    return replace(index, config=config, inputs=inputs)


def _rows(path: str) -> list[dict[str, str]]:
    """Those of a table. One that was left out has none."""
    if not Path(path).exists():
        return []
    with Path(path).open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def last_words(freshness: Freshness, failed: Collection[str]) -> Iterator[str]:
    """Each stock's headline, failed checks and report, as far as they are up to date."""
    stale = set(freshness.stale())
    for owner in dict.fromkeys(task.owner for task in freshness.tasks if task.owner):
        fresh = {
            k: v
            for t in freshness.tasks
            if t.owner == owner and t not in stale and t.rule != EMPTY_TABLES
            for k, v in t.outputs.items()
        }
        if owner in failed:
            yield f"{owner}: FAILED. Its logs are in logs/{owner}."
        elif "advice_csv" in fresh or "explorer" in fresh:
            advice = _rows(fresh["advice_csv"]) if "advice_csv" in fresh else []
            headline = advice[0]["headline"] if advice else "No advice; the report says why."
            yield f"{owner}: {headline}"
        elif "page" in fresh:
            yield f"{owner}:"
        for row in _rows(fresh["plausibility_csv"]) if "plausibility_csv" in fresh else ():
            if row["passed"] == "False":
                yield "FAILED CHECK {0}, {scenario}, {check}: {message}".format(owner, **row)
        if "page" in fresh:
            yield f"  {fresh['page']}"
