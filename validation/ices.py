"""ICES's reference points against those of the R package msy (eqsim)."""

import tempfile
from contextlib import chdir
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from validation.pipeline import Run
from validation.reference import REFERENCE, expected, within

POINTS = {
    "fmsy_unconstrained": "Fmsy_unconstrained",
    "fmsy_lower": "Fmsy_lower",
    "fmsy_upper": "Fmsy_upper",
    "landings": "MSY",
    "fp05_constant": "Fp05_constant",
    "fp05": "Fp05",
}
TOLERANCE = 0.1


def settings(row: Any) -> dict[str, Any]:
    """The stock file for a row of eqsim's results, whose trigger was Bpa."""
    folder, stock_id = ("fl_ple4", None) if row.stock == "ple4" else ("fl_icesStocks", row.stock)
    ages = [row.fbar_first, row.fbar_last]
    return {
        "assessment": {"path": str(REFERENCE / "corpus" / folder), "stock_id": stock_id},
        "framework": "ices",
        "ices": {"fbar_ages": ages, "blim": row.blim, "bpa": row.bpa, "btrigger": row.bpa},
    }


def eqsim() -> pd.DataFrame:
    """Six values for each of three stocks. Fp05 caps none of them, so all are unconstrained."""
    rows = []
    for row in expected("eqsim").itertuples():
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            Path("config/stocks").mkdir(parents=True)
            Path("config/stocks/x.yaml").write_text(yaml.safe_dump(settings(row)))
            ours = Run("x", Path(folder))["ices_reference_points"].set_index("name").value
        rows += [
            within(f"{row.stock} {name}", ours[name], getattr(row, key), TOLERANCE)
            for key, name in POINTS.items()
        ]
    return pd.DataFrame(rows)
