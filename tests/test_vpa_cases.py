"""Simulated VPAs whose right answer is known, and other slips of the same kinds.

The values of SSB in the cases come from a separate VPA, or are the simulation's own.
"""

import gzip
import json
import shutil
from contextlib import chdir
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from numpy.testing import assert_allclose

from fishref import Analysis, Assessment, InputError, Units, fit_vpa, read_assessment, retrospective
from fishref.readers.assemble import assemble
from fishref.readers.formats import r_objects
from fishref.readers.formats.r_objects import frasyr
from fishref.readers.found import Found
from fishref.readers.parse.r_language import serialized
from fishref.readers.parse.r_language.objects import RObject, named_list
from fishref.stages.vpa import export
from fishref.tables.stored_stock import read_stock, write_stock
from fishref.vpa.diagnostics import bootstrap
from tests.helpers import edit
from tests.vpa_stock import INDICES, SELECTIVITY, YEARS, simulate, write

pytestmark = pytest.mark.xdist_group("vpa")
CASES = Path(__file__).parent / "cases" / "vpa"
NA_ROW = "1 NA NA NA NA"


@pytest.fixture
def case(tmp_path, monkeypatch):
    """Work in a copy of a case."""

    def enter(name):
        monkeypatch.chdir(shutil.copytree(CASES / name, tmp_path / name))

    return enter


def analysis(name="x", **changed):
    file = Path(f"config/stocks/{name}.yaml")
    file.write_text(yaml.safe_dump(yaml.safe_load(file.read_text()) | changed, sort_keys=False))
    return Analysis.from_file(file)


def assert_advice(done, ssb, abc):
    assert done.table("history").ssb.iloc[-1] == pytest.approx(ssb, abs=1)
    assert done.table("abc").abc.item() == pytest.approx(abc, abs=1)


def warned(done, table="input_notes"):
    notes = done.table(table)
    return " ".join(notes.text[notes.level == "warning"])


def read(assessment, units=None):
    return read_assessment(Assessment(**assessment), units)


def warnings_of(stock):
    return " ".join(note.text for note in stock.notes if note.level == "warning")


def fit_of(stock):
    return fit_vpa(stock.vpa.data, stock.vpa.model)


def change(file, row, column, value):
    table = pd.read_csv(file, index_col=0)
    table.loc[row, column] = value
    table.to_csv(file)


# The cases


def test_a_year_of_na_in_a_tuning_file_is_only_that_year(case):
    case("tuning-file-na")
    assert_advice(analysis(), 291_335, 106_229)


def test_an_index_without_ages_must_be_given_a_kind(case):
    case("tuning-no-ages")
    with pytest.raises(InputError, match="does not say what the index `Spawners` measures"):
        analysis().table("history")
    assert_advice(analysis("clean"), 295_544, 108_557)


def test_an_index_of_ssb_sums_only_its_ages(case):
    case("ssb-index-ages")
    assert_advice(analysis(), 295_410, 109_189)


def test_an_flindex_of_biomass_sums_the_ages_of_its_range(case):
    case("flindex-biomass-ages")
    done = analysis()
    assert_advice(done, 291_350, 106_237)
    assert not done.table("input_notes").text.str.contains("idx").any()


def test_a_survey_after_fishing_that_is_not_yet_known_is_left_out(case):
    case("survey-year-ahead")
    done = analysis()
    assert_advice(done, 336_150, 129_196)
    assert "autumn of 2025 is left out" in warned(done)


def test_a_catch_of_zero_that_ends_a_year_class_is_named(case):
    case("zero-catch-cell")
    said = warned(analysis())
    assert "caa.csv, row 31, column 6 (year 2023, age 4)" in said
    assert "F of 11.1" in said
    assert warned(analysis("clean")) == ""


def test_the_exported_inputs_keep_the_discards(case):
    case("vpa-inputs-discards")
    stock = read({"path": "resources/x", "vpa": {"indices": {"eggs": "SSB"}}})
    copied = analysis("copied", assessment=exported(stock, Path("again")))
    advice = copied.table("ices_catch_scenarios").iloc[0]
    assert advice.fbar == pytest.approx(0.412, abs=5e-4)
    assert [advice["catch"], advice.discards] == pytest.approx([103_513, 14_227], abs=1)


def test_a_catch_that_is_not_at_mid_year_is_warned_of(case):
    case("catch-timing")
    assert f"about {182_826 / 167_090:.2f} times as large" in warned(analysis())


def test_a_peel_does_not_take_the_recruits_given_for_another_year(case):
    case("retro-given-recruits")
    assert_allclose(analysis().table("vpa_mohn").rho, 0, atol=1e-5)


def test_a_gap_in_a_survey_costs_no_peel_another_value(case):
    case("retro-survey-gap")
    done = analysis()
    peel = done.table("vpa_retrospective").query("peel == 3")
    assert peel.ssb.iloc[-1] == pytest.approx(291_408, abs=1)
    assert done.table("vpa_mohn").rho[0] == pytest.approx(-0.010, abs=5e-4)


# Files of tuning fleets


def with_fleets(*edits, **vpa):
    for old, new in edits:
        edit(Path("resources/x/fleet.txt"), old, new)
    return read({"path": "resources/x", "vpa": vpa})


@pytest.mark.parametrize(
    "row", ["-1 -1 -1 -1 -1", "-99 -9 -9 -9 -9", "NA 5 5 5 5", "1 NA", "1,NA,NA,NA,NA"]
)
def test_any_code_for_a_missing_year_in_a_tuning_file(case, row):
    case("tuning-file-na")
    clean = read({"path": "resources/clean", "vpa": True})
    assert_allclose(with_fleets((NA_ROW, row)).history.ssb, clean.history.ssb)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (NA_ROW, "1 900 800 700", "line 15.*2013 starts with 4 numbers"),
        (NA_ROW, "1 1 900 800 700 600", "line 15.*2013 starts with 6 numbers"),
        (NA_ROW, "1 900 #DIV/0! 700 600", "line 15"),
        (NA_ROW + "\n", "", "ends before Autumn has a row"),
        ("2005 2024", "2005 2023", "line 26.*more rows than years"),
        ("\n101\n", "\n102\n", "ends before all its fleets"),
        ("0.5 0.7", "9 10", "line 5.*starts and ends"),
        ("\n1 4\n", "\n4 1\n", "line 6.*ages"),
    ],
)
def test_a_damaged_tuning_file_stops_a_tuned_vpa(case, old, new, said):
    case("tuning-file-na")
    with pytest.raises(InputError, match=f"fleet.txt.*{said}"):
        with_fleets((old, new))
    assert with_fleets(last_f="untuned").vpa.model.last_f == "untuned"


def test_two_fleets_of_one_name_both_count(case):
    case("tuning-file-na")
    file = Path("resources/clean/fleet.txt")
    title, _, fleet = file.read_text().split("\n", 2)
    file.write_text(f"{title}\n102\n{fleet}{fleet.replace('1322.92', '1400')}")
    stock = read({"path": "resources/clean", "vpa": True})
    assert len(stock.vpa.data.surveys) == 8
    assert "Two indices are named Autumn" in warnings_of(stock)
    edit(file, "\n102\n", "\n101\n")
    assert "from line 27 on" in warnings_of(read({"path": "resources/clean", "vpa": True}))


def test_what_the_stock_file_says_of_a_fleet_must_fit_it(case):
    case("tuning-file-na")
    with pytest.raises(InputError, match="a series for each age"):
        with_fleets(indices={"Autumn": {"ages": [1, 2]}})
    assert "at 0.6 of the year" in warnings_of(with_fleets(indices={"Autumn": "N"}))
    assert "does not say when" in warnings_of(with_fleets(("0.5 0.7", "-1 -1")))


def test_the_one_age_that_a_file_gives_an_index_of_ssb_is_a_placeholder(case):
    case("tuning-no-ages")
    for ages, given in (("3 3", {}), ("-1 -1", {"ages": [1, 1]})):
        shutil.copy(CASES / "tuning-no-ages/resources/x/fleet.txt", "resources/x")
        stock = with_fleets(("-1 -1", ages), indices={"Spawners": {"kind": "SSB"} | given})
        assert stock.history.ssb[-1] == pytest.approx(295_544, abs=1)
        assert "placeholder" in warnings_of(stock)


# Indices that go unused


def test_a_vpa_is_never_untuned_in_silence(tmp_path):
    assessment = write(tmp_path)
    untuned = assessment | {"vpa": {"last_f": "untuned"}}
    assert "does not use the indices young; eggs; trawl" in warnings_of(read(untuned))
    outside = {name: {"kind": "N", "years": [1900, 1901]} for name in INDICES}
    said = warnings_of(read(assessment | {"vpa": {"indices": outside}}))
    assert "no value in the years used" in said
    assert "it is untuned" in said
    (tmp_path / "index.csv").rename(tmp_path / "cpue_2024.csv")
    said = warnings_of(read(assessment | {"vpa": True}))
    assert "cpue_2024.csv, which may hold indices" in said
    assert "it is untuned" in said


@pytest.mark.parametrize(("across", "old", "new"), [(True, "2013", "2O13"), (False, "eggs", "")])
def test_index_values_without_a_heading_are_refused(tmp_path, across, old, new):
    assessment = write(tmp_path)
    if across:
        simulate()[1].T.to_csv(tmp_path / "index.csv")
    edit(tmp_path / "index.csv", f",{old},", f",{new},")
    with pytest.raises(InputError, match=r"index\.csv, row 1.*no year or name"):
        read(assessment)


def flr_stock(workspace):
    """The case's FLStock, with these objects of its FLIndexBiomass beside it."""
    file = CASES / "flindex-biomass-ages/resources/x/stock.RData"
    root = serialized.parse(gzip.decompress(file.read_bytes()))
    stock = next(value for _, value in root.items() if "stock.n" in value.attributes)
    root = named_list([("stock", stock), *workspace(root["idx"], root["idx"]["juvenile"])])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(r_objects, "_root", lambda _: root)
        return read({"path": str(file), "vpa": True})


def test_an_flindex_outside_a_list_counts_and_two_lists_are_refused():
    alone = flr_stock(lambda _, index: [("juvenile", index)])
    assert [survey.ages for survey in alone.vpa.data.surveys] == [(1, 2)]
    with pytest.raises(InputError, match="several lists of indices: a, b"):
        flr_stock(lambda indices, _: [("a", indices), ("b", indices)])


# Values that look like slips, and keys without effect


@pytest.mark.parametrize(
    ("file", "row", "column", "value", "said"),
    [
        ("index.csv", 2020, "eggs", 99999, "In 2020 the index eggs"),
        ("M.csv", 2, "2020", 0, "M.csv, row 4, column 27 (year 2020, age 2)"),
        ("waa.csv", 2, "2020", 0, "takes the 0 in weight at age"),
        ("maa.csv", 2, "2020", 0, "takes the 0 in maturity at age"),
        ("caa.csv", 3, "2020", 0.001, "(year 2019, age 2), far above"),
        ("caa.csv", slice(None), "2025", 0, "catch of 2025 is 0 at every age"),
    ],
)
def test_a_value_that_may_be_a_code_is_named(tmp_path, file, row, column, value, said):
    assessment = write(tmp_path, noise=0.1)
    change(tmp_path / file, row, column, value)
    assert said in warnings_of(read(assessment))


@pytest.mark.parametrize(
    ("key", "settings"),
    [
        ("recent_years", {"last_f": "all_ages", "recent_years": [2020, 2022]}),
        ("average", {"last_f": "all_ages", "average": "median"}),
        ("selectivity_scale", {"last_f": "all_ages", "selectivity_scale": "sum"}),
        ("update_from", {"last_f": "selectivity", "update_from": "f"}),
        ("catch_timing", {"equation": "baranov", "catch_timing": 0.2}),
        ("rising_plus_group", {"rising_plus_group": "follow"}),
        ("objective", {"last_f": "untuned", "objective": "likelihood"}),
        ("ridge.share", {"last_f": "untuned", "ridge": 0.5}),
        ("ridge.penalty", {"ridge": {"penalty": "f"}}),
        ("ridge.choose_by", {"ridge": {"share": 0.1, "choose_by": "f"}}),
        ("ridge.eta_ages", {"last_f": "all_ages", "ridge": {"share": 0.1, "eta_ages": [1]}}),
        ("start", {"last_f": "all_ages", "start": [0.1, 0.2]}),
        ("indices.eggs.sd_group", {"indices": INDICES | {"eggs": {"kind": "B", "sd_group": "a"}}}),
        ("indices.eggs.fishing", {"indices": INDICES | {"eggs": {"kind": "SSBmsj", "fishing": 2}}}),
        ("indices.young.ages", {"indices": INDICES | {"young": {"kind": "N1sj", "ages": 2}}}),
    ],
)
def test_a_key_without_effect_is_warned_of(tmp_path, key, settings):
    assert f"`assessment.vpa.{key}` has" in warnings_of(read(write(tmp_path, **settings)))


def test_a_key_of_the_diagnostics_without_effect_is_warned_of(case):
    case("retro-survey-gap")
    keys = {"hold_power": False, "method": "resample", "carried": 50}
    said = warned(analysis(vpa_diagnostics={"bootstraps": 0} | keys), "vpa_notes")
    assert [key for key in keys if f"`vpa_diagnostics.{key}` has no effect" not in said] == []


def test_a_selectivity_that_is_too_long_is_refused(tmp_path):
    with pytest.raises(InputError, match="Give 5 values, from age 0"):
        read(write(tmp_path, selectivity=[0.1, *SELECTIVITY.tolist()]))


# frasyr's settings

FRASYR = {"tune": True, "sel.update": True, "abund": ["N", "SSB", "Nm"], "af": 1}
FRASYR |= {"min.age": [0, 0, 1], "max.age": [0, 0, 2]}


def with_json(folder, settings, noise=0.2):
    assessment = write(folder, noise=noise) | {"vpa": True}
    (folder / "settings.json").write_text(json.dumps(FRASYR | settings))
    return read(assessment)


def in_r(value):
    """A table as a data frame, and anything else as a vector."""
    if isinstance(value, RObject):
        return value
    if isinstance(value, pd.DataFrame):
        frame = named_list([(str(name), RObject(value[name].to_numpy(float))) for name in value])
        frame.attributes["class"] = RObject(["data.frame"])
        frame.attributes["row.names"] = RObject([str(name) for name in value.index])
        return frame
    values = np.atleast_1d(value)
    return RObject(values.tolist() if values.dtype.kind == "U" else values.astype(float))


def with_object(settings, index=None):
    """The simulated stock as a frasyr result with these settings."""
    tables, indices = simulate(noise=0.2)
    frames = {name: in_r(pd.DataFrame(table.T, columns=YEARS)) for name, table in tables.items()}
    data = [(name, frames[name]) for name in ("caa", "waa", "maa", "M")]
    data.append(("index", in_r(indices.T if index is None else index)))
    given = [(name, in_r(value)) for name, value in (FRASYR | settings).items()]
    inputs = named_list([("dat", named_list(data)), *given])
    result = named_list([("input", inputs), ("naa", frames["naa"]), ("faa", frames["faa"])])
    found = Found("res.rda", "rdata")
    frasyr.read_into(found, result)
    return assemble(found, Assessment(path="res.rda", vpa=True), Units())


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({"add.p.est": 0}, r"`add\.p\.est`"),
        ({"omega": [0.5, 0.5]}, "`omega`"),
        ({"term.F": "al"}, r"`term\.F`"),
        ({"alpha": [1, 0.5]}, "alpha.*several values"),
        ({"index.w": [1, 2]}, r"index\.w.*none for index 3"),
        ({"use.index": ["eggs", "egs"]}, r"use\.index"),
        ({"use.index": [1, 1]}, r"use\.index"),
        ({"rec": [900, 900], "rec.year": [2022, 2023, 2024]}, "2 values for the 3 years"),
        ({"tf.mat": [1, 1]}, r"tf\.mat.*5 × 30"),
        ({"remove.abund": [1, 1]}, r"remove\.abund.*3 × 30"),
    ],
)
def test_frasyrs_settings_that_do_not_fit_are_refused(tmp_path, settings, said):
    with pytest.raises(InputError, match=said):
        with_json(tmp_path, settings)
    with pytest.raises(InputError, match=said):
        with_object(settings)


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({"lamda": 0.5}, "goes without: lamda"),
        ({"min.age": [0, 3, 1], "max.age": [0, 4, 2]}, "frasyr sums all ages"),
        ({"sel.update": False}, "neither `sel.f` nor `sel.update`"),
        ({"use.index": [2, 3], "b.fix": [0.5, 1, 1]}, "`b.fix` has more values"),
        ({"tune": False}, "does not use the indices"),
    ],
)
def test_what_is_assumed_of_frasyrs_settings_is_said(tmp_path, settings, said):
    assert said in warnings_of(with_json(tmp_path, settings))


def test_frasyrs_settings_in_their_other_forms(tmp_path):
    for picked in (["eggs", "trawl"], [-1]):
        surveys = with_json(tmp_path, {"use.index": picked}).vpa.data.surveys
        assert [survey.name for survey in surveys] == ["eggs", "trawl"]
    assert with_json(tmp_path, {"tf.year": [2021, 2023, 2023]}).vpa.model.recent == (1, 3)
    assert with_json(tmp_path, {"ssb.def": "m"}).at_age.m_before_spawning.min() == 0.5
    column = with_object({"sel.update": False, "sel.f": pd.DataFrame({"2024": SELECTIVITY})})
    assert column.vpa.model.selectivity == tuple(SELECTIVITY)
    twice = with_object({}, simulate(noise=0.2)[1].T.set_axis(["a", "a", "b"]))
    assert_allclose(twice.history.ssb, with_object({}).history.ssb)


def test_an_index_of_a_frasyr_result_that_cannot_be_read_is_named():
    index = simulate()[1].T.rename(columns={2000: "year"})
    with pytest.raises(InputError, match=r"res\.rda, index.*not headed by years"):
        with_object({}, index)


# An age whose last F is the mean of chosen years


@pytest.mark.parametrize("last_f", ["untuned", "selectivity", "selectivity_update"])
@pytest.mark.parametrize("equation", ["pope", "baranov"])
def test_an_ages_last_f_is_the_mean_of_its_years(tmp_path, last_f, equation):
    chosen = {0: [2022, 2023], 1: [2018, 2021, 2023]}
    fit = fit_of(read(write(tmp_path, equation, 0.2, last_f=last_f, mean_f_years=chosen)))
    refits = [*retrospective(fit, 2).peels.values(), *bootstrap(fit, 2, 1, "catch")]
    assert len(refits) == 4
    for each in (fit, *refits):
        last = each.problem.last
        assert each.f[last, 0] == pytest.approx(each.f[[last - 2, last - 1], 0].mean())
        assert each.f[last, 1] == pytest.approx(each.f[[last - 6, last - 3, last - 1], 1].mean())


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({"mean_f_years": {0: [2024]}}, "within 1995-2023"),
        ({"mean_f_years": {4: [2023]}}, "only ages from 0 to 3"),
        ({"mean_f_years": {0: [2023]}, "last_f": "all_ages"}, "each age's F is free"),
    ],
)
def test_years_that_an_age_cannot_follow_are_refused(tmp_path, settings, said):
    with pytest.raises(InputError, match=said):
        read(write(tmp_path, **settings))


# A series that is subtracted

HATCHERY = dict(zip(YEARS.tolist(), np.linspace(0, 250, len(YEARS)).tolist(), strict=True))
WILD = INDICES | {"young": {"kind": "N", "ages": 0, "subtract": HATCHERY}}


def with_an_index_of_wild_fish(folder, indices=WILD):
    assessment = write(folder, last_f="all_ages", indices=indices)
    wild = simulate()[0]["naa"][:, 0] - list(HATCHERY.values())
    change(folder / "index.csv", slice(None), "young", wild / 10)
    return assessment


def test_an_index_of_wild_fish_gives_the_truth_once_the_others_are_subtracted(tmp_path):
    fit = fit_of(read(with_an_index_of_wild_fish(tmp_path)))
    for each in (fit, *retrospective(fit).peels.values(), *bootstrap(fit, 2, 1, "normal")):
        rows = slice(each.problem.last + 1)
        assert_allclose(each.numbers[rows], simulate()[0]["naa"][rows], rtol=1e-4)


@pytest.mark.parametrize(
    ("subtract", "said"),
    [({2000: 1e6}, "2001-2024, but nothing"), (HATCHERY | {2000: 1e6}, "young in 2000 than")],
)
def test_what_cannot_be_subtracted_is_refused(tmp_path, subtract, said):
    indices = INDICES | {"young": {"kind": "N", "ages": 0, "subtract": subtract}}
    with pytest.raises(InputError, match=said):
        read(with_an_index_of_wild_fish(tmp_path, indices))


def test_frasyrs_matrices_give_what_the_keys_give(tmp_path):
    own = read(write(tmp_path / "own", noise=0.2, indices=WILD, mean_f_years={1: [2022, 2023]}))
    marks = np.full((5, len(YEARS)), np.nan)
    marks[1, -3:-1] = 1
    removed = np.outer([1, 0, 0], list(HATCHERY.values()))
    matrix = RObject(marks.ravel(order="F"), {"dim": RObject(np.array(marks.shape))})
    lists = {"tf.mat": np.where(marks == 1, 1, None).tolist(), "remove.abund": removed.tolist()}
    for stock in (
        with_object({"tf.mat": matrix, "remove.abund": pd.DataFrame(removed, columns=YEARS)}),
        with_json(tmp_path / "json", lists),
    ):
        assert_allclose(stock.at_age.numbers, own.at_age.numbers, rtol=1e-6)


def test_the_mses_manager_follows_the_chosen_years_and_refuses_to_subtract(case):
    case("retro-survey-gap")
    mse = {"manager": "vpa", "replicates": 3, "inner_replicates": 3}

    def errors(**vpa):
        assessment = {"path": "resources/x", "vpa": {"indices": {"eggs": "SSB"}} | vpa}
        return analysis(assessment=assessment, mse=mse).table("mse_estimates")

    assert not errors(mean_f_years={1: [2015]}).equals(errors())
    with pytest.raises(InputError, match=r"mse\.manager.*`subtract`"):
        errors(indices={"eggs": {"kind": "SSB", "subtract": {2024: 1}}})


# The exported inputs


def exported(stock, folder):
    """Write them as the stage does, from the stored stock. Gives the new `assessment`."""
    folder.mkdir()
    write_stock(stock, folder.with_suffix(".parquet"))
    stock = read_stock(folder.with_suffix(".parquet"))
    for name, content in export.files(stock.vpa, stock).items():
        (folder / name).write_bytes(content)
    settings = yaml.safe_load((folder / "assessment.yaml").read_text("utf-8"))
    return settings["assessment"] | {"path": str(folder)}


def assert_read_back(stock, folder):
    again = read(exported(stock, folder))
    for name, values in vars(stock.at_age).items():
        if isinstance(values, np.ndarray):
            assert_allclose(getattr(again.at_age, name), values, rtol=1e-6, err_msg=name)
        else:
            assert getattr(again.at_age, name) == values
    assert_allclose(again.start().numbers, stock.start().numbers, rtol=1e-6)
    for name in ("releases", "fbar_ages", "biomass_unit", "numbers_unit"):
        assert getattr(again, name) == getattr(stock, name)
    assert "has no effect" not in warnings_of(again)


def test_the_export_keeps_units_fbar_and_releases(tmp_path):
    assessment = write(tmp_path / "x", noise=0.2)
    releases = pd.DataFrame([HATCHERY.values()], columns=YEARS)
    releases.to_csv(tmp_path / "x/release_alive_dat.csv")
    stock = read(assessment, Units(numbers="thousand", weight="g"))
    assert stock.releases
    assert_read_back(replace(stock, fbar_ages=(1, 3)), tmp_path / "again")


def test_the_export_keeps_ages_beyond_the_plus_group_and_weights_given_once(tmp_path):
    assessment = write(tmp_path / "x", noise=0.2) | {"plus_group_weight": "catch_weighted"}
    catch = pd.read_csv(tmp_path / "x/caa.csv", index_col=0)
    catch.loc[4] = catch.loc[5] = catch.loc[4] / 2
    catch.to_csv(tmp_path / "x/caa.csv")
    (0 * catch).add([30, 70, 120, 170, 210, 400], axis=0).to_csv(tmp_path / "x/weca.csv")
    (tmp_path / "x/mprop.csv").write_text("age,mprop\n0,0.3\n1,0.3\n2,0.3\n3,0.3\n4,0.3\n")
    assert_read_back(read(assessment), tmp_path / "again")


def test_the_export_keeps_frasyrs_rarer_settings(tmp_path):
    maturity = np.outer([0, 0, 0.5, 1, 1], np.ones(len(YEARS)))
    removed = np.outer([1, 0, 0], list(HATCHERY.values()))
    marks = [[None] * 28 + [1, None], *[[None] * 30] * 4]
    settings = {"tf.year": [2019, 2023], "maa.tune": maturity.tolist(), "tf.mat": marks}
    stock = with_json(tmp_path / "x", settings | {"remove.abund": removed.tolist()})
    assert_read_back(stock, tmp_path / "again")


def test_the_export_keeps_an_index_of_the_first_ages_spawners(tmp_path):
    assessment = write(tmp_path / "x", noise=0.2)
    maturity = pd.read_csv(tmp_path / "x/maa.csv", index_col=0)
    maturity.clip(lower=0.3).to_csv(tmp_path / "x/maa.csv")
    indices = {name: {"kind": "SSB", "ages": 0} for name in INDICES}
    assert_read_back(read(assessment | {"vpa": {"indices": indices}}), tmp_path / "again")


def test_the_export_keeps_the_year_ahead(tmp_path):
    indices = {"autumn": {"kind": "Nm", "ages": [1, 5], "timing": 0.7}}
    vpa = {"indices": indices, "year_ahead": "unfished", "recruits": {2025: 9000}}
    with chdir(CASES / "survey-year-ahead"):
        stock = read({"path": "resources/x", "start_from_forecast": True, "vpa": vpa})
    assert stock.history.ssb[-1] == pytest.approx(299_454, abs=1)
    assert "as if there was none" in warnings_of(stock)
    assert_read_back(stock, tmp_path / "again")


def test_the_exported_names_are_safe_in_a_spreadsheet_and_read_back(tmp_path):
    index = simulate(noise=0.2)[1].T.set_axis(["=1+1", "産卵量（春）", "a; b, c"])
    assert_read_back(with_object({}, index), tmp_path / "again")
    content = (tmp_path / "again/index.csv").read_bytes()
    assert content.startswith(b"\xef\xbb\xbf")
    assert b"\n'=1+1," in content
