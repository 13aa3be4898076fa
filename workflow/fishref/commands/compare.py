"""`fishref compare`: what moved between two runs, as a table and an overlay figure."""

import hashlib
import sys
from argparse import Namespace
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from fishref.config.stock import StockConfig
from fishref.errors import InputError
from fishref.frameworks import FRAMEWORKS
from fishref.frameworks.protocol import Compared
from fishref.model.rules import PARTS
from fishref.reporting.figures import style
from fishref.reporting.figures.drawing import render
from fishref.settings.base import plain
from fishref.steps.provenance import flatten, left_behind, read_records
from fishref.tables.parquet import read_table, write_csv
from fishref.tables.stored_stock import read_stock

Facts = dict[tuple[str, str], Any]
"""Values by section and item."""

_COMPARED = {
    "history": Compared("inputs", ["year"], ["ssb", "recruits", "catch"]),
    "scenarios": Compared(
        "model", ["scenario", "component"], ["model", "regime", "weight", "a", "b", "sd", "rho"]
    ),
    "control_rules": Compared("reference points", ["scenario"], PARTS),
    "advice": Compared(
        "advice",
        ["scenario"],
        [
            *("beta", "status_year", "ssb", "ssb_ratio", "f_ratio"),
            *("abc_year", "abc", "p_above_target", "p_above_limit"),
        ],
    ),
    **{name: how for framework in FRAMEWORKS.values() for name, how in framework.compared.items()},
}
_DEFAULTS = flatten(plain(StockConfig.model_validate({"assessment": "."})) | {"averaged_draws": 0})
_UNRECORDED: Facts = {("settings", key): value for key, value in _DEFAULTS.items()}
"""What is taken to have held where no stage read a key, or the run is older than the key."""
_SECTIONS = ["stocks", "inputs", "settings", "model", "reference points", "advice"]
_HISTORY_ROWS_PRINTED = 9


def _stocks(path: Path) -> dict[str, Path]:
    for pattern in ("results/*/data/stock.parquet", "*/data/stock.parquet", "data/stock.parquet"):
        if found := sorted(path.resolve().glob(pattern)):
            return {file.parents[1].name: file.parents[1] for file in found}
    raise InputError(str(path), "There are no results here.", "Name a project that has been run.")


def _table(folder: Path, name: str) -> pd.DataFrame:
    path = folder / "data" / f"{name}.parquet"
    return read_table(path) if path.exists() else pd.DataFrame()


def _facts(folder: Path) -> Facts:
    facts = dict(_UNRECORDED)
    for record in read_records(folder):
        facts |= {("inputs", Path(n).name): sum_[:12] for n, sum_ in record["raw_files"].items()}
        if record["rule"] != "fits":  # all that it adds is a digest of the scenarios
            facts |= {("settings", key): v for key, v in flatten(record["settings"]).items()}
    for name, (section, keys, columns) in _COMPARED.items():
        for row in _table(folder, name).to_dict("records"):
            label = " ".join(str(row[key]) for key in keys)
            facts |= {
                (section, f"{name}: {label} {c}"): row[c] for c in columns if pd.notna(row[c])
            }
    return facts


def _warn_of_old_tables(folder: Path) -> None:
    """A run that failed, or that was asked for one table, leaves the later ones as they were."""
    old = {Path(path).name for path in left_behind(read_records(folder))}
    names = [name for name in _COMPARED if f"{name}.parquet" in old and len(_table(folder, name))]
    if names:
        print(
            f"fishref: {folder} has tables left from an earlier run, whose changes cannot show: "
            f"{', '.join(names)}. Run the workflow to its end, and compare again.",
            file=sys.stderr,
        )


def _code(*folders: Path) -> list[Facts]:
    """For each run, one checksum of the code of the steps that made tables in both."""
    runs = [
        {r["rule"]: r["code"] for r in read_records(folder) if ".csv" in "".join(r["outputs"])}
        for folder in folders
    ]
    shared = sorted(set.intersection(*map(set, runs)))
    digests = (hashlib.sha256("".join(run[rule] for rule in shared).encode()) for run in runs)
    return [{("settings", "code"): digest.hexdigest()[:12]} for digest in digests]


def _changes(stock: str, before: Facts, after: Facts) -> Iterator[dict[str, Any]]:
    for key in dict.fromkeys([*after, *before]):
        old, new = before.get(key), after.get(key)
        numbers = isinstance(old, float) and isinstance(new, float) and old != 0
        change = new / old - 1 if numbers else None  # type: ignore[operator]
        if old != new and (change is None or abs(change) > 1e-12):
            row = {"stock": stock, "section": key[0], "item": key[1]}
            yield row | {"before": old, "after": new, "change": change}


def _overlay(runs: dict[str, Path], figure: Figure) -> None:
    panels = dict(zip(("ssb", "recruits", "catch"), figure.subplots(1, 3), strict=True))
    for index, (label, folder) in enumerate(runs.items()):
        colour, history = (style.ORANGE, style.BLUE)[index], _table(folder, "history")
        advice, future = _table(folder, "advice").head(1), _table(folder, "projection")
        for name, axes in panels.items():
            axes.plot(history.year, history[name], color=colour, lw=2.6 - 1.4 * index, label=label)
            for lead in advice.itertuples():
                rows = future[(future.scenario == lead.scenario) & (future.beta == lead.beta)]
                projected = f"{label}: projected, β = {lead.beta:g}"
                axes.plot(rows.year, rows[f"{name}_mean"], "--", color=colour, label=projected)
                if name == "ssb":
                    axes.axhline(lead.sb_target, color=colour, ls=":", label=f"{label}: target")
    stock = read_stock(folder / "data" / "stock.parquet")
    labels = {"SSB": stock.ssb_unit, "Recruits": stock.numbers_unit, "Catch": stock.biomass_unit}
    for axes, (title, unit) in zip(panels.values(), labels.items(), strict=True):
        style.finish(axes, "Year", f"{title} ({unit or 'input units'})", whole_x=True)
    style.legend(figure, 3)


def _print(changes: pd.DataFrame) -> None:
    def show(value: Any) -> str:
        return (
            "-"
            if value is None or value != value
            else f"{value:.6g}"
            if isinstance(value, float)
            else str(value)[:40]
        )

    is_history = changes["item"].str.startswith("history:")
    hidden = changes[is_history].groupby("stock").head(-_HISTORY_ROWS_PRINTED).index
    shown = changes.drop(hidden)
    shown = shown.assign(
        before=shown.before.map(show),
        after=shown.after.map(show),
        change=shown.change.map(lambda share: "" if pd.isna(share) else f"{share:+.1%}"),
    )
    print(shown.to_string(index=False) if len(shown) else "Nothing changed.")
    if len(hidden):
        print(f"{len(hidden)} changes in earlier years of the history are only in the CSV.")


def main(options: Namespace) -> int:
    """Print the changes, and write them and a figure for each stock into the output folder."""
    before, after = _stocks(options.before), _stocks(options.after)
    if len(before) == len(after) == 1:
        before = dict(zip(after, before.values(), strict=True))
    options.output.mkdir(parents=True, exist_ok=True)
    rows: list[dict[str, Any]] = []
    for name in dict.fromkeys([*after, *before]):
        if name not in before or name not in after:
            present = [
                {("stocks", name): "present"} if name in run else {} for run in (before, after)
            ]
            rows += _changes(name, *present)
            continue
        old, new = _code(before[name], after[name])
        old, new = _facts(before[name]) | old, _facts(after[name]) | new
        rows += sorted(_changes(name, old, new), key=lambda row: _SECTIONS.index(row["section"]))
        draw = partial(_overlay, {"before": before[name], "after": after[name]})
        stamp = "Simulated data: not a real stock" if new.get(("settings", "simulated")) else ""
        for kind, image in render(style.Plot(name, "", "", "", (), draw, 3.2), stamp).items():
            (options.output / f"{name}.{kind}").write_bytes(image)
    columns = ["stock", "section", "item", "before", "after", "change"]
    changes = pd.DataFrame(rows, columns=columns, dtype=object)
    write_csv(changes.where(changes.notna(), None).to_dict("list"), options.output / "changes.csv")
    _print(changes)
    for folder in (*before.values(), *after.values()):
        _warn_of_old_tables(folder)
    print(f"The table and the overlay figures are in {options.output}.")
    return 0
