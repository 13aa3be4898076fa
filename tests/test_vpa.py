"""The VPA against frasyr, a known truth and brute force, and its error carried forward."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import scipy
import yaml
from numpy.testing import assert_allclose

from fishref import (
    Assessment,
    ControlRule,
    InputError,
    Manager,
    Plan,
    Replicates,
    evaluate,
    fit_vpa,
    read_assessment,
    retrospective,
)
from fishref.errors import SettingError
from fishref.evaluation.feedback import Feedback, evaluate_with_vpa
from fishref.evaluation.observation import Sampling
from fishref.evaluation.revision import Estimated, Revision, revise
from fishref.recruitment.spec import Spec
from fishref.stages.vpa import export as vpa_export
from fishref.vpa import diagnostics
from fishref.vpa.fit import VpaFit
from tests.helpers import edit, hockey
from tests.vpa_stock import INDICES, SELECTIVITY, YEARS, simulate, write
from validation import vpa

pytestmark = pytest.mark.xdist_group("vpa")  # so that it is compiled only once
TWO_YEARS = {"kind": "N", "years": [2023, 2024]}


def read(assessment):
    return read_assessment(Assessment(**assessment))


def fitted(assessment):
    refit = read(assessment).vpa
    return fit_vpa(refit.data, refit.model)


@pytest.mark.reference
def test_frasyrs_cases_and_two_stored_results():
    table = vpa.all_cases()
    assert (len(table), table.case[~table.holds].tolist()) == (139, [])


@pytest.mark.parametrize("equation", ["pope", "baranov"])
@pytest.mark.parametrize(
    "settings",
    [
        {"last_f": "all_ages"},
        {"last_f": "all_ages", "objective": "likelihood"},
        {"last_f": "selectivity", "selectivity": SELECTIVITY.tolist()},
        {"selectivity_scale": "sum", "average": "median"},
        {"update_from": "f", "recent_years": [2022, 2024]},
    ],
)
def test_exact_data_give_back_the_truth(tmp_path, equation, settings):
    stock, (truth, _) = read(write(tmp_path, equation, **settings)), simulate(equation)
    assert_allclose(stock.at_age.numbers[:, 0], truth["naa"], rtol=1e-4)
    assert_allclose(stock.at_age.f[:, 0, 0], truth["faa"], rtol=1e-4)
    assert [note.text for note in stock.notes if note.level != "note"] == []


def test_an_untuned_fit_meets_its_own_equations(tmp_path):
    fit = fitted(write(tmp_path, last_f="untuned", alpha=0.9, start=[1e-4]))
    assert_allclose(fit.f[-1, :-1], fit.f[-4:-1, :-1].mean(axis=0))
    assert fit.f[-1, -1] == pytest.approx(0.9 * fit.f[-1, -2])
    assert fit.f[-1, -1] > 0.1


def test_the_optimum_and_its_profile_by_brute_force(tmp_path):
    fit = fitted(write(tmp_path, noise=0.2, last_f="all_ages", objective="likelihood"))

    def value(x):
        return VpaFit.at(fit.data, fit.model, fit.problem, np.array(x)).objective

    best = scipy.optimize.minimize(
        value, np.zeros(4), method="Nelder-Mead", options={"xatol": 1e-7}
    )
    assert_allclose(fit.theta, np.exp(best.x), rtol=1e-3)
    held = scipy.optimize.minimize(lambda x: value([np.log(0.5), *x]), best.x[1:])
    assert diagnostics.profile(fit, 0, np.array([0.5]))[0].objective == pytest.approx(held.fun)


def test_an_f_that_no_index_sees_is_flagged(tmp_path):
    only = {"young": {"kind": "N", "ages": 0, "years": [1995, 2015]}}
    only |= {name: {"use": False} for name in ("eggs", "trawl")}
    stock = read(write(tmp_path, noise=0.1, last_f="all_ages", indices=only))
    assert any("do not settle" in note.text for note in stock.notes)


def test_unreported_catch_gives_a_retrospective_pattern_and_fails_the_check(run, tmp_path):
    honest = retrospective(fitted(write(tmp_path / "a")))
    assert abs(honest.rho("ssb")) < 1e-6
    hidden = write(tmp_path / "b", reported=np.where(YEARS < 2016, 1, 0.4))
    done = run(assessment=hidden, vpa_diagnostics={"bootstraps": 0}, recruitment={"curves": ["HS"]})
    rho = done["vpa_mohn"].set_index("quantity").rho
    assert rho.index.tolist() == ["ssb", "recruits", "biomass", "f"]
    assert rho.ssb > 0.3 > 0 > rho.f
    peel = read(hidden | {"years": [1995, 2022]}).history.ssb
    assert_allclose(done["vpa_retrospective"].query("peel == 2").ssb, peel, rtol=1e-5)
    assert not done["plausibility"].set_index("check").passed["retrospective"]


def test_the_chosen_ridge_has_the_smallest_rho(tmp_path):
    settings = write(tmp_path, noise=0.3, last_f="all_ages", ridge="choose")
    chosen = fitted(settings)
    rhos = [
        retrospective(fit_vpa(chosen.data, replace(chosen.model, ridge=share))).rho("ssb")
        for share in (chosen.model.ridge, 0, 0.3, 0.6, 0.9)
    ]
    assert abs(rhos[0]) <= np.abs(rhos).min() < np.abs(rhos).max() / 1.1


@pytest.mark.parametrize("method", ["normal", "resample", "smoothed"])
def test_the_bootstrap_has_the_spread_that_the_likelihood_implies(tmp_path, method):
    fit = fitted(write(tmp_path, noise=0.2, objective="likelihood"))
    draws = np.log([each.theta[0] for each in diagnostics.bootstrap(fit, 300, 1, method)])
    drop = fit.loglik - np.mean(
        [p.loglik for p in diagnostics.profile(fit, 0, fit.theta * np.exp([-0.02, 0.02]))]
    )
    assert draws.std() == pytest.approx(0.02 / np.sqrt(2 * drop), rel=0.2)


@pytest.mark.parametrize(
    ("file", "old", "new", "settings", "said"),
    [
        ("caa.csv", "\n1,", "\n1,-", {}, r"caa.csv.*row 3.*negative"),
        ("index.csv", "\n1995,", "\n1990,", {}, "young.*1990, outside"),
        ("index.csv", "\n1996,", "\n1995,", {}, "row 3.*twice"),
        ("M.csv", "\n1,0.3", "\n1,", {}, r"M.csv.*year 1995, age 1.*missing"),
        ("M.csv", "", "", {"indices": {}}, "does not say what the index `young`"),
        ("M.csv", "", "", {"indices": INDICES | {"egs": "N"}}, "Did you mean `eggs`"),
        ("M.csv", "", "", {"last_f": "untuned", "recent_years": 2024}, "within 1995-2023"),
        ("M.csv", "", "", {"recruits": {2024: 1}}, "fewer than were caught"),
        ("M.csv", "", "", {"recruits": {2010: 1}}, "given for 2010"),
        ("M.csv", "", "", {"selectivity": [1, 1]}, "Give 5 values"),
        ("M.csv", "", "", {"ridge": {"share": 0.5, "ages": [2]}}, "one free F"),
        ("M.csv", "", "", {"indices": INDICES | {"eggs": {"kind": "B", "timing": 1}}}, "Use `Nm`"),
        (
            "M.csv", "", "",
            {"last_f": "all_ages", "indices": dict.fromkeys(INDICES, TWO_YEARS)},
            "more parameters than observations",
        ),
    ],
)  # fmt: skip
def test_bad_input_is_refused_with_its_place(tmp_path, file, old, new, settings, said):
    assessment = write(tmp_path, **settings)
    edit(tmp_path / file, old, new)
    with pytest.raises(InputError, match=said):
        read(assessment)


def test_frasyrs_settings_are_taken_or_refused_by_name(tmp_path):
    own = fitted(
        write(
            tmp_path,
            noise=0.2,
            last_f="all_ages",
            ridge=0.2,
            indices=INDICES | {"young": {"use": False}},
        )
    )
    settings = {"tune": True, "term.F": "all", "lambda": 0.2, "use.index": [2, 3], "af": 1}
    settings |= {"abund": ["N", "SSB", "Nm"], "min.age": [0, 1], "max.age": [0, 2]}
    (tmp_path / "settings.json").write_text(json.dumps(settings))
    assert_allclose(fitted({"path": str(tmp_path), "vpa": True}).numbers, own.numbers)
    (tmp_path / "settings.json").write_text(json.dumps(settings | {"p.fix": 1}))
    with pytest.raises(InputError, match=r"`p\.fix`"):
        read({"path": str(tmp_path), "vpa": True})


@pytest.mark.parametrize("layout", ["across", "long"])
def test_indices_in_any_layout(tmp_path, layout):
    assessment, index = write(tmp_path, noise=0.2), simulate(noise=0.2)[1]
    down = fitted(assessment)
    (
        index.T
        if layout == "across"
        else index.stack().rename_axis(["year", "survey"]).rename("value")
    ).to_csv(tmp_path / "index.csv")
    assert_allclose(fitted(assessment).numbers, down.numbers)


@pytest.mark.slow
def test_the_whole_chain(run, tmp_path):
    ridge = {"share": 0.1, "eta": 0.8}
    done = run(
        assessment=write(tmp_path / "tables", noise=0.2, last_f="all_ages", ridge=ridge),
        units={"numbers": "thousand", "weight": "g"},
        recruitment={"curves": ["HS"]},
        vpa_diagnostics={"bootstraps": 40, "carried": 20},
        scenarios={"s": {"select": {"loss": "L2", "autocorrelation": "none"}}},
        rules={"band": {"catch_change": 0.2}},
        projection={"betas": [0.8]},
        mse={
            "manager": "vpa",
            "replicates": 10,
            "refit_every": 5,
            "truths": {"m": {"m_factor": 1.5}},
        },
    )
    assert "Mohn" in done.file("page").read_text("utf-8")
    assert_allclose(done["vpa_bootstrap"].query("quantity == 'ssb'").estimate, done["history"].ssb)
    without, carried = (row for row in done["vpa_abc"].itertuples())
    assert without.abc == done["advice"].abc[0]
    assert carried.abc_q05 < without.abc_q05 < without.abc_q95 < carried.abc_q95
    assert set(done["rule_robustness"].truth) == set(done["mse_estimates"].truth) == {"s", "m"}
    exported = done.file("inputs")
    again = yaml.safe_load((exported / "assessment.yaml").read_text())["assessment"]
    numbers = read(again | {"path": str(exported)}).at_age.numbers
    assert_allclose(numbers.ravel(), done["vpa_numbers"].numbers)


def test_without_error_in_the_data_the_carried_projection_is_the_plain_one(run, tmp_path):
    done = run(
        assessment=write(tmp_path / "tables"),
        recruitment={"curves": ["HS"]},
        vpa_diagnostics={"bootstraps": 2, "peels": 0, "m_factors": []},
    )
    plain, carried = (rows for _, rows in done["vpa_projection"].groupby("assessment_error"))
    for name in ("ssb_mean", "catch_q95"):
        assert_allclose(carried[name], plain[name], rtol=1e-4)


@pytest.mark.parametrize(("ridge", "leans"), [(0, False), (0.9, True)])
def test_bootstraps_that_lean_get_a_warning(run, tmp_path, ridge, leans):
    # A heavy ridge pulls F down in the fit, and down again in each refit of the fitted indices.
    done = run(
        assessment=write(tmp_path / "tables", noise=0.1, last_f="all_ages", ridge=ridge),
        recruitment={"curves": ["HS"]},
        vpa_diagnostics={"bootstraps": 10, "peels": 0, "m_factors": []},
    )
    without, carried = done["vpa_abc"].groupby("assessment_error").abc.mean()
    assert (carried / without < 1 / 1.25) == leans  # reflected, they undo the ridge's pull
    assert done["vpa_projection_notes"].text.str.contains("lean to one side").any() == leans


def feedback_run(stock, betas=(0.8,), count=20, sd=0.3, **changes):
    model, rule = hockey(sd, 0.4, a=0.02, b=50_000), ControlRule(0.8, 90_000, 60_000, 5000)
    others = model, Manager(model, rule, 20)
    runs = Plan(2027, 14), betas, Replicates(count)
    feedback = replace(Feedback.of(stock), **{"sampling": Sampling(0, 0)} | changes)
    full = evaluate_with_vpa(stock.biology(), stock, *others, feedback, *runs)
    return *full, evaluate(stock.biology(), stock.start(), *others, *runs)


@pytest.mark.parametrize("equation", ["pope", "baranov"])
def test_with_exact_data_the_full_mse_is_the_simplified_one(tmp_path, equation):
    stock = read(write(tmp_path, equation))
    # Last year's F follows from its catch only if its recruits are known.
    full, _, simplified = feedback_run(stock, (0.5, 1.2), sd=0)
    assert_allclose(full.catch, simplified.catch, rtol=1e-3)
    _, errors, _ = feedback_run(stock, (0.5, 1.2))
    assert np.abs([errors[name][:, :-2] for name in errors]).max() < 1e-3


@pytest.mark.parametrize(
    ("hidden", "error_sign"),
    [
        ({"sampling": Sampling(0, 0, unreported_catch=0.5)}, 0),
        ({"m_factor": 1.5}, 0),
        ({"sampling": Sampling(0, 0, catchability_drift=0.05)}, 1),
    ],
)
def test_what_the_manager_is_not_told_makes_each_estimate_fall_on_revision(
    tmp_path, hidden, error_sign
):
    full, errors, _ = feedback_run(read(write(tmp_path)), **hidden)
    assert errors["revision"][0, 2:8].mean() > 0.02
    assert not error_sign or np.sign(errors["ssb_error"][0, -3].mean()) == error_sign
    unreported = hidden.get("sampling", Sampling()).unreported_catch
    assert_allclose(full.catch[0, 2], (1 + unreported) * full.abc[0, 2])


def test_hyperstable_indices_hide_a_change(tmp_path):
    stock = read(write(tmp_path))
    full, errors, _ = feedback_run(stock, (0.3,), sampling=Sampling(0, 0, index_power=0.5))
    assert full.ssb[0, -3].mean() > 1.5 * stock.history.ssb[-1]
    assert errors["ssb_error"][0, -3].mean() < -0.1


def test_a_closed_fishery_fails_every_fit_and_is_still_followed(tmp_path):
    _, errors, _ = feedback_run(read(write(tmp_path)), (0.0,), 100)
    assert errors["failed"][0, :-2].mean(axis=-1).tolist() == [0, 0] + [1] * 10
    assert abs(errors["ssb_error"][0, -3].mean()) < 0.1


def test_a_refit_moves_the_thresholds_with_the_curve(tmp_path):
    model, ssb = hockey(a=0.02, b=50_000), np.tile(np.linspace(1e4, 2e5, 20), (2, 1))
    recruits = 0.02 * np.minimum(ssb, [[50_000], [100_000]])
    recruits[0, 3] = np.nan
    biology = read(write(tmp_path)).biology()
    settings = Revision(5, Spec(model.models[0].curve), first_new_year=0)
    found = revise(settings, biology, model, Estimated(np.arange(20), ssb, recruits))
    assert_allclose(found, [[0.02, 0.02], [50_000, 100_000], [1, 2], [1, 1]], rtol=1e-6)


def with_catch(folder, change):
    catch = pd.read_csv(folder / "caa.csv", index_col=0)
    change(catch)
    catch.to_csv(folder / "caa.csv")


def test_recruits_that_were_not_caught_cannot_be_indexed(tmp_path):
    assessment = write(tmp_path)
    with_catch(tmp_path, lambda catch: catch.update(pd.Series({0: 0.0}, name="2024")))
    with pytest.raises(SettingError, match="young counts the recruits of 2024"):
        read(assessment)


def test_a_catch_that_runs_past_the_biology_is_summed(tmp_path):
    def split(catch):
        catch.loc[4] = catch.loc[5] = catch.loc[4] / 2

    assessment = write(tmp_path)
    with_catch(tmp_path, split)
    assert_allclose(fitted(assessment).numbers, simulate()[0]["naa"], rtol=1e-4)


def test_a_short_index_does_not_take_over_the_likelihood(tmp_path):
    indices = INDICES | {"trawl": TWO_YEARS}
    with pytest.raises(SettingError, match="its sd is 0"):
        read(write(tmp_path, noise=0.2, objective="likelihood", indices=indices))


def test_a_fixed_q_follows_frasyrs_scale_and_rs_short_header_its_years(tmp_path):
    assessment, found = write(tmp_path) | {"vpa": True}, []
    simulate()[1][["eggs"]].T.reset_index(drop=True).to_csv(
        tmp_path / "index.csv", index_label=False
    )
    for scale, q in ((1000, 2), (1, 0.002)):
        settings = {"tune": True, "sel.update": True, "abund": "SSB", "scale": scale, "q.fix": q}
        (tmp_path / "settings.json").write_text(json.dumps(settings))
        found.append(fitted(assessment).numbers)
    assert_allclose(found, [simulate()[0]["naa"]] * 2, rtol=1e-4)


def test_the_exported_inputs_take_another_year(tmp_path):
    assessment = write(tmp_path, noise=0.2)
    stock = read(assessment | {"years": [1995, 2023]})
    settings = yaml.safe_load(vpa_export.files(stock.vpa, stock)["assessment.yaml"])["assessment"]
    assert_allclose(fitted(settings | {"path": str(tmp_path)}).numbers, fitted(assessment).numbers)


@pytest.mark.reference
def test_an_flstock_with_only_its_inputs():
    stock = read({"path": str(vpa.REFERENCE / "corpus" / "fl_sol"), "vpa": True})
    assert (stock.history.ssb > 0).all()
