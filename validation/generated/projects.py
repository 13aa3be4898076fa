"""Random projects. Each gives finite tables that agree with a plain loop, or a clear refusal."""

import re
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fishref import Analysis, InputError
from validation.generated import plain
from validation.generated.stock_files import FEW, options
from validation.generated.stocks import Simulated, simulate

_ALWAYS_KNOWN = {
    "abc": ["abc"],
    "advice": ["abc", "ssb", "p_above_target", "p_above_limit"],
    "projection": ["ssb_mean", "catch_mean", "abc_mean", "p_above_target", "p_above_limit"],
    "mse": ["ssb_mean", "catch_mean", "abc_mean", "p_above_target", "p_above_limit"],
    "risk": ["mean_catch", "p_ever_below_limit"],
    "mse_risk": ["mean_catch", "p_ever_below_limit"],
}
_PYTHONS_WORDS = re.compile(r"\b(nan|inf|NoneType|out of bounds|broadcast|shape|dtype|Invalid)\b")
_SAME = 1e-6


def is_clear(error: InputError) -> bool:
    """Whether it has a place, a problem and a remedy, none of them in Python's words."""
    return all([error.place, error.problem, error.remedy]) and not _PYTHONS_WORDS.search(str(error))


def _fault_in(name: str, table: pd.DataFrame) -> str:
    numbers = table.select_dtypes("number")
    for column in numbers:
        values = numbers[column]
        if np.isinf(values).any():
            return f"{name}.{column} is infinite"
        if column in _ALWAYS_KNOWN.get(name, ()) and not (values >= 0).all():
            return f"{name}.{column} is missing or negative"
        if column.startswith("p_") and ((values < 0) | (values > 1 + 1e-12)).any():
            return f"{name}.{column} is no probability"
    return ""


def _models(analysis: Analysis, scenario: str) -> list[Any]:
    """The scenario's model, or each bootstrap of its average."""
    fitted = analysis.scenarios.components(scenario).set_index("component")
    draws = analysis.table("sr_average").query("scenario == @scenario")
    if draws.empty:
        return list(fitted.itertuples())
    shapes = fitted.drop(columns=draws.columns, errors="ignore")
    return list(draws.join(shapes, on="component").itertuples())


def _largest_difference(analysis: Analysis, stock: Simulated, chosen: dict[str, Any]) -> float:
    """From the plain loop, over futures in which the stock supplied every catch. NaN if none."""
    differences, projection = [], analysis.table("projection")
    for rule in analysis.table("control_rules").itertuples():
        loop, models = plain.PlainProjection(stock, chosen, rule), _models(analysis, rule.scenario)
        if any(model.trim > 0 and model.curve_gives == "mean" for model in models):
            continue  # the loop does not know the mean of a trimmed deviation
        for beta, ours in projection[projection.scenario == rule.scenario].groupby("beta"):
            if not ours.capped.any():
                theirs = loop.means(models, beta, len(ours), int(ours.replicates.iloc[0]))
                gap = abs(ours[theirs.columns].to_numpy() - theirs.to_numpy())
                differences.append((gap / theirs.ssb_mean.max()).max())
    return max(differences, default=np.nan)


def outcome(seed: int) -> tuple[str, str]:
    """`agrees`, `finite` if the loop cannot follow it, `refused` or `FAULT`; and the details."""
    stock = simulate(seed)
    chosen = options(stock, seed)
    with tempfile.TemporaryDirectory() as folder:
        stock.write(Path(folder, "tables"))
        try:
            analysis = Analysis(FEW | {"assessment": "tables"}, folder=folder).with_settings(chosen)
            faults = [_fault_in(name, analysis.table(name)) for name in analysis.tables]
        except InputError as error:
            return "refused" if is_clear(error) else "FAULT", str(error)
    if any(faults):
        return "FAULT", "; ".join(filter(None, faults))
    if analysis.table("advice").empty and not analysis.warnings():
        return "FAULT", "There is no advice, and no warning says why."
    difference = (
        _largest_difference(analysis, stock, chosen) if plain.can_follow(chosen) else np.nan
    )
    if difference > _SAME:
        return (
            "FAULT",
            f"The projection differs from the plain loop by {difference:.2g} of its SSB.",
        )
    return "agrees" if difference <= _SAME else "finite", ""
