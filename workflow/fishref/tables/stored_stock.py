"""An ingested assessment as Parquet."""

import json
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
import pandas as pd
import pyarrow as pa

from fishref.model.biology import Biology
from fishref.model.catch_at_age import CatchAtAge, Refit, Survey, VpaModel
from fishref.model.curves import Curve
from fishref.model.recruits import RecruitmentModel
from fishref.model.stock import AtAge, Benchmark, History, Reported, Stock
from fishref.model.tuning import Index, Tuning
from fishref.notes import Note
from fishref.tables.parquet import open_parquet, write_parquet

_STOCK_KEY = b"fishref_stock"
_BY_FLEET = ("f", "catch", "catch_weight", "landed_share", "landed_weight", "discard_weight")
_BY_SEX = (
    "numbers", "m", "weight", "maturity", "spawning_weight", "f_before_spawning",
    "m_before_spawning",
)  # fmt: skip


def _scalars(record: Any) -> dict[str, Any]:
    values = {field.name: getattr(record, field.name) for field in fields(record)}
    return {k: v for k, v in values.items() if not isinstance(v, np.ndarray | History | AtAge)}


def _with_arrays(values: dict[str, Any]) -> dict[str, Any]:
    return {k: np.array(v, dtype=float) if isinstance(v, list) else v for k, v in values.items()}


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


def _survey(stored: dict[str, Any]) -> Survey:
    # A file without `subtracted` was fitted when an index of SSB summed all ages, whatever it gave.
    sums_all = "subtracted" not in stored and stored["kind"].startswith("SSB")
    return Survey(**_with_arrays(stored | {"ages": None if sums_all else _frozen(stored["ages"])}))


def _refit(stored: dict[str, Any]) -> Refit:
    data, model = stored.pop("data"), stored.pop("model")
    surveys = [_survey(each) for each in data["surveys"]]
    return Refit(
        CatchAtAge(**_with_arrays(data | {"surveys": tuple(surveys)})),
        VpaModel(**{name: _frozen(value) for name, value in model.items()}),
        **_with_arrays(stored | {"other_tables": _with_arrays(stored["other_tables"])}),
    )


def write_stock(stock: Stock, path: Path | BinaryIO) -> None:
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
        "reported": asdict(stock.reported),
        "states": stock.states,
        "forecast": stock.forecast,
        "vpa": stock.vpa and asdict(stock.vpa),
        "tuning": asdict(stock.tuning),
        "benchmark": stock.benchmark and asdict(stock.benchmark),
    }
    if tables is not None:
        described["at_age"] = _scalars(tables) | {"recruit_share": tables.recruit_share.tolist()}
        ages = tables.first_age + np.arange(tables.numbers.shape[-1])
        for name in _BY_SEX + tuple(n for n in _BY_FLEET if getattr(tables, n) is not None):
            fleet = {"fleet": tables.fleets} if name in _BY_FLEET else {}
            axes = {"year": tables.years, **fleet, "sex": tables.sexes, "age": ages}
            index = pd.MultiIndex.from_product(axes.values(), names=list(axes))
            values = getattr(tables, name).ravel()
            parts.append(index.to_frame(index=False).assign(quantity=name, value=values))
    frame = pd.concat(parts).reindex(columns=["quantity", "year", "fleet", "sex", "age", "value"])
    table = pa.Table.from_pandas(frame.astype({"age": "Int64"}), preserve_index=False, nthreads=1)
    write_parquet(
        table, path, {_STOCK_KEY: json.dumps(described, default=np.ndarray.tolist).encode()}
    )


def read_stock(path: Path | BinaryIO) -> Stock:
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
        tables |= {name: column(name).reshape(shape) for name in _BY_FLEET if name in groups}
        tables |= {
            "sexes": sexes,
            "fleets": fleets,
            "plus_ages": tuple(tables.get("plus_ages", ())),
            "recruit_share": np.array(tables["recruit_share"]),
        }
        described["at_age"] = AtAge(years=years, **tables)
    if model := described["recruitment"]:
        curve = model["curve"] | {"shape": tuple(model["curve"].get("shape", ()))}
        model |= {"curve": Curve(**curve), "residuals": tuple(model["residuals"])}
        described["recruitment"] = RecruitmentModel(**model)
    if benchmark := described["benchmark"]:
        life, by_year = benchmark.pop("biology", None), benchmark.pop("by_year", {})
        rest: dict[str, Any] = {
            key: tuple(value) if isinstance(value, list) else value
            for key, value in benchmark.items()
        }
        biology = life and Biology(**_with_arrays(life))
        described["benchmark"] = Benchmark(**rest, biology=biology, by_year=_with_arrays(by_year))
    described["reported"] = Reported(**described.get("reported", {}))
    described["notes"] = tuple(Note(**each) for each in described["notes"])
    described |= _with_arrays({key: described.get(key) for key in ("states", "forecast")})
    described["releases"] = {int(k): v for k, v in described.get("releases", {}).items()}
    described["filled_recruits"] = tuple(described.get("filled_recruits", ()))
    described["fbar_ages"] = tuple(described.get("fbar_ages") or ()) or None
    tuning = described.get("tuning", {"indices": [], "settings": {}})
    indices = tuple(Index.of(**index) for index in tuning["indices"])
    described["tuning"] = Tuning(indices, tuning["settings"])
    described["vpa"] = described.get("vpa") and _refit(described["vpa"])
    return Stock(History(column("total_ssb", "year"), *totals), **described)
