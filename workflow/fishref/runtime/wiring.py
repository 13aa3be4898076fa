"""A project's jobs: the stages that apply to each stock and study, with their files."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from pathlib import PurePosixPath
from typing import Any

from fishref.config.project import Project
from fishref.errors import InputError
from fishref.frameworks import DEFAULT, FRAMEWORKS, Framework, every_stage
from fishref.runtime import traits
from fishref.runtime.code import code_checksum
from fishref.runtime.freshness import Freshness
from fishref.stages import catalog
from fishref.stages.pipeline import Pipeline
from fishref.stages.stage import Stage, Traits
from fishref.steps.checksums import raw_checksums
from fishref.steps.task import Task, paths_of, record_path

Files = Mapping[str, str | list[str]]


class Wiring:
    """The jobs of a project. Until `learn_traits`, none is ruled out by a stock's assessment."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.raw_checksums = cache(raw_checksums)
        self._code = cache(code_checksum)
        self._traits: dict[str, Traits] = {}
        self._tasks: dict[str, list[Task]] = {}

    @classmethod
    def load(cls, overrides: Mapping[str, Any] | None = None) -> "Wiring":
        """Those of the project in the working directory. Nothing is run or written."""
        project = Project(overrides)
        project.require_stocks()
        wiring = cls(project)
        wiring.learn_traits(wiring.read_here)
        return wiring

    def read_here(self, stock: str) -> Traits | None:
        """A stock's traits, from reading it in this process."""
        from fishref.runtime.perform import vet

        try:
            return vet(stock, self.project.stocks[stock], self.stored_stock(stock))
        except InputError:
            return None  # the job that reads it will say why

    def _ingest(self, stock: str) -> Task:
        return self._task(catalog.INGEST, stock, {})

    def stored_stock(self, stock: str) -> str | None:
        """The file of the assessment as it was last read, if that is up to date."""
        ingest = self._ingest(stock)
        return None if Freshness([ingest], self.raw_checksums).stale() else ingest.outputs["stock"]

    def learn_traits(self, read: Callable[[str], Traits | None], note: bool = False) -> None:
        """Take each stock's traits from their note, or else `read` them and perhaps `note` them."""
        for stock in self.project.stocks:
            ingest = self._ingest(stock)
            key = traits.key_of(ingest, self.raw_checksums(*ingest.raw_paths))
            if noted := traits.recall(stock, key):
                self._traits[stock] = noted
            elif learnt := read(stock):
                self._traits[stock] = learnt
                if note:
                    traits.remember(stock, key, learnt)
        self._tasks.clear()

    def follow_noted_traits(self) -> None:
        """For a job on a cluster, which must see the same jobs as the run that started it."""
        noted = {stock: traits.recall(stock, None) for stock in self.project.stocks}
        self._traits = {stock: known for stock, known in noted.items() if known}
        self._tasks.clear()

    def is_settled(self, owner: str) -> bool:
        """Whether it is known which jobs it has. That of a refused stock is only a guess."""
        return owner in self._traits or owner.removeprefix("studies/") in self.project.studies

    @property
    def owners(self) -> list[str]:
        """Each stock and study by the name of its results, and an empty name for the index."""
        return [*self.project.names, *(f"studies/{n}" for n in self.project.study_names), ""]

    def tasks(self) -> list[Task]:
        """Every job of the project, each after those that it reads from."""
        return [task for owner in self.owners for task in self.tasks_of(owner)]

    def tasks_of(self, owner: str) -> list[Task]:
        """Those of one stock or study. The same job is always the same object."""
        if owner not in self._tasks:
            self._tasks[owner] = self._wire(owner) if owner else [self._index()]
        return self._tasks[owner]

    def task(self, rule: str, wildcards: Mapping[str, str]) -> Task:
        """The job of a rule that has these wildcards."""
        study, part = wildcards.get("study"), int(wildcards.get("part", 0))
        tasks = self.tasks_of(f"studies/{study}" if study else wildcards.get("stock", ""))
        return next(task for task in tasks if (task.rule, task.part) == (rule, part))

    def _frameworks(self, owner: str) -> tuple[Framework, ...]:
        if owner in self.project.stocks:
            return (self.project.stocks[owner].chosen_framework,)
        return (DEFAULT,) if owner else tuple(FRAMEWORKS.values())

    def _wire(self, owner: str) -> list[Task]:
        is_stock = owner in self.project.names
        offered = self._frameworks(owner)[0].stages if is_stock else catalog.STUDY
        config = self.project.config_of(owner)
        pipeline = Pipeline(offered, config, self._traits.get(owner, Traits()))
        tasks: list[Task] = []
        if is_stock:
            tasks.append(
                self._task(catalog.empty_tables(every_stage(), pipeline.makers), owner, {})
            )
        files: dict[str, str | list[str]] = {}
        for stage in pipeline.stages:
            inputs = {name: files[name] for name in pipeline.inputs_of(stage)}
            if "records" in stage.gathers:
                inputs["records"] = _records_of(tasks)
            parts = self.project.mse_parts(owner) if stage.is_in_parts else [0]
            jobs = [self._task(stage, owner, inputs, part) for part in parts]
            for name in stage.products:
                paths = [job.outputs[name] for job in jobs]
                files[name] = paths if stage.is_in_parts else paths[0]
            tasks += jobs
        return tasks

    def _index(self) -> Task:
        inputs = {
            f"{owner}/{name}": path
            for owner in filter(None, self.owners)
            for task in self.tasks_of(owner)
            for name, path in task.outputs.items()
            if name in catalog.INDEX.reads and task.rule != catalog.EMPTY_TABLES
        }
        return self._task(catalog.INDEX, "", inputs)

    def _task(self, stage: Stage, owner: str, inputs: Files, part: int = 0) -> Task:
        config, folder = self.project.config_of(owner), f"results/{owner}".removesuffix("/")

        def filled(pattern: str) -> str:
            return pattern.replace("{part}", str(part))

        record = filled(record_path(stage, folder))
        keeps_empty_tables = config is None or config.empty_tables
        return Task(
            stage=stage,
            owner=owner,
            part=part,
            config=config and config.only(stage.settings),
            inputs=inputs,
            outputs={name: filled(path) for name, path in paths_of(stage, folder).items()},
            record=record,
            log=PurePosixPath("logs", owner, _log_name(record)).as_posix(),
            code=self._code(stage, self._frameworks(owner)),
            keeps_empty_tables=keeps_empty_tables,
            is_optional=stage.name == catalog.EMPTY_TABLES and not keeps_empty_tables,
        )


def _records_of(tasks: Sequence[Task]) -> list[str]:
    """Those that a report lists, with that of the empty tables last."""
    wanted = [task for task in tasks if not task.is_optional]
    return [task.record for task in sorted(wanted, key=lambda t: t.rule == catalog.EMPTY_TABLES)]


def _log_name(record: str) -> str:
    return PurePosixPath(record).stem.removeprefix("study_") + ".log"
