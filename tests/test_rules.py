"""Risk statistics, proxy rules, and rules side by side."""

import itertools

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from fishref import InputError, Paths, read_assessment
from fishref.advice.comparison import Grader, Standing, unbeaten
from fishref.errors import SettingError
from fishref.evaluation.risk import STATISTICS, Yardsticks, risk
from tests.helpers import SIMULATED
from validation import projections

LIFE = read_assessment(SIMULATED).biology()
HOCKEY = {"curve": "HS", "a": 0.02, "b": 150_000}
SMALL = {"recruitment": {"curves": ["HS"]}, "diagnostics": {"bootstraps": 0}}


def scenario(sd=0.0, **rule):
    return {"scenarios": {"s": {"parameters": HOCKEY | {"sd": sd}, "control_rule": rule}}, **SMALL}


def test_each_statistic_by_hand():
    catch = np.array([[10, 20, 8, 0, 6, 9], [10, 5, 5, 10, 10, 1]], dtype=float).T[None]
    ssb = np.array([[1, 9, 4, 9, 9, 1], [1, 9, 9, 9, 9, 1]], dtype=float).T[None]
    paths = Paths(np.arange(2020, 2026), ssb, *[catch] * 6)
    found = risk(paths, (2021, 2024), Yardsticks(sb_limit=5, lowest_ssb=3))
    by_replicate = {
        "mean_catch": (8.5, 7.5),
        "mean_ssb": (7.75, 9),
        "least_catch": (0, 5),
        "mean_yearly_change": ((12 + 8 + 6) / (14 + 4 + 3), 5 / (5 + 7.5 + 10)),
        "largest_fall": (-1, 0),
        "first_change": (1, -0.5),
        "p_catch_halves": (1, 0),
        "p_ever_below_limit": (1, 0),
        "p_ever_below_lowest": (0, 0),
        "share_below_limit": (0.25, 0),
        "highest_p_below_limit": (1, 0),
    }
    assert set(by_replicate) == set(STATISTICS)
    for name, (one, other) in by_replicate.items():
        assert_allclose(
            [found[name], found[f"{name}_se"]], [[(one + other) / 2], [abs(one - other) / 2]]
        )
    unknown = risk(paths.select(np.s_[..., :1]), (2023, 2023), Yardsticks(5))
    assert np.isnan([unknown["mean_yearly_change"], unknown["p_ever_below_lowest"]]).all()


@pytest.mark.reference
def test_the_risk_table_is_frasyrs():
    table = projections.risks()
    assert (len(table), table.holds.sum()) == (56, 56)


@pytest.mark.parametrize(
    ("chance", "danger", "category"),
    [
        (0.49, 0, 0),
        (0.6, 0.4, 1),
        (0.8, 0.4, 1.5),
        (0.6, 0.2, 2),
        (0.6, 0.1, 2.5),
        (0.8, 0.2, 2.5),
        (0.7, 0.1, 3),
    ],
)
def test_fras_categories(chance, danger, category):
    grader = Grader(Standing(0.7, 0.1), 0.9, Standing(0.5, 0.3))
    assert grader.grade(Standing(chance, danger))["category"] == category


@pytest.mark.parametrize(
    ("standard", "rule", "scores"),
    [
        ((0.7, 1), (0.8, 1), [2, np.nan, np.nan]),
        ((0.7, 0.98), (0.8, 0.97), [2, np.nan, np.nan]),
        ((0.7, 1), (0.4, 1), [0, np.nan, 0]),
        ((0.7, 1), (0.8, 0.5), [2, 2, 3]),
        ((0.7, 0.5), (0.8, 1), [2, 0, 1.5]),
        ((0, 0.1), (0, 0.1), [np.nan, 2, np.nan]),
    ],
)
def test_matching_a_basic_rule_that_nearly_always_fails_earns_no_score(standard, rule, scores):
    grades = Grader(Standing(*standard), np.nan, None).grade(Standing(*rule))
    assert_allclose(list(grades.values()), scores)


def test_the_beta_that_just_has_an_even_chance():
    assert Grader.of(lambda beta: Standing(np.clip(1.437 - beta, 0, 1), beta / 3)).even_beta == 0.93
    assert np.isnan(Grader.of(lambda beta: Standing(0.1, beta / 3)).even_beta)


def test_unbeaten_rules_by_brute_force():
    costs = np.random.default_rng(1).integers(0, 4, (40, 3)).astype(float)
    beaten = {
        i
        for (i, own), other in itertools.product(enumerate(costs.tolist()), costs.tolist())
        if other != own and all(a <= b for a, b in zip(other, own, strict=True))
    }
    assert set(np.flatnonzero(~unbeaten(costs))) == beaten


def spr_and_ypr(multiplier):
    f, z = multiplier * LIFE.f[0, 0], multiplier * LIFE.f[0, 0] + LIFE.m[0]
    alive = np.exp(z - z.cumsum())
    alive[-1] /= 1 - np.exp(-z[-1])
    return alive @ (LIFE.weight * LIFE.maturity)[0], alive @ (
        f / z * -np.expm1(-z) * LIFE.weight[0]
    )


def test_a_proxy_rule_has_its_own_target_and_thresholds(run):
    rule = run(**scenario(f_multiplier="F35%SPR"))["control_rules"].iloc[0]
    spr0, recruits = spr_and_ypr(0)[0], HOCKEY["a"] * HOCKEY["b"]
    assert spr_and_ypr(rule.f_multiplier)[0] / spr0 == pytest.approx(0.35)
    assert_allclose([rule.sb_target, rule.sb_limit], np.array([0.35, 0.1]) * recruits * spr0, 1e-3)
    assert (rule.sb_ban, rule.target_basis, rule.limit_basis) == (0, "F35%SPR", "0.1B0")


@pytest.mark.parametrize("name", ["F0.1", "Fmed", "Floss"])
def test_a_proxy_by_name_with_the_lowest_ssb_as_its_limit(run, name):
    done = run(**scenario(f_multiplier=name, sb_limit="SBmin"))
    rule, lowest = done["control_rules"].iloc[0], done["history"].ssb.min()
    spr, recruits = spr_and_ypr(rule.f_multiplier)[0], HOCKEY["a"] * HOCKEY["b"]
    if name == "Floss":
        assert spr == pytest.approx(lowest / (HOCKEY["a"] * min(lowest, HOCKEY["b"])))
    else:
        assert rule.f_multiplier == done["per_recruit"].set_index("name").f_multiplier[name]
        assert rule.sb_target == pytest.approx(recruits * spr, rel=1e-3)
    assert rule.sb_limit == lowest
    assert (done["abc"].abc > 0).tolist() == [False, True, True]


def test_a_stand_in_ban_follows_the_limit_that_was_named(run):
    flat = {
        "parameters": HOCKEY | {"a": 3000, "b": 1, "sd": 0},
        "control_rule": {"sb_limit": "SBmin"},
    }
    rule = run(scenarios={"s": flat}, **SMALL)["control_rules"].iloc[0]
    assert (rule.ban_basis, rule.sb_ban) == ("0.2SBlimit", pytest.approx(0.2 * rule.sb_limit))


def test_named_rules_equal_the_same_options_set_for_the_whole_stock(run):
    options = {"catch_change": 0.05, "beta_by_year": {2027: 1.0}}
    rules = {
        "same": {},
        "other": options,
        "held": {"constant_catch": 3},
        "early": {"sb_limit": "B0"},
    }
    done, whole = run(**scenario(0.5), rules=rules), run(**scenario(0.5), projection=options)
    for name in ("risk", "mse_risk"):

        def rows(of, rule, name=name):
            table = of[name].query("rule == @rule and beta == 0.8")
            return table.drop(columns="rule").reset_index(drop=True)

        for ours, theirs in (("same", done), ("other", whole)):
            found, wanted = rows(done, ours), rows(theirs, "basic")
            assert len(found) == 4
            pd.testing.assert_frame_equal(found[list(STATISTICS)], wanted[list(STATISTICS)])
            assert_allclose(found.mean_catch_se, wanted.mean_catch_se, rtol=0.1)
    table = done["rule_comparison"].query("beta == 0.8").set_index("rule")
    judged = done["projection"].query("beta == 0.8 and year == 2037").iloc[0]
    assert table.p_above_target["basic"] == table.p_above_target["same"] == judged.p_above_target
    assert table.category["same"] == 3
    assert table.first_catch["held"] == pytest.approx(done["advice"].abc[0])
    # Cutting F earlier must not count as more time below the limit.
    assert table.share_below_limit["early"] == table.share_below_limit["basic"] == 0
    assert table.mean_ssb["early"] > table.mean_ssb["basic"]
    robust = done["rule_robustness"].query("beta == 0.8").set_index("rule")
    assert_allclose(
        *(robust.loc[each, ["mean_catch", "p_above_limit"]].tolist() for each in ("basic", "same"))
    )


def test_a_constant_catch_holds_for_its_years(run):
    held = {"constant_catch": {"years": 5, "catch": 60_000}}
    table = run(**scenario(0.2), rules={"held": held})["risk"].query("rule == 'held'")
    short, middle = (table.set_index("period").loc[name] for name in ("short", "middle"))
    assert_allclose([short.mean_catch, short.least_catch], 60_000)
    assert short.mean_yearly_change < 1e-9 < middle.mean_yearly_change


def test_the_search_holds_the_basic_rule_and_marks_what_it_beats(run):
    search = {"betas": [0.8, 2.5], "limits": [1], "catch_changes": [None], "replicates": 100}
    done = run(**scenario(0.3), rule_search=search, risk={"long": [2027, 2038]})
    table = done["rule_search"].set_index("beta")
    basic = done["mse_risk"].query("beta == 0.8 and period == 'long'").iloc[0]
    assert table.mean_catch[0.8] == pytest.approx(basic.mean_catch)
    assert table.unbeaten.tolist() == table.meets_goals.tolist() == [True, False]


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({"rules": {"basic": {}}}, "Rename"),
        ({"rules": {"r": {"fixed_catch": {2025: 1}}}}, "rules.r.fixed_catch"),
        ({"rules": {"r": {"sb_limit": 1}}}, "above its limit"),
        ({"rules": {"r": {"sb_limit": "hatchery_MSY"}}}, "no fish are released"),
        ({"risk": {"long": [2030, 2100]}}, "risk.long"),
        ({"rule_search": {"limits": list(range(1, 100))}}, "beyond the limit"),
    ],
)
def test_bad_settings_are_refused(run, settings, said):
    with pytest.raises((InputError, SettingError), match=said):
        run(**scenario(), **settings)["risk"]


def test_hatchery_fish_in_the_reference_points(run):
    settings = {"hatchery_recruits": 600, "extra": ["hatchery_F(SSB-ATHL)"]}
    done = run(**scenario(f_multiplier="hatchery_MSY"), reference_points=settings)
    points = done["reference_points"].set_index("name")
    assert done["reference_notes"].text.str.contains("does not release the same").any()
    assert points.f_multiplier["hatchery_F(SSB-ATHL)"] > 1.05 * points.f_multiplier["F(SSB-ATHL)"]
    assert points.ssb_over_b0["hatchery_B0"] == points.ssb_over_b0["B0"] == 1
    assert points.ssb["hatchery_B0"] == pytest.approx(3600 * spr_and_ypr(0)[0], rel=1e-4)
    assert points.ssb["B0"] == pytest.approx(3000 * spr_and_ypr(0)[0], rel=1e-4)

    def catch(multiplier):
        spr, ypr = spr_and_ypr(multiplier)
        on_slope = 600 / (1 - HOCKEY["a"] * spr) if HOCKEY["a"] * spr < 1 else np.inf
        return min(3600, on_slope) * ypr

    best = max(map(catch, np.linspace(0.01, 4, 800)))
    assert points.catch["hatchery_MSY"] == pytest.approx(best, rel=1e-3)


def test_a_catch_held_for_one_year_without_noise_is_the_basic_rule(run):
    frozen = scenario(f_at_age=[0, 0, 0.5, 0.9, 0.9, 0.9])
    options = {"carry_over": {"reserve": 0.2, "limit": 0.1}, "betas": 0.8, "replicates": 1}
    done = run(
        **frozen, rules={"held": {"constant_catch": 1}}, projection=options, mse={"pairs": []}
    )
    basic, held = done["rule_comparison"][["first_catch", "mean_catch", "mean_ssb"]].to_numpy()
    assert_allclose(held, basic, equal_nan=False)


def test_a_proxy_f_needs_no_long_run(run):
    rule = {"f_multiplier": "F30%SPR", "sb_target": 200_000, "sb_limit": "SBmin"}
    doomed = {"parameters": HOCKEY | {"a": 1e-4, "sd": 0}, "control_rule": rule}
    (multiplier,) = run(scenarios={"s": doomed}, **SMALL)["control_rules"].f_multiplier
    assert spr_and_ypr(multiplier)[0] / spr_and_ypr(0)[0] == pytest.approx(0.3)
