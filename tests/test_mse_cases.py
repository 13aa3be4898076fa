"""Simulated projects whose MSE or comparison of rules has a known right answer."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import yaml
from numpy.testing import assert_allclose

from fishref import Analysis, Manager, Plan, Replicates, evaluate, project
from tests.helpers import RULE, SARDINE, START, hockey

CASES = Path(__file__).parent / "cases/mse"
pytestmark = pytest.mark.xdist_group("vpa")  # so that the VPA is compiled only once


@pytest.fixture
def case(tmp_path):
    """A case's analysis. Each section given is laid over the stock file's own."""

    def make(name, **changed):
        settings = yaml.safe_load((CASES / name / "config/stocks/x.yaml").read_text())
        for key, value in changed.items():
            settings[key] = settings.get(key, {}) | value
        file = tmp_path / "x.yaml"
        file.write_text(yaml.safe_dump(settings, sort_keys=False))
        return Analysis.from_file(file, folder=CASES / name)

    return make


def by_year(analysis, rows="beta > 0"):
    return analysis.table("mse").query(rows).set_index("year")


def test_a_fixed_catch_and_the_carry_over_are_of_the_reported_catch(case):
    mse = by_year(case("unreported-with-options"), "truth == 'hidden'")
    abc, catch = mse.abc_mean, mse.catch_mean
    assert_allclose(catch[[2025, 2026]], 65_000)
    assert catch[2027] == pytest.approx(1.3 * 0.9 * abc[2027])
    assert catch[2028] == pytest.approx(1.3 * 0.9 * (abc[2028] + 0.1 * abc[2027]))


def test_a_band_starts_from_the_reported_catch(case):
    options = {"fixed_catch": {}, "carry_over": None, "catch_change": 0.01}
    mse = by_year(case("unreported-with-options", projection=options), "truth == 'hidden'")
    assert abs(np.log(mse.abc_mean[2027] / (mse.catch_mean[2026] / 1.3))) < 0.0101


def test_a_manager_with_the_right_model_advises_the_projections_mean_catch(case):
    """The rule is linear here, so the mean of the manager's forecasts is the projection's mean."""
    analysis = case("mse-last-residual")
    mse, abc = by_year(analysis), analysis.table("abc").iloc[0]
    assert abs(mse.abc_mean[2027] - abc.abc) < 2 * np.hypot(abc.abc_se, mse.abc_se[2027])
    assert mse.abc_mean[2027] == pytest.approx(3760, abs=33)
    assert mse.p_above_target[2037] == pytest.approx(0.446, abs=0.02)


@pytest.mark.parametrize("fixed", [{}, {2019: 9e3}])
def test_the_managers_forecast_starts_from_the_true_deviation(fixed):
    model, rule = hockey(0.5, 0.8), replace(RULE, sb_limit=0, sb_ban=0)
    runs = Plan(2021, 3, fixed_recruits=fixed), [1], Replicates(5000)
    managed = evaluate(SARDINE, START, model, Manager(model, rule, 20), *runs)
    known = project(SARDINE, START, model, rule, *runs)
    assert managed.abc[0, 2].mean() == pytest.approx(known.abc[0, 2].mean(), rel=0.02)
