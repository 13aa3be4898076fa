"""What the tables of the projection and of the MSE have in common."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from fishref.arrays import Array
from fishref.notes import Note, spans, warning


def by_beta_and_year(
    columns: Mapping[str, Array], betas: Sequence[float], years: Array
) -> pd.DataFrame:
    """A row for each β and year, from `[β, year]` arrays."""
    index = {"beta": np.repeat(betas, len(years)), "year": np.tile(years, len(betas))}
    return pd.DataFrame(index | {name: values.ravel() for name, values in columns.items()})


def capped_warning(table: pd.DataFrame) -> Note | None:
    """A warning if the stock could not always supply the catch."""
    if not table.capped.any():
        return None
    return warning(
        "In {years} the stock could not supply the catch in up to {share} of replicates. Those "
        "catches were capped at 99% of what could be taken.",
        years=spans(sorted(set(table.year[table.capped > 0]))),
        share=f"{max((table.capped / table.replicates).max(), 0.001):.1%}",
    )
