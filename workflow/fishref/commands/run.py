"""`fishref run`: Snakemake on this project, wherever fishref is installed."""

import subprocess
import sys
from argparse import Namespace
from pathlib import Path

from fishref.workspace import SNAKEFILE, WORKFLOW


def snakemake(cores: str, *arguments: str) -> list[str]:
    """The command line. Targets come first, where no option can swallow them."""
    options = ["--snakefile", str(SNAKEFILE), "--cores", cores, "--keep-going"]
    return [sys.executable, "-m", "snakemake", *arguments, *options]


def main(options: Namespace) -> int:
    """Run the workflow, carrying on past a bad stock."""
    own = Path("profiles/slurm")
    profile = ["--profile", str(own if own.is_dir() else WORKFLOW / own)] if options.slurm else []
    return subprocess.call(snakemake(options.cores, *options.extra, *profile))
