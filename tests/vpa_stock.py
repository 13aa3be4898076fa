"""A simulated stock that meets a VPA's assumptions exactly, written without the library."""

import numpy as np
import pandas as pd

YEARS = np.arange(1995, 2025)
M, WEIGHT, MATURITY = 0.3, np.array([20.0, 60, 110, 160, 200]), np.array([0, 0.3, 1, 1, 1])
SELECTIVITY = np.array([0.3, 0.7, 0.9, 1, 1])
INDICES = {
    "young": {"kind": "N", "ages": 0},
    "eggs": "SSB",
    "trawl": {"kind": "Nm", "ages": [1, 2]},
}


def simulate(equation="pope", noise=0.0, reported=1.0):
    """The tables by `[year, age]` and the indices. `reported` scales each year's catch."""
    random = np.random.default_rng(3)
    f = (0.55 + 0.25 * np.sin(np.arange(len(YEARS)) / 4))[:, None] * SELECTIVITY
    numbers = np.zeros(f.shape)
    numbers[0] = 1000 * np.exp(-0.7 * np.arange(5))
    for row in range(1, len(YEARS)):
        left = numbers[row - 1] * np.exp(-f[row - 1] - M)
        numbers[row, 1:] = left[:-1]
        numbers[row, -1] += left[-1]
        ssb = numbers[row] @ (WEIGHT * MATURITY)
        numbers[row, 0] = 0.02 * min(ssb, 50_000) * random.lognormal(0, 0.3)
    caught = (
        -np.expm1(-f) * np.exp(-M / 2) if equation == "pope" else f / (f + M) * -np.expm1(-f - M)
    )
    index = {
        "young": numbers[:, 0] / 10,
        "eggs": numbers @ (WEIGHT * MATURITY) / 500,
        "trawl": (numbers * np.exp(-(f + M) / 2))[:, 1:3].sum(axis=1),
    }
    errors = random.lognormal(0, noise, (len(YEARS), 3))
    tables = {"naa": numbers, "faa": f, "caa": numbers * caught * np.reshape(reported, (-1, 1))}
    tables |= {
        name: 0 * f + values for name, values in (("M", M), ("waa", WEIGHT), ("maa", MATURITY))
    }
    return tables, pd.DataFrame(index, pd.Index(YEARS, name="year")) * errors


def write(folder, equation="pope", noise=0.0, reported=1.0, **vpa):
    """Write all but numbers and F. Gives the stock file's `assessment`."""
    folder.mkdir(exist_ok=True)
    tables, index = simulate(equation, noise, reported)
    for name in ("caa", "M", "waa", "maa"):
        pd.DataFrame(tables[name].T, columns=YEARS).to_csv(folder / f"{name}.csv")
    index.to_csv(folder / "index.csv")
    return {"path": str(folder), "catch_equation": equation, "vpa": {"indices": INDICES} | vpa}
