"""The options that meetings ask for, and the cases that break other tools."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from fishref import CarryOver, CatchChange, Plan, Replicates, YieldCurve, project
from fishref.evaluation.assessment_error import Bootstrap, project_bootstraps
from fishref.evaluation.plan import LognormalError, StartUncertainty
from fishref.evaluation.summary import performance, quantiles, summarise
from fishref.model.density import DensityDependence, fit_response
from tests.helpers import RULE, SARDINE, START, hockey


def future(betas=(0.8,), life=SARDINE, start=START, recruitment=None, rule=RULE, count=1, **plan):
    plan = Plan(**{"rule_starts": 2021, "years": 12} | plan)
    return project(life, start, recruitment or hockey(), rule, plan, betas, Replicates(count))


def test_current_f_applies_until_the_rule_starts():
    paths = future([0.5, 1.0])
    assert np.all(paths.f_multiplier[:, :2] == 1)
    assert_allclose(
        paths.f_multiplier[:, 2:], np.array([0.5, 1])[:, None, None] * RULE.share(paths.ssb[:, 2:])
    )


@pytest.mark.parametrize("rule_starts", [2019, 2021])
def test_beta_zero_keeps_a_fixed_first_year_catch(rule_starts):
    catch = future([0.0], rule_starts=rule_starts, fixed_catch={rule_starts: 50e3}).catch[0, :, 0]
    assert_allclose(catch[rule_starts - 2019 :][:3], [50e3, 0, 0])


def test_a_closed_fishery_reopens_under_a_change_limit():
    start = replace(START, numbers=START.numbers / 10, last_catch=0.0)
    paths = future(start=start, rule_starts=2019, years=20, catch_change=CatchChange(0.1, 0.1))
    catch = paths.catch[0, :, 0]
    assert paths.ssb[0, 0, 0] < RULE.sb_ban
    assert catch[0] == 0
    reopened = catch[catch > 0]
    assert_allclose(reopened[1:6] / reopened[:5], [1.1] * 5)


def test_change_limits_can_be_one_sided_and_end():
    catch = future(catch_change=CatchChange(down=0.05, until=2021)).catch[0, :, 0]
    assert catch[2] == pytest.approx(0.95 * catch[1])
    assert future(catch_change=CatchChange(up=0.05, until=2021)).catch == pytest.approx(
        future().catch
    )


@pytest.mark.parametrize("equation", ["pope", "baranov"])
def test_a_catch_larger_than_the_stock_is_capped_and_counted(equation):
    paths = future(life=replace(SARDINE, catch_equation=equation), fixed_catch={2019: 1e9}, count=3)
    available = paths.biomass[0, 0] * (np.exp(-0.2) if equation == "pope" else 1)
    assert_allclose(paths.catch[0, 0], 0.99 * available)
    assert summarise(paths, RULE, 1.0)["capped"][0].tolist() == [3] + [0] * 11


def test_a_fixed_catch_with_a_weightless_age():
    weight = np.array([[0.0, 43, 71, 90, 114]])
    life = replace(SARDINE, weight=weight, catch_weight=weight[None])
    assert future(life=life, fixed_catch={2020: 60e3}).catch[0, 1, 0] == pytest.approx(60e3)


def test_a_collapsed_stock_gives_zeros():
    start = replace(START, numbers=START.numbers * 0)
    options = {
        "fixed_catch": {2019: 10.0},
        "catch_change": CatchChange(0.1, 0.1),
        "fixed_recruits": {2020: 0.0},
    }
    paths = future(start=start, recruitment=hockey(0.5, 0.5), count=5, **options)
    columns = summarise(paths, RULE, 1.0) | performance(paths, paths.catch, RULE, 2021)
    unknown = {name for name, values in columns.items() if not np.isfinite(values).all()}
    assert unknown == {"landings_mean", "landings_se"}  # which only ICES's framework has
    assert not paths.ssb.any()
    assert not paths.catch.any()
    assert YieldCurve(SARDINE, start, hockey(0.5), Replicates(200)).point("MSY").catch > 2e5


def test_fixed_recruits_carry_their_residual_forward():
    paths = future(recruitment=hockey(rho=0.5), fixed_recruits={2019: 100.0})
    ssb, recruits = paths.ssb[0, :, 0], paths.recruits[0, :, 0]
    assert_allclose(recruits[:2], [100, 0.0276 * ssb[1] * np.sqrt(100 / (0.0276 * ssb[0]))])


def test_hatchery_recruits_add_to_the_wild_ones():
    paths = future(hatchery_recruits={2020: 500.0})
    assert_allclose((paths.recruits - 0.0276 * paths.ssb)[0, :3, 0], [0, 500, 0], atol=1e-8)


def test_beta_by_year_a_fixed_f_and_a_lag():
    paths = future([0.2], beta_by_year={2022: 0.9}, fixed_f={2019: 0.5}, lag=3)
    seen = np.array([251e3, *paths.ssb[0, :2, 0]])
    assert_allclose(
        paths.f_multiplier[0, :5, 0], [0.5, 1, *(np.array([0.2, 0.9, 0.2]) * RULE.share(seen))]
    )


def test_carry_over_by_hand():
    paths = future(carry_over=CarryOver(0.2, 0.1))
    abc, catch = paths.abc[0, 2:4, 0], paths.catch[0, 2:4, 0]
    assert_allclose(catch, [0.8 * abc[0], 0.8 * (abc[1] + 0.1 * abc[0])])


def test_a_frozen_rule_keeps_its_f_when_current_f_changes():
    frozen = replace(RULE, f_at_age=SARDINE.total_f)
    other = replace(SARDINE, f=SARDINE.f[..., ::-1] * 3)
    assert_allclose(
        future(life=other, rule=frozen, rule_starts=2019).catch, future(rule_starts=2019).catch
    )


@pytest.mark.parametrize("kind", ["assessment_error", "implementation_error"])
def test_errors_have_the_stated_mean_cv_and_autocorrelation(kind):
    # With a tiny F the stock hardly feels the error, so the catch shows it alone.
    rule = replace(RULE, f_multiplier=1e-6, sb_limit=0.0, sb_ban=0.0)
    paths = future(rule=rule, count=20_000, years=5, **{kind: LognormalError(0.3, 0.6)})
    factor = (paths.catch / future(rule=rule, years=5).catch)[0, 2:]
    assert_allclose([factor.mean(), factor.std()], [1, 0.3], atol=0.01)
    assert np.corrcoef(np.log(factor))[0, 1] == pytest.approx(0.6, abs=0.02)
    assert (np.ptp(paths.abc[0, 2]) == 0) == (kind == "implementation_error")


def test_uncertain_starting_numbers():
    exact = future().ssb[0, 0, 0]
    spread = future(count=20_000, rule_starts=2019, years=1).ssb  # without doubt
    assert np.all(spread == exact)
    plan = Plan(2019, 1, start=StartUncertainty(cv=0.3, correlation=1.0))
    ssb = project(SARDINE, START, hockey(), RULE, plan, [1], Replicates(20_000)).ssb / exact
    assert_allclose([ssb.mean(), ssb.std()], [1, 0.3], atol=0.01)
    plan = Plan(
        2019, 1, start=StartUncertainty(states=np.array([START.numbers, 2 * START.numbers]))
    )
    assert_allclose(
        project(SARDINE, START, hockey(), RULE, plan, [1], Replicates(3)).ssb[0, 0],
        exact * np.array([1, 2, 1]),
    )


def test_weight_and_maturity_follow_abundance():
    numbers = np.array([500.0, 1000, 2000, 4000])
    weight = fit_response(numbers, 900 * numbers**-0.4, logarithmic=True)
    maturity = fit_response(numbers, 0.9 - numbers / 5000, logarithmic=False)
    density = DensityDependence(
        (None, weight, None, None, None), (None, maturity, None, None, None)
    )
    ssb = future(life=replace(SARDINE, density=density)).ssb[0, 0, 0]
    assert ssb == pytest.approx(
        2790 * 900 * 2790**-0.4 * (0.9 - 2790 / 5000) + 1020 * 71 + 957 * 90 + 381 * 114
    )
    assert weight(1e9) == pytest.approx(900 * 4000**-0.4)
    assert fit_response(numbers, np.ones(4), logarithmic=False) is None


def test_a_beta_gives_the_same_bytes_alone_or_among_others():
    options = {"recruitment": hockey(0.6), "count": 150, "catch_change": CatchChange(0.2, 0.2)}
    assert np.array_equal(
        future([0.8], **options).catch[0], future([0, 0.8, 1], **options).catch[1]
    )


def test_summaries_by_hand():
    paths = future([0.8], recruitment=hockey(0.6), count=101)
    ssb, catch = paths.ssb[0], paths.catch[0]
    assert_allclose(quantiles(ssb[:, :100])["q05"], np.quantile(ssb[:, :100], 0.05, axis=1))
    table, p = summarise(paths, RULE, 1.0), np.mean(ssb[5] > RULE.sb_limit)
    assert table["p_above_limit_se"][0, 5] == pytest.approx(np.sqrt(p * (1 - p) / 101))
    assert table["ssb_se"][0, 5] == pytest.approx(ssb[5].std(ddof=1) / 101**0.5)
    done = {k: v[0, 8] for k, v in performance(paths, 1.25 * paths.catch, RULE, 2021).items()}
    assert done["catch_lost"] == pytest.approx(0.2)
    assert done["mean_catch"] == pytest.approx(catch[2:9].mean())
    assert done["catch_variation"] == pytest.approx(
        np.mean(abs(np.diff(catch[1:9], axis=0)).sum(0) / (catch[1:8] + catch[2:9]).sum(0) * 2)
    )
    assert done["p_recovered"] == np.mean((ssb[2:9] > RULE.sb_target).any(axis=0))


def test_bootstraps_are_pooled_and_their_error_is_that_between_them():
    starts = [START, replace(START, numbers=START.numbers / 2)]
    draws = [Bootstrap(start, hockey(), Plan(2021, 12)) for start in starts]
    found = project_bootstraps(SARDINE, draws, RULE, [0.8])
    one, other = (future(start=start).ssb[..., 0] for start in starts)  # there is no noise
    assert_allclose(found["ssb_mean"], (one + other) / 2)
    assert_allclose(found["ssb_se"], abs(one - other) / 2)
    assert_allclose([found["ssb_q05"], found["ssb_q95"]], np.sort([one, other], axis=0))
    above = np.mean([one > RULE.sb_limit, other > RULE.sb_limit], axis=0)
    assert_allclose(found["p_above_limit"], above)
    assert 0.5 in above


def test_each_bootstrap_has_replicates_of_its_own():
    noisy = hockey(sd=0.5)
    found = project_bootstraps(SARDINE, [Bootstrap(START, noisy, Plan(2021, 12))] * 3, RULE, [0.8])
    assert_allclose(found["catch_mean"], future(recruitment=noisy, count=300).catch.mean(axis=-1))
