import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from fishref import Curve, Pairs, Spec, Split, bootstrap, fit
from fishref.recruitment import resampling, residuals
from fishref.recruitment.skill import one_step_skill
from tests.test_fits import random_pairs


def part(p, rows):
    return Pairs.of(p.years[rows], p.ssb[rows], p.recruits[rows])


def ricker_pairs(rho=0.0, n=150):
    random = np.random.default_rng(1)
    ssb, noise = random.uniform(0.2, 3, n), random.normal(0, 0.3, n)
    for year in range(1, n):
        noise[year] += rho * noise[year - 1]
    return Pairs.of(range(n), ssb, 2 * ssb * np.exp(-0.8 * ssb + noise))


@pytest.mark.parametrize("autocorrelation", ["none", "simultaneous", "two_stage"])
def test_jackknife_equals_refitting(autocorrelation):
    p, spec = random_pairs(2, 16), Spec(Curve("HS"), "L2", autocorrelation)
    found = resampling.jackknife(fit(p, spec), p)
    for year in (0, 7, 15):
        alone = fit(part(p, np.arange(16) != year), spec)
        assert_allclose(
            [found.a[year, 0], found.rho[year]], [alone.regimes[0].a, alone.rho], atol=1e-5
        )


@pytest.mark.parametrize("method", resampling.METHODS)
def test_bootstrap_spread_is_the_regression_standard_error(method):
    p = ricker_pairs()
    line = stats.linregress(p.ssb, np.log(p.recruits / p.ssb))
    draws = bootstrap(fit(p, Spec(Curve("RI"))), p, method)
    assert draws.b.std() == pytest.approx(line.stderr, rel=0.12)
    assert draws.b.mean() == pytest.approx(-line.slope, abs=0.15 * line.stderr)


@pytest.mark.parametrize("method", resampling.METHODS)
def test_bootstraps_keep_the_autocorrelation(method):
    p = ricker_pairs(0.6)
    found = fit(p, Spec(Curve("RI"), "L2", "two_stage"))
    assert bootstrap(found, p, method, 200).rho.mean() == pytest.approx(found.rho, abs=0.04)


def test_bootstraps_stay_within_their_regime():
    p = ricker_pairs(n=60)
    wild = Pairs.of(
        p.years, p.ssb, p.recruits * np.where(p.years < 30, 1, np.exp(2 * (-1.0) ** p.years))
    )
    found = fit(wild, Spec(Curve("RI"), split=Split((30,), "AB")))
    for method in resampling.METHODS:
        assert_allclose(
            bootstrap(found, wild, method, 100).sd.mean(axis=0), found.parameter("sd"), rtol=0.1
        )


def test_the_surface_peaks_at_the_estimate():
    p = random_pairs(4, 30)
    found = fit(p, Spec(Curve("RI"), split=Split((1995,), "AB"), shared=("b",)))
    regime, steps = found.regimes[1], np.array([1, 0.9, 1.1, 1, 1])
    surface = resampling.likelihood_surface(found, p, 1, regime.a * steps, regime.b * steps[::-1])
    assert surface[0] == pytest.approx(found.loglik)
    assert np.all(surface[1:4] < found.loglik)


def test_ljung_box_by_hand():
    values = np.array([1.0, -1] * 5)
    found = residuals.correlogram(np.arange(10), values)
    assert_allclose(found.correlation[:2], [-0.9, 0.8])
    statistic = 120 * (0.81 / 9 + 0.64 / 8)
    assert_allclose([found.ljung_box[1], found.p_value[1]], [statistic, np.exp(-statistic / 2)])
    assert residuals.correlogram(2 * np.arange(10), values).correlation[0] == 0


def test_the_smoother_keeps_a_straight_line_and_the_tests_see_skew():
    years = np.array([*range(12), 20, 30])
    assert_allclose(residuals.smooth(years, 2.0 * years - 3), 2.0 * years - 3, atol=1e-9)
    normal = stats.norm.ppf(np.linspace(0.01, 0.99, 60))
    assert [p > 0.5 for _, p in residuals.normality(normal).values()] == [True, True]
    assert [p < 0.01 for _, p in residuals.normality(np.exp(normal)).values()] == [True, True]


@pytest.mark.parametrize(
    "spec", [Spec(Curve("HS"), "L2", "two_stage"), Spec(Curve("BH"), split=Split((1989,), "AB"))]
)
def test_skill_equals_refitting_before_each_year(spec):
    p, errors = random_pairs(6, 26), []
    for year in range(13, 26):
        e = (past := fit(part(p, slice(year)), spec)).residuals(p)
        errors.append(e[year] - past.rho * e[year - 1])
    assert one_step_skill(p, [spec])[spec].rmse == pytest.approx(
        np.sqrt(np.mean(np.square(errors))), rel=1e-3
    )


def test_a_forecaster_does_not_know_of_a_regime_that_has_just_begun():
    p = random_pairs(6, 26)
    plain, late = Spec(Curve("HS")), Spec(Curve("HS"), split=Split((int(p.years[-3]),), "AB"))
    skills = one_step_skill(p, [plain, late])
    assert skills[late].rmse == pytest.approx(skills[plain].rmse)
