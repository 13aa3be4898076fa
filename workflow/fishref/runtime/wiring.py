"""A project's jobs, read off the rules as Snakemake has parsed them."""

from collections.abc import Iterable, Iterator, Mapping
from types import SimpleNamespace
from typing import Any

from fishref.config.project import Project
from fishref.runtime.code import code_checksum
from fishref.runtime.task import Step, Task
from fishref.workspace import SNAKEFILE


def owner_of(wildcards: Mapping[str, str]) -> str:
    """The name of a job's results: `cod`, `studies/mine`, or nothing for the index."""
    return f"studies/{wildcards['study']}" if "study" in wildcards else wildcards.get("stock", "")


def _files(named: Any, wildcards: Mapping[str, str]) -> dict[str, Any]:
    """A rule's named inputs or outputs, with the wildcards filled in."""

    def fill(value: Any) -> Any:
        if isinstance(value, list):
            return [fill(each) for each in value]
        if callable(value):
            return [str(path) for path in value(SimpleNamespace(**wildcards))]
        return str(value.apply_wildcards(wildcards))

    return {name: fill(value) for name, value in named.items()}


class Wiring:
    """Those of a workflow's rules that declare a `Step`, applied to a project."""

    def __init__(self, rules: Iterable[Any], project: Project) -> None:
        self.project = project
        self.rules = {r.name: r for r in rules if isinstance(r.params.get("step"), Step)}
        self._code: dict[str, str] = {}

    @classmethod
    def load(cls) -> "Wiring":
        """Parse the workflow for the project in the working directory, and run nothing."""
        from snakemake.api import SnakemakeApi
        from snakemake.settings.enums import Quietness
        from snakemake.settings.types import OutputSettings, ResourceSettings

        project = Project()
        project.require_stocks()
        with SnakemakeApi(OutputSettings(quiet={Quietness.ALL}, dryrun=True)) as api:
            parsed = api.workflow(ResourceSettings(cores=1), snakefile=SNAKEFILE)
            return cls(parsed._workflow.rules, project)

    def task(self, name: str, wildcards: Mapping[str, str]) -> Task:
        """One job of a rule."""
        rule, owner = self.rules[name], owner_of(wildcards)
        step, config = rule.params.step, self.project.config_of(owner)
        outputs = _files(rule.output, wildcards)
        inputs = _files(rule.input, wildcards)
        if name not in self._code:
            listed = [p for v in inputs.values() for p in (v if isinstance(v, list) else [v])]
            self._code[name] = code_checksum(step, [*listed, *outputs.values()])
        return Task(
            rule=name,
            step=step,
            owner=owner,
            part=int(wildcards.get("part", 0)),
            config=config and config.only(step.settings),
            inputs=inputs,
            record=outputs.pop("record"),
            outputs=outputs,
            log=str(rule.log[0].apply_wildcards(wildcards)),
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
            for name, rule in self.rules.items()
            for wildcards in self._wildcards(rule.wildcard_names)
        ]
