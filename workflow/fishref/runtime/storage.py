"""Tables and stocks as Parquet, and tables as CSV."""

import json
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from fishref.errors import InputError
from fishref.model.curves import Curve
from fishref.model.recruits import RecruitmentModel
from fishref.model.stock import AtAge, Benchmark, History, Stock
from fishref.notes import Note

FORMAT_VERSION = 1
_VERSION_KEY = b"fishref_format_version"
_STOCK_KEY = b"fishref_stock"
VERSION_METADATA = {_VERSION_KEY: str(FORMAT_VERSION).encode()}
_BY_FLEET = ("f", "catch", "catch_weight")
_BY_SEX = (
    "numbers", "m", "weight", "maturity", "spawning_weight", "f_before_spawning",
    "m_before_spawning",
)  # fmt: skip


def open_parquet(path: Path) -> pq.ParquetFile:
    """Open one of our Parquet files, refusing a format that this release does not know."""
    try:
        file = pq.ParquetFile(path)
    except (OSError, pa.ArrowException):
        remedy = "Delete it if it exists, and run the workflow again."
        raise InputError(str(path), "The file is missing or damaged.", remedy) from None
    version = (file.schema_arrow.metadata or {}).get(_VERSION_KEY, b"")
    if not version.isdigit() or int(version) > FORMAT_VERSION:
        raise InputError(
            str(path),
            f"The file has format version {version.decode() or 'none'}, and this fishref reads "
            f"up to {FORMAT_VERSION}.",
            "Upgrade fishref, or delete the file and run the workflow again.",
        )
    return file


def write_table(
    frame: pd.DataFrame, path: Path, metadata: dict[bytes, bytes] | None = None
) -> None:
    """Write Parquet with the format version."""
    table = pa.Table.from_pandas(frame, preserve_index=False, nthreads=1)
    pq.write_table(table.replace_schema_metadata(VERSION_METADATA | (metadata or {})), path)


def read_table(path: Path) -> pd.DataFrame:
    """Read Parquet that `write_table` wrote."""
    return open_parquet(path).read(use_threads=False).to_pandas(use_threads=False)


def _inert(value: object) -> object:
    is_formula = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if is_formula else value


def write_csv(frame: pd.DataFrame, path: Path) -> None:
    """Write at full precision. Text that a spreadsheet would run gets a leading apostrophe."""
    texts = frame.select_dtypes(exclude=["number", "bool"]).columns
    safe = frame.assign(**{name: frame[name].map(_inert) for name in texts})
    text = safe.to_csv(index=False, lineterminator="\n")
    # Excel reads UTF-8 only with the mark, and R trips over it, so only Japanese text gets one.
    path.write_bytes(text.encode("utf-8-sig" if max(text) > "\u2e7f" else "utf-8"))


def _scalars(record: Any) -> dict[str, Any]:
    values = {field.name: getattr(record, field.name) for field in fields(record)}
    return {k: v for k, v in values.items() if not isinstance(v, np.ndarray | History | AtAge)}


def write_stock(stock: Stock, path: Path) -> None:
    """Write a long table of quantity, year, fleet, sex, age and value; the rest is metadata."""
    history, tables = stock.history, stock.at_age
    parts = [
        pd.DataFrame({"quantity": f"total_{name}", "year": history.years, "value": values})
        for name, values in vars(history).items()
        if name != "years"
    ]
    described = _scalars(stock) | {
        "notes": [asdict(each) for each in stock.notes],
        "recruitment": stock.recruitment and asdict(stock.recruitment),
        "benchmark": stock.benchmark and asdict(stock.benchmark),
    }
    if tables is not None:
        described["at_age"] = _scalars(tables) | {"recruit_share": tables.recruit_share.tolist()}
        ages = tables.first_age + np.arange(tables.numbers.shape[-1])
        for name in _BY_SEX + _BY_FLEET:
            fleet = {"fleet": tables.fleets} if name in _BY_FLEET else {}
            axes = {"year": tables.years, **fleet, "sex": tables.sexes, "age": ages}
            index = pd.MultiIndex.from_product(axes.values(), names=list(axes))
            values = getattr(tables, name).ravel()
            parts.append(index.to_frame(index=False).assign(quantity=name, value=values))
    frame = pd.concat(parts).reindex(columns=["quantity", "year", "fleet", "sex", "age", "value"])
    write_table(frame.astype({"age": "Int64"}), path, {_STOCK_KEY: json.dumps(described).encode()})


def read_stock(path: Path) -> Stock:
    """Read what `write_stock` wrote."""
    file = open_parquet(path)
    described = json.loads(file.schema_arrow.metadata[_STOCK_KEY])
    frame = file.read(["quantity", "year", "value"], use_threads=False).to_pandas()
    groups = dict(tuple(frame.groupby("quantity")))

    def column(name: str, what: str = "value") -> np.ndarray:
        return groups.get(name, frame[:0])[what].to_numpy(copy=True)

    totals = (column(f"total_{field.name}") for field in fields(History)[1:])
    if tables := described["at_age"]:
        years = np.unique(column("numbers", "year"))
        sexes, fleets = tuple(tables["sexes"]), tuple(tables["fleets"])
        tables |= {name: column(name).reshape(len(years), len(sexes), -1) for name in _BY_SEX}
        shape = (len(years), len(fleets), len(sexes), -1)
        tables |= {name: column(name).reshape(shape) for name in _BY_FLEET}
        tables |= {
            "sexes": sexes,
            "fleets": fleets,
            "recruit_share": np.array(tables["recruit_share"]),
        }
        described["at_age"] = AtAge(years=years, **tables)
    if model := described["recruitment"]:
        model |= {"curve": Curve(**model["curve"]), "residuals": tuple(model["residuals"])}
        described["recruitment"] = RecruitmentModel(**model)
    if benchmark := described["benchmark"]:
        described["benchmark"] = Benchmark(*map(tuple, benchmark.values()))
    described["notes"] = tuple(Note(**each) for each in described["notes"])
    return Stock(History(column("total_ssb", "year"), *totals), **described)
