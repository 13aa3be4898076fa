"""Small simulated projects whose right advice is known: by hand, brute force or a closed form.

The brute force is `PlainStock`. On the same draws it differs only by where each search stops.
"""

import itertools
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from fishref.errors import InputError
from tests.plain_stock import MATURITY, PlainStock, peak, root, table_of
from validation.pipeline import Run
from validation.plausibility import stock_run
from validation.reference import DATA

CASES = Path(__file__).parent / "cases"
SEARCHED = 1e-3
"""The library finds each F to a part in 10,000, and SSB can be ten times as sensitive."""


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


def largest_passing(mse, year=2036):
    """The largest β that meets the default goals in all these rows, by trying each."""
    worst = mse[mse.year == year].groupby("beta")[["p_above_target", "p_above_limit"]].min()
    return worst.query("p_above_target >= 0.5 and p_above_limit >= 0.9").index.max()


def test_a_three_year_regime_without_scatter_does_not_win(case):
    run = case("short-regime")
    assert run["scenarios"].model.item() == "HS L2 none"
    stock = PlainStock.of(table_of()).under(run["scenarios"].squeeze())
    assert run["abc"].abc.item() == pytest.approx(stock.abc(0.8, 300, 300), rel=SEARCHED)
    degenerate = run["sr_models"].query("model == 'BH L2 AB 2017'")
    assert degenerate["flags"].str.contains("sd_unreliable").tolist() == [True, True]
    assert not degenerate.usable.any()


def test_a_truth_without_an_msy_is_still_tested(case):
    run = case("truth-dropped")
    largest, mse = run["largest_beta"].query("all_truths").beta.item(), run["mse"]
    assert largest == largest_passing(mse) < largest_passing(mse.query("truth == 'good'"))


def test_a_truth_that_cannot_be_scored_is_named(case):
    scenarios = {
        "good": {"parameters": {"curve": "HS", "a": 0.03, "b": 60_000, "sd": 0.4}},
        "poor": {"parameters": {"curve": "BH", "a": 0.009, "b": 0, "sd": 0.4}},
    }
    run = case("truth-dropped", scenarios=scenarios)
    assert "The truth poor was not tested" in said(run["mse_notes"])


def test_fleet_intervals_leave_a_twentieth_of_the_runs_on_each_side(case):
    row = case("fleet-interval")["fleet_intervals"].query("quantity == 'ssb' and year == 2041")
    ssb = PlainStock(sd=0.8, rho=0.7).run(2042 - 2024, 100, lambda *_: 1)[0, -1]
    below = [np.sum(ssb < row[name].item()) for name in ("lower", "median", "upper")]
    assert below == [5, 50, 95]


@pytest.mark.slow
def test_the_error_of_the_abc_is_its_spread_over_seeds(case):
    rows = pd.concat(case("abc-se", seed=seed)["abc"] for seed in range(1, 21))
    # The sd of 20 normal values is within this factor of the truth 98 times in 100.
    assert 1 / 1.5 < rows.abc_se.mean() / rows.abc.std() < 1.5


def test_a_limit_far_below_the_data_fails_a_check(case):
    run = case("limit-below-data")
    table = table_of()
    _, limit, _ = PlainStock.of(table).under(run["scenarios"].squeeze()).rule(300)
    assert run["control_rules"].sb_limit.item() == pytest.approx(limit, rel=SEARCHED)
    check = run["plausibility"].set_index("check").loc["limit_below_data"]
    assert not check.passed
    lowest = (table["naa"] * table["waa"] @ MATURITY).min()
    assert f"{limit / lowest:.0%} of the lowest SSB" in check.message


@pytest.mark.reference
def test_a_weight_that_reaches_neither_ssb_nor_catch_is_warned_of():
    path = str(DATA / "ss3_simple_330")
    with stock_run(assessment=path, biology={"weight": 10}) as run:
        assert "does not reach SSB" in said(run["biology_notes"])
        assert "Set `biology.catch_weight`" in said(run["biology_notes"])
    with stock_run(assessment=path, biology={"weight": 10, "catch_weight": 10}) as run:
        assert "catch_weight" not in said(run["biology_notes"])
        point, life = run["per_recruit"].set_index("name").loc["F0.1"], run["biology"]
    f, m = (life[name].to_numpy().reshape(2, -1) for name in ("f_current", "m"))
    z = point.f_multiplier * f + m
    alive = np.exp(z - z.cumsum(axis=1)) / 2  # half are of each sex
    alive[:, -1] /= 1 - np.exp(-z[:, -1])
    assert point.ypr == pytest.approx(10 * np.sum(alive * (z - m) / z * (1 - np.exp(-z))))


def test_a_stock_that_is_fished_out_under_a_band_stays_finite(case):
    run = case("catch-change-crash")
    late = run["projection"].query("year >= 2030")
    assert late.year.max() == 2073
    assert (late[["ssb_mean", "catch_mean"]] < 1).all(axis=None)
    assert late.f_ratio_mean.iloc[-1] == 0
    assert "could not supply" in said(run["projection_notes"])


def test_density_dependence_reaches_every_equilibrium(case):
    run = case("density-ignored")
    table = table_of()
    x, y = np.log(table["naa"]), np.log(table["waa"])
    slope, level = np.transpose([np.polyfit(x[age], y[age], 1) for age in range(4)])
    to_mean = np.exp(y - level - slope * x).mean().to_numpy()
    ends = table["naa"].agg(["min", "max"]).to_numpy()

    class Crowded(PlainStock):
        def weights(self, numbers):
            return to_mean * np.exp(level) * np.clip(numbers, *ends) ** slope

    stock = Crowded.of(table, sd=0)
    f_msy = peak(lambda multiplier: stock.long_run(multiplier, 1)[1], 0, 4)
    msy, points = stock.long_run(f_msy, 1)[1], run["reference_points"].set_index("name")
    assert points.f_multiplier["MSY"] == pytest.approx(f_msy, abs=1e-3)
    fmsy = run["f_ratios"].query("period == 'current' and name == 'Fmsy'").squeeze()
    assert (fmsy.f_multiplier, fmsy.f_ratio) == pytest.approx((f_msy, 1 / f_msy), abs=5e-3)
    assert run["period_curves"].catch.max() == pytest.approx(msy, rel=0.005)
    curve = run["rule_curve"]
    assert np.interp(points.ssb["MSY"], curve.ssb, curve.catch) == pytest.approx(msy, rel=0.005)
    assert "density_dependent" in said(run["biology_notes"], "note")


def test_backward_blocks_draw_each_residual_equally_often_in_the_long_run(case):
    b0 = case("backward-blocks")["reference_points"].query("name == 'B0'")
    assert b0.recruits.tolist() == pytest.approx([1_800, 1_800], rel=0.02)


def test_a_band_with_carry_over_is_centred_on_the_abc(case):
    by_year = case("carry-band-ratchet")["projection"].set_index("year")
    stock, abcs, carried = PlainStock(sd=0), [], [0]
    f_msy, limit, _ = stock.rule(1)

    def choose(step, numbers, ssb):
        if step < 2:
            abcs.append(stock.catch(numbers[0], 1))
            return 1
        assert ssb > limit
        abc = np.clip(stock.catch(numbers[0], 0.8 * f_msy), 0.95 * abcs[-1], 1.05 * abcs[-1])
        catch = 0.8 * (abc + carried[-1])
        abcs.append(abc)
        carried.append(min(0.1 * abc, max(abc - catch, 0)))
        return root(lambda x: stock.catch(numbers[0], x) - catch, 0, 9)

    catches = stock.run(13, 1, choose)[1, :, 0]
    assert abcs[3] == pytest.approx(1.05 * abcs[2])  # the band binds
    assert by_year.abc_mean.tolist() == pytest.approx(abcs, rel=SEARCHED)
    assert by_year.catch_mean.tolist() == pytest.approx(catches, rel=SEARCHED)


def test_bootstrap_intervals_come_with_their_measured_coverage(case):
    run = case("bootstrap-coverage")
    assert set(run["msy_uncertainty"].quantity) == {"Fmsy", "SBmsy", "MSY"}
    assert "too narrow" in said(run["msy_uncertainty_notes"], "note")


def test_fmed_counts_wild_recruits_only(case):
    points = case("fmed-hatchery")["per_recruit"].set_index("name")
    table = table_of()
    stock, wild = PlainStock.of(table), table["naa"][0] - 900
    survival = np.percentile(wild / (table["naa"] * table["waa"] @ MATURITY), [10, 50, 90])
    found = points.loc[["Flow", "Fmed", "Fhigh"]]
    assert found.recruits_per_spawner.tolist() == pytest.approx(survival)
    assert [1 / stock.per_recruit(x)[0] for x in found.f_multiplier] == pytest.approx(survival)


def test_states_in_another_unit_are_refused(case):
    run = case("states-unit-slip")
    with pytest.raises(InputError, match="times the assessed numbers"):
        run["abc"]
    run = case("states-unit-slip")
    states = pd.read_csv("resources/states.csv", comment="#")
    (states / 1000).to_csv("resources/states.csv", index=False)
    # The states' mean is the assessed stock, and above the break and the limit catch is linear.
    assert run["abc"].abc.item() == pytest.approx(PlainStock().abc(0.8, 300, 300), rel=SEARCHED)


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
    assert safe["advice"].abc.item() == pytest.approx(PlainStock().abc(0.6, 300, 1000), SEARCHED)


def test_the_same_f_has_the_same_ratios_in_any_period(case):
    ratios = case("period-catch-weight")["f_ratios"].set_index("name").f_ratio
    table = table_of()
    stock = PlainStock(tuple(table["faa"].loc[2013:2015].mean()), tuple(table["waa"][-3:].mean()))

    def slope(multiplier):
        return stock.per_recruit(multiplier + 1e-6)[1] - stock.per_recruit(multiplier)[1]

    # Recruitment is constant until the stock cannot replace itself.
    collapse = root(lambda x: stock.a * stock.per_recruit(x)[0] - 1, 0, 9)
    f_msy = peak(lambda x: stock.per_recruit(x)[1], 0, collapse)
    f_01 = root(lambda x: slope(x) - slope(0) / 10, 0, 9)
    assert ratios["Fmsy"].tolist() == pytest.approx([1 / f_msy] * 2, abs=1e-3)
    assert ratios["F0.1"].tolist() == pytest.approx([1 / f_01] * 2, abs=1e-3)


def test_a_shared_slope_is_found_at_its_global_optimum(case):
    fit = case("shared-optimum")["sr_models"].query("model == 'BH L1 ABC 2005 2010'")
    ssb, recruits = (
        pd.read_csv("resources/series.csv", comment="#").to_numpy().T[1:].reshape(2, 3, 5)
    )

    def loglik(a, b, regime):
        errors = np.log(recruits[regime] * (1 + b * ssb[regime]) / (a * ssb[regime]))
        return -5 * (np.log(2 * abs(errors).mean(axis=-1)) + 1)

    a, b = np.geomspace(0.01, 1, 300), np.geomspace(1e-6, 1e-3, 1000)
    grid = sum(loglik(a[:, None, None], b[:, None], regime).max(axis=1) for regime in range(3))
    own = sum(map(loglik, fit.a, fit.b, range(3)))
    assert fit.loglik.tolist() == pytest.approx([own] * 3)
    assert own >= grid.max()
    assert fit.a.tolist() == pytest.approx([a[grid.argmax()]] * 3, rel=0.02)  # a step of the grid


def test_a_stock_without_scenarios_is_tested_against_its_rivals(case):
    run = case("mse-self-only")
    rivals, largest = run["rival_truths"].set_index("truth"), run["largest_beta"]
    assert rivals.model["rival_BH"] == "BH L2 none"
    aicc = run["sr_models"].set_index("model").aicc_comparable
    assert rivals.delta["rival_BH"] == pytest.approx(aicc["BH L2 none"] - aicc.min())
    assert set(run["mse"].truth) == {"best", "recent_recruitment", *rivals.index}
    by_truth = {truth: largest_passing(rows) for truth, rows in run["mse"].groupby("truth")}
    assert largest.beta[largest.truth == "rival_BH"].item() == by_truth["rival_BH"]
    assert largest.beta[largest.all_truths].item() == largest_passing(run["mse"]) < by_truth["best"]
    for table in ("scenarios", "reference_points", "projection", "advice", "plausibility"):
        assert set(run[table].scenario) == {"best"}


def test_points_that_are_still_moving_are_noted(case):
    assert "0.1MSY has not converged" in said(case("ban-not-converged")["reference_notes"], "note")
    longer = case("ban-not-converged", reference_points={"years": 1000})
    rule = longer["control_rules"].squeeze()
    # MSY lies at the break of 60,000, and below it catch is in proportion to SSB.
    assert (rule.sb_ban, rule.sb_limit) == pytest.approx((6_000, 36_000), rel=0.01)
    assert "converged" not in said(longer["reference_notes"], "note")


def test_an_excluded_year_does_not_start_the_deviations(case):
    run = case("excluded-last-year")
    table = table_of()
    stock, year = PlainStock.of(table).under(run["scenarios"].squeeze()), table.loc[2022]
    residual = np.log(year["naa"][0] / stock.recruits(year["naa"] * year["waa"] @ MATURITY))
    assert stock.rho > 0.1
    assert stock.last_residual == pytest.approx(stock.rho * residual)
    assert run["abc"].abc.item() == pytest.approx(stock.abc(0.8, 300, 1000), rel=SEARCHED)
