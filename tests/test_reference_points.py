from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from fishref import (
    Biology,
    Curve,
    Plan,
    Recruitment,
    RecruitmentModel,
    Replicates,
    YieldCurve,
    per_recruit_points,
    project_current_f,
)  # fmt: skip
from fishref.model.biology import horizon
from fishref.model.curves import from_steepness
from fishref.reference.equilibrium import unfished
from fishref.reference.per_recruit import PerRecruit
from fishref.reference.uncertainty import msy_draws
from tests.helpers import SARDINE, START, hockey


def test_spr_without_a_plus_group_is_a_finite_geometric_sum():
    life = Biology.from_vectors(m=0.2, weight=[2] * 6, maturity=1, f=0.3, plus_group=False)
    assert PerRecruit(life).spr(1.0) == pytest.approx(2 * (1 - np.exp(-3)) / (1 - np.exp(-0.5)))


def test_points_of_a_stock_that_does_not_grow():
    """SPR is 1 / (1 - exp(-Z)) and YPR is F / Z, which has no peak."""
    life = Biology.from_vectors(m=0.2, weight=[1] * 4, maturity=1, f=1.0, first_age=1)
    points = per_recruit_points(life, np.array([0.1, 0.1, 0.5, 2.0, 2.0]))
    assert points["F0.1"].multiplier == pytest.approx(0.2 * (10**0.5 - 1))
    assert points["F40%SPR"].multiplier == pytest.approx(
        -np.log(1 - (1 - np.exp(-0.2)) / 0.4) - 0.2
    )
    assert points["Fmed"].multiplier == pytest.approx(np.log(2) - 0.2)
    for name in ("Fmax", "Flow", "Fhigh", "F10%SPR"):
        assert points[name].multiplier is None
        assert points[name].reason


def test_generation_time_extends_the_plus_group():
    ages = np.arange(400)
    mature = np.exp(-0.4 * ages) * np.interp(ages, [0, 1, 2], [0, 0.25, 1])
    assert SARDINE.generation_time() == pytest.approx(np.average(ages, weights=mature))


@pytest.mark.parametrize("name", ["HS", "BH", "RI", "Mesnil"])
def test_equilibrium_lies_on_the_curve(name):
    curve = Curve(name, 0.7)
    ssb = curve.equilibrium_ssb(np.array([0.4, 0.6, 1.0, 9.0]), 2.0, 3.0)
    assert ssb[0] == 0
    assert ssb[1:].all()
    assert_allclose(curve(ssb[1:], 2.0, 3.0) * [0.6, 1.0, 9.0], ssb[1:])


def test_mesnil_is_the_published_formula():
    ssb, b, gamma = np.array([0.5, 4, 5, 30]), 5.0, 1.5
    published = (ssb + np.sqrt(b**2 + gamma**2 / 4) - np.sqrt((ssb - b) ** 2 + gamma**2 / 4)) / 2
    assert_allclose(Curve("Mesnil", gamma / b)(ssb, 1.0, b), published)


@pytest.mark.parametrize("name", ["BH", "RI"])
def test_steepness_goes_there_and_back(name):
    a, b = from_steepness(Curve(name), 0.7, 500.0, 12.0)
    assert_allclose(unfished(Curve(name), a, b, 12.0), [0.7, 500, 6000])


@pytest.mark.parametrize("exact", [False, True])
def test_msy_without_noise_is_the_peak_of_the_equilibrium_curve(exact):
    curves, multiplier = PerRecruit(SARDINE), np.linspace(0, 4, 40_001)
    recruits = np.maximum(0.06 * curves.spr(multiplier) - 1, 0) / 2e-6 / curves.spr(multiplier)
    catch = recruits * curves.ypr(multiplier)
    model = Recruitment((RecruitmentModel(Curve("BH"), 0.06, 2e-6),))
    point = YieldCurve(SARDINE, START, model, Replicates(100), exact=exact).point("MSY")
    assert_allclose(
        [point.f_multiplier, point.catch], [multiplier[catch.argmax()], catch.max()], rtol=2e-4
    )
    assert point.ssb_se == point.catch_se == 0


def test_named_points_meet_their_definitions_in_an_ordinary_projection():
    replicates, recruitment = Replicates(2000), hockey(0.6, 0.3)
    curve = YieldCurve(SARDINE, START, recruitment, replicates)
    msy, b0 = curve.point("MSY"), curve.point("B0")

    def final(multiplier):
        life = replace(SARDINE, f=SARDINE.f * multiplier)
        paths = project_current_f(
            life, START, recruitment, Plan(2021, horizon(SARDINE)), replicates
        )
        return paths.ssb[0, -1], paths.catch[0, -1]

    assert max(final(msy.f_multiplier * x)[1].mean() for x in (0.5, 0.98, 1.02)) < msy.catch
    for name, side in (("0.6MSY", 1), ("0.1MSY", 1), ("0.95MSY", 1), ("0.95MSY_low", -1)):
        multiplier = curve.point(name).f_multiplier
        assert final(multiplier)[1].mean() == pytest.approx(
            float(name.split("M")[0]) * msy.catch, rel=1e-3
        )
        assert np.sign(multiplier - msy.f_multiplier) == side
    for name, ssb in (("0.2B0", 0.2 * b0.ssb), ("SSB=300000", 3e5)):
        assert final(curve.point(name).f_multiplier)[0].mean() == pytest.approx(ssb, rel=1e-3)
    assert np.mean(final(curve.at_risk(4e5).f_multiplier)[0] < 4e5) == pytest.approx(
        0.05, abs=0.001
    )


@pytest.mark.slow
def test_standard_errors_match_the_spread_between_seeds():
    curves = [
        YieldCurve(SARDINE, START, hockey(0.6), Replicates(500, seed), 40) for seed in range(200)
    ]
    for name in ("MSY", "0.6MSY"):
        points = [vars(curve.point(name)) for curve in curves]
        for key in ("ssb", "catch", "f_multiplier", "exploitation_rate"):
            claimed = np.mean([point[f"{key}_se"] for point in points])
            assert np.std([point[key] for point in points]) == pytest.approx(claimed, rel=0.2)


@pytest.mark.parametrize(
    ("model", "absent"),
    [
        (RecruitmentModel(Curve("BH"), 0.03, 0.0, 0.3), ["B0", "MSY", "0.6MSY"]),
        (RecruitmentModel(Curve("HS"), 0.001, 1e5, 0.3), ["B0", "MSY", "0.1MSY"]),
        (RecruitmentModel(Curve("BH"), 1e15, 1e11, 0.3), ["0.1MSY", "SSB=99999999999"]),
    ],
    ids=["straight line", "cannot replace itself", "flat"],
)
def test_a_point_that_does_not_exist_says_so(model, absent):
    curve = YieldCurve(SARDINE, START, Recruitment((model,)), Replicates(100))
    for point in map(curve.point, absent):
        assert point.reason
        assert np.isnan([point.ssb, point.catch, point.f_multiplier]).all()


def test_msy_of_many_curves_at_once_equals_each_alone():
    models = [
        hockey(sd, rho, a).models[0]
        for sd, rho, a in [(0.3, 0, 0.03), (0.7, 0.5, 0.05), (0.5, 0, 1e-4)]
    ]
    found = msy_draws(SARDINE, START, models, Replicates(200), 60)
    assert np.isnan(found.catch).tolist() == [False, False, True]
    for index, model in enumerate(models):
        alone = YieldCurve(SARDINE, START, Recruitment((model,)), Replicates(200), 60).point("MSY")
        assert_allclose([found.ssb[index], found.catch[index]], [alone.ssb, alone.catch], rtol=0.01)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"m": 0.0}, "M is 0 in the plus group.*raise it"),
        ({"maturity": 1.2}, "Invalid maturity.*give a share"),
        ({"maturity": 0}, "No age spawns: give"),
        ({"f": -1}, "Invalid f .*give numbers"),
    ],
)
def test_an_impossible_biology_is_refused(change, message):
    with pytest.raises(ValueError, match=message):
        Biology.from_vectors(**{"m": 0.2, "weight": [1, 2], "maturity": 1, "f": 0.1} | change)
