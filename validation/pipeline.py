"""Run a stock's jobs in this process, as the rules declare them but without their scheduler."""

from contextlib import chdir
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from fishref.runtime.perform import perform
from fishref.runtime.task import Task
from fishref.runtime.wiring import Wiring
from fishref.tables.parquet import read_table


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
        wiring, self._project = Wiring.load(), Path.cwd()
        for error in wiring.project.errors.values():
            raise error
        tasks = [_into(scratch, task) for task in wiring.tasks() if task.owner == stock]
        self._paths = {name: path for task in tasks for name, path in task.outputs.items()}
        self._makers = {p: task for task in tasks for p in task.files}
        self._done: set[Task] = set()

    def file(self, output: str) -> Path:
        """Make the output that has this name in its rule."""
        with chdir(self._project):
            self._make(self._makers[self._paths[output]])
        return Path(self._paths[output])

    def __getitem__(self, table: str) -> pd.DataFrame:
        return read_table(self.file(table))

    def _make(self, task: Task) -> None:
        if task not in self._done:
            for path in task.input_paths:
                self._make(self._makers[path])
            self._perform(task)
            self._done.add(task)

    def _perform(self, task: Task) -> None:
        perform(task)
