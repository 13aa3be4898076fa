"""A VPA's data and model, from an input's tables and the settings."""

from dataclasses import replace
from typing import Any

import numpy as np

from fishref import remedies
from fishref.arrays import Array
from fishref.errors import InputError, SettingError
from fishref.model.biology import CatchEquation
from fishref.model.catch_at_age import CatchAtAge, LastF, VpaModel
from fishref.notes import spans, warning
from fishref.readers import checks
from fishref.readers.found import VPA_TABLES, Found
from fishref.readers.options import Assessment
from fishref.readers.parse.labels import TITLES
from fishref.readers.vpa.frasyr import Stored
from fishref.readers.vpa.surveys import Series, series_of, survey_of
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
        self.stored = Stored(settings, found.source, self.tables["catch"].ages[0])
        self.ages = self._ages()
        self.years = self._years_with_catch()
        names = [index.name for index in found.tuning.indices]
        below = self.stored.options(names, self.years[-1]) if settings else {}
        given = options.vpa.model_dump(exclude_none=True)
        self.settings = validate(_overlaid(below, given), Vpa, found.source)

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
            last -= 1
        self.found.notes += checks.left_out(catch.years, asked)
        return range(first, last + 1)

    def _shares_before_spawning(self, years: range) -> Array:
        shares = []
        for name in ("f_before_spawning", "m_before_spawning"):
            given = getattr(self.options, name)
            table = self.tables.get(name)
            share = (self.found.mortality_before_spawning or 0) if given is None else given
            values = table.values(years, self.ages) if table and given is None else share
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

    def _indices(self) -> list[Series]:
        """Those to fit, in the years asked for. Their settings are checked even if none is used."""
        indices = list(series_of(self.found.tuning.indices, self.settings.indices))
        if self.settings.last_f == "untuned":
            return []
        return [self._without_zeros(series).within(self.options.years) for series in indices]

    def _has_forecast(self, indices: list[Series]) -> bool:
        """Whether the year after the last catch has an index or given recruits, and a biology."""
        year = self.years.stop
        has_recruits = year in (self.settings.recruits or {})
        has_index = any(year in series.by_year for series in indices)
        has_biology = all(year in self.tables[name].years for name in ("m", "weight", "maturity"))
        return (has_recruits or has_index) and has_biology

    def _values(self, years: range) -> dict[str, Any]:
        """The catch and the biology, with any older catch in the oldest age."""
        values = {name: self.tables[name].values(years, self.ages) for name in VPA_TABLES}
        catch = self.tables["catch"]
        if older := [age for age in catch.ages if age > self.ages[-1]]:
            values["catch"][:, -1] += np.nansum(catch.values(years, older), axis=1)
        return values

    def _refuse_idle_timing(self, series: Series) -> None:
        """Only an index that is taken during the year has a use for `timing` and `fishing`."""
        given = self.given.indices.get(series.name)
        if given is None or (given.timing is None and given.fishing is None):
            return
        kind = series.options.kind
        if kind and "m" not in kind:
            problem = f"An index of the kind {kind} is taken at the start of the year."
            remedy = "Use `Nm`, `Bm` or `SSBm`, or remove `timing` and `fishing`."
            raise SettingError(f"assessment.vpa.indices.{series.name}", problem, remedy)

    def _survey_maturity(self, years: range) -> Array | None:
        stored = self.stored.all("maa.tune")
        if not stored:
            return None
        first_row = years.start - self.tables["catch"].years[0]
        return np.array(stored, dtype=float).T[first_row : first_row + len(years)]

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
            surveys=tuple(survey_of(series, years) for series in indices if series.by_year),
            has_forecast=has_forecast,
            before_spawning=self._shares_before_spawning(years),
            survey_maturity=self._survey_maturity(years),
        )

    def _recent_lags(self) -> tuple[int, ...]:
        """How far before the last year lie the years that its F follows."""
        years = [int(year) for year in self.stored.all("tf.year")]
        if self.settings.recent_years:
            first, last = self.settings.recent_years
            years = list(range(first, last + 1))
        return tuple(self.years[-1] - year for year in years) or (1, 2, 3)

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
            **unchanged,
        )
        return model if model.looks_back else replace(model, recent=(0,))
