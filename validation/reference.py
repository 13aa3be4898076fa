"""Where the reference material is, and the form that every comparison takes."""

import os
from pathlib import Path
from typing import Any

import pandas as pd

from fishref.model.stock import Stock
from fishref.readers.assessment import read_assessment
from fishref.readers.options import Assessment

CHECKOUT = Path(__file__).resolve().parents[1]
REFERENCE = Path(os.environ.get("FISHREF_REFERENCE", CHECKOUT.parent / "shared")).resolve()
DATA = REFERENCE / "data"
STOCK_IDS = {"fl_icesStocks": "codNS"}
"""For the one input that is a list of assessments."""
MISSING = f"no reference material in {REFERENCE}; set FISHREF_REFERENCE to its folder"


def expected(name: str) -> pd.DataFrame:
    """A table of values to reproduce."""
    return pd.read_csv(REFERENCE / "expected" / f"{name}.csv")


def published(name: str) -> pd.DataFrame:
    """A paper's printed figures, which come with the project."""
    return pd.read_csv(Path(__file__).with_name("published") / f"{name}.csv")


def stock(name: str, **options: Any) -> Stock:
    """One of the real assessments."""
    return read_assessment(Assessment(path=str(DATA / name), **options))


def compared(case: str, ours: float, theirs: float, tolerance: float) -> dict[str, Any]:
    """One row of a comparison; `tolerance` is absolute."""
    return {
        "case": case,
        "ours": ours,
        "theirs": theirs,
        "difference": ours / theirs - 1 if theirs else ours,
        "holds": bool(abs(ours - theirs) <= tolerance),
    }


def within(case: str, ours: float, theirs: float, share: float) -> dict[str, Any]:
    """One row of a comparison with a relative tolerance."""
    return compared(case, ours, theirs, share * abs(theirs))
