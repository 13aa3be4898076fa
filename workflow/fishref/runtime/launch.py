"""What happens as a Snakefile is read, before the rest of the library has loaded."""

import atexit
import gc
import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from fishref.errors import InputError
from fishref.runtime import snakefile
from fishref.runtime.workers import Workers
from fishref.terminal import keep_every_letter

if TYPE_CHECKING:
    from fishref.runtime.session import Session

_sessions: "list[tuple[object, Session]]" = []


def session_of(workflow: Any, config: Mapping[str, Any]) -> "Session":
    """The workflow's one session. Each `use rule` statement reads a module's Snakefile again."""
    for known, session in _sessions:
        if known is workflow:
            return session
    invocation, workers = snakefile.Invocation.of_this_process(), Workers()
    keep_every_letter()
    snakefile.keep_default_target(workflow)
    if invocation.runs_jobs and not invocation.is_one_job:
        workers.head_start()
    # Looking for garbage among the loaded modules, again and again, is a tenth of an idle run.
    gc.freeze()
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)  # nor at the end

    from fishref.config.project import Project
    from fishref.runtime.session import Session

    try:
        project = Project(config)
        project.require_stocks()
    except InputError as error:
        sys.exit(f"fishref: {error}")
    session = Session(project, invocation, workers, snakefile.cores_of(workflow))
    _sessions.append((workflow, session))
    session.begin()
    return session


def finish_sessions() -> bool:
    """End this process's sessions now, and not when it exits. Gives whether one was interrupted."""
    interrupted = [session.finish() for _, session in _sessions]
    _sessions.clear()
    return any(interrupted)
