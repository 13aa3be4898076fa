"""All of ICES's points for one stock, on one core, with the bootstraps of its curves."""

import tempfile
import time
from collections.abc import Iterator
from contextlib import chdir
from pathlib import Path
from typing import Any

import yaml

from benchmarks.kernels import SIMULATED
from validation.pipeline import Run
from validation.reference import DATA, REFERENCE

_REAL = [REFERENCE / "corpus/fl_ple4", REFERENCE / "corpus/sam_nscod", DATA / "herring_ireland"]


def rows() -> Iterator[dict[str, Any]]:
    """Seconds from the fitted curves to the table of points, from a two-line stock file."""
    for path in _REAL if DATA.is_dir() else [SIMULATED]:
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            Path("config/stocks").mkdir(parents=True)
            settings = {"assessment": str(path), "framework": "ices"}
            Path("config/stocks/x.yaml").write_text(yaml.safe_dump(settings))
            run = Run("x", Path(folder))
            run.file("sr_models")
            began = time.perf_counter()
            run.file("ices_reference_points")
            yield {"work": path.name, "fishref": time.perf_counter() - began, "target": 10}
