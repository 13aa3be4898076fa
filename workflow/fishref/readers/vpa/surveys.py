"""The indices of a VPA: those that the input has, as the settings describe them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from fishref.arrays import Array
from fishref.errors import SettingError
from fishref.model.catch_at_age import Survey
from fishref.model.tuning import Index
from fishref.notes import Note, phrase, spans, warning
from fishref.readers.vpa_options import IndexOptions
from fishref.settings.base import nearest

KEY = "assessment.vpa.indices"


class Series(NamedTuple):
    """One index, or one age of an index by age, with all that is said of it."""

    name: str
    by_year: dict[int, float]
    options: IndexOptions

    @property
    def follows_fishing(self) -> bool:
        """Whether some of the year's F comes before it."""
        options = self.options
        is_within_year = (options.kind or "").endswith("m")
        return is_within_year and options.timing != 0 and options.fishing != 0

    def without(self, year: int) -> "Series":
        """Without its value in this year."""
        return self._replace(by_year={y: value for y, value in self.by_year.items() if y != year})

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
        described = {"kind": kind or None, "ages": index.summed_ages or age, "timing": index.timing}
        name = f"{index.name} age {age}" if len(index.ages) > 1 else index.name
        yield name, _Column(index.name, by_year, described)


def named_apart(indices: Sequence[Index], notes: list[Note]) -> list[Index]:
    """The indices, with a number after any name that an earlier one has."""
    taken: set[str] = set()
    renamed = []
    for index in indices:
        own, number = index, 1
        while taken & {own.name, *dict(_columns(own))}:
            number += 1
            own = replace(index, name=f"{index.name} ({number})")
        if own is not index:
            notes.append(
                warning(
                    "Two indices are named {name}. The later one is called {other} here.",
                    remedy=phrase("Give each its own name, or remove one if it is a copy."),
                    name=index.name,
                    other=own.name,
                )
            )
        taken |= {own.name, *dict(_columns(own))}
        renamed.append(own)
    return renamed


def _refuse_one_range_for_all(
    indices: Sequence[Index], options: Mapping[str, IndexOptions]
) -> None:
    for index in indices:
        given = options.get(index.name, IndexOptions())
        if len(index.ages) > 1 and (given.ages is not None or given.subtract):
            raise SettingError(
                f"{KEY}.{index.name}",
                "The index has a series for each age, so `ages` or `subtract` cannot hold for all.",
                f"Give it for one series, such as `{index.name} age {index.ages[-1]}`, or leave "
                "a series out with `use: false`.",
            )


def series_of(indices: Sequence[Index], options: Mapping[str, IndexOptions]) -> Iterator[Series]:
    """Each series in use. The options of an index by age hold for all its ages."""
    columns = {name: column for index in indices for name, column in _columns(index)}
    _refuse_one_range_for_all(indices, options)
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
        if merged.use is not False:
            yield series


def _subtracted(series: Series, years: range) -> Array | None:
    given = series.options.subtract
    if not given:
        return None
    key = f"{KEY}.{series.name}.subtract"
    if lacking := [year for year in series.by_year if year > min(given) and year not in given]:
        problem = f"The index has values in {spans(lacking)}, but nothing is given for them here."
        raise SettingError(key, problem, "Add those years, with 0 if nothing is subtracted.")
    if not set(given) & set(series.by_year):
        raise SettingError(key, "The index has no value in any of these years.", "Mend the years.")
    return np.array([given.get(year, 0.0) for year in years])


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
        subtracted=_subtracted(series, years),
        **given,
    )
