"""A project's jobs: the rules, with their wildcards filled in."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from fishref.config.project import Project
from fishref.runtime.code import code_checksum
from fishref.runtime.snakefile import read_rules
from fishref.runtime.task import Rule, Task, wildcards_in


def _owner_of(wildcards: Mapping[str, str]) -> str:
    return f"studies/{wildcards['study']}" if "study" in wildcards else wildcards.get("stock", "")


class Wiring:
    """The rules that run a step, applied to a project."""

    def __init__(self, rules: Iterable[Rule], project: Project) -> None:
        self.project = project
        self._rules = {rule.name: rule for rule in rules}
        self._code: dict[str, str] = {}
        self._tasks: dict[tuple[str, str, int], Task] = {}

    @classmethod
    def load(cls, overrides: Mapping[str, Any] | None = None) -> "Wiring":
        """Read the rules for the project in the working directory, and run nothing."""
        project = Project(overrides)
        project.require_stocks()
        return cls(read_rules(), project)

    def task(self, name: str, wildcards: Mapping[str, str]) -> Task:
        """One job of a rule. The same job is always the same object."""
        key = name, _owner_of(wildcards), int(wildcards.get("part", 0))
        if key not in self._tasks:
            self._tasks[key] = self._new_task(*key, wildcards)
        return self._tasks[key]

    def _new_task(self, name: str, owner: str, part: int, wildcards: Mapping[str, str]) -> Task:
        rule, config = self._rules[name], self.project.config_of(owner)
        inputs = {key: self._fill(files, wildcards) for key, files in rule.inputs.items()}
        outputs = {key: file.format_map(wildcards) for key, file in rule.outputs.items()}
        if name not in self._code:
            listed = [p for v in inputs.values() for p in (v if isinstance(v, list) else [v])]
            self._code[name] = code_checksum(rule.step, [*listed, *outputs.values()])
        return Task(
            rule=name,
            step=rule.step,
            owner=owner,
            part=part,
            config=config and config.only(rule.step.settings),
            inputs=inputs,
            record=outputs.pop("record"),
            outputs=outputs,
            log=rule.log.format_map(wildcards),
            code=self._code[name],
        )

    def _fill(self, patterns: str | list[str], wildcards: Mapping[str, str]) -> str | list[str]:
        if isinstance(patterns, str):
            return patterns.format_map(wildcards)
        return [path for pattern in patterns for path in self.expand(pattern, wildcards)]

    def expand(self, pattern: str, wildcards: Mapping[str, str]) -> list[str]:
        """A path for every value of those of the pattern's wildcards that are not given."""
        return [pattern.format_map(each) for each in self._values(wildcards_in(pattern), wildcards)]

    def _values(self, names: set[str], given: Mapping[str, str]) -> Iterator[Mapping[str, str]]:
        """Every way to fill these wildcards in this project, beside those that are given."""
        name = next((n for n in ("stock", "study", "part") if n in names - given.keys()), None)
        if name is None:
            yield given
            return
        if name == "part":
            values = [str(part) for part in self.project.mse_parts(given["stock"])]
        else:
            values = self.project.names if name == "stock" else self.project.study_names
        for value in values:
            yield from self._values(names, {**given, name: value})

    def tasks(self) -> list[Task]:
        """Every job of the project, in the order of the rules."""
        return [
            self.task(name, wildcards)
            for name, rule in self._rules.items()
            for wildcards in self._values(rule.wildcards, {})
        ]
