"""Interrupts, crashes, dead workers, limits and installs that cannot be written to."""

import os
import re
import resource
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from fishref.runtime.workers import CrashError, Workers
from tests.helpers import command, copy_of_fishref, edit, snakemake, write_project
from validation.reference import CHECKOUT

SLOW = {"projection": {"years": 300}, "mse": {"replicates": 5000, "inner_replicates": 5000}}
LAUNCHERS = {
    "snakemake": ["snakemake", "--snakefile", CHECKOUT / "Snakefile"],
    "fishref": ["fishref", "run"],
}


def start_slow_run(folder, launcher):
    """A run in the middle of an MSE that would take minutes, and the processes under it."""
    write_project(folder, cod=SLOW)
    target = "results/cod/tables/mse.csv"
    run = subprocess.Popen(
        [sys.executable, "-m", *LAUNCHERS[launcher], "--cores", "2", target],
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while not (folder / "results/cod/mse_parts").exists():
        assert run.poll() is None
        time.sleep(0.05)
    time.sleep(0.3)
    return run, psutil.Process(run.pid).children(recursive=True)


def survivors(processes):
    """Those that have not ended soon. They are killed."""
    _, alive = psutil.wait_procs(processes, timeout=5)
    alive = [process for process in alive if process.status() != psutil.STATUS_ZOMBIE]
    for process in alive:
        process.kill()
    return alive


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


@pytest.mark.parametrize(
    ("launcher", "send"),
    [("fishref", os.killpg), ("fishref", os.kill), ("snakemake", os.kill)],
)
@pytest.mark.slow
def test_ctrl_c_leaves_no_lock_and_no_worker(tmp_path, launcher, send):
    run, workers = start_slow_run(tmp_path, launcher)
    send(run.pid, signal.SIGINT)
    assert workers
    assert survivors(workers) == []
    out = run.communicate()[0]
    assert run.returncode == 130
    assert "Interrupted" in out
    assert "Traceback" not in out
    assert list(tmp_path.glob(".snakemake/locks/*")) == []
    assert {"mse_part", "mse"} <= set(snakemake(tmp_path, "--dry-run").stdout.split())


def test_workers_end_with_a_run_that_is_killed_outright(tmp_path):
    run, workers = start_slow_run(tmp_path, "snakemake")
    run.kill()
    assert workers
    assert survivors(workers) == []
    run.communicate()


def test_a_worker_leaves_its_standard_input_alone():
    """On Windows NumPy cannot load while a thread reads it."""
    workers = Workers()
    with pytest.raises(CrashError):
        workers.call("nothing")
    (worker,) = workers._all
    assert Path(f"/proc/{worker.pid}/fd/0").readlink() == Path(os.devnull)
    workers.close()


@pytest.mark.parametrize(
    ("fault", "in_log"),
    [
        ("1 / 0", r"(?s)Traceback.*per_recruit\.py.*ZeroDivisionError"),
        slow("__import__('os').kill(__import__('os').getpid(), 9)", "stopped by signal 9"),
        slow("__import__('os').abort()", r"(?s)Aborted.*per_recruit\.py.*stopped by signal 6"),
    ],
)
def test_a_crash_or_a_dead_worker_fails_its_job_alone_and_is_in_its_log(tmp_path, fault, in_log):
    snakefile = copy_of_fishref(tmp_path / "fishref")
    step = snakefile.parent / "workflow/fishref/stages/per_recruit.py"
    edit(
        step,
        "    return Result(out)\n",
        f"    config.m_years and {fault}\n    return Result(out)\n",
    )
    project = write_project(tmp_path / "project", bad={"m_years": 2020}, good={})
    targets = [f"results/{n}/tables/{t}.csv" for n in ("bad", "good") for t in ("biology", "kobe")]
    done = snakemake(project, *targets, "--keep-going", check=False, snakefile=snakefile)
    assert done.returncode == 1
    assert [(project / target).exists() for target in targets] == [False, True, True, True]
    assert re.search(in_log, (project / "logs/bad/per_recruit.log").read_text(encoding="utf-8"))
    assert "logs/bad/per_recruit.log has the details" in done.stdout


def test_the_limits_are_checked_before_any_job_of_the_stock_starts(tmp_path):
    stocks = {
        "long_run": {"reference_points": {"replicates": 1_000_000}},
        "given_years": {"reference_points": {"replicates": 1_000_000, "years": 60}},
        "splits": {
            "recruitment": {"regimes": {"scan": True, "patterns": ["ABCDE"], "min_length": 3}}
        },
        "cuts": {"fleets": {"f_cuts": {"all": [step / 1e5 for step in range(2001)]}}},
    }
    targets = [f"results/{name}/tables/history.csv" for name in stocks]
    done = snakemake(write_project(tmp_path, **stocks), *targets, "--keep-going", check=False)
    assert done.returncode == 1
    messages = re.findall(
        r"(?m)^fishref: config/stocks/(\w+)\.yaml.*(?:limit of|20,000)", done.stdout
    )
    assert sorted(messages) == sorted(stocks)
    assert not (tmp_path / "results").exists()


@pytest.mark.slow
def test_an_assessment_that_went_bad_costs_no_result(tmp_path):
    project, target = write_project(tmp_path, cod={}), "results/cod/tables/history.csv"
    snakemake(project, target)
    write_project(project, cod={"assessment": "nowhere.csv"})
    assert "nowhere.csv: There is no such file" in snakemake(project, target, check=False).stdout
    assert (project / target).exists()


@pytest.mark.slow
def test_an_mse_may_have_more_parts_than_files_can_be_open(run):
    parts = {"replicates": 3000, "replicates_per_job": 100, "inner_replicates": 2}
    done = run(mse=parts, projection={"years": 4, "betas": [1]})
    done["control_rules"]
    before = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (psutil.Process().num_fds() + 15, before[1]))
    try:
        assert set(done["mse"].replicates) == {3000}
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, before)


def test_compiled_code_runs_where_no_cache_can_be_written(tmp_path):
    """A file stands where each cache folder would go, which stops even root."""
    shutil.copytree(
        CHECKOUT / "workflow/fishref", tmp_path / "fishref", ignore=lambda *_: ["__pycache__"]
    )
    for folder in [path.parent for path in tmp_path.rglob("__init__.py")]:
        (folder / "__pycache__").touch()
    (tmp_path / "home").touch()
    (tmp_path / "use.py").write_text(
        "import fishref.limit_study.grid as grid\nprint(grid.__file__, round(grid._log(2.0), 6))"
    )
    homes = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(tmp_path / "home/x"))
    out = command(tmp_path, "use", env=os.environ | homes).stdout
    assert out.split() == [str(tmp_path / "fishref/limit_study/grid.py"), "0.693147"]
