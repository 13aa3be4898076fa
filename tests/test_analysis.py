"""`Analysis` gives the workflow's answers, and reuses only what is still right."""

import copy as copying
import io
import pickle
import warnings

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest
from matplotlib.image import imread

import fishref as fr
from fishref import Analysis, InputError
from fishref.frameworks import every_stage
from fishref.tables.parquet import read_table
from tests.helpers import ICES, QUICK, SIMULATED, VPA, copy_tables, edit, write_project
from validation.pipeline import Run
from validation.reference import CHECKOUT, DATA, REFERENCE

ALL_TABLES = sorted({name for stage in every_stage() for name in stage.tables})
FEW = {"reference_points": {"years": 30}, "mse": {"replicates": 20}}


def assert_same_tables(analysis, stored):
    for name in ALL_TABLES:
        pd.testing.assert_frame_equal(analysis.table(name), stored(name), rtol=1e-9, obj=name)


def doing(analysis, origin):
    return {stage for stage, its in analysis.stages.items() if its == origin}


@pytest.fixture(scope="module")
def advised():
    analysis = Analysis(QUICK)
    assert analysis.advice.abc > 0
    return analysis


@pytest.mark.xdist_group("finished")
@pytest.mark.parametrize("stock", ["plain", "マイワシ", "series"])
def test_every_table_is_the_workflows(finished, stock):
    analysis = Analysis.from_file(finished / f"config/stocks/{stock}.yaml")
    data = finished / "results" / stock / "data"
    assert_same_tables(analysis, lambda name: read_table(data / f"{name}.parquet"))


@pytest.mark.slow
@pytest.mark.parametrize(
    "settings",
    [
        ICES | FEW,
        VPA,
        *(
            pytest.param({"assessment": str(REFERENCE / path)} | more, marks=pytest.mark.reference)
            for path, more in {
                "corpus/fr_pms": {},
                "corpus/sam_nscod": ICES,
                "corpus/ss_nhke": FEW,
            }.items()
        ),
    ],
)
def test_every_table_is_the_workflows_for_other_kinds_of_stock(tmp_path, monkeypatch, settings):
    monkeypatch.chdir(write_project(tmp_path, x=settings))
    assert_same_tables(Analysis.from_file("config/stocks/x.yaml"), Run("x", tmp_path).__getitem__)


def test_the_abc_of_the_top_ranked_model_keeps_its_autocorrelation():
    """f50679c's workflow gave this, and its manual's way through the library 163,363."""
    abc = Analysis({"assessment": SIMULATED, "projection": {"betas": 0.8}}).table("abc").abc
    assert abc.item() == pytest.approx(114_520, abs=0.5)


@pytest.mark.slow
@pytest.mark.reference
def test_the_abc_of_frasyrs_example_is_the_released_one():
    """As f50679c's workflow gave it."""
    abc = Analysis({"assessment": DATA / "frasyr_example"}).table("abc").set_index("beta").abc
    assert abc[0.8] == pytest.approx(8779, abs=0.5)


def test_a_stage_waits_until_it_is_needed_and_nothing_is_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    analysis = Analysis(QUICK | {"mse": {"replicates": 10, "inner_replicates": 3}})
    assert "Nothing is computed yet" in repr(analysis)
    assert len(analysis.table("abc")) == 3
    before_the_mse = {"ingest", "fits", "scenarios", "reference_points", "projection"}
    assert doing(analysis, "computed") == before_the_mse
    assert len(analysis.mse.to_frame())
    assert list(tmp_path.iterdir()) == []


def test_a_changed_copy_computes_only_what_the_change_reaches(advised):
    other = advised.with_settings({"projection.betas": np.array([0.5, 0.8])})
    assert other.table("abc").beta.tolist() == [0.5, 0.8]
    assert doing(other, "reused") == {"ingest", "fits", "scenarios", "reference_points"}
    assert doing(other, "computed") == {"projection"}
    assert other.table("abc").abc[1] == advised.advice.abc
    assert advised.table("abc").beta.tolist() == [0, 0.8, 1]

    featured = advised.with_settings(advice={"beta": 1})
    assert featured.advice.abc == advised.table("abc").abc[2]
    assert doing(featured, "computed") == {"plausibility", "advice"}


@pytest.mark.parametrize(
    "changes",
    [
        {"seed": 2},
        {"assessment.years": [1965, 2020]},
        {"biology": {"m": 0.5}},
        {"scenarios.low.select.curve": "BH"},
        {"projection": {"fixed_catch": {2025: 5e4}}},
        {"mse.pairs": []},
        ICES,
    ],
)
def test_a_changed_copy_gives_what_a_new_analysis_would(advised, changes):
    copy = advised.with_settings(changes)
    anew = Analysis(copy.settings)
    assert copy.settings != advised.settings
    for name in ("abc", "plausibility", "rival_truths"):
        pd.testing.assert_frame_equal(copy.table(name), anew.table(name), check_exact=True)


def test_changes_are_laid_over_blocks_and_short_forms_and_none_removes_a_key():
    start = Analysis(
        {"assessment": "a", "projection": {"fixed_catch": {2025: 1}, "catch_change": 0.1}}
    )
    other = start.with_settings(
        {"assessment.years": [1970, 2000], "projection.catch_change.up": 0.3},
        projection={"fixed_catch": {2026: 2, "2025": None}},
    )
    assert other.settings == {
        "assessment": {"path": "a", "years": [1970, 2000]},
        "projection": {"fixed_catch": {"2026": 2}, "catch_change": {"down": 0.1, "up": 0.3}},
    }
    back = start.with_settings(framework="ices").with_settings(framework=None)
    assert back.settings == start.settings
    cleared = start.with_settings({"projection.fixed_catch": {}})
    assert cleared.settings["projection"]["fixed_catch"] == {}


@pytest.mark.parametrize(
    "key",
    [
        "simulation.advice_error.rho",
        "assessment.vpa.ridge",
        "scenarios.x.title",
        "projection.lg",
    ],
)
def test_a_key_that_is_not_set_cannot_be_removed(key):
    """The first three would switch on the block that they are in."""
    with pytest.raises(InputError, match=f"{key}: It is not set"):
        Analysis(QUICK).with_settings({key: None})


def test_a_copied_or_pickled_analysis_gives_the_same_advice_and_warnings(advised):
    original = advised.with_settings({"mse.pairs": []})
    for other in (copying.deepcopy(original), pickle.loads(pickle.dumps(original))):
        assert other.advice.abc == original.advice.abc
        assert other.advice.warnings == original.advice.warnings


def test_a_result_can_be_asked_which_tables_it_has(advised):
    assert "abc" in advised.projection
    with pytest.raises(KeyError, match="Did you mean `abc`"):
        advised.projection["abcd"]


def test_a_path_or_a_missing_folder_is_named(tmp_path):
    with pytest.raises(InputError, match="from_file"):
        Analysis("cod.yaml")
    with pytest.raises(InputError, match="no such folder"):
        Analysis(QUICK, folder=tmp_path / "missing")


def test_a_series_has_no_advice_and_its_pairs_are_checked(tmp_path, advised):
    advised.table("history").iloc[:, :3].to_csv(tmp_path / "series.csv", index=False)
    series = Analysis(QUICK | {"assessment": "series.csv"}, folder=tmp_path)
    with pytest.raises(LookupError, match="needs tables at age"):
        _ = series.advice.abc
    with pytest.raises(InputError, match="no scenario `typo`"):
        series.with_settings({"mse.pairs": [{"truth": "typo", "assumed": "best"}]}).warnings()
    named = series.with_settings({"mse.pairs": [{"truth": "best", "assumed": "best"}]})
    assert named.table("mse").empty


def test_a_copy_notices_a_changed_input_and_the_original_keeps_its_own(tmp_path):
    analysis = Analysis(QUICK | {"assessment": "data"}, folder=tmp_path)
    copy_tables(tmp_path / "data")
    m = analysis.table("biology").m[0]
    edit(tmp_path / "data/M.csv", "2024,0.35", "2024,0.65")
    assert analysis.with_settings().table("biology").m[0] == pytest.approx(m + 0.1)
    assert analysis.table("biology").m[0] == m


def test_changing_what_was_handed_out_changes_nothing(advised):
    abc = advised.advice.abc
    table = advised.table("advice")
    table.loc[0, "abc"] = 0
    advised.stock.history.ssb[:] = 0
    advised.settings["projection"]["betas"].clear()
    assert advised.advice.abc == abc
    assert advised.stock.history.ssb.all()
    assert advised.with_settings().advice.abc == abc


def test_a_file_takes_its_projects_folder_and_shared_settings(tmp_path):
    project = write_project(tmp_path / "my project", cod={"assessment": "data"})
    copy_tables(project / "data")
    (project / "config/config.yaml").write_text("seed: 7\n")
    analysis = Analysis.from_file(project / "config/stocks/cod.yaml")
    assert analysis.settings["seed"] == 7
    assert analysis.with_settings(seed=2).with_settings(seed=None).settings["seed"] == 7
    assert Analysis.from_file(project / "config/stocks/../stocks/cod.yaml").settings["seed"] == 7
    assert len(analysis.table("history")) == 60
    (project / "loose.yaml").write_text("assessment: data\n")
    assert len(Analysis.from_file(project / "loose.yaml").table("history")) == 60


def test_errors_name_the_place_and_the_remedy(advised, tmp_path):
    with pytest.raises(InputError, match=r"projektion.*Did you mean `projection`"):
        advised.with_settings(projektion={"years": 3})
    with pytest.raises(InputError, match=r"changed settings, projection\.fixed_catch: 1990 is out"):
        advised.with_settings({"projection.fixed_catch.1990": 5}).table("abc")
    with pytest.raises(InputError, match=r"reference_points.*too large"):
        advised.with_settings({"reference_points.replicates": 10**6}).table("history")
    with pytest.raises(LookupError, match="Did you mean `abc`"):
        advised.table("abcs")
    (tmp_path / "x.yaml").write_text("assessment: a\nseed: -1\n")
    with pytest.raises(InputError, match=r"x\.yaml, line 2, seed"):
        Analysis.from_file(tmp_path / "x.yaml")


def test_its_typed_results_give_the_same_abc_through_the_library(advised):
    stock, name = advised.stock, advised.scenarios.names[0]
    recruitment, rule = advised.scenarios.recruitments[name], advised.reference_points.rules[name]
    plan = fr.Plan(advised.advice.year, 14)
    paths = fr.project(
        stock.biology(), stock.start(), recruitment, rule, plan, [0.8], fr.Replicates(200, seed=1)
    )
    assert paths.abc[0, 2].mean() == pytest.approx(advised.advice.abc, rel=1e-12)
    assert advised.fits.ranked == fr.flag_obstacles(
        fr.select_models(advised.fits.pairs), stock.biology()
    )


@pytest.mark.parametrize("changes", [{}, ICES | FEW], ids=["fra", "ices"])
def test_each_result_prints_briefly_and_has_a_frame_and_a_figure(advised, changes):
    analysis, style = advised.with_settings(changes), dict(mpl.rcParams)
    for name in ("fits", "scenarios", "reference_points", "projection", "mse", "advice"):
        result = getattr(analysis, name)
        assert 2 <= len(repr(result).splitlines()) <= 20, name
        assert len(result.to_frame()), name
        assert result.plot().axes, name
    assert f"{analysis.advice.abc:,.0f} input units" in repr(analysis.advice)
    assert dict(mpl.rcParams) == style


@pytest.mark.xdist_group("finished")
def test_its_figure_is_the_reports(finished):
    analysis = Analysis.from_results(finished, "plain")
    with mpl.rc_context({"font.size": 20, "axes.grid": True}):
        drawn = analysis.plot("kobe_best")._repr_png_()
    stored = imread(finished / "results/plain/figures/kobe_best.png")
    assert np.array_equal(imread(io.BytesIO(drawn)), stored)


def test_the_advice_shows_the_warnings_of_all_that_it_rests_on(advised):
    slip = advised.with_settings({"projection.fixed_catch": {2025: 1}, "mse.pairs": []})
    assert "a likely unit slip" in " ".join(slip.advice.warnings)
    assert set(slip.advice.warnings) <= set(slip.warnings())
    assert "does not apply" in repr(slip.mse)


def test_without_advice_there_is_no_number_to_take_for_it(advised):
    closed = advised.with_settings({"biology.f_current": 0})
    with pytest.raises(LookupError, match="There is no advice"):
        _ = closed.advice.abc
    assert "current F is 0" in repr(closed.advice)


def test_another_scenarios_abc_is_not_given_for_the_leading_ones(advised):
    too_weak = {"parameters": {"curve": "HS", "a": 1e-5, "b": 5e4, "sd": 0.2}}
    both = advised.with_settings({"mse.pairs": []}, scenarios={"lead": too_weak, "other": {}})
    assert both.advice.to_frame().scenario.tolist() == ["other"]
    with pytest.raises(LookupError, match="leading scenario, lead"):
        _ = both.advice.abc


def test_below_blim_the_catch_advised_is_not_the_rules(advised):
    advice = advised.with_settings(
        ICES | {"ices.blim": 6e5, "ices.fmsy": 0.3, "mse.pairs": []}
    ).advice
    assert advice.catch == 0 < advice.abc


@pytest.mark.xdist_group("finished")
def test_it_starts_from_stored_results(finished):
    with warnings.catch_warnings(action="error"):
        analysis = Analysis.from_results(finished, "plain")
    assert set(analysis.stages.values()) == {"stored"}
    stored = pd.read_csv(finished / "results/plain/tables/advice.csv")
    assert analysis.advice.abc == pytest.approx(stored.abc[0], rel=1e-15)
    other = analysis.with_settings({"projection.betas": [0.8]})
    assert other.table("abc").abc[0] == pytest.approx(stored.abc[0], rel=1e-12)
    assert doing(other, "computed") == {"projection"}


@pytest.mark.xdist_group("finished")
@pytest.mark.parametrize(
    ("file", "old", "new", "why", "kept"),
    [
        ("config/stocks/plain.yaml", "- 0.8", "- 0.7", "settings have changed", "reference_points"),
        ("data files/M.csv", "2024,0.35", "2024,0.36", "raw files have changed", None),
        ("results/plain/tables/kobe.csv", "best", "worst", "kobe.csv was edited", "fits"),
    ],
)
def test_stored_results_that_are_out_of_date_are_not_taken(copy, file, old, new, why, kept):
    edit(copy / file, old, new)
    with pytest.warns(UserWarning, match=why):
        analysis = Analysis.from_results(copy, "plain")
    assert analysis.stages["projection"] == "waiting"
    assert kept in doing(analysis, "stored") if kept else not doing(analysis, "stored")
    anew = Analysis.from_file(copy / "config/stocks/plain.yaml")
    pd.testing.assert_frame_equal(analysis.table("abc"), anew.table("abc"), rtol=1e-9)


def test_a_stock_that_the_project_lacks_is_named():
    with pytest.raises(InputError, match="Did you mean `sardine`"):
        Analysis.from_results(CHECKOUT, "sardin")
