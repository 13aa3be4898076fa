"""Tables behind the papers' figures, against the papers and closed forms."""

import numpy as np
import pandas as pd
import pytest
import scipy
from numpy.testing import assert_allclose

from fishref import Curve, Spec, fit, read_assessment, steepness_bias
from fishref.config.recruitment import RecruitmentFits
from fishref.errors import InputError
from fishref.recruitment.resampling import ridge
from fishref.stages.candidates import pairs_of
from tests.helpers import SIMULATED
from tests.test_rules import scenario, spr_and_ypr
from validation.examples import SARDINE_MISSES, bundled, sardine

STOCK = read_assessment(SIMULATED)
PAIRS = pairs_of(STOCK, RecruitmentFits())


@pytest.mark.xdist_group("sardine")
@pytest.mark.slow
def test_every_cell_of_the_sardine_paper_is_reproduced():
    table = sardine()
    assert len(table) == 4995
    assert set(table.case[~table.holds]) == set(SARDINE_MISSES)
    independent = ~table.repeats_error & ~table.recovered_from
    assert [x.sum() for x in (table.repeats_error, table.recovered_from, independent)] == [
        4170,
        999,
        660,
    ]


@pytest.mark.xdist_group("sardine")
@pytest.mark.slow
def test_the_sardines_tables_3_and_9():
    points, f, summary = bundled(
        "sardine", "reference_points", "reference_f_at_age", "beta_summary"
    )
    printed = "scenario == 'normal_as_printed'"
    points = points.query(printed).set_index("name")
    assert_allclose(points.ssb_over_b0[["MSY", "0.6MSY", "0.1MSY"]], [0.39, 0.18, 0.02], atol=0.01)
    f_msy = f.query(f"{printed} and name == 'MSY'").f
    assert_allclose(f_msy, [0.257, 0.148, 0.252, 0.435, 0.435], rtol=0.02)
    row = summary.query(f"{printed} and beta == 0.8").iloc[0]
    assert (row.first_year, row.middle_year, row.goal_year) == (2021, 2026, 2031)
    assert_allclose([row.first_catch, row.middle_catch, row.goal_catch], [54e3, 199e3, 280e3], 0.08)
    assert row.ssb_mean == pytest.approx(1079e3, rel=0.05)
    assert_allclose([row.p_above_target, row.p_above_limit], [0.58, 0.99], atol=0.06)


@pytest.mark.parametrize("name", ["HS", "BH", "RI"])
def test_the_ridge_holds_the_optimum_and_its_whole_region(name):
    best = fit(PAIRS, Spec(Curve(name)))
    table = pd.DataFrame(ridge(best, PAIRS, 0))
    row, grid = table.iloc[100], table.pivot(index="recruits", columns="b", values="drop")
    errors = np.log(PAIRS.recruits / Curve(name)(PAIRS.ssb, row.a, row.b))
    by_hand = scipy.stats.norm.logpdf(errors, scale=np.sqrt(np.mean(errors**2))).sum()
    assert row["drop"] == pytest.approx(best.loglik - by_hand)
    assert -1e-6 < table["drop"].min() < 0.1
    assert grid.iloc[[0, -1]].min(axis=None) > 4.6
    assert (table["drop"] < 3).mean() > 0.1


@pytest.mark.xdist_group("bigeye")
def test_the_bigeyes_fleets_and_its_future_without_cuts():
    names = "fleet_f_at_age", "fleet_status_quo", "fleet_options"
    f, uncut, options = bundled("bigeye", *names)
    peaks = f.groupby(["fleet", "cut"]).f.max()["longline"]
    assert len(peaks) > 1
    assert_allclose(peaks[0] - peaks, peaks.index, atol=1e-12)
    uncut = uncut.set_index(["control", "year"])
    assert uncut.catch["catch", 2005] == pytest.approx(95062 + 29327)
    assert uncut.capped["catch", 2023]
    first = options.query("control == 'f' and option == 0").set_index("year")
    assert first.index.tolist() == [2008, 2013, 2023]
    assert_allclose(uncut.ssb["f"][first.index], first.ssb)
    drawn = options[options.featured].groupby("control")[["cut_longline", "cut_purse_seine"]].max()
    assert drawn.to_numpy().tolist() == [[0, 15000], [0, 0.05]]


def test_equilibria_lie_on_the_curve_and_on_their_lines(run):
    done = run(**scenario(), reference_periods=[[1990, 1992]])
    table = done["period_equilibria"].query("period == 'current' and ssb > 0").set_index("name")
    assert_allclose(table.recruits, 0.02 * table.ssb.clip(upper=150_000))
    assert_allclose(table.recruits, table.recruits_per_spawner * table.ssb)
    assert table.ssb["F40%SPR"] == pytest.approx(0.4 * 3000 * spr_and_ypr(0)[0])
    f = done["period_f_at_age"].query("period == '1990-1992'").f
    assert_allclose(f, STOCK.at_age.f[25:28, 0, 0].mean(axis=0))


def test_the_steepness_tables_by_hand(run):
    done = run(
        **scenario(), steepness={"values": [0.7], "simulations": 0, "regimes": [[1985, 1999]]}
    )
    spr0, history = spr_and_ypr(0)[0], done["history"].set_index("year")
    r0 = done["management_quantities"].query("varied == 'steepness'").r0.iloc[0]
    row = done["steepness_curves"].iloc[10]
    spr, ypr = spr_and_ypr(row.f_multiplier)
    recruits = r0 * (4 * 0.7 - 0.3 * spr0 / spr) / (5 * 0.7 - 1)
    assert_allclose([row.catch, row.ssb_over_s0], [recruits * ypr, recruits * spr / (r0 * spr0)])
    assert_allclose(done["dynamic_b0"].static_depletion, history.ssb / (3000 * spr0))
    assert done["recruitment_regimes"].recruits[0] == pytest.approx(
        history.recruits.loc[1985:1999].mean()
    )
    errors, profile = done["sr_residuals"].residual, done["sd_profile"]
    by_hand = [scipy.stats.norm.logpdf(errors, errors.mean(), sd).sum() for sd in profile.sd]
    assert np.isfinite(by_hand).sum() > 5
    assert_allclose(profile.loglik, by_hand)


def test_a_series_with_its_spr0_gets_the_steepness_profile_of_the_whole_stock(run, tmp_path):
    pd.DataFrame(vars(STOCK.history))[["years", "ssb", "recruits"]].to_csv(tmp_path / "s.csv")
    given = {"spr0": float(spr_and_ypr(0)[0])}
    series = run(
        assessment={"path": str(tmp_path / "s.csv"), "recruitment_age": 0}, steepness=given
    )
    whole = run(steepness={"simulations": 0})
    assert series["steepness_profile"].loglik.nunique() > 5
    assert_allclose(series["steepness_profile"].loglik, whole["steepness_profile"].loglik)
    with pytest.raises(InputError, match="life history"):
        run(steepness=given)["steepness_profile"]


def test_own_deviations_are_laid_on_the_true_curve_in_the_fitted_years():
    """A stock whose own deviations are all 0 in the fitted years gives back each truth."""
    recruits, biology = STOCK.history.recruits, STOCK.biology()
    late = pairs_of(STOCK, RecruitmentFits(years=(1990, 2024)))

    def own_curve(index, ssb):
        return recruits[index] * (1 if index >= 25 else 3)

    found = steepness_bias(STOCK, biology, late, [0.7, 0.9], 1, 0, own_curve=own_curve)
    assert_allclose(
        [each.mean for each in found if each.deviations == "own"], [0.7, 0.9], atol=1e-3
    )
