"""`fishref job`: do one job in this process, from the files that earlier jobs have left."""

from argparse import Namespace
from pathlib import Path

from fishref.errors import InputError
from fishref.runtime.freshness import Freshness
from fishref.runtime.perform import perform
from fishref.runtime.wiring import Wiring


def main(options: Namespace) -> int:
    """Write the job's files and its record."""
    wiring = Wiring.load(dict(setting.partition("=")[::2] for setting in options.config))
    task = Freshness(wiring.tasks()).maker(options.file.as_posix())
    if task is None:
        remedy = "Name a file under results/. `fishref check` says why a stock is refused."
        raise InputError(options.file.as_posix(), "No job makes this file.", remedy)
    if task.owner in wiring.project.errors:
        raise wiring.project.errors[task.owner]
    for path in task.input_paths:
        if not Path(path).exists():
            remedy = f"Make it first, with `fishref job {path}`."
            raise InputError(path, "The job needs this file, which is not there.", remedy)
    perform(task, options.threads)
    return 0
