"""Our results for each Stock Synthesis model against what its own report prints."""

import re
import tempfile
from contextlib import chdir
from pathlib import Path

import pandas as pd

from fishref.files import read_bytes
from validation.pipeline import Run
from validation.reference import DATA, within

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
