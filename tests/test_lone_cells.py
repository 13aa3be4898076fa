"""One cell far from its neighbours is used as it is, and named."""

import pandas as pd
import pytest

from fishref import read_assessment
from tests.helpers import SIMULATED, copy_tables


def warnings_of(folder):
    return [note.text for note in read_assessment(folder).notes if note.level == "warning"]


def changed(tmp_path, name, change):
    file = copy_tables(tmp_path / "tables") / f"{name}.csv"
    table = pd.read_csv(file, comment="#", index_col="year").astype(float)
    change(table).to_csv(file)
    return file.parent


def test_the_clean_tables_have_no_warning():
    assert warnings_of(SIMULATED) == []


@pytest.mark.parametrize(
    ("name", "title", "year", "factor"),
    [
        ("faa", "F at age", 2023, 0),
        ("M", "M at age", 1990, 0),
        ("maa", "maturity at age", 2024, 0),
        ("waa", "weight at age", 1965, 0.001),
        ("naa", "numbers at age", 2000, 1000),
    ],
)
def test_a_lone_cell_is_named(tmp_path, name, title, year, factor):
    def spoil(table):
        table.loc[year, "3"] *= factor
        return table

    said = warnings_of(changed(tmp_path, name, spoil))
    assert any(f"values of {title}" in text and text.endswith(f"{year}/3.") for text in said)


def test_a_last_year_with_a_catch_but_no_f_is_not_taken_for_a_forecast(tmp_path):
    folder = changed(tmp_path, "faa", lambda table: table.drop(2024))
    assert "2024 is left out: it has no F at age." in warnings_of(folder)
