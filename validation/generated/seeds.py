"""Run one kind of generated test over many seeds."""

import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import Any

import pandas as pd

Test = Callable[[int], tuple[str, str]]


def _row(test: Test, seed: int) -> dict[str, Any]:
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)  # numpy's word for a NaN in the making
        try:
            outcome, details = test(seed)
        except Exception as error:  # a fault to list beside the others
            outcome, details = "FAULT", repr(error)
    holds = outcome != "FAULT"
    return {"case": f"seed {seed}", "outcome": outcome, "details": details, "holds": holds}


def outcomes(test: Test, count: int) -> pd.DataFrame:
    """A row for each of the first `count` seeds."""
    with ProcessPoolExecutor() as pool:
        return pd.DataFrame(pool.map(partial(_row, test), range(count), chunksize=10))
