"""The shares of F and M that come before spawning."""

import numpy as np
import scipy

from fishref.arrays import Array
from fishref.notes import warning
from fishref.readers.conventions import misfit, percent, unit_factor
from fishref.readers.parse.labels import SPAWNING_TIME
from fishref.readers.repair.draft import Draft
from fishref.readers.repair.ssb import own_ssb, ssb_of


def fill_shares(draft: Draft) -> None:
    """Take the stock file's shares, or else the input's, or else 0."""
    stated = draft.found.mortality_before_spawning
    draft.has_spawning_time = stated is not None
    for name in SPAWNING_TIME:
        setting = getattr(draft.options, name)
        has_table = name in draft.values
        if setting is not None or has_table:
            draft.has_spawning_time = True
        if setting is not None or not has_table:
            share = (stated or 0.0) if setting is None else setting
            draft.values[name] = np.full_like(draft.values["m"], share)
            draft.tables.pop(name, None)


def recover_from_ssb(draft: Draft) -> None:
    """Where the tables leave out when fish spawn, take the time that gives the file's own SSB.

    It must follow the years clearly better than a constant factor, such as the females' share.
    """
    if draft.has_spawning_time:
        return
    values = draft.values
    stated = own_ssb(draft)
    computed = ssb_of(values)
    known = (stated > 0) & (computed > 0)
    stated = stated / unit_factor(stated, computed)
    if known.sum() < 5 or misfit(stated, computed) < 0.01:
        return

    def gaps(shares: Array, factor: float = 1.0) -> Array:
        return np.asarray(
            np.log(factor * ssb_of(values, np.resize(shares, 2))[known] / stated[known])
        )

    def fitted(count: int, factor: float = 1.0) -> tuple[Array, float]:
        fit = scipy.optimize.least_squares(gaps, np.full(count, 0.3), bounds=(0, 1), args=(factor,))
        return np.resize(fit.x, 2).round(4), float(np.sqrt(np.mean(fit.fun**2)))

    plain = gaps(np.zeros(2))
    _, females_error = fitted(1, 0.5)
    constant_error = min(plain.std(), females_error)
    for count in (1, 2):  # One share for both F and M is tried first.
        shares, error = fitted(count)
        worst = abs(gaps(shares)).max()
        if worst < min(0.02, misfit(stated, computed) / 4) and error < constant_error / 2 - 1e-5:
            for name, share in zip(SPAWNING_TIME, shares, strict=True):
                values[name][:] = share
            draft.notes.append(
                warning(
                    "The tables do not say when fish spawn. That was recovered from the file's "
                    "own SSB, which follows to {worst} with {f} of F and {m} of M before spawning. "
                    "`assessment.f_before_spawning` and `assessment.m_before_spawning` set it.",
                    worst=percent(worst),
                    f=f"{shares[0]:.3f}",
                    m=f"{shares[1]:.3f}",
                )
            )
            return
    if plain.std() < 0.01 < plain.mean():
        draft.notes.append(
            warning(
                "The file's own SSB is {factor} times that of the tables in every year. It may "
                "count females only, or be taken after some M; `assessment.m_before_spawning` "
                "sets that. The tables' SSB is used.",
                factor=f"{np.exp(-plain.mean()):.3g}",
            )
        )
