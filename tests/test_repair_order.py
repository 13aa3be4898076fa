"""Each reason that `readers/repair/order.py` gives, on tables that need both repairs.

A case changes the tables, and returns a check of what is read from them.
"""

import numpy as np
import pandas as pd
import pytest

from fishref import InputError, read_assessment
from fishref.readers.repair import order
from tests.tables import make_tables, save


def has(stock, name, expected):
    values = np.squeeze(getattr(stock.at_age, name))
    return values.shape == np.shape(expected) and np.allclose(
        values, expected, rtol=1e-3, equal_nan=True
    )


def add_landings(tables):
    tables["lanum"] = 0.8 * tables["caa"]
    tables["disnum"] = 0.2 * tables["caa"]


def use_harvest_rates(tables):
    """Returns the check that F is found again."""
    f = tables["faa"]
    tables["faa"] = tables["caa"] / tables["naa"]
    return lambda stock: has(stock, "f", f)


def add_ssb_at_mid_year(tables):
    survival = np.exp(-(tables["faa"] + tables["M"]) / 2)
    spawners = tables["naa"] * tables["waa"] * tables["maa"] * survival
    tables["summary"] = pd.DataFrame({"ssb": spawners.sum(axis=1)})


def end_at_age_2(tables, years, filler):
    for name in ("naa", "caa"):
        tables[name].loc[years, 2] += tables[name].loc[years, 3]
    for table in tables.values():
        table.loc[years, 3] = filler


def shares_beside_landings(tables):
    add_landings(tables)
    tables["caa"] = tables["caa"].div(tables["caa"].sum(axis=1), axis=0)
    return lambda stock: has(stock, "landed_share", np.full((8, 4), 0.8))


def fillers_beside_landings(tables):
    add_landings(tables)
    catch = tables["caa"]
    tables["caa"] = 0 * catch + 0.001
    return lambda stock: has(stock, "catch", catch) and has(stock, "landed_share", 0 * catch + 0.8)


def landings_with_a_younger_plus_group(tables):
    catch = tables.pop("caa")
    tables["lanum"] = catch[[0, 1, 2]].copy()
    tables["lanum"][2] += catch[3]
    return lambda stock: has(stock, "catch", catch)


def harvest_rates_without_the_first_m(tables):
    tables["M"] = tables["M"][[1, 2, 3]]
    return use_harvest_rates(tables)


def harvest_rates_without_the_last_m(tables):
    tables["M"] = tables["M"][[0, 1, 2]]
    return use_harvest_rates(tables)


def harvest_rates_without_the_first_age(tables):
    check = use_harvest_rates(tables)
    tables["faa"] = tables["faa"][[1, 2, 3]]
    return check


def zeros_above_an_earlier_plus_group(tables):
    end_at_age_2(tables, [2001, 2002, 2003], 0.0)
    return lambda stock: stock.at_age.plus_ages == (2, 2, 2, 3, 3, 3, 3, 3)


def blank_last_recruits(tables):
    tables["naa"].loc[2008, 0] = np.nan
    return lambda stock: stock.filled_recruits == (2008,)


def zero_catch_past_the_plus_group(tables):
    catch = tables["caa"].copy()
    tables["caa"][3] = tables["caa"][4] = catch[3] / 2
    tables["caa"].loc[2004] = 0.0
    return lambda stock: has(stock, "catch", catch)


def no_last_catch(tables):
    tables["caa"] = tables["caa"].drop(2008)
    return lambda stock: stock.ends_without_catch


def zero_weight_and_no_spawning_time(tables):
    tables["waa"][2] = 1230.0
    add_ssb_at_mid_year(tables)
    tables["waa"].loc[2006:, 2] = 0.0
    return lambda stock: has(stock, "m_before_spawning", np.full((8, 4), 0.5))


def no_last_recruits_and_no_spawning_time(tables):
    """Recruits are a tenth of the SSB at mid-year, which is lowest in the last year."""
    tables["naa"].loc[2008] /= 4
    tables["faa"].loc[2008] = 1.5
    add_ssb_at_mid_year(tables)
    recruits = tables["summary"].ssb / 10
    tables["naa"][0] = recruits.drop(2008)
    del tables["caa"]
    return lambda stock: np.allclose(stock.history.recruits, recruits, rtol=1e-3)


def catch_in_another_unit(tables):
    tables["caa"] *= 1000
    return lambda stock: stock.at_age.catch_equation == "pope"


def no_last_recruits_or_their_catch(tables):
    tables["naa"].loc[2008, 0] = tables["caa"].loc[2008, 0] = np.nan
    return lambda stock: np.all(stock.at_age.catch > 0)


def unknown_weight_of_discards(tables):
    add_landings(tables)
    tables["wedis"] = 0.7 * tables["waa"]
    tables["wedis"].loc[2004, 1] = np.nan
    return lambda stock: has(stock, "discard_weight", tables["wedis"])


def landings_with_a_later_plus_group(tables):
    end_at_age_2(tables, [2006, 2007, 2008], np.nan)
    add_landings(tables)
    return lambda stock: has(stock, "landed_share", np.full((8, 3), 0.8))


@pytest.mark.parametrize(
    ("first", "second", "case"),
    [
        ("drop_shares", "split_catch", shares_beside_landings),
        ("blank_catch", "split_catch", fillers_beside_landings),
        ("split_catch", "extend_short_tables", landings_with_a_younger_plus_group),
        ("fill_biology", "convert_to_f", harvest_rates_without_the_first_m),
        ("extend_short_tables", "convert_to_f", harvest_rates_without_the_last_m),
        ("convert_to_f", "fill_fishing", harvest_rates_without_the_first_age),
        ("blank_zeros_above", "detect_oldest_ages", zeros_above_an_earlier_plus_group),
        ("detect_unestimated", "detect_oldest_ages", blank_last_recruits),
        ("fold_into_plus_group", "blank_placeholders", zero_catch_past_the_plus_group),
        ("detect_early_end", "fill_from_equation", no_last_catch),
        ("fill_zero_weights", "recover_from_ssb", zero_weight_and_no_spawning_time),
        ("recover_from_ssb", "fill_unestimated", no_last_recruits_and_no_spawning_time),
        ("rescale", "choose_equation", catch_in_another_unit),
        ("fill_unestimated", "fill_from_equation", no_last_recruits_or_their_catch),
        ("fill_or_refuse", "add_to_tables", unknown_weight_of_discards),
        ("add_to_tables", "even_out", landings_with_a_later_plus_group),
    ],
)
def test_the_result_is_right_only_in_this_order(tmp_path, monkeypatch, first, second, case):
    tables = make_tables()
    is_right = case(tables)
    assert is_right(read_assessment(save(tables, tmp_path)))

    repairs = list(order.REPAIRS)
    names = [repair.__name__ for repair in repairs]
    repairs.insert(names.index(second), repairs.pop(names.index(first)))
    monkeypatch.setattr(order, "REPAIRS", repairs)
    try:
        stock = read_assessment(tmp_path)
    except (InputError, ValueError):  # the second is from tables that differ in their ages
        return
    assert not is_right(stock)
