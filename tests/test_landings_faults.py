"""One wrong year or cell in the catch and its parts, placeholders, and repairs that meet."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from fishref import InputError, read_assessment
from fishref.readers.options import Assessment
from tests.tables import YEARS, make_tables, save
from validation.corpus import CORPUS


def with_parts(equation="baranov"):
    tables = make_tables(equation)
    catch, weight = tables["caa"], tables["waa"]
    tables |= {"lanum": 0.8 * catch, "disnum": 0.2 * catch}
    tables |= {"weland": 1.1 * weight, "wedis": 0.6 * weight, "weca": weight.copy()}
    return tables


def warnings_of(stock):
    return [note.text for note in stock.notes if note.level == "warning"]


def table_of(stock, name):
    return np.squeeze(getattr(stock.at_age, name))


def test_tables_that_agree_get_no_warning(tmp_path):
    assert warnings_of(read_assessment(save(with_parts(), tmp_path))) == []


@pytest.mark.parametrize("factor", [1000, 0.001])
@pytest.mark.parametrize("year", [2001, 2004, 2008])
@pytest.mark.parametrize("name", ["lanum", "disnum", "caa"])
def test_one_wrong_year_of_three_tables_is_named_and_the_share_is_kept(
    tmp_path, name, year, factor
):
    tables = with_parts()
    tables[name].loc[year] *= factor
    stock = read_assessment(save(tables, tmp_path))
    is_named = any(f"In {year} the landings and discards" in text for text in warnings_of(stock))
    assert is_named
    assert_allclose(table_of(stock, "landed_share"), 0.8, rtol=1e-6)


@pytest.mark.parametrize("factor", [1000, 0.001])
@pytest.mark.parametrize(
    ("name", "left_out"),
    [
        ("lanum", ["caa"]),
        ("lanum", ["disnum"]),
        ("lanum", ["caa", "disnum"]),
        ("caa", ["lanum", "disnum"]),
        ("weland", []),
        ("weca", ["lanum", "disnum"]),
        ("naa", ["caa", "lanum", "disnum"]),
    ],
)
def test_a_wrong_last_year_is_named_whichever_tables_there_are(tmp_path, name, left_out, factor):
    tables = {key: table for key, table in with_parts().items() if key not in left_out}
    tables[name].loc[2008] *= factor
    stock = read_assessment(save(tables, tmp_path))
    assert any(text.startswith("In 2008 ") for text in warnings_of(stock))


def test_the_catch_is_not_said_to_agree_when_one_year_does_not(tmp_path):
    tables = with_parts()
    del tables["caa"]
    tables["lanum"].loc[2008] *= 1000
    texts = [note.text for note in read_assessment(save(tables, tmp_path)).notes]
    assert not any("The catch agrees" in text for text in texts)
    assert any("In 2008 the catch at age" in text and "up to 800." in text for text in texts)


@pytest.mark.parametrize("name", ["caa", "naa"])
def test_one_cell_that_is_a_thousand_times_too_small_is_found(tmp_path, name):
    tables = make_tables()
    tables[name].loc[2008, 2] /= 1000
    assert any("In 2008" in text for text in warnings_of(read_assessment(save(tables, tmp_path))))


def with_total_catch(tables):
    totals = {"ssb": tables["naa"] * tables["maa"], "catch": tables["caa"]}
    summary = pd.DataFrame({k: (v * tables["waa"]).sum(axis=1) for k, v in totals.items()})
    return tables | {"summary": summary}


def test_one_year_of_the_files_total_catch_is_named(tmp_path):
    tables = with_total_catch(make_tables())
    tables["summary"].loc[2005, "catch"] *= 2
    assert warnings_of(read_assessment(save(tables, tmp_path))) == [
        "In 2005 the catch in weight differs from the file's own total by a factor of up to 2."
    ]


@pytest.mark.parametrize("name", ["lanum", "disnum", "weland", "wedis", "weca", "caa"])
@pytest.mark.parametrize(("row", "column"), [(5, 3), (9, 5), (5, 1), (9, 1), (2, 1), (1, 3)])
def test_a_spreadsheets_error_is_named_with_its_cell(tmp_path, name, row, column):
    path = save(with_parts(), tmp_path) / f"{name}.csv"
    cells = [line.split(",") for line in path.read_text().splitlines()]
    cells[row - 1][column - 1] = "#DIV/0!"
    path.write_text("\n".join(map(",".join, cells)))
    try:
        said = warnings_of(read_assessment(tmp_path))
    except InputError as error:
        said = [str(error)]
    assert any(f"{name}.csv, row {row}, column {column}" in text for text in said)


def test_landed_weights_that_the_catch_needs_are_refused_with_their_cell(tmp_path):
    tables = with_parts()
    del tables["weca"]
    tables["weland"] = tables["weland"].astype(object)
    tables["weland"].loc[2004, 1] = "#DIV/0!"
    with pytest.raises(InputError, match=r"weland\.csv, row 5, column 3"):
        read_assessment(save(tables, tmp_path))


@pytest.mark.parametrize("name", ["disnum", "lanum", "caa"])
@pytest.mark.parametrize("years", [YEARS, YEARS[:6]])
def test_placeholders_are_no_unit_slip(tmp_path, name, years):
    tables = with_parts()
    catch = tables["caa"].copy()
    tables[name].loc[years] = 0.001
    stock = read_assessment(save(tables, tmp_path))
    assert warnings_of(stock) == []
    assert_allclose(table_of(stock, "landed_share"), 0.8, rtol=1e-6)
    assert_allclose(table_of(stock, "catch"), catch, rtol=1e-5)


def test_placeholder_weights_are_no_unit_slip(tmp_path):
    tables = with_parts()
    tables["wedis"] = 0 * tables["wedis"] + 0.001
    stock = read_assessment(save(tables, tmp_path))
    assert warnings_of(stock) == []
    assert stock.at_age.discard_weight is None


def test_a_true_unit_slip_is_still_mended(tmp_path):
    tables = with_parts()
    tables["disnum"] /= 1000
    stock = read_assessment(save(tables, tmp_path))
    assert any("unit slip" in text for text in warnings_of(stock))
    assert_allclose(table_of(stock, "landed_share"), 0.8, rtol=1e-6)


@pytest.mark.reference
@pytest.mark.parametrize("name", ["whg.27.47d", "ple.27.7a"])
def test_published_placeholder_discards_leave_the_landings_as_they_are(name):
    stock = read_assessment(Assessment(path=str(CORPUS / "fl_wkref"), stock_id=name))
    assert not any("unit slip" in text or "add up" in text for text in warnings_of(stock))


@pytest.mark.parametrize("equation", ["pope", "baranov"])
def test_harvest_rates_give_the_true_m_of_the_first_age(tmp_path, equation):
    tables = make_tables(equation, f_of_first_age=0.8)
    f = tables["faa"]
    tables["faa"] = tables["caa"] / tables["naa"]
    tables["M"] = tables["M"][[1, 2, 3]]
    stock = read_assessment(save(tables, tmp_path))
    assert_allclose(table_of(stock, "m"), 0.35, rtol=1e-4)
    assert_allclose(table_of(stock, "f"), f, rtol=1e-4)


def test_harvest_rates_give_the_whole_catch_behind_the_landings(tmp_path):
    tables = make_tables("baranov")
    catch = tables.pop("caa")
    tables |= {"faa": catch / tables["naa"], "lanum": 0.5 * catch}
    assert_allclose(table_of(read_assessment(save(tables, tmp_path)), "catch"), catch, rtol=1e-4)


def test_weights_of_the_parts_alone_beside_a_plus_group_that_moves(tmp_path):
    tables = with_parts()
    del tables["weca"]
    for name in ("naa", "caa", "lanum", "disnum"):
        tables[name].loc[YEARS[:3], 2] += tables[name].loc[YEARS[:3], 3]
    for table in tables.values():
        table.loc[YEARS[:3], 3] = np.nan
    stock = read_assessment(save(tables, tmp_path))
    assert_allclose(table_of(stock, "catch_weight")[3:], tables["waa"][3:])


def test_a_mended_stock_weight_is_also_the_catch_weight(tmp_path):
    tables = make_tables()
    right = tables["waa"].loc[2003:2005, 2].mean()
    tables["waa"].loc[2006:, 2] = 0
    stock = read_assessment(save(tables, tmp_path))
    assert stock.biology().catch_weight.ravel()[2] == pytest.approx(right)
    assert not any("adds nothing to the catch" in text for text in warnings_of(stock))
