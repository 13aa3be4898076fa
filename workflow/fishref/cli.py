"""The `fishref` command."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from fishref.errors import InputError
from fishref.terminal import keep_every_letter
from fishref.version import __version__


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "fishref", description="From a stock assessment to reference points, advice and a report."
    )
    parser.add_argument("--version", action="version", version=f"fishref {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, purpose: str, in_project: bool = False) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        if in_project:
            sub.add_argument(
                "-d", "--directory", type=Path, help="the project; by default this folder"
            )
        return sub

    init = command("init", "Write a commented project for an assessment.")
    init.add_argument("folder", type=Path, metavar="DIR")
    init.add_argument(
        "--assessment", type=Path, required=True, metavar="FILE", help="a file or folder"
    )
    init.add_argument("--name", help="the stock's name; by default the assessment's")
    check = command("check", "Validate every stock, and print what was read and assumed.", True)
    run = command("run", "Run the workflow. Other arguments go to Snakemake.", True)
    run.add_argument("--slurm", action="store_true", help="submit the jobs to Slurm")
    run.add_argument("--verbose", action="store_true", help="show all that Snakemake says")
    explain = command("explain", "Print how a table or figure was made, back to the raw files.")
    explain.add_argument("path", type=Path)
    verify = command("verify", "Recompute in a scratch folder and report tables that differ.", True)
    for sub in (check, verify):
        sub.add_argument("project", type=Path, nargs="?", help="the same as --directory")
    for sub in (run, verify):
        sub.add_argument("-c", "--cores", default="all", help="cores to use; by default all")
    compare = command("compare", "Show what moved between two runs.")
    for name in ("before", "after"):
        compare.add_argument(name, type=Path, help="a project, its results, or one stock's results")
    compare.add_argument("--output", type=Path, default=Path("comparison"), help="where to write")
    job = command(
        "job", "Do only the job that makes a file, from the results that are there.", True
    )
    job.add_argument("file", type=Path, help="such as results/cod/tables/abc.csv")
    job.add_argument("--threads", type=int, default=1)
    job.add_argument("--config", nargs="*", default=[], metavar="KEY=VALUE", help="as Snakemake's")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    keep_every_letter()
    parser = _parser()
    options, extra = parser.parse_known_args(arguments)
    if extra and options.command != "run":
        parser.error(f"unrecognised arguments: {' '.join(extra)}")
    options.extra = extra
    try:
        if folder := getattr(options, "project", None) or getattr(options, "directory", None):
            if not folder.is_dir():
                raise InputError(str(folder), "There is no such folder.", "Name a project folder.")
            os.chdir(folder)
        return int(import_module(f"fishref.commands.{options.command}").main(options))
    except InputError as error:
        print(f"fishref: {error}", file=sys.stderr)
        return 1
    except BrokenPipeError:  # as in `fishref explain ... | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except KeyboardInterrupt:
        return 130
