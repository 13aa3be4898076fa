"""ICES's framework against plain loops, closed forms, a calculation by hand and eqsim."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import scipy
from numpy.testing import assert_allclose

import fishref as fr
from fishref.config.stock import StockConfig
from fishref.errors import InputError
from fishref.evaluation.risk import Yardsticks, risk
from fishref.model.biology import Landings, Variation
from fishref.model.drawn_years import DrawnYears
from fishref.model.landings import CatchParts
from fishref.model.streams import Stream
from fishref.readers.repair.landings import passed_over
from fishref.recruitment.averaging import broken_at
from fishref.reference.ices import NAMES, advice_rule
from fishref.settings.load import load
from fishref.stages.biology import biology_of
from tests.helpers import START, copy_tables, hockey, snakemake
from tests.reuse import ReusingRun
from validation import ices
from validation.reference import DATA, REFERENCE

WEIGHT, MATURITY = np.array([16.0, 43, 71, 90, 114]), np.array([0, 0.25, 1, 1, 1])
F, LANDED = np.array([0.1, 0.2, 0.3, 0.4, 0.4]), np.array([0.2, 0.6, 1, 1, 1])
PAIRS = fr.Pairs.of(
    range(2001, 2009), np.linspace(2e5, 9e5, 8), [5e3, 9e3, 1e4, 1e4, 2e4, 1.5e4, 2e4, 2e4]
)
SHARE = [0.1, 0.5, 0.9, 1, 1, 1]
FEW = {
    "framework": "ices",
    "reference_points": {"replicates": 60, "years": 60},
    "projection": {"replicates": 60, "years": 14},
    "mse": {"replicates": 60, "inner_replicates": 5},
    "diagnostics": {"bootstraps": 0},
}


def life(weight=WEIGHT, m=0.4, f=F, landed=LANDED, **more):
    biology = fr.Biology.from_vectors(m=m, weight=weight, maturity=MATURITY, f=f, **more)
    return biology.with_landings(
        Landings(*(x[None, None] for x in (landed, 1.1 * weight, 0.7 * weight)))
    )


def test_drawn_years_and_the_rule_equal_a_plain_loop():
    lives = [(WEIGHT, 0.4), (1.3 * WEIGHT, 0.3), (0.8 * WEIGHT, 0.5)]
    fisheries = [(F, LANDED), (F * [0, 1, 2, 1, 0.5], LANDED**2)]
    drawn = tuple(life(*each) for each in lives), tuple(life(f=f, landed=s) for f, s in fisheries)
    biology = replace(life(), variation=Variation(*drawn, 0.3, 0.6))
    replicates, years, rule = fr.Replicates(7, seed=3), 12, advice_rule(1.5, 6e5, 1e5)
    paths = fr.project(biology, START, hockey(), rule, fr.Plan(START.year, years), [1], replicates)

    def picks(stream, among):
        return (scipy.special.ndtr(replicates.normal(stream, years)) * among).astype(int)

    of_life, of_fishery = picks(Stream.BIOLOGY_YEAR, 3), picks(Stream.SELECTIVITY_YEAR, 2)
    noise = 0.3 * replicates.normal(Stream.ADVICE, years)
    for i in range(7):
        n, e = np.nan_to_num(START.numbers[0]), noise[0, i] / np.sqrt(1 - 0.6**2)
        for t in range(years):
            (weight, m), (f, landed) = lives[of_life[t, i]], fisheries[of_fishery[t, i]]
            e = 0.6 * e + noise[t, i] if t else e
            ssb = n @ (weight * MATURITY)
            n[0] = 0.0276 * min(ssb, 736e3)
            f = f * 1.5 * min(1, ssb / 6e5) * np.exp(e)
            caught = n * f / (f + m) * (1 - np.exp(-f - m))
            landings, discards = (
                caught @ (landed * 1.1 * weight),
                caught @ ((1 - landed) * 0.7 * weight),
            )
            ours = [each[0, t, i] for each in (paths.ssb, paths.landings, paths.catch)]
            assert_allclose(ours, [ssb, landings, landings + discards], rtol=1e-10)
            left = n * np.exp(-f - m)
            n = np.array([0, *left[:3], left[3] + left[4]])


def test_the_advice_error_is_a_stationary_ar1_with_that_innovation():
    biology = replace(life(), variation=Variation((life(),), (life(),), 0.212, 0.423))
    drawn = DrawnYears(biology, fr.Replicates(20_000), 3)
    e = np.log([drawn.advice_error(step) for step in range(3)])
    assert_allclose(e.std(axis=1), 0.212 / np.sqrt(1 - 0.423**2), rtol=0.02)
    assert_allclose([np.corrcoef(e)[1, 2], e.mean()], [0.423, 0], atol=0.015)


def test_without_noise_the_points_are_those_of_the_equilibrium():
    fbars, selectivity = np.linspace(1e-3, 1.5, 30_000), F / F[1:4].mean()
    f = fbars[:, None] * selectivity
    alive = np.exp(-np.cumsum(f + 0.4, axis=1) + f + 0.4)
    alive[:, -1] /= 1 - np.exp(-f[:, -1] - 0.4)
    spr = alive @ (WEIGHT * MATURITY)
    ssb = np.maximum(0.05 * spr - 1, 0) / 2e-6
    landings = (
        ssb / spr * ((alive * f / (f + 0.4) * (1 - np.exp(-f - 0.4))) @ (LANDED * 1.1 * WEIGHT))
    )
    good, blim = fbars[landings >= 0.95 * landings.max()], 1e5
    at_blim = fbars[ssb >= blim].max()
    exact = fr.Pairs.of(range(8), PAIRS.ssb / 4, 0.03 * np.minimum(PAIRS.ssb / 4, blim))
    recruitment = fr.Recruitment((fr.RecruitmentModel(fr.Curve("BH"), 0.05, 2e-6),))
    found = fr.ices_points(
        life(), START, recruitment, exact, fr.Adopted(blim), (1, 3), (), fr.Replicates(1), 400
    )
    bpa = blim * np.exp(1.645 * 0.2)
    wanted = {
        "Fmsy": fbars[landings.argmax()], "Fmsy_lower": good[0], "Fmsy_upper": good[-1],
        "MSY": landings.max(), "Fp05_constant": at_blim, "Bpa": bpa, "MSY_Btrigger": bpa,
        "Fp05": at_blim * bpa / blim,  # at Blim the rule cuts F by Blim / Btrigger
        "Flim": fbars[spr >= 1 / 0.03].max(),  # beyond it the hockey stick cannot replace itself
    }  # fmt: skip
    assert list(found.points) == list(NAMES)
    assert {k: found.points[k].value for k in wanted} == pytest.approx(wanted, rel=0.005)


@pytest.mark.parametrize(
    ("past", "is_raised"), [([0.01] * 5, True), ([0.01] * 4, False), ([0.01] * 4 + [2], False)]
)
def test_five_years_at_or_below_fmsy_raise_the_trigger(past, is_raised):
    found = fr.ices_points(
        life(), START, hockey(0.2), PAIRS, fr.Adopted(2e5), (1, 3), past, fr.Replicates(20), 60
    )
    assert (found.points["MSY_Btrigger"].value > found.points["Bpa"].value) == is_raised


def test_fp05_caps_fmsy_and_its_range_and_a_hopeless_blim_leaves_none():
    def points(blim):
        found = fr.ices_points(
            life(), START, hockey(0.6), PAIRS, fr.Adopted(blim), (1, 3), (), fr.Replicates(30), 80
        )
        return {name: each.value for name, each in found.points.items()}

    capped = points(1.3e6)
    assert (
        capped["Fmsy_lower"]
        < capped["Fmsy"]
        == capped["Fp05"]
        == capped["Fmsy_upper"]
        < capped["Fmsy_unconstrained"]
    )
    assert np.isnan([points(5e6)[name] for name in ("Fp05", "Fmsy", "Fmsy_upper", "MSY")]).all()


@pytest.mark.slow
def test_the_stated_errors_are_the_spread_over_seeds():
    biology = replace(life(), variation=Variation((life(),), (life(),), 0.212, 0.423))
    recruitment = fr.Recruitment((fr.RecruitmentModel(fr.Curve("BH"), 0.05, 2e-6, 0.5),))
    runs = [
        fr.ices_points(
            biology,
            START,
            recruitment,
            PAIRS,
            fr.Adopted(1e5),
            (1, 3),
            (),
            fr.Replicates(200, seed),
            120,
        )
        for seed in range(40)
    ]
    for name in NAMES[3:]:
        values, errors = np.transpose(
            [(run.points[name].value, run.points[name].se) for run in runs]
        )
        assert 1 / 1.5 < errors.mean() / values.std() < 1.5, name


def test_a_trimmed_curve_that_gives_the_mean_still_does():
    models = hockey(1.2, 0.5, trim=1.5).for_replicates(np.arange(100_000))
    shocks = models.shocks(fr.Replicates(100_000).normal, range(20))
    assert abs(shocks).max() == pytest.approx(1.2 * 1.5)
    deviation = 0.5 ** np.arange(20) @ shocks
    assert np.exp(deviation - models.correction).mean() == pytest.approx(1, abs=0.015)


@pytest.mark.parametrize(("curve", "b"), [("HS", 4.0), ("BH", 0.5), ("RI", 0.3)])
def test_the_average_finds_the_true_curve_and_gives_each_replicate_its_own(curve, b):
    ssb = np.linspace(0.5, 10, 40)
    noise = np.exp(np.random.default_rng(1).normal(0, 0.05, 40))
    pairs = fr.Pairs.of(range(40), ssb, fr.Curve(curve)(ssb, 2.0, b) * noise)
    fits = [fr.fit(pairs, fr.Spec(fr.Curve(name))) for name in ("HS", "BH", "RI")]
    averaged = fr.averaged_recruitment(fits, pairs, count=50)
    assert {model.curve.name for model in averaged.models} == {curve}
    assert len(set(averaged.for_replicates(np.arange(50)).expected(5.0))) == 50


def test_the_highest_yearly_risk_is_neither_the_mean_nor_ever():
    ssb = np.array([[[0, 9, 9, 9], [9, 0, 0, 9], [9, 9, 9, 0]]], dtype=float)
    found = risk(fr.Paths(np.arange(3), *[ssb] * 7), (0, 2), Yardsticks(5))
    assert [found[k].item() for k in ("highest_p_below_limit", "p_ever_below_limit")] == [0.5, 1]


def with_discards(folder):
    """The simulated tables, whose young are partly discarded at half the weight of those landed."""
    copy_tables(folder)
    catch, weight = (
        pd.read_csv(folder / f"{n}.csv", comment="#", index_col="year") for n in ("caa", "waa")
    )
    tables = {"landings.n": catch * SHARE, "discards.n": catch * (1 - np.array(SHARE))}
    for name, table in (
        tables | {"landings.wt": 1.2 * weight, "discards.wt": 0.6 * weight}
    ).items():
        table.to_csv(folder / f"{name}.csv")
    return folder


@pytest.fixture(scope="module")
def ices_run(tmp_path_factory):
    tables = with_discards(tmp_path_factory.mktemp("ices") / "tables")

    def make(assessment=None, **own):
        folder = tmp_path_factory.mktemp("ices")
        (folder / "config/stocks").mkdir(parents=True)
        settings = FEW | {
            k: FEW[k] | v if isinstance(FEW.get(k), dict) else v for k, v in own.items()
        }
        settings["assessment"] = {"path": str(tables)} | (assessment or {})
        (folder / "config/stocks/x.yaml").write_text(pd.Series(settings).to_json())
        with pytest.MonkeyPatch.context() as patch:
            patch.chdir(folder)
            return ReusingRun("x", folder)

    make.stock = fr.read_assessment(tables)
    return make


@pytest.mark.parametrize("before_spawning", [0.0, 0.6])
def test_the_catch_scenarios_match_a_calculation_by_hand(ices_run, before_spawning):
    given = {"fbar_ages": [1, 3], "blim": 150_000, "btrigger": 900_000, "previous_advice": 50_000}
    run = ices_run(
        {"f_before_spawning": before_spawning},
        ices=given,
        projection={"fixed_catch": {2025: 40_000}},
    )
    table, points = (
        run["ices_catch_scenarios"].set_index("name"),
        run["ices_reference_points"].set_index("name").value,
    )
    at_age = ices_run.stock.at_age
    n, f, m, weight, mature = (
        x.reshape(-1, 6)
        for x in (at_age.numbers, at_age.f, at_age.m, at_age.weight, at_age.maturity)
    )
    recruits, selectivity = scipy.stats.gmean(n[-10:, 0]), f[-3:].mean(axis=0) / f[-3:, 1:4].mean()

    def survive(numbers, f_at_age):
        left = numbers * np.exp(-f_at_age - m[-1])
        return np.array([recruits, *left[:4], left[4] + left[5]])

    def fish(numbers, fbar):
        at, w = fbar * selectivity, weight[-3:].mean(axis=0)
        caught = numbers * at / (at + m[-1]) * (1 - np.exp(-at - m[-1]))
        ssb = numbers * np.exp(-before_spawning * at) @ (w * mature[-1])
        return caught @ (1.2 * w * SHARE), caught @ (0.6 * w * (1 - np.array(SHARE))), ssb

    interim = survive(n[-1], f[-1])
    interim_f = scipy.optimize.brentq(lambda x: sum(fish(interim, x)[:2]) - 40_000, 0, 5)
    start = survive(interim, interim_f * selectivity)
    assert run["ices_interim"].fbar[0] == pytest.approx(interim_f)
    assert set(table.year) == {2026}
    reached = table.drop(index="SSB=MSY_Btrigger")
    for row in reached.itertuples():
        landings, discards, ssb = fish(start, row.fbar)
        later = fish(survive(start, row.fbar * selectivity), row.fbar)[2]
        ours = (
            row.landings,
            row.discards,
            row.catch,
            row.ssb,
            row.ssb_next,
            row.ssb_change,
            row.advice_change,
        )
        whole = landings + discards
        assert_allclose(
            ours, [landings, discards, whole, ssb, later, later / ssb - 1, whole / 50_000 - 1], 1e-6
        )
    assert reached.fbar.notna().all()  # or blanks would have been set against blanks
    cut = table.ssb["MSY_approach"] / 900_000
    assert cut < 1
    wanted = {"MSY_approach": cut * points["Fmsy"], "zero": 0, "status_quo": f[-3:, 1:4].mean()}
    wanted |= points[["Fmsy_lower", "Fmsy_upper", "Fpa", "Flim"]].to_dict()
    assert table.fbar[list(wanted)].to_dict() == pytest.approx(wanted)
    assert_allclose(table.ssb_next[["SSB=Blim", "SSB=Bpa"]], points[["Blim", "Bpa"]])
    assert "even without fishing" in table.reason["SSB=MSY_Btrigger"]
    assert run["abc"].query("beta == 1").abc.item() == table.catch["MSY_approach"]


def test_blim_is_chosen_among_its_candidates_with_a_warning_unless_given(ices_run):
    history, run = ices_run.stock.history, ices_run()
    found = run["ices_blim"].set_index("method")
    large = history.recruits >= np.quantile(history.recruits, 0.75)
    assert found.ssb[["bloss", "large_year_class"]].tolist() == [
        history.ssb.min(),
        history.ssb[large].min(),
    ]
    assert found.ssb["segreg"] == pytest.approx(
        run["sr_models"].query("model == 'HS L2 none'").b.item()
    )
    assert run["ices_reference_points"].value[0] == found.ssb[found.taken].item()
    assert run["reference_notes"].text.str.contains("belongs to the experts").any()
    given = ices_run(ices={"blim": "bloss"})
    assert given["ices_reference_points"].value[0] == history.ssb.min()
    assert not given["reference_notes"].text.str.contains("belongs to the experts").any()


def test_the_rule_goes_through_the_mse_to_the_report(ices_run):
    run = ices_run()
    points = run["ices_reference_points"].set_index("name").value
    yearly, table = run["mse"], run["mse_risk"]
    assert set(table.truth) == {"averaged", "recent_recruitment"}
    assert_allclose(
        table.beta.unique() * points["Fmsy"], points[["Fmsy_lower", "Fmsy", "Fmsy_upper"]].unique()
    )
    for row in table.itertuples():
        own = yearly[(yearly.truth == row.truth) & (yearly.beta == row.beta)]
        least = own.p_above_limit[own.year.between(row.first_year, row.last_year)].min()
        assert row.highest_p_below_limit == pytest.approx(1 - least)
    assert (yearly.landings_mean < yearly.catch_mean).all()
    advice = run["ices_catch_scenarios"].catch[0]
    assert run["advice"].abc.item() == advice
    page = run.file("page").read_text("utf-8").partition('id="audit"')[0]
    assert f"a catch of {advice:,.0f} input units in 2026" in page
    assert not re.findall("β|ABC|ban level", re.sub("(?s)<style>.*?</style>|<.*?>", "", page))


def test_the_totals_of_landings_and_discards_have_their_own_weights(ices_run):
    tables = ices_run.stock.at_age
    weighed = tables.catch[:, 0, 0] * tables.weight[:, 0]
    wanted = 1.2 * weighed @ SHARE, 0.6 * weighed @ (1 - np.array(SHARE))
    assert_allclose(CatchParts.of(tables).totals(), wanted)
    for lacking in ("discard_weight", "landed_weight"):
        assert_allclose(CatchParts.of(replace(tables, **{lacking: None})).totals(), wanted)


def older(table, scale):
    """The plus group spread over three ages."""
    return table.drop(columns="5+").assign(
        **{age: table["5+"] * x for age, x in zip(("5", "6", "7+"), scale, strict=True)}
    )


SLIPS = {
    "no landings": lambda t: t.pop("landings.n"),
    "discards in another unit": lambda t: t.update({"discards.n": t["discards.n"] * 1000}),
    "landings in another unit": lambda t: t.update({"landings.n": t["landings.n"] / 1000}),
    "weights in another unit": lambda t: t.update(
        {k: t[k] / 1000 for k in ("landings.wt", "discards.wt")}
    ),
    "discards of recent years only": lambda t: t.update({"discards.n": t["discards.n"][20:-1]}),
    "landings from age 1": lambda t: t.update({"landings.n": t["landings.n"].iloc[:, 1:]}),
    "no catch, and discards in a smaller unit": lambda t: SLIPS["discards in another unit"](t),
    "no catch, and discards in a larger unit": lambda t: t.update(
        {"discards.n": t["discards.n"] / 1000}
    ),
    "no catch, and their weights in another unit": lambda t: t.update(
        {"discards.wt": t["discards.wt"] / 1000}
    ),
    "no catch, and discards that stop": lambda t: t.update({"discards.n": t["discards.n"][:-2]}),
    "discards that do not add up": lambda t: t.update({"discards.n": t["discards.n"] * 3}),
    "ages past the plus group": lambda t: t.update(
        {
            "landings.n": older(t["landings.n"], (0.5, 0.25, 0.25)),
            "landings.wt": older(t["landings.wt"], (0.5, 1, 2)),
        }
    ),
}


@pytest.mark.parametrize("slip", SLIPS)
def test_landings_and_discards_as_people_give_them_have_the_same_totals(tmp_path, slip):
    folder, names = (
        with_discards(tmp_path / "t"),
        ("landings.n", "discards.n", "landings.wt", "discards.wt"),
    )
    tables = {name: pd.read_csv(folder / f"{name}.csv", index_col="year") for name in names}
    wanted = [
        (tables[f"{part}.n"] * tables[f"{part}.wt"]).sum(axis=1)
        for part in ("landings", "discards")
    ]
    (tables["landings.wt"] * SHARE + tables["discards.wt"] * (1 - np.array(SHARE))).to_csv(
        folder / "catch.wt.csv"
    )
    SLIPS[slip](tables)
    for name in ("caa.csv", "catch.wt.csv") if "no catch" in slip else ():
        (folder / name).unlink()
    for name in names:
        tables[name].to_csv(folder / f"{name}.csv") if name in tables else (
            folder / f"{name}.csv"
        ).unlink()
    stock = fr.read_assessment(folder)
    assert_allclose(
        CatchParts.of(stock.at_age).totals(), wanted, rtol=1e-6 if "stop" in slip else 1e-9
    )
    is_warned = any(note.level == "warning" for note in stock.notes)
    assert is_warned == any(word in slip for word in ("unit", "add up", "stop"))


def test_fish_too_young_for_the_table_of_landings_are_discards(tmp_path):
    folder = copy_tables(tmp_path / "t")
    catch = pd.read_csv(folder / "caa.csv", comment="#", index_col="year")
    (catch * SHARE).iloc[:, 1:].to_csv(folder / "landings.n.csv")
    assert_allclose(fr.read_assessment(folder).at_age.landed_share[-1, 0, 0], [0, *SHARE[1:]])


def test_a_catch_table_that_holds_only_the_landings_gets_the_discards(tmp_path):
    folder = with_discards(tmp_path / "t")
    whole = fr.read_assessment(folder).at_age
    (folder / "landings.n.csv").replace(folder / "caa.csv")
    parts = fr.read_assessment(folder).at_age
    assert_allclose([parts.catch, parts.landed_share], [whole.catch, whole.landed_share])


def test_years_without_discard_weights_take_the_last_and_the_parts_add_up(tmp_path):
    folder = with_discards(tmp_path / "t")
    weights = pd.read_csv(folder / "discards.wt.csv", index_col="year")[:-2]
    weights.to_csv(folder / "discards.wt.csv")
    stock = fr.read_assessment(folder)
    assert_allclose(stock.at_age.discard_weight[-1, 0, 0], weights.iloc[-1])
    assert_allclose(np.sum(CatchParts.of(stock.at_age).totals(), axis=0), stock.history.catch)


@pytest.mark.parametrize("name", ["lf.csv", "landings.n.csv"])
def test_a_table_of_the_landed_part_that_cannot_be_used_is_warned_of(tmp_path, name):
    folder = copy_tables(tmp_path / "t")
    catch = pd.read_csv(folder / "caa.csv", comment="#", index_col="year")
    (0 * catch + 80).to_csv(folder / name, header=name == "lf.csv", index=name == "lf.csv")
    catch.sum(axis=1).to_csv(folder / "landings.csv")
    assert list(passed_over(fr.read_assessment(folder).notes)) == [name]


def test_where_the_rule_leaves_ssb_below_blim_the_headline_has_the_lower_catch(ices_run):
    points = {"blim": 230_000, "bpa": 230_000, "btrigger": 230_000}
    run = ices_run(ices=points, projection={"fixed_f": {2025: 4}}, mse={"pairs": []})
    choices, advice = run["ices_catch_scenarios"].set_index("name"), run["advice"].iloc[0]
    assert choices.ssb_next["zero"] < 230_000
    assert (advice.catch_to_blim, advice.abc > 0) == (0, True)
    assert "ICES would advise no catch" in advice.headline
    assert "ICES would advise no more than 0." in run.file("explorer").read_text("utf-8")


def test_searched_regimes_reach_the_average_and_the_fitted_years_do_not_reach_the_forecast(
    ices_run,
):
    regimes = {"shifts": [[1985, 1985], [2000, 2000]], "patterns": ["ABA"]}
    run = ices_run(recruitment={"regimes": regimes, "years": [1965, 2010]})
    assert run["scenarios"].model.str[-13:].unique().tolist() == ["ABA 1985 2000"]
    recent = scipy.stats.gmean(ices_run.stock.history.recruits[-10:])
    assert run["ices_interim"].recruits[0] == pytest.approx(recent)


def test_a_drawn_year_without_weights_takes_the_usual_and_a_frozen_f_still_varies(tmp_path):
    weights = pd.read_csv(copy_tables(tmp_path / "t") / "waa.csv", comment="#", index_col="year")
    weights.loc[2020, "5+"] = 0
    weights.to_csv(tmp_path / "t/waa.csv")
    config = StockConfig(assessment="t", framework="ices")
    biology = biology_of(fr.read_assessment(tmp_path / "t"), config)
    assert min(each.spawning_weight.min() for each in biology.variation.lives) > 0
    assert len(biology.variation.fisheries) > 1
    frozen = biology.with_total_f(2 * biology.total_f)
    assert_allclose(
        *(
            [times * each.f for each in b.variation.fisheries]
            for times, b in ((1, frozen), (2, biology))
        )
    )


def test_a_given_catch_weight_keeps_the_proportions_of_landings_and_discards(ices_run):
    usual = biology_of(ices_run.stock, StockConfig(assessment="x", framework="ices"))
    given = {"catch_weight": (2 * usual.catch_weight).ravel().tolist()}
    doubled = biology_of(
        ices_run.stock, StockConfig(assessment="x", framework="ices", biology=given)
    )
    assert_allclose(doubled.landings.discard_weight, 2 * usual.landings.discard_weight)


def test_flims_hockey_stick_has_the_mean_autocorrelation_of_the_bootstraps():
    both = fr.Recruitment(
        (hockey(0.5, 0.1).models[0], hockey(0.5, 0.5).models[0]), (1, 1), in_turn=True
    )
    assert [m.rho for m in broken_at(3e5, PAIRS, both, 3, 1).models] == pytest.approx([0.3] * 3)


def test_a_last_year_without_catch_data_is_the_interim_year(ices_run, tmp_path):
    catch = pd.read_csv(copy_tables(tmp_path / "t") / "caa.csv", comment="#", index_col="year")
    catch[:-1].to_csv(tmp_path / "t/caa.csv")
    run = ices_run({"path": str(tmp_path / "t")})
    assert run["ices_interim"][["year", "f_basis"]].to_numpy().tolist() == [
        [2024, "assessment"],
        [2025, "advice"],
    ]
    assert run["biology_notes"].text.str.contains("drawn from 2019-2023").sum() == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("ices: {blim: 5}", r"line 2, ices.blim: `ices.blim` belongs to the ICES.*framework: ices"),
        ("framework: ices\nadvice: {beta: 1}", "line 3, advice: `advice` belongs to the FRA"),
        ("framework: ICES\nprojection:\n  betas: [1]", "line 4, projection.betas: .* FRA"),
        (
            "framework: ices\nscenarios: {s: {control_rule: {sb_ban: 0}}}",
            "`scenarios.s.control_rule` belongs",
        ),
        ("framework: ices\nices: {blim: segmented}", "Did you mean `segreg`"),
        ("framework: ices\nices: {fbar_ages: [6, 2]}", "younger age first"),
    ],
)
def test_a_key_of_the_other_framework_or_a_bad_one_is_refused_by_name(tmp_path, text, message):
    (tmp_path / "x.yaml").write_text(f"assessment: x\n{text}")
    with pytest.raises(InputError, match=message):
        load(tmp_path / "x.yaml", StockConfig)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"fbar_ages": [3, 9]}, "ices.fbar_ages: The assessment has ages 0 to 5"),
        ({"blim": 150}, "ices.blim: 150 is far outside the assessed SSB"),
        ({"blim": "bloss", "bpa": 50_000}, "ices.bpa: 50,000 is below Blim"),
    ],
)
def test_a_setting_that_does_not_fit_the_stock_is_refused(ices_run, given, message):
    with pytest.raises(InputError, match=message):
        ices_run(ices=given)["ices_reference_points"]


@pytest.mark.reference
def test_eqsims_three_stocks_agree():
    table = ices.eqsim()
    assert len(table) == 18
    assert table[~table.holds].empty


@pytest.mark.reference
@pytest.mark.slow
@pytest.mark.parametrize(
    ("path", "year"), [(REFERENCE / "corpus/sam_nscod", 2016), (DATA / "herring_ireland", 2013)]
)
def test_two_lines_give_an_ices_report(tmp_path, path, year):
    (tmp_path / "config/stocks").mkdir(parents=True)
    (tmp_path / "config/stocks/x.yaml").write_text(f"assessment: {path}\nframework: ices\n")
    snakemake(tmp_path, cores=2)
    assert f"Catch scenarios for {year}" in (tmp_path / "results/x/report.html").read_text("utf-8")
