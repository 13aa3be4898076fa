"""From a stock file's settings to its tables."""

import importlib.util
import re

import numpy as np
import pandas as pd
import pytest
import yaml
from numpy.testing import assert_allclose

from fishref import InputError
from fishref.stages.progress import WORKING_ON, progress
from tests.helpers import SIMULATED, contents
from validation.examples import bundled

GIVEN = {"parameters": {"curve": "HS", "a": 0.02, "b": 150_000, "sd": 0.3}}
HS = {"curve": "HS", "loss": "L2"}


def series_file(folder, ssb, recruits):
    path = folder / "series.csv"
    pd.DataFrame({"year": 1990 + np.arange(len(ssb)), "ssb": ssb, "recruits": recruits}).to_csv(
        path, index=False
    )
    return str(path)


def test_the_simulated_example_is_its_scripts_output_and_recovers_its_truth(tmp_path):
    spec = importlib.util.spec_from_file_location("simulate", SIMULATED.with_name("simulate.py"))
    truth = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(truth)
    truth.write(tmp_path)
    assert contents(tmp_path) == contents(SIMULATED)
    (models,) = bundled("simulated", "sr_models")
    assert (models.shifts[0], models.pattern[0]) == ("{} {}".format(*truth.SHIFTS), "ABA")
    normal = models[models.model == "HS L2 ABA 1985 2000"].iloc[0]
    a, b, sd = truth.REGIMES["A"]
    assert normal.a * normal.b == pytest.approx(a * b, rel=0.15)
    assert normal.sd == pytest.approx(sd, rel=0.2)


@pytest.mark.xdist_group("sardine")
@pytest.mark.slow
def test_the_sardine_has_the_corrected_reference_points():
    points, printed = bundled("sardine", "reference_points", "printed_points")
    normal = points[points.scenario == "normal"].set_index("name")
    assert_allclose(
        [normal.ssb["MSY"], normal.ssb["0.6MSY"], normal.catch["MSY"]],
        [1094e3, 465e3, 336e3],
        rtol=0.03,
    )
    assert (
        printed.difference[~printed.scenario.isin(["normal", "no_transition"])].abs().max() < 0.03
    )


def test_a_scan_finds_the_shifts_without_windows(run):
    models = run(recruitment={"curves": ["HS"], "regimes": {"scan": True, "min_length": 12}})[
        "sr_models"
    ]
    assert models.shifts[0] == "1985 2000"
    assert models.drop_duplicates("model").weight.sum() == pytest.approx(1)


def test_pinned_shifts_and_a_named_future_regime(run):
    pinned = HS | {"shifts": [1985, 2000], "pattern": "ABA"}
    done = run(
        scenarios={
            "last": {"select": pinned},
            "boom": {"select": pinned | {"regime": "B"}},
            "free": {},
        }
    )
    scenarios = done["scenarios"].set_index("scenario")
    assert scenarios.regime.tolist() == ["A", "B", "A"]
    assert (scenarios.a * scenarios.b)["boom"] > 3 * (scenarios.a * scenarios.b)["last"]
    assert "1985" not in scenarios.model["free"]


def test_a_year_after_the_fitted_period_belongs_to_the_last_regime(run):
    select = HS | {"shifts": [1985], "pattern": "AB"}
    done = run(recruitment={"years": [1965, 2023]}, scenarios={"s": {"select": select}})
    model, last = done["scenarios"].iloc[0], done["history"].iloc[-1]
    assert (model.regime, last.year, done["sr_data"].year.max()) == ("B", 2024, 2023)
    assert model.last_residual == pytest.approx(
        np.log(last.recruits / (model.a * min(last.ssb, model.b)))
    )
    assert set(done["projection"].filter(regex="^(?!landings)").count()) == {3 * 14}


def test_excluded_years_weights_and_hatchery_fish_reach_the_fit(run):
    done = run(
        recruitment={
            "exclude": [1970],
            "weights": {1971: 2},
            "hatchery": {1972: 100},
            "curves": ["Mesnil"],
        }
    )
    data, history = done["sr_data"].set_index("year"), done["history"].set_index("year")
    assert 1970 not in data.index
    assert data.weight[1971] == pytest.approx(2 * data.weight[1972])
    assert data.recruits[1972] == history.recruits[1972] - 100
    assert set(done["sr_models"].curve) == {"Mesnil"}


def test_a_model_without_reference_points_is_passed_over_aloud(run, tmp_path):
    ssb = np.geomspace(1, 20, 16)
    ssb = np.random.default_rng(1).permutation(ssb)
    path = series_file(tmp_path, ssb, ssb**-0.3)  # best fitted by a flat line
    done = run(
        assessment=path,
        recruitment={"curves": ["BH", "HS"]},
        scenarios={"any": {}, "bh": {"select": {"curve": "BH"}}},
    )
    assert done["scenarios"].curve.tolist() == ["HS", "BH"]
    first, second = done["scenario_notes"].text
    assert "ranked higher" in first
    assert "No matching model has all" in second
    assert done["reference_points"].empty


def test_a_scenario_without_a_ban_level_gets_no_advice_and_says_why(run):
    straight = {"parameters": {"curve": "BH", "a": 0.02, "b": 0}}
    done = run(scenarios={"straight": straight, "sound": GIVEN})
    points = done["reference_points"].query("scenario == 'straight' and name != 'Floss'")
    assert {"MSY", "B0", "0.1MSY"} <= set(points.name)
    assert points.ssb.isna().all()
    assert set(done["advice"].scenario) == {"sound"}
    assert done["reference_notes"].text.str.contains("no advice for this scenario").any()


def test_akaike_weights_of_a_mixture(run):
    parts = [
        {"select": {"curve": curve, "autocorrelation": "none", "loss": "L2"}}
        for curve in ("HS", "RI")
    ]
    done = run(scenarios={"mix": {"mixture": parts}})
    mix = done["scenarios"]
    assert mix.weight[0] / mix.weight[1] == pytest.approx(np.exp((mix.delta[1] - mix.delta[0]) / 2))
    assert done["mse"].ssb_mean.min(skipna=False) > 0
    intervals = done["msy_uncertainty"]
    assert len(intervals) == 6
    assert (intervals.q025 < intervals.q975).all()


@pytest.mark.slow
def test_a_scenario_is_the_same_with_and_without_others(run):
    own = {"own": {"select": HS}}
    others = {"first": GIVEN, "pinned": {"select": HS | {"shifts": [1985, 2000]}}}
    tables = []
    for scenarios in (own, others | own):
        done = run(scenarios=scenarios, mse={"pairs": [{"truth": "own", "assumed": "own"}]})
        found = [
            done[name].query("scenario == 'own'")
            for name in ("reference_points", "projection", "msy_uncertainty")
        ]
        assert not any(frame.empty for frame in [*found, done["mse"]])
        tables.append([frame.to_csv(index=False) for frame in [*found, done["mse"]]])
    assert tables[0] == tables[1]


def test_any_point_can_be_a_threshold(run):
    rule = {
        "f_multiplier": "0.8MSY_low",
        "sb_target": "0.4B0",
        "sb_limit": "SSB=90000",
        "sb_ban": 0,
    }
    done = run(scenarios={"s": GIVEN | {"control_rule": rule}})
    points, used = done["reference_points"].set_index("name"), done["control_rules"].iloc[0]
    assert_allclose(
        [used.sb_target, used.sb_limit, used.sb_ban], [0.4 * points.ssb["B0"], 9e4, 0], rtol=1e-3
    )
    assert used.f_multiplier == points.f_multiplier["0.8MSY_low"] < points.f_multiplier["MSY"]


def test_a_frozen_rule_survives_the_next_assessment(run):
    old = run(assessment={"path": str(SIMULATED), "years": [1965, 2015]}, scenarios={"s": GIVEN})
    agreed, old_years = old["control_rules"].iloc[0], old["projection"].year
    frozen = yaml.safe_load(old.file("frozen_rules").read_text())["scenarios"]["s"]
    new = run(scenarios={"s": GIVEN | frozen})
    kept = new["control_rules"].iloc[0]
    assert (
        kept[["sb_target", "sb_limit", "sb_ban"]] == agreed[["sb_target", "sb_limit", "sb_ban"]]
    ).all()
    assert_allclose(
        *(np.array(rule.f_at_age.split(), dtype=float) for rule in (kept, agreed)), rtol=1e-14
    )
    assert kept.f_multiplier > 1.1 * agreed.f_multiplier  # current F has fallen meanwhile
    assert (old_years.min(), new["projection"].year.min()) == (2016, 2025)


def test_vectors_and_units(run):
    given = {"weight": [1, 2, 3, 4, 5, 6], "m": 0.3, "f_current": [0, 0.1, 0.2, 0.2, 0.2, 0.2]}
    done = run(biology=given, units={"numbers": "thousand", "weight": "g"})
    biology = done["biology"]
    assert_allclose(biology[["weight", "catch_weight"]].T, [np.arange(1, 7) / 1000] * 2)
    assert_allclose(biology.f_current, given["f_current"])
    assert_allclose(done["history"].ssb * 1000, run()["history"].ssb)


def test_every_projection_option_reaches_the_projection_and_the_mse(run, tmp_path):
    (tmp_path / "states.csv").write_text(
        "age1,age2,age3,age4,age5+\n900,500,300,200,100\n1800,1000,600,400,200\n"
    )
    options = {
        "fixed_catch": {2025: 40_000}, "fixed_f": {2026: 0.5}, "fixed_recruits": {2025: 1000},
        "hatchery_recruits": 50, "beta_by_year": {2027: 0}, "catch_change": 0.2, "lag": 1,
        "carry_over": {"reserve": 0.1, "limit": 0.1}, "assessment_error": 0.1,
        "implementation_error": {"cv": 0.1, "rho": 0.5},
        "starting_numbers": {"states": str(tmp_path / "states.csv")},
    }  # fmt: skip
    done = run(
        projection=options,
        biology={"density_dependent": ["weight"]},
        scenarios={"s": {"deviations": "backward"}},
    )
    for table in (done["projection"], done["mse"]):
        first = table[table.year == 2025].iloc[0]
        assert_allclose([first.catch_mean, first.recruits_mean], [40_000, 1050])
        assert first.ssb_q95 / first.ssb_q05 == pytest.approx(2, rel=0.05)
        assert_allclose(
            table.abc_mean[table.year == 2027], 0.8 * table.catch_mean[table.year == 2026]
        )


def test_the_robustness_matrix_and_the_largest_beta(run):
    greedy = {
        "parameters": GIVEN["parameters"],
        "control_rule": {"f_multiplier": 5, "sb_limit": 1, "sb_ban": 0},
    }
    done = run(scenarios={"sound": GIVEN, "greedy": greedy}, projection={"betas": [0.5, 1]})
    matrix = done["robustness"].set_index(["truth", "assumed", "beta"])
    assert len(matrix) == 8
    assert matrix.catch_lost["sound", "sound", 1] == 0
    assert matrix.catch_lost["sound", "greedy", 1] > 0.3
    assert matrix.p_below_limit["sound", "greedy", 1] > 0.9
    recovered = done["mse"].query(
        "truth == assumed == 'sound' and beta == 1 and p_recovered >= 0.5"
    )
    assert matrix.recovery_years["sound", "sound", 1] == recovered.year.min() - 2027
    answers = done["largest_beta"].query("all_truths").set_index("assumed").beta
    assert answers["sound"] >= 0.5
    assert np.isnan(answers["greedy"])
    assert done["advice"].beta.tolist() == [0.5, 0.5]


@pytest.mark.parametrize(
    ("settings", "table", "message"),
    [
        ({"biology_years": [1950, 1960]}, "biology", "biology_years: .* covers 1965-2024"),
        ({"biology": {"m": [0.1, 0.2]}}, "biology", "biology.m: .*6 ages"),
        ({"recruitment": {"exclude": [2050]}}, "sr_models", "recruitment.exclude: .*2050"),
        ({"recruitment": {"regimes": {"shifts": [[1900, 1901]]}}}, "sr_models", "No split leaves"),
        (
            {"recruitment": {"regimes": {"scan": True, "patterns": ["ABCDE"], "min_length": 3}}},
            "sr_models",
            "20,000 splits",
        ),
        (
            {"scenarios": {"s": {"select": {"curve": "Mesnil"}}}},
            "scenarios",
            "No fitted model matches",
        ),
        ({"scenarios": {"s": {"select": {"shifts": [2024]}}}}, "sr_models", "fewer than 3"),
        ({"scenarios": {"s": {"control_rule": {"sb_limit": 1}}}}, "control_rules", "ban level"),
        ({"projection": {"rule_starts": 2020}}, "projection", "2020 is outside 2025-2038"),
        ({"projection": {"fixed_catch": {2024: 5}}}, "projection", "fixed_catch"),
        ({"mse": {"pairs": [{"truth": "bset", "assumed": "best"}]}}, "mse", "Did you mean `best`"),
    ],
)
def test_settings_that_do_not_fit_the_stock_are_refused(run, settings, table, message):
    with pytest.raises(InputError, match=message):
        run(**settings)[table]


def test_long_steps_show_progress(capsys, monkeypatch):
    clock = iter(range(0, 10_000, 20))
    monkeypatch.setattr("tqdm.std.time", lambda: next(clock))
    WORKING_ON.set("cod")
    assert list(progress([1, 2, 3], "MSE")) == [1, 2, 3]
    assert re.search(r"cod: MSE.*2/3", capsys.readouterr().err)
