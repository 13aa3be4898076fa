"""What a careless user of the Python names gives is refused, and never turned into a number."""

import pickle
import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fishref as fr
from fishref.model.biology import Landings, Variation
from tests.helpers import RULE, SARDINE, SIMULATED, START, command, hockey, two_identical_sexes
from tests.vpa_stock import simulate

NAN = float("nan")
FEW = fr.Replicates(3)
HS = fr.Curve("HS")
STOCK = fr.read_assessment(SIMULATED)
PAIRS = fr.Pairs.of(STOCK.history.years, STOCK.history.ssb, STOCK.history.recruits)
TWO_SEXES = two_identical_sexes(SARDINE)


def project(betas=(0.8,), life=SARDINE, begin=START, rule=RULE, **plan):
    plan = fr.Plan(**{"rule_starts": 2021, "years": 6} | plan)
    return fr.project(life, begin, hockey(0.5), rule, plan, betas, FEW)


def evaluate(betas=(0.8,), life=SARDINE, begin=START, rule=RULE, **plan):
    plan = fr.Plan(**{"rule_starts": 2021, "years": 6} | plan)
    return fr.evaluate(life, begin, hockey(0.5), fr.Manager(hockey(), rule), plan, betas, FEW)


def at_current_f(life=SARDINE, begin=START, **plan):
    plan = fr.Plan(**{"rule_starts": 2021, "years": 6} | plan)
    return fr.project_current_f(life, begin, hockey(0.5), plan, FEW)


def refused(message):
    """The message must go on to a remedy."""
    return pytest.raises(ValueError, match=re.escape(message) + r".*: \w.+\.$")


def numbers(*values):
    return replace(START, numbers=np.array(values, dtype=float, ndmin=2))


OF_ANY_FUTURE = {
    "year of fixed_catch 2025": {"fixed_catch": {2024: 1e4, 2025: 1e4}},
    "year of fixed_catch 2018": {"fixed_catch": {2018: 1e4}},
    "year of fixed_catch '2020'": {"fixed_catch": {"2020": 1e4}},
    "year of fixed_f 2": {"fixed_f": {2: 0.5}},
    "year of fixed_recruits 2018": {"fixed_recruits": {2018: 900.0}},
    "year of hatchery_recruits 2030": {"hatchery_recruits": {2024: 9.0, 2030: 9.0}},
    "year of hatchery_recruits 2018": {"hatchery_recruits": {2018: 9.0}},
    "fixed_catch[2020] -1": {"fixed_catch": {2020: -1}},
    "fixed_f[2020] nan": {"fixed_f": {2020: NAN}},
    "fixed_f[2020] 0.5": {"fixed_f": {2020: 0.5}, "fixed_catch": {2020: 1e4}},
    "fixed_recruits[2020] -5": {"fixed_recruits": {2020: -5}},
    "years 0": {"years": 0},
    "lag -1": {"lag": -1},
    "start.numbers of shape (1, 6)": {"begin": numbers(NAN, 5, 4, 3, 2, 1)},
    "start.numbers of shape (2, 5)": {"begin": numbers(*[START.numbers[0]] * 2)},
    "start.numbers nan": {"begin": numbers(NAN, 4, NAN, 2, 1)},
    "start.numbers -4": {"begin": numbers(NAN, -4, 3, 2, 1)},
    "Invalid start.numbers nan": {
        "life": TWO_SEXES,
        "begin": numbers([5, 4, 3, 2, 1], [NAN, 4, 3, 2, 1]),
    },
    "start.last_catch nan": {"begin": replace(START, last_catch=NAN)},
    "start.past_ssb (240000.0,": {"life": replace(SARDINE, first_age=4)},
    "states of shape (4, 5, 1)": {"start": fr.StartUncertainty(states=np.ones((4, 5, 1)))},
    "states -1": {"start": fr.StartUncertainty(states=-np.ones((4, 1, 5)))},
    "current of shape (2, 5)": {"current": TWO_SEXES},
}
OF_A_RULE = {
    "beta -0.8": {"betas": [1, -0.8]},
    "beta nan": {"betas": [NAN]},
    "beta inf": {"betas": [np.inf]},
    "betas []": {"betas": []},
    "rule_starts 2025": {"rule_starts": 2025},
    "rule_starts 2": {"rule_starts": 2},
    "year of beta_by_year 2020": {"beta_by_year": {2020: 0.5}},
    "year of beta_by_year 2025": {"beta_by_year": {2025: 0.5}},
    "beta_by_year[2022] -1": {"beta_by_year": {2022: -1}},
    "year of fixed_abc 2020": {"fixed_abc": {2020: 1e4}},
    "year of fixed_abc 2026": {"fixed_abc": {2026: 1e4}},
    "start.past_ssb (240000.0,": {"lag": 6},
    "rule.f_multiplier nan": {"rule": replace(RULE, f_multiplier=NAN)},
    "rule.trigger nan": {"rule": replace(RULE, sb_target=NAN, cuts_below_target=True)},
}


@pytest.mark.parametrize("future", [project, evaluate, at_current_f])
@pytest.mark.parametrize("message", OF_ANY_FUTURE)
def test_a_future_refuses(future, message):
    with refused(message):
        future(**OF_ANY_FUTURE[message])


@pytest.mark.parametrize("future", [project, evaluate])
@pytest.mark.parametrize("message", OF_A_RULE)
def test_a_future_under_a_rule_refuses(future, message):
    with refused(message):
        future(**OF_A_RULE[message])


def test_current_f_needs_no_rule_that_starts():
    assert_array_equal(at_current_f(rule_starts=2050).catch, at_current_f().catch)


def test_a_shortened_plan_gives_the_first_years_of_the_whole():
    whole = fr.Plan(2021, 9, fixed_catch={2020: 1e4, 2026: 1e4}, beta_by_year={2027: 0.1})
    long, short = (
        fr.project(SARDINE, START, hockey(0.5), RULE, plan, [0.8], FEW).catch
        for plan in (whole, replace(whole, years=4))
    )
    assert_array_equal(short, long[:, :4])


@pytest.mark.parametrize(("name", "first"), [("hatchery_recruits", 2000), ("fixed_abc", 2021)])
def test_a_standing_series_may_outlast_the_projection(name, first):
    longer, exact = range(first, 2060), range(max(first, 2019), 2025)
    catches = [project(**{name: dict.fromkeys(years, 700.0)}).catch for years in (longer, exact)]
    assert_array_equal(*catches)


@pytest.mark.parametrize("future", [project, evaluate])
def test_paths_carry_their_betas(future):
    paths = future([1, 0.5])
    assert fr.Chances.of(paths, RULE, paths.betas, 2024).beta.tolist() == [1, 0.5]
    assert pickle.loads(pickle.dumps(paths)).betas.tolist() == [1, 0.5]
    assert "betas" not in paths.arrays()
    with refused("betas [0.5, 1]"):
        fr.Chances.of(paths, RULE, [0.5, 1], 2024)


@pytest.mark.parametrize(
    ("index", "betas", "years"),
    [
        (np.s_[::-1, 4:], [0.5, 1], [2023, 2024]),
        (np.s_[[1], -1:], [0.5], [2024]),
        (np.s_[:, [5, 0], :2], [1, 0.5], [2024, 2019]),
        (np.s_[1, 4:], [0.5], [2023, 2024]),
        (np.s_[..., :2], [1, 0.5], list(range(2019, 2025))),
    ],
)
def test_a_selection_keeps_its_own_betas_and_years(index, betas, years):
    part = project([1, 0.5]).select(index)
    assert (part.betas.tolist(), part.years.tolist()) == (betas, years)


def test_a_limit_above_the_target_is_warned_of_and_not_scored_against():
    with pytest.warns(UserWarning, match="sb_limit 990000 is above sb_target 454000"):
        swapped = fr.ControlRule(1.0, 454e3, 990e3, 63e3)
    with refused("sb_target 454000"):
        fr.Chances.of(project(rule=swapped), swapped, [0.8], 2024)


def test_a_copy_of_a_rule_with_a_high_limit_prints_no_warning(tmp_path):
    """In a process of its own, since pytest sets the filters of warnings aside."""
    lines = [
        "import dataclasses, fishref",
        "dataclasses.replace(fishref.ControlRule(1, 5, 7, 0), sb_limit=9)",
    ]
    (tmp_path / "rules.py").write_text("\n".join(lines))
    assert re.findall(r"sb_limit (\d) is above", command(tmp_path, "rules").stdout) == ["7"]


@cache
def shifted():
    return fr.fit(PAIRS, fr.Spec(HS, split=fr.Split((1985,), "AB")))


def last_regime():
    return fr.RecruitmentModel(HS, shifted().regimes[1].a, shifted().regimes[1].b, 0.3)


def intervals(model, regime=0, highest_ssb=1e6):
    draws = fr.CurveDraws.of(fr.bootstrap(shifted(), PAIRS, count=3), regime)
    return fr.msy_intervals(SARDINE, START, model, draws, highest_ssb, FEW, 3)


def test_the_draws_of_the_models_own_regime_are_taken():
    assert intervals(last_regime(), regime=1)["MSY"].bootstraps == 3
    versions = fr.bootstrap_curve(last_regime(), PAIRS, 20, fitted_as=shifted().spec, regime=1)
    assert_allclose(np.median([each.a for each in versions]), last_regime().a, rtol=0.2)


def yield_curve(recruitment=None, begin=START, **options):
    return fr.YieldCurve(SARDINE, begin, recruitment or hockey(), FEW, **options)


def ices(adopted, ages=(1, 3)):
    return fr.ices_points(SARDINE, START, hockey(), PAIRS, adopted, ages, (), FEW, 20)


def vpa(survey=None, data=None, **model):
    tables, indices = simulate()
    eggs = fr.Survey("eggs", indices.eggs.to_numpy(), **{"kind": "SSB"} | (survey or {}))
    whole = fr.CatchAtAge(1995, 0, *(tables[name] for name in ("caa", "M", "waa", "maa")), (eggs,))
    return fr.fit_vpa(replace(whole, **data or {}), fr.VpaModel("selectivity_update", **model))


def life(**changes):
    usual = {"m": 0.4, "weight": [1, 2], "maturity": [0, 1], "f": 0.3}
    return fr.Biology.from_vectors(**usual | changes)


TWO_MODELS = (*hockey().models, *hockey(a=0.05, residuals=(0.1,)).models)
ONES = np.ones((1, 1, 5))
CALLS = {
    # The stock
    "catch_equation 'Pope'": lambda: life(catch_equation="Pope"),
    "first_age -1": lambda: life(first_age=-1),
    "f_before_spawning 50": lambda: life(f_before_spawning=50),
    "m_before_spawning -0.5": lambda: life(m_before_spawning=-0.5),
    "weight of shape (1, 6)": lambda: replace(SARDINE, weight=np.ones((1, 6))),
    "f of shape (1, 5, 5)": lambda: SARDINE.with_total_f(np.ones((5, 1))),
    "recruit_share [1. 1.]": lambda: replace(TWO_SEXES, recruit_share=np.ones(2)),
    "landed share 80": lambda: Landings(80 * ONES, ONES, ONES),
    "advice_rho 1": lambda: Variation((SARDINE,), (SARDINE,), 0.2, 1),
    "variation of shape (1, 2, 5)": lambda: replace(
        SARDINE, variation=Variation((TWO_SEXES,), (SARDINE,))
    ),
    "years [2020, 2021, 2022]": lambda: STOCK.biology([2020, 2021, 2022]),
    "quantity 'weights'": lambda: STOCK.at_age.density_dependence(["weights"]),
    # Fits
    "weights -1": lambda: fr.Pairs.of(PAIRS.years, PAIRS.ssb, PAIRS.recruits, [-1] + [1] * 59),
    "year 1965.5": lambda: fr.Pairs.of(PAIRS.years + 0.5, PAIRS.ssb, PAIRS.recruits),
    "years [2024 2023]": lambda: fr.Pairs(np.array([2024, 2023]), *np.ones((3, 2))),
    "weights with the mean 2": lambda: replace(PAIRS, weights=2 * PAIRS.weights),
    "loss 'l2'": lambda: fr.Spec(HS, "l2"),
    "autocorrelation 'None'": lambda: fr.Spec(HS, autocorrelation="None"),
    "shared 'sd'": lambda: fr.Spec(HS, shared="sd"),
    "pattern 'AC'": lambda: fr.Split((1985,), "AC"),
    "shifts [2050]": lambda: fr.fit(PAIRS, fr.Spec(HS, split=fr.Split((2050,), "AB"))),
    "patterns 'AB'": lambda: fr.splits(PAIRS.years, "AB"),
    "window (1990, 1980)": lambda: fr.splits(PAIRS.years, ["AB"], [(1990, 1980)]),
    "years [3 2 1]": lambda: fr.splits(np.array([3, 2, 1]), ["AB"]),
    "regime 'AB'": lambda: fr.Choice(shifted(), "AB"),
    "pairs of '1965-2024'": lambda: fr.bootstrap(shifted(), replace(PAIRS, ssb=PAIRS.ssb / 9)),
    "method 'residuals'": lambda: fr.bootstrap(shifted(), PAIRS, "residuals"),
    # Recruitment
    "last_residual nan": lambda: hockey(last_residual=NAN),
    "residuals nan": lambda: hockey(residuals=(0.1, NAN)),
    "a inf": lambda: hockey(a=np.inf),
    "b 0": lambda: hockey(b=0),
    "trim -3": lambda: hockey(trim=-3),
    "deviations 'normal'": lambda: fr.Recruitment(TWO_MODELS[1:], deviations="normal"),
    "weights nan": lambda: fr.Recruitment(TWO_MODELS, (1, NAN)),
    "weights (3, 1)": lambda: fr.Recruitment(TWO_MODELS, (3, 1), in_turn=True),
    "regime 0: of the intervals": lambda: intervals(last_regime()),
    "regime 0: of a curve": lambda: fr.bootstrap_curve(last_regime(), PAIRS, 3, 1, shifted().spec),
    "draws of the curve 'HS'": lambda: intervals(fr.RecruitmentModel(fr.Curve("BH"), 0.04, 1e-6)),
    # Reference points
    "highest_ssb nan": lambda: intervals(last_regime(), 1, NAN),
    "exact True": lambda: yield_curve(fr.Recruitment(TWO_MODELS, (1, 1)), exact=True),
    "hatchery -5": lambda: yield_curve(hatchery=-5),
    "start.numbers of shape (1, 6)": lambda: yield_curve(begin=numbers(NAN, 5, 4, 3, 2, 1)),
    "name 'hatchery_MSY'": lambda: yield_curve().point("hatchery_MSY"),
    "name 'stochastic_MSY'": lambda: yield_curve(exact=True).point("stochastic_MSY"),
    "multiplier -1": lambda: yield_curve().at(1, -1),
    "effort -1": lambda: yield_curve().point_at(-1),
    "sb_limit nan": lambda: yield_curve().at_risk(NAN),
    "risk 5": lambda: yield_curve().at_risk(1e5, 5),
    "recruits_per_spawner nan": lambda: fr.per_recruit_points(SARDINE, np.array([NAN, 0.02])),
    "blim nan": lambda: fr.Adopted(NAN),
    "sigma -0.2": lambda: fr.Adopted(1e5, -0.2),
    "fmsy 0": lambda: fr.Adopted(1e5, fmsy=0),
    "name in others 'fpa'": lambda: fr.Adopted(1e5, others={"fpa": 0.3}),
    "bpa 50000": lambda: ices(fr.Adopted(1e5, bpa=5e4)),
    "btrigger 50000": lambda: ices(fr.Adopted(1e5, btrigger=5e4)),
    "fbar_ages [1, 2, 3]": lambda: ices(fr.Adopted(1e5), [1, 2, 3]),
    # Management
    "f_multiplier -1": lambda: replace(RULE, f_multiplier=-1),
    "down 10": lambda: fr.CatchChange(10, 10),
    "down -0.1": lambda: fr.CatchChange(-0.1, 0.1),
    "up -0.1": lambda: fr.CatchChange(0.1, -0.1),
    "reserve 10": lambda: fr.CarryOver(10, 0.1),
    "limit 10": lambda: fr.CarryOver(0.1, 10),
    "cv nan": lambda: fr.LognormalError(NAN),
    "rho 50": lambda: fr.LognormalError(0.2, 50),
    "cv -0.2": lambda: fr.StartUncertainty(-0.2),
    "correlation -0.5": lambda: fr.StartUncertainty(0.2, -0.5),
    "cv 0.2": lambda: fr.StartUncertainty(0.2, states=ONES),
    "forecasts 0": lambda: fr.Manager(hockey(), RULE, 0),
    # Advice
    "year 2019": lambda: fr.Chances.of(project().select(np.s_[:, 3:]), RULE, [0.8], 2019),
    "paths of shape (1, 6)": lambda: fr.Chances.of(project().select((..., 0)), RULE, [0.8], 2024),
    "sb_target nan": lambda: fr.Chances.of(project(), replace(RULE, sb_target=NAN), [0.8], 2024),
    "p_above_target 50": lambda: fr.Chances(*np.array([[0.8], [50], [0], [90], [0]])),
    "p_above_target of shape (1,)": lambda: fr.Chances(np.ones(2), *np.ones((4, 1))),
    # The VPA
    "eggs's kind 'ssb'": lambda: vpa({"kind": "ssb"}),
    "eggs's timing 6": lambda: vpa({"kind": "SSBm", "timing": 6}),
    "eggs's fishing 3": lambda: vpa({"kind": "SSBm", "fishing": 3}),
    "eggs's weight -1": lambda: vpa({"weight": -1}),
    "eggs's q -1": lambda: vpa({"q": -1}),
    "eggs's ages (1, 2, 3)": lambda: vpa({"kind": "B", "ages": (1, 2, 3)}),
    "maturity 100": lambda: vpa(data={"maturity": np.full((30, 5), 100)}),
    "before_spawning 50": lambda: vpa(data={"before_spawning": np.full((2, 30, 5), 50)}),
    "catch_equation 'POPE'": lambda: vpa(catch_equation="POPE"),
    "catch_timing 6": lambda: vpa(catch_timing=6),
    "alpha 0": lambda: vpa(alpha=0),
    "last_f 'selectivity_update'": lambda: vpa(selectivity=(0.3, 0.7, 0.9, 1, 1)),
    "forecast_recruits 900": lambda: vpa(forecast_recruits=900),
}


@pytest.mark.parametrize("message", CALLS)
def test_a_call_refuses(message):
    with refused(message.partition(":")[0]):
        CALLS[message]()
