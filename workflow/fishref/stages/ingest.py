"""Read the assessment and store it."""

import pandas as pd

from fishref.config.stock import StockConfig
from fishref.model.stock import Stock
from fishref.notes import Note, note
from fishref.readers.assessment import read_assessment
from fishref.stages.output import Output
from fishref.stages.results.result import Result


def describe(stock: Stock) -> list[Note]:
    """What was read and assumed, followed by the reader's own notes and checks."""
    tables = stock.at_age
    years = stock.history.years if tables is None else tables.years
    notes = [
        note("The input was read in the format `{name}`.", name=stock.format),
        note("The projection starts from the numbers given for {year}.", year=years[-1])
        if stock.starts_projection
        else note("It covers the years {first} to {last}.", first=years[0], last=years[-1]),
    ]
    if tables is not None:
        ages = {"first": tables.first_age, "last": tables.first_age + tables.m.shape[-1] - 1}
        notes += [
            note("Fish recruit at age {first}. Age {last} is a plus group.", **ages)
            if tables.plus_group
            else note(
                "Fish recruit at age {first}. There is no plus group: none outlive age {last}.",
                **ages,
            ),
            note("Catch follows Pope's equation.")
            if tables.catch_equation == "pope"
            else note("Catch follows Baranov's equation."),
        ]
        before = {"f": tables.f_before_spawning[-1].max(), "m": tables.m_before_spawning[-1].max()}
        notes.append(
            note(
                "Spawning follows {f} of the year's F and {m} of its M.",
                **{k: f"{v:.0%}" for k, v in before.items()},
            )
            if any(before.values())
            else note("SSB is taken at the start of the year.")
        )
        if tables.first_age == 0 and (tables.maturity * tables.spawning_weight)[-1, :, 0].any():
            notes.append(
                note(
                    "Fish of age 0 count as mature, so each year's recruits and SSB are solved "
                    "together."
                )
            )
    if not stock.biomass_unit:
        notes.append(note("No `units` are given, so biomass is in the units of the input."))
    return [*notes, *stock.notes]


def run(config: StockConfig) -> Result:
    """The stock, its history and the notes on how it was read."""
    out = Output("input_notes")
    stock = read_assessment(config.assessment, config.units)
    out.add("history", pd.DataFrame(vars(stock.history)).rename(columns={"years": "year"}))
    for remark in describe(stock):
        out.note(remark)
    out.hand_in("stock", stock)
    return Result(out)
