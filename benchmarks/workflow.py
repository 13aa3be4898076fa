"""Whole runs of Snakemake on two cores: wall time, and the peak memory of the largest process."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.kernels import SIMULATED
from validation.reference import CHECKOUT, DATA

RELEASE, LAST_RELEASE = "4d9fdf4", "f50679c"
Timing = tuple[float, int]
"""Seconds and megabytes."""
_ROUNDS = 3
_NO_RIVALS = "mse: {pairs: [{truth: best, assumed: best}]}"
"""The work that the release does by default."""
_TENFOLD = {
    "replicates": (
        "reference_points: {replicates: 100000}\nprojection: {replicates: 100000}\nmse: "
        "{replicates: 10000}"
    ),
    "years": "reference_points: {years: 720}\nprojection: {years: 330}",
}


def _run(folder: Path, *targets: str, fishref: Path = CHECKOUT) -> Timing:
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


def _release(folder: Path, commit: str = RELEASE) -> Path:
    """The release's own files, from git's history."""
    folder.mkdir()
    archive = subprocess.check_output(["git", "archive", commit], cwd=CHECKOUT)
    subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
    return folder


def _bundled(folder: Path, source: Path) -> Path:
    for part in ("config", "resources"):
        shutil.copytree(source / part, folder / part)
    return folder


def _warm_up(fishref: Path, folder: Path) -> None:
    """Compiling happens once for each install, and is not timed."""
    (_project(folder) / "config/studies").mkdir()
    (folder / "config/studies/small.yaml").write_text("data_sets: 2\n")
    _run(folder, fishref=fishref)


def _one_stock(fishref: Path, folder: Path) -> Iterator[Timing]:
    yield _run(_project(folder / "default"), fishref=fishref)
    yield _run(_project(folder / "one", settings=_NO_RIVALS), fishref=fishref)
    betas = f"projection: {{betas: {[step / 10 for step in range(1, 12)]}}}"
    yield _run(_project(folder / "one", settings=f"{_NO_RIVALS}\n{betas}"), fishref=fishref)


def _same_project(fishref: Path, folder: Path) -> Iterator[Timing]:
    yield _run(folder, fishref=fishref)
    yield _middle([_run(folder, fishref=fishref) for _ in range(_ROUNDS)])
    shutil.rmtree(folder / "results" / "studies")
    yield _run(folder, "results/studies/limit_points/tables/study_curves.csv", fishref=fishref)


def _middle(timings: Sequence[Timing]) -> Timing:
    return median(seconds for seconds, _ in timings), max(peak for _, peak in timings)


def _pairs(folder: Path) -> Iterator[tuple[Timing, Timing]]:
    """The release's timing and today's. They take turns, since a shared machine's speed drifts."""
    release = _release(folder / "release")
    then, now = folder / "then", folder / "now"
    _warm_up(release, then / "warm")
    _warm_up(CHECKOUT, now / "warm")
    rounds = []
    for turn in map(str, range(_ROUNDS)):
        before, after = _one_stock(release, then / turn), _one_stock(CHECKOUT, now / turn)
        rounds.append(list(zip(before, after, strict=True)))
    for pairs in zip(*rounds, strict=True):
        yield _middle([old for old, _ in pairs]), _middle([new for _, new in pairs])
    before = _same_project(release, _bundled(then / "same", release))
    after = _same_project(CHECKOUT, _bundled(now / "same", release))
    same = list(zip(before, after, strict=True))
    yield from same
    yield same[0][0], _run(_bundled(folder / "own", CHECKOUT))


def rows() -> Iterator[dict[str, Any]]:
    """Each piece of work beside the release's time. A target is seconds, or a share of that."""
    targets = {
        "One real stock to its report": lambda then: 0.55 * then,
        "The same without rival truths": lambda then: then / 2.5,
        "  then 11 other β, to its report": lambda _: 6.0,
        "All that the release bundles": lambda then: then / 1.8,
        "  then a rerun with nothing to do": lambda then: then,
        "The limit study, 72 cells × 100": lambda _: 30.0,
        "All that each bundles": lambda then: then,
    }
    with tempfile.TemporaryDirectory() as name:
        pairs = _pairs(Path(name))
        for (work, target), ((then, _), (now, peak)) in zip(targets.items(), pairs, strict=True):
            row = {"work": work, RELEASE: then, "fishref": now, "times faster": then / now}
            yield row | {"target": target(then), "peak MB": peak}


def _turns(projects: dict[Path, Path], count: int, anew: bool) -> list[Timing]:
    """For each fishref, the median run of its project, from nothing or with nothing to do."""
    timings: dict[Path, list[Timing]] = {fishref: [] for fishref in projects}
    for _ in range(count):
        for fishref, project in projects.items():
            for made in ("results", "logs", ".snakemake") if anew else ():
                shutil.rmtree(project / made, ignore_errors=True)
            timings[fishref].append(_run(project, fishref=fishref))
    return [_middle(each) for each in timings.values()]


def last_release() -> Iterator[dict[str, Any]]:
    """One stock and idle runs, which may take 1.1 and 1.2 times as long as the last release's."""
    with tempfile.TemporaryDirectory() as name:
        release = _release(Path(name, "release"), LAST_RELEASE)
        folders = {release: Path(name, "then"), CHECKOUT: Path(name, "now")}
        one = {fishref: _project(folder / "one") for fishref, folder in folders.items()}
        bundled = {
            fishref: _bundled(folder / "all", release) for fishref, folder in folders.items()
        }
        _turns(bundled, 1, anew=True)  # this also compiles the loops, and so is not timed
        measured = {
            "One real stock to its report": (1.1, _turns(one, 7, anew=True)),
            "  then a rerun with nothing to do": (1.2, _turns(one, 9, anew=False)),
            "The same rerun of all that is bundled": (1.2, _turns(bundled, 9, anew=False)),
        }
    for work, (share, ((then, _), (now, peak))) in measured.items():
        row = {"work": work, LAST_RELEASE: then, "fishref": now, "ratio": now / then}
        yield row | {"target": share * then, "peak MB": peak}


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
