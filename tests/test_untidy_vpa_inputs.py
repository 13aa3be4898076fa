"""Slips in a simulated stock's catch and indices that once changed the advice without a word."""

import numpy as np
import pandas as pd
import pytest

from fishref import Assessment, InputError, read_assessment
from validation.generated.stocks import simulate

STOCK = simulate(1)
LAST = STOCK.years[-1]


@pytest.fixture
def folder(tmp_path):
    STOCK.write(tmp_path / "tables")
    return tmp_path / "tables"


def read(folder, vpa=None):
    return read_assessment(Assessment(path=str(folder), vpa=vpa))


def said(stock, level="warning"):
    return " ".join(note.text for note in stock.notes if note.level == level)


def with_fleet(folder, timing="1 1 0.8 0.8", last_effort=1):
    """An exact survey of the first three ages, in place of the other indices."""
    tables, ages = STOCK.tables, STOCK.ages[:3]
    seen = (tables["naa"] * np.exp(-0.8 * (tables["faa"] + tables["M"])))[ages]
    rows = [
        " ".join(map(str, [last_effort if year == LAST else 1, *row]))
        for year, row in seen.iterrows()
    ]
    head = ["Tuning", "101", "Autumn", f"{STOCK.years[0]} {LAST}", timing, f"{ages[0]} {ages[-1]}"]
    (folder / "index.csv").unlink()
    (folder / "fleet.txt").write_text("\n".join([*head, *rows]) + "\n")
    return folder


@pytest.mark.parametrize("year", [LAST, LAST - 2])
@pytest.mark.parametrize("slip", [lambda row: row / 1000, lambda row: 0 * row + 0.001])
def test_a_year_of_catch_in_another_unit_or_of_placeholders_is_named(folder, year, slip):
    catch = STOCK.tables["caa"].copy()
    catch.loc[year] = slip(catch.loc[year])
    catch.to_csv(folder / "caa.csv", index_label="year")
    stock = read(folder, STOCK.vpa())
    assert f"catch at age of {year} is over 100 times off" in said(stock)
    assert "is not used" not in said(stock, "note")


def test_two_zeros_in_a_row_do_not_hide_each_other(folder):
    maturity = STOCK.tables["maa"].copy()
    maturity.iloc[-2:, -1] = 0
    maturity.to_csv(folder / "maa.csv", index_label="year")
    age = STOCK.ages[-1]
    assert f"{LAST}/{age}, {LAST - 1}/{age}." in said(read(folder))


def test_a_fleets_timing_is_refused_where_it_would_be_ignored(folder):
    with_fleet(folder, timing="1 1 0 0")
    with pytest.raises(InputError, match=r"indices\.Autumn: .*start of the year"):
        read(folder, {"indices": {"Autumn": {"timing": 0.8}}})


@pytest.mark.parametrize("effort", [0, "NA", 1000])
def test_an_odd_effort_is_named(folder, effort):
    stock = read(with_fleet(folder, last_effort=effort), True)
    assert f"In {LAST} the effort of the index Autumn" in said(stock)


@pytest.mark.parametrize("text", ['{"title": "Cod", "units": "million, g"}', '// cod\n{"a": 1}'])
def test_another_programs_description_is_passed_over(folder, text):
    (folder / "description.json").write_text(text)
    assert read(folder).history.ssb == pytest.approx(STOCK.ssb.to_numpy())


def test_a_column_of_cvs_after_the_years_is_no_index_value(folder):
    right = read(folder, STOCK.vpa()).history.ssb
    STOCK.indices.T.assign(CV=0.2).to_csv(folder / "index.csv", index_label="index")
    assert read(folder, STOCK.vpa()).history.ssb == pytest.approx(right)


def test_the_same_large_discards_in_every_year_are_no_placeholder(folder):
    catch = STOCK.tables["caa"]
    discards = pd.DataFrame(0.0, catch.index, catch.columns)
    discards.iloc[:, 0] = amount = round(0.9 * catch.iloc[:, 0].min())
    discards.to_csv(folder / "disnum.csv", index_label="year")
    share = read(folder).at_age.landed_share[-1].ravel()[0]
    assert share == pytest.approx(1 - amount / catch.iloc[-1, 0])
