"""Run a stock's jobs in this process, with their files and records but without Snakemake."""

from contextlib import chdir
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from fishref.config.project import Project
from fishref.runtime.perform import perform
from fishref.runtime.wiring import Wiring
from fishref.stages.stage import Traits
from fishref.steps.task import Task
from fishref.tables.parquet import read_table
from fishref.tables.stored_stock import read_stock


def _into(scratch: Path, task: Task) -> Task:
    def move(value: Any) -> Any:
        return [move(each) for each in value] if isinstance(value, list) else str(scratch / value)

    inputs, outputs = ({k: move(v) for k, v in d.items()} for d in (task.inputs, task.outputs))
    return replace(task, inputs=inputs, outputs=outputs, record=move(task.record))


class Run:
    """`Run(name, scratch)["projection"]` computes that table, and those it needs, on demand.

    The project is the one in the working directory. Its results go under `scratch`.
    """

    def __init__(self, stock: str, scratch: Path) -> None:
        self._stock, self._scratch, self._project = stock, scratch, Path.cwd()
        for error in Project().errors.values():
            raise error
        self._done: set[Task] = set()

    @cached_property
    def _tasks(self) -> list[Task]:
        wiring = Wiring(Project())
        wiring.project.stocks = {self._stock: wiring.project.stocks[self._stock]}
        ingest = _into(self._scratch, wiring.task("ingest", {"stock": self._stock}))
        self._perform(ingest)
        self._done.add(ingest)
        traits = Traits.of(read_stock(Path(ingest.outputs["stock"])))
        wiring.learn_traits(lambda stock: traits)
        later = [task for task in wiring.tasks_of(self._stock) if task.rule != "ingest"]
        return [ingest, *(_into(self._scratch, task) for task in later)]

    def file(self, output: str) -> Path:
        """Make the output that has this name in its rule."""
        with chdir(self._project):
            task = next(task for task in self._tasks if output in task.outputs)
            self._make(task)
        return Path(task.outputs[output])

    def __getitem__(self, table: str) -> pd.DataFrame:
        return read_table(self.file(table))

    def _make(self, task: Task) -> None:
        if task not in self._done:
            for path in task.input_paths:
                self._make(next(maker for maker in self._tasks if path in maker.files))
            self._perform(task)
            self._done.add(task)

    def _perform(self, task: Task) -> None:
        perform(task)
