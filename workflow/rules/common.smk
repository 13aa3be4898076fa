import atexit
import gc
import re
import sys
from pathlib import Path

# In a checkout the library lies beside the rules, and that copy wins over an installed one.
sys.path.insert(0, str(Path(str(workflow.current_basedir)).parent))

from fishref.runtime.workers import Workers

WORKERS = Workers()
if not workflow.output_settings.dryrun:  # which is also how `explain` and `verify` read the rules
    WORKERS.head_start()
# Looking for garbage among the loaded modules, again and again, is a tenth of an idle run.
gc.freeze()
gc.set_threshold(100_000)
atexit.register(gc.freeze)  # nor at the end

from fishref.reporting.captions import Captions
from fishref.runtime.session import Session
from fishref.runtime.task import Step

SESSION = Session(workflow, config, WORKERS)
PROJECT = SESSION.project
# The longest chain of jobs goes first, and the figures fill the cores that it leaves.
LONGEST_CHAIN = 1
RESULTS = "results/{stock}"
STUDY = "results/studies/{study}"
MEANS = ["biology", "weight", "maturity", "m", "f_current", "selectivity"]
BIOLOGY = ["framework", "units", "biology", "simulation", "ices.fbar_ages"]
BIOLOGY += [f"{name}_years" for name in MEANS]
PAST_RECRUITS = [f"recruitment.{key}" for key in ("years", "exclude", "weights", "hatchery")]


wildcard_constraints:
    stock="|".join(map(re.escape, PROJECT.names)) or "(?!)",
    study="|".join(map(re.escape, PROJECT.study_names)) or "(?!)",
    part=r"\d+",


def stored(*names, folder=RESULTS):
    """Parquet files, by name."""
    return {name: f"{folder}/data/{name}.parquet" for name in names}


def tables(*names, folder=RESULTS):
    """Output tables, each as Parquet and as CSV."""
    csv = {f"{name}_csv": f"{folder}/tables/{name}.csv" for name in names}
    return stored(*names, folder=folder) | csv


def record(name, folder=RESULTS):
    """The audit record of a job."""
    return f"{folder}/provenance/{name}.json"


def each_part(pattern):
    """An input for each part of a stock's MSE."""
    return lambda wildcards: [
        pattern.format(stock=wildcards.stock, part=part)
        for part in PROJECT.mse_parts(wildcards.stock)
    ]


def steps_so_far(wildcard):
    """The rules defined until now that run a step once for each stock, or for each study."""
    return [r for r in workflow.rules if r.wildcard_names == {wildcard} and r.params.get("step")]


def tables_so_far(wildcard):
    """The names of those rules' tables."""
    names = (name for rule in steps_so_far(wildcard) for name in rule.output.keys())
    return [name.removesuffix("_csv") for name in names if name.endswith("_csv")]


def records_so_far(wildcard, folder):
    """Those rules' records, as inputs."""
    return [record(rule.name, folder) for rule in steps_so_far(wildcard)]
