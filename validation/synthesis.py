"""Our results for each Stock Synthesis model against what its own report prints."""

import re
import tempfile
from contextlib import chdir
from pathlib import Path

import numpy as np
import pandas as pd

from fishref import Biology, Stock
from fishref.files import read_bytes
from fishref.model.population import Population
from fishref.model.stock import AtAge
from fishref.readers.assessment import read_assessment
from fishref.reference.per_recruit import PerRecruit
from fishref.tuna.steepness_bias import BiasTrial
from validation.pipeline import Run
from validation.reference import CHECKOUT, DATA, within

MODELS = (
    "albacore_324",
    "albacore_330",
    "bigeye_324",
    "empirical_weights_330",
    "simple_330",
    "swordfish_324",
)
# The deterministic results compared here do not depend on the replicates.
_STOCK = (
    "assessment: '{}'\nscenarios: {{assessment: }}\nreference_points: "
    "{{replicates: 20}}\nsteepness: {{simulations: 0}}\n"
)


def _series(text: str, title: str) -> pd.Series:
    """SSB by year under a heading, summed over areas."""
    block = text[text.index(f"\n{title}") :].split("\n", 4)[4]
    rows = re.findall(r"(?m)^(\d+) TIME (.*)", re.split(r"(?m)^(?!\d)", block, maxsplit=1)[0])
    return pd.Series({int(year): sum(map(float, values.split())) for year, values in rows})


def model(name: str) -> pd.DataFrame:
    """The worst year of SSB and of dynamic B0, and MSY, SSB at MSY and B0."""
    path = next((DATA / f"ss3_{name}").iterdir())
    text = read_bytes(path).decode("latin-1").replace("\r", "").replace("\n ", "\n")
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        Path("config/stocks").mkdir(parents=True)
        Path("config/stocks/s.yaml").write_text(_STOCK.format(path), encoding="utf-8")
        run = Run("s", Path(folder))
        past, points = (
            run["dynamic_b0"].set_index("year"),
            run["reference_points"].set_index("name"),
        )
    rows = []
    for column, report, share in (("ssb", 2, 0.005), ("ssb_unfished", 1, 0.02)):
        theirs = _series(text, f"Spawning_Biomass_Report_{report}")
        worst = (past[column] / theirs - 1).abs().idxmax(skipna=False)
        rows.append(within(f"{name} {column}", past[column][worst], theirs[worst], share))
    for point, column, label in (
        ("MSY", "catch", "TotYield_MSY|Dead_Catch_MSY"),
        ("MSY", "ssb", "SSB_MSY"),
        ("B0", "ssb", "SSB_unfished"),
    ):
        printed = float(re.findall(rf"(?im)^(?:{label}) +(\S+)", text)[0])
        rows.append(within(f"{name} {point} {column}", points[column][point], printed, 0.03))
    return pd.DataFrame(rows)


def all_models() -> pd.DataFrame:
    """All six."""
    return pd.concat(map(model, MODELS))


def _steady_history(stock: Stock, years: int) -> tuple[AtAge, Biology]:
    """Published parameters as a history at constant F, in equilibrium with 31,427 recruits."""
    tables, biology = stock.ages(), stock.biology()
    steady = 31_427 * np.array(Population(biology).under(1.0).numbers_per_recruit())
    by_year = {k: np.repeat(v, years, axis=0) for k, v in vars(tables).items() if np.ndim(v) > 2}
    by_year |= {"years": 1975 + np.arange(years), "numbers": np.tile(steady, (years, 1, 1))}
    return AtAge(**vars(tables) | by_year), biology


def steepness_bias() -> pd.DataFrame:
    """Steepness estimated when the truth is 1, with and without the yellowfin paper's regimes.

    The yellowfin's life history is not published, so the bigeye example's stands in. A quarterly
    sd of 0.6 is about 0.3 for a year. This holds if the regimes bias the estimate low.
    """
    tables, biology = _steady_history(
        read_assessment(CHECKOUT / "resources/bigeye/parameters.yaml"), 35
    )
    trial = BiasTrial(1.0, 31_427, PerRecruit(biology).spr0, 0.3, count=1000)
    regimes = np.repeat([0.67, 1.19, 0.84], [8, 20, 7])
    random, shifted = trial.estimates(tables, "random"), trial.estimates(tables, regimes)
    rows = [
        {
            "case": case,
            "mean": found.mean(),
            "median": np.median(found),
            "q10": np.quantile(found, 0.1),
            "q90": np.quantile(found, 0.9),
        }
        for case, found in {"random deviations": random, "three regimes": shifted}.items()
    ]
    return pd.DataFrame(rows).assign(holds=shifted.mean() < random.mean())
