"""A VPA's data and model, from an input's tables and the settings."""

from dataclasses import replace
from typing import Any

import numpy as np

from fishref import remedies
from fishref.arrays import Array
from fishref.errors import InputError, SettingError
from fishref.model.catch_at_age import CatchAtAge, VpaModel
from fishref.notes import spans, warning
from fishref.readers import checks
from fishref.readers.found import VPA_TABLES, Found
from fishref.readers.options import Assessment
from fishref.readers.parse.labels import TITLES
from fishref.readers.vpa.frasyr import Stored
from fishref.readers.vpa.surveys import series_of, survey_of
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
        self.found, self.options, self.tables = found, options, found.by_quantity()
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
        catch, asked = self.tables["catch"], self.options.years
        first, last = asked or (catch.years[0], catch.years[-1])
        catch.check_no_gaps(first, last)
        own_f = self.tables["f"].values([last], self.ages) if "f" in self.tables else np.zeros(1)
        # A stored `last.catch.zero` may have outlived the column that it was about.
        is_ignored = self.stored.one("last.catch.zero") and not (own_f > 0).any()
        is_ignored = is_ignored and last == catch.years[-1]
        last -= bool(is_ignored or not (catch.values([last], self.ages) > 0).any())
        self.found.notes += checks.left_out(catch.years, asked)
        return range(first, last + 1)

    def _shares_before_spawning(self, years: range) -> Array:
        shares = []
        for name in ("f_before_spawning", "m_before_spawning"):
            given, table = getattr(self.options, name), self.tables.get(name)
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

    def _without_zeros(self, name: str, values: dict[int, float]) -> dict[int, float]:
        if zeros := [year for year, value in values.items() if value == 0]:
            self.found.notes.append(
                warning(
                    "The index {name} is 0 in {years}. Its log is fitted, so those are left out.",
                    remedy=remedies.MEND,
                    name=name,
                    years=spans(zeros),
                )
            )
        return {year: value for year, value in values.items() if value}

    def data(self) -> CatchAtAge:
        """With a row for the year after the last catch, if an index or given recruits reach it."""
        settings, after, asked = self.settings, self.years.stop, self.options.years
        series = list(series_of(self.found.tuning.indices, settings.indices))
        series = [] if settings.last_f == "untuned" else series
        series = [(name, self._without_zeros(name, values), own) for name, values, own in series]
        if asked:
            series = [
                (n, {y: v for y, v in s.items() if asked[0] <= y <= asked[1]}, o)
                for n, s, o in series
            ]
        has_forecast = after in (settings.recruits or {}) or any(after in s for _, s, _ in series)
        has_forecast &= all(after in self.tables[name].years for name in VPA_TABLES[1:])
        years = range(self.years.start, after + has_forecast)
        own = self.stored.all("maa.tune")
        row = years.start - self.tables["catch"].years[0]
        tables: dict[str, Any] = {n: self.tables[n].values(years, self.ages) for n in VPA_TABLES}
        if older := [age for age in self.tables["catch"].ages if age > self.ages[-1]]:
            tables["catch"][:, -1] += np.nansum(self.tables["catch"].values(years, older), axis=1)
        self._warn_of_blanks(tables, years)
        for name, _, final in series:
            asked_for = self.options.vpa.indices.get(name) if self.options.vpa else None
            is_timed = asked_for and (asked_for.timing, asked_for.fishing) != (None, None)
            if is_timed and "m" not in (final.kind or "m"):
                problem = f"An index of the kind {final.kind} is taken at the start of the year."
                remedy = "Use `Nm`, `Bm` or `SSBm`, or remove `timing` and `fishing`."
                raise SettingError(f"assessment.vpa.indices.{name}", problem, remedy)
        return CatchAtAge(
            years.start,
            self.ages[0],
            **tables,
            surveys=tuple(survey_of(*each, years) for each in series if each[1]),
            has_forecast=has_forecast,
            before_spawning=self._shares_before_spawning(years),
            survey_maturity=np.array(own, dtype=float).T[row : row + len(years)] if own else None,
        )

    def model(self, data: CatchAtAge) -> VpaModel:
        """Without its ridge."""
        own, options, last = self.settings, self.options, self.years[-1]
        recent = [int(year) for year in self.stored.all("tf.year")]
        if own.recent_years:
            recent = list(range(own.recent_years[0], own.recent_years[1] + 1))
        last_f = own.last_f or ("selectivity_update" if data.surveys else "untuned")
        if options.vpa and options.vpa.selectivity:
            if options.vpa.last_f not in (None, "selectivity"):
                problem = f"`last_f: {last_f}` has no use for it."
                raise SettingError("assessment.vpa.selectivity", problem, "Remove one of the two.")
            last_f = "selectivity"
        recruits = dict(own.recruits or {})
        is_baranov = not self.stored.one("Pope", default=True)
        equation = self.found.catch_equation or ("baranov" if is_baranov else "pope")
        plus_group = (
            options.plus_group,
            self.found.plus_group,
            self.stored.one("plus.group", default=True),
        )
        plain = own.model_dump(
            include={"selectivity_scale", "alpha", "catch_timing", "least_catch", "estimate"},
            exclude_none=True,
        )
        model = VpaModel(
            last_f,
            options.catch_equation or equation,
            bool(next(each for each in plus_group if each is not None)),
            recent=tuple(last - year for year in recent) or (1, 2, 3),
            median=own.average == "median",
            selectivity=tuple(own.selectivity)
            if own.selectivity and last_f == "selectivity"
            else None,
            mean_of_f=own.update_from == "f",
            splits_rising_plus_group=own.rising_plus_group != "follow",
            forecast_recruits=recruits.pop(last + 1, None) if data.has_forecast else None,
            recruits=tuple(sorted(recruits.items())),
            likelihood=own.objective == "likelihood",
            penalty=own.ridge.penalty or "parameters",
            penalty_power=own.ridge.power or 2.0,
            start=tuple(own.start or (0.2,)),
            **plain,
        )
        return model if model.looks_back else replace(model, recent=(0,))
