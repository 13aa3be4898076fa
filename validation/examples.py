"""The bundled examples against the tables of the papers that they come from."""

import tempfile
from contextlib import chdir
from functools import cache
from pathlib import Path

import pandas as pd

from validation.pipeline import Run
from validation.reference import CHECKOUT, compared, published, within
from validation.verdict import Miss

_AS_PRINTED = {"normal": "normal_as_printed", "no_transition": "no_transition_as_printed"}
_RECOVERED_FROM = (2019, 2020, 2021)
"""The years of the sardine's tables that its starting numbers were fitted to."""
SARDINE_MISSES = {
    f"Appendix Table 3-5, {cell}": Miss(
        "the printed values are those of a manager who takes the last residual for the deviation",
        ours=(percent - 2, percent + 2),
    )
    for cell, percent in {
        "β 1, 2030": 38.7,
        "β 1, 2031": 41.3,
        "β 0.9, 2030": 48.1,
        "β 0.9, 2031": 52.0,
    }.items()
}
BIGEYE_MISSES = {
    case: Miss(
        "a fixed catch runs the stock down, so small differences grow",
        ours=(max(ratio - 0.02, 0), ratio + 0.02),
    )
    for case, ratio in {
        "Table 7, cuts 0 and 5000": 0.291,
        "Table 7, cuts 10000 and 0": 0.450,
        "Table 9, cuts 0 and 10000": 0.004,
        "Table 9, cuts 10000 and 5000": 0.176,
        "Table 9, cuts 20000 and 0": 0.325,
        "Table 10, cuts 0 and 10000": 0.324,
        "Table 10, cuts 10000 and 5000": 0.606,
    }.items()
}


@cache
def _run_of(name: str) -> tuple[Run, object]:
    """With its scratch folder, which lasts for as long as it is held."""
    scratch = tempfile.TemporaryDirectory()
    with chdir(CHECKOUT):
        return Run(name, Path(scratch.name)), scratch


def bundled(name: str, *tables: str) -> list[pd.DataFrame]:
    """Tables of a bundled stock, computed once in each process."""
    return [_run_of(name)[0][table] for table in tables]


def sardine() -> pd.DataFrame:
    """All cells of the sardine paper's 31 tables, in thousand tonnes or percent."""
    projection, mse = bundled("sardine", "projection", "mse")
    ours = pd.concat([projection.rename(columns={"scenario": "truth"}).assign(assumed=""), mse])
    ours = ours.set_index(["truth", "assumed", "beta", "year"]).sort_index()
    rows = []
    for cell in published("sardine").fillna({"assumed": ""}).itertuples():
        pair = (_AS_PRINTED.get(name, name) for name in (cell.truth, cell.assumed))
        value = ours.at[(*pair, cell.beta, cell.year), cell.quantity]
        if cell.quantity.startswith("p_"):
            value, allowed = 100 * value, 9.0 if cell.assumed else 6.0
        elif cell.assumed:
            value, allowed = value / 1000, max(0.15 * cell.value, 3)
        else:
            is_ssb = cell.quantity == "ssb_mean"
            value, allowed = (
                value / 1000,
                0.05 * cell.value if is_ssb else max(0.08 * cell.value, 2),
            )
        row = compared(f"{cell.table}, β {cell.beta:g}, {cell.year}", value, cell.value, allowed)
        row["repeats_error"] = bool({cell.truth, cell.assumed} & _AS_PRINTED.keys())
        rows.append(row | {"recovered_from": cell.year in _RECOVERED_FROM})
    return pd.DataFrame(rows)


def bigeye() -> pd.DataFrame:
    """All cells of the bigeye paper's 14 tables. A stock that a fixed catch is `depleting` is
    sensitive to the starting numbers, which were recovered from the tables for 2008.
    """
    (options,) = bundled("bigeye", "fleet_options")
    ours = options.set_index(["control", "year", "cut_longline", "cut_purse_seine"]).sort_index()
    rows = []
    for cell in published("bigeye").itertuples():
        value = ours.at[
            (cell.control, cell.year, cell.longline_cut, cell.purse_seine_cut), cell.quantity
        ]
        case = f"Table {cell.table}, cuts {cell.longline_cut:g} and {cell.purse_seine_cut:g}"
        row = compared(case, value, cell.value, 0.011 * cell.value if cell.control == "f" else 0.06)
        row["depleting"] = cell.control == "catch" and cell.value < 0.9
        rows.append(row | {"recovered_from": cell.year == 2008})
    return pd.DataFrame(rows)


def steepness_bias() -> pd.DataFrame:
    """Steepness fitted to the yellowfin-like stock when the truth is 1.

    With regimes the paper found about 0.67. Without them, it should come back as 1.
    """
    (table,) = bundled("yellowfin", "steepness_bias")
    table = table.set_index("deviations")
    return pd.DataFrame(
        [
            within("mean with the regimes", table["mean"]["regimes"], 0.67, 0.05),
            within("median without them", table.q50["random"], 1.0, 0.05),
        ]
    )
