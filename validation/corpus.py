"""Assessments as their owners published them, against the owners' own figures."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from fishref.errors import InputError
from fishref.readers.assessment import read_assessment
from fishref.readers.options import Assessment
from validation.plausibility import stock_run
from validation.reference import REFERENCE, STOCK_IDS, within
from validation.verdict import Miss

CORPUS = REFERENCE / "corpus"
REFUSED = {"fl_sol": "has no estimates"}
_MAKO = "the printed MSY is not an equilibrium of the model's own curve"
MISSES = {
    "cod_greenland ssb": Miss(
        "its SSB.csv runs four years past its tables: it is a later assessment's",
        difference=(-0.215, -0.195),
    ),
    "ss_mako330 msy": Miss(_MAKO, difference=(-0.175, -0.155)),
    "ss_mako330 ssb_msy": Miss(_MAKO, difference=(0.175, 0.195)),
}
_POINTS = {"b0": ("B0", "ssb"), "msy": ("MSY", "catch"), "ssb_msy": ("MSY", "ssb")}
_SMALL = {
    "diagnostics": {"bootstraps": 20, "msy_bootstraps": 0},
    "reference_points": {"replicates": 50},
    "projection": {"replicates": 50, "betas": [0.8], "years": 13},
    "mse": {"replicates": 20, "inner_replicates": 5},
    "steepness": {"simulations": 0},
}


def index() -> pd.DataFrame:
    """The owners' figures, by folder."""
    return pd.read_csv(CORPUS / "index.csv", index_col="folder")


def source(folder: str) -> dict[str, Any]:
    """What the stock file's `assessment` holds."""
    return {"path": str(CORPUS / folder), "stock_id": STOCK_IDS.get(folder)}


def ssb_row(folder: str, ssb: pd.Series) -> Iterator[dict[str, Any]]:
    """SSB in the owner's year. Where that is past the last year with F, in that last year."""
    own = index().loc[folder]
    if pd.notna(own.ssb):
        year, theirs = int(own.year), own.ssb
        if year not in ssb.index:
            year = ssb.index[-1]
            theirs = pd.read_csv(CORPUS / folder / "SSB.csv", index_col="Year").SSB[year]
        share = 0.02 if folder.startswith(("cod_", "taf_")) else 0.005
        yield within(f"{folder} ssb", ssb[year], theirs, share) | {"year": year}


def point_rows(folder: str, points: pd.DataFrame) -> Iterator[dict[str, Any]]:
    """B0, MSY and the SSB there, from the scenario `assessment`'s points by name."""
    for column, theirs in index().loc[folder, list(_POINTS)].dropna().items():
        name, quantity = _POINTS[column]
        yield within(f"{folder} {column}", points[quantity][name], theirs, 0.03)


def _rows(folder: str) -> Iterator[dict[str, Any]]:
    try:
        stock = read_assessment(Assessment(**source(folder)))
    except InputError as error:
        is_right = folder in REFUSED and REFUSED[folder] in str(error)
        yield {"case": f"{folder} is refused", "holds": is_right}
        return
    with stock_run(assessment=source(folder), **_SMALL) as run:
        run.file("page")
        yield from ssb_row(folder, run["history"].set_index("year").ssb)
        own = run["reference_points"].query("scenario == 'assessment'")
        yield from point_rows(folder, own.set_index("name"))
        advised = set(run["abc"].dropna(subset="abc").scenario)
        is_whole = stock.at_age is None or run["scenarios"].scenario.iloc[0] in advised
    yield {"case": f"{folder} report", "holds": is_whole}


def all_folders() -> pd.DataFrame:
    """Each folder, run to its report with few replicates. No figure compared depends on those."""
    return pd.DataFrame([row for folder in index().index for row in _rows(folder)])
