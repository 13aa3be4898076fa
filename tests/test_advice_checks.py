"""The checks of the ABC against the past, the biomass and the model's forecast, and of indices."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from fishref import Analysis
from fishref.advice import plausibility as checks
from fishref.model.stock import History
from tests import vpa_stock
from tests.helpers import SIMULATED
from validation.reference import CHECKOUT

YEARS = np.array([2021, 2022, 2023, 2024])
ADVISED = checks.Advised(2023, 80.0, 500.0, 0.8, False, YEARS, np.full(4, 80.0), np.full(4, 1000.0))
FORECAST = {"year": [2021, 2022, 2023], "ofl": [100.0] * 3, "catch": [80.0] * 3, "ssb": [500.0] * 3}
SMALL = {
    "reference_points": {"replicates": 100},
    "projection": {"replicates": 100, "years": 13},
    "mse": {"pairs": []},
}


def checks_of(**settings):
    table = Analysis(SMALL | settings).table("plausibility")
    return table[table.scenario == table.scenario[0]].set_index("check")


@pytest.mark.parametrize(
    ("ours", "theirs", "value", "passes"),
    [
        ({}, {}, 0.8, True),
        ({"abc": 300}, {}, 3, False),
        ({"abc": 10}, {}, 0.1, False),
        ({"abc": 10, "is_cut": True}, {}, 0.1, True),
        ({}, {"ofl": [0, 0, 0]}, 1, True),
        ({}, {"ofl": [9, 9, 9]}, 1, True),
        # A larger stock explains nothing if the year and the catches before it are the same.
        ({"abc": 200, "ssb": 1000}, {}, 2, False),
        ({"abc": 200, "ssb": 1000}, {"catch": [85, 85, 80]}, 2 / 1.01**2, False),
        ({"abc": 140, "ssb": 600}, {"catch": [200, 200, 80]}, 1.4 / 1.2, True),
        ({"abc": 200, "ssb": 900, "year": 2024}, {}, 2 / 1.8, True),
        ({"abc": 110, "ssb": 250, "year": 2024}, {}, 1.1, True),
    ],
)
def test_the_abc_against_the_models_forecast(ours, theirs, value, passes):
    check = checks.abc_against_forecast(replace(ADVISED, **ours), FORECAST | theirs)
    assert (check.value, check.passed) == (pytest.approx(value), passes)


@pytest.mark.parametrize("ssb", [np.linspace(100, 200, 20), np.linspace(200, 100, 20)])
def test_a_low_abc_fails_unless_the_rules_cut_explains_it(ssb):
    history = History(2000 + np.arange(20), ssb, ssb, ssb, np.full(20, 1000.0))
    full, cut, closed = (
        checks.abc_below_history(replace(ADVISED, f_ratio=share), history, ssb > 0)
        for share in (0.8, 0.1, 0)
    )
    assert (full.value, full.passed) == (pytest.approx(0.1), False)
    assert (cut.value, cut.passed) == (pytest.approx(0.8), True)
    assert closed is None


def test_only_the_rules_years_count_towards_the_share_caught():
    check = checks.rule_takes_most(replace(ADVISED, catches=np.array([900.0, 900, 80, 680])))
    assert (check.value, check.passed) == (pytest.approx(0.68), False)
    assert "2024" in check.finding.text


def test_an_index_without_signal_fails_once_in_forty():
    random = np.random.default_rng(1)
    made = [checks.index_against_fit({"i": random.lognormal(size=(2, 12))}) for _ in range(4000)]
    assert np.mean([not check.passed for check in made]) == pytest.approx(0.025, abs=0.0075)


@pytest.mark.parametrize("framework", ["fra", "ices"])
def test_inverted_indices_fail_and_true_ones_pass(tmp_path, framework):
    settings = {"assessment": vpa_stock.write(tmp_path, noise=0.1), "framework": framework}
    settings["vpa_diagnostics"] = {"bootstraps": 0}
    new = ["index_against_fit", "abc_below_history", "rule_takes_most"]
    assert checks_of(**settings).passed[new].all()
    index = pd.read_csv(tmp_path / "index.csv", index_col=0)
    (1 / index).to_csv(tmp_path / "index.csv")
    assert not checks_of(**settings).passed["index_against_fit"]


@pytest.mark.parametrize(
    ("check", "settings"),
    [
        ("rule_takes_most", {"scenarios": {"s": {"control_rule": {"f_multiplier": 12}}}}),
        ("rule_takes_most", {"framework": "ices", "ices": {"fmsy": 4.0, "fpa": 4.0}}),
        ("abc_below_history", {"scenarios": {"s": {"control_rule": {"f_multiplier": 0.02}}}}),
        ("abc_below_history", {"framework": "ices", "ices": {"fmsy": 0.005}}),
    ],
)
def test_an_absurd_f_fails_under_either_framework(check, settings):
    assert not checks_of(assessment=str(SIMULATED), **settings).passed[check]


def test_the_bigeyes_limit_of_one_percent_is_flagged():
    check = checks_of(assessment=str(CHECKOUT / "resources/bigeye/parameters.yaml")).loc[
        "limit_near_zero"
    ]
    assert (check.value, check.passed) == (pytest.approx(0.01, abs=0.005), False)
