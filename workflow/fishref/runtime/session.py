"""One run on a project: it finds what is stale, does the jobs that it is asked for, and sums up."""

import atexit
import logging
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import chdir, suppress
from pathlib import Path
from typing import Any, NoReturn

from fishref.config.project import Project
from fishref.errors import InputError
from fishref.references import module_of
from fishref.runtime import obstacles, own_files, recovery, server, snakefile, stamps
from fishref.runtime.aftermath import (
    last_words,
    partial_index,
    remove_empty_tables,
    remove_leftovers,
)
from fishref.runtime.freshness import Freshness, why_stale
from fishref.runtime.processes import can_encode, run_python
from fishref.runtime.wiring import Wiring
from fishref.runtime.workers import TO_READ_A_STOCK, CrashError, Workers
from fishref.stages.stage import Traits
from fishref.steps.task import Task
from fishref.terminal import complain, say

INTERRUPTED = 130
_WARM_WORKERS = 4
"""More start when jobs ask for them."""
_TIME_TO_CLOSE = 60
"""Seconds that a run waits for a file which was opened after it began."""


def _refusal_of(owner: str) -> str:
    """The output of the rule `refuse`, which is never made."""
    return f"logs/{owner or 'index.html'}/refused"


def _obstacle_to(tasks: Iterable[Task]) -> InputError | None:
    return obstacles.first_obstacle(path for task in tasks for path in (*task.files, task.log))


class Session:
    """It begins before the Snakefile defines its rules. `cores` are those of the run."""

    def __init__(
        self, project: Project, invocation: snakefile.Invocation, workers: Workers, cores: int = 1
    ) -> None:
        self.project = project
        self._invocation, self._workers, self._cores = invocation, workers, cores
        self._folder = Path.cwd()
        self.wiring = Wiring(project)
        self._freshness = Freshness([])
        self._stale: set[Task] = set()
        self._asked: set[Task] = set()
        self._refusals: dict[str, InputError] = dict(project.errors)
        self._blocked: set[str] = set()
        self._awaited: set[str] = set()
        self._failed: set[str] = set()
        self._has_begun = self._has_run_a_job = self._has_finished = False
        self._marks = recovery.Marks()
        self._vetted: dict[str, Traits | InputError | None] = {}
        self._ran: set[Task] = set()

    def begin(self) -> None:
        """Find each stock's jobs, mark the stale ones, and be ready to do them."""
        if self._invocation.only_lists:
            return
        self._start_again_in_utf8()
        self._stop_workers_on_interrupt()
        self._has_begun = True
        atexit.register(self._finish_at_exit)
        try:
            if self._invocation.is_one_job:
                self.wiring.follow_noted_traits()
                self._freshness = Freshness(self.wiring.tasks())
            else:
                self._plan()
            snakefile.give_python_a_plain_path(Path(stamps.FOLDER))
        except InputError as error:
            sys.exit(f"fishref: {error}")
        except OSError as error:
            sys.exit(f"fishref: {obstacles.explained(error, stamps.FOLDER) or error}")
        logging.raiseExceptions = False  # or a full disk gives a traceback for each line logged
        server.serve(self._do)

    def _start_again_in_utf8(self) -> None:
        """Snakemake writes its lock in the system's code page, and crashes on a name outside it."""
        names = [*self.project.names, *self.project.study_names]
        if outside := [name for name in names if not can_encode(name)]:
            self._workers.kill()
            if self._invocation.can_be_repeated and not sys.flags.utf8_mode:
                try:
                    sys.exit(run_python(["-m", "snakemake", *self._invocation.arguments]))
                except KeyboardInterrupt:
                    sys.exit(INTERRUPTED)
            sys.exit(
                f"fishref: The name {outside[0]} is outside this system's code page. "
                "Use `fishref run`, or set the environment variable PYTHONUTF8 to 1."
            )

    def _plan(self) -> None:
        obstacles.require_writable_project()
        self.wiring.learn_traits(self._traits_of, note=True)
        self._freshness = Freshness(self.wiring.tasks(), self.wiring.raw_checksums)
        own_files.set_aside(self._freshness.tasks, self._freshness)
        if self._invocation.runs_jobs and recovery.discard_unconfirmed(self._freshness.tasks):
            self._freshness = Freshness(self._freshness.tasks, self.wiring.raw_checksums)
        stale = self._freshness.stale()
        self._stale = set(stale)
        due = {task for task in stale if not task.is_optional}
        named = set(filter(None, map(self._freshness.maker, self._invocation.paths)))
        if self._invocation.only_reports and self._stale & (named or due):
            sys.exit("fishref: The results are missing or out of date. Run the workflow first.")
        lack_of_room = obstacles.lack_of_room(obstacles.BYTES_TO_START)
        if lack_of_room and due and self._invocation.runs_jobs:
            raise lack_of_room
        stamps.set_stamps(self._freshness, self._stale)
        for line in self.project.warnings:
            say(f"Warning: {line}")
        for line in why_stale(self._freshness, stale):
            say(line)

    def _stop_workers_on_interrupt(self) -> None:
        def interrupt(*_: object) -> NoReturn:
            # A second Ctrl-C would cut short the clean-up that removes the lock.
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            self._workers.kill()
            sys.exit(INTERRUPTED)

        is_main_thread = threading.current_thread() is threading.main_thread()
        if is_main_thread and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, interrupt)

    def inputs(self, rule: str) -> Callable[[Any], list[str]]:
        """The rule's input function: the job's stamp, and the files that it reads.

        A refused stock's jobs also wait for a file that is never made. A stock that cannot be
        written is left out of the index, or Snakemake would stop the whole run for it.
        """

        def inputs(wildcards: Mapping[str, str]) -> list[str]:
            task = self.wiring.task(rule, dict(wildcards.items()))
            if not self._has_begun:
                return task.input_paths
            if task not in self._asked and not self._invocation.is_one_job:
                self._look_ahead(task)
            owners = {each.owner for each in (task, *self._freshness.sources(task))}
            refused = sorted(owners & self._refusals.keys()) if self._may_run(task) else []
            paths = [path for path in task.input_paths if task.owner or not self._is_blocked(path)]
            return [stamps.stamp_of(task), *map(_refusal_of, refused), *paths]

        return inputs

    def _is_blocked(self, path: str) -> bool:
        task = self._freshness.maker(path)
        return task is not None and task.owner in self._blocked

    def _may_run(self, task: Task) -> bool:
        return task in self._stale or self._invocation.forces

    def _look_ahead(self, task: Task) -> None:
        """Refuse each stock whose part in this job would fail, before any old result is deleted."""
        needed = [each for each in self._freshness.lineage(task) if each not in self._asked]
        self._asked.update(needed)
        if self._invocation.runs_jobs:
            self._warm_up()
        for each in filter(self._may_run, needed):
            if isinstance(verdict := self._vet(each.owner), InputError):
                self._refusals[each.owner] = verdict
            if each.owner not in self._blocked and (error := _obstacle_to([each])):
                self._refusals.setdefault(each.owner, error)
                self._blocked.add(each.owner)

    def _vet(self, stock: str) -> Traits | InputError | None:
        """Have a worker read the stock, once. Gives its traits, or why it is refused."""
        if stock in self.project.stocks and stock not in self._vetted:
            if self._invocation.runs_jobs and not self._asked:
                self._workers.warm_up(min(self._cores, _WARM_WORKERS), TO_READ_A_STOCK)
            config, stored = self.project.stocks[stock], self.wiring.stored_stock(stock)
            try:
                self._vetted[stock] = self._workers.call("vet", stock, config, stored)
            except InputError as error:
                self._vetted[stock] = error
            except CrashError:
                self._vetted[stock] = None  # the job that crashes likewise has a log to put it in
        return self._vetted.get(stock)

    def _traits_of(self, stock: str) -> Traits | None:
        return verdict if isinstance(verdict := self._vet(stock), Traits) else None

    def command(self, wildcards: object, output: Any, threads: int) -> str:
        """A job's shell command. Snakemake does not track a param that takes `output`."""
        return server.command(str(output[-1]), threads, self.project.overrides)

    def _do(self, file: str, threads: int) -> bool:
        """Do the job that makes this file, and say whether it succeeded."""
        self._has_run_a_job = True
        task = self._freshness.maker(file)
        if task is None:
            self._refuse(file)
            return False
        self._ran.add(task)
        try:
            with self._marks.on(task):
                self._workers.call("perform", task, threads, log=task.log)
                self._make_way_after(task)
        except InputError as error:
            complain(error)
        except CrashError as error:
            crash = f"The step {task.rule} crashed; {task.log} has the details. {error}"
            complain(obstacles.lack_of_room() or crash)  # some libraries abort on a full disk
        except KeyboardInterrupt:
            pass
        else:
            return True
        self._failed.add(task.owner)
        return False

    def _warm_up(self) -> None:
        if due := self._stale & self._asked:
            steps = (
                module_of(task.stage.function) for task in self._freshness.tasks if task in due
            )
            modules = ["fishref.runtime.perform", *steps]
            self._workers.warm_up(min(self._cores, _WARM_WORKERS), list(dict.fromkeys(modules)))

    def _refuse(self, file: str) -> None:
        for owner, error in self._refusals.items():
            if file == _refusal_of(owner):
                with suppress(OSError):
                    Path(file).with_name("refuse.log").write_text(f"{error}\n", encoding="utf-8")
                complain(error)
                self._failed.add(owner)
                return
        complain(f"No job makes {file}.")

    def _make_way_after(self, task: Task) -> None:
        """The next jobs start by deleting their old files, and the user may have been at those."""
        following = [each for each in self._asked if task in self._freshness.sources(each)]
        self._wait_until_closed(following)
        try:
            own_files.set_aside(following, self._freshness)
        except OSError as error:
            raise obstacles.explained(error, "results") or CrashError(error) from None

    def _wait_until_closed(self, following: list[Task]) -> None:
        if error := _obstacle_to(following):
            if error.place not in self._awaited:
                self._awaited.add(error.place)
                complain(f"{error.place}: {error.problem} The run waits a minute for you.")
            deadline = time.monotonic() + _TIME_TO_CLOSE
            while error := _obstacle_to(following):
                if self._workers.stopped or time.monotonic() > deadline:
                    raise error
                time.sleep(0.2)

    def _finish_at_exit(self) -> None:
        if self.finish():  # Snakemake would end as it does when a job has failed
            os._exit(INTERRUPTED)

    def finish(self) -> bool:
        """Tidy up and sum up, even if jobs failed or none ran. Gives whether Ctrl-C ended it."""
        if self._has_finished or not self._has_begun:
            return False
        self._has_finished = True
        if not self._folder.is_dir():
            return False
        with chdir(self._folder):  # after `--directory`, Snakemake has gone back to where it began
            return self._finish_here()

    def _finish_here(self) -> bool:
        tasks, is_interrupted = self._freshness.tasks, self._workers.stopped
        if is_interrupted:
            self._workers.close()
            recovery.discard_unconfirmed(tasks)
            lines = ["fishref: Interrupted. Run it again to do the jobs that are left."]
        else:
            self._marks.confirm_all()
            if self._has_run_a_job:
                recovery.discard_unconfirmed(tasks)
            lines = self._sum_up()
            self._workers.close()
        if not self._invocation.is_one_job:
            lines[:0] = own_files.put_back(tasks)
        if lines:
            say("\n".join(["", *lines]))
        return is_interrupted

    def _sum_up(self) -> list[str]:
        due, now = self._stale & self._asked, self._freshness
        # A job on a cluster is not seen here, but it starts with the removal of its old record.
        has_run = self._has_run_a_job or any(
            now.record(task) and not Path(task.record).exists() for task in due
        )
        if self._invocation.is_one_job or not self._asked or (due and not has_run):
            return []
        if has_run:
            now = Freshness(now.tasks)
            index = partial_index(now)
            if index and any(task.rule == "index" for task in self._asked):
                with suppress(InputError, CrashError):
                    self._workers.call("perform", index)
        lines = self._tidy(now) if self._invocation.runs_jobs else []
        is_wanted = self._invocation.runs_jobs and not self._invocation.is_silent
        return [*lines, *last_words(now, self._failed)] if is_wanted else lines

    def _tidy(self, now: Freshness) -> list[str]:
        """Remove the files that the stocks of this run should not have, if it is known which."""
        owners = {task.owner for task in self._asked} - self._refusals.keys()
        lines = remove_leftovers(now, sorted(filter(self.wiring.is_settled, owners)))
        tasks = [task for task in now.tasks if task.owner in owners]
        remove_empty_tables(now, tasks, self._invocation.paths, self._ran)
        return lines
