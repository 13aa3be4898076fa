"""A project's jobs: the rules, with their wildcards filled in."""

from collections.abc import Iterable, Iterator, Mapping
from types import SimpleNamespace
from typing import Any

from fishref.config.project import Project
from fishref.runtime.code import code_checksum
from fishref.runtime.snakefile import read_rules
from fishref.runtime.task import Rule, Task


def _owner_of(wildcards: Mapping[str, str]) -> str:
    return f"studies/{wildcards['study']}" if "study" in wildcards else wildcards.get("stock", "")


def _fill(files: Any, wildcards: Mapping[str, str]) -> Any:
    if isinstance(files, list):
        return [_fill(each, wildcards) for each in files]
    if callable(files):
        return [str(path) for path in files(SimpleNamespace(**wildcards))]
    return str(files).format(**wildcards)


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
        return cls(read_rules(project), project)

    def task(self, name: str, wildcards: Mapping[str, str]) -> Task:
        """One job of a rule. The same job is always the same object."""
        key = name, _owner_of(wildcards), int(wildcards.get("part", 0))
        if key not in self._tasks:
            self._tasks[key] = self._new_task(*key, wildcards)
        return self._tasks[key]

    def _new_task(self, name: str, owner: str, part: int, wildcards: Mapping[str, str]) -> Task:
        rule, config = self._rules[name], self.project.config_of(owner)
        inputs = {key: _fill(files, wildcards) for key, files in rule.inputs.items()}
        outputs = {key: _fill(file, wildcards) for key, file in rule.outputs.items()}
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
            log=_fill(rule.log, wildcards),
            code=self._code[name],
        )

    def _wildcards(self, names: set[str]) -> Iterator[dict[str, str]]:
        if "study" in names:
            yield from ({"study": study} for study in self.project.study_names)
        elif "part" in names:
            for stock in self.project.names:
                yield from ({"stock": stock, "part": str(p)} for p in self.project.mse_parts(stock))
        else:
            yield from ({"stock": stock} for stock in self.project.names) if names else [{}]

    def tasks(self) -> list[Task]:
        """Every job of the project, in the order of the rules."""
        return [
            self.task(name, wildcards)
            for name, rule in self._rules.items()
            for wildcards in self._wildcards(rule.wildcards)
        ]
