"""Read an assessment in whichever format its content shows."""

from dataclasses import replace
from pathlib import Path

from fishref.errors import InputError, SettingError
from fishref.files import as_on_disk
from fishref.model.stock import Stock
from fishref.notes import phrase, warning
from fishref.readers.find.locate import Locator
from fishref.readers.formats import WHOLE
from fishref.readers.options import Assessment, Units
from fishref.readers.parse.sources import files_at


def _unused_keys(stock: Stock, options: Assessment, units: Units, chose: bool) -> list[str]:
    """The keys that were given but that this kind of input has no use for."""
    given = {f"assessment.{k}": v for k, v in options} | {f"units.{k}": v for k, v in units}
    at_age = ("catch_equation", "plus_group", "plus_group_weight", "f_before_spawning")
    unused = [*at_age, "m_before_spawning", "weight"] if stock.at_age is None else []
    if options.start_from_forecast and stock.forecast is None:
        unused.append("start_from_forecast")
    if stock.at_age and options.recruitment_age != stock.recruitment_age:
        unused.append("recruitment_age")
    if stock.at_age and not (units.biomass == "t" and (units.weight or stock.biomass_unit)):
        unused.append("biomass")
    unused += {
        "parameters": ["years", "plus_group_weight"],
        "synthesis": ["plus_group_weight"],
    }.get(stock.format, [])
    if stock.format not in ("rdata", "ram") and not chose:
        unused.append("stock_id")
    if (
        options.format in (*(format.NAME for format in WHOLE), "lowestoft")
        and options.format != stock.format
    ):
        unused.append("format")
    return [k for k, value in given.items() if value is not None and k.partition(".")[2] in unused]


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
    if stock.biomass_unit:
        return stock
    unit = "t" if units.weight else ""
    return replace(stock, biomass_unit=unit, ssb_unit=unit, numbers_unit=units.numbers or "")
