"""A fit gives in Python the recruitment, and so the advice, that it gives in the workflow."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import fishref as fr
from tests.helpers import QUICK, SIMULATED

STOCK = fr.read_assessment(SIMULATED)
CORRELATED = {"curve": "HS", "loss": "L2", "autocorrelation": "simultaneous"}
SHIFTED = {"curve": "HS", "loss": "L2", "shifts": [1985], "pattern": "AB"}
NUMBERS = ["a", "b", "sd", "rho", "last_residual"]


def pairs_of(stock, until=9999):
    history = stock.history
    parents = history.parent_ssb(stock.recruitment_age)
    return fr.Pairs.of(history.years, parents, history.recruits, history.years <= until)


def chosen(pairs, select):
    specs = fr.candidates([fr.Curve("HS")], [fr.Split((1985,), "AB")])
    return fr.choose_model(fr.select_models(pairs, specs), **select)


def assert_as_stored(recruitment, done):
    (model,) = recruitment.models
    (row,) = done["scenarios"].to_dict("records")
    residuals = done["sr_residuals"]
    assert_allclose([getattr(model, n) for n in NUMBERS], [row[n] for n in NUMBERS], rtol=1e-12)
    assert_allclose(model.residuals, residuals.residual[residuals.regime == row["regime"]])
    assert (model.curve.name, model.curve_gives) == (row["curve"], row["curve_gives"])
    assert (model.trim or 0) == np.nan_to_num(row["trim"])
    assert recruitment.deviations == row["deviations"]


@pytest.mark.parametrize(
    ("select", "options"),
    [
        (CORRELATED, {}),
        (CORRELATED | {"loss": "L1", "autocorrelation": "two_stage"}, {"trim": 2.0}),
        (SHIFTED, {"deviations": "backward"}),
        (SHIFTED | {"regime": "A"}, {"curve_gives": "median"}),
    ],
)
def test_it_is_the_workflows_scenario(run, select, options):
    done = run(scenarios={"s": {"select": select, **options}}, recruitment={"curves": ["HS"]})
    pairs = pairs_of(STOCK)
    choice = chosen(pairs, select)
    assert choice.fit.rho > 0.1 or len(choice.fit.regimes) == 2
    assert_as_stored(choice.recruitment(pairs, 2025, **options), done)
    regime = select.get("regime")
    assert_as_stored(choice.fit.recruitment(pairs, 2025, regime=regime, **options), done)


def test_the_last_residual_fades_over_years_that_are_excluded(run):
    settings = {"curves": ["HS"], "exclude": [2023, 2024]}
    done = run(scenarios={"s": {"select": CORRELATED}}, recruitment=settings)
    pairs = pairs_of(STOCK, until=2022)
    assert_as_stored(chosen(pairs, CORRELATED).recruitment(pairs, 2025), done)


def test_years_that_are_assessed_but_not_fitted_still_give_the_last_residual(run):
    settings = {"curves": ["HS"], "years": [1965, 2020]}
    done = run(scenarios={"s": {"select": CORRELATED}}, recruitment=settings)
    pairs = pairs_of(STOCK, until=2020)
    recruitment = chosen(pairs, CORRELATED).recruitment(pairs, 2025, assessed=pairs_of(STOCK))
    assert_as_stored(recruitment, done)


def test_an_average_of_correlated_models_keeps_each_ones_last_residual(run):
    select = {"loss": "L2", "autocorrelation": "two_stage"}
    done = run(
        scenarios={"s": {"select": select, "average": True}},
        recruitment={"curves": ["HS", "RI"], "exclude": [2024]},
    )
    stored, pairs = done["sr_average"], pairs_of(STOCK, until=2023)
    fits = [fr.fit(pairs, fr.Spec(fr.Curve(name), **select)) for name in ("HS", "RI")]
    models = fr.averaged_recruitment(fits, pairs, len(stored), first_year=2025).models
    assert_allclose([[getattr(m, n) for n in NUMBERS] for m in models], stored[NUMBERS], rtol=1e-9)


def test_the_best_model_gives_the_workflows_abc(run):
    biology, start, pairs = STOCK.biology(), STOCK.start(), pairs_of(STOCK)
    choice = fr.choose_model(fr.flag_obstacles(fr.select_models(pairs), biology))
    recruitment = choice.recruitment(pairs, start.year)
    replicates = fr.Replicates(QUICK["projection"]["replicates"])
    curve = fr.YieldCurve(biology, start, recruitment, replicates)
    msy, limit, ban = (curve.point(name) for name in ("MSY", "0.6MSY", "0.1MSY"))
    rule = fr.ControlRule(msy.f_multiplier, msy.ssb, limit.ssb, ban.ssb)
    plan = fr.Plan(start.year + 2, years=3)
    paths = fr.project(biology, start, recruitment, rule, plan, [0.8], replicates)

    stored = run()["abc"].set_index("beta")
    assert choice.fit.rho > 0.1
    assert paths.abc[0, -1].mean() == pytest.approx(stored.abc[0.8], rel=1e-9)


def test_what_does_not_belong_to_the_fit_is_refused():
    pairs = pairs_of(STOCK)
    fit = chosen(pairs, SHIFTED).fit
    with pytest.raises(ValueError, match="regime 'C': choose one of A, B"):
        fit.recruitment(pairs, 2025, regime="C")
    with pytest.raises(ValueError, match=r"first_year 2024: .* after 2024"):
        fit.recruitment(pairs, 2024)
    in_other_units = replace(pairs, recruits=pairs.recruits * 1000)
    for others in (pairs_of(STOCK, 2020), pairs_of(STOCK, 1980), in_other_units):
        with pytest.raises(ValueError, match="give those that HS L2 AB 1985 was fitted to"):
            fit.recruitment(others, 2025)
