"""Assessments saved from R. r_files/make.R wrote them all from one simulated stock."""

import gzip
import shutil
import struct
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from fishref import InputError, read_assessment, size_limits
from fishref.readers.options import Assessment
from fishref.steps import storage

FILES = Path(__file__).with_name("r_files")
EXPECTED = pd.read_csv(FILES / "expected.csv")


def read(name, stock_id=None):
    return read_assessment(Assessment(path=str(FILES / name), stock_id=stock_id))


def said(stock):
    return " ".join(note.text for note in stock.notes)


@pytest.mark.parametrize(
    ("name", "stock_id"),
    [
        ("vpa.rds", None),
        ("vpa_dput.txt", None),
        ("workspace.rda", None),
        ("workspace_version2.rda", None),
        ("workspace_ascii.rda", None),
        ("native.rds", None),
        ("flstocks.rda", "plain"),
        ("flstocks.rda", "stocks$rates"),
        ("flstocks.rda", "ITERATED"),
        ("flstocks.rda", "split"),
        ("sam.RData", None),
        ("asap.rdat", None),
    ],
)
def test_ssb_and_catch_are_those_that_r_computed(name, stock_id):
    stock = read(name, stock_id)
    assert_allclose(stock.history.years, EXPECTED.year)
    assert_allclose([stock.history.ssb, stock.history.catch], [EXPECTED.ssb, EXPECTED.catch])
    assert (stock.recruitment_age, stock.at_age.plus_group) == (1, True)


def test_a_workspaces_other_objects_are_listed_and_its_tuning_is_kept(tmp_path):
    storage.write_stock(read("workspace.rda"), tmp_path / "stock.parquet")
    stock = storage.read_stock(tmp_path / "stock.parquet")
    (index,) = stock.tuning.indices
    assert (index.name, index.kind) == ("survey", "N")
    assert_allclose(np.ravel(index.values), stock.history.recruits / 10)
    assert stock.tuning.settings["tf.year"] == [2007, 2008, 2009]
    assert stock.releases == dict.fromkeys(range(2001, 2011), 50)
    assert "no assessments of their own: junk; future" in said(stock)
    survey = read("sam.RData").tuning.indices[0]
    assert (survey.years, survey.values, survey.timing) == (
        (2009, 2010),
        ((pytest.approx(7),), (None,)),
        0.25,
    )


@pytest.mark.parametrize(("name", "stock_id"), [("flstocks.rda", "plain"), ("asap.rdat", None)])
def test_landings_are_kept_apart_from_discards(tmp_path, name, stock_id):
    storage.write_stock(read(name, stock_id), tmp_path / "stock.parquet")
    tables = storage.read_stock(tmp_path / "stock.parquet").at_age
    landed = (tables.catch * tables.landed_share * tables.landed_weight).sum(axis=(1, 2, 3))
    assert_allclose(landed, 0.75 * 1.2 * EXPECTED.catch)


def test_an_flstock_gives_its_units_and_fbar_ages():
    stock = read("flstocks.rda", "plain")
    assert (stock.biomass_unit, stock.numbers_unit, stock.fbar_ages) == ("t", "thousand", (2, 3))


def test_iterations_are_the_projections_starting_states(run):
    stock = read("flstocks.rda", "iterated")
    assert_allclose(stock.states, np.multiply.outer([0.5, 1, 3], stock.start().numbers))
    first = {
        name: run(
            assessment={"path": str(FILES / "flstocks.rda"), "stock_id": name},
            scenarios={"s": {"parameters": {"curve": "HS", "a": 5, "b": 200}}},
            projection={"replicates": 30},
        )["projection"].ssb_mean[0]
        for name in ("plain", "iterated")
    }
    assert first["iterated"] == pytest.approx(1.5 * first["plain"])


@pytest.mark.parametrize(
    ("name", "stock_id", "message"),
    [
        (
            "flstocks.rda",
            None,
            r"plain, stocks\$rates, stocks\$iterated, stocks\$split\..*stock_id",
        ),
        ("flstocks.rda", "cod", "`cod` does not name just one"),
        ("flstocks.rda", "inputs", "FLStock has no estimates"),
        ("spict.rds", None, "production model"),
    ],
)
def test_refusals(name, stock_id, message):
    with pytest.raises(InputError, match=message):
        read(name, stock_id)


def folder(tmp_path, files):
    """Each place gets a copy of the file that is named for it."""
    for place, name in files.items():
        (tmp_path / place).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(FILES / name, tmp_path / place)
    return tmp_path


def test_a_folder_with_several_fits_asks_which(tmp_path):
    folder(tmp_path, {name: name for name in ("sam.RData", "spict.rds", "make.R")})
    assert "spict.rds" in said(read(tmp_path))
    folder(tmp_path, {"model/run2/doubled.rds": "doubled.rds"})
    with pytest.raises(InputError, match=r"sam\.RData, model/run2/doubled\.rds.*stock_id"):
        read(tmp_path)
    for stock_id, times in {"doubled": 2, "run2": 2, "sam": 1, "fit": 1}.items():
        assert_allclose(read(tmp_path, stock_id).history.ssb, times * EXPECTED.ssb)
    with pytest.raises(InputError, match="`cod` does not name just one"):
        read(tmp_path, "cod")


@pytest.mark.parametrize("stock_id", [None, "fit", "model/fit.RData", "model/fit.RData$fit"])
@pytest.mark.parametrize("old", ["data/fit_last_year.rds", "previous_fit.rds", "backup/fit.rds"])
def test_a_fit_is_preferred_to_its_peels_and_to_one_marked_as_old(tmp_path, old, stock_id):
    stock = read(folder(tmp_path, {"model/fit.RData": "peels.RData", old: "doubled.rds"}), stock_id)
    assert_allclose(stock.history.ssb, EXPECTED.ssb)
    assert f"marked as old, retrospective or spare: {old}" in said(stock)
    assert "or spare: runs$1" in said(stock)
    assert_allclose(read(tmp_path, old).history.ssb, 2 * EXPECTED.ssb)


@pytest.mark.parametrize("other", ["old.rds", "run2.rds"])
def test_a_damaged_fit_is_not_passed_over_for_another(tmp_path, other):
    (tmp_path / "final.rds").write_bytes((FILES / "vpa.rds").read_bytes()[:500])
    with pytest.raises(InputError, match=r"final\.rds: The compressed file is damaged"):
        read(folder(tmp_path, {other: "doubled.rds"}))


def test_copies_and_a_summary_are_no_rivals_to_a_fit(tmp_path):
    (tmp_path / "summary.csv").write_text("year,ssb,recruits\n2001,5,7\n2002,6,8\n")
    stock = read(folder(tmp_path, {"model/fit.RData": "sam.RData", "b/x.RData": "peels.RData"}))
    assert_allclose(stock.history.catch, EXPECTED.catch)
    assert "copies of the assessment that was read" in said(stock)


def test_a_result_is_no_copy_for_being_named_like_one():
    with pytest.raises(InputError, match=r"results\$res_vpa, results\$res0, results\$high\."):
        read("results.rda")


@pytest.mark.parametrize(
    ("stock_id", "catch", "message"),
    [
        ("counted_rows", 1, "SSB agrees"),
        ("pope_early", 1, "`p.pope` = 0"),
        ("landed_weights", 2, "pooled to one yearly stock"),
        ("timed_season", 1, "SSB taken in season 2"),
        ("zero_catch", 1, "landings and any discards"),
    ],
)
def test_irregular_objects(stock_id, catch, message):
    stock = read("irregular.rda", stock_id)
    assert_allclose(stock.history.ssb, EXPECTED.ssb)
    assert_allclose(stock.history.catch, catch * EXPECTED.catch)
    assert (stock.recruitment_age, message in said(stock)) == (1, True)


def test_rows_that_r_counted_yield_to_named_ages():
    stock = read("irregular.rda", "subset_rows")
    assert stock.recruitment_age == 0
    assert_allclose(stock.history.ssb, EXPECTED.ssb)


def test_a_lagged_ssb_is_checked_against_its_own_year():
    notes = said(read("irregular.rda", "lagged"))
    assert ("`ssb.lag`" in notes, "SSB agrees" in notes) == (True, True)


def test_the_indices_are_those_in_use():
    stock = read("irregular.rda", "some_indices")
    assert [(i.name, i.kind) for i in stock.tuning.indices] == [("b", "SSB"), ("c", "N")]
    assert "leaves these indices out: a" in said(stock)
    stock = read("irregular.rda", "vector_index")
    assert_allclose(np.ravel(stock.tuning.indices[0].values), stock.history.recruits)


def test_the_iterations_of_harvest_rates_start_from_f():
    assert_allclose(read("irregular.rda", "iterated_rates").states, read("flstock.rds").states)


def test_missing_values_of_an_flstock_do_not_become_zero_unsaid():
    with pytest.raises(InputError, match=r"stock\.wt.*year 2010, age 3.*gap"):
        read("irregular.rda", "pooled_gap")
    assert "no values in harvest.spwn, m.spwn" in said(read("irregular.rda", "untimed"))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ((16, size_limits.R_OBJECTS + 1), "more than the limit"),
        ((14, -1, 2**20, 0), "cannot be read"),
        ((19, 1) * 100_000, "cannot be read"),
    ],
    ids=["many texts", "a vector longer than the file", "lists in lists"],
)
def test_a_file_that_claims_too_much_is_refused(tmp_path, words, message):
    data = b"X\n" + struct.pack(f">{3 + len(words)}i", 2, 0x30600, 0x20300, *words)
    (tmp_path / "x.rds").write_bytes(gzip.compress(data))
    with pytest.raises(InputError, match=message):
        read(tmp_path / "x.rds")
