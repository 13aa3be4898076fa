"""The patterns of the files that a rule makes. Each matches only the stocks that have its job."""

import re
from collections.abc import Iterable, Iterator

from fishref.frameworks import every_stage
from fishref.runtime.wiring import Wiring
from fishref.stages import catalog
from fishref.stages.stage import Stage
from fishref.steps.task import paths_of, record_path


def any_of(names: Iterable[str]) -> str:
    """A wildcard's constraint that matches these names, and without any matches nothing."""
    return "|".join(map(re.escape, names)) or "(?!)"


def _outputs(stage: Stage, folder: str) -> dict[str, str]:
    return paths_of(stage, folder) | {"record": record_path(stage, folder)}


def _folder_of(stocks: Iterable[str]) -> str:
    return f"results/{{stock,{any_of(stocks)}}}"


def outputs_of(rule: str, wiring: Wiring) -> dict[str, str]:
    """A rule's outputs by name. The last is its record."""
    if rule == catalog.INDEX.name:
        return _outputs(catalog.INDEX, "results")
    for stage in catalog.STUDY:
        if stage.name == rule:
            return _outputs(stage, "results/studies/{study}")
    stage = next(stage for stage in every_stage() if stage.name == rule)
    stocks = [
        stock
        for stock in wiring.project.names
        if any(task.rule == rule for task in wiring.tasks_of(stock))
    ]
    return _outputs(stage, _folder_of(stocks))


def empty_table_rules(wiring: Wiring) -> Iterator[tuple[str, dict[str, str]]]:
    """The name and outputs of a rule for each group of stocks that lack the same tables."""
    groups: dict[tuple[str, ...], tuple[Stage, list[str]]] = {}
    for stock in wiring.project.names:
        stage = wiring.task(catalog.EMPTY_TABLES, {"stock": stock}).stage
        groups.setdefault(tuple(stage.products), (stage, []))[1].append(stock)
    for number, (stage, stocks) in enumerate(groups.values(), start=1):
        name = stage.name if number == 1 else f"{stage.name}_{number}"
        yield name, _outputs(stage, _folder_of(stocks))
