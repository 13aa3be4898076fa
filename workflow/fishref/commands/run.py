"""`fishref run`: Snakemake on this project, wherever fishref is installed."""

from argparse import Namespace
from contextlib import nullcontext
from pathlib import Path

from snakemake import cli

from fishref.commands.display import one_display
from fishref.workspace import SNAKEFILE, WORKFLOW


def main(options: Namespace) -> int:
    """Run the workflow in this process, so that Ctrl-C reaches it, carrying on past a bad stock."""
    own = Path("profiles/slurm")
    profile = ["--profile", str(own if own.is_dir() else WORKFLOW / own)] if options.slurm else []
    # Targets come first, where no option can swallow them.
    arguments = [*options.extra, *profile, "--snakefile", str(SNAKEFILE), "--keep-going"]
    try:
        with nullcontext() if options.verbose else one_display():
            cli.main([*arguments, "--cores", options.cores])
    except SystemExit as ending:
        if isinstance(ending.code, str):
            raise
        return ending.code or 0
    return 0
