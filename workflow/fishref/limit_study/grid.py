"""The estimator's objective at every point of its grid, compiled.

No point is skipped. The speed comes from running all values of S0 side by side with a logarithm
that the compiler can vectorise, which the system's cannot. NumPy takes several times as long.
"""

import numpy as np

from fishref.arrays import Array
from fishref.compiled import compiled

FLOOR = 1e-4
PENALTY = 1e6


@compiled(error_model="numpy", inline="always")
def _log(x: float) -> float:
    """The natural logarithm of a positive number, to 1e-13."""
    bits = np.float64(x).view(np.uint64)
    # Split x into 2^exponent times a mantissa between √½ and √2.
    exponent = (bits + np.uint64(0x3FF0000000000000 - 0x3FE6A09E667F3BCD)) >> np.uint64(52)
    mantissa = np.uint64(bits + ((np.uint64(1023) - exponent) << np.uint64(52))).view(np.float64)
    power = np.uint64(exponent | np.uint64(0x4330000000000000)).view(np.float64) - (2.0**52 + 1023)
    s = (mantissa - 1) / (mantissa + 1)
    z = s * s
    z2 = z * z
    # The series of atanh, in pairs that the processor can work on at the same time.
    head = (1 + z * (1 / 3)) + z2 * (1 / 5 + z * (1 / 7))
    tail = (1 / 9 + z * (1 / 11)) + z2 * (1 / 13 + z * (1 / 15))
    return float(power * np.log(2.0) + 2 * s * (head + z2 * z2 * tail))


@compiled(error_model="numpy", fastmath={"contract"})
def _score(log_index: float, fitted: Array, squares: Array, sums: Array) -> None:
    for i in range(len(fitted)):
        error = log_index - _log(fitted[i])
        squares[i] += error * error
        sums[i] += error


@compiled(error_model="numpy", fastmath={"contract", "arcp"})
def _along_s0(
    data: Array, s0: Array, h: float, m: float, start: float, by_catch: bool, known_q: bool
) -> tuple[Array, Array, Array]:
    """The objective, the lowest fitted spawners and the mean log index over the fit, by S0."""
    natural = np.exp(-m)
    a = 4 * h * (1 - natural) / (1 - h)
    b = (5 * h - 1) / (1 - h) / s0
    spawners = start * s0
    recruits = a * spawners / (1 + b * spawners)
    lowest = spawners.copy()
    total, spawner_sum, recruit_sum = np.zeros(len(s0)), np.zeros(len(s0)), np.zeros(len(s0))
    for log_spawners, log_recruits, catch, known_escape in data:
        fixed, taken = (1.0, catch) if by_catch else (known_escape, 0.0)
        for i in range(len(s0)):
            total[i] += PENALTY if (spawners[i] < FLOOR) | (recruits[i] < FLOOR) else 0.0
            spawners[i], recruits[i] = max(spawners[i], FLOOR), max(recruits[i], FLOOR)
            lowest[i] = min(lowest[i], spawners[i])
        _score(log_spawners, spawners, total, spawner_sum)
        _score(log_recruits, recruits, total, recruit_sum)
        for i in range(len(s0)):
            s, r = spawners[i], recruits[i]
            escape = max(fixed - taken / (s + r), 0.0)
            spawners[i] = (s * natural + r) * escape
            recruits[i] = a * s * escape / (1 + b[i] * s * escape)
    if not known_q:
        total -= (spawner_sum**2 + recruit_sum**2) / len(data)
    return total, lowest, spawner_sum / len(data)


@compiled(nogil=True)
def search(
    data: Array, s0: Array, steepness: Array, m: float, starts: Array, by_catch: bool, known_q: bool
) -> Array:
    """Each data set's best objective, h, S0, lowest fitted spawners and log catchability ratio.

    `data` is `[data set, year, 4]`: the logs of both indices over their nominal catchability, the
    catch, and exp(-F). `starts` are the first year's spawners to try, as shares of S0.
    """
    best = np.full((len(data), 5), np.inf)
    for row in range(len(data)):
        for start in starts:
            for h in steepness:
                total, lowest, log_q = _along_s0(data[row], s0, h, m, start, by_catch, known_q)
                i = total.argmin()
                if total[i] < best[row, 0]:
                    best[row, 0], best[row, 1], best[row, 2] = total[i], h, s0[i]
                    best[row, 3], best[row, 4] = lowest[i], log_q[i]
    return best
