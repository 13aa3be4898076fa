"""Small simulated projects whose right advice is known: by hand, brute force or a closed form."""

import itertools
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from fishref.errors import InputError, SettingError
from validation.pipeline import Run
from validation.plausibility import stock_run
from validation.reference import DATA

CASES = Path(__file__).parent / "cases"


@pytest.fixture
def case(tmp_path, monkeypatch):
    """Run a copy of a case, with some top-level keys replaced."""
    numbers = itertools.count()

    def make(name, **changed):
        folder = shutil.copytree(CASES / name, tmp_path / str(next(numbers)))
        file = folder / "config/stocks/x.yaml"
        file.write_text(yaml.safe_dump(yaml.safe_load(file.read_text()) | changed, sort_keys=False))
        monkeypatch.chdir(folder)
        return Run("x", folder)

    return make


def said(notes, level="warning"):
    return " ".join(notes.text[notes.level == level])


def test_a_three_year_regime_without_scatter_does_not_win(case):
    run = case("short-regime")
    assert run["scenarios"].model.item() == "HS L2 none"
    assert run["abc"].abc.item() == pytest.approx(73_328, abs=1)
    degenerate = run["sr_models"].query("model == 'BH L2 AB 2017'")
    assert degenerate["flags"].str.contains("sd_unreliable").all()
    assert not degenerate.usable.any()


def test_a_truth_without_an_msy_is_still_tested(case):
    largest = case("truth-dropped")["largest_beta"]
    assert largest[largest.all_truths].beta.item() == 0.2


def test_a_truth_that_cannot_be_scored_is_named(case):
    scenarios = {
        "good": {"parameters": {"curve": "HS", "a": 0.03, "b": 60_000, "sd": 0.4}},
        "poor": {"parameters": {"curve": "BH", "a": 0.009, "b": 0, "sd": 0.4}},
    }
    run = case("truth-dropped", scenarios=scenarios)
    assert "The truth poor was not tested" in said(run["mse_notes"])


def test_fleet_intervals_leave_a_twentieth_of_the_runs_on_each_side(case):
    row = case("fleet-interval")["fleet_intervals"].query("quantity == 'ssb' and year == 2041")
    assert row[["lower", "median", "upper"]].squeeze().tolist() == pytest.approx(
        [2_089, 47_565, 250_158], abs=1
    )


@pytest.mark.slow
def test_the_error_of_the_abc_is_its_spread_over_seeds(case):
    rows = pd.concat(case("abc-se", seed=seed)["abc"] for seed in range(1, 21))
    assert rows.abc.std() == pytest.approx(936, abs=1)
    assert 1 / 1.5 < rows.abc_se.mean() / rows.abc.std() < 1.5


def test_a_limit_far_below_the_data_fails_a_check(case):
    run = case("limit-below-data")
    assert run["control_rules"].sb_limit.item() == pytest.approx(16_638, abs=1)
    check = run["plausibility"].set_index("check").loc["limit_below_data"]
    assert not check.passed
    assert "13% of the lowest SSB" in check.message


@pytest.mark.reference
def test_a_weight_that_reaches_neither_ssb_nor_catch_is_warned_of():
    path = str(DATA / "ss3_simple_330")
    with stock_run(assessment=path, biology={"weight": 10}) as run:
        assert "does not reach SSB" in said(run["biology_notes"])
        assert "Set `biology.catch_weight`" in said(run["biology_notes"])
    with stock_run(assessment=path, biology={"weight": 10, "catch_weight": 10}) as run:
        assert "catch_weight" not in said(run["biology_notes"])
        assert run["per_recruit"].set_index("name").ypr["F0.1"] == pytest.approx(4.246, abs=1e-3)


def test_a_stock_that_is_fished_out_under_a_band_stays_finite(case):
    run = case("catch-change-crash")
    late = run["projection"].query("year >= 2030")
    assert late.year.max() == 2073
    assert (late[["ssb_mean", "catch_mean"]] < 1).all(axis=None)
    assert late.f_ratio_mean.iloc[-1] == 0
    assert "could not supply" in said(run["projection_notes"])


def test_density_dependence_reaches_every_equilibrium(case):
    run = case("density-ignored")
    points = run["reference_points"].set_index("name")
    assert points.f_multiplier["MSY"] == pytest.approx(0.822, abs=1e-3)
    fmsy = run["f_ratios"].query("period == 'current' and name == 'Fmsy'").squeeze()
    assert (fmsy.f_multiplier, fmsy.f_ratio) == pytest.approx((0.822, 1.22), abs=5e-3)
    assert run["period_curves"].catch.max() == pytest.approx(60_212, rel=0.005)
    curve = run["rule_curve"]
    assert np.interp(points.ssb["MSY"], curve.ssb, curve.catch) == pytest.approx(60_212, rel=0.005)
    assert "density_dependent" in said(run["biology_notes"], "note")


def test_backward_blocks_draw_each_residual_equally_often_in_the_long_run(case):
    b0 = case("backward-blocks")["reference_points"].query("name == 'B0'")
    assert b0.recruits.tolist() == pytest.approx([1_800, 1_800], rel=0.02)


def test_a_band_with_carry_over_is_centred_on_the_abc(case):
    by_year = case("carry-band-ratchet")["projection"].set_index("year")
    assert by_year.abc_mean[[2026, 2027, 2036]].tolist() == pytest.approx(
        [58_725, 61_661, 63_110], abs=1
    )
    assert by_year.catch_mean[2036] == pytest.approx(55_538, abs=1)


def test_bootstrap_intervals_come_with_their_measured_coverage(case):
    run = case("bootstrap-coverage")
    assert set(run["msy_uncertainty"].quantity) == {"Fmsy", "SBmsy", "MSY"}
    assert "too narrow" in said(run["msy_uncertainty_notes"], "note")


def test_fmed_counts_wild_recruits_only(case):
    points = case("fmed-hatchery")["per_recruit"].set_index("name")
    found = points.f_multiplier[["Flow", "Fmed", "Fhigh"]].tolist()
    assert found == pytest.approx([0.261, 0.842, 1.502], abs=1e-3)
    assert points.recruits_per_spawner["Fmed"] == pytest.approx(0.01460, abs=1e-5)


def test_states_in_another_unit_are_refused(case):
    run = case("states-unit-slip")
    with pytest.raises((InputError, SettingError), match="times the assessed numbers"):
        run["abc"]
    run = case("states-unit-slip")
    states = pd.read_csv("resources/states.csv", comment="#")
    (states / 1000).to_csv("resources/states.csv", index=False)
    assert run["abc"].abc.item() == pytest.approx(64_227, abs=1)


def test_a_fixed_catch_is_not_called_the_abc(case):
    run = case("abc-is-fixed-catch")
    abc, projected = run["abc"].set_index("beta"), run["projection"].query("year == 2027")
    assert set(abc.year) == {2027}
    assert abc.abc[0] == 0
    assert abc.abc.tolist() == projected.catch_mean.tolist()
    assert run["advice"].abc.item() == abc.abc[0.8]
    assert "2026 is fixed" in said(run["projection_notes"])


def test_a_featured_beta_that_misses_the_goals_is_warned_of(case):
    assert "β of 0.8 misses the goals" in said(case("featured-beta-unsafe")["advice_notes"])
    safe = case("featured-beta-unsafe", advice={"p_above_target": 0.9, "beta": 0.6})
    assert "misses the goals" not in said(safe["advice_notes"])
    assert safe["advice"].abc.item() == pytest.approx(50_842, abs=1)


def test_the_same_f_has_the_same_ratios_in_any_period(case):
    ratios = case("period-catch-weight")["f_ratios"].set_index("name").f_ratio
    assert ratios["Fmsy"].tolist() == pytest.approx([1.098, 1.098], abs=1e-3)
    assert ratios["F0.1"].tolist() == pytest.approx([1.799, 1.799], abs=1e-3)


def test_a_shared_slope_is_found_at_its_global_optimum(case):
    fit = case("shared-optimum")["sr_models"].query("model == 'BH L1 ABC 2005 2010'")
    assert fit.a.tolist() == pytest.approx([0.03343] * 3, rel=1e-3)
    assert fit.b.tolist() == pytest.approx([2.456e-5, 7.161e-6, 1.318e-5], rel=1e-3)
    assert fit.loglik.iloc[0] == pytest.approx(-9.352, abs=1e-3)


def test_a_stock_without_scenarios_is_tested_against_its_rivals(case):
    run = case("mse-self-only")
    rivals, largest = run["rival_truths"].set_index("truth"), run["largest_beta"]
    assert rivals.model["rival_BH"] == "BH L2 none"
    assert rivals.delta["rival_BH"] == pytest.approx(2.1, abs=0.05)
    assert set(run["mse"].truth) == {"best", "recent_recruitment", *rivals.index}
    assert largest.beta[largest.truth == "rival_BH"].item() == 0.6
    assert largest.beta[largest.all_truths].item() <= 0.6
    for table in ("scenarios", "reference_points", "projection", "advice", "plausibility"):
        assert set(run[table].scenario) == {"best"}


def test_points_that_are_still_moving_are_noted(case):
    assert "0.1MSY has not converged" in said(case("ban-not-converged")["reference_notes"], "note")
    longer = case("ban-not-converged", reference_points={"years": 1000})
    rule = longer["control_rules"].squeeze()
    assert (rule.sb_ban, rule.sb_limit) == pytest.approx((5_958, 35_935), abs=1)
    assert "converged" not in said(longer["reference_notes"], "note")


def test_an_excluded_year_does_not_start_the_deviations(case):
    run = case("excluded-last-year")
    assert run["scenarios"].last_residual.item() == pytest.approx(-0.093, abs=1e-3)
    assert run["abc"].abc.item() == pytest.approx(90_409, rel=1e-3)
