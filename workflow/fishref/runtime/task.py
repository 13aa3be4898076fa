"""A step as its rule declares it, and one job of it with every wildcard filled in."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from fishref.settings.base import Settings, plain, user_paths


@dataclass(frozen=True)
class Step:
    """What a rule runs, and all that its result depends on besides its input files.

    `function` is `module:name` within fishref. `settings` are dotted keys, in which `*` is any
    name. Where a setting names one of the user's files, its content counts too.
    """

    function: str
    settings: Sequence[str] = ()

    @property
    def module(self) -> str:
        """The full name of the function's module."""
        return f"fishref.{self.function.partition(':')[0]}"


@dataclass(frozen=True)
class Rule:
    """A rule's step, and the patterns of its files by name.

    In a list of inputs, a wildcard that the rule does not have stands for all its values.
    """

    name: str
    step: Step
    inputs: Mapping[str, str | list[str]]
    outputs: Mapping[str, str]
    log: str

    @property
    def wildcards(self) -> set[str]:
        """Their names, such as `stock`."""
        return wildcards_in(self.log)


def wildcards_in(pattern: str) -> set[str]:
    """The names of a pattern's wildcards."""
    return set(re.findall(r"{(\w+)}", pattern))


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
    """`owner` is `cod`, `studies/mine`, or empty for the index. Files go by their rule's names.

    `config` holds only the step's settings, and is `None` if their file was refused.
    """

    rule: str
    step: Step
    owner: str
    part: int
    config: Settings | None
    inputs: Mapping[str, str | list[str]]
    outputs: Mapping[str, str]
    record: str
    log: str
    code: str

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
