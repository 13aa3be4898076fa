"""The choice of model, the largest β, MSY intervals and the tuna bootstraps, without any files."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import fishref as fr
from fishref.advice.goals import featured_beta, recovery_years
from fishref.model import curves
from fishref.recruitment.fit import Regime
from tests.helpers import RULE, SARDINE, SIMULATED, START, hockey

SHIFT = fr.Split((1990,), "AB")


def ranked(curve, *flags, loss="L2"):
    """A fit with these flags on each regime; two make a shift."""
    spec = fr.Spec(fr.Curve(curve), loss, split=SHIFT if len(flags) > 1 else fr.Split())
    return fr.Fit(spec, tuple(Regime(0.03, 1e-6, 0.5, (flag,)) for flag in flags), 0, 0, 0, 0)


FITS = [ranked("BH", "flat_limit"), ranked("RI", "tie", "no_msy"), ranked("HS", "tie", loss="L1")]


@pytest.mark.parametrize(
    ("wanted", "place", "regime", "passed"),
    [
        ({}, 2, "A", 2),
        ({"regime": "A"}, 1, "A", 1),
        ({"shifts": []}, 2, "A", 1),
        ({"loss": "L2"}, 0, "A", 0),
        ({"shifts": [1990], "pattern": "AB"}, 1, "B", 0),
    ],
)
def test_the_best_usable_match_is_chosen(wanted, place, regime, passed):
    choice = fr.choose_model(FITS, **wanted)
    assert (choice.fit, choice.regime, len(choice.passed_over)) == (FITS[place], regime, passed)


@pytest.mark.parametrize("wanted", [{"curve": "Mesnil"}, {"regime": "C"}, {"regime": "AB"}])
def test_no_match_is_an_error(wanted):
    with pytest.raises(LookupError, match="No fitted model matches"):
        fr.choose_model(FITS, **wanted)


def test_a_curve_below_the_replacement_line_is_flagged():
    alive = np.exp(-0.4 * np.arange(5)) / [1, 1, 1, 1, 1 - np.exp(-0.4)]
    spr0 = (alive * SARDINE.weight * SARDINE.maturity).sum()
    fits = [replace(FITS[2], regimes=(Regime(gain / spr0, 1e5, 0.5),)) for gain in (0.99, 3)]
    flags = [fit.regimes[0].flags for fit in fr.flag_obstacles(fits, SARDINE)]
    assert flags == [("no_replacement",), ()]


def chances(betas, p_target, error=0.0):
    same = np.ones(len(betas))
    return fr.Chances(np.array(betas), np.array(p_target), error * same, same, 0 * same)


@pytest.mark.parametrize(("error", "doubtful"), [(0.001, False), (0.02, True)])
def test_a_recommendation_that_turns_on_monte_carlo_error_is_marked(error, doubtful):
    answer = fr.largest_beta(chances([0.7, 0.8, 0.9], [0.7, 0.51, 0.3], error), fr.Goals())
    assert (answer.beta, answer.within_error) == (0.8, doubtful)


def test_the_doubt_runs_from_the_lower_answer_to_the_higher():
    found = fr.largest_beta(chances([0.7, 0.8, 0.9], [0.7, 0.51, 0.48], 0.02), fr.Goals())
    assert (found.beta_low, found.beta, found.beta_high) == (0.7, 0.8, 0.9)


def test_arguments_that_cannot_be_meant_are_refused():
    paths = fr.project(SARDINE, START, hockey(0.7), RULE, fr.Plan(2021, 3), [1], fr.Replicates(2))
    for call, message in (
        (lambda: fr.Goals(50, 90), "from 0 to 1"),
        (lambda: fr.Chances.of(paths, RULE, [1], 3000), "2019 to 2021"),
        (lambda: fr.Chances.of(paths, RULE, [0, 1], 2021), "as many β"),
        (lambda: fr.bootstrap_curve(hockey().models[0], None, 5, 1, FITS[0].spec), "is HS, but"),
        (lambda: fr.steepness_bias(None, SARDINE, None, [0.1]), "above 0.2"),
    ):
        with pytest.raises(ValueError, match=message):
            call()


def test_a_draw_at_its_linear_limit_has_no_msy():
    model, b = fr.RecruitmentModel(fr.Curve("BH"), 0.04, 1e-6, 0.3), np.array([1e-6, 1e-14])
    draws = fr.CurveDraws(np.full(2, 0.04), b, np.full(2, 0.3), np.zeros(2), b < 1e-10)
    msy = fr.msy_intervals(SARDINE, START, model, draws, 1e6, fr.Replicates(100), 20)["MSY"]
    assert (msy.without_msy, msy.q975) == (1, pytest.approx(msy.estimate))


def test_a_beta_must_pass_under_every_truth():
    assert fr.largest_beta(chances([0.5, 1, 0.5, 1], [0.9, 0.8, 0.6, 0.4]), fr.Goals()).beta == 0.5
    assert np.isnan(fr.largest_beta(chances([0.5], [0.4]), fr.Goals()).beta)


def test_chances_count_the_replicates_above_each_threshold():
    paths = fr.project(SARDINE, START, hockey(0.7), RULE, fr.Plan(2021, 9), [1], fr.Replicates(50))
    above = sum(ssb > RULE.sb_target for ssb in paths.ssb[0, 7])
    assert 0 < above < 50
    assert fr.Chances.of(paths, RULE, [1], 2026).p_above_target == above / 50


def test_the_featured_beta_and_the_years_to_recovery():
    assert [featured_beta([1, 0.5, 0.7], wanted) for wanted in (0.7, 0.9, 0.1)] == [0.7, 0.7, 0.5]
    years = np.arange(2020, 2024)
    assert recovery_years(years, np.array([0, 0.4, 0.5, 0.9]), 2021) == 1
    assert np.isnan(recovery_years(years, np.zeros(4), 2021))


def test_msy_intervals_scale_with_a_hockey_sticks_break():
    """Scaling b scales the whole stock, and leaves Fmsy alone. The last draw has no MSY."""
    (model,), scales = hockey(0.4).models, np.array([0.5, 1, 2, 1])
    a = model.a * np.array([1, 1, 1, 0.01])
    draws = fr.CurveDraws(a, model.b * scales, np.full(4, 0.4), np.zeros(4), np.zeros(4, bool))
    found = fr.msy_intervals(SARDINE, START, model, draws, 1e6, fr.Replicates(200), 50, 200)
    for name, top in {"MSY": 1.8, "SBmsy": 1.8, "Fmsy": 1}.items():
        assert found[name].q90 / found[name].estimate == pytest.approx(top, rel=0.01)
        assert (found[name].bootstraps, found[name].without_msy) == (4, 1)


def test_a_given_curves_bootstrap_centres_on_it_and_not_on_the_pairs():
    ssb = np.linspace(1, 10, 80)
    noise = np.exp(np.random.default_rng(3).normal(0, 0.2, 80))
    pairs = fr.Pairs.of(range(80), ssb, 3 * np.minimum(ssb, 5) * noise)
    given = fr.RecruitmentModel(fr.Curve("HS"), 30, 5, 0.6)
    for fitted_as, a in ((None, 30), (fr.Spec(given.curve), 3)):
        versions = fr.bootstrap_curve(given, pairs, 200, fitted_as=fitted_as)
        assert np.median([version.a for version in versions]) == pytest.approx(a, rel=0.08)
        assert {version.sd for version in versions} == {0.6}


def test_steepness_is_unbiased_in_a_long_quiet_series_seen_without_error():
    stock = fr.read_assessment(SIMULATED)
    biology, ssb = stock.biology(), stock.history.ssb
    a, b = curves.from_steepness(fr.Curve("BH"), 0.6, 4000, biology_spr0(biology))
    noise = np.exp(np.random.default_rng(1).normal(0, 0.02, len(ssb)))
    pairs = fr.Pairs.of(stock.history.years, ssb, a * ssb / (1 + b * ssb) * noise)
    random = fr.steepness_bias(stock, biology, pairs, [0.6], 50, observation_sd=0)[0]
    assert (random.deviations, random.simulations) == ("random", 50)
    assert_allclose([random.q10, random.mean, random.q90], 0.6, atol=0.01)


def biology_spr0(biology):
    alive = np.exp(biology.m - biology.m.cumsum())[0]
    alive[-1] /= 1 - np.exp(-biology.m[0, -1])
    return (alive * biology.weight * biology.maturity).sum()


def test_a_new_curve_is_one_definition(monkeypatch):
    class Root(curves.Form):
        reach = 20

        def recruits(self, ssb, a, b):
            return a * ssb / np.sqrt(1 + b * ssb)

        def log_share(self, log_ssb, log_b):
            return -np.log1p(np.exp(log_ssb + log_b)) / 2

        def equilibrium_ssb(self, gain, b):
            return (gain**2 - 1) / b

    monkeypatch.setitem(curves.FORMS, "root", Root)
    curve, ssb = fr.Curve("root"), np.geomspace(1e4, 1e7, 40)
    noise = np.exp(np.random.default_rng(1).normal(0, 0.01, 40))
    (found,) = fr.fit(
        fr.Pairs.of(range(40), ssb, curve(ssb, 0.05, 1e-5) * noise), fr.Spec(curve)
    ).regimes
    assert_allclose([found.a, found.b], [0.05, 1e-5], rtol=0.05)
    model = fr.Recruitment((fr.RecruitmentModel(curve, 0.05, 1e-5),))
    simulated, exact = (
        fr.YieldCurve(SARDINE, START, model, fr.Replicates(1), 400, exact).point("MSY").catch
        for exact in (False, True)
    )
    assert simulated == pytest.approx(exact, rel=1e-6)
