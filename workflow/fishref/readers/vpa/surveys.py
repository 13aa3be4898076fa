"""The indices of a VPA: those that the input has, as the settings describe them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from fishref.errors import SettingError
from fishref.model.catch_at_age import Survey
from fishref.model.tuning import Index
from fishref.notes import spans
from fishref.readers.vpa_options import IndexOptions
from fishref.settings.base import nearest

KEY = "assessment.vpa.indices"


def _columns(index: Index) -> Iterator[tuple[str, dict[int, float], dict[str, Any]]]:
    """Each series of an index, with what its file says of it. One by age has a series for each."""
    for column, age in enumerate(index.ages or [None]):
        values = {
            y: v
            for y, row in zip(index.years, index.values, strict=True)
            if (v := row[column]) is not None
        }
        kind = index.kind + "m" * bool(index.timing and index.kind in ("N", "B", "SSB"))
        said = {"kind": kind or None, "ages": age, "timing": index.timing}
        yield f"{index.name} age {age}" if len(index.ages) > 1 else index.name, values, said


def series_of(
    indices: Sequence[Index], options: Mapping[str, IndexOptions]
) -> Iterator[tuple[str, dict[int, float], IndexOptions]]:
    """Each series in use by year. The options of an index by age hold for all its ages."""
    found = {name: (i, values, said) for i in indices for name, values, said in _columns(i)}
    known = [*dict.fromkeys([*(index.name for index in indices), *found])]
    for name in set(options) - set(known):
        remedy = (
            f"{nearest(name, known)}." if known else "Put the indices in a file named index.csv."
        )
        raise SettingError(KEY, f"The input has no index `{name}`.", remedy)
    for name, (index, values, said) in found.items():
        for key in (index.name, name):
            said = said | options.get(key, IndexOptions()).model_dump(exclude_none=True)
        own = IndexOptions(**said)
        first, last = own.years or (0, 9999)
        if own.use is not False and (
            values := {y: v for y, v in values.items() if first <= y <= last}
        ):
            yield name, values, own


def survey_of(name: str, values: dict[int, float], own: IndexOptions, years: range) -> Survey:
    """The series over the catch table's years."""
    if own.kind is None:
        problem = f"The input does not say what the index `{name}` measures."
        raise SettingError(KEY, problem, f"Give its kind, like `{name}: SSB`, or `use: false`.")
    if outside := sorted(set(values) - set(years)):
        raise SettingError(
            f"{KEY}.{name}",
            f"The index has values in {spans(outside)}, outside the years of the catch and "
            f"biology, {years[0]}-{years[-1]}.",
            "Mend its years, or leave those out with its key `years`.",
        )
    given = own.model_dump(
        include={"timing", "fishing", "weight", "q", "sd_group"}, exclude_none=True
    )
    return Survey(
        name,
        np.array([values.get(year, np.nan) for year in years]),
        own.kind,
        (own.ages, own.ages) if isinstance(own.ages, int) else own.ages,
        power=None if isinstance(own.power, str) else own.power or 1.0,
        **given,
    )
