import itertools

import pytest
from hypothesis import HealthCheck, settings

from tests.helpers import write_project
from validation.pipeline import Run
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


def pytest_configure(config):
    config.addinivalue_line("markers", "reference: needs the real assessments and expected values")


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
        return Run("stock", folder / "scratch")

    return make
