"""A simulated stock with a random life history and past, and its tables as files."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

INDICES = {"young": {"kind": "N"}, "eggs": {"kind": "SSB"}, "trawl": {"kind": "B"}}


@dataclass(frozen=True)
class Simulated:
    """`tables` are year × age, by their files' names. Numbers are in millions and weights in g."""

    tables: dict[str, pd.DataFrame]
    indices: pd.DataFrame
    equation: str

    @property
    def years(self) -> list[int]:
        """The assessed years."""
        return self.tables["naa"].index.tolist()

    @property
    def ages(self) -> list[int]:
        """The last is a plus group."""
        return self.tables["naa"].columns.tolist()

    @property
    def ssb(self) -> pd.Series:
        """At the start of each year, in tonnes."""
        return (self.tables["naa"] * self.tables["waa"] * self.tables["maa"]).sum(axis=1)

    @property
    def catch(self) -> pd.Series:
        """Each year's, in tonnes."""
        return (self.tables["caa"] * self.tables["waa"]).sum(axis=1)

    def vpa(self) -> dict[str, object]:
        """The settings of a VPA that says what each index measures."""
        return {"indices": INDICES | {"young": {"kind": "N", "ages": self.ages[0]}}}

    def write(self, folder: Path) -> None:
        """A CSV file for each table, and one of the indices."""
        folder.mkdir(parents=True, exist_ok=True)
        for name, table in {**self.tables, "index": self.indices}.items():
            table.to_csv(folder / f"{name}.csv", index_label="year")


def share_caught(f: np.ndarray, m: np.ndarray, equation: str) -> np.ndarray:
    """The share of the fish at the start of a year that its catch takes."""
    if equation == "pope":
        return (1 - np.exp(-f)) * np.exp(-m / 2)
    return f / (f + m) * (1 - np.exp(-f - m))


def simulate(seed: int) -> Simulated:
    """One in four is fished hard at the end, and so is depleted."""
    random = np.random.default_rng([seed, 1])
    ages = random.integers(0, 3) + np.arange(random.integers(4, 10))
    years = 2024 - random.integers(0, 3) - np.arange(random.integers(20, 36))[::-1]
    shape, place = (len(years), len(ages)), np.arange(len(ages))
    m = np.broadcast_to(random.uniform(0.15, 0.6) * random.choice([1, 0.93]) ** place, shape)
    weight = random.uniform(100, 3000) * (1 - np.exp(-0.4 * (place + 1))) ** 3
    weight = weight * random.lognormal(0, 0.04, shape)
    maturity = np.broadcast_to(np.clip(place / random.uniform(1, 3), 0, 1), shape)
    selectivity = np.minimum((place + 1) / random.uniform(1.5, 4), 1)
    ends = random.uniform(0.3, 1.0), 4.0 if random.random() < 0.25 else random.uniform(0.6, 1.6)
    level = np.interp(np.arange(len(years)), [0, len(years) / 2, len(years)], [ends[0], 2, ends[1]])
    f = m[0, -1] * level[:, None] * selectivity * random.lognormal(0, 0.08, shape)

    unfished = np.exp(-np.cumsum([0, *m[0, :-1]]))
    unfished[-1] /= 1 - np.exp(-m[0, -1])
    plateau, sd = random.uniform(50, 5000), random.uniform(0.2, 0.6)
    threshold = random.uniform(0.1, 0.3) * plateau * unfished @ (weight[0] * maturity[0])
    numbers, ssb = np.zeros(shape), np.zeros(len(years))
    numbers[0] = plateau * unfished * np.exp(-np.cumsum([0, *f[0, :-1]]))
    ssb[0] = numbers[0] @ (weight[0] * maturity[0])
    for year in range(1, len(years)):
        alive = numbers[year - 1] * np.exp(-f[year - 1] - m[year - 1])
        numbers[year, 1:] = alive[:-1]
        numbers[year, -1] += alive[-1]
        ssb[year] = numbers[year] @ (weight[year] * maturity[year])
        parents = ssb[max(year - ages[0], 0)]
        numbers[year, 0] = plateau * min(parents / threshold, 1) * random.lognormal(0, sd)

    equation = str(random.choice(["pope", "baranov"]))
    arrays = {"naa": numbers, "faa": f, "M": m, "waa": weight, "maa": maturity}
    arrays["caa"] = numbers * share_caught(f, m, equation)
    seen = {"young": numbers[:, 0], "eggs": ssb, "trawl": (numbers * weight).sum(axis=1)}
    indices = pd.DataFrame(seen, years) * random.lognormal(-3, 0.15, (len(years), len(seen)))
    tables = {name: pd.DataFrame(values, years, ages) for name, values in arrays.items()}
    return Simulated(tables, indices, equation)
