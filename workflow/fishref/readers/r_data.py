"""frasyr's VPA result saved from R. The file is parsed as data; nothing in it is run."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from fishref.errors import InputError
from fishref.readers.binary import foreign_errors
from fishref.readers.blocks import Block, read_block
from fishref.readers.sheet import Sheet
from fishref.readers.tables import AgeTable, Found

_EXPORT = 'In R, export the VPA result with frasyr::out.vpa(res, filename = "vpa") and use vpa.csv.'
_RESULTS = {"naa": "numbers", "faa": "f"}
_INPUTS = {
    "caa": "catch",
    "waa": "weight",
    "waa.catch": "catch_weight",
    "maa": "maturity",
    "M": "m",
}
_FORMS = (b"X\n", b"A\n", b"B\n")


def is_r_data(data: bytes) -> bool:
    """Whether unpacked bytes are a workspace (.rda, .RData) or a single object (.rds)."""
    workspace = data[:2] == b"RD" and data[3:5] in (b"2\n", b"3\n")
    return workspace or (data[:2] in _FORMS and data[2:6] in (b"\0\0\0\2", b"\0\0\0\3"))


def _results(value: Any, name: str, depth: int = 2) -> dict[str, Mapping[str, Any]]:
    """The VPA results in an object or in the lists that it holds, by name."""
    if not isinstance(value, Mapping) or not depth + 1:
        return {}
    if "naa" in value and "faa" in value:
        return {name: value} if "dat" in (value.get("input") or {}) else {}
    return {
        key: found
        for inner, item in value.items()
        for key, found in _results(item, f"{name}${inner}".lstrip("$"), depth - 1).items()
    }


def _table(frame: Any, quantity: str, source: str) -> AgeTable:
    frame = frame.to_pandas() if hasattr(frame, "to_pandas") else frame  # an R matrix
    values = frame.astype(float).to_numpy().tolist()
    rows = [
        ["", *frame.columns],
        *([age, *row] for age, row in zip(frame.index, values, strict=True)),
    ]
    sheet = Sheet.of(source, "", enumerate(rows))
    return read_block(sheet, Block([], sheet.rows[0], 1, True, sheet.rows[1:]), quantity, True)


def _scalar(values: Mapping[str, Any], key: str) -> Any:
    return None if values.get(key) is None else np.ravel(values[key])[0]


def read(data: bytes, path: Path, name: str | None) -> Found:
    """The tables of the file's one VPA result, or of the one with this name."""
    import rdata

    with foreign_errors(path, "R file", _EXPORT):
        parsed = rdata.parser.parse_data(data, extension=".rda" if data[:2] == b"RD" else ".rds")
        results = _results(rdata.conversion.convert(parsed, default_encoding="utf-8"), "")
        if not results:
            raise InputError(str(path), "The R file holds no frasyr VPA result.", _EXPORT)
        if name not in results and (name or len(results) > 1):
            problem = f"The R file holds these VPA results: {', '.join(results)}."
            raise InputError(str(path), problem, "Name one with `assessment.stock_id`.")
        result = results[name] if name else next(iter(results.values()))
        settings = result["input"]
        found = Found(str(path), "rdata")
        for holder, keys in ((result, _RESULTS), (settings["dat"], _INPUTS)):
            found.tables += [
                _table(holder[key], quantity, f"{path}, {key}")
                for key, quantity in keys.items()
                if holder.get(key) is not None
            ]
        if result.get("ssb") is not None:
            ssb = _table(result["ssb"], "weight", f"{path}, ssb")
            totals = np.nansum(ssb.values(ssb.years, ssb.ages), axis=1)
            found.own_ssb = dict(zip(ssb.years, totals, strict=True))
        if (pope := _scalar(settings, "Pope")) is not None:
            found.catch_equation = "pope" if pope else "baranov"
        if (plus_group := _scalar(settings, "plus.group")) is not None:
            found.plus_group = bool(plus_group)
        found.mortality_before_spawning = float(_scalar(result, "ssb.coef") or 0.0)
        return found
