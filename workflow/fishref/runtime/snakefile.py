"""The one module of the library that calls Snakemake.

It uses Snakemake's command line, and `rules.<name>` in a Snakefile. Only `keep_default_target`
reaches into Snakemake's own objects.
"""

import os
import re
import runpy
import shlex
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

_RUNS_NO_JOB = (
    r"-[fFkpq]*[nt][a-zA-Z]*|-[lSD]|--(dry-?run|touch|unlock|lint|list.*|.*summary"
    r"|dag|d3dag|.*graph|archive|cleanup-.*|delete-.*|print-compilation)"
)


@dataclass(frozen=True)
class Invocation:
    """What the command line asks of Snakemake. A profile's flags are not seen, and need not be."""

    arguments: Sequence[str]
    is_command: bool = True

    @classmethod
    def of_this_process(cls) -> "Invocation":
        """A program that calls Snakemake's API has its own command line, which is not read."""
        program = Path(sys.argv[0])
        name = program.parent.name if program.name == "__main__.py" else program.name
        return cls(sys.argv[1:]) if name.startswith("snakemake") else cls([], is_command=False)

    def _has(self, flags: str) -> bool:
        return any(re.fullmatch(flags, word.partition("=")[0]) for word in self.arguments)

    @property
    def paths(self) -> list[str]:
        """Its words as paths from the project's folder. Some of them are its targets."""
        here = Path.cwd()
        whole = (Path(os.path.normpath(here / word)) for word in self.arguments)
        return [path.relative_to(here).as_posix() for path in whole if path.is_relative_to(here)]

    @property
    def is_one_job(self) -> bool:
        """Whether another Snakemake started this one for a job, as on a cluster."""
        return self._has("--target-jobs")

    @property
    def only_lists(self) -> bool:
        """Whether it asks about the rules alone."""
        return self._has("-l|--(lint|list|list-rules|list-target-rules|print-compilation)")

    @property
    def runs_jobs(self) -> bool:
        """Whether it runs the jobs that are due."""
        return not (self._has(_RUNS_NO_JOB) or self.only_reports)

    @property
    def only_reports(self) -> bool:
        """Whether it asks for Snakemake's own report of the results that are there."""
        return self._has("--report") and not self._has("--report-after-run")

    @property
    def forces(self) -> bool:
        """Whether it may run jobs that are not stale."""
        return self._has("-[knpq]*[fFR].*|--force(all|run)?")

    @property
    def is_silent(self) -> bool:
        """Whether it says `--quiet all`."""
        return bool(re.search(r"(?<!\S)(-q|--quiet)[ =](\w+ )*all\b", " ".join(self.arguments)))

    @property
    def can_be_repeated(self) -> bool:
        """Whether this is Snakemake's own command, still in the folder where it began."""
        return self.is_command and not self._has("-d.*|--directory")


def has_rule(rules: Any, name: str) -> bool:
    """Whether a Snakefile's `rules` has one of this name so far."""
    from snakemake.exceptions import WorkflowError

    try:
        getattr(rules, name)
    except (WorkflowError, AttributeError):
        return False
    return True


def run_snakemake(arguments: Sequence[str]) -> int | str:
    """Do `python -m snakemake ...` in this process. Gives its status, or its last message."""
    before = sys.argv
    sys.argv = ["snakemake", *arguments]
    try:
        runpy.run_module("snakemake", run_name="__main__")
    except SystemExit as ending:
        return ending.code or 0
    finally:
        sys.argv = before
    return 0


def cores_of(workflow: Any) -> int:
    """Those of `--cores`, which a run on a cluster need not have."""
    from snakemake.exceptions import WorkflowError

    try:
        return int(workflow.cores or 1)
    except WorkflowError:
        return 1


def give_python_a_plain_path(folder: Path) -> None:
    """Snakemake puts Python's path into a cluster's commands unquoted, and a space breaks them.

    So where the path needs quotes, a script in `folder` stands in for it.
    """
    if sys.platform == "win32" or shlex.quote(sys.executable) == sys.executable:
        return
    script, text = folder / "python", f'#!/bin/sh\nexec {shlex.quote(sys.executable)} "$@"\n'
    # Other jobs may be reading it, so it is written only if it must change.
    if not script.exists() or script.read_text(encoding="utf-8") != text:
        folder.mkdir(parents=True, exist_ok=True)
        script.write_text(text, encoding="utf-8")
        script.chmod(0o755)
    whole = str(script.absolute())
    sys.executable = whole if shlex.quote(whole) == whole else str(script)


def keep_default_target(workflow: Any) -> None:
    """Keep the reports the default target of a Snakefile that only includes fishref's.

    Snakemake forgets an included file's default target, and offers no way to keep it. Released
    projects have such a Snakefile, so this uses Snakemake's internals. If those change, it does
    nothing, and such a project needs `snakemake all`, or the Snakefile that `init` now writes.
    """

    def choose_and_check(check: Callable[[], None]) -> None:
        with suppress(AttributeError, IndexError):
            marked = [rule.name for rule in workflow.rules if rule.ruleinfo.default_target]
            workflow.default_target = marked[-1]
        check()

    with suppress(AttributeError):
        if workflow.default_target is None:  # or a rule of the project's own came first
            its_own = workflow.check
            workflow.check = lambda: choose_and_check(its_own)
