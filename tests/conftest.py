import gc
import itertools
import os
import shutil

import pandas as pd
import pytest
from hypothesis import HealthCheck, settings

from fishref import read_assessment
from fishref.cli import main
from fishref.runtime import workers
from tests.helpers import (
    FORMULA,
    MARKUP,
    SIMULATED,
    TITLE,
    copy_tables,
    do_jobs,
    snakemake,
    write_project,
)
from tests.reuse import ReusingRun
from validation.reference import MISSING, REFERENCE

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# The processes that share the tests are tuned as a run's workers are.
gc.set_threshold(100_000)
os.environ.update(workers.environment())


def pytest_configure(config):
    config.addinivalue_line("markers", "reference: needs the real assessments and expected values")
    config.addinivalue_line("markers", "slow: left to `make slow-test`")
    config.addinivalue_line("markers", "windows: left to `make windows-test`")


def pytest_runtest_setup(item):
    if item.get_closest_marker("reference") and not REFERENCE.is_dir():
        pytest.skip(MISSING)


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run the steps in this process for the simulated stock, with these settings."""
    numbers = itertools.count()

    def make(**stock):
        folder = write_project(tmp_path / f"project{next(numbers)}", stock=stock)
        monkeypatch.chdir(folder)
        return ReusingRun("stock", folder / "scratch", ("ingest", "fits"))

    return make


@pytest.fixture
def no_drawing(monkeypatch):
    """For a test that needs a page or the figures' names, and not their pictures."""
    from fishref.reporting.figures import drawing, style

    blank = drawing.render(style.Plot("", "", "", "", (), lambda figure: figure.subplots()), "")
    monkeypatch.setattr(drawing, "render", lambda *_: blank)


@pytest.fixture
def verify(monkeypatch, capsys):
    """`fishref verify`, recomputing in this process. Gives its status and what it printed."""

    def recompute(arguments, scratch):
        do_jobs(scratch, [each for each in arguments if each.startswith("results/")])

    def run(folder):
        monkeypatch.chdir(folder)
        monkeypatch.setattr("fishref.commands.verify.run_python", recompute)
        return main(["verify"]), capsys.readouterr().out

    return run


@pytest.fixture(scope="module")
def chromium():
    """One browser for all of a module's pages."""
    names = ("chromium", "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        pytest.skip("no Chromium on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver, driver.chromium.launch(executable_path=program) as browser:
        yield browser


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """A project that Snakemake has run to the end on two cores. Tests that change it use `copy`."""
    folder = tmp_path_factory.mktemp("my project")
    copy_tables(folder / "data files")
    history = pd.DataFrame(vars(read_assessment(SIMULATED).history))
    history[["years", "ssb", "recruits"]].to_csv(folder / "series.csv", index=False)
    given = {"parameters": {"curve": "HS", "a": 0.02, "b": 150_000, "sd": 0.3}}
    write_project(
        folder,
        plain={
            "assessment": "data files",
            "title": MARKUP,
            "scenarios": {"best": {"reason": f"{MARKUP} & so on", "title": TITLE}, FORMULA: given},
            "mse": {"replicates": 200, "replicates_per_job": 100},
        },
        マイワシ={
            "language": "ja",
            "simulated": True,
            "units": {"numbers": "million", "weight": "g"},
            "recruitment": {
                "regimes": {"shifts": [[1984, 1986], [1999, 2000]], "patterns": ["ABA"]}
            },
            "scenarios": {"通常期": {"select": {"curve": "HS", "loss": "L2"}}},
            "reference_periods": [[1990, 1992]],
            "fleets": {"f_cuts": {"all": [0, 0.1]}, "replicates": 10},
            "steepness": {"simulations": 10},
        },
        series={"assessment": "series.csv", "diagnostics": {"bootstraps": 0}},
    )
    (folder / "config" / "studies").mkdir()
    study = (
        "data_sets: 4\nsteepness: [0.8]\nm: 0.3\nhistories: "
        "{mine: {start: 0.5, middle: 0.5, end: 1}}\n"
    )
    (folder / "config" / "studies" / "mine.yaml").write_text(study)
    snakemake(folder, cores=2)
    return folder


@pytest.fixture
def copy(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "copy")
