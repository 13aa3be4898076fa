"""Whole runs of Snakemake on two cores: wall time, and the peak memory of the largest process."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.kernels import SIMULATED
from validation.reference import CHECKOUT, DATA

RELEASE = "4d9fdf4"
_NO_RIVALS = "mse: {pairs: [{truth: best, assumed: best}]}"
"""The work that the release does by default."""
_TENFOLD = {
    "replicates": (
        "reference_points: {replicates: 100000}\nprojection: {replicates: 100000}\nmse: "
        "{replicates: 10000}"
    ),
    "years": "reference_points: {years: 720}\nprojection: {years: 330}",
}


def _run(folder: Path, *targets: str, fishref: Path = CHECKOUT) -> tuple[float, int]:
    """Seconds and megabytes."""
    options = ["--snakefile", str(fishref / "Snakefile"), "--cores", "2", "--quiet", "all"]
    begun = time.perf_counter()
    with tempfile.TemporaryFile("w+") as output:
        arguments = [sys.executable, "-m", "snakemake", *targets, *options]
        process = subprocess.Popen(arguments, cwd=folder, stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)  # its peak is that of its largest descendant
        if status:
            output.seek(0)
            raise RuntimeError(output.read())
    return time.perf_counter() - begun, round(usage.ru_maxrss / 1024)


def _project(folder: Path, stocks: int = 1, settings: str = "") -> Path:
    assessment = DATA / "frasyr_example" if DATA.is_dir() else SIMULATED
    (folder / "config" / "stocks").mkdir(parents=True, exist_ok=True)
    for number in range(stocks):
        text = f"assessment: '{assessment}'\n{settings}\n"
        (folder / "config" / "stocks" / f"stock{number}.yaml").write_text(text, encoding="utf-8")
    return folder


def _release(folder: Path) -> Path:
    """The release's own files, from git's history."""
    folder.mkdir()
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=CHECKOUT)
    subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
    return folder


def _timings(fishref: Path, folder: Path) -> Iterator[tuple[float, int]]:
    one, bundled, warm = folder / "one", folder / "bundled", _project(folder / "warm")
    (warm / "config/studies").mkdir()
    (warm / "config/studies/small.yaml").write_text("data_sets: 2\n")
    _run(warm, fishref=fishref)  # compiling happens once for each install, and is not timed
    yield _run(_project(folder / "default"), fishref=fishref)
    yield _run(_project(one, settings=_NO_RIVALS), fishref=fishref)
    betas = f"projection: {{betas: {[step / 10 for step in range(1, 12)]}}}"
    yield _run(_project(one, settings=f"{_NO_RIVALS}\n{betas}"), fishref=fishref)
    for part in ("config", "resources"):
        shutil.copytree(fishref / part, bundled / part)
    yield _run(bundled, fishref=fishref)
    yield min(_run(bundled, fishref=fishref) for _ in range(3))
    shutil.rmtree(bundled / "results" / "studies")
    yield _run(bundled, "results/studies/limit_points/tables/study_curves.csv", fishref=fishref)


def rows() -> Iterator[dict[str, Any]]:
    """Each piece of work beside the release's time. A target is seconds, or a share of that."""
    targets = {
        "One real stock to its report": lambda then: 0.55 * then,
        "The same without rival truths": lambda then: then / 2.5,
        "  then 11 other β, to its report": lambda _: 6.0,
        "All that each bundles, from nothing": lambda then: then,
        "A rerun with nothing to do": lambda then: then,
        "The limit study, 72 cells × 100": lambda _: 30.0,
    }
    with tempfile.TemporaryDirectory() as name:
        before = _timings(_release(Path(name, "release")), Path(name, "before"))
        after = _timings(CHECKOUT, Path(name, "after"))
        for (work, target), (then, _), (now, peak) in zip(
            targets.items(), before, after, strict=True
        ):
            row = {"work": work, RELEASE: then, "fishref": now, "times faster": then / now}
            yield row | {"target": target(then), "peak MB": peak}


def scaling() -> Iterator[dict[str, Any]]:
    """One stock with ten times the replicates or years, and ten stocks. The target is tenfold."""
    with tempfile.TemporaryDirectory() as name:
        projects = {
            "One stock": _project(Path(name, "one")),
            **{f"10 × {k}": _project(Path(name, k), 1, text) for k, text in _TENFOLD.items()},
            "10 × stocks": _project(Path(name, "stocks"), 10),
        }
        timings = {work: _run(folder) for work, folder in projects.items()}
    for work, (seconds, peak) in timings.items():
        target = 10 * timings["One stock"][0]
        yield {"work": work, "fishref": seconds, "target": target, "peak MB": peak}
