"""Small stocks and projects that many tests share."""

import re
import shutil
import subprocess
import sys
from contextlib import chdir
from dataclasses import replace
from graphlib import TopologicalSorter
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from fishref import Biology, ControlRule, Curve, Recruitment, RecruitmentModel, Start
from fishref.runtime.freshness import Freshness
from fishref.runtime.perform import perform
from fishref.runtime.wiring import Wiring
from validation.reference import CHECKOUT

SIMULATED = CHECKOUT / "resources" / "simulated" / "assessment"
MARKUP = "<script>alert(1)</script> {{ 7 * 7 }}"
TITLE = '</script><i>Usual & "so"'
FORMULA = "=1+1 <b>$x_$"
QUICK = {
    "assessment": str(SIMULATED),
    "diagnostics": {"bootstraps": 20, "msy_bootstraps": 5, "msy_replicates": 20},
    "reference_points": {"replicates": 200},
    "projection": {"replicates": 200, "years": 14, "betas": [0, 0.8, 1]},
    "mse": {"replicates": 100, "inner_replicates": 10},
}
VPA = {
    "assessment": {
        "path": str(SIMULATED),
        "vpa": {"indices": {"larvae": {"kind": "N", "ages": 0}, "eggs": "SSB", "trawl": "B"}},
    },
    "vpa_diagnostics": {"bootstraps": 5},
}
ICES = {
    "framework": "ices",
    "diagnostics": {"msy_bootstraps": None, "msy_replicates": None},
    "projection": {"betas": None},
}
"""Laid over those, this takes out the keys that ICES's framework refuses."""

SARDINE = Biology.from_vectors(
    m=0.4,
    weight=[16, 43, 71, 90, 114],
    maturity=[0, 0.25, 1, 1, 1],
    f=[0.254, 0.146, 0.249, 0.43, 0.43],
    catch_equation="pope",
)
START = Start(2019, np.array([[np.nan, 2790, 1020, 957, 381]]), (240e3, 245e3, 251e3), 71e3)
RULE = ControlRule(1.0, 990e3, 454e3, 63e3)


def hockey(sd=0.0, rho=0.0, a=0.0276, b=736e3, **more):
    return Recruitment((RecruitmentModel(Curve("HS"), a, b, sd, rho, **more),))


def two_identical_sexes(biology):
    doubled = {
        name: np.repeat(value, 2, axis=-2)
        for name, value in vars(biology).items()
        if isinstance(value, np.ndarray) and value.ndim > 1
    }
    return replace(biology, recruit_share=np.array([0.5, 0.5]), **doubled)


def write_project(folder, **stocks):
    """A project whose stocks have the quick settings, overlaid with their own."""
    (folder / "config" / "stocks").mkdir(parents=True, exist_ok=True)
    for name, own in stocks.items():
        merged = QUICK | own
        for key in QUICK.keys() & own.keys() - {"assessment"}:
            merged[key] = QUICK[key] | own[key]
        text = yaml.safe_dump(merged, sort_keys=False, allow_unicode=True)
        (folder / "config" / "stocks" / f"{name}.yaml").write_text(text, encoding="utf-8")
    return folder


def copy_tables(folder):
    return shutil.copytree(SIMULATED, folder)


def with_varying_biology(folder):
    """The simulated tables, with M and maturity lower before 2000 and catch weights 20% higher."""
    copy_tables(folder)
    for name, source, early, late in (
        ("M", "M", 0.8, 1),
        ("maa", "maa", 0.5, 1),
        ("weca", "waa", 1.2, 1.2),
    ):
        table = pd.read_csv(folder / f"{source}.csv", comment="#", index_col="year")
        table.mul(np.where(table.index < 2000, early, late), axis=0).to_csv(folder / f"{name}.csv")
    return folder


def command(folder, *arguments, check=True, python=sys.executable, before=(), **options):
    """Run `python -m ...` in a folder; the result's `stdout` holds all that it printed."""
    done = subprocess.run(
        [*before, python, "-m", *map(str, arguments)],
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        timeout=800,
        **options,
    )
    assert not check or done.returncode == 0, done.stdout[-4000:]
    return done


def snakemake(folder, *arguments, cores=1, check=True, snakefile=CHECKOUT / "Snakefile"):
    return command(folder, "snakemake", *arguments, "-s", snakefile, "--cores", cores, check=check)


def pending(folder, *arguments, **options):
    """The jobs that a run would start, as {stock: rules}."""
    found, out = {}, snakemake(folder, *arguments, "--dry-run", **options).stdout
    for stock, rule in re.findall(r"log: logs/(.*)/(\w+?)(?:_\d+)?\.log", out):
        found.setdefault(stock, set()).add(rule)
    return found


def stale(folder):
    """The jobs that the records find stale, as `pending` gives them but without Snakemake."""
    found = {}
    with chdir(folder):
        for task in Freshness(Wiring.load().tasks()).due():
            if task.owner:
                found.setdefault(task.owner, set()).add(re.sub(r"_\d+$", "", Path(task.log).stem))
    return found


def do_jobs(folder, targets):
    """Make these files in this process: what a run does, but without Snakemake or workers."""
    with chdir(folder):
        freshness = Freshness(Wiring.load().tasks())
        due = set(freshness.stale())
        needed = {each for path in targets for each in freshness.lineage(freshness.maker(path))}
        sources = {task: freshness.sources(task) for task in needed}
        for task in TopologicalSorter(sources).static_order():
            if task in due:
                perform(task)


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.name[0] != "."}


def copy_of_fishref(folder):
    """The workflow and its library, to be edited. Gives the Snakefile."""
    shutil.copytree(CHECKOUT / "workflow", folder / "workflow")
    return Path(shutil.copy2(CHECKOUT / "Snakefile", folder))
