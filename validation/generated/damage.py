"""One cell, row or name of a good input is damaged. The advice must hold, or the place be named."""

import re
import tempfile
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from fishref import Analysis, InputError
from validation.generated.projects import is_clear
from validation.generated.stocks import simulate

STOCKS = 12
"""Each is damaged many times."""
_HARMLESS = 0.02
_VALUES = ("", "NA", "-9", "-1", "0", "#DIV/0!", "× 1,000")
_MOVES = ("row twice", "row shifted", "row missing", "year twice", "column twice")
_TITLES = {
    "naa": "numbers",
    "faa": r"\bF\b",
    "M": r"\bM\b|natural mortality",
    "waa": "weight",
    "maa": "maturity",
    "caa": "catch",
    "index": "index",
}


class Damage(NamedTuple):
    """`line` counts from 1, with the header. `heading` is that of the column."""

    table: str
    kind: str
    line: int
    year: int
    heading: str


def _settings(number: int) -> dict[str, Any]:
    """Every third stock is fitted by the VPA. One fixed model keeps AICc from flipping."""
    vpa = simulate(number).vpa() if number % 3 == 2 else None
    return {
        "assessment": {"path": "tables", "vpa": vpa},
        "recruitment": {"curves": ["HS"]},
        "scenarios": {"s": {"select": {"loss": "L2", "autocorrelation": "none"}}},
        "reference_points": {"replicates": 50, "years": 40},
        "projection": {"replicates": 50, "years": 4, "betas": 0.8},
    }


def _advice(folder: str, number: int) -> tuple[float, set[str]]:
    """The ABC, and the warnings on all that it rests on."""
    analysis = Analysis(_settings(number), folder=folder)
    abc = analysis.table("abc").abc
    stages = ("ingest", "per_recruit", "fits", "scenarios", "reference_points", "projection")
    said = {text for stage in stages for text in analysis.stage(stage).warnings}
    return abc.iloc[0] if len(abc) else np.nan, said


@cache
def _undamaged(number: int) -> tuple[float, set[str]]:
    with tempfile.TemporaryDirectory() as folder:
        simulate(number).write(Path(folder, "tables"))
        return _advice(folder, number)


def _spoil(folder: Path, tables: list[str], random: np.random.Generator) -> Damage:
    """Half of the damage falls on the last three years, which the future rests on."""
    table, kind = str(random.choice(tables)), str(random.choice([*_VALUES, *_MOVES]))
    file = folder / f"{table}.csv"
    rows = [line.split(",") for line in file.read_text().splitlines()]
    row = int(random.integers(len(rows) - 3 if random.random() < 0.5 else 1, len(rows)))
    column = int(random.integers(1, len(rows[0])))
    damage = Damage(table, kind, row + 1, int(rows[row][0]), rows[0][column])
    if kind == "× 1,000":
        rows[row][column] = repr(float(rows[row][column]) * 1000)
    elif kind in _VALUES:
        rows[row][column] = kind
    elif kind == "row twice":
        rows.insert(row, rows[row])
    elif kind == "row shifted":
        rows[row][1:] = [*rows[row][2:], ""]
    elif kind == "row missing":
        del rows[row]
    elif kind == "year twice":
        rows[row][0] = str(damage.year - 1)
    else:
        rows[0][column] = rows[0][column - 1 if column > 1 else 2]
        damage = damage._replace(line=1, heading=rows[0][column])
    file.write_text("".join(",".join(cells) + "\n" for cells in rows), encoding="utf-8")
    return damage


def names_the_place(text: str, damage: Damage) -> bool:
    """Whether a message has the table, and the year, line or repeated name."""
    has_table = f"{damage.table}.csv" in text or re.search(_TITLES[damage.table], text, re.I)
    if damage.table == "index" and damage.heading in text:
        has_table = True
    places = [rf"\b{damage.year}\b", rf"\b(line|row) {damage.line}\b"]
    if damage.kind in ("year twice", "row missing"):
        places.append(rf"\b{damage.year - 1}\b")
    if damage.kind == "row twice":
        places.append(rf"\b(line|row) {damage.line + 1}\b")
    if damage.kind == "column twice":
        places.append(rf"\b{re.escape(damage.heading)}\b")
    return bool(has_table and re.search("|".join(places), text))


def outcome(seed: int) -> tuple[str, str]:
    """`harmless`, `warned`, `refused` or `FAULT`; and the details."""
    number = seed % STOCKS
    has_vpa = _settings(number)["assessment"]["vpa"]
    tables = ["caa", "M", "waa", "maa", *(["index"] if has_vpa else ["naa", "faa"])]
    right, usual = _undamaged(number)
    with tempfile.TemporaryDirectory() as folder:
        simulate(number).write(Path(folder, "tables"))
        damage = _spoil(Path(folder, "tables"), tables, np.random.default_rng([seed, 3]))
        try:
            abc, said = _advice(folder, number)
        except InputError as error:
            is_named = is_clear(error) and names_the_place(str(error), damage)
            return "refused" if is_named else "FAULT", f"{damage}: {error}"
    if abs(abc - right) <= _HARMLESS * right:
        return "harmless", ""
    new = sorted(said - usual)
    if any(names_the_place(text, damage) for text in new):
        return "warned", ""
    return "FAULT", f"{damage}: the ABC is {abc:,.0f} in place of {right:,.0f}. {' '.join(new)}"
