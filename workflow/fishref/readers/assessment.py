"""Read an assessment in whichever format its content shows."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from fishref.errors import InputError, SettingError
from fishref.files import as_on_disk
from fishref.model.stock import Stock
from fishref.notes import phrase, warning
from fishref.readers.find.locate import Locator
from fishref.readers.formats import WHOLE
from fishref.readers.lone_cells import lone_cells
from fishref.readers.options import Assessment, Units
from fishref.readers.parse.sources import files_at

_AT_AGE_KEYS = (
    "assessment.catch_equation",
    "assessment.plus_group",
    "assessment.plus_group_weight",
    "assessment.f_before_spawning",
    "assessment.m_before_spawning",
    "units.weight",
)


def _idle_for_contents(stock: Stock, options: Assessment, units: Units) -> Iterator[str]:
    """The keys that have no effect on a series, or else on a stock with tables at age."""
    if options.start_from_forecast and stock.forecast is None:
        yield "assessment.start_from_forecast"
    if stock.at_age is None:
        yield from _AT_AGE_KEYS
        return
    if options.recruitment_age != stock.recruitment_age:
        yield "assessment.recruitment_age"
    is_in_tonnes = units.weight or stock.biomass_unit
    if not (units.biomass == "t" and is_in_tonnes):
        yield "units.biomass"


def _idle_for_format(format: str, options: Assessment, chose: bool) -> Iterator[str]:
    """The keys that have no effect on this format. `chose` is whether `stock_id` picked a file."""
    if format == "parameters":
        yield "assessment.years"
    if format in ("parameters", "synthesis"):
        yield "assessment.plus_group_weight"
    if format not in ("rdata", "ram") and not chose:
        yield "assessment.stock_id"
    distinct_formats = ("lowestoft", *(whole.NAME for whole in WHOLE))
    if options.format in distinct_formats and options.format != format:
        yield "assessment.format"


def _unused_keys(stock: Stock, options: Assessment, units: Units, chose: bool) -> list[str]:
    """The keys that were given but that this kind of input has no use for."""
    settings = {f"assessment.{key}": value for key, value in options}
    settings |= {f"units.{key}": value for key, value in units}
    idle = {
        *_idle_for_contents(stock, options, units),
        *_idle_for_format(stock.format, options, chose),
    }
    return [key for key, value in settings.items() if value is not None and key in idle]


def read_assessment(source: str | Path | Assessment, units: Units | None = None) -> Stock:
    """Read a file or folder, in whichever format its content shows.

    Args:
        source: Its path, or an `Assessment` that also says how to read it.
        units: Its units. With them biomass is in tonnes; without, in its numbers times its weights.

    Raises:
        InputError: If it cannot be read, with the place and the remedy.

    Example:
        >>> units = Units(numbers="million", weight="g")
        >>> read_assessment("resources/simulated/assessment", units).biomass_unit
        't'
    """
    options = source if isinstance(source, Assessment) else Assessment(path=str(source))
    units = units or Units()
    path = as_on_disk(Path(options.path).expanduser())
    files, passed = files_at(path, options.encoding)
    locator = Locator(str(path), files, options, units)
    locator.unused.add(phrase("Not opened, as they are too deep or too large: {names}."), *passed)
    stock = locator.read()
    if options.fits_vpa and stock.vpa is None:
        problem = f"An input in the format `{stock.format}` has no catch at age to fit a VPA to."
        raise SettingError("assessment.vpa", problem, "Remove the key, or give tables at age.")
    for key in _unused_keys(stock, options, units, locator.chose):
        unused = warning(
            "`{key}` has no effect on an input in the format `{format}`.",
            remedy=phrase("Remove the key."),
            key=key,
            format=stock.format,
        )
        stock = replace(stock, notes=(*stock.notes, unused))
    if stock.at_age is None:
        return stock
    try:
        stock.biology()
        stock.start()
    except ValueError as error:
        problem = "The last years cannot be carried into the future."
        raise InputError(str(path), problem, str(error)) from None
    if stock.vpa is None:  # a VPA names such cells of its own input
        stock = replace(stock, notes=(*stock.notes, *lone_cells(stock.at_age)))
    if stock.biomass_unit:
        return stock
    unit = "t" if units.weight else ""
    return replace(stock, biomass_unit=unit, ssb_unit=unit, numbers_unit=units.numbers or "")
