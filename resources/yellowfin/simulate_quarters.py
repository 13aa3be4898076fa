"""Write the example's table: `python resources/yellowfin/simulate_quarters.py`.

The series is simulated. A step is a quarter, and recruitment does not depend on SSB at all. M and
fecundity are the females' in the IATTC's 2018 assessment of the eastern Pacific stock, and the
regimes' levels are those of Maunder and Aires-da-Silva (2012). All else is assumed.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
import scipy

SEED = 2012
REGIMES = np.repeat([0.67, 1.19, 0.84], [32, 80, 28])
SD = 0.55
SPR = 0.26
M = np.array([
    0.7, 0.6, 0.5, 0.44, 0.38, 0.32, 0.26, 0.2, 0.2005, 0.2137, 0.2603, 0.3247, 0.3805, 0.4185,
    0.4416, 0.4551, 0.463, 0.4677, 0.4705, 0.4723, 0.4735, 0.4743, 0.4749, 0.4753, 0.4755, 0.4757,
    0.4759, 0.476, 0.4761, 0.4762,
])  # fmt: skip
FECUNDITY = np.array([
    0, 0, 0, 0, 0, 5.67e-05, 0.00716, 0.0665, 0.237, 0.529, 0.915, 1.359, 1.836, 2.325, 2.812,
    3.282, 3.728, 4.142, 4.52, 4.859, 5.16, 5.424, 5.653, 5.85, 6.019, 6.162, 6.284, 6.386, 6.472,
    6.545,
])  # fmt: skip
AGES = np.arange(len(M))
SELECTIVITY = 1 / (1 + np.exp((7 - AGES) / 1.5))
WEIGHT = 160 * (1 - np.exp(-0.11 * (AGES + 0.5))) ** 3  # kg
MATURITY = FECUNDITY / WEIGHT / max(FECUNDITY / WEIGHT)  # so that SSB goes with fecundity


def per_recruit(f: np.ndarray) -> np.ndarray:
    """Equilibrium numbers at age."""
    numbers = np.exp(M + f - np.cumsum(M + f))
    numbers[-1] /= 1 - np.exp(-M[-1] - f[-1])
    return numbers


def simulate(seed: int = SEED) -> pd.DataFrame:
    """A row for each quarter and age, with numbers in thousands. Quarters count from 1001."""
    spr = SPR * per_recruit(0 * M) @ FECUNDITY
    peak = scipy.optimize.brentq(lambda x: per_recruit(x * SELECTIVITY) @ FECUNDITY - spr, 0, 2)
    f, noise = (
        peak * SELECTIVITY,
        np.random.default_rng(seed).normal(-(SD**2) / 2, SD, len(REGIMES)),
    )
    numbers, rows = 1e5 * REGIMES[0] * per_recruit(f), []
    for quarter, recruits in enumerate(1e5 * REGIMES * np.exp(noise), start=1001):
        numbers[0] = recruits
        tables = {"naa": numbers, "faa": f, "M": M, "waa": WEIGHT, "maa": MATURITY}
        rows.append(pd.DataFrame({"year": quarter, "age": AGES, **tables}))
        survivors = numbers * np.exp(-M - f)
        numbers = np.roll(survivors, 1)
        numbers[-1] += survivors[-1]
    return pd.concat(rows)


if __name__ == "__main__":
    path = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent / "assessment.csv"
    text = simulate().to_csv(index=False, float_format="%.5g", lineterminator="\n")
    path.write_bytes(f"# Simulated data: not a real stock\n{text}".encode())
