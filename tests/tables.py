"""A tiny assessment, and ways of saving it."""

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose

YEARS = list(range(2001, 2009))


def make_tables(equation="pope", plus_group=True, first_age=0, f_of_first_age=None):
    """Year × age frames by file name, with cohorts and catch that follow exactly."""
    random = np.random.default_rng(7)
    f, m = random.uniform(0.1, 0.9, (8, 4)).round(3), np.full((8, 4), 0.35)
    if f_of_first_age:
        f[:, 0] = f_of_first_age
    n = np.zeros((8, 4))
    n[0], n[:, 0] = [0, 4200, 1900, 1100], random.uniform(5000, 20000, 8)
    for year in range(1, 8):
        alive = n[year - 1] * np.exp(-f[year - 1] - m[year - 1])
        n[year, 1:] = alive[:-1] + np.array([0, 0, alive[-1] * plus_group])
    share = (
        (1 - np.exp(-f)) * np.exp(-m / 2)
        if equation == "pope"
        else f / (f + m) * (1 - np.exp(-f - m))
    )
    weight = (np.array([40, 410, 1230, 2380]) * random.uniform(0.9, 1.1, (8, 4))).round(1)
    arrays = {"naa": n, "faa": f, "M": m, "waa": weight, "caa": n * share}
    arrays["maa"] = np.tile([0, 0.5, 1, 1], (8, 1))
    return {
        name: pd.DataFrame(a.round(5), YEARS, range(first_age, first_age + 4))
        for name, a in arrays.items()
    }


def save(tables, folder):
    folder.mkdir(exist_ok=True)
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv", index_label="year")
    return folder


def assert_same(stock, tables):
    read = stock.at_age
    assert (read.years.tolist(), read.first_age) == (YEARS, tables["naa"].columns[0])
    names = {
        "naa": "numbers",
        "faa": "f",
        "M": "m",
        "waa": "weight",
        "maa": "maturity",
        "caa": "catch",
    }
    for file, name in names.items():
        assert_allclose(getattr(read, name).reshape(8, 4), tables[file], rtol=1e-12, err_msg=name)
