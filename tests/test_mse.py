from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from fishref import (
    CarryOver,
    CatchChange,
    Curve,
    Manager,
    Plan,
    Recruitment,
    RecruitmentModel,
    Replicates,
    Start,
    evaluate,
    project,
)
from fishref.evaluation import forecast_catch, forecaster, linear_forecast
from fishref.evaluation.plan import LognormalError, StartUncertainty
from tests.helpers import RULE, SARDINE, START, hockey, two_identical_sexes
from tests.spy import spy

CASES = {
    "plain": ({}, {}),
    "rule at once": ({}, {"rule_starts": 2019}),
    "lag": ({}, {"lag": 1}),
    "long lag": ({}, {"lag": 3}),
    "limits": ({}, {"catch_change": CatchChange(0.1, 0.2), "carry_over": CarryOver(0.1, 0.1)}),
    "fixed": ({}, {"fixed_catch": {2022: 3e4}, "fixed_recruits": {2020: 900.0, 2023: 9e3}}),
    "hatchery": ({}, {"hatchery_recruits": dict.fromkeys(range(2019, 2040), 700.0)}),
    "age 3": ({"first_age": 3, "maturity": np.array([[0.3, 0.6, 1, 1, 1]])}, {}),
    "fished before spawning": ({"f_before_spawning": np.full((1, 5), 0.6)}, {}),
}


@pytest.mark.parametrize("case", CASES)
def test_a_manager_who_is_right_about_everything_follows_the_projection(case):
    life, plan = (
        replace(SARDINE, **CASES[case][0]),
        Plan(**{"rule_starts": 2021, "years": 16} | CASES[case][1]),
    )
    model = hockey(rho=0.6, last_residual=-0.4)
    managed = evaluate(life, START, model, Manager(model, RULE), plan, [0, 0.7, 1], Replicates(2))
    assert_allclose(
        managed.catch,
        project(life, START, model, RULE, plan, [0, 0.7, 1], Replicates(2)).catch,
        rtol=1e-7,
    )


def test_the_catch_is_the_mean_of_the_managers_own_projection():
    """For 2021 the manager knows 2019, and recomputes its deviation under their own curve."""
    truth, belief = hockey(0.6), hockey(0.5, 0.6, a=0.02)
    paths = evaluate(
        SARDINE, START, truth, Manager(belief, RULE, 10_000), Plan(2021, 3), [0.8], Replicates(3)
    )
    for replicate in range(3):
        recruits, ssb = paths.recruits[0, 0, replicate], paths.ssb[0, 0, replicate]
        alive = np.array([recruits, *START.numbers[0, 1:]]) * np.exp(-0.4 - SARDINE.f[0, 0])
        known = Start(2020, np.array([[np.nan, *alive[:3], alive[3:].sum()]]))
        deviation = np.log(recruits / (0.02 * ssb)) + 0.5**2 / (2 * (1 - 0.6**2))
        believed = hockey(0.5, 0.6, a=0.02, last_residual=deviation)
        forecast = project(SARDINE, known, believed, RULE, Plan(2021, 2), [0.8], Replicates(50_000))
        assert paths.catch[0, 2, replicate] == pytest.approx(forecast.catch[0, 1].mean(), rel=0.015)


@pytest.mark.parametrize("case", CASES)
def test_the_shortcut_for_safe_runs_changes_nothing(case, monkeypatch):
    life, plan = (
        replace(SARDINE, **CASES[case][0]),
        Plan(**{"rule_starts": 2021, "years": 12} | CASES[case][1]),
    )
    arguments = (
        life,
        START,
        hockey(0.6),
        Manager(hockey(0.5, 0.4), RULE, 20),
        plan,
        [0, 0.6],
        Replicates(30),
    )
    monkeypatch.setattr(linear_forecast, "applies", lambda _: False)  # that way has no shortcut
    verdicts = spy(monkeypatch, forecaster.Forecaster, "_is_safe")
    quick = evaluate(*arguments).catch
    assert 0 < np.mean(np.array(verdicts)[:, 30:]) < 1  # at β 0 every run is safe

    def catch_if_every_run_is(safe):
        monkeypatch.setattr(forecaster.Forecaster, "_is_safe", lambda *_: np.full(60, safe))
        return evaluate(*arguments).catch

    assert_allclose(catch_if_every_run_is(False), quick, rtol=1e-8)
    assert not np.allclose(catch_if_every_run_is(True), quick)  # so the verdict is acted on


def test_remembered_draws_are_those_drawn_afresh(monkeypatch):
    arguments = SARDINE, START, hockey(0.6), Manager(hockey(0.5, 0.4), RULE, 20), Plan(2021, 5)
    recalled = spy(monkeypatch, forecaster, "_remembered_normal")
    first, again = (evaluate(*arguments, [0.8], Replicates(3)).catch for _ in range(2))
    assert recalled[0] is recalled[len(recalled) // 2]
    recalled.clear()
    monkeypatch.setattr(forecaster, "_REMEMBERED", 0)
    afresh = evaluate(*arguments, [0.8], Replicates(3)).catch
    assert not recalled
    assert np.array_equal([first, again], [afresh, afresh])


@pytest.mark.parametrize("deviations", ["lognormal", "backward"])
def test_splitting_the_replicates_or_betas_changes_no_byte(deviations):
    models = tuple(
        hockey(sd, 0.3, residuals=tuple(np.linspace(-sd, sd, 12))).models[0] for sd in (0.3, 0.7)
    )
    mixed = Recruitment(models, (1, 2), deviations)
    plan = Plan(2021, 9, assessment_error=LognormalError(0.2, 0.5), start=StartUncertainty(0.2))
    shared = (SARDINE, START, mixed, Manager(mixed, RULE, 15), plan)
    whole = evaluate(*shared, [0.4, 0.8], Replicates(250)).catch
    parts = [evaluate(*shared, [0.8], part).catch for part in Replicates(250).split(100)]
    assert np.array_equal(np.concatenate(parts, axis=-1)[0], whole[1])


@pytest.mark.parametrize("equation", ["pope", "baranov"])
def test_interpolating_the_known_ages_changes_nothing(equation, monkeypatch):
    life = replace(SARDINE, catch_equation=equation, f=SARDINE.f * 10)
    rule = replace(RULE, sb_limit=150e3, sb_ban=20e3)
    arguments = (
        life,
        START,
        hockey(0.9),
        Manager(hockey(0.9), rule, 50),
        Plan(2019, 8),
        [1],
        Replicates(30),
    )
    monkeypatch.setattr(linear_forecast, "applies", lambda _: False)
    series = spy(monkeypatch, forecast_catch, "_mean_polynomials")
    direct = evaluate(*arguments).catch
    assert not series
    monkeypatch.setattr(forecast_catch, "FEWEST_INTERPOLATED", 1)
    interpolated = evaluate(*arguments).catch
    assert series
    assert_allclose(interpolated, direct, rtol=1e-8)


HARD_CASES = {name: case for name, case in CASES.items() if name != "fished before spawning"} | {
    "age 1": ({"first_age": 1, "maturity": np.array([[0.3, 0.6, 1, 1, 1]])}, {"lag": 1}),
    "heavy F": ({"catch_equation": "baranov", "f": SARDINE.f * 20}, {"rule_starts": 2019}),
    "errors": ({}, {"assessment_error": LognormalError(0.3), "beta_by_year": {2023: 0.2}}),
}


@pytest.mark.parametrize("case", HARD_CASES)
@pytest.mark.parametrize(
    "rule", [RULE, replace(RULE, sb_ban=2e5, sb_limit=2e5)], ids=["ramp", "step"]
)
def test_the_compiled_forecasts_are_the_engines_own(case, rule, monkeypatch):
    life, options = HARD_CASES[case]
    ricker = RecruitmentModel(Curve("RI"), 0.04, 1e-6, 0.4, 0.5, 0.2)
    belief = Recruitment((ricker, *hockey(0.8).models), (1, 1))
    arguments = (
        two_identical_sexes(replace(SARDINE, **life)),
        replace(START, numbers=np.repeat(START.numbers, 2, axis=0) / 2),
        hockey(0.7),
        Manager(belief, rule, 20),
        Plan(**{"rule_starts": 2021, "years": 9} | options),
        [0, 0.6, 1.5],
        Replicates(12),
    )
    sums = spy(monkeypatch, linear_forecast, "_mean_catches")
    compiled = evaluate(*arguments).abc
    assert sums
    sums.clear()
    monkeypatch.setattr(linear_forecast, "applies", lambda _: False)
    monkeypatch.setattr(forecast_catch, "FEWEST_INTERPOLATED", 1000)
    in_full = evaluate(*arguments).abc
    assert not sums
    assert_allclose(compiled, in_full, rtol=1e-9)


@pytest.mark.parametrize(
    ("curve", "b"), [("HS", 3e5), ("BH", 2e-6), ("RI", 1e-6), ("RI", 3e-5), ("RI", 1e-2)]
)
def test_each_compiled_curve_is_the_curves_own_equation(curve, b, monkeypatch):
    belief = Recruitment((RecruitmentModel(Curve(curve), 0.04, b, 0.4, 0.5, 0.2),), (1,))
    life = replace(SARDINE, maturity=np.array([[0, 0.6, 1, 1, 1]]))
    arguments = life, START, hockey(0.7), Manager(belief, RULE, 20), Plan(2021, 9), [0.6, 1.5]
    sums = spy(monkeypatch, linear_forecast, "_mean_catches_on_curve")
    compiled = evaluate(*arguments, Replicates(12)).abc
    assert sums
    sums.clear()
    monkeypatch.setattr(linear_forecast, "COMPILED_CURVES", ())
    assert_allclose(compiled, evaluate(*arguments, Replicates(12)).abc, rtol=1e-10)
    assert not sums
