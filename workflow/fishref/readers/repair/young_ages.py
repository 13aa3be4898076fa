"""Tables that start at an older age than the numbers do."""

import numpy as np

from fishref import remedies
from fishref.arrays import Array, ratio
from fishref.model.biology import CatchEquation
from fishref.model.roots import rising_root
from fishref.notes import note, warning
from fishref.readers import conventions
from fishref.readers.conventions import misfit
from fishref.readers.parse.labels import SPAWNING_TIME
from fishref.readers.repair import harvest_rates
from fishref.readers.repair.align import Aligned
from fishref.readers.repair.draft import Draft
from fishref.readers.repair.ssb import gives_own_ssb

_NEGLIGIBLE = 0.01


def _m_from_cohorts(draft: Draft, count: int) -> Array:
    """What the first ages lose each year beyond their F."""
    numbers = draft.values["numbers"]
    with np.errstate(divide="ignore", invalid="ignore"):
        deaths = np.log(numbers[:-1, :count] / numbers[1:, 1 : count + 1])
    fishing = np.nan_to_num(draft.values["f"][:-1, :count])
    to_f = harvest_rates.conversion(draft)
    if to_f is None or not np.isfinite(deaths).all():
        return np.asarray(deaths - fishing)
    # The F behind a harvest rate depends on the M that is sought.
    m = rising_root(lambda m: m + to_f(fishing, m) - deaths, 1.0)
    return np.where(to_f(fishing, 0 * deaths) < deaths, m, 0.0)


def _young_m(draft: Draft, count: int) -> None:
    """M for the first ages: what their cohorts show if that is steady, or else the next age's."""
    m = draft.values["m"]
    implied = _m_from_cohorts(draft, count)
    is_steady = count + 1 < m.shape[1] and np.isfinite(implied).all() and implied.min() > 0
    is_steady = is_steady and np.ptp(implied, axis=0).max() < 0.05
    m[:, :count] = np.median(implied, axis=0) if is_steady else m[:, count : count + 1]
    said = {"age": draft.ages[count], "values": ", ".join(f"{x:.3g}" for x in m[-1, :count])}
    draft.notes.append(
        note("M starts at age {age}. The cohorts give it for younger fish: {values}.", **said)
        if is_steady
        else warning(
            "M starts at age {age}. Younger fish are given that age's: {values}.",
            remedy=remedies.SUPPLY,
            **said,
        )
    )


def _missing(values: Array) -> int:
    """How many of the first ages have no value in any year."""
    return int(np.isfinite(values).any(axis=0).argmax())


def _give_zero(aligned: Aligned, name: str, count: int, is_doubtful: bool = False) -> None:
    aligned.values[name][:, :count] = 0
    aligned.notes.append(
        (warning if is_doubtful else note)(
            "The table of {table} starts at age {age}; younger fish are given 0.",
            remedy=remedies.SUPPLY,
            table=aligned.tables[name].title,
            age=aligned.ages[count],
        )
    )


def _at_first_known(aligned: Aligned, name: str, count: int) -> Array:
    """Each age's part of SSB, had the younger fish the first known value of this table."""
    values = aligned.values | {
        name: aligned.values[name][:, np.maximum(range(len(aligned.ages)), count)]
    }
    spawn = np.nan_to_num(
        values["numbers"] * values["maturity"] * values.get("spawning_weight", values["weight"])
    )
    return np.asarray(spawn / (spawn.sum() or 1))


def _young_maturity(draft: Draft, count: int) -> None:
    maturity = draft.values["maturity"]
    could_spawn = np.array(draft.ages[:count]) > 0
    at_most = _at_first_known(draft, "maturity", count)[:, :count][:, could_spawn].sum()
    is_doubtful = at_most > _NEGLIGIBLE and not gives_own_ssb(draft)
    if is_doubtful and np.nanmean(maturity[:, count]) >= 0.5:
        blank = np.isnan(maturity) & (np.arange(len(draft.ages)) == count - 1)
        draft.refuse_blanks("maturity", blank, ", and most fish of the next age are mature")
    _give_zero(draft, "maturity", count, is_doubtful)


def fill_biology(draft: Draft) -> None:
    """Ages below a table's first are immature or weightless, where that is harmless."""
    values = draft.values
    for name in ("m", *SPAWNING_TIME, "maturity", "spawning_weight", "weight"):
        if name not in draft.tables or not (count := _missing(values[name])):
            continue
        if name == "m":
            _young_m(draft, count)
        elif name in SPAWNING_TIME:
            values[name][:, :count] = values[name][:, count, None]
        elif name == "maturity":
            _young_maturity(draft, count)
        else:
            spawn = _at_first_known(draft, name, count)
            if spawn[:, :count].sum() > _NEGLIGIBLE:
                mature = np.isnan(values[name]) & (spawn > 0)
                draft.refuse_blanks(name, mature, ", and fish of this age are mature")
            _give_zero(draft, name, count)


def _f_from_catch(aligned: Aligned) -> Array:
    """By the equation that the older ages follow; NaN without a catch."""
    numbers, f, m = (aligned.values[name] for name in ("numbers", "f", "m"))
    catch = aligned.values.get("catch", np.nan * f)
    catch = catch / conventions.unit_factor(
        catch, conventions.predicted_catch(numbers, f, m, "baranov")
    )
    equation: CatchEquation = conventions.catch_equation(catch, numbers, f, m)[0]
    return conventions.f_from_harvest_rate(ratio(catch, numbers, np.nan), m, equation)


def _f_from_cohorts(aligned: Aligned, count: int) -> Array:
    """NaN unless the older cohorts follow N, F and M, and these lose clearly more than M."""
    numbers, f, m = (aligned.values[name] for name in ("numbers", "f", "m"))
    implied = np.full_like(f, np.nan)
    left = ratio(numbers[1:, 1:], numbers[:-1, :-1], np.nan)
    implied[:-1, :-1] = np.maximum(-np.log(np.where(left > 0, left, np.nan)) - m[:-1, :-1], 0)
    older = (numbers * np.exp(-f - m))[:-1, count:-2]
    is_exact = misfit(numbers[1:, count + 1 : -1], older) < _NEGLIGIBLE
    is_fished = np.median(np.nan_to_num(implied), axis=0) > _NEGLIGIBLE
    return np.where(is_exact & is_fished, implied, np.nan)


def _young_f(aligned: Aligned, count: int) -> None:
    f = aligned.values["f"]
    young = _f_from_catch(aligned)[:, :count]
    young = np.where(np.isnan(young), _f_from_cohorts(aligned, count)[:, :count], young)
    if not (young > 0).any():
        _give_zero(aligned, "f", count)
        return
    # A year that shows nothing keeps the usual ratio to the first age that has an F.
    next_age = np.nan_to_num(f[:, count, None])
    usual = ratio(np.nansum(young, axis=0), (next_age * np.isfinite(young)).sum(axis=0))
    f[:, :count] = np.where(np.isnan(young), usual * next_age, young)
    aligned.notes.append(
        warning(
            "F starts at age {age}, but younger fish are caught. Their F comes from the catch at "
            "age, or else from their cohorts.",
            remedy=remedies.SUPPLY,
            age=aligned.ages[count],
        )
    )


def fill_fishing(aligned: Aligned) -> None:
    """Ages below the first of F or of the catch are unfished, unless the other shows fishing."""
    values = aligned.values
    catch = aligned.tables.get("catch")
    first = aligned.ages[0]
    if catch and (catch.values(aligned.years, range(catch.ages[0], first)) > 0).any():
        aligned.notes.append(
            warning(
                "The catch below age {age} is left out: it has no numbers.",
                remedy=remedies.SUPPLY,
                age=first,
            )
        )
    if count := _missing(values["f"]):
        _young_f(aligned, count)
    if catch and (count := _missing(values["catch"])):
        if (values["f"][:, :count] > 0).any():
            aligned.notes.append(
                warning(
                    "The catch starts at age {age}, but younger fish have an F. Their catch comes "
                    "from the catch equation.",
                    remedy=remedies.SUPPLY,
                    age=aligned.ages[count],
                )
            )
        else:
            _give_zero(aligned, "catch", count)
