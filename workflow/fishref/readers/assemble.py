"""One validated stock from the at-age tables of any format."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from fishref import remedies
from fishref.arrays import Array, ratio
from fishref.errors import InputError
from fishref.model.biology import CatchEquation
from fishref.model.stock import RECENT_YEARS, AtAge, Reported, Stock
from fishref.notes import Note, note, spans, warning
from fishref.readers import checks, conventions, extras
from fishref.readers.found import Found
from fishref.readers.options import Assessment, Units
from fishref.readers.parse.labels import LANDINGS, RELEASES, SPAWNING_TIME
from fishref.readers.parse.tables import AgeTable
from fishref.readers.repair import ages, align, repairs, young_ages
from fishref.readers.repair.align import Aligned
from fishref.readers.repair.landings import split


def _plus_group(aligned: Aligned, oldest: Array, declared: bool | None, given: bool | None) -> bool:
    values = aligned.values
    detected, evidence = conventions.plus_group(values["numbers"], values["f"], values["m"], oldest)
    labelled = any(table.plus_age == aligned.ages[-1] for table in aligned.tables.values())
    declared = labelled or None if declared is None else declared
    chosen = next(answer for answer in (given, declared, detected) if answer is not None)
    if (chosen == detected and evidence.level == "note") or given is declared is None:
        aligned.notes.append(evidence)
    elif evidence.level == "note":
        aligned.notes.append(
            warning(
                "The plus group is as the stock file or the input states it, although the numbers "
                "at age suggest otherwise.",
                remedy=remedies.CONFIRM,
            )
        )
    return chosen


def _last_catch_weights(aligned: Aligned) -> None:
    """A last year that has surveys but no catch yet takes the mean of the years before."""
    weights = aligned.values["catch_weight"]
    end = len(weights) - int(np.isfinite(weights[::-1]).any(axis=1).argmax())
    if end < len(weights):
        recent = weights[max(end - RECENT_YEARS, 0) : end]
        weights[end:] = ratio(np.nansum(recent, axis=0), (recent > 0).sum(axis=0), np.nan)
        aligned.notes.append(
            (note if len(weights) - end <= RECENT_YEARS else warning)(
                "{years} has no catch weights, and takes the mean of the three years before.",
                remedy=remedies.SUPPLY,
                years=spans(aligned.years[end:]),
            )
        )


def _fill_blanks(aligned: Aligned, oldest: Array) -> None:
    """Refuse blanks that matter; give the rest a zero."""
    values = aligned.values
    present = np.arange(len(aligned.ages)) <= oldest[:, None]
    alive = present & (values["numbers"] > 0)
    caught = alive & (values["f"] > 0) & (values["catch"] != 0)
    values["f"][np.isnan(values["f"]) & (values["catch"] == 0)] = 0
    if "catch_weight" not in values:
        values["catch_weight"] = values["weight"].copy()
    # A whole year of zeros holds the place of weights that are not known.
    values["catch_weight"][caught.any(axis=1) & ~(values["catch_weight"] > 0).any(axis=1)] = np.nan
    _last_catch_weights(aligned)
    values["catch_weight"][np.isnan(values["catch_weight"]) & (values["weight"] == 0)] = 0
    if np.any(unweighed := caught & np.isnan(values["catch_weight"]) & (values["weight"] > 0)):
        values["catch_weight"][unweighed] = values["weight"][unweighed]
        years = np.array(aligned.years)[unweighed.any(axis=1)].tolist()
        aligned.notes.append(
            warning(
                "Stock weights stand in for missing catch weights in {years}.",
                remedy=remedies.SUPPLY,
                years=spans(years),
            )
        )
    needed = {
        "weight": alive,
        "spawning_weight": alive,
        "catch_weight": caught,
        "catch": np.zeros_like(alive),
    }
    for name in aligned.tables:
        aligned.refuse_blanks(name, np.isnan(values[name]) & needed.get(name, present))
    for name in (name for name in values if "weight" in name):
        values[name] = np.nan_to_num(values[name])
    weightless = caught & (values["catch_weight"] == 0)
    if weightless[-1].any():
        aligned.notes.append(
            warning(
                "Age {ages} is fished but has no weight, so it adds nothing to the catch.",
                remedy=remedies.SUPPLY,
                ages=spans(np.array(aligned.ages)[weightless[-1]].tolist()),
            )
        )


def _settle_catch(aligned: Aligned, stated: CatchEquation | None) -> CatchEquation:
    """Choose the catch equation, check the catch against it, and fill the years without one."""
    values, notes = aligned.values, aligned.notes
    state = values["numbers"], values["f"], values["m"]
    factor = conventions.unit_factor(
        values["catch"], conventions.predicted_catch(*state, "baranov")
    )
    if factor != 1:
        values["catch"] /= factor
        notes.append(
            warning(
                "The catch at age is about {factor} times what numbers and F give: a likely unit "
                "slip. The catch was divided by that; check that the numbers are in the unit "
                "meant.",
                factor=f"{factor:g}",
            )
        )
    detected, evidence = conventions.catch_equation(values["catch"], *state)
    equation = stated or detected
    if equation == detected and (evidence.level == "note" or not stated):
        notes.append(evidence)
    else:
        notes.append(note("The catch equation is `{name}`, as stated.", name=equation))
    predicted = conventions.predicted_catch(*state, equation)
    notes += checks.catch(values["catch"], predicted)
    blank = np.isnan(values["catch"]) & np.isfinite(predicted)
    if "catch" in aligned.tables and blank.any():
        years = np.array(aligned.years)[blank.any(axis=1)].tolist()
        notes.append(
            note("Missing catches in {years} come from the catch equation.", years=spans(years))
        )
    values["catch"][blank] = predicted[blank]
    return equation


def _spawning_time(aligned: Aligned, found: Found, options: Assessment) -> bool:
    """Fill in the shares of F and M before spawning. Returns whether anything gave one."""
    is_given = found.mortality_before_spawning is not None
    for name in SPAWNING_TIME:
        given = getattr(options, name)
        is_given |= given is not None or name in aligned.values
        if given is not None or name not in aligned.values:
            share = (found.mortality_before_spawning or 0.0) if given is None else given
            aligned.values[name] = np.full_like(aligned.values["m"], share)
            aligned.tables.pop(name, None)
    return is_given


def _fold(aligned: Aligned, method: str | None, own_ssb: dict[int, float]) -> None:
    """Fold the older ages. Unless told how, only in a way that gives the file's own SSB."""
    by_ssb = None
    try:
        ages.fold_older_ages(_copy(aligned), method)
    except InputError:
        theirs, fits = np.array([own_ssb.get(year, np.nan) for year in aligned.years]), {}
        for each in () if method else ("catch_weighted", "first_age"):
            with suppress(InputError):
                ages.fold_older_ages(trial := _copy(aligned), None, each)
                ours = repairs.ssb_of(trial.values)
                fits[each] = conventions.misfit(
                    theirs / conventions.unit_factor(theirs, ours), ours
                )
        if min(fits.values(), default=1) > 0.005:
            raise
        by_ssb = min(fits, key=lambda each: fits[each])
        aligned.notes.append(
            warning(
                "Some tables run past the plus group, so its weight is ambiguous. `{method}` was "
                "taken, as it gives the file's own SSB. `assessment.plus_group_weight` sets it.",
                method=by_ssb,
            )
        )
    ages.fold_older_ages(aligned, method, by_ssb)


def _copy(aligned: Aligned) -> Aligned:
    return replace(aligned, values={k: v.copy() for k, v in aligned.values.items()}, notes=[])


def _at_age(aligned: Aligned, scale: float, **settled: Any) -> AtAge:
    values = {name: table[:, None] for name, table in aligned.values.items()}
    values.setdefault("spawning_weight", values["weight"])
    values = {name: table * scale if "weight" in name else table for name, table in values.items()}
    by_fleet = ("f", "catch", "catch_weight", "landed_share", "landed_weight", "discard_weight")
    values |= {name: values[name][:, None] for name in by_fleet if name in values}
    years = np.array(aligned.years)
    return AtAge(years, aligned.ages[0], recruit_share=np.ones(1), **settled, **values)  # type: ignore[arg-type]


def _sources(tables: dict[str, AgeTable]) -> list[Note]:
    by_file = {table.origin: table for table in tables.values()}
    if len(by_file) == 1:
        return []
    return [
        note("{source} was read as {table}.", source=name, table=table.title)
        for name, table in by_file.items()
        if table.sheet.rows
    ]


def assemble(found: Found, options: Assessment, units: Units) -> Stock:
    """Align the tables, detect how the assessment was made, and check it against itself."""
    refit = None
    if options.fits_vpa:
        from fishref.readers.vpa import refit as vpa_refit  # it loads the compiler

        refit = vpa_refit.refit(found, options)
        options = options.model_copy(update={"years": None})
    tables = found.by_quantity()
    sources = _sources(tables)
    landings, released = (
        {name: tables.pop(name) for name in names if name in tables}
        for names in (LANDINGS, RELEASES)
    )
    aligned = align.align(tables, found.source, options)
    values = aligned.values
    has_spawning_time = _spawning_time(aligned, found, options)
    repairs.drop_catch_shares(aligned)
    landed = split(aligned, landings, found)
    young_ages.fill_biology(aligned, found.own_ssb)
    ages.fill_old_ages(aligned)
    to_f = repairs.convert_harvest_rates(aligned, found.is_harvest_rate)
    young_ages.fill_fishing(aligned)
    ages.blank_zeros_above_plus_group(aligned)
    unestimated = repairs.unestimated_years(aligned)
    oldest = ages.oldest_ages(aligned)
    plus_group = _plus_group(aligned, oldest, found.plus_group, options.plus_group)
    if plus_group:
        _fold(aligned, options.plus_group_weight, found.own_ssb)
    else:
        is_stated = False in (options.plus_group, found.plus_group)
        ages.note_older_ages(aligned, is_stated or repairs.gives_own_ssb(aligned, found.own_ssb))
    values.setdefault("catch", np.full_like(values["m"], np.nan))
    repairs.drop_placeholder_catch(aligned)
    has_catch = [bool(np.isfinite(row).any()) for row in values["catch"][-2:]]
    _fill_blanks(aligned, oldest)
    repairs.fill_zero_weights(aligned, found.own_ssb)
    if not has_spawning_time:
        repairs.recover_spawning_time(aligned, found.own_ssb)
    filled = repairs.fill_last_recruits(aligned, unestimated)
    equation = _settle_catch(aligned, options.catch_equation or found.catch_equation)
    values |= landed
    plus_ages = ages.even_out_plus_group(aligned, oldest)

    is_labelled = found.units is not None and units == Units()
    units = found.units if is_labelled and found.units else units
    scale = units.tonnes_per_unit
    at_age = _at_age(
        aligned, scale, plus_group=plus_group, catch_equation=equation, plus_ages=plus_ages
    )
    history = at_age.history()
    forecast = extras.forecast(aligned) if options.start_from_forecast else None
    releases = extras.releases(aligned, released)
    states = extras.states(aligned, found, plus_group, to_f)
    if (indices := found.tuning.indices) and not refit:
        names = "; ".join(index.name for index in indices)
        aligned.notes.append(
            note("These tuning indices are stored with the stock: {names}.", names=names)
        )
    notes = (
        *found.notes,
        *sources,
        *aligned.notes,
        *checks.cohorts(at_age),
        *checks.own_ssb(history, found.own_ssb, scale),
        *checks.own_catch(history, found.own_catch),
        *checks.unit_slips(at_age, units.numbers if units.weight else None),
        *found.unused.notes(),
    )
    return Stock(
        history,
        at_age,
        at_age.first_age,
        format=found.format,
        biomass_unit="t" * is_labelled,
        ssb_unit="t" * is_labelled,
        numbers_unit=(units.numbers or "") * is_labelled,
        notes=notes,
        reported=Reported(ssb_ratio=checks.ssb_ratio(history, found.own_ssb)),
        releases=releases,
        filled_recruits=filled,
        states=states,
        fbar_ages=found.fbar_ages,
        tuning=found.tuning,
        forecast=forecast,
        vpa=refit,
        ends_without_catch=aligned.years[-1] in found.years_without_catch
        or has_catch == [True, False],
    )
