"""One validated stock from the at-age tables of any format."""

from pathlib import PurePath

import numpy as np

from fishref.arrays import Array
from fishref.model.biology import CatchEquation
from fishref.model.stock import AtAge, Reported, Stock
from fishref.notes import note, spans, warning
from fishref.readers import align, checks, conventions
from fishref.readers.align import Aligned
from fishref.readers.options import Assessment, Units
from fishref.readers.tables import Found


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
                "at age suggest otherwise."
            )
        )
    return chosen


def _fill_blanks(aligned: Aligned, oldest: Array) -> None:
    """Refuse blanks that matter; give the rest a zero."""
    values = aligned.values
    present = np.arange(len(aligned.ages)) <= oldest[:, None]
    alive = present & (values["numbers"] > 0)
    caught = alive & (values["f"] > 0) & (values["catch"] != 0)
    if "catch_weight" not in values:
        values["catch_weight"] = values["weight"].copy()
    elif np.any(unweighed := caught & np.isnan(values["catch_weight"]) & (values["weight"] > 0)):
        values["catch_weight"][unweighed] = values["weight"][unweighed]
        years = np.array(aligned.years)[unweighed.any(axis=1)].tolist()
        aligned.notes.append(
            warning(
                "Stock weights stand in for missing catch weights in {years}.", years=spans(years)
            )
        )
    needed = {"weight": alive, "catch_weight": caught, "catch": np.zeros_like(alive)}
    for name in aligned.tables:
        aligned.refuse_blanks(name, np.isnan(values[name]) & needed.get(name, present))
    for name in ("weight", "catch_weight"):
        values[name] = np.nan_to_num(values[name])
    weightless = caught & (values["catch_weight"] == 0)
    if weightless[-1].any():
        ages = np.array(aligned.ages)[weightless[-1]].tolist()
        aligned.notes.append(
            warning(
                "Age {ages} is fished but has no weight, so it adds nothing to the catch.",
                ages=spans(ages),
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


def _spawning_time(aligned: Aligned, found: Found, options: Assessment) -> None:
    for name in ("f_before_spawning", "m_before_spawning"):
        given = getattr(options, name)
        if given is not None or name not in aligned.values:
            share = found.mortality_before_spawning if given is None else given
            aligned.values[name] = np.full_like(aligned.values["m"], share)
            aligned.tables.pop(name, None)


def assemble(found: Found, options: Assessment, units: Units) -> Stock:
    """Align the tables, detect how the assessment was made, and check it against itself."""
    aligned = align.align(found.by_quantity(), found.source, options)
    values = aligned.values
    sources = {PurePath(table.sheet.source).name: table for table in aligned.tables.values()}
    if len(sources) > 1:
        aligned.notes[:0] = [
            note("{source} was read as {table}.", source=name, table=table.title)
            for name, table in sources.items()
        ]
    _spawning_time(aligned, found, options)
    align.fill_young_ages(aligned)
    oldest = align.oldest_ages(aligned)
    plus_group = _plus_group(aligned, oldest, found.plus_group, options.plus_group)
    if plus_group:
        align.fold_older_ages(aligned, options.plus_group_weight)
    values.setdefault("catch", np.full_like(values["m"], np.nan))
    _fill_blanks(aligned, oldest)
    equation = _settle_catch(aligned, options.catch_equation or found.catch_equation)
    align.even_out_plus_group(aligned, oldest)

    scale = units.tonnes_per_unit
    one_sex = {name: table[:, None] for name, table in values.items()}
    at_age = AtAge(
        years=np.array(aligned.years),
        first_age=aligned.ages[0],
        plus_group=plus_group,
        catch_equation=equation,
        numbers=one_sex["numbers"],
        m=one_sex["m"],
        weight=one_sex["weight"] * scale,
        maturity=one_sex["maturity"],
        spawning_weight=one_sex["weight"] * scale,
        f_before_spawning=one_sex["f_before_spawning"],
        m_before_spawning=one_sex["m_before_spawning"],
        f=one_sex["f"][:, None],
        catch=one_sex["catch"][:, None],
        catch_weight=one_sex["catch_weight"][:, None] * scale,
        recruit_share=np.ones(1),
    )
    history = at_age.history()
    notes = (
        *found.notes,
        *aligned.notes,
        *checks.cohorts(at_age),
        *checks.own_ssb(history, found.own_ssb, scale),
        *checks.unit_slips(at_age, units.numbers if units.weight else None),
    )
    own = Reported(ssb_ratio=checks.ssb_ratio(history, found.own_ssb))
    return Stock(history, at_age, at_age.first_age, format=found.format, notes=notes, reported=own)
