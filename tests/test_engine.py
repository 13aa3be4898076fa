"""The engine against a plain loop, closed forms and its own symmetries."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from fishref import Biology, Curve, Plan, Recruitment, RecruitmentModel, Replicates, Start, project
from fishref.arrays import standard_error
from fishref.evaluation.projection import project_current_f
from fishref.model.population import Population
from fishref.model.roots import rising_root
from fishref.model.steady import skip_ahead
from fishref.model.streams import Stream
from fishref.model.year import OpenYear, settle
from fishref.reference import long_run
from tests.helpers import RULE, SARDINE, START, hockey, two_identical_sexes
from tests.spy import spy


def plain_loop(life, years):
    """SSB and catch at current F with the sardine's hockey stick, written without the engine."""
    n, past, out = np.nan_to_num(START.numbers[0]), list(START.past_ssb), []
    f, m = life.f[0, 0], life.m[0]
    spawn = life.weight[0] * life.maturity[0]
    spawn = spawn * np.exp(-f * life.f_before_spawning[0] - m * life.m_before_spawning[0])
    for _ in range(years):
        for _ in range(200):
            n[0] = 0.0276 * min(past[-life.first_age] if life.first_age else n @ spawn, 736e3)
        past.append(n @ spawn)
        if life.catch_equation == "pope":
            caught = n * (1 - np.exp(-f)) * np.exp(-m / 2)
        else:
            caught = n * f / (f + m) * (1 - np.exp(-f - m))
        out.append((past[-1], caught @ life.catch_weight[0, 0]))
        alive = n * np.exp(-f - m)
        n = np.array([0, *alive[:-2], alive[-2] + alive[-1] * life.plus_group])
    return np.array(out).T


@pytest.mark.parametrize(
    "change",
    [
        {},
        {"catch_equation": "baranov"},
        {"plus_group": False},
        {"first_age": 1},
        {"first_age": 3, "maturity": np.array([[0.3, 0.6, 1, 1, 1]])},
        {"maturity": np.array([[0.4, 0.6, 1, 1, 1]])},
        {"catch_weight": SARDINE.catch_weight * 1.3},
        {"f_before_spawning": np.full((1, 5), 0.6), "m_before_spawning": np.full((1, 5), 0.3)},
    ],
    ids=lambda change: "+".join(change) or "plain",
)
def test_projection_equals_a_plain_loop(change):
    life = replace(SARDINE, **change)
    paths = project_current_f(life, START, hockey(), Plan(2021, 25), Replicates(1))
    assert_allclose([paths.ssb[0, :, 0], paths.catch[0, :, 0]], plain_loop(life, 25), rtol=1e-9)


def test_two_identical_sexes_and_split_fleets_equal_the_simple_stock():
    both = two_identical_sexes(SARDINE)
    both = replace(
        both,
        f=np.concatenate([0.3 * both.f, 0.7 * both.f]),
        catch_weight=np.repeat(both.catch_weight, 2, axis=0),
    )
    halves = replace(START, numbers=np.repeat(START.numbers / 2, 2, axis=0))
    one, two = (
        project(life, start, hockey(0.6), RULE, Plan(2021, 15), [0.8], Replicates(50))
        for life, start in ((SARDINE, START), (both, halves))
    )
    assert_allclose(two.ssb, one.ssb, rtol=1e-12)
    assert_allclose(two.catch, one.catch, rtol=1e-12)


def test_each_fleet_takes_its_own_catch():
    life = Biology.from_vectors(
        m=0.3, weight=[1, 5, 9], maturity=[0, 1, 1], f=[[[0.2, 0.1, 0]], [[0, 0.2, 0.4]]]
    )
    state = Start(2000, np.array([[np.nan, 50, 30]])).state()
    year = OpenYear(Population(life), state, lambda ssb: 100.0)
    multipliers, capped = year.fleet_multipliers_for((40.0, 90.0))
    f = life.f[:, 0] * np.array(multipliers)[:, None]
    z = f.sum(axis=0) + 0.3
    assert_allclose((f / z * (1 - np.exp(-z))) @ [100, 250, 270], [40, 90], rtol=1e-8)
    assert not capped
    assert year.fleet_multipliers_for((40.0, 9000.0))[1]


def test_the_rule_agrees_with_the_ssb_that_its_own_f_leaves():
    life = replace(SARDINE, f_before_spawning=np.full((1, 5), 0.8))
    paths = project(life, START, hockey(0.6), RULE, Plan(2019, 10), [1.0], Replicates(200))
    assert 0.2 < np.mean(paths.ssb < RULE.sb_limit) < 1
    assert_allclose(paths.f_multiplier, RULE.share(paths.ssb), atol=1e-9)


def test_a_root_does_not_depend_on_its_neighbours():
    targets = np.array([0.0, 1e-9, 0.3, 0.99])
    together = rising_root(lambda x: -np.expm1(-x / 50) - targets, 1.0)
    assert_allclose(together, -50 * np.log1p(-targets), rtol=1e-8)
    for target, root in zip(targets, together, strict=True):
        assert rising_root(lambda x, t=target: -np.expm1(-x / 50) - np.array([t]), 1.0) == root


def test_draws_depend_only_on_seed_and_replicate():
    whole = Replicates(350).normal(Stream.RECRUITMENT, 9)
    assert np.array_equal(
        Replicates(120, first=200).normal(Stream.RECRUITMENT, 4), whole[:4, 200:320]
    )
    assert not np.any(Replicates(350, seed=2).normal(Stream.RECRUITMENT, 9) == whole)


def test_autocorrelated_recruitment_has_the_curve_as_its_mean():
    flat = hockey(0.5, 0.7, a=1.0, b=1e3, last_residual=-1.0)
    recruits = project_current_f(SARDINE, START, flat, Plan(2021, 30), Replicates(20_000)).recruits[
        0
    ]
    first = 1e3 * np.exp(-0.7 + 0.125 - 0.125 / 0.51)
    assert recruits[0].mean() == pytest.approx(first, rel=0.015)
    assert recruits[-1].mean() == pytest.approx(1e3, rel=0.02)
    assert np.corrcoef(np.log(recruits[-2:]))[0, 1] == pytest.approx(0.7, abs=0.015)


def test_a_mixture_gives_each_replicate_one_model_in_proportion():
    models = (RecruitmentModel(Curve("HS"), 1.0, 1e3), RecruitmentModel(Curve("BH"), 2e9, 1e6))
    mixed = Recruitment(models, (1, 3))
    recruits = project_current_f(SARDINE, START, mixed, Plan(2021, 5), Replicates(400)).recruits[0]
    assert set(recruits.round().ravel()) == {1000, 2000}
    assert np.all(np.ptp(recruits.round(), axis=0) == 0)
    assert np.sum(recruits[0] == 1000) == pytest.approx(100, abs=2)


@pytest.mark.parametrize("deviations", ["resample", "backward"])
def test_resampling_draws_the_right_residuals(deviations):
    residuals = np.linspace(-0.6, 0.5, 12)
    model = RecruitmentModel(Curve("HS"), 1.0, 1e3, residuals=tuple(residuals))
    recruitment = Recruitment((model,), deviations=deviations)
    paths = project_current_f(SARDINE, START, recruitment, Plan(2021, 20), Replicates(3000))
    drawn = np.log(paths.recruits[0] / 1e3 * np.exp(residuals).mean())
    age = np.rint((0.5 - drawn) / 0.1).astype(int)  # 0 is the latest residual
    assert_allclose(drawn, residuals[::-1][age], atol=1e-9)
    if deviations == "resample":
        assert_allclose(np.bincount(age.ravel()) / age.size, 1 / 12, atol=0.006)
        return
    # The two oldest residuals join the second block, which is then drawn 7 times in 12.
    for span, shares in enumerate([[1], [5 / 12, 7 / 12], [5 / 12, 7 / 12], [5 / 12, 7 / 12]]):
        block = np.minimum(age[5 * span : 5 * span + 5] // 5, 1)
        assert np.all(block == block[0])
        assert_allclose(np.bincount(block[0]) / 3000, shares, atol=0.04)
    assert_allclose(np.bincount(age[5:].ravel()) / age[5:].size, 1 / 12, atol=0.01)


@pytest.mark.parametrize(
    "multiplier", [0.0, 1.2, np.array([[0.5], [2.0]]), np.array([0.1, 0.5, 1, 2])]
)
@pytest.mark.parametrize(
    ("first_age", "plus_group", "ages"), [(0, True, 5), (0, False, 5), (2, True, 5), (1, True, 2)]
)
def test_skipping_ahead_equals_stepping_through_the_years(multiplier, first_age, plus_group, ages):
    random = np.random.default_rng(3)
    life = Biology.from_vectors(
        **{
            name: random.uniform(0.1, 0.9, (2, ages))
            for name in ("m", "weight", "f", "f_before_spawning")
        },
        maturity=np.linspace(0.3 * first_age, 1, ages),
        first_age=first_age,
        plus_group=plus_group,
    )
    fishing, factors = Population(life).under(multiplier), random.lognormal(0, 0.5, (7, 4))
    start = state = Start(2000, random.uniform(1, 9, (2, ages)), (3.0, 4.0)).state()
    for factor in factors:
        state = settle(fishing, state, lambda ssb, x=factor: x * np.sqrt(ssb)).next_state()
    skipped = skip_ahead(fishing, start, lambda factor, ssb: factor * np.sqrt(ssb), factors)
    for ours, stepped in zip(
        [*skipped.survivors, *skipped.past_ssb], [*state.survivors, *state.past_ssb], strict=True
    ):
        assert_allclose(ours, stepped, rtol=1e-12)


@pytest.mark.parametrize(("young_mature", "skips"), [(0, 1), (0.4, 0)])
def test_the_long_run_skips_ahead_unless_recruits_spawn(young_mature, skips, monkeypatch):
    life = replace(SARDINE, maturity=np.array([[young_mature, 0.6, 1, 1, 1]]))
    recruits = hockey(0.6, 0.3).for_replicates(np.arange(5))
    run = long_run.LongRun(life, START, recruits, Replicates(5), 20)
    skipped = spy(monkeypatch, long_run, "skip_ahead")
    final, (*_, stepped) = run(0.7), run.years(0.7)
    assert len(skipped) == skips
    assert_allclose([final.ssb, final.catch], [stepped.ssb, stepped.catch()], rtol=1e-12)


def test_the_standard_error_holds_for_a_far_mean_a_stray_first_sample_and_a_vanished_stock():
    samples = np.random.default_rng(1).normal(size=10_000)
    stray = np.r_[1e6, samples[1:]]
    for values in (samples + 1e9, stray, samples > 1):
        assert_allclose(standard_error(values), values.std(ddof=1) / 100, rtol=1e-9)
    assert standard_error(np.full(50, 0.1)) == 0
    assert 0 <= standard_error(np.r_[0, np.full(9_999, 1e-163)]) < 1e-163
    assert standard_error(np.r_[0, np.full(9_999, 1e151)]) == pytest.approx(1e147)
