"""The one step that every job runs: load its inputs, call its stage, and store the products."""

from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from fishref.stages.calling import compute
from fishref.stages.inputs import Inputs
from fishref.steps import storage
from fishref.steps.task import Task, kind_of
from fishref.tables.parquet import write_table


class Stored(NamedTuple):
    """The files that a job wrote, and which of them are CSV files without rows."""

    written: list[str]
    empty: list[str]


def _store(task: Task, products: dict[str, Any]) -> Stored:
    for path in task.files:
        Path(path).parent.mkdir(parents=True, exist_ok=True)
    written, empty = [], []
    for name, product in products.items():
        path, csv = task.outputs[name], task.outputs.get(f"{name}_csv")
        if kind_of(path) == "table":
            write_table(product, Path(path), Path(csv) if csv else None)
        else:
            storage.save(product, path)
        if kind_of(path) == "folder":
            written += [f"{path}/{file}" for file in sorted(product)]
        else:
            written += [path, csv] if csv else [path]
        if csv and not len(product):
            empty.append(csv)
    return Stored(written, empty)


def run_step(task: Task, threads: int = 1) -> Stored:
    """Nothing is written until the stage has returned."""
    loaders = {name: partial(storage.load, paths) for name, paths in task.inputs.items()}
    name = task.owner.rpartition("/")[2]
    return _store(task, compute(Inputs(task.stage, name, task.config, loaders, task.part, threads)))
