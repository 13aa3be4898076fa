"""Each feature of Stock Synthesis, on a simulated model whose MSY is known by brute force."""

import re
from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose

from fishref import Curve, InputError, Recruitment, YieldCurve, read_assessment
from fishref.model.population import Population
from fishref.model.streams import Replicates
from fishref.steps import storage
from tests.helpers import edit
from tests.synthesis_report import Model

FEATURES = {
    "benchmark biology and selectivity": {},
    "time-varying R0": {"benchmark_r0": 1300.0},
    "bycatch": {"second_type": 2},
    "predator": {"second_type": 4},
    "harvest rates": {"pope": True},
    "platoons": {"platoons": 3},
    "areas and seasons": {"areas": 2, "seasons": 2},
    "spawning within a season": {"seasons": 2, "spawning_time": 0.4},
    "sex change": {"sex_change": 0.2, "males_in_ssb": 0.5},
    "no catch at age": {"left_out": ("CATCH_AT_AGE",)},
    "no M or weights": {"left_out": ("Natural_Mortality", "MEAN_BODY_WT(Begin)", "SPAWN_RECRUIT")},
    "Ricker": {"function": 2, "shape": {"SR_Ricker_beta": 1.1}},
    "constant": {"function": 4, "shape": {"SR_SCAA_null": 0.7}},
    "hockey stick": {"function": 5, "shape": {"SR_hockey_infl": 0.3, "SR_hockey_min_R": 0.1}},
    "flat top": {"function": 6, "shape": {"SR_BH_flat_steep": 0.7}},
    "survivorship": {"function": 7, "shape": {"SR_surv_zfrac": 0.9, "SR_surv_Beta": 2.0}},
    "Shepherd": {"function": 8, "shape": {"SR_steepness": 0.5, "SR_Shepherd_c": 1.4}},
    "Ricker power": {"function": 9, "shape": {"SR_RkrPower_steep": 0.6, "SR_RkrPower_gamma": 1.3}},
    "alpha and beta": {"function": 10, "shape": {"SR_BH_ln(alpha)": 1.0, "SR_BH_ln(beta)": -6.0}},
}


def said(stock):
    return " ".join(note.text for note in stock.notes)


@pytest.mark.parametrize("feature", FEATURES)
def test_ssb_catch_b0_and_msy_are_the_models(tmp_path, feature):
    model = Model(**FEATURES[feature])
    ssb, catch = model.write(tmp_path / "Report.sso")
    storage.write_stock(read_assessment(tmp_path), tmp_path / ".stock.parquet")
    stock = storage.read_stock(tmp_path / ".stock.parquet")
    assert_allclose([stock.history.ssb, stock.history.catch], [ssb, catch], rtol=1e-4)
    own = Recruitment((stock.recruitment,))
    curve = YieldCurve(stock.biology(), stock.start(), own, Replicates(1), exact=True)
    b0, msy, sb_msy, _ = model.points()
    assert_allclose([curve.point("B0").ssb, curve.point("MSY").catch], [b0, msy], rtol=0.005)
    gap = curve.point("MSY").ssb / sb_msy - 1
    if feature == "areas and seasons":  # one area is a refuge, which a pooled stock cannot have
        told = re.search(r"SBmsy differs .* by (\S+)%\. Pooling .* for (\S+)%", said(stock))
        assert_allclose([float(share) / 100 for share in told.groups()], gap, atol=0.005)
    else:
        assert abs(gap) < 0.03
        assert "of the model's own." in said(stock)


@pytest.mark.parametrize(
    ("name", "shape"),
    [
        ("Shepherd", (1.7,)),
        ("survivorship", (2.5,)),
        ("RI_power", (1.4, 1.2)),
        ("BH_flat_top", (2.0,)),
        ("HS_floor", (0.2,)),
    ],
)
def test_a_given_curves_equilibrium_replaces_itself(name, shape):
    curve, spr = Curve(name, shape=shape), np.array([0.6, 1.5, 3, 12])
    ssb = curve.equilibrium_ssb(spr, 2.0, 0.5)
    assert ssb.min() > 0
    assert_allclose(curve(ssb, 2.0, 0.5) * spr, ssb)
    with pytest.raises(ValueError, match="takes"):
        Curve(name)


def test_bycatch_goes_on_when_the_fishery_closes(tmp_path):
    model = Model(second_type=2)
    model.write(tmp_path / "Report.sso")
    population = Population(read_assessment(tmp_path).biology())
    spr, ypr, _ = model.steady([0, 0.12], 1998)
    for closed in map(population.under, (0.0, (0.0, 0.0))):
        fish = closed.numbers_per_recruit()
        assert_allclose([closed.ssb(fish), closed.catch(fish)], [spr, ypr], rtol=1e-5)


@pytest.mark.parametrize("feature", ["bycatch", "harvest rates", "Shepherd"])
def test_a_manager_who_is_right_about_a_steady_stock_catches_the_projection(run, tmp_path, feature):
    """The MSE has its own quick sums, which must follow the same F as the projection."""
    Model(**FEATURES[feature]).write(tmp_path / "Report.sso")
    edit(tmp_path / "Report.sso", "SR_sigmaR 0.3", "SR_sigmaR 0")
    done = run(
        assessment=str(tmp_path / "Report.sso"),
        scenarios={"assessment": {}},
        projection={"betas": [0.8], "replicates": 2},
        mse={"replicates": 2, "inner_replicates": 2},
    )
    planned, managed = (done[name].set_index("year").catch_mean for name in ("projection", "mse"))
    assert (managed > 0).sum() == 14
    assert_allclose(managed, planned[managed.index], rtol=1e-6)


def test_a_steepness_near_one_gets_an_abc_and_the_rules_basis(run, tmp_path):
    Model(second_type=4, shape={"SR_BH_steep": 0.9999}).write(tmp_path / "Report.sso")
    at_msy = {"assessment": {"control_rule": {"f_multiplier": "MSY"}}}
    done = run(assessment=str(tmp_path / "Report.sso"), scenarios=at_msy)
    rule = done["control_rules"].iloc[0]
    assert np.isnan(done["reference_points"].set_index("name").ssb["0.1MSY"])
    assert (rule.ban_basis, done["abc"].abc.max() > 0) == ("0.2SBlimit", True)
    assert rule.sb_ban == pytest.approx(0.2 * rule.sb_limit)
    assert done["reference_notes"].text.str.contains("takes 0.2SBlimit for `sb_ban`").any()


def test_a_difference_from_the_model_is_given_with_its_cause(tmp_path):
    (model := Model()).write(tmp_path / "Report.sso")
    change = partial(edit, tmp_path / "Report.sso")
    change(f"Dead_Catch_MSY {model.points()[1]}", f"Dead_Catch_MSY {model.points()[1] / 1.1}")
    assert "MSY differs from the model's own by +10.0%" in said(read_assessment(tmp_path))
    change("\nSSB_MSY", "\nSPR_MSY 0.9\nSSB_MSY")
    assert "not an equilibrium of its own curve" in said(read_assessment(tmp_path))


def test_varying_steepness_is_that_of_the_benchmarks(tmp_path):
    Model().write(tmp_path / "Report.sso")
    before = read_assessment(tmp_path)
    spr = 0.4 + 0.6 * (1 - 0.7) / (4 * 0.7)  # at 40% of B0, for a steepness of 0.7
    target = f"\nSSB_Btgt {0.4 * before.reported.points['B0']}\nSPR_Btgt {spr}\nSSB_MSY"
    edit(tmp_path / "Report.sso", "\nSSB_MSY", target)
    edit(tmp_path / "Report.sso", "steep 0.7 _", "steep 0.5 _")
    edit(tmp_path / "Report.sso", "sigmaR 0.3 _", "sigmaR 0.3 _\n9 SR_BH_steep_BLK1repl_2005 0.7 _")
    assert read_assessment(tmp_path).recruitment.a == pytest.approx(before.recruitment.a)


@pytest.mark.parametrize("section", ["NUMBERS_AT_AGE", "AGE_SELEX", "TIME_SERIES"])
def test_a_section_that_cannot_be_done_without_is_named(tmp_path, section):
    Model(left_out=(section,)).write(tmp_path / "Report.sso")
    with pytest.raises(InputError, match=f"section {section}"):
        read_assessment(tmp_path)
