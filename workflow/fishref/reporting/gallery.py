"""The folder of figures, and the list of them with their captions."""

from collections.abc import Mapping, Sequence
from typing import Any

from fishref.reporting.results import Results
from fishref.stages.output import Output, fitting
from fishref.stages.results.result import Result


def hang(drawings: Sequence[Mapping[str, Any]]) -> Output:
    """The folder and the table `figures`."""
    out = Output()
    files = {f"{row['name']}.{kind}": row[kind] for row in drawings for kind in ("svg", "png")}
    out.hand_in("folder", files)
    rows = (fitting("figures", row) | {"tables": " ".join(row["sources"])} for row in drawings)
    out.add_rows("figures", rows)
    return out


def run(r: Results) -> Result:
    """Gather a stock's figures."""
    return Result(hang(r.drawings))
