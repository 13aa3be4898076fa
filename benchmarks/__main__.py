"""`python -m benchmarks [PART ...]` prints seconds and targets, for all parts or for some."""

import os
import sys

MOST_MEGABYTES = 1024

if __name__ == "__main__":
    os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"  # before NumPy loads

    import pandas as pd

    from benchmarks import ices, kernels, vpa, workflow

    parts = {
        # These go first, since a process's peak memory starts at that of its parent.
        "workflow": workflow.rows,
        "last_release": workflow.last_release,
        "scaling": workflow.scaling,
        "kernels": kernels.rows,
        "ices": ices.rows,
        "vpa": vpa.rows,
    }
    if unknown := set(sys.argv[1:]) - set(parts):
        sys.exit(f"Unknown: {', '.join(unknown)}. Choose from {', '.join(parts)}.")
    for name in sys.argv[1:] or parts:
        table = pd.DataFrame(parts[name]())
        missed = (table.fishref > table.target) | (table.get("peak MB", 0) > MOST_MEGABYTES)
        table["verdict"] = ["MISSED" if each else "" for each in missed]
        print(
            f"\n{name}, in seconds",
            table.to_string(index=False, na_rep="", float_format="{:.3g}".format),
            sep="\n",
            flush=True,
        )
