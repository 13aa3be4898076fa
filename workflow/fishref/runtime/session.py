"""One run of Snakemake on a project: what it is told is stale, and how its jobs are done.

A Snakefile has no way to say three things that fishref needs: its default target when it is
included, that jobs run in threads, and which jobs are stale. `Session` says them at the one moment
when Snakemake has its settings but no jobs yet.
"""

import shlex
import signal
import sys
import threading
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any, NoReturn

from fishref.config.project import Project
from fishref.errors import InputError
from fishref.runtime.freshness import INPUTS, UNRECORDED, Freshness
from fishref.runtime.provenance import read_record
from fishref.runtime.task import Task
from fishref.runtime.wiring import Wiring, owner_of
from fishref.runtime.workers import CrashError, Workers

_WARM_WORKERS = 4
"""More start when jobs ask for them."""


class JobFailedError(Exception):
    """Tells Snakemake that a job failed. The user has already been told why."""


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def _quote_python(executor: Any) -> None:
    """A cluster's executor puts Python's path into a shell command as it is, spaces and all."""
    unquoted = getattr(executor, "get_python_executable", None)
    if unquoted and shlex.quote(sys.executable) != sys.executable:
        executor.get_python_executable = lambda self: shlex.quote(unquoted(self))


class Session:
    """`workflow` and `config` are the Snakefile's."""

    def __init__(self, workflow: Any, config: Mapping[str, Any]) -> None:
        try:
            self.project = Project(config)
            self.project.require_stocks()
        except InputError as error:
            sys.exit(f"fishref: {error}")
        self._workflow, self._workers = workflow, Workers()
        self._stale: list[Task] = []
        self._unvetted: set[str] = set()
        prepare_dag = workflow._prepare_dag

        def prepare_and_plan(*arguments: Any, **options: Any) -> None:
            workflow.default_target = workflow.default_target or "all"
            prepare_dag(*arguments, **options)
            self._plan()

        workflow._prepare_dag = prepare_and_plan

    @cached_property
    def _wiring(self) -> Wiring:
        return Wiring(self._workflow.rules, self.project)

    @cached_property
    def _freshness(self) -> Freshness:
        return Freshness(self._wiring.tasks())

    def _plan(self) -> None:
        workflow = self._workflow
        will_run = workflow.execution_settings is not None
        if will_run:
            # Otherwise each `run:` starts a Snakemake of its own, through a shell.
            workflow.execution_settings.use_threads = True
            self._stop_workers_on_interrupt()
            _quote_python(workflow.executor_plugin.executor)
        if not workflow.is_main_process:
            return
        workflow.dag_settings.force_incomplete = True
        self._stale = self._freshness.stale()
        workflow.dag.forcefiles.update(task.record for task in self._stale)
        self._answer_for_file_times()
        self._say_why()
        if will_run and not workflow.touch:
            self._unvetted = {task.owner for task in self._stale} & self.project.stocks.keys()
        if will_run and not (workflow.dryrun or workflow.touch):
            self._get_ready()

    def _answer_for_file_times(self) -> None:
        """Snakemake reruns a job whose input is newer, unless it knows that input's checksum.

        Its own notes do not travel with the results, so it is given the records' instead.
        """
        workflow, freshness = self._workflow, self._freshness
        its_own = workflow.persistence.input_checksums

        def input_checksums(job: Any, path: str) -> set[str | None]:
            task = freshness.maker(str(job.output.get("record")))
            if task and (recorded := (freshness.record(task) or {}).get("inputs", {}).get(path)):
                return {f"sha256:{recorded}"}
            return set(its_own(job, path))

        workflow.persistence.input_checksums = input_checksums
        workflow.dag.max_checksum_file_size = sys.maxsize

    def _say_why(self) -> None:
        """Snakemake would only say "Forced execution"."""
        freshness, reasons = self._freshness, dict[str, dict[str, None]]()
        for task in (task for task in self._stale if task.config):
            found = [
                cause for cause in freshness.changes(task) if cause not in (INPUTS, UNRECORDED)
            ]
            found += [f"{path} {fault}" for path, fault in freshness.damage(task).items()][:1]
            if found:
                reasons.setdefault(task.owner or "index.html", {}).update(dict.fromkeys(found))
        for owner, causes in reasons.items():
            _say(f"results/{owner} is out of date: {'; '.join(causes)}.")

    def _get_ready(self) -> None:
        workflow = self._workflow
        self._remove_old_records()
        if self._stale and workflow.local_exec:
            # The limit is meant for a cluster's queue. Here its timer only delays the end.
            workflow.scheduling_settings.max_jobs_per_timespan = None
            modules = ["fishref.runtime.perform", *(task.step.module for task in self._stale)]
            self._workers.warm_up(min(workflow.cores, _WARM_WORKERS), list(dict.fromkeys(modules)))

    def _remove_old_records(self) -> None:
        """Those of jobs that a stock no longer has, such as the parts of a larger MSE."""
        tasks = [task for task in self._freshness.tasks if task.config and task.owner]
        rules, current = {task.rule for task in tasks}, {Path(task.record) for task in tasks}
        for folder in {path.parent for path in current}:
            for path in set(folder.glob("*.json")) - current:
                with suppress(InputError, OSError):
                    if read_record(path)["rule"] in rules:
                        path.unlink()

    def _stop_workers_on_interrupt(self) -> None:
        def interrupt(*_: object) -> NoReturn:
            # A second Ctrl-C would cut short the clean-up that removes the lock.
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            self._workers.kill()
            raise KeyboardInterrupt

        is_main_thread = threading.current_thread() is threading.main_thread()
        if is_main_thread and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, interrupt)

    def _vet(self, name: str) -> None:
        ingest = self._wiring.task("ingest", {"stock": name})
        is_fresh = ingest.record not in {task.record for task in self._stale}
        try:
            ingested = ingest.outputs["stock"] if is_fresh else None
            self._workers.call("vet", name, self.project.stocks[name], ingested)
        except InputError as error:
            self.project.errors[name] = error

        except CrashError:
            pass  # the step that crashes in the same way has a log to put it in

    def unless_refused(self, wildcards: Any) -> list[str]:
        """For a bad stock or study, a file that is never made, so that no old result is touched."""
        owner = owner_of(dict(wildcards.items()))
        if owner in self._unvetted:
            self._unvetted.remove(owner)
            self._vet(owner)
        return [f"logs/{owner}/refused"] if owner in self.project.errors else []

    def refuse(self, owner: str, log: str) -> NoReturn:
        """Report a bad stock or study."""
        Path(log).write_text(f"{self.project.errors[owner]}\n", encoding="utf-8")
        _say(f"\nfishref: {self.project.errors[owner]}\n")
        raise JobFailedError(f"See {log}.")

    def run(self, rule: str, wildcards: Any, threads: int) -> None:
        """Have a worker do one job of a rule."""
        task = self._wiring.task(rule, dict(wildcards.items()))
        try:
            self._workers.call("perform", task, threads, log=task.log)
        except InputError as error:
            _say(f"\nfishref: {error}\n")
        except CrashError as error:
            _say(f"\nfishref: The step {rule} crashed; {task.log} has the details. {error}\n")
        else:
            written = (f"wrote {path}\n" for path in (*task.outputs.values(), task.record))
            Path(task.log).write_text("".join(written), encoding="utf-8")
            return
        raise JobFailedError(f"See {task.log}.")
