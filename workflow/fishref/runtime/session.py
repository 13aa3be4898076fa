"""One run of Snakemake on a project: what it is told is stale, and how its jobs are done.

A Snakefile has no way to say three things that fishref needs: its default target when it is
included, that jobs run in threads, and which jobs are stale. `Session` says them at the one moment
when Snakemake has its settings but no jobs yet, by wrapping methods of the workflow.
"""

import atexit
import shlex
import signal
import sys
import threading
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any, NoReturn

from fishref.config.project import Project
from fishref.errors import InputError
from fishref.runtime.aftermath import last_words, partial_index, remove_old_records
from fishref.runtime.freshness import Freshness, why_stale
from fishref.runtime.task import Task
from fishref.runtime.wiring import Wiring, owner_of
from fishref.runtime.workers import CrashError, Workers

_WARM_WORKERS = 4
"""More start when jobs ask for them."""


class JobFailedError(Exception):
    """Tells Snakemake that a job failed. The user has already been told why."""


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def _complain(fault: object) -> None:
    """Above the progress bar, if there is one."""
    from tqdm import tqdm

    tqdm.write(f"\nfishref: {fault}\n", file=sys.stderr)


def _nothing() -> None:
    pass


def _run_in_threads(rules: Collection[str]) -> None:
    """Or each `run:` starts a Snakemake of its own, through a shell.

    `--force-use-threads` would take in the user's own rules, whose `shadow:` then moves the
    working directory of the whole run.
    """
    from snakemake.jobs import Job

    is_run = Job.is_run.fget
    Job.is_run = property(lambda job: is_run(job) and job.rule.name not in rules)


def _quote_python(executor: Any) -> None:
    """A cluster's executor puts Python's path into a shell command as it is, spaces and all."""
    unquoted = getattr(executor, "get_python_executable", None)
    if unquoted and shlex.quote(sys.executable) != sys.executable:
        executor.get_python_executable = lambda self: shlex.quote(unquoted(self))


class Session:
    """`workflow` and `config` are the Snakefile's."""

    def __init__(self, workflow: Any, config: Mapping[str, Any], workers: Workers) -> None:
        try:
            self.project = Project(config)
            self.project.require_stocks()
        except InputError as error:
            sys.exit(f"fishref: {error}")
        self._workflow, self._workers = workflow, workers
        self._stale: list[Task] = []
        self._unvetted: set[str] = set()
        self._failed: set[str] = set()
        self._is_executing = False
        self._users_rule_is_first = workflow.default_target is not None
        self._wrap("_prepare_dag", before=self._choose_default_target, after=self._plan)
        self._wrap("create_report", before=self._require_results)
        self._wrap("execute", before=self._begin, after=self._finish)

    def _wrap(
        self,
        method: str,
        before: Callable[[], None] = _nothing,
        after: Callable[[], None] = _nothing,
    ) -> None:
        inner = getattr(self._workflow, method)

        def wrapped(*arguments: Any, **options: Any) -> Any:
            before()
            try:
                return inner(*arguments, **options)
            finally:
                after()

        setattr(self._workflow, method, wrapped)

    @cached_property
    def _wiring(self) -> Wiring:
        return Wiring(self._workflow.rules, self.project)

    @property
    def _runs_jobs(self) -> bool:
        workflow = self._workflow
        return workflow.execution_settings is not None and not (workflow.dryrun or workflow.touch)

    def _choose_default_target(self) -> None:
        workflow = self._workflow
        marked = [rule for rule in workflow.rules if rule.ruleinfo.default_target]
        if not self._users_rule_is_first:
            workflow.default_target = marked[-1].name

    def _require_results(self) -> None:
        if not self._workflow.dag_settings.targets and Freshness(self._wiring.tasks()).stale():
            sys.exit("fishref: The results are missing or out of date. Run the workflow first.")

    def _plan(self) -> None:
        workflow = self._workflow
        if self._runs_jobs:
            _run_in_threads({"refuse", *self._wiring.rules})
            self._stop_workers_on_interrupt()
            _quote_python(workflow.executor_plugin.executor)
        if not workflow.is_main_process:
            return
        workflow.dag_settings.force_incomplete = True  # a job that was killed is redone unasked
        self._freshness = Freshness(self._wiring.tasks())
        self._stale = self._freshness.stale()
        workflow.dag.forcefiles.update(task.record for task in self._stale)
        self._answer_for_file_times()
        if self._has_nothing_to_do():  # Snakemake's own search for jobs is a third of such a run
            workflow.dag.targetrules.clear()
        for line in why_stale(self._freshness, self._stale):
            _say(line)
        if workflow.execution_settings is not None and not workflow.touch:
            self._unvetted = {task.owner for task in self._stale} & self.project.stocks.keys()
        if self._stale and self._runs_jobs and workflow.local_exec:
            # The limit is meant for a cluster's queue. Here its timer only delays the end.
            workflow.scheduling_settings.max_jobs_per_timespan = None
            modules = ["fishref.runtime.perform", *(task.step.module for task in self._stale)]
            self._workers.warm_up(min(workflow.cores, _WARM_WORKERS), list(dict.fromkeys(modules)))

    def _has_nothing_to_do(self) -> bool:
        """Whether only the reports are asked for, unforced, and the records find them fresh."""
        dag = self._workflow.dag
        is_plain = not (dag.targetfiles or dag.forcerules or dag.forcefiles)
        # By what the rule does, since a user's own may be called `all` too.
        asked = [(rule.norun, list(rule.input)) for rule in dag.targetrules]
        is_asked = self._is_executing and asked == [(True, ["results/index.html"])]
        return (
            is_asked and is_plain and self._runs_jobs and not (self._stale or self.project.errors)
        )

    def _begin(self) -> None:
        self._is_executing = True

    def _finish(self) -> None:
        """Tidy up and say what is in doubt, even if some jobs failed or none had to run."""
        workflow, self._is_executing = self._workflow, False
        if not (workflow.is_main_process and self._runs_jobs and workflow.scheduler):
            return
        if self._workers.stopped:  # Snakemake would end as it does when a job has failed
            _say("\nfishref: Interrupted. Run it again to do the jobs that are left.")
            sys.exit(130)
        now = Freshness(self._freshness.tasks) if self._stale else self._freshness
        is_silent = any(each.name == "ALL" for each in workflow.output_settings.quiet or ())
        if not is_silent and (lines := list(last_words(now, self._failed))):
            atexit.register(_say, "\n".join(["", *lines]))  # after Snakemake's own last words
        atexit.register(signal.signal, signal.SIGINT, signal.SIG_IGN)  # nothing is left to stop
        remove_old_records(now)
        if any(job.rule.name == "index" for job in workflow.dag.jobs) and (
            index := partial_index(now)
        ):
            with suppress(InputError, CrashError):
                self._workers.call("perform", index)

    def _answer_for_file_times(self) -> None:
        """Snakemake reruns a job whose input is newer, unless it knows that input's checksum.

        Its own notes do not travel with the results, so it is given the records' instead.
        """
        workflow, freshness = self._workflow, self._freshness
        persistence = workflow.persistence
        its_own, note_finished = persistence.input_checksums, persistence.finished
        usual_size = persistence.max_checksum_file_size

        def input_checksums(job: Any, path: str) -> set[str | None]:
            task = freshness.maker(str(job.output.get("record")))
            if task and (recorded := (freshness.record(task) or {}).get("inputs", {}).get(path)):
                return {f"sha256:{recorded}"}
            return set(its_own(job, path))

        async def finished(job: Any) -> None:
            # It would hash every input once for each output, and only the user's rules need that.
            is_ours = job.rule.name in self._wiring.rules
            persistence.max_checksum_file_size = -1 if is_ours else usual_size
            await note_finished(job)

        persistence.input_checksums, persistence.finished = input_checksums, finished
        workflow.dag.max_checksum_file_size = sys.maxsize

    def _stop_workers_on_interrupt(self) -> None:
        def interrupt(*_: object) -> NoReturn:
            # A second Ctrl-C would cut short the clean-up that removes the lock.
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            self._workers.kill()
            sys.exit(130)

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
        _complain(self.project.errors[owner])
        self._failed.add(owner)
        raise JobFailedError(f"See {log}.")

    def run(self, rule: str, wildcards: Any, threads: int) -> None:
        """Have a worker do one job of a rule."""
        task = self._wiring.task(rule, dict(wildcards.items()))
        try:
            self._workers.call("perform", task, threads, log=task.log)
        except InputError as error:
            _complain(error)
        except CrashError as error:
            _complain(f"The step {rule} crashed; {task.log} has the details. {error}")
        else:
            written = (f"wrote {path}\n" for path in (*task.outputs.values(), task.record))
            Path(task.log).write_text("".join(written), encoding="utf-8")
            return
        self._failed.add(task.owner)
        raise JobFailedError(f"See {task.log}.")
