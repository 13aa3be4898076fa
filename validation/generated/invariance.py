"""The same stock, said in another way, gets the same advice."""

import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from fishref import Analysis
from validation.generated.stock_files import FEW
from validation.generated.stocks import Simulated, simulate

_SAME = 1e-4
"""A search stops within about this of its optimum, and its path depends on the last digits."""
_SCENARIOS = {
    "hockey": {"select": {"curve": "HS", "loss": "L2", "autocorrelation": "none"}},
    "ricker": {"select": {"curve": "RI", "loss": "L2", "autocorrelation": "two_stage"}},
}


class Telling(NamedTuple):
    """A stock and its settings. Its biomass is `scale` times, and its years `shift` after, ours."""

    stock: Simulated
    settings: dict[str, Any]
    scale: float = 1.0
    shift: int = 0


def _other_units(plain: Telling) -> Telling:
    """Thousands and kg with `units`, which must give the tonnes that millions and grams are."""
    factors = {"naa": 1e3, "caa": 1e3, "waa": 1e-3}
    tables = {name: table * factors.get(name, 1) for name, table in plain.stock.tables.items()}
    units = {"units": {"numbers": "thousand", "weight": "kg"}}
    return Telling(replace(plain.stock, tables=tables), plain.settings | units)


def _rescaled(plain: Telling) -> Telling:
    """Single fish without `units`, and indices on another scale."""
    factors = {"naa": 1e6, "caa": 1e6}
    tables = {name: table * factors.get(name, 1) for name, table in plain.stock.tables.items()}
    stock = replace(plain.stock, tables=tables, indices=plain.stock.indices * [1e-5, 7, 1e4])
    return Telling(stock, plain.settings, scale=1e6)


def _shifted_years(plain: Telling) -> Telling:
    def earlier(table: pd.DataFrame) -> pd.DataFrame:
        return table.set_axis(table.index - 37)

    tables = {name: earlier(table) for name, table in plain.stock.tables.items()}
    stock = replace(plain.stock, tables=tables, indices=earlier(plain.stock.indices))
    return Telling(stock, plain.settings, shift=-37)


def _reordered(plain: Telling) -> Telling:
    """The indices' columns, and the scenarios where that does not change whose rule it is."""
    stock = replace(plain.stock, indices=plain.stock.indices.iloc[:, ::-1])
    if "scenarios" not in plain.settings:
        return Telling(stock, plain.settings)
    return Telling(stock, plain.settings | {"scenarios": dict(reversed(_SCENARIOS.items()))})


def _newest_first(plain: Telling) -> Telling:
    tables = {name: table.iloc[::-1] for name, table in plain.stock.tables.items()}
    return Telling(replace(plain.stock, tables=tables), plain.settings)


def _unfinished_age(plain: Telling) -> Telling:
    """Every table has the heading of one more age, and nothing under it."""
    ages = [*plain.stock.ages, plain.stock.ages[-1] + 1]
    tables = {name: table.reindex(columns=ages) for name, table in plain.stock.tables.items()}
    return Telling(replace(plain.stock, tables=tables), plain.settings)


WAYS: list[Callable[[Telling], Telling]] = [
    _other_units,
    _rescaled,
    _shifted_years,
    _reordered,
    _newest_first,
    _unfinished_age,
]


def _results(telling: Telling) -> pd.DataFrame:
    with tempfile.TemporaryDirectory() as folder:
        telling.stock.write(Path(folder, "tables"))
        analysis = Analysis(telling.settings, folder=folder)
        projected = analysis.table("projection").rename(columns={"scenario": "assumed"})
        table = pd.concat([projected.assign(truth=""), analysis.table("mse")])
    table = table.assign(year=table.year - telling.shift)
    table = table.sort_values(["truth", "assumed", "beta", "year"]).reset_index(drop=True)
    amounts = table[["ssb_mean", "catch_mean", "abc_mean"]] / telling.scale
    return amounts.assign(year=table.year)


def outcome(seed: int) -> tuple[str, str]:
    """`same` or `FAULT`, and the details. The seeds go through the ways and the kinds of stock."""
    stock, way, kind = simulate(seed), WAYS[seed % len(WAYS)], seed // len(WAYS) % 4
    settings: dict[str, Any] = FEW | {"assessment": {"path": "tables"}}
    if kind % 2:
        settings["assessment"]["vpa"] = stock.vpa()
    if kind < 2:
        settings |= {"scenarios": _SCENARIOS, "projection": FEW["projection"] | {"betas": 0.8}}
    else:
        settings["framework"] = "ices"
    plain = Telling(stock, settings)
    usual, other = _results(plain), _results(way(plain))
    name = f"{way.__name__.strip('_')}, {settings.get('framework', 'fra')}, VPA {bool(kind % 2)}"
    if usual.shape != other.shape or not usual.year.equals(other.year):
        return "FAULT", f"{name}: the rows differ."
    difference = np.max((abs(usual - other) / usual.max()).fillna(0).to_numpy(), initial=0)
    return ("same", "") if difference <= _SAME else ("FAULT", f"{name}: off by {difference:.2g}.")
