import re
import sys
from pathlib import Path

# In a checkout the library lies beside the rules, and that copy wins over an installed one.
sys.path.insert(0, str(Path(str(workflow.current_basedir)).parent))

from fishref.runtime.launch import session_of

SESSION = session_of(workflow, config)

from fishref.reporting.captions import Captions
from fishref.runtime.snakefile import Steps
from fishref.runtime.task import Step

PROJECT = SESSION.project
STEPS = Steps(rules)
# The longest chain of jobs goes first, and then the tables that the workbook waits for. The
# figures fill the cores that are left.
LONGEST_CHAIN, TABLES = 2, 1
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


def stamp(name):
    """A small input that is written anew whenever the records find the rule's job out of date."""
    return SESSION.stamp(name)


def step(name, function, settings=()):
    """Declare the function that the rule runs, and the settings that it reads. Gives its command."""
    STEPS.add(name, Step(function, settings))
    return SESSION.command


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


def each(pattern):
    """An input for each of the project's stocks or studies, or for each part of a stock's MSE."""
    return SESSION.each(pattern)


def steps_so_far(wildcard):
    """The rules defined until now that run a step once for each stock, or for each study."""
    return [step for step in STEPS.so_far() if step.wildcards == {wildcard}]


def outputs_so_far(wildcard, ending):
    """The names of those rules' outputs that end like this."""
    names = (name for step in steps_so_far(wildcard) for name in step.outputs)
    return [name for name in names if name.endswith(ending)]


def tables_so_far(wildcard):
    """The names of those rules' tables."""
    return [name.removesuffix("_csv") for name in outputs_so_far(wildcard, "_csv")]


def records_so_far(wildcard, folder):
    """Those rules' records, as inputs."""
    return [record(step.name, folder) for step in steps_so_far(wildcard)]
