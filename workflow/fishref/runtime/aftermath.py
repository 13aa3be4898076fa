"""What is left to do when a run has ended, whether or not all its jobs succeeded."""

import csv
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from fishref.config.shared import Overview
from fishref.frameworks import every_stage
from fishref.runtime.freshness import Freshness, fault_of
from fishref.runtime.stamps import FOLDER_TIME
from fishref.stages.catalog import EMPTY_TABLES
from fishref.steps.provenance import outputs_in, records_of_other_jobs
from fishref.steps.task import Task, kind_of

_STAGE_NAMES = {EMPTY_TABLES, *(stage.name for stage in every_stage())}
"""A record of another name is a copy that the user made."""


def _remove_if_unchanged(path: str, recorded: str) -> None:
    """A file that the user has edited is theirs."""
    if fault_of(Path(path), recorded) is None:
        with suppress(OSError):
            Path(path).unlink()


def remove_leftovers(freshness: Freshness, owners: Iterable[str]) -> list[str]:
    """Remove what jobs left that these owners no longer have, so that no old number is read.

    Such a job was of a stage that has ceased to apply, or a part of a larger MSE. Gives what the
    user must know.
    """
    stale = set(freshness.stale())
    return [line for owner in owners for line in _remove_those_of(owner, freshness, stale)]


def _remove_those_of(owner: str, freshness: Freshness, stale: set[Task]) -> list[str]:
    tasks = [task for task in freshness.tasks if task.owner == owner]
    unwanted = [task for task in tasks if task.is_optional and task in stale]
    kept = [task for task in tasks if task not in unwanted]
    old_records = [
        path
        for path in records_of_other_jobs(kept, owner)
        if path.stem.rstrip("0123456789").removesuffix("_") in _STAGE_NAMES
    ]
    as_made = outputs_in(old_records)
    for output, recorded in as_made.items():
        maker = freshness.maker(output)
        record = freshness.record(maker) if maker in kept else None
        if maker in tasks and not (record and output in record["outputs"]):
            _remove_if_unchanged(output, recorded)
    lines = [line for task in unwanted for line in _clear(task, as_made)]
    for path in old_records:
        with suppress(OSError):
            path.unlink()
    return lines


def _clear(task: Task, as_made: Mapping[str, str]) -> Iterator[str]:
    """Remove the rest of its outputs. Their record may have been replaced by another job's."""
    for output in task.outputs.values():
        path = Path(output)
        with suppress(OSError):
            if kind_of(output) == "folder":
                (path / FOLDER_TIME).unlink(missing_ok=True)
                path.rmdir()  # unless it holds files of the user's
            elif output in as_made and path.exists():
                path.replace(edited := path.with_name(f"{path.name}.edited"))
                yield f"{output} is no longer made. It was edited, and is kept as {edited.name}."
            else:
                path.unlink(missing_ok=True)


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
