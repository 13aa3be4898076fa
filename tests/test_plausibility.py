"""Checks against the stock's own past, the curve as a median, and the rival truths."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from fishref import (
    Biology,
    Curve,
    Plan,
    Recruitment,
    RecruitmentModel,
    Replicates,
    project_current_f,
)
from fishref.advice import plausibility as checks
from fishref.advice import rivals
from fishref.model.stock import History
from fishref.reference.per_recruit import PerRecruit
from tests.helpers import SARDINE, START, copy_tables, hockey, snakemake, write_project
from validation import errors
from validation.plausibility import checks_of, stock_run

LEAN = {"m": 0.4, "maturity": [0, 1, 1, 1, 1, 1], "f": 0.2}
SSB = np.linspace(100, 200, 20)


def history(ssb, catch):
    return History(2000 + np.arange(len(ssb)), ssb, ssb, ssb, np.broadcast_to(catch, ssb.shape))


@pytest.mark.parametrize(
    ("check", "sound", "absurd", "value"),
    [
        (lambda x: checks.b0_below_history(x, SSB), 200, 75, 0.5),
        (lambda x: checks.msy_below_history(x, history(SSB, 40.0), SSB > 0), 30, 4, 0.1),
        (lambda x: checks.limit_below_data(x, SSB), 50, 10, 0.1),
        (lambda x: checks.target_above_data(x, SSB), 400, 1000, 5),
        (lambda x: checks.abc_jump(x, np.array([999.0, 10, 20, 30])), 60, 150, 5),
        (lambda x: checks.abc_jump(x, np.array([1.0, 10, 20, 30])), 5, 1, 0.1),
        (lambda x: checks.not_converged({"MSY": 0, "0.1MSY": x}), 0.01, 0.3, 0.3),
        (lambda x: checks.differs_from_model({"MSY": x}, {"MSY": 10}, False), 8, 3, 0.3),
        (lambda x: checks.differs_from_model({"MSY": x}, {"MSY": 10}, True), 9.9, 8, 0.8),
        (lambda x: checks.shift_by_chance("HS L2 AB 2000", x), 0.01, 0.4, 0.4),
    ],
)
def test_each_check_passes_a_sound_answer_and_fails_an_absurd_one(check, sound, absurd, value):
    assert check(sound).passed
    assert not check(absurd).passed
    assert check(absurd).value == pytest.approx(value)


def test_catches_that_ran_the_stock_down_say_nothing_of_msy():
    assert checks.msy_below_history(4, history(SSB[::-1], 40.0), SSB > 0) is None


@pytest.mark.parametrize(("gives", "factor"), [("mean", 1), ("median", np.exp(0.36 / 1.5))])
def test_mean_recruitment_is_the_curve_times_its_closed_form_factor(gives, factor):
    recruitment = hockey(sd=0.6, rho=0.5, a=1.0, b=1e3, curve_gives=gives)
    paths = project_current_f(SARDINE, START, recruitment, Plan(2021, 30), Replicates(10_000))
    assert paths.recruits[0, 15:].mean() == pytest.approx(1e3 * factor, rel=0.01)
    assert recruitment.on_average().models[0].a == pytest.approx(factor)


def test_the_mean_correction_shows_what_a_large_sd_loses():
    recruits = np.exp(np.random.default_rng(1).normal(0, 1.5, 200_000))
    ssb, model = np.ones_like(recruits), RecruitmentModel(Curve("HS"), 1.0, 1.0, 1.5)
    as_mean = checks.mean_correction(Recruitment((model,)), ssb, recruits)
    assert as_mean.value == pytest.approx(np.exp(-(1.5**2) / 2), rel=0.03)
    assert not as_mean.passed
    assert "curve_gives: median" in as_mean.remedy
    median = Recruitment((replace(model, curve_gives="median"),))
    assert checks.mean_correction(median, ssb, recruits).value == pytest.approx(1, rel=0.03)


def test_recent_recruitment_continues_at_its_own_mean():
    model, recruits = RecruitmentModel(Curve("BH"), 2.0, 0.01, 0.3), np.linspace(20, 40, 20)
    recent = rivals.continuing(model, SSB, recruits)
    assert recent.curve(SSB, recent.a, recent.b).mean() == pytest.approx(30)


def test_named_scenarios_or_pairs_turn_the_rivals_off(run):
    assert "recent_recruitment" in set(run()["rival_truths"].truth)
    assert run(scenarios={"mine": {}})["rival_truths"].empty
    alone = run(mse={"pairs": [{"truth": "best", "assumed": "best"}]})
    assert set(alone["mse"].truth) == {"best"}
    assert alone["mse_notes"].text.str.contains("only against itself").any()


@pytest.mark.slow
def test_a_shift_that_chance_explains_fails_and_a_real_one_passes(run):
    real = run(recruitment={"regimes": {"shifts": [[1984, 1986], [1999, 2000]]}})
    assert real["plausibility"].set_index("check").passed["shift_by_chance"]
    pairs = errors.simulated_pairs(errors.TRUTHS["HS"], 30, 1)
    with stock_run(
        assessment={"path": "series.csv", "recruitment_age": 0},
        recruitment={"regimes": {"shifts": [[2010, 2014]]}},
        scenarios={"shift": {"select": {"pattern": "AB"}}},
    ) as false:
        columns = {"year": pairs.years, "ssb": pairs.ssb, "recruits": pairs.recruits}
        pd.DataFrame(columns).to_csv("series.csv", index=False)
        assert not false["plausibility"].set_index("check").passed["shift_by_chance"]


@pytest.mark.slow
def test_a_failed_check_leads_the_report_and_ends_the_run(tmp_path):
    poor = {"parameters": {"curve": "HS", "a": 0.02, "b": 20_000, "sd": 0.3}}
    write_project(tmp_path, x={"scenarios": {"poor": poor}})
    for _ in ("with jobs to run", "with nothing to do"):
        lines = snakemake(tmp_path, cores=2).stdout.splitlines()
        assert lines[-2].startswith("FAILED CHECK x, poor, ")
        assert lines[-1].strip() == "results/x/report.html"
    report = (tmp_path / "results/x/report.html").read_text(encoding="utf-8")
    assert report.index("Unfished SSB against the past") < report.index("<table")
    assert "Do not use this ABC" in report
    assert "Unfished SSB against" in (tmp_path / "results/index.html").read_text(encoding="utf-8")


@pytest.mark.reference
@pytest.mark.parametrize(("name", "msy"), [("cod_nafo_3m", 18_000), ("ss_hake2018", 320_000)])
@pytest.mark.slow
def test_a_large_sd_fails_by_default_and_is_sound_as_a_median(name, msy):
    caused = ["mean_correction", "b0_below_history", "msy_below_history"]
    # The hake's figure is that of its last year's biology, and not of its benchmarks'.
    years = {"biology_years": 2017, "f_current_years": 2017} if "hake" in name else {}
    default, median = (
        checks_of(f"corpus/{name}", **more).query("scenario == 'best'").set_index("check")
        for more in (years, years | {"recruitment": {"curve_gives": "median"}})
    )
    assert not default.passed[caused].any()
    assert median.passed[caused].all()
    assert median.msy.iloc[0] == pytest.approx(msy, rel=0.1)


@pytest.mark.reference
@pytest.mark.parametrize("name", ["frasyr_example", "puffer", "herring_ireland", "ss3_simple_330"])
def test_sound_stocks_pass_every_check(name):
    table = checks_of(f"data/{name}")
    assert len(table) >= 7
    # This model's OFL is at an SPR target whose F is under half of the Fmsy that the rule follows.
    above_its_ofl = {"abc_against_forecast"} if name == "ss3_simple_330" else set()
    assert set(table.check[~table.passed]) == above_its_ofl


def test_a_cut_that_the_rule_means_is_no_jump():
    catches = np.array([10.0, 20, 30])
    assert checks.abc_jump(0, catches, is_cut=True).passed
    assert not checks.abc_jump(150, catches, is_cut=True).passed


def test_recent_recruitment_keeps_the_first_years_mean_under_either_convention():
    recruits = np.full(20, 500.0)
    for gives in ("mean", "median"):
        model = RecruitmentModel(Curve("HS"), 10.0, 100, 1.0, 0.5, -0.3, curve_gives=gives)
        recent = rivals.continuing(model, SSB, recruits)
        assert recent.curve_gives == gives
        assert recent.on_average().a == pytest.approx(5)
        assert recent.a * np.exp(recent.last_residual) == pytest.approx(10 * np.exp(-0.3))


def with_recruits(folder, factor, first):
    """The simulated tables, with the recruits from the `first` year on scaled."""
    path = copy_tables(folder / "tables") / "naa.csv"
    numbers = pd.read_csv(path, index_col=0, comment="#")
    numbers.loc[first:, numbers.columns[0]] *= factor
    numbers.to_csv(path)
    return str(path.parent)


def test_recent_recruitment_sees_years_that_were_not_fitted(run, tmp_path):
    fitted = {"years": [2000, 2014], "curves": ["HS"]}
    usual, poor = (
        run(recruitment=fitted, **more)["rival_truths"].set_index("truth").a["recent_recruitment"]
        for more in ({}, {"assessment": with_recruits(tmp_path, 0.5, 2015)})
    )
    assert poor / usual == pytest.approx(0.5, rel=0.02)


@pytest.mark.slow
def test_a_rival_under_which_the_stock_collapses_is_still_scored(run, no_drawing, tmp_path):
    fitted = {"years": [2000, 2014], "curves": ["HS"]}
    found = run(recruitment=fitted, assessment=with_recruits(tmp_path, 0.02, 2015))
    rival = found["rival_truths"].set_index("truth").loc["recent_recruitment"]
    assert rival.sb_limit == found["control_rules"].sb_limit.item()
    assert np.isnan(found["largest_beta"].query("all_truths").beta.item())
    assert found.file("page").exists()


def test_a_scenarios_own_convention_decides_which_models_it_can_use(run):
    # At this weight the hockey stick replaces the stock only with its big year classes.
    plain = {"curve": "HS", "loss": "L2", "autocorrelation": "none"}
    hockey_stick = run(scenarios={"s": {"select": plain}})["scenarios"].squeeze()
    weight = 0.95 / (hockey_stick.a * PerRecruit(Biology.from_vectors(**LEAN, weight=[1] * 6)).spr0)
    biology = {"m": LEAN["m"], "maturity": LEAN["maturity"], "weight": float(weight)}
    flags = [
        run(
            biology=biology,
            recruitment={"curve_gives": stock},
            scenarios={"s": {"select": plain} | own},
        )["scenarios"]["flags"].item()
        for stock, own in [
            ("mean", {}),
            ("median", {"curve_gives": "mean"}),
            ("median", {}),
            ("mean", {"curve_gives": "median"}),
        ]
    ]
    assert ["no_replacement" in each for each in flags] == [True, True, False, False]
