"""The script of every rule. Snakemake supplies the `snakemake` object."""

import sys
from pathlib import Path

# In a checkout the library lies beside this file, and that copy wins over an installed one.
sys.path.insert(0, str(Path(__file__).parent))

from fishref.steps.run import run

run(globals()["snakemake"])
