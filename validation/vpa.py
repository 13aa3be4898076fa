"""The VPA against frasyr's, each case read as a folder with its `settings.json`."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from fishref import Assessment, fit_vpa, read_assessment, retrospective
from fishref.vpa.fit import TOTALS, VpaFit
from validation.reference import REFERENCE

CASES = REFERENCE / "vpa"
TOLERANCE = 1e-4
_DIVERGING, _UNBOUNDED = "10", "16"


def names() -> list[str]:
    """The cases."""
    return sorted(path.parent.name for path in CASES.glob("*/settings.json"))


def refitted(path: object) -> VpaFit:
    """The VPA of an input, with the settings that it holds."""
    vpa = read_assessment(Assessment.model_validate({"path": str(path), "vpa": True})).vpa
    assert vpa
    return fit_vpa(vpa.data, vpa.model)


def _row(case: str, ours: Any, theirs: Any, relative: bool = True) -> dict[str, Any]:
    ours, theirs = np.broadcast_arrays(ours, theirs)
    gaps = abs(ours - theirs) / (np.maximum(abs(theirs), 1e-12) if relative else 1)
    worst = float(np.max(gaps[np.isfinite(theirs)]))
    return {"case": case, "largest_difference": worst, "holds": worst <= TOLERANCE}


def _peels(name: str, fit: VpaFit) -> Iterator[dict[str, Any]]:
    theirs = pd.read_csv(CASES / name / "mohn.csv", index_col="peel")
    found = retrospective(fit, gaps_are_late=True)
    for quantity, column in zip(TOTALS, ("N", "B", "SSB", "R", "F"), strict=True):
        ours = found.differences(quantity)
        ours_by_row = [*(ours.get(peel, np.nan) for peel in range(1, 6)), found.rho(quantity)]
        # In that case F runs off from the third peel on, and frasyr misses the fifth's optimum.
        rows = slice(2 if quantity == "f" else 4) if name[:2] == _DIVERGING else slice(None)
        yield _row(f"{name} peels {quantity}", ours_by_row[rows], theirs[column].iloc[rows], False)
    if name[:2] == _DIVERGING:
        better = pd.read_csv(CASES / name / "mohn_better.csv").objective.iloc[0]
        yield _row(f"{name} peel 5 objective", found.peels[5].objective, better, False)


def case(name: str) -> pd.DataFrame:
    """The largest difference in each quantity."""
    folder = CASES / name
    fit, theirs = refitted(folder), pd.read_csv(folder / "fit.csv", index_col="quantity").value
    tables = {"naa": fit.numbers} | ({} if name[:2] == _UNBOUNDED else {"faa": fit.f})
    rows = [
        _row(f"{name} {table}", ours, pd.read_csv(folder / f"{table}.csv", index_col=0).T)
        for table, ours in tables.items()
    ]
    rows.append(_row(f"{name} objective", fit.objective, theirs["objective"], False))
    for key, ours in {"q": fit.q, "b": fit.power, "sigma": fit.sigma}.items():
        if len(ours):
            rows.append(_row(f"{name} {key}", ours, np.array(theirs[key])))
    rows.append({"case": f"{name} flags", "holds": bool(fit.flags) == (name[:2] == _UNBOUNDED)})
    return pd.DataFrame([*rows, *(_peels(name, fit) if (folder / "mohn.csv").exists() else ())])


def all_cases() -> pd.DataFrame:
    """All 16, and the two stored results of the corpus against their own numbers."""
    rows = []
    for name in ("fr_pms", "fr_pgs"):
        path = str(REFERENCE / "corpus" / name)
        stored = read_assessment(path).ages().numbers[:, 0]
        rows.append(_row(f"{name} naa", refitted(path).numbers[: len(stored)], stored))
    return pd.concat([*map(case, names()), pd.DataFrame(rows)])
