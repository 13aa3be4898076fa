"""Start an analysis from the results that a project has stored."""

import warnings
from contextlib import chdir
from pathlib import Path
from typing import Any

from fishref.analysis.engine import Engine
from fishref.config.project import Project
from fishref.runtime.freshness import UNRECORDED, Freshness
from fishref.runtime.wiring import Wiring
from fishref.steps.task import Task, kind_of
from fishref.tables.parquet import open_parquet


def _products(task: Task) -> dict[str, Any]:
    """They are read now, so that a later run of the project cannot change them."""
    products = {}
    for name, path in task.outputs.items():
        if kind_of(path) == "stock":
            products[name] = Path(path).read_bytes()
        elif kind_of(path) == "table":
            with open_parquet(Path(path)) as file:
                products[name] = file.read()
    return products


def take_stored(engine: Engine) -> None:
    """Give the engine each stage that the records find up to date. Warns of those that are not."""
    with chdir(engine.folder):
        project = Project()
        project.stocks = {engine.name: engine.config}  # the others need not be read
        wiring = Wiring(project)
        wiring.learn_traits(wiring.read_here)
        freshness = Freshness(wiring.tasks_of(engine.name), wiring.raw_checksums)
        stale = set(freshness.stale())
        with_tables = [task for task in freshness.tasks if task.stage.tables or task.stage.passes]
        causes: list[str] = []
        for task in with_tables:
            if task.stage not in engine.config.chosen_framework.stages:
                continue
            if task in stale:
                causes += freshness.causes(task)
                causes += (f"{path} {fault}" for path, fault in freshness.damage(task).items())
            elif not any(name.endswith("_drawings") for name in task.stage.passes):
                engine.keep_stored(task.stage, _products(task))
    if not engine.origins and set(causes) <= {UNRECORDED}:
        warnings.warn(f"{engine.name} has no stored results, so all is computed.", stacklevel=3)
    elif reasons := [cause for cause in dict.fromkeys(causes) if cause != UNRECORDED]:
        warnings.warn(
            f"Some stored results of {engine.name} are out of date, and are computed again when "
            f"they are needed: {'; '.join(reasons[:3])}.",
            stacklevel=3,
        )
