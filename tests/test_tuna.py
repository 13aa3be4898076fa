"""Two sexes, fleet control, steepness and dynamic B0."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from fishref import Curve, InputError, Pairs, Spec, fit, per_recruit_points, read_assessment
from fishref.reference.equilibrium import unfished
from fishref.reference.per_recruit import PerRecruit
from fishref.tuna import steepness
from fishref.tuna.fleets import bias_corrected_interval
from fishref.tuna.replay import impact, replay, with_own_deviations
from tests.helpers import SARDINE, SIMULATED, two_identical_sexes
from tests.tables import make_tables, save
from validation import examples
from validation.__main__ import COMPARISONS
from validation.reference import CHECKOUT

BIGEYE = {"assessment": str(CHECKOUT / "resources/bigeye/parameters.yaml")}


def test_identical_sexes_give_the_one_sex_points():
    both, survival = two_identical_sexes(SARDINE), np.array([0.01, 0.02, 0.04])
    females = replace(both, maturity=both.maturity * [[1], [0]])  # half the SSB, so twice the R/S
    one, two = per_recruit_points(SARDINE, survival), per_recruit_points(females, 2 * survival)
    assert one["F0.1"].multiplier and one["Fmed"].multiplier
    assert_allclose(
        *(np.array([p.multiplier for p in x.values()], dtype=float) for x in (one, two)), rtol=1e-6
    )
    single, double = (
        steepness.beverton_holt(PerRecruit(life), 0.7, 1e4) for life in (SARDINE, females)
    )
    for females_only in (False, True):
        assert double.f_msy(females_only).multiplier == pytest.approx(single.f_msy().multiplier)
    assert double.catch(1.0, females_only=True) == pytest.approx(single.catch(1.0) / 2)


def test_males_move_only_the_fmsy_of_total_yield():
    both = two_identical_sexes(SARDINE)
    both = replace(both, maturity=both.maturity * [[1], [0]])
    stocks = [
        steepness.beverton_holt(PerRecruit(replace(both, f=both.f * [[1], [x]])), 0.7, 1e4)
        for x in (1, 3)
    ]
    assert stocks[0].f_msy(True).multiplier == pytest.approx(stocks[1].f_msy(True).multiplier)
    assert stocks[1].f_msy().multiplier < 0.95 * stocks[0].f_msy().multiplier


@pytest.mark.xdist_group("bigeye")
def test_the_bigeye_paper_is_reproduced_but_for_seven_cells_of_a_collapsing_stock():
    table = examples.bigeye()
    assert COMPARISONS["bigeye"].faults(table) == []
    assert (table.holds.sum(), table.recovered_from.sum()) == (340, 122)
    assert table.holds[~table.depleting].tolist() == [True] * 293


@pytest.mark.xdist_group("bigeye")
def test_the_two_options_that_the_bigeye_paper_names_against_its_criteria_for_2023():
    options, bands = examples.bundled("bigeye", "fleet_options", "fleet_intervals")
    last = options[options.year == 2023].set_index(["control", "cut_longline", "cut_purse_seine"])
    assert last.meets_criteria["catch", 0, 15_000]
    assert not last.meets_criteria["catch", 0, 0]
    # The paper prints 1.0015 for this SSB, so being 0.5% low puts it on the other side of 1.
    by_f = last.loc["f", 0, 0.05]
    assert 0.995 < by_f.ssb_ratio < 1 < min(by_f.biomass_ratio, by_f.catch_ratio)
    assert options.query("control == 'catch' and option == 0").capped.iloc[-1]
    later = bands.query("control == 'f' and year > 2008")
    assert set((later.lower < later.estimate) & (later.estimate < later.upper)) == {True}


def test_a_pairs_bootstrap_widens_the_intervals(run, tmp_path):
    ssb = np.linspace(2000, 90_000, 8)
    rows = zip(
        range(1990, 1998), ssb, 31_427 * ssb / (1735 + ssb) * np.exp(0.5 * np.sin(ssb)), strict=True
    )
    (tmp_path / "pairs.csv").write_text(
        "year,ssb,recruits\n" + "".join("{},{},{}\n".format(*row) for row in rows)
    )
    widths = []
    for extra in ({}, {"series": str(tmp_path / "pairs.csv")}):
        bands = run(**BIGEYE, fleets={"f_cuts": {"longline": [0.1]}, "replicates": 300} | extra)[
            "fleet_intervals"
        ]
        widths.append((bands.upper / bands.lower)[bands.quantity == "ssb"].iloc[-1])
    assert widths[1] > 1.1 * widths[0]


def test_fleet_control_works_for_an_ordinary_stock(run):
    done = run(fleets={"catch_cuts": {"all": [0, 10_000]}, "years": [2026], "replicates": 10})
    assert_allclose(
        done["fleet_options"].mean_catch, done["history"].catch.iloc[-1] - np.array([0, 10_000])
    )


@pytest.mark.parametrize(
    ("fleets", "message"),
    [
        ({"f_cuts": {"longlin": [0]}}, "Did you mean `longline`"),
        ({"f_cuts": {"longline": [0.9]}}, "more than the fleet's 0.6644"),
        ({"catch_cuts": {"longline": [0]}}, "no known catch"),
    ],
)
def test_bad_cuts_are_refused(run, fleets, message):
    with pytest.raises(InputError, match=message):
        run(**BIGEYE, fleets=fleets)["fleet_options"]


def test_the_bias_corrected_interval_of_a_normal_sample():
    draws = stats.norm.ppf((np.arange(20_000) + 0.5) / 20_000)
    found = bias_corrected_interval(np.array([draws, draws, 0 * draws]), np.array([0.0, 0.3, 0.0]))
    assert_allclose(found.T, [[-1.645, 1.645], [0.6 - 1.645, 0.6 + 1.645], [0, 0]], atol=0.005)


@pytest.mark.parametrize("first_age", [0, 2])
def test_replaying_with_its_own_f_gives_back_even_a_state_space_assessment(tmp_path, first_age):
    tables = make_tables(first_age=first_age)
    tables["naa"] *= np.random.default_rng(1).uniform(0.8, 1.2, (8, 4))
    stock = read_assessment(save(tables, tmp_path))
    recruit = with_own_deviations(stock.at_age, lambda _, ssb: np.sqrt(ssb))
    assert_allclose(replay(stock.at_age, recruit, 1).ssb[0], stock.history.ssb)


def test_dynamic_b0_by_hand(tmp_path):
    tables = make_tables()
    stock = read_assessment(save(tables, tmp_path))
    n = tables["naa"].to_numpy(copy=True)
    for year in range(1, 8):
        alive = n[year - 1] * np.exp(-0.35)
        n[year, 1:] = alive[0], alive[1], alive[2:].sum()
    found = impact(stock.at_age, lambda *_: 1.0, None)
    assert_allclose(
        found.unfished.ssb[0], (n * tables["waa"] * tables["maa"]).sum(axis=1), rtol=1e-6
    )
    assert_allclose(found.by_fleet[0], found.unfished.ssb[0] - stock.history.ssb)


def test_the_profile_peaks_at_the_free_fit():
    history = read_assessment(SIMULATED).history
    pairs = Pairs.of(history.years[35:], history.ssb[35:], history.recruits[35:])
    best = fit(pairs, Spec(Curve("BH")))
    h, r0, _ = unfished(Curve("BH"), best.regimes[0].a, best.regimes[0].b, 300.0)
    r0s, logliks = steepness.profile(pairs, 300.0, np.array([h, h - 0.1, 1.0]))
    assert_allclose([r0s[0], logliks[0]], [r0, best.loglik], rtol=1e-5)
    assert logliks.argmax() == 0
    assert r0s[2] == pytest.approx(stats.gmean(pairs.recruits), rel=1e-6)


def test_the_steepness_tables(run):
    given = {"parameters": {"curve": "BH", "a": 0.07, "b": 1.5e-5, "sd": 0.6}}
    done = run(
        scenarios={"s": given},
        steepness={"regimes": [[1965, 1984], [1985, 1999]], "simulations": 50},
    )
    table, history = done["management_quantities"].set_index("varied"), done["history"]
    by_sd, by_regime = table.loc["sd"].set_index("value"), table.loc["regime"]
    assert by_sd.msy[0.8] / by_sd.msy[0.6] == pytest.approx(np.exp(0.14))
    assert by_regime.value.iloc[0] == pytest.approx(
        history.recruits[:20].mean() / history.recruits.mean()
    )
    assert_allclose(by_regime.s_msy, by_regime.value * by_sd.s_msy[0.6])
    assert set(by_regime.f_multiplier) == set(by_sd.f_multiplier)
    assert table.loc["steepness"].f_multiplier.diff().min() > 0
    lost = done["yield_lost"].set_index(["true_steepness", "assumed_steepness"]).yield_lost
    assert lost[0.6, 0.9] > lost[0.9, 0.6] > lost[0.9, 0.9] == 0
    bias = done["steepness_bias"].set_index(["true_steepness", "deviations"])
    assert bias.q90[1, "own"] < bias.q10[1, "random"]  # the regime shift drags the estimate down


@pytest.mark.slow
def test_the_yellowfin_example_shows_the_papers_bias():
    assert examples.steepness_bias().holds.all()


def test_floss_and_athl_meet_their_definitions(run):
    given = {"parameters": {"curve": "BH", "a": 0.07, "b": 1.5e-5, "sd": 0.4}}
    done = run(
        scenarios={"s": given},
        reference_points={"replicates": 2000, "athl_probability": 0.8, "athl_years": 2},
    )
    points, ssb = done["reference_points"].set_index("name"), done["history"].ssb
    f_current = done["biology"].f_current

    def future(name, sd, years):
        scenario = {
            "parameters": given["parameters"] | {"sd": sd},
            "control_rule": {
                "sb_target": float(ssb.nsmallest(10).mean()),
                "sb_limit": 1,
                "sb_ban": 0,
            },
        }
        biology = {"f_current": (f_current * points.f_multiplier[name]).tolist()}
        projection = {"replicates": 2000, "years": years, "rule_starts": 2025}
        return run(scenarios={"s": scenario}, biology=biology, projection=projection)[
            "projection_current_f"
        ].iloc[-1]

    assert future("Floss", 0, 100).ssb_mean == pytest.approx(ssb.min(), rel=1e-4)
    assert future("F(SSB-ATHL)", 0.4, 2).p_above_target == pytest.approx(0.8, abs=0.003)
    assert points.ssb["0.2B0"] == pytest.approx(0.2 * points.ssb["B0"], rel=1e-3)


def test_the_runs_centre_on_a_given_curve_that_the_pairs_would_not_fit(run):
    given = {"parameters": {"curve": "BH", "a": 0.2, "b": 2e-5, "sd": 0.2}}
    done = run(
        scenarios={"s": given}, recruitment={"years": [2000, 2024]}, fleets={"f_cuts": {"all": [0]}}
    )
    last = done["fleet_intervals"].query("quantity == 'ssb'").iloc[-1]
    assert last["median"] == pytest.approx(last.estimate, rel=0.1)
