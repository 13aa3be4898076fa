"""The script of every rule. Snakemake supplies the `snakemake` object."""

import gc
import sys
from pathlib import Path

# In a checkout the library lies beside this file, and that copy wins over an installed one.
sys.path.insert(0, str(Path(__file__).parent))

# Most jobs are short, and collecting garbage while pandas loads is a fifth of their time.
gc.set_threshold(100_000)

from fishref.steps.run import run  # noqa: E402

run(globals()["snakemake"])
gc.freeze()  # and so is collecting it on the way out
