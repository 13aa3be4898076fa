"""A VPA's data and model, from an input's tables and the settings."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from fishref import remedies
from fishref.arrays import Array
from fishref.errors import InputError, SettingError
from fishref.model.biology import CatchEquation
from fishref.model.catch_at_age import CatchAtAge, LastF, VpaModel
from fishref.model.tuning import Index
from fishref.notes import phrase, spans, warning
from fishref.readers import checks
from fishref.readers.found import VPA_TABLES, Found
from fishref.readers.options import Assessment
from fishref.readers.parse.labels import SPAWNING_TIME, TITLES
from fishref.readers.vpa.frasyr import Stored
from fishref.readers.vpa.surveys import Series, named_apart, series_of, survey_of
from fishref.readers.vpa_options import Vpa
from fishref.settings.load import validate


def _overlaid(below: dict[str, Any], above: dict[str, Any]) -> dict[str, Any]:
    merged = dict(below)
    for key, value in above.items():
        is_block = isinstance(value, dict) and isinstance(below.get(key), dict)
        merged[key] = _overlaid(below[key], value) if is_block else value
    return merged


class Inputs:
    """The tables and settings of one VPA. `stored` has frasyr's settings, if the input does."""

    def __init__(self, found: Found, options: Assessment) -> None:
        assert options.vpa
        self.found = found
        self.options = options
        self.given = options.vpa
        """The stock file's settings alone. `settings` has them laid over the stored ones."""
        self.tables = found.by_quantity()
        if missing := [TITLES[name] for name in VPA_TABLES if name not in self.tables]:
            remedy = "Add them, with ages and years as labels, as caa, M, waa and maa."
            raise InputError(found.source, f"The VPA needs tables of {', '.join(missing)}.", remedy)
        settings = found.tuning.settings if "tune" in found.tuning.settings else {}
        catch = self.tables["catch"]
        self.stored = Stored(settings, found.source, catch.years, catch.ages)
        self.ages = self._ages()
        self.years = self._years_with_catch()
        self.offered = self._offered()
        """The input's indices, whether they are used or not."""
        below = self.stored.options(self.offered, self.years[-1], self.ages) if settings else {}
        if self.given.recent_years:
            below.pop("skipped_years", None)
        given = options.vpa.model_dump(exclude_none=True)
        self.settings = validate(_overlaid(below, given), Vpa, found.source)
        if found.mortality_before_spawning is None:
            found.mortality_before_spawning = self.stored.mortality_before_spawning
        found.notes += self.stored.notes

    def _offered(self) -> list[Index]:
        found = self.found
        is_stored_untuned = bool(self.stored.all("tune")) and not self.stored.one("tune")
        is_untuned = self.given.last_f == "untuned" or (is_stored_untuned and not self.given.last_f)
        if found.tuning_faults and not is_untuned:
            raise found.tuning_faults[0]
        found.notes += found.tuning_notes
        indices = named_apart(found.tuning.indices, found.notes)
        for place, index in enumerate(indices):
            if index.summed_ages:  # It may begin with fish that are too young for the VPA.
                first, last = index.summed_ages
                indices[place] = replace(index, summed_ages=(max(first, self.ages[0]), last))
        if "result.rows" in found.tuning.settings and not self.stored.one("tune"):
            # What frasyr stores about indices that it was not tuned to are only its defaults.
            return [replace(index, kind="") for index in indices]
        return indices

    def values(self, quantity: str, years: range, ages: Sequence[int]) -> Array:
        """A table's numbers. Those that it gives once hold for every year."""
        table = self.tables[quantity]
        texts = {(age, entry.cell.text) for (_, age), entry in table.entries.items()}
        if table.is_timeless or (quantity in SPAWNING_TIME and len(texts) == len(table.ages)):
            table = table.over(years)
        return table.values(years, ages)

    def _ages(self) -> list[int]:
        """The catch's, without young ones that are never caught or old ones without a biology."""
        catch = self.tables["catch"]
        caught = (catch.values(catch.years, catch.ages) > 0).any(axis=0)
        oldest = min(self.tables[name].ages[-1] for name in VPA_TABLES)
        return [age for age in catch.ages[int(caught.argmax()) :] if age <= oldest] or catch.ages

    def _years_with_catch(self) -> range:
        catch = self.tables["catch"]
        asked = self.options.years
        first, last = asked or (catch.years[0], catch.years[-1])
        catch.check_no_gaps(first, last)
        own_f = self.tables["f"].values([last], self.ages) if "f" in self.tables else np.zeros(1)
        # A stored `last.catch.zero` may have outlived the column that it was about.
        is_ignored = self.stored.one("last.catch.zero") and not (own_f > 0).any()
        is_ignored = is_ignored and last == catch.years[-1]
        if is_ignored or not (catch.values([last], self.ages) > 0).any():
            self._warn_of_a_year_of_zeros(last, is_ignored)
            last -= 1
        self.found.notes += checks.left_out(catch.years, asked)
        return range(first, last + 1)

    def _warn_of_a_year_of_zeros(self, year: int, is_stated: bool) -> None:
        if not is_stated and (self.tables["catch"].values([year], self.ages) == 0).any():
            self.found.notes.append(
                warning(
                    "The catch of {year} is 0 at every age, so the VPA ends in the year before. "
                    "If that year's catch is not yet known, leave it blank.",
                    year=year,
                )
            )

    def _shares_before_spawning(self, years: range) -> Array:
        shares = []
        for name in ("f_before_spawning", "m_before_spawning"):
            given = getattr(self.options, name)
            share = (self.found.mortality_before_spawning or 0) if given is None else given
            has_table = name in self.tables and given is None
            values = self.values(name, years, self.ages) if has_table else share
            shares.append(np.nan_to_num(values) + np.zeros((len(years), len(self.ages))))
        return np.array(shares)

    def _warn_of_blanks(self, tables: dict[str, Array], years: range) -> None:
        """A blank catch above an age moves the plus group, which a slip would do too."""
        is_odd = (np.isnan(tables["catch"][:, -1]) & (tables["weight"][:, -1] > 0))[
            : len(self.years)
        ]
        if is_odd.any():
            self.found.notes.append(
                warning(
                    "In {years} the catch at age {age} is blank although that age has a weight. "
                    "The VPA takes the age before for the plus group. If not, fill it in.",
                    years=spans(np.array(years)[: len(is_odd)][is_odd].tolist()),
                    age=self.ages[-1],
                )
            )

    def _without_zeros(self, series: Series) -> Series:
        if zeros := [year for year, value in series.by_year.items() if value == 0]:
            self.found.notes.append(
                warning(
                    "The index {name} is 0 in {years}. Its log is fitted, so those are left out.",
                    remedy=remedies.MEND,
                    name=series.name,
                    years=spans(zeros),
                )
            )
        kept = {year: value for year, value in series.by_year.items() if value}
        return series._replace(by_year=kept)

    def _without_year_ahead(self, series: Series) -> Series:
        """An index that follows some fishing needs an F, which the year after the catch lacks."""
        year = self.years.stop
        if year not in series.by_year or not series.follows_fishing:
            return series
        if self.settings.year_ahead == "unfished":
            self.found.notes.append(
                warning(
                    "The index {name} of {year} follows some of that year's fishing, but is fitted "
                    "as if there was none. That makes the stock too small.",
                    remedy=phrase("Set `assessment.vpa.year_ahead: leave_out`."),
                    name=series.name,
                    year=year,
                )
            )
            return series
        self.found.notes.append(
            warning(
                "The index {name} of {year} is left out: it follows some of that year's fishing, "
                "and there is no catch for that year yet.",
                remedy=phrase(
                    "If hardly any fishing comes before it, set `assessment.vpa.year_ahead: "
                    "unfished`."
                ),
                name=series.name,
                year=year,
            )
        )
        return series.without(year)

    def _with_spawners(self, series: Series) -> Series:
        """frasyr's settings and Lowestoft's files give an index of SSB one age as a formality."""
        options = series.options
        first = self.tables["catch"].ages[0]
        given = self.settings.indices.get(series.name)
        is_one_series = any(i.name == series.name and i.ages for i in self.offered)
        is_from_file = is_one_series and not (given and given.ages is not None)
        if not (options.kind or "").startswith("SSB"):
            return series
        if not (is_from_file or options.ages == (first, first)):
            return series
        self.found.notes.append(
            warning(
                "The index {name} is of SSB, so its one age is taken for a placeholder, and all "
                "ages are summed.",
                remedy=phrase("Give the ages that it counts as its `ages`."),
                name=series.name,
            )
        )
        return series._replace(options=options.model_copy(update={"ages": None}))

    def _indices(self) -> list[Series]:
        """Those to fit, in the years asked for. Their settings are checked even if none is used."""
        indices = list(series_of(self.offered, self.settings.indices))
        if self.settings.last_f == "untuned":
            self._warn_of_unused(
                phrase(
                    "The VPA is untuned, as `last_f` says, and does not use the indices {names}."
                ),
                phrase("Choose another `assessment.vpa.last_f`, or give them `use: false`."),
                indices,
            )
            return []
        indices = [self._without_zeros(series).within(self.options.years) for series in indices]
        indices = [self._with_spawners(self._without_year_ahead(series)) for series in indices]
        self._warn_of_unused(
            phrase("These indices have no value in the years used, and are left out: {names}."),
            remedies.MEND,
            [series for series in indices if not series.by_year],
        )
        return [series for series in indices if series.by_year]

    def _warn_of_unused(self, sentence: str, remedy: str, indices: list[Series]) -> None:
        if indices:
            names = "; ".join(series.name for series in indices)
            self.found.notes.append(warning(sentence, remedy=remedy, names=names))

    def _has_forecast(self, indices: list[Series]) -> bool:
        """Whether the year after the last catch has an index or given recruits, and a biology."""
        year = self.years.stop
        has_recruits = year in (self.settings.recruits or {})
        has_index = any(year in series.by_year for series in indices)
        has_biology = all(year in self.tables[name].years for name in ("m", "weight", "maturity"))
        return (has_recruits or has_index) and has_biology

    def _values(self, years: range) -> dict[str, Any]:
        """The catch and the biology, with any older catch in the oldest age."""
        values = {name: self.values(name, years, self.ages) for name in VPA_TABLES}
        catch = self.tables["catch"]
        if older := [age for age in catch.ages if age > self.ages[-1]]:
            values["catch"][:, -1] += np.nansum(catch.values(years, older), axis=1)
        return values

    def _refuse_idle_timing(self, series: Series) -> None:
        """Only an index that is taken during the year has a use for `timing` and `fishing`."""
        kind = series.options.kind
        for name in (series.name, series.name.rpartition(" age ")[0]):  # it may be of a whole fleet
            given = self.given.indices.get(name)
            is_given = given and (given.timing is not None or given.fishing is not None)
            if not is_given or not kind or "m" in kind:
                continue
            problem = f"An index of the kind {kind} is taken at the start of the year."
            remedy = "Use `Nm`, `Bm` or `SSBm`, or remove `timing` and `fishing`."
            raise SettingError(f"assessment.vpa.indices.{name}", problem, remedy)

    def _survey_maturity(self, years: range) -> Array | None:
        given = self.settings.index_maturity
        if not given:
            return None
        if odd := [year for year in years if len(given.get(year, ())) != len(self.ages)]:
            problem = (
                f"It does not have a value for each of the ages {spans(self.ages)} in {spans(odd)}."
            )
            raise SettingError("assessment.vpa.index_maturity", problem, "Add or mend those years.")
        return np.array([given[year] for year in years])

    def data(self) -> CatchAtAge:
        """With a row for the year after the last catch, if an index or given recruits reach it."""
        indices = self._indices()
        has_forecast = self._has_forecast(indices)
        years = range(self.years.start, self.years.stop + 1) if has_forecast else self.years
        values = self._values(years)
        self._warn_of_blanks(values, years)
        for series in indices:
            self._refuse_idle_timing(series)
        return CatchAtAge(
            years.start,
            self.ages[0],
            **values,
            surveys=tuple(survey_of(series, years) for series in indices),
            has_forecast=has_forecast,
            before_spawning=self._shares_before_spawning(years),
            survey_maturity=self._survey_maturity(years),
        )

    def _recent_lags(self) -> tuple[int, ...]:
        """How far before the last year lie the years that its F follows."""
        end = self.years[-1]
        first, last = self.settings.recent_years or (end - 3, end - 1)
        years, skipped = set(range(first, last + 1)), set(self.settings.skipped_years or ())
        if not skipped < years:
            problem = f"They must be some of the recent years, {first}-{last}, and not all."
            raise SettingError("assessment.vpa.skipped_years", problem, "Mend or remove them.")
        return tuple(sorted(end - year for year in years - skipped))

    def _mean_f(self) -> tuple[tuple[int, tuple[int, ...]], ...]:
        by_age = sorted((self.settings.mean_f_years or {}).items())
        return tuple(
            (age, tuple(sorted({self.years[-1] - year for year in years}))) for age, years in by_age
        )

    def _check_selectivity(self, data: CatchAtAge) -> None:
        """Values beyond the ages may be those of young ages that the VPA leaves out."""
        if len(self.given.selectivity or ()) > len(self.ages):
            problem = f"There are more values than the ages of the VPA, {spans(self.ages)}."
            remedy = f"Give {len(self.ages)} values, from age {data.first_age}."
            raise SettingError("assessment.vpa.selectivity", problem, remedy)

    def _last_f(self, is_tuned: bool) -> LastF:
        last_f = self.settings.last_f or ("selectivity_update" if is_tuned else "untuned")
        if not self.given.selectivity:
            return last_f
        if self.given.last_f not in (None, "selectivity"):
            problem = f"`last_f: {last_f}` has no use for it."
            raise SettingError("assessment.vpa.selectivity", problem, "Remove one of the two.")
        return "selectivity"

    def _catch_equation(self) -> CatchEquation:
        """The stock file's, or else the input's, or else frasyr's setting, by default Pope's."""
        if stated := self.options.catch_equation or self.found.catch_equation:
            return stated
        return "pope" if self.stored.one("Pope", default=True) else "baranov"

    def _plus_group(self) -> bool:
        """The stock file's, or else the input's, or else frasyr's setting, by default true."""
        for stated in (self.options.plus_group, self.found.plus_group):
            if stated is not None:
                return stated
        return bool(self.stored.one("plus.group", default=True))

    def model(self, data: CatchAtAge) -> VpaModel:
        """Without its ridge."""
        settings = self.settings
        self._check_selectivity(data)
        recent = self._recent_lags()
        last_f = self._last_f(is_tuned=bool(data.surveys))
        selectivity = settings.selectivity if last_f == "selectivity" else None
        recruits = dict(settings.recruits or {})
        forecast_recruits = recruits.pop(self.years.stop, None) if data.has_forecast else None
        unchanged = settings.model_dump(
            include={"selectivity_scale", "alpha", "catch_timing", "least_catch", "estimate"},
            exclude_none=True,
        )
        model = VpaModel(
            last_f,
            self._catch_equation(),
            self._plus_group(),
            recent=recent,
            median=settings.average == "median",
            selectivity=tuple(selectivity) if selectivity else None,
            mean_of_f=settings.update_from == "f",
            splits_rising_plus_group=settings.rising_plus_group != "follow",
            forecast_recruits=forecast_recruits,
            recruits=tuple(sorted(recruits.items())),
            likelihood=settings.objective == "likelihood",
            penalty=settings.ridge.penalty or "parameters",
            penalty_power=settings.ridge.power or 2.0,
            start=tuple(settings.start or (0.2,)),
            mean_f=self._mean_f(),
            **unchanged,
        )
        return model if model.looks_back else replace(model, recent=(0,))
