"""Simulated projects whose MSE or comparison of rules has a known right answer."""

import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from numpy.testing import assert_allclose

from fishref import (
    Analysis,
    Assessment,
    CarryOver,
    CatchChange,
    Chances,
    ControlRule,
    Manager,
    Plan,
    Replicates,
    evaluate,
    project,
    read_assessment,
)
from fishref.advice.comparison import Standing, unbeaten
from fishref.evaluation import estimation, summary, vpa_manager
from fishref.evaluation.feedback import Feedback, evaluate_with_vpa
from fishref.evaluation.forecaster import Forecaster
from fishref.evaluation.observation import Sampling
from fishref.evaluation.risk import Yardsticks, risk
from tests.helpers import RULE, SARDINE, START, hockey
from tests.spy import spy
from tests.vpa_stock import write

CASES = Path(__file__).parent / "cases/mse"
HOCKEY_STICK = {"curve": "HS", "loss": "L2", "autocorrelation": "none"}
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


@pytest.mark.slow
def test_the_manager_infers_last_years_f_from_the_reported_catch(case):
    analysis = case("mse-knows-true-f")
    below = analysis.table("robustness").p_below_limit
    assert_allclose(below, [0.046, 0.244, 0.554, 0.802], atol=0.02)
    assert by_year(analysis, "beta == 0.8").ssb_mean[2037] == pytest.approx(34_786, rel=0.02)


@pytest.fixture(scope="module")
def assessed(tmp_path_factory):
    return read_assessment(Assessment(**write(tmp_path_factory.mktemp("vpa"))))


BELIEF, VPA_RULE = hockey(0.3, 0.4, a=0.02, b=50_000), ControlRule(0.8, 90_000, 60_000, 5000)


def with_vpa(stock, plan, truth=BELIEF, rule=VPA_RULE, **hidden):
    feedback, manager = replace(Feedback.of(stock), **hidden), Manager(BELIEF, rule, 20)
    return evaluate_with_vpa(
        stock.biology(), stock, truth, manager, feedback, plan, [0.8], Replicates(4)
    )


@pytest.mark.parametrize("fixed_years", [1, 4])
def test_truths_that_give_the_same_observations_get_the_same_advice(
    assessed, monkeypatch, fixed_years
):
    """The reported catches are fixed. No other data have come in, or every fit to them fails."""
    monkeypatch.setattr(estimation.Estimator, "_is_sound", lambda *_: False)
    first = assessed.start().year
    catches = dict.fromkeys(range(first, first + fixed_years), 15_000.0)
    plan = Plan(first, fixed_years + 1, fixed_catch=catches)
    hidden = {"m_factor": 1.3, "sampling": Sampling(unreported_catch=0.4)}
    plain, _ = with_vpa(assessed, plan)
    other, _ = with_vpa(assessed, plan, hockey(0.6, a=0.03, b=50_000), **hidden)
    assert not np.allclose(plain.f_multiplier[0, -2], other.f_multiplier[0, -2], rtol=0.05)
    assert plain.abc.min() > 0
    assert_allclose(other.abc, plain.abc, rtol=1e-9)


@pytest.mark.parametrize(
    "options",
    [
        {"rule_starts": 2025},
        {"lag": 3},
        {"fixed_f": {2028: 0.5}, "fixed_catch": {2029: 2e4}, "beta_by_year": {2030: 0.3}},
        {"fixed_recruits": {2026: 400.0}, "hatchery_recruits": {2027: 300.0, 2028: 300.0}},
        {"catch_change": CatchChange(0.1, 0.1), "carry_over": CarryOver(0.1, 0.1)},
    ],
)
def test_without_chance_the_manager_with_a_vpa_follows_the_projection(assessed, options):
    model, biology = hockey(0, 0.4, a=0.02, b=50_000), assessed.biology()
    rule = replace(VPA_RULE, f_at_age=biology.total_f * 0.7)
    runs = Plan(**{"rule_starts": 2027, "years": 9} | options), [0.8], Replicates(1)
    feedback = replace(Feedback.of(assessed), sampling=Sampling(0, 0))
    paths, _ = evaluate_with_vpa(biology, assessed, model, Manager(model, rule), feedback, *runs)
    known = project(biology, assessed.start(), model, rule, *runs)
    assert_allclose(paths.catch, known.catch, rtol=1e-3)


@pytest.mark.slow
def test_a_first_age_that_is_spared_does_not_close_the_fishery(case):
    """The right values are those with a selectivity of 0.0001 in place of the 0."""
    analysis = case("mse-first-age-spared")
    assert (analysis.table("mse").abc_mean > 20_000).all()
    assert by_year(analysis, "beta == 1").p_above_target[2037] == pytest.approx(0.40, abs=0.05)
    assert set(analysis.table("largest_beta").beta) == {0.8}


def test_a_first_age_that_was_not_caught_in_the_assessed_years(tmp_path):
    shutil.copytree(CASES / "mse-first-age-spared", tmp_path, dirs_exist_ok=True)
    catch = pd.read_csv(tmp_path / "resources/x/caa.csv", index_col=0, comment="#")
    catch.iloc[-4:, 0] = 0
    catch.to_csv(tmp_path / "resources/x/caa.csv")
    file = tmp_path / "config/stocks/x.yaml"
    settings = yaml.safe_load(file.read_text()) | {"biology": {}}
    settings["mse"]["replicates"], settings["projection"]["betas"] = 20, [0.8]
    file.write_text(yaml.safe_dump(settings))
    analysis = Analysis.from_file(file)
    mse = by_year(analysis)
    assert mse.catch_mean[2027] == pytest.approx(analysis.table("abc").abc.item(), rel=0.15)
    # The indices go on, though the last assessed recruits are not known.
    assert analysis.table("mse_estimates").ssb_error_q95.max() < 0.5
    assert mse.catch_mean.min() > 0.5 * mse.catch_mean[2027]


def test_a_fit_whose_numbers_are_not_finite_counts_as_failed(assessed, monkeypatch):
    def spoiled(problem, work, first):
        reconstruct(problem, work, first)
        work.n[problem.last, 2] = np.nan

    reconstruct = estimation.reconstruct
    monkeypatch.setattr(estimation, "reconstruct", spoiled)
    paths, errors = with_vpa(assessed, Plan(2027, 6))
    assert errors["failed"][:, :-2].all()
    assert paths.catch.min() > 0


@pytest.mark.slow
def test_a_refit_keeps_the_autocorrelation(case):
    mse = by_year(case("refit-drops-rho"), "beta == 1")
    assert mse.catch_mean[2029] == pytest.approx(38_945, rel=0.02)
    assert mse.p_above_target[2037] == pytest.approx(0.40, abs=0.035)


RHO = {"select": {"curve": "RI", "loss": "L2", "autocorrelation": "simultaneous"}}
SHIFT = {"curve": "HS", "loss": "L2", "shifts": [2010], "pattern": "AB"}
ON_B0 = {"control_rule": {"sb_limit": "0.1B0", "sb_ban": 0}}
ADOPTED = {
    "autocorrelation": (RHO, {}),
    "gaps": (RHO, {"exclude": [2003, 2004, 2015], "years": [1997, 2023]}),
    "weights": (RHO, {"weights": {2000: 5, 2010: 0.2}}),
    "hatchery": (RHO, {"hatchery": {2019: 200, 2020: 200}}),
    "median": (RHO | {"curve_gives": "median", "trim": 1}, {}),
    "L1": ({"select": {"curve": "HS", "loss": "L1", "autocorrelation": "two_stage"}}, {}),
    "shared b": ({"select": SHIFT}, {"regimes": {"shared": ["b"]}}),
    "earlier regime": ({"select": SHIFT | {"regime": "A"}}, {"regimes": {"shared": ["a"]}}),
    "given": ({"parameters": {"curve": "BH", "a": 0.05, "b": 2e-5, "sd": 0.3}}, {}),
    "given break": ({"parameters": {"curve": "HS", "a": 0.1, "b": 15_000, "sd": 0.3}}, {}),
}


@pytest.mark.slow
@pytest.mark.parametrize("adopted", ADOPTED)
def test_a_refit_to_no_new_data_changes_nothing(case, monkeypatch, adopted):
    """Every fit of the VPA fails, so each refit has only the assessed recruits."""
    scenario, fitted = ADOPTED[adopted]
    monkeypatch.setattr(estimation.Estimator, "_is_sound", lambda *_: False)

    def abc(every):
        analysis = case(
            "refit-drops-rho",
            scenarios={"ri": scenario | ON_B0},
            recruitment={"curves": ["HS", "RI"]} | fitted,
            reference_points={"replicates": 20},
            projection={"years": 5, "betas": [1.0]},
            mse={"replicates": 2, "refit_every": every},
        )
        return analysis.table("mse").abc_mean

    refits = spy(monkeypatch, vpa_manager, "revise")
    assert_allclose(abc(1), abc(None), rtol=1e-5)
    assert_allclose(refits[0][2:], 1, rtol=1e-5)


def test_steps_from_almost_no_catch_do_not_decide_a_measure_of_change(case):
    analysis = case("yearly-change")
    periods, search = analysis.table("mse_risk"), analysis.table("rule_search")
    assert 0.85 <= periods.mean_yearly_change[0] <= 0.90
    assert not search.unbeaten[search.catch_change.notna()].any()
    assert periods.mean_yearly_change.max() <= 2
    mse = by_year(analysis)
    assert mse.catch_variation.max() <= 2
    for row in periods.itertuples():
        before, catch = mse.catch_mean[[row.first_year - 1, row.first_year]]
        assert row.first_change == pytest.approx(catch / before - 1)


def test_a_risk_that_every_rule_is_sure_to_run_gives_no_score(case):
    analysis = case("category-below-limit")
    table, notes = analysis.table("rule_comparison"), analysis.table("rule_notes")
    assert (table.p_ever_below_limit == 1).all()
    assert_allclose(table.share_below_limit, [0.39, 0.40, 0.61], atol=0.01)
    assert table.target_score.tolist() == [2, 1, 2]
    assert table[["risk_score", "category"]].isna().all(axis=None)
    assert notes.text[notes.level == "warning"].str.contains("left empty").any()


@pytest.mark.parametrize("bad", [np.nan, np.inf])
@pytest.mark.parametrize("options", [{}, {"catch_change": CatchChange(0.1, 0.1)}])
def test_advice_that_is_not_finite_is_an_error_and_no_closure(monkeypatch, bad, options):
    monkeypatch.setattr(Forecaster, "_by_parts", lambda *_: np.array([1e4, bad]))
    model, runs = hockey(0.5), (Plan(2021, 4, **options), [0.8], Replicates(2))
    with pytest.raises(ArithmeticError, match="advice for 2021 is not a finite"):
        evaluate(SARDINE, START, model, Manager(model, RULE, 5), *runs)


def test_an_estimate_that_is_not_finite_is_an_error_and_no_full_catch(assessed, monkeypatch):
    """With a lag the rule only compares that SSB, so the advice itself would be finite."""
    estimated = vpa_manager.VpaManager.estimated_ssb
    monkeypatch.setattr(
        vpa_manager.VpaManager, "estimated_ssb", lambda *given: estimated(*given) * np.nan
    )
    with pytest.raises(ArithmeticError, match="manager's estimate for 2027"):
        with_vpa(assessed, Plan(2027, 4, lag=2))


def test_a_stock_that_overflows_is_an_error():
    model = hockey(a=1e305)
    with np.errstate(all="ignore"), pytest.raises(ArithmeticError, match="stock for 2019"):
        project(SARDINE, START, model, RULE, Plan(2021, 4), [0.8], Replicates(2))


def test_nothing_unknown_becomes_a_probability_or_a_score():
    paths = project(SARDINE, START, hockey(0.5), RULE, Plan(2021, 4), [0.8], Replicates(2))
    no_target = replace(RULE, sb_target=np.nan)
    assert np.isnan(summary.means(paths, no_target, 1.0)["p_above_target"]).all()
    assert np.isnan(summary.performance(paths, paths.catch, no_target, 2021)["p_recovered"]).all()
    spoiled = replace(paths, ssb=paths.ssb * [1, np.nan])
    for scoring in (
        lambda: summary.means(spoiled, RULE, 1.0),
        lambda: risk(spoiled, (2021, 2022), Yardsticks(RULE.sb_limit)),
        lambda: risk(paths, (2021, 2022), Yardsticks(np.nan)),
        lambda: Chances(*np.array([[0.8], [np.nan], [0], [1], [0]])),
        lambda: Standing(0.5, np.nan),
        lambda: unbeaten(np.array([[1.0], [np.nan]])),
    ):
        with pytest.raises(ValueError, match="nan"):
            scoring()


@pytest.mark.parametrize("name", ["Floss", "stochastic_Floss"])
def test_a_rule_on_floss_aims_at_the_lowest_assessed_ssb(case, name):
    scenario = {"select": HOCKEY_STICK, "control_rule": {"f_multiplier": name}}
    analysis = case("floss-target", scenarios={"hs": scenario})
    advice = analysis.table("advice").iloc[0]
    assert advice.sb_target == pytest.approx(analysis.table("history").ssb.min())
    assert (advice.sb_target, advice.abc) == pytest.approx((59_055, 57_090), rel=1e-4)
    assert advice.ssb_ratio == pytest.approx(1.59, abs=0.005)
    assert name != "Floss" or analysis.table("plausibility").passed.all()


@pytest.mark.parametrize("name", ["Fhigh", "F20%SPR"])
def test_a_proxy_at_which_the_stock_dies_out_gives_no_target(case, name):
    scenario = {"select": HOCKEY_STICK, "control_rule": {"f_multiplier": name}}
    analysis = case("floss-target", scenarios={"hs": scenario})
    assert analysis.table("advice").empty
    assert analysis.table("reference_notes").text.str.contains(f"dies out at {name}").any()
    scenario["control_rule"]["sb_target"] = "MSY"
    assert case("floss-target", scenarios={"hs": scenario}).table("advice").abc.item() > 0
