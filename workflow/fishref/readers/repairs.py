"""Tables that hold something other than their name says, and what an input's own totals imply."""

import numpy as np
import scipy

from fishref.arrays import Array, ratio
from fishref.errors import InputError
from fishref.model.biology import CatchEquation
from fishref.notes import note, spans, warning
from fishref.readers.align import Aligned
from fishref.readers.conventions import f_from_harvest_rate, misfit, percent, unit_factor

SPAWNING_TIME = ("f_before_spawning", "m_before_spawning")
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


def convert_harvest_rates(aligned: Aligned, is_stated: bool) -> None:
    """Turn a table of catch over numbers into F, by the equation that its cohorts follow."""
    values = aligned.values
    numbers, rate, m = (values[name] for name in ("numbers", "f", "m"))
    if np.nanmax(rate) > 1 and not is_stated:
        return

    def cohort_misfit(f: Array) -> float:
        return misfit(numbers[1:, 1:-1], (numbers * np.exp(-f - m))[:-1, :-2])

    equations: tuple[CatchEquation, ...] = ("baranov", "pope")
    options = [f_from_harvest_rate(rate, m, equation) for equation in equations]
    options.append(-np.log1p(-np.minimum(rate, 0.999)))  # a rate on the fish left after M
    best = min(options, key=cohort_misfit)
    is_catch_share = misfit(values.get("catch", np.nan * rate), numbers * rate) < 0.005
    by_cohorts = cohort_misfit(rate) > max(0.01, 10 * cohort_misfit(best))
    if is_stated or by_cohorts or (is_catch_share and cohort_misfit(best) <= cohort_misfit(rate)):
        values["f"] = best
        aligned.notes.append(
            (note if is_stated else warning)(
                "{source} holds harvest rates and not F. They were converted to F.",
                source=aligned.tables["f"].origin,
            )
        )


def ssb_of(values: dict[str, Array], shares: Array | None = None) -> Array:
    """SSB by year, with these shares of F and M before spawning in place of the tables'."""
    before = [values[name] for name in SPAWNING_TIME] if shares is None else shares
    spawn = values["numbers"] * values["maturity"] * values.get("spawning_weight", values["weight"])
    return np.asarray(
        np.nansum(spawn * np.exp(-before[0] * values["f"] - before[1] * values["m"]), axis=1)
    )


def recover_spawning_time(aligned: Aligned, own_ssb: dict[int, float]) -> None:
    """Where the tables leave out when fish spawn, take the time that gives the file's own SSB."""
    values = aligned.values
    theirs, ours = np.array([own_ssb.get(y, np.nan) for y in aligned.years]), ssb_of(values)
    known = (theirs > 0) & (ours > 0)
    theirs = theirs / unit_factor(theirs, ours)
    if known.sum() < 5 or misfit(theirs, ours) < 0.01:
        return

    def gaps(shares: Array) -> Array:
        return np.asarray(np.log(ssb_of(values, np.resize(shares, 2))[known] / theirs[known]))

    for count in (1, 2):  # first one time for both F and M
        fit = scipy.optimize.least_squares(gaps, np.full(count, 0.3), bounds=(0, 1))
        if (worst := abs(fit.fun).max()) < min(0.02, misfit(theirs, ours) / 4):
            shares = np.resize(fit.x, 2).round(4)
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
                years=spans(years),
            )
        )
    return tuple(years)
