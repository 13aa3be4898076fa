"""The indices of a VPA: those that the input has, as the settings describe them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from fishref.errors import SettingError
from fishref.model.catch_at_age import Survey
from fishref.model.tuning import Index
from fishref.notes import spans
from fishref.readers.vpa_options import IndexOptions
from fishref.settings.base import nearest

KEY = "assessment.vpa.indices"


class Series(NamedTuple):
    """One index, or one age of an index by age, with all that is said of it."""

    name: str
    by_year: dict[int, float]
    options: IndexOptions

    def within(self, years: tuple[int, int] | None) -> "Series":
        """Only its values from the first of these years to the last."""
        if years is None:
            return self
        first, last = years
        kept = {year: value for year, value in self.by_year.items() if first <= year <= last}
        return self._replace(by_year=kept)


class _Column(NamedTuple):
    """One series of an index, with what its file says of it."""

    index_name: str
    by_year: dict[int, float]
    described: dict[str, Any]


def _columns(index: Index) -> Iterator[tuple[str, _Column]]:
    """Each series under its name. An index by age has one for each age."""
    kind = index.kind
    if index.timing and kind in ("N", "B", "SSB"):
        kind += "m"
    for column, age in enumerate(index.ages or [None]):
        by_year = {
            year: value
            for year, row in zip(index.years, index.values, strict=True)
            if (value := row[column]) is not None
        }
        described = {"kind": kind or None, "ages": age, "timing": index.timing}
        name = f"{index.name} age {age}" if len(index.ages) > 1 else index.name
        yield name, _Column(index.name, by_year, described)


def series_of(indices: Sequence[Index], options: Mapping[str, IndexOptions]) -> Iterator[Series]:
    """Each series in use. The options of an index by age hold for all its ages."""
    columns = {name: column for index in indices for name, column in _columns(index)}
    known = [*dict.fromkeys([*(index.name for index in indices), *columns])]
    for name in set(options) - set(known):
        remedy = (
            f"{nearest(name, known)}." if known else "Put the indices in a file named index.csv."
        )
        raise SettingError(KEY, f"The input has no index `{name}`.", remedy)
    for name, column in columns.items():
        described = column.described
        for key in (column.index_name, name):
            described = described | options.get(key, IndexOptions()).model_dump(exclude_none=True)
        merged = IndexOptions(**described)
        series = Series(name, column.by_year, merged).within(merged.years or (0, 9999))
        if merged.use is not False and series.by_year:
            yield series


def survey_of(series: Series, years: range) -> Survey:
    """The series over the catch table's years."""
    name, by_year, options = series
    if options.kind is None:
        problem = f"The input does not say what the index `{name}` measures."
        raise SettingError(KEY, problem, f"Give its kind, like `{name}: SSB`, or `use: false`.")
    if outside := sorted(set(by_year) - set(years)):
        raise SettingError(
            f"{KEY}.{name}",
            f"The index has values in {spans(outside)}, outside the years of the catch and "
            f"biology, {years[0]}-{years[-1]}.",
            "Mend its years, or leave those out with its key `years`.",
        )
    given = options.model_dump(
        include={"timing", "fishing", "weight", "q", "sd_group"}, exclude_none=True
    )
    return Survey(
        name,
        np.array([by_year.get(year, np.nan) for year in years]),
        options.kind,
        (options.ages, options.ages) if isinstance(options.ages, int) else options.ages,
        power=None if isinstance(options.power, str) else options.power or 1.0,
        **given,
    )
