"""Fits against brute force, closed forms and changes that must not matter."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

from fishref import Curve, Pairs, Spec, Split, candidates, fit, select_models, splits
from fishref.recruitment.fit import fit_all
from fishref.recruitment.pairs import UnfittableError

CURVES = ["HS", "BH", "RI", "Mesnil"]
SHAPES = {
    "HS": lambda s, b: np.minimum(s, b),
    "BH": lambda s, b: s / (1 + b * s),
    "RI": lambda s, b: s * np.exp(-np.minimum(b * s, 600)),
    "Mesnil": lambda s, b: (s + b * 1.01**0.5 - np.sqrt((s - b) ** 2 + 0.01 * b * b)) / 2,
}


def random_pairs(seed, n=None, gaps=False):
    random = np.random.default_rng(seed)
    n = n or random.integers(8, 40)
    ssb = random.lognormal(0, random.uniform(0.2, 1.2), n)
    noise = random.standard_t(4, n) * random.uniform(0.1, 0.8)
    noise[1:] += random.uniform(0, 0.8) * noise[:-1]
    recruits = 3 * SHAPES[random.choice(CURVES)](ssb, random.lognormal(-0.3, 0.7)) * np.exp(noise)
    years = 1980 + np.cumsum(random.choice([1, 1, 1, 2, 3] if gaps else [1], n))
    return Pairs.of(years, ssb, recruits)


def b_grid(curve, ssb, count):
    ends = (
        (ssb.min(), ssb.max()) if curve in ("HS", "Mesnil") else (1e-4 / ssb.max(), 1e3 / ssb.min())
    )
    return np.geomspace(*((ends[0], 30 / ssb.max()) if curve == "RI" else ends), count)[:, None]


def loglik(residuals, loss):
    if loss == "L2":
        return stats.norm.logpdf(residuals, 0, np.sqrt((residuals**2).mean(-1, keepdims=True))).sum(
            -1
        )
    return stats.laplace.logpdf(residuals, 0, abs(residuals).mean(-1, keepdims=True)).sum(-1)


def centred(values, loss):
    return values - (np.mean if loss == "L2" else np.median)(values, axis=-1, keepdims=True)


@pytest.mark.parametrize("curve", CURVES)
@pytest.mark.parametrize("loss", ["L1", "L2"])
@given(seed=st.integers(0, 10**6))
def test_no_dense_grid_beats_the_fit(curve, loss, seed):
    p = random_pairs(seed)
    found = fit(p, Spec(Curve(curve), loss))
    on_grid = np.log(p.recruits / SHAPES[curve](p.ssb, b_grid(curve, p.ssb, 8000)))
    assert found.loglik >= loglik(centred(on_grid, loss), loss).max() - 1e-7
    (regime,) = found.regimes
    own = np.log(p.recruits / regime.a / SHAPES[curve](p.ssb, regime.b))
    assert_allclose(
        [found.loglik, regime.sd], [loglik(own, loss), np.sqrt(np.mean(own**2))], atol=1e-7
    )


@pytest.mark.parametrize("curve", CURVES[:3])
@settings(max_examples=10)
@given(seed=st.integers(0, 10**6))
def test_no_grid_beats_the_autocorrelated_fit_across_gaps(curve, seed):
    p = random_pairs(seed, gaps=True)
    found = fit(p, Spec(Curve(curve), "L2", "simultaneous"))
    lag = abs(p.years[:, None] - p.years)
    left = np.log(p.recruits / SHAPES[curve](p.ssb, b_grid(curve, p.ssb, 600)))
    for rho in np.linspace(0, 0.98, 50):
        root = np.linalg.cholesky(rho**lag)
        white, ones = np.linalg.solve(root, left.T).T, np.linalg.solve(root, np.ones(len(p)))
        white -= np.outer(white @ ones / (ones @ ones), ones)
        assert found.loglik >= loglik(white, "L2").max() - np.log(np.diag(root)).sum() - 1e-7
    covariance = found.regimes[0].sd ** 2 / (1 - found.rho**2) * found.rho**lag
    assert found.loglik == pytest.approx(
        stats.multivariate_normal.logpdf(found.residuals(p), cov=covariance)
    )


@pytest.mark.parametrize(
    "shared", [(), ("sd",), ("b",), ("a",), ("a", "b"), ("a", "sd"), ("b", "sd")]
)
@pytest.mark.parametrize(
    ("curve", "loss"), [("HS", "L1"), ("HS", "L2"), ("BH", "L1"), ("RI", "L2")]
)
@settings(max_examples=3)
@given(seed=st.integers(0, 10**6))
def test_no_grid_beats_a_regime_fit_whatever_is_shared(shared, curve, loss, seed):
    p = random_pairs(seed, 24)
    found = fit(p, Spec(Curve(curve), loss, split=Split((1989, 1997), "ABA"), shared=shared))
    middle = (p.years >= 1989) & (p.years < 1997)
    log_a = np.linspace(-2, 5, 200)[:, None, None]
    totals = []
    for years in (~middle, middle):
        grid = b_grid(curve, p.ssb if "b" in shared else p.ssb[years], 200)
        errors = np.log(p.recruits[years] / SHAPES[curve](p.ssb[years], grid)) - log_a
        total = (errors**2 if loss == "L2" else abs(errors)).sum(axis=-1)
        totals.append(total.min(axis=tuple(i for i, name in enumerate("ab") if name not in shared)))

    def profiled(total, n):
        return (
            -n / 2 * (np.log(2 * np.pi * total / n) + 1)
            if loss == "L2"
            else -n * (np.log(2 * total / n) + 1)
        )

    best = (
        profiled(sum(totals), 24)
        if "sd" in shared
        else profiled(totals[0], 16) + profiled(totals[1], 8)
    )
    assert np.max(best) - 1e-6 <= found.loglik
    # An inflated likelihood would pass that, so it must also be that of the fit's own residuals.
    own = found.residuals(p)
    parts = [own] if "sd" in shared else [own[~middle], own[middle]]
    assert found.loglik == pytest.approx(sum(loglik(part, loss) for part in parts))
    assert found.spec.k == 6 - len(shared)
    assert all(np.ptp(found.parameter(name)) == 0 for name in shared)


def test_ricker_is_the_least_squares_line():
    p = random_pairs(3)
    slope, intercept = np.polyfit(p.ssb, np.log(p.recruits / p.ssb), 1)
    (regime,) = fit(p, Spec(Curve("RI"))).regimes
    assert_allclose([regime.a, regime.b], [np.exp(intercept), -slope], rtol=1e-6)


@settings(max_examples=8)
@given(seed=st.integers(0, 10**6))
def test_units_and_row_order_do_not_matter(seed):
    p = random_pairs(seed)
    order = np.random.default_rng(seed).permutation(len(p))
    grams = Pairs.of(p.years[order], p.ssb[order] * 1e6, p.recruits[order] * 1e-3)
    for one, other in zip(fit_all(p, candidates()), fit_all(grams, candidates()), strict=True):
        assert one.regimes[0].flags == other.regimes[0].flags
        assert one.aicc_comparable == pytest.approx(other.aicc_comparable, abs=1e-5)
        assert_allclose(
            other.expected(p.years, p.ssb * 1e6) * 1e3, one.expected(p.years, p.ssb), rtol=1e-5
        )


@pytest.mark.parametrize("loss", ["L1", "L2"])
def test_a_weight_of_two_is_a_repeated_year(loss):
    p = random_pairs(5, 20)
    weighted = Pairs.of(p.years, p.ssb, p.recruits, [2] * 5 + [1] * 14 + [0])
    rows = [*range(5), *range(19)]
    repeated = Pairs.of(range(24), p.ssb[rows], p.recruits[rows])
    one, other = (fit(pairs, Spec(Curve("BH"), loss)).regimes[0] for pairs in (weighted, repeated))
    assert_allclose([one.a, one.b, one.sd], [other.a, other.b, other.sd], rtol=1e-5)


def test_a_tie_takes_the_midpoint_and_is_flagged():
    """The slope is fixed at 1, and any plateau from 10 to 12 fits the last four years alike."""
    p = Pairs.of(range(9), [1, 2, 3, 4, 5, 20, 30, 40, 50], [1.1, 2, 3, 4, 4.5, 10, 13, 9, 12])
    (regime,) = fit(p, Spec(Curve("HS"), "L1")).regimes
    assert_allclose([regime.a, regime.b], [1, 11], rtol=1e-6)
    assert regime.flags == ("tie",)


@pytest.mark.parametrize(
    ("power", "flags"),
    [(-0.2, {"HS": "break_at_lowest_ssb", "BH": "flat_limit"}),
     (1.3, {"HS": "break_at_highest_ssb", "BH": "linear_limit", "RI": "linear_limit"})],
)  # fmt: skip
def test_bounds_and_limits_are_flagged(power, flags):
    ssb = np.geomspace(1, 20, 15)
    p = Pairs.of(range(15), ssb, ssb**power)
    assert {curve: fit(p, Spec(Curve(curve))).regimes[0].flags[0] for curve in flags} == flags


def test_two_stage_reports_the_first_stage_and_ranks_by_the_whole():
    p = random_pairs(11, 30)
    plain, two = (fit(p, Spec(Curve("HS"), "L1", kind)) for kind in ("none", "two_stage"))
    e = plain.residuals(p)
    innovations = np.append(e[0] * np.sqrt(1 - two.rho**2), e[1:] - two.rho * e[:-1])
    whole = loglik(innovations, "L1") + np.log(1 - two.rho**2) / 2
    assert two.aicc == plain.aicc == plain.aicc_comparable
    assert two.aicc_comparable == pytest.approx(-2 * whole + 8 + 40 / 25)


def test_splits_respect_windows_patterns_and_lengths():
    years = np.arange(1990, 2010)
    found = splits(years, ["AB", "ABA"], [(1991, 1994), (1996, 1997)])
    shifts = [(1993,), (1994,), (1996,), (1997,), (1993, 1996), (1993, 1997), (1994, 1997)]
    assert [split.shifts for split in found] == shifts
    assert [s.shifts for s in splits(years, ["ABAB"], shortest=5)] == [(1995, 2000, 2005)]
    assert Split((1993, 1996), "ABC").regime_of(np.array([1900, 1993, 2050])).tolist() == [0, 1, 2]


@pytest.mark.parametrize(
    ("recruits", "reason"),
    [([1, 2, 3, np.nan, np.nan, np.nan, 5], "too short"), ([1, 2, 0, 4, 3, 5, 1], "zeros"),
     ([2] * 7, "constant"), ([1, 2, 3, 3, 3, 3, 3], "exactly")],
)  # fmt: skip
def test_a_hopeless_series_is_refused_with_its_reason(recruits, reason):
    with pytest.raises(UnfittableError, match=reason):
        select_models(Pairs.of(range(7), range(1, 8), recruits))
