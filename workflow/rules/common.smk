import re
import sys
from pathlib import Path

# In a checkout the library lies beside the rules, and that copy wins over an installed one.
sys.path.insert(0, str(Path(str(workflow.current_basedir)).parent))

from fishref.errors import InputError
from fishref.workspace import Project

try:
    PROJECT = Project(config)
    PROJECT.require_stocks()
except InputError as error:
    sys.exit(f"fishref: {error}")

ENVIRONMENT = "../../environment.yml"
RESULTS = "results/{stock}"
STUDY = "results/studies/{study}"
STOCK = "results/{stock}/data/stock.parquet"


wildcard_constraints:
    stock="|".join(map(re.escape, PROJECT.names)) or "(?!)",
    study="|".join(map(re.escape, PROJECT.study_names)) or "(?!)",
    part=r"\d+",


def stored(*names, folder=RESULTS):
    """The Parquet files of these tables."""
    return [f"{folder}/data/{name}.parquet" for name in names]


def tables(*names, folder=RESULTS):
    """The Parquet and CSV files of these tables."""
    return stored(*names, folder=folder) + [f"{folder}/tables/{name}.csv" for name in names]


def record(name, folder=RESULTS):
    """The audit record of a job."""
    return f"{folder}/provenance/{name}.json"


def given(name):
    """A rule's settings and checksums, whose change reruns it."""
    return lambda wildcards: PROJECT.params(wildcards.stock, name)


def given_study(name):
    """The same for a study's rule."""
    return lambda wildcards: PROJECT.study_params(wildcards.study, name)


def unless_refused(wildcards):
    """For a bad settings file, a file that is never made, so that no old result is touched."""
    name = wildcards.get("stock") or f"studies/{wildcards.study}"
    return [f"logs/{name}/refused"] if name in PROJECT.errors else []


def mse_parts(wildcards):
    """The parts of a stock's MSE."""
    folder = f"results/{wildcards.stock}/mse_parts"
    return [f"{folder}/{part}.parquet" for part in PROJECT.mse_parts(wildcards.stock)]


def mse_part_records(wildcards):
    """The audit records of those parts."""
    folder = f"results/{wildcards.stock}"
    return [record(f"mse_part_{part}", folder) for part in PROJECT.mse_parts(wildcards.stock)]
