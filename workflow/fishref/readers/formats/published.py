"""Published parameters with a starting state, written as YAML."""

import re
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from fishref import size_limits
from fishref.arrays import Array
from fishref.errors import InputError
from fishref.model.biology import by_age
from fishref.model.recruits import RecruitmentModel
from fishref.model.stock import AtAge, History, Stock
from fishref.notes import Note, note, phrase, warning
from fishref.readers.options import Assessment, CatchEquation, Parameters, Units
from fishref.readers.parse.sources import File
from fishref.settings.base import Amount, ByAge, Name, Settings, Share, Year
from fishref.settings.load import load

NAME = "parameters"
_KEY = re.compile(r"^\s*(catch_equation|start|maturity)\s*:", re.MULTILINE)


class _Fleet(Settings):
    f: ByAge
    catch_weight: ByAge | None = None


class _Start(Settings):
    year: Year
    numbers: list[Amount | None] | list[list[Amount | None]]
    recovered: bool = False


class _PastYear(Settings):
    ssb: Amount | None = None
    recruits: Amount | None = None
    biomass: Amount | None = None
    catch: Amount | None = None


class _Published(Settings):
    source: str = ""
    first_age: Annotated[int, Field(ge=0, le=50)] = 0
    plus_group: bool = True
    catch_equation: CatchEquation
    m: ByAge
    weight: ByAge
    maturity: Share | list[Share] | list[list[Share]]
    f: ByAge | None = None
    catch_weight: ByAge | None = None
    fleets: dict[Name, _Fleet] = Field(default_factory=dict)
    f_before_spawning: Share = 0.0
    m_before_spawning: Share = 0.0
    start: _Start
    recruitment: Parameters | None = None
    history: dict[Year, _PastYear] = Field(default_factory=dict)


def _history(given: _Published, path: Path) -> History:
    years = np.arange(min(given.history, default=given.start.year), given.start.year)
    if any(year >= given.start.year for year in given.history) or len(years) > size_limits.YEARS:
        problem = "The history must lie in the years before the start."
        raise InputError(f"{path}, history", problem, "Mend its years or `start.year`.")
    past = [given.history.get(year, _PastYear()) for year in years.tolist()]
    history = History(
        years,
        *(np.array([getattr(p, key) for p in past], dtype=float) for key in _PastYear.model_fields),
    )
    if np.isfinite(history.ssb[::-1][: given.first_age]).sum() < given.first_age:
        raise InputError(
            f"{path}, history",
            f"Fish recruit at age {given.first_age}, so the first recruits come from earlier SSB.",
            f"Give `ssb` for each year from {given.start.year - given.first_age} on.",
        )
    return history


def _model(curve: Parameters) -> RecruitmentModel:
    residual = curve.last_residual or 0
    return RecruitmentModel(curve.form(), curve.a, curve.b, curve.sd, curve.rho, residual)


def recognises(file: File) -> bool:
    """Whether it has one of the keys that only these files have, and is no stock file."""
    return bool(_KEY.search(file.head)) and not re.search("(?m)^assessment:", file.head)


def _shape(start: _Start) -> tuple[int, int]:
    """The number of sexes and of ages."""
    if start.numbers and isinstance(start.numbers[0], list):
        return len(start.numbers), len(start.numbers[0])
    return 1, len(start.numbers)


def _fleets(given: _Published, path: Path) -> dict[str, _Fleet]:
    if bool(given.fleets) == (given.f is not None):
        raise InputError(str(path), "F must be given once.", "Give either `f` or `fleets`.")
    return given.fleets or {"all": _Fleet(f=given.f or 0.0, catch_weight=given.catch_weight)}


def _at_age(given: _Published, path: Path, options: Assessment, units: Units) -> AtAge:
    sexes, age_count = _shape(given.start)

    def table(key: str, values: Any) -> Array:
        try:
            return by_age(values, (sexes, age_count))[None]
        except ValueError as error:
            problem = "This does not match the ages of `start.numbers`."
            raise InputError(f"{path}, {key}", problem, str(error)) from None

    numbers = table("start.numbers", given.start.numbers)
    if sexes > 2 or not 2 <= age_count <= size_limits.AGES or np.isnan(numbers[..., 1:]).any():
        raise InputError(
            f"{path}, start.numbers",
            "The starting numbers are incomplete.",
            f"Give 2 to {size_limits.AGES} ages for one or two sexes. Only the first age may "
            "be null, which takes it from the curve.",
        )
    fleets = _fleets(given, path)
    weight = table("weight", given.weight) * units.tonnes_per_unit
    f = np.stack([table("f", fleet.f) for fleet in fleets.values()], axis=1)
    catch_weights = [
        table("catch_weight", fleet.catch_weight or given.catch_weight or given.weight)
        for fleet in fleets.values()
    ]

    def setting(key: str) -> Any:
        return getattr(given if getattr(options, key) is None else options, key)

    return AtAge(
        years=np.array([given.start.year]),
        first_age=given.first_age,
        plus_group=setting("plus_group"),
        catch_equation=setting("catch_equation"),
        numbers=numbers,
        m=table("m", given.m),
        weight=weight,
        maturity=table("maturity", given.maturity),
        spawning_weight=weight,
        f_before_spawning=table("", setting("f_before_spawning")),
        m_before_spawning=table("", setting("m_before_spawning")),
        f=f,
        catch=np.full(f.shape, np.nan),
        catch_weight=np.stack(catch_weights, axis=1) * units.tonnes_per_unit,
        recruit_share=np.full(sexes, 1 / sexes),
        sexes=("female", "male") if sexes == 2 else ("all",),
        fleets=tuple(fleets),
    )


def _notes(given: _Published) -> tuple[Note, ...]:
    notes = [note("The parameters are from: {source}", source=given.source)] if given.source else []
    if given.start.recovered:
        notes.append(
            warning(
                "The starting numbers for {year} are not published. They were recovered from the "
                "source's projection tables.",
                remedy=phrase("Use the assessment itself for new advice."),
                year=given.start.year,
            )
        )
    return tuple(notes)


def read(file: File, options: Assessment, units: Units) -> Stock:
    """The parameters as a stock whose one year at age starts the projection."""
    given = load(file.path, _Published, data=file.data)
    at_age = _at_age(given, file.path, options, units)
    return Stock(
        _history(given, file.path),
        at_age,
        given.first_age,
        starts_projection=True,
        format="parameters",
        recruitment=_model(given.recruitment) if given.recruitment else None,
        notes=_notes(given),
    )
