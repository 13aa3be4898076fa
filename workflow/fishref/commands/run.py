"""`fishref run`: Snakemake on this project, wherever fishref is installed."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from fishref.runtime.launch import finish_sessions
from fishref.runtime.obstacles import require_writable_project
from fishref.runtime.processes import can_encode, run_python
from fishref.runtime.snakefile import run_snakemake
from fishref.terminal import say
from fishref.workspace import SNAKEFILE, WORKFLOW


def _arguments(options: Namespace) -> list[str]:
    # Targets come first, where no option can swallow them.
    arguments = [*options.extra, "--snakefile", str(SNAKEFILE), "--cores", options.cores]
    if options.slurm:
        own = Path("profiles/slurm")
        arguments += ["--profile", str(own if own.is_dir() else WORKFLOW / own)]
    if not options.verbose and "--logger" not in options.extra:
        arguments += ["--logger", "fishref"]
    return [*arguments, "--keep-going", "--rerun-incomplete"]


def _check_config(words: list[str]) -> None:
    """No rule of the user's is run here, so a key that fishref does not read has no effect."""
    parser = ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("-C", "--config", nargs="*", default=[])
    keys = [word.partition("=")[0] for word in parser.parse_known_args(words)[0].config]
    if keys:
        from fishref.config.project import looks_like_ours, unread
        from fishref.config.shared import ProjectConfig

        for key in (key for key in keys if key not in ProjectConfig.model_fields):
            if looks_like_ours(key):
                raise unread(key)
            say(f"Warning: {unread(key)}")


def main(options: Namespace) -> int:
    """Run the workflow, carrying on past a bad stock."""
    _check_config(options.extra)
    require_writable_project()
    names = [str(path) for path in (Path.cwd(), *Path("config").glob("*/*"))]
    if not all(map(can_encode, names)) and not sys.flags.utf8_mode:
        # Snakemake writes its lock and its log in the code page, unless Python is told otherwise.
        return run_python(["-m", "snakemake", *_arguments(options)])
    status = run_snakemake(_arguments(options))
    if finish_sessions():
        raise KeyboardInterrupt
    if isinstance(status, str):
        sys.exit(status)
    return status
