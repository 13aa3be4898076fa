"""One job: a stage, for one stock or study, with the path of each of its files."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from fishref.settings.base import Settings, plain, user_paths
from fishref.stages.stage import Stage


def paths_of(stage: Stage, folder: str) -> dict[str, str]:
    """Where a stage's products go in a folder of results. A table's CSV is named `<table>_csv`."""
    paths = {name: f"{folder}/data/{name}.parquet" for name in (*stage.passes, *stage.tables)}
    paths |= {f"{name}_csv": f"{folder}/tables/{name}.csv" for name in stage.tables}
    return paths | {name: f"{folder}/{path}" for name, path in stage.files.items()}


def record_path(stage: Stage, folder: str) -> str:
    """Where its record goes. One that runs in parts has `{part}` in this and in its products."""
    if folder == "results":
        return f"{folder}/{stage.name}.json"
    return f"{folder}/provenance/{stage.name}{'_{part}' if stage.is_in_parts else ''}.json"


def kind_of(path: str) -> Literal["stock", "part", "table", "csv", "record", "folder", "file"]:
    """What one of the workflow's files holds."""
    if path.endswith(".parquet"):
        folder, name = path.split("/")[-2:]
        return "part" if folder != "data" else "stock" if name == "stock.parquet" else "table"
    if path.endswith(".csv"):
        return "csv"
    if path.endswith(".json"):
        return "record"
    return "file" if "." in path.rpartition("/")[2] else "folder"


@dataclass(frozen=True, eq=False)
class Task:
    """`owner` is `cod`, `studies/mine`, or empty for the index. Files go by their products' names.

    `config` holds only the stage's settings, and is `None` if their file was refused.
    """

    stage: Stage
    owner: str
    part: int
    config: Settings | None
    inputs: Mapping[str, str | list[str]]
    outputs: Mapping[str, str]
    record: str
    log: str
    code: str
    keeps_empty_tables: bool = True
    """Whether the CSV file of a table without rows stays when the run has ended."""
    is_optional: bool = False
    """Whether it runs only when one of its files is asked for."""

    @property
    def rule(self) -> str:
        """The name of its stage."""
        return self.stage.name

    @cached_property
    def settings(self) -> dict[str, Any]:
        """The settings as the record holds them."""
        return dict(plain(self.config or {}))

    @property
    def raw_paths(self) -> list[str]:
        """The user's files and folders that its settings name."""
        return user_paths(self.config)

    @property
    def files(self) -> list[str]:
        """All that it writes but its log: its outputs, and last its record."""
        return [*self.outputs.values(), self.record]

    @cached_property
    def input_paths(self) -> list[str]:
        """All files of earlier jobs that it reads."""
        return [p for v in self.inputs.values() for p in (v if isinstance(v, list) else [v])]
