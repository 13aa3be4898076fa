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
from fishref.runtime import storage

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


def test_a_folder_with_several_fits_asks_which(tmp_path):
    for name in ("sam.RData", "spict.rds", "make.R"):
        shutil.copy(FILES / name, tmp_path)
    assert "spict.rds" in said(read(tmp_path))
    shutil.copy(FILES / "asap.rdat", tmp_path)
    with pytest.raises(InputError, match=r"asap\.rdat, sam\.RData.*stock_id"):
        read(tmp_path)
    assert "ASAP" in said(read(tmp_path, "asap"))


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
