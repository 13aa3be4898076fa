"""Write the simulated example's tables: `python resources/simulated/simulate.py`.

The stock is invented. Its dynamics are written out here, apart from fishref's engine, so that
what fishref reads and recovers can be checked against them.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

SEED = 2020
YEARS = np.arange(1965, 2025)
SHIFTS = (1985, 2000)
# Hockey sticks: a in recruits per gram, b in tonnes, sd on the log scale.
# The regimes lie six sd apart, so that the shift years can be told from noise.
REGIMES = {"A": (0.02, 150_000.0, 0.2), "B": (0.07, 150_000.0, 0.2)}
M = 0.35
WEIGHT = np.array([25.0, 70, 130, 190, 240, 290])  # grams, ages 0 to 5+
MATURITY = np.array([0.0, 0.2, 0.8, 1, 1, 1])
SELECTIVITY = np.array([0.25, 0.6, 0.9, 1, 1, 1])
# Overfishing and then restraint give the normal regime SSB on both sides of its break.
PEAK_F = {1965: 0.3, 1972: 0.5, 1984: 0.9, 1990: 1.1, 1999: 1.2, 2008: 0.7, 2016: 0.55, 2024: 0.5}


def simulate(seed: int = SEED) -> dict[str, np.ndarray]:
    """The tables, `[year, age]`, with numbers in millions and Baranov's catch."""
    random = np.random.default_rng(seed)
    shape = (len(YEARS), len(WEIGHT))
    peak = np.interp(YEARS, list(PEAK_F), list(PEAK_F.values()))
    f = (peak * random.lognormal(0, 0.08, len(YEARS)))[:, None] * SELECTIVITY
    f *= random.lognormal(0, 0.05, shape)
    weight = WEIGHT * random.lognormal(0, 0.03, shape)
    numbers = np.zeros(shape)
    numbers[0] = 3000 * np.exp(-0.6 * np.arange(len(WEIGHT)))
    for row, year in enumerate(YEARS):
        if row:
            survivors = numbers[row - 1] * np.exp(-f[row - 1] - M)
            numbers[row, 1:] = survivors[:-1]
            numbers[row, -1] += survivors[-1]
        ssb = (numbers[row] * weight[row] * MATURITY).sum()
        a, b, sd = REGIMES["B" if SHIFTS[0] <= year < SHIFTS[1] else "A"]
        numbers[row, 0] = a * min(ssb, b) * random.lognormal(0, sd)
    return {
        "naa": numbers,
        "faa": f,
        "caa": numbers * f / (f + M) * (1 - np.exp(-f - M)),
        "waa": weight,
        "maa": np.broadcast_to(MATURITY, shape),
        "M": np.full(shape, M),
    }


def indices(tables: dict[str, np.ndarray], seed: int = SEED) -> pd.DataFrame:
    """Three indices of the last 25 years, with lognormal errors of 0.2, 0.1 and 0.15."""
    numbers, z = tables["naa"], tables["faa"] + M
    true = {
        "larvae": numbers[:, 0] / 100,
        "eggs": (numbers * tables["waa"] * MATURITY).sum(axis=1) / 1000,
        "trawl": (numbers * np.exp(-z / 2))[:, 1:].sum(axis=1) / 50,
    }
    errors = np.random.default_rng([seed, 1]).lognormal(0, [0.2, 0.1, 0.15], (len(YEARS), 3))
    return (pd.DataFrame(true, pd.Index(YEARS, name="year")) * errors).tail(25)


def write(folder: Path) -> None:
    """Write one CSV for each table, each headed as simulated."""
    folder.mkdir(exist_ok=True)
    arrays, years = simulate(), pd.Index(YEARS, name="year")
    tables = {
        name: pd.DataFrame(values, years, [*"01234", "5+"]) for name, values in arrays.items()
    }
    for name, table in (tables | {"index": indices(arrays)}).items():
        text = table.to_csv(float_format="%.7g", lineterminator="\n")
        (folder / f"{name}.csv").write_bytes(f"# Simulated data: not a real stock\n{text}".encode())


if __name__ == "__main__":
    write(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent / "assessment")
