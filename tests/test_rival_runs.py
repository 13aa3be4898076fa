"""Folders with several sets of tables, or with one set in several places."""

import shutil

import numpy as np
import pytest
from numpy.testing import assert_allclose

from fishref import InputError
from tests.tables import assert_same, make_tables, save
from tests.test_folders import doubled, lowestoft, read, said, ssb_of

TAF = {"M": "natmort", "waa": "wstock", "maa": "maturity", "caa": "catage"}


@pytest.fixture
def tables():
    return make_tables()


def put(tables, folder, pattern="{}", only=None):
    folder.mkdir(parents=True, exist_ok=True)
    return save({pattern.format(name): tables[name] for name in only or tables}, folder)


@pytest.mark.parametrize("only", [None, ("naa", "faa")], ids=["all tables", "estimates alone"])
@pytest.mark.parametrize(
    ("first", "second", "pattern", "stock_id"),
    [
        ("data", "final_run", "{}", "final_run"),
        ("", "output", "{}", "output"),
        ("", "", "{}_2020", "2020"),
    ],
)
def test_sets_that_differ_need_a_stock_id(tmp_path, tables, first, second, pattern, stock_id, only):
    put(tables, tmp_path / first)
    put(doubled(tables), tmp_path / second, pattern, only)
    with pytest.raises(InputError, match=f"these assessments.*{stock_id}.*stock_id"):
        read(tmp_path)
    assert_allclose(read(tmp_path, stock_id=stock_id).history.ssb, 2 * ssb_of(tables))
    assert_same(read(tmp_path, stock_id=first or "naa"), tables)


def test_sets_that_differ_only_in_biology_need_one_too(tmp_path, tables):
    put(tables, tmp_path / "a")
    put(tables | {"waa": 1.1 * tables["waa"]}, tmp_path / "b")
    with pytest.raises(InputError, match=r"a, b\..*stock_id"):
        read(tmp_path)


@pytest.mark.parametrize(("old", "pattern"), [("", "{}_old"), ("lastYear", "{}"), ("", "prev {}")])
def test_a_set_marked_as_old_is_left_but_stands_in_for_none(tmp_path, tables, old, pattern):
    put(doubled(tables), tmp_path / old, pattern)
    put(tables, tmp_path / "final")
    assert_same(stock := read(tmp_path), tables)
    assert "marked as old" in said(stock)
    (tmp_path / "final/M.csv").unlink()
    with pytest.raises(InputError, match="mark them as old or spare, and no other is complete"):
        read(tmp_path)


def test_copies_are_one_assessment(tmp_path, tables):
    put(tables, tmp_path / "a")
    put(tables | {"naa": tables["naa"].round()}, tmp_path / "b")
    assert_same(stock := read(tmp_path), tables)
    assert "copies of the assessment that was read: b" in said(stock)


def test_confidence_limits_are_no_runs(tmp_path, tables):
    put(doubled(tables), put(tables, tmp_path), "{}_high", ("naa", "faa"))
    assert_same(read(tmp_path), tables)


def test_an_empty_file_is_called_so(tmp_path, tables):
    (put(tables, tmp_path) / "waa.csv").write_text("")
    for path in (tmp_path, tmp_path / "waa.csv"):
        with pytest.raises(InputError, match=r"waa\.csv: It is empty"):
            read(path)


def test_inputs_that_taf_keeps_twice_or_also_at_all_ages(tmp_path, tables):
    put(tables, tmp_path / "output", only=("naa", "faa"))
    inputs = {name: tables[short] for short, name in TAF.items()}
    put(inputs, tmp_path / "boot/data")
    put(inputs, tmp_path / "boot/initial/data")
    assert_same(read(tmp_path), tables)
    put(inputs, tmp_path / "data")
    put({name: table / 2 for name, table in inputs.items()}, tmp_path / "data", "{}_full")
    assert_same(read(tmp_path), tables)


@pytest.mark.parametrize("place", ["data", "boot/data"])
def test_optional_tables_are_found_beyond_a_complete_folder(tmp_path, tables, place):
    put(tables, tmp_path)
    put({"wcatch": 2 * tables["waa"], "waa": 3 * tables["waa"]}, tmp_path / place)
    lowestoft(tmp_path / place / "pm.dat", [[0.5]], layout=3)
    history = read(tmp_path).history
    assert_allclose(history.ssb, ssb_of(tables) * np.exp(-0.175))
    assert_allclose(history.catch, 2 * (tables["caa"] * tables["waa"]).sum(axis=1))


def test_a_complete_run_takes_nothing_from_its_rival(tmp_path, tables):
    put(doubled(tables) | {"propm": tables["M"]}, tmp_path / "data")
    put(tables, tmp_path / "final")
    assert_allclose(read(tmp_path, stock_id="final").history.ssb, ssb_of(tables))


def test_a_folder_with_one_archive(tmp_path, tables):
    shutil.make_archive(tmp_path / "sent/cod", "zip", put(tables, tmp_path / "cod"))
    (tmp_path / "sent/README.txt").write_text("The tables are in the archive.")
    assert_same(read(tmp_path / "sent"), tables)


@pytest.mark.parametrize("other", ["forecast_old", "forecast", "alternative"])
def test_the_own_ssb_is_the_summarys(tmp_path, tables, other):
    later = ssb_of(tables | {"naa": tables["naa"] * np.exp(-0.2 * (tables["faa"] + 0.35))})
    totals = {"summary": ssb_of(tables).to_frame("SSB"), other: later.to_frame("SSB")}
    stock = read(put(tables | totals, tmp_path))
    assert_allclose(stock.history.ssb, ssb_of(tables))
    assert said(stock, "warning") == ""
