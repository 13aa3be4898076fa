"""Tables that hold something other than their name says, and what an input's own totals imply."""

from collections.abc import Callable
from functools import partial

import numpy as np
import scipy

from fishref import remedies
from fishref.arrays import Array, ratio
from fishref.errors import InputError
from fishref.model.stock import RECENT_YEARS
from fishref.notes import note, phrase, spans, warning
from fishref.readers.conventions import f_from_harvest_rate, misfit, percent, unit_factor
from fishref.readers.parse.labels import SPAWNING_TIME
from fishref.readers.repair.align import Aligned

ToF = Callable[[Array, Array], Array]
"""F from a table's values and M."""
_MOST_UNESTIMATED = 3


def drop_catch_shares(aligned: Aligned) -> None:
    """A statistical model's input has the catch's composition, which is no catch in numbers."""
    totals = np.nansum(aligned.values.get("catch", np.zeros((1, 1))), axis=1)
    totals = totals[totals > 0]
    if len(totals) > 2 and any(np.allclose(totals, whole, rtol=0.01) for whole in (1, 100)):
        del aligned.values["catch"]
        aligned.notes.append(
            note(
                "{source} holds shares and not numbers, so the catch comes from numbers and F.",
                source=aligned.tables.pop("catch").origin,
            )
        )


def drop_placeholder_catch(aligned: Aligned) -> None:
    """A catch of 0 at every age, in a year with F, stands for one that is not known."""
    catch, f = aligned.values["catch"], aligned.values["f"]
    catch[(np.nan_to_num(catch).sum(axis=1) == 0) & (np.nan_to_num(f).max(axis=1) > 1e-3)] = np.nan


def convert_harvest_rates(aligned: Aligned, is_stated: bool) -> ToF | None:
    """Turn a table of catch over numbers into F, by the equation that its cohorts follow.

    Returns the conversion, if there was one.
    """
    values = aligned.values
    numbers, rate, m = (values[name] for name in ("numbers", "f", "m"))
    if np.nanmax(rate) > 1 and not is_stated:
        return None

    def cohort_misfit(f: Array) -> float:
        return misfit(numbers[1:, 1:-1], (numbers * np.exp(-f - m))[:-1, :-2])

    options: list[ToF] = [
        partial(f_from_harvest_rate, equation="baranov"),
        partial(f_from_harvest_rate, equation="pope"),
        lambda rate, _: -np.log1p(-np.minimum(rate, 0.999)),  # a rate on the fish left after M
    ]
    to_f = min(options, key=lambda option: cohort_misfit(option(rate, m)))
    best = to_f(rate, m)
    is_catch_share = misfit(values.get("catch", np.nan * rate), numbers * rate) < 0.005
    by_cohorts = cohort_misfit(rate) > max(0.01, 10 * cohort_misfit(best))
    if is_stated or by_cohorts or (is_catch_share and cohort_misfit(best) <= cohort_misfit(rate)):
        values["f"] = best
        aligned.notes.append(
            (note if is_stated else warning)(
                "{source} holds harvest rates and not F. They were converted to F.",
                remedy=remedies.CONFIRM,
                source=aligned.tables["f"].origin,
            )
        )
        return to_f
    return None


def ssb_of(values: dict[str, Array], shares: Array | None = None) -> Array:
    """SSB by year, with these shares of F and M before spawning in place of the tables'."""
    before = [values[name] for name in SPAWNING_TIME] if shares is None else shares
    spawn = values["numbers"] * values["maturity"] * values.get("spawning_weight", values["weight"])
    return np.asarray(
        np.nansum(spawn * np.exp(-before[0] * values["f"] - before[1] * values["m"]), axis=1)
    )


def gives_own_ssb(aligned: Aligned, own_ssb: dict[int, float], rows: Array | None = None) -> bool:
    """Whether the tables as they stand give the file's own SSB, in all years or in those rows."""
    theirs = np.array([own_ssb.get(year, np.nan) for year in aligned.years])
    ours, chosen = ssb_of(aligned.values), slice(None) if rows is None else rows
    return misfit((theirs / unit_factor(theirs, ours))[chosen], ours[chosen]) < 0.01


def fill_zero_weights(aligned: Aligned, own_ssb: dict[int, float]) -> None:
    """A weight of 0 for living, mature fish marks an age that was not sampled.

    Only the years that the future rests on are filled, and not if the file's SSB has the zeros.
    """
    values = aligned.values
    name = "spawning_weight" if "spawning_weight" in values else "weight"
    weights, spawners = values[name], np.nan_to_num(values["numbers"] * values["maturity"])
    filled = weights.copy()
    for row, column in np.argwhere((weights == 0) & (spawners > 0)):
        known = np.flatnonzero(weights[:, column] > 0)
        nearest = known[np.argsort(abs(known - row), kind="stable")[:RECENT_YEARS]]
        filled[row, column] = (
            weights[nearest, column].mean() if len(known) else weights[row, : column + 1].max()
        )
    lost = ratio((spawners * (filled - weights)).sum(axis=1), (spawners * filled).sum(axis=1))
    years, matters = np.array(aligned.years), lost > 0.01
    recent = matters & (years > years[-1] - RECENT_YEARS)
    if recent.any() and not gives_own_ssb(aligned, own_ssb, recent):
        weights[recent] = filled[recent]
        matters &= ~recent
        aligned.notes.append(
            warning(
                "Mature fish have a weight of 0 in {years}. They are given that age's mean in the "
                "three nearest years.",
                remedy=remedies.SUPPLY,
                years=spans(years[recent].tolist()),
            )
        )
    if matters.any():
        aligned.notes.append(
            warning(
                "Mature fish have a weight of 0 in {years}, which lowers SSB by up to {lost}.",
                remedy=remedies.MEND,
                years=spans(years[matters].tolist()),
                lost=f"{lost[matters].max():.0%}",
            )
        )


def recover_spawning_time(aligned: Aligned, own_ssb: dict[int, float]) -> None:
    """Where the tables leave out when fish spawn, take the time that gives the file's own SSB.

    It must follow the years clearly better than a constant factor, such as the females' share.
    """
    values = aligned.values
    theirs, ours = np.array([own_ssb.get(y, np.nan) for y in aligned.years]), ssb_of(values)
    known = (theirs > 0) & (ours > 0)
    theirs = theirs / unit_factor(theirs, ours)
    if known.sum() < 5 or misfit(theirs, ours) < 0.01:
        return

    def gaps(shares: Array, factor: float = 1.0) -> Array:
        return np.asarray(
            np.log(factor * ssb_of(values, np.resize(shares, 2))[known] / theirs[known])
        )

    def fitted(count: int, factor: float = 1.0) -> tuple[Array, float]:
        fit = scipy.optimize.least_squares(gaps, np.full(count, 0.3), bounds=(0, 1), args=(factor,))
        return np.resize(fit.x, 2).round(4), float(np.sqrt(np.mean(fit.fun**2)))

    plain = gaps(np.zeros(2))
    otherwise = min(plain.std(), fitted(1, 0.5)[1])
    for count in (1, 2):  # first one time for both F and M
        shares, error = fitted(count)
        worst = abs(gaps(shares)).max()
        if worst < min(0.02, misfit(theirs, ours) / 4) and error < otherwise / 2 - 1e-5:
            for name, share in zip(SPAWNING_TIME, shares, strict=True):
                values[name][:] = share
            aligned.notes.append(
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
        aligned.notes.append(
            warning(
                "The file's own SSB is {factor} times that of the tables in every year. It may "
                "count females only, or be taken after some M; `assessment.m_before_spawning` "
                "sets that. The tables' SSB is used.",
                factor=f"{np.exp(-plain.mean()):.3g}",
            )
        )


def unestimated_years(aligned: Aligned) -> int:
    """How many of the last year classes are 0 or blank throughout. Blanks become 0."""
    numbers, count = np.nan_to_num(aligned.values["numbers"]), 0
    while count < min(_MOST_UNESTIMATED, len(numbers) - 1, numbers.shape[1] - 1):
        if np.diagonal(numbers[-1 - count :]).any():
            break
        count += 1
    for start in range(count):
        rows = np.arange(-1 - start, 0)
        aligned.values["numbers"][rows, rows - rows[0]] = 0
    f = aligned.values["f"]
    for row in range(len(f) - count, len(f)):
        young = f[row, : row - len(f) + count + 1]
        before = f[max(row - RECENT_YEARS, 0) : row, : len(young)].mean(axis=0)
        if np.any(blank := np.isnan(young) & np.isfinite(before)):
            young[blank] = before[blank]
            aligned.notes.append(
                note(
                    "The youngest fish have no F in {year}, and take the mean of the three years "
                    "before.",
                    year=aligned.years[row],
                )
            )
    return count


def fill_last_recruits(aligned: Aligned, count: int) -> tuple[int, ...]:
    """Give those year classes the mean of a hockey stick through the rest; return their years."""
    values, lag = aligned.values, aligned.ages[0]
    numbers, years = values["numbers"], aligned.years[len(aligned.years) - count :]
    for row in range(len(numbers) - count, len(numbers)):
        parents = np.append(np.full(lag, np.nan), ssb_of(values))[: len(numbers)]
        known = (
            (parents > 0) & (numbers[:, 0] > 0) & (np.arange(len(numbers)) < len(numbers) - count)
        )
        if known.sum() < 3 or np.isnan(parents[row]):
            raise InputError(
                aligned.tables["numbers"].place(aligned.years[row], lag),
                "This year class has no estimate, and too few others have one to stand in for it.",
                "Give its numbers, or end the assessment earlier with `assessment.years`.",
            )
        ssb, recruits = parents[known], numbers[known, 0]
        breaks = np.geomspace(ssb.min(), ssb.max(), 200)
        per_spawner = np.log(ratio(recruits, np.minimum(ssb, breaks[:, None])))
        best = per_spawner.var(axis=1).argmin()
        fish = np.exp(per_spawner[best].mean()) * min(parents[row], breaks[best])
        for age in range(len(numbers) - row):
            numbers[row + age, age] = fish
            fish *= np.exp(-values["f"][row + age, age] - values["m"][row + age, age])
    if years:
        aligned.notes.append(
            warning(
                "The recruits of {years} are 0 or blank, so are taken as not yet estimated. They "
                "come from a hockey-stick curve through the other years, and are not fitted.",
                remedy=phrase("Give them in the input if a survey has seen them."),
                years=spans(years),
            )
        )
    return tuple(years)
