"""One validated stock from the at-age tables of any format."""

from typing import Any

import numpy as np

from fishref.model.stock import AtAge, Reported, Stock
from fishref.notes import Note, note
from fishref.readers import checks, extras
from fishref.readers.found import Found
from fishref.readers.options import Assessment, Units
from fishref.readers.parse.labels import LANDINGS, RELEASES
from fishref.readers.parse.tables import AgeTable
from fishref.readers.repair.align import align
from fishref.readers.repair.draft import Draft
from fishref.readers.repair.order import repair

_BY_FLEET = ("f", "catch", "catch_weight", "landed_share", "landed_weight", "discard_weight")


def _at_age(draft: Draft, tonnes_per_unit: float) -> AtAge:
    """The repaired tables as those of one sex and one fleet."""
    tables: dict[str, Any] = {}
    for name, values in ({"spawning_weight": draft.values["weight"]} | draft.values).items():
        if "weight" in name:
            values = values * tonnes_per_unit
        tables[name] = values[:, None, None] if name in _BY_FLEET else values[:, None]
    return AtAge(
        np.array(draft.years),
        draft.ages[0],
        recruit_share=np.ones(1),
        plus_group=draft.plus_group,
        catch_equation=draft.catch_equation,
        plus_ages=draft.plus_ages,
        **tables,
    )


def _take_out(tables: dict[str, AgeTable], quantities: tuple[str, ...]) -> dict[str, AgeTable]:
    return {name: tables.pop(name) for name in quantities if name in tables}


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
    """Align the tables, repair them, and check the assessment against itself."""
    vpa = None
    if options.fits_vpa:
        from fishref.readers.vpa.refit import refit  # It loads the compiler, which is slow.

        vpa = refit(found, options)
        options = options.model_copy(update={"years": None})
    tables = found.by_quantity()
    sources = _sources(tables)
    landings_tables = _take_out(tables, LANDINGS)
    release_tables = _take_out(tables, RELEASES)
    aligned = align(tables, found.source, options)
    draft = Draft(**vars(aligned), found=found, options=options, landings_tables=landings_tables)
    repair(draft)

    biomass_unit = ""
    numbers_unit = ""
    if found.units is not None and units == Units():
        units = found.units
        biomass_unit = "t"
        numbers_unit = units.numbers or ""
    at_age = _at_age(draft, units.tonnes_per_unit)
    history = at_age.history()
    forecast = extras.forecast(draft) if options.start_from_forecast else None
    releases = extras.releases(draft, release_tables)
    states = extras.states(draft)
    if found.tuning.indices and not vpa:
        names = "; ".join(index.name for index in found.tuning.indices)
        draft.notes.append(
            note("These tuning indices are stored with the stock: {names}.", names=names)
        )
    notes = (
        *found.notes,
        *sources,
        *draft.notes,
        *checks.weightless(at_age),
        *checks.cohorts(at_age),
        *checks.own_ssb(history, found.own_ssb, units.tonnes_per_unit),
        *checks.own_catch(history, found.own_catch),
        *checks.parts(at_age),
        *checks.unit_slips(at_age, units.numbers if units.weight else None),
        *found.unused.notes(),
    )
    return Stock(
        history,
        at_age,
        at_age.first_age,
        format=found.format,
        biomass_unit=biomass_unit,
        ssb_unit=biomass_unit,
        numbers_unit=numbers_unit,
        notes=notes,
        reported=Reported(ssb_ratio=checks.ssb_ratio(history, found.own_ssb)),
        releases=releases,
        filled_recruits=draft.filled_recruits,
        states=states,
        fbar_ages=found.fbar_ages,
        tuning=found.tuning,
        forecast=forecast,
        vpa=vpa,
        ends_without_catch=draft.years[-1] in found.years_without_catch or draft.catch_ends_early,
    )
