"""A model's years, seasons, areas, morphs and fleets, and its tables as arrays over them."""

import re
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from fishref import size_limits
from fishref.arrays import Array, ratio
from fishref.errors import InputError
from fishref.readers.formats.synthesis.report import Report, frame

BYCATCH = 2
PREDATOR = 4
_MOST_CELLS = 10 * size_limits.TABLE_CELLS


class Layout:
    """Only NUMBERS_AT_AGE is needed here. Predators are no fleets: what they eat is part of M."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self.numbers = report.table("NUMBERS_AT_AGE", "Area Bio_Pattern")
        self.series = report.table("TIME_SERIES", "Area Yr Era")
        assessed = self.numbers[self.numbers.era == "TIME"]
        self.ages = sum(name.isdigit() for name in self.numbers)
        self.years, self.seasons, self.areas, self.morphs = (
            sorted(set(assessed[name])) for name in ("yr", "seas", "area", "morph")
        )
        if self.ages > size_limits.AGES or len(self.years) > size_limits.YEARS:
            ages = size_limits.AGES
            years = size_limits.YEARS
            problem = f"The model is beyond the limit of {ages} ages or {years} years."
            raise InputError(str(report.path), problem, "Check that this is the right file.")
        if self.years != sorted(set(self.series.yr[self.series.era == "TIME"])):
            raise report.error("NUMBERS_AT_AGE", "The years are not those of TIME_SERIES.")
        self.benchmark_year = self.years[0] - 3  # the label of the benchmarks' rows
        self.of_morph = assessed.groupby("morph").first()
        self.sex_of_morph = self.of_morph.sex.to_numpy() - 1
        self.durations = np.array(report.words("Season_Durations") or ["1"], dtype=float)
        if len(self.durations) != len(self.seasons):
            raise report.error("DEFINITIONS", "The lengths of the seasons are missing.")
        self.is_pope = bool(report.after("TIME_SERIES", "(Pope)", 200))
        self.changes_sex = report.parameter(r"Herm\S*") is not None and self.sex_of_morph.any()

    @cached_property
    def _definitions(self) -> pd.DataFrame | None:
        found = self.report.optional("DEFINITIONS", "Fleet fleet_type")
        return None if found is None else found.set_index("fleet")

    def _defined(self, column: str, label: str) -> dict[int, str]:
        """Something that DEFINITIONS says of each fleet, in a column or else on a line."""
        if self._definitions is not None and column in self._definitions:
            return dict(self._definitions[column].astype(str))
        return dict(enumerate(self.report.words(label), start=1))

    def _exploitation(self, label: str) -> dict[int, str]:
        """A line of EXPLOITATION's heading by fleet, which stands in for DEFINITIONS."""
        numbers, cells = (
            "".join(self.report.after("EXPLOITATION", rf"\n{start} (.*)")).split()
            for start in ("FleetID:", label)
        )
        fleets = [int(word) for word in numbers if word.isdigit()]
        return dict(zip(reversed(fleets), reversed(cells), strict=False))

    @cached_property
    def _types(self) -> dict[int, str]:
        codes = {"Catch": "1", "Bycatch": str(BYCATCH)}
        listed = self._exploitation("FleetType:")
        return self._defined("fleet_type", "Fleet_type") or {
            fleet: codes[kind] for fleet, kind in listed.items() if kind in codes
        }

    @property
    def knows_types(self) -> bool:
        """Whether the report says of every fleet that it fishes, is bycatch or is a predator."""
        return self.report.has("DEFINITIONS") or set(self.fleets) <= set(self._types)

    def of_type(self, code: int) -> list[int]:
        """The fleets of a type."""
        return [fleet for fleet, kind in self._types.items() if kind == str(code)]

    @cached_property
    def fleets(self) -> list[int]:
        """The fleets that can take a catch."""
        found = (re.fullmatch(r"dead\(b\):_(\d+)", name) for name in self.series)
        return [
            int(each[1]) for each in found if each and int(each[1]) not in self.of_type(PREDATOR)
        ]

    def names(self, fleets: Sequence[int]) -> tuple[str, ...]:
        """The fleets' names, or their numbers where those are missing or alike."""
        given = self._defined("fleet_name", "fleet_names?") or self._exploitation("Yr Seas")
        names = tuple(given.get(fleet, str(fleet)) for fleet in fleets)
        return names if len(set(names)) == len(names) else tuple(map(str, fleets))

    @cached_property
    def area_of_fleet(self) -> Array:
        """Each fleet's place among the areas."""
        taken = self.series.groupby("area")[[f"dead(b):_{fleet}" for fleet in self.fleets]].sum()
        given = self._defined("area", "fleet_area")
        found = zip(self.fleets, taken.idxmax(), strict=True)
        return np.searchsorted(self.areas, [int(given.get(fleet, area)) for fleet, area in found])

    def cube(self, rows: pd.DataFrame, axes: Mapping[str, Sequence[int]]) -> Array:
        """A table's values at age over the given labels; 0 where it has no row."""
        shape = [*map(len, axes.values()), self.ages]
        if np.prod(shape, dtype=float) > _MOST_CELLS:
            problem = f"The model has more than the limit of {_MOST_CELLS:,} values in a table."
            raise InputError(str(self.report.path), problem, "Check that this is the right file.")
        places = [pd.Index(labels).get_indexer(rows[name]) for name, labels in axes.items()]
        wanted = np.all([place >= 0 for place in places], axis=0)
        cube = np.zeros(shape)
        if wanted.any():
            values = rows[[str(age) for age in range(self.ages)]][wanted].to_numpy(dtype=float)
            cube[tuple(place[wanted] for place in places)] = values
        return cube

    def by_area(self, rows: pd.DataFrame, years: Sequence[int], timing: str = "B") -> Array:
        """`[year, season, area, morph, age]`, at the beginning or the middle of each season."""
        axes = {"yr": years, "seas": self.seasons, "area": self.areas, "morph": self.morphs}
        return self.cube(rows[rows["beg/mid"] == timing], axes)

    def by_fleet(self, rows: pd.DataFrame, years: Sequence[int]) -> Array:
        """`[year, season, fleet, morph, age]`."""
        axes = {"yr": years, "seas": self.seasons, "fleet": self.fleets, "morph": self.morphs}
        return self.cube(rows, axes)

    def equilibrium(self, era: str) -> Array:
        """Numbers in the VIRG or INIT era, `[1, season, area, morph, age]`."""
        return self.by_area(self.numbers, [self.numbers.yr[self.numbers.era == era].iloc[0]])

    @cached_property
    def _selectivity(self) -> tuple[str, str]:
        found = self.report.lines("AGE_SELEX", "Factor Fleet", r"\S+ +(?:\d+|NA) ")
        return found or ("factor fleet yr seas sex morph", "")

    def factor(self, name: str, year: int | None = None) -> pd.DataFrame:
        """The rows of AGE_SELEX that give one factor, in all years or in one."""
        header, body = self._selectivity
        start = rf"\n({re.escape(name)} +\S+ +{'' if year is None else f'{year} '}.*)"
        return frame(header, "\n".join(re.findall(start, "\n" + body)))

    @cached_property
    def discards(self) -> tuple[Array, Array]:
        """The share of the selected fish that die, and their weight relative to all selected.

        Both are `[season, fleet, morph, age]`. They are printed for one year only, the first of
        the forecast.
        """

        def printed(name: str) -> Array:
            rows = self.factor(name)
            return self.by_fleet(rows, rows.yr[:1].tolist() or [0])[0]

        dying = ratio(printed("dead_nums"), printed("sel_nums"), 1.0)
        return dying, ratio(printed("dead*wt"), printed("sel*wt") * dying, 1.0)

    @cached_property
    def profile(self) -> tuple[pd.DataFrame, Array] | None:
        """The model's yield curve, and each fleet's dead catch along it."""
        table = self.report.optional("SPR/YPR_Profile", "(?:SPRloop )?Iter ")
        if table is None:
            return None
        table = table.apply(pd.to_numeric, errors="coerce")
        columns = [
            next((c for c in table if re.fullmatch(rf"catch:_{k}|.*\({k}\)dead", c)), None)
            for k in self.fleets
        ]
        return None if None in columns else (table, np.nan_to_num(table[columns].to_numpy()))

    @cached_property
    def _last_biology(self) -> pd.DataFrame | None:
        keyword = "Biology_at_age_in_endyr"
        keyword += "" if self.report.has(keyword) else "_with_CV"
        return self.report.optional(keyword, "Seas Morph", up_to="mat*fecund")

    def final(self, column: str) -> Array:
        """A column of the last year's biology, `[season, morph, age]`; 0 without that section."""
        if self._last_biology is None:
            return np.zeros((len(self.seasons), len(self.morphs), self.ages))
        table = self._last_biology.pivot_table(column, ["seas", "morph"], "age")
        rows = table.rename(columns=str).reset_index()
        return self.cube(rows, {"seas": self.seasons, "morph": self.morphs})

    @cached_property
    def _mortality(self) -> pd.DataFrame | None:
        rows = self.report.after("Natural_Mortality", r"(\nArea Bio_Pattern.* Yr )", 200)
        return self.report.table("Natural_Mortality", "Area Bio_Pattern") if rows else None

    def printed_m(self, years: Sequence[int]) -> Array:
        """M over each season, `[year, season, area, morph, age]`; 0 where it is not printed.

        Versions before 3.30.20 print only the last year's and the benchmark's.
        """
        if self._mortality is not None:
            yearly = self.by_area(self._mortality, years)
        else:
            ending = "_Bmark" if years[0] < self.years[0] else "_endyr"
            rows = self.report.optional("Natural_Mortality" + ending, "Bio_Pattern")
            if rows is not None and "settlement" in self.of_morph:
                keys = ["bio_pattern", "sex", "settlement"]
                rows = rows.merge(self.of_morph[keys].reset_index())
                yearly = self.cube(rows, {"seas": self.seasons, "morph": self.morphs})[:, None]
            else:
                yearly = self.final("m")[:, None] * (ending == "_endyr")
        shape = [*map(len, (years, self.seasons, self.areas, self.morphs)), self.ages]
        return np.broadcast_to(yearly * self.durations[:, None, None, None], shape)

    def stock_weights(self, years: Sequence[int]) -> Array:
        """Weight at the start of the year, `[year, morph, age]`; 0 where it is not printed."""
        rows = self.report.optional("MEAN_BODY_WT(Begin)", "Morph Yr Seas")
        if rows is None:
            rows = self.report.optional("MEAN_BODY_WT(begin)", "Morph Yr Seas")
        if rows is not None:
            return self.cube(
                rows[rows.seas == self.seasons[0]], {"yr": years, "morph": self.morphs}
            )
        rows = self.report.optional("BIOMASS_AT_AGE", "Area Bio_Pattern")
        if rows is None:
            return np.zeros((len(years), len(self.morphs), self.ages))
        biomass, fish = (self.by_area(t, years)[:, 0].sum(axis=1) for t in (rows, self.numbers))
        return np.asarray(np.divide(biomass, fish, out=0 * fish, where=fish > 0))

    def totals(self, column: str) -> Array:
        """A column of TIME_SERIES, summed over areas and seasons, for each assessed year."""
        return np.asarray(self.series.groupby("yr")[column].sum().reindex(self.years), dtype=float)

    @cached_property
    def dead_catch(self) -> Array:
        """The dead catch in weight, `[year, fleet]`."""
        return np.stack([self.totals(f"dead(b):_{fleet}") for fleet in self.fleets], axis=1)

    def apical_f(self) -> Array:
        """Each fleet's F or harvest rate at full selection, `[year, season, fleet]`."""
        label = "f" if f"f:_{self.fleets[0]}" in self.series else "hrate"
        rates = self.series.groupby(["yr", "seas"])[[f"{label}:_{k}" for k in self.fleets]].max()
        found = rates.loc[self.years].fillna(0).to_numpy(dtype=float)
        return np.asarray(found.reshape(len(self.years), len(self.seasons), -1))
