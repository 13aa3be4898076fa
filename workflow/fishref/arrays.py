"""Array types and the small array helpers that every numerical module shares."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Value = Array | float
"""A number, or an array of them that broadcasts against its neighbours."""


def ratio(top: Value, bottom: Value, otherwise: float = 0.0) -> Array:
    """Divide, giving `otherwise` where the divisor is zero, as for a collapsed stock."""
    if np.all(bottom):  # a masked division is three times slower
        return np.asarray(np.divide(top, bottom))
    out = np.full(np.broadcast_shapes(np.shape(top), np.shape(bottom)), otherwise)
    return np.divide(top, bottom, out=out, where=np.not_equal(bottom, 0))


def standard_error(samples: Array) -> Array:
    """Monte Carlo standard error of the mean over the last axis."""
    count = samples.shape[-1]
    # Subtracting one sample keeps the sums from cancelling, and a constant's error exactly zero.
    around = np.subtract(samples, samples[..., :1], dtype=float)
    total = np.einsum("...i->...", around)
    squares = np.einsum("...i,...i->...", around, around) - total * (total / count)
    return np.asarray(np.sqrt(np.maximum(squares, 0) / (count * max(1, count - 1))))


INTERVAL = {"q025": 0.025, "q10": 0.1, "q50": 0.5, "q90": 0.9, "q975": 0.975}


def interval(values: Array) -> dict[str, float]:
    """The median with its 80% and 95% intervals; NaN without any values."""
    levels = list(INTERVAL.values())
    found = np.quantile(values, levels) if len(values) else np.full(len(levels), np.nan)
    return dict(zip(INTERVAL, found.tolist(), strict=True))
