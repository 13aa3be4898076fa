"""Whole runs of Snakemake on two cores: wall time, and the peak memory of the largest job."""

import os
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.kernels import SIMULATED
from fishref.commands.run import snakemake
from validation.reference import CHECKOUT, DATA

_TENFOLD = {
    "replicates": (
        "reference_points: {replicates: 100000}\nprojection: {replicates: 100000}\nmse: "
        "{replicates: 10000}"
    ),
    "years": "reference_points: {years: 720}\nprojection: {years: 330}",
}


def _run(work: str, folder: Path, target: float, *targets: str) -> dict[str, Any]:
    begun = time.perf_counter()
    process = subprocess.Popen(
        snakemake("2", *targets, "--quiet", "all"), cwd=folder, stdout=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)  # its peak is that of its largest descendant
    if status:
        raise RuntimeError(f"{work} failed")
    taken = time.perf_counter() - begun
    return {
        "work": work,
        "fishref": taken,
        "target": target,
        "peak MB": round(usage.ru_maxrss / 1024),
    }


def _project(folder: Path, stocks: int = 1, settings: str = "") -> Path:
    assessment = DATA / "frasyr_example" if DATA.is_dir() else SIMULATED
    (folder / "config" / "stocks").mkdir(parents=True)
    for number in range(stocks):
        text = f"assessment: '{assessment}'\n{settings}\n"
        (folder / "config" / "stocks" / f"stock{number}.yaml").write_text(text, encoding="utf-8")
    return folder


def rows() -> Iterator[dict[str, Any]]:
    """One stock, everything bundled, and the reruns."""
    with tempfile.TemporaryDirectory() as name:
        one, bundled = _project(Path(name, "one")), Path(name, "bundled")
        yield _run("One real stock to its report", one, 30)
        with (one / "config/stocks/stock0.yaml").open("a") as file:
            file.write("scenarios: {best: {select: {curve: HS, shifts: [1991]}}}\n")
        yield _run(
            "  then a shift in 1991, to its ABC", one, float("nan"), "results/stock0/tables/abc.csv"
        )
        for part in ("config", "resources"):
            shutil.copytree(CHECKOUT / part, bundled / part)
        yield _run("Everything bundled, from nothing", bundled, 120)
        yield _run("A rerun with nothing to do", bundled, 3)
        shutil.rmtree(bundled / "results" / "studies")
        study = "results/studies/limit_points/tables/study_probabilities.csv"
        yield _run("The limit study, 72 cells × 100", bundled, 30, study)


def scaling() -> Iterator[dict[str, Any]]:
    """One stock with ten times the replicates or years, and ten stocks. The target is tenfold."""
    with tempfile.TemporaryDirectory() as name:
        base = _run("One stock", _project(Path(name, "one")), float("nan"))
        yield base
        for what, settings in _TENFOLD.items():
            yield _run(
                f"10 × {what}", _project(Path(name, what), 1, settings), 10 * base["fishref"]
            )
        yield _run("10 × stocks", _project(Path(name, "stocks"), 10), 10 * base["fishref"])
