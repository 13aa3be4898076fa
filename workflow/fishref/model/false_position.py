"""The compiled steps of Anderson and Björck's false position, for many roots at once.

A bracket is `[4, element]`: the older end, the function there, the newest point and the function
there. The two points are called `low` and `high`, whichever is the larger.
"""

import numpy as np

from fishref.arrays import Array
from fishref.compiled import compiled


@compiled(error_model="numpy")
def next_trials(bracket: Array, tolerance: Array, active: Array, trial: Array) -> bool:
    """Freeze the finished elements, and say whether any others are left to try."""
    for i in range(len(trial)):
        low, at_low, high, at_high = bracket[0, i], bracket[1, i], bracket[2, i], bracket[3, i]
        active[i] &= abs(at_high) > tolerance[i] and abs(high - low) > 1e-13 * high
        moves = active[i] and at_high != at_low
        trial[i] = high - at_high * (high - low) / (at_high - at_low) if moves else high
    return bool(active.any())


@compiled(error_model="numpy")
def narrow(bracket: Array, active: Array, trial: Array, at_trial: Array) -> None:
    """Make each trial the newest point of its bracket."""
    low, at_low, high, at_high = bracket[0], bracket[1], bracket[2], bracket[3]
    for i in range(len(trial)):
        if not active[i]:
            continue
        if np.sign(at_trial[i]) != np.sign(at_high[i]):
            low[i], at_low[i] = high[i], at_high[i]
        else:
            shrink = 1 - at_trial[i] / at_high[i]
            at_low[i] *= shrink if shrink > 0.1 else 0.5
        high[i], at_high[i] = trial[i], at_trial[i]
