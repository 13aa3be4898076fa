import sys
from pathlib import Path

# In a checkout the library lies beside the rules, and that copy wins over an installed one.
sys.path.insert(0, str(Path(str(workflow.current_basedir)).parent))

from fishref.runtime.launch import session_of

SESSION = session_of(workflow, config)

from fishref.frameworks import FRAMEWORKS
from fishref.reporting.captions import Captions
from fishref.runtime.patterns import any_of, empty_table_rules, outputs_of
from fishref.runtime.snakefile import has_rule
from fishref.steps.task import kind_of

# The longest chain of jobs goes first, and then the tables that the workbook waits for. The
# figures fill the cores that are left.
LONGEST_CHAIN, TABLES = 2, 1


wildcard_constraints:
    stock=any_of(SESSION.project.names),
    study=any_of(SESSION.project.study_names),
    part=r"\d+",


def inputs(name):
    """The files that a stage reads, and a stamp that is written anew when its job is stale.

    What each stage reads and makes is declared in `fishref/stages/catalog.py`, or by its framework.
    """
    return SESSION.inputs(name)


def flagged(files):
    """The files, with Snakemake's flags on folders and on the MSE's temporary parts."""
    flags = {"folder": directory, "part": temp}
    return {name: flags.get(kind_of(path), str)(path) for name, path in files.items()}


def outputs(name, category=None):
    """The files that a stage makes. With a `category` they are in `snakemake --report` too."""
    files = flagged(outputs_of(name, SESSION.wiring))
    if category and "page" in files:
        files["page"] = report(files["page"], caption="../report/page.rst", category=category)
    if category and "folder" in files:
        files["folder"] = report(
            files["folder"],
            patterns=["{name}.png"],
            caption="../report/figure.rst",
            category=category,
        )
    return files
