"""Give an input its numbers and F by VPA, in place of any that it has."""

from dataclasses import replace
from typing import Any

import numpy as np

from fishref.arrays import Array
from fishref.errors import InputError, SettingError
from fishref.model.catch_at_age import CatchAtAge, Refit, VpaModel
from fishref.notes import Note, note, phrase, spans, warning
from fishref.readers import checks
from fishref.readers.conventions import log_ratios, percent
from fishref.readers.labels import TITLES
from fishref.readers.options import Assessment
from fishref.readers.tables import AgeTable, Found
from fishref.readers.vpa_frasyr import Stored
from fishref.readers.vpa_options import Ridge, Vpa
from fishref.readers.vpa_surveys import series_of, survey_of
from fishref.settings.load import validate
from fishref.vpa.checks import VpaError, check_shapes, undefined_values
from fishref.vpa.diagnostics import choose_ridge
from fishref.vpa.fit import VpaFit, first_guess, fit_vpa
from fishref.vpa.problem import problem_of

KEY = "assessment.vpa"
NEEDED = ("catch", "m", "weight", "maturity")
_SAME = 1e-3
_FLAGS = {
    "on_bound": phrase(
        "An F of the VPA's last year has run above 10 or down to 0, so it is no estimate. Current F "
        "rests on it. Set a `ridge`, or choose a `last_f` with fewer parameters."
    ),
    "not_identified": phrase(
        "The indices do not settle all of the VPA's free Fs: very different values fit as well. "
        "Set a `ridge`, or choose a `last_f` with fewer parameters."
    ),
    "not_converged": phrase("The VPA's search stopped short of an optimum. Try another `start`."),
}


def _overlaid(below: dict[str, Any], above: dict[str, Any]) -> dict[str, Any]:
    merged = dict(below)
    for key, value in above.items():
        is_block = isinstance(value, dict) and isinstance(below.get(key), dict)
        merged[key] = _overlaid(below[key], value) if is_block else value
    return merged


def _penalty_weights(ridge: Ridge, ages: list[int], eta: float) -> tuple[float, ...]:
    for age in set((ridge.ages or []) + (ridge.eta_ages or [])) - set(ages):
        raise SettingError(
            f"{KEY}.ridge", f"There is no age {age}.", f"Choose among {spans(ages)}."
        )
    weights = np.isin(ages, ridge.ages or ages).astype(float)
    if np.isfinite(eta):
        weights = np.where(np.isin(ages, ridge.eta_ages or ages[:1]), eta, weights * (1 - eta))
    return tuple(weights.tolist())


class _Inputs:
    """The tables and settings of one VPA. `stored` has frasyr's settings, if the input does."""

    def __init__(self, found: Found, options: Assessment) -> None:
        assert options.vpa
        self.found, self.options, self.tables = found, options, found.by_quantity()
        if missing := [TITLES[name] for name in NEEDED if name not in self.tables]:
            remedy = "Add them, with ages and years as labels, as caa, M, waa and maa."
            raise InputError(found.source, f"The VPA needs tables of {', '.join(missing)}.", remedy)
        settings = found.tuning.settings if "tune" in found.tuning.settings else {}
        self.ages = self.tables["catch"].ages
        self.stored = Stored(settings, found.source, self.ages[0])
        self.years = self._years_with_catch()
        names = [index.name for index in found.tuning.indices]
        below = self.stored.options(names, self.years[-1]) if settings else {}
        given = options.vpa.model_dump(exclude_none=True)
        self.settings = validate(_overlaid(below, given), Vpa, found.source)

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

    def data(self) -> CatchAtAge:
        """With a row for the year after the last catch, if an index or given recruits reach it."""
        settings, after, asked = self.settings, self.years.stop, self.options.years
        series = list(series_of(self.found.tuning.indices, settings.indices))
        series = [] if settings.last_f == "untuned" else series
        if asked:
            series = [
                (n, {y: v for y, v in s.items() if asked[0] <= y <= asked[1]}, o)
                for n, s, o in series
            ]
        has_forecast = after in (settings.recruits or {}) or any(after in s for _, s, _ in series)
        has_forecast &= all(after in self.tables[name].years for name in NEEDED[1:])
        years = range(self.years.start, after + has_forecast)
        own = self.stored.all("maa.tune")
        row = years.start - self.tables["catch"].years[0]
        return CatchAtAge(
            years.start,
            self.ages[0],
            *(self.tables[name].values(years, self.ages) for name in NEEDED),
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
        if own.last_f is None and own.selectivity:
            last_f = "selectivity"
        looks_back = "change" in (own.ridge.penalty or "") or last_f != "all_ages"
        looks_back &= not (last_f == "selectivity" and own.selectivity) or "change" in (
            own.ridge.penalty or ""
        )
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
        return VpaModel(
            last_f,
            options.catch_equation or equation,
            bool(next(each for each in plus_group if each is not None)),
            recent=tuple(last - year for year in recent) or (1, 2, 3) if looks_back else (0,),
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


def _as_frasyr_fitted(data: CatchAtAge, model: VpaModel, notes: list[Note]) -> CatchAtAge:
    """Without the index values that frasyr drops in silence, as they have nothing to follow."""
    check_shapes(data, model)
    p, surveys = problem_of(data, model), []
    lost = undefined_values(p, VpaFit.at(data, model, p, first_guess(p, model.start)).work)
    lost[:, : p.last + 1] = False
    for survey, blank in zip(data.surveys, lost, strict=True):
        surveys.append(replace(survey, values=np.where(blank, np.nan, survey.values)))
        if blank.any():
            notes.append(
                warning(
                    "The index {name} has a value in {year}, which has no recruits for it to "
                    "follow. It is left out, as in the stored fit.",
                    name=survey.name,
                    year=data.last_year + 1,
                )
            )
    return replace(data, surveys=tuple(surveys))


def _stored_ridge(inputs: _Inputs, data: CatchAtAge, model: VpaModel) -> float:
    """λ of (1 - λ) misfit + λ penalty. Older results minimised misfit + λ penalty."""
    stored = inputs.stored
    share, theta = stored.one("lambda", default=0), stored.all("result.term.f")
    if not (share and theta and stored.all("result.minimum.c")):
        return float(share)
    p = problem_of(data, replace(model, ridge=0.5))
    penalty = VpaFit.at(data, model, p, first_guess(p, tuple(theta))).work.terms[1]
    misfit, minimum = (
        np.nansum(np.array(stored.all("result.minimum.c"), float)),
        stored.one("result.minimum"),
    )
    added, shared = misfit + share * penalty, (1 - share) * misfit + share * penalty
    if not abs(minimum - added) < abs(minimum - shared):
        return float(share)
    inputs.found.notes.append(
        note(
            "The stored λ of {stored} was added to the misfit. As a share it is {share}.",
            stored=f"{share:.6g}",
            share=f"{share / (1 + share):.6g}",
        )
    )
    return float(share / (1 + share))


def _fit(inputs: _Inputs) -> tuple[VpaFit, Array | None]:
    data, ridge = inputs.data(), inputs.settings.ridge
    model = inputs.model(data)
    if inputs.stored.all("result.term.f") and data.has_forecast:
        data = _as_frasyr_fitted(data, model, inputs.found.notes)

    def with_ridge(share: float, eta: float) -> VpaModel:
        return replace(
            model, ridge=share, penalty_weights=_penalty_weights(ridge, inputs.ages, eta)
        )

    eta = np.nan if ridge.eta is None or isinstance(ridge.eta, str) else ridge.eta
    if ridge.share == "choose" and model.last_f != "untuned":
        etas = [step / 10 for step in range(11)] if ridge.eta == "choose" else [eta]
        return choose_ridge(
            lambda *pair: fit_vpa(data, with_ridge(*pair)), ridge.choose_by or "ssb", etas
        )
    if "choose" in (ridge.share, ridge.eta):
        problem = "η is only chosen together with λ, and λ only for a tuned VPA."
        raise SettingError(
            f"{KEY}.ridge", problem, "Give a number, or `share: choose` and an index."
        )
    assert inputs.options.vpa
    share = inputs.options.vpa.ridge.share
    if not isinstance(share, float):
        share = _stored_ridge(inputs, data, with_ridge(0, eta))
    return fit_vpa(data, with_ridge(share * (model.last_f != "untuned"), eta)), None


def _describe(fit: VpaFit, stored: Array | None) -> list[Note]:
    model = fit.model
    notes = [
        note(
            "Numbers and F come from a VPA with `last_f: {method}`, λ {ridge} and these indices: "
            "{indices}.",
            method=model.last_f,
            ridge=f"{model.ridge:.3g}",
            indices="; ".join(f"{s.name} ({s.kind})" for s in fit.data.surveys) or "–",
        ),
        *(Note("warning", _FLAGS[flag]) for flag in fit.flags),
    ]
    rows = slice(len(fit.years))
    if stored is not None and (gaps := abs(log_ratios(stored[rows], fit.numbers[rows]))).size:
        notes.append(
            note(
                "The VPA gives the input's own numbers, to one part in {parts} or better.",
                parts=f"{1 / max(gaps.max(), 1e-9):,.0f}",
            )
            if gaps.max() < _SAME
            else warning(
                "The VPA's numbers differ from the input's own by up to {worst} (median {median}). "
                "The VPA's are used.",
                worst=f"{np.expm1(gaps.max()):.1%}",
                median=percent(np.median(gaps)),
            )
        )
    return notes


def _located(error: VpaError, tables: dict[str, AgeTable]) -> InputError | SettingError:
    if error.cell:
        return InputError(tables[error.table].place(*error.cell), error.problem, error.remedy)
    return SettingError(KEY, error.problem, error.remedy)


def refit(found: Found, options: Assessment) -> Refit:
    """Fit the VPA, and put its tables and conventions into `found`."""
    inputs = _Inputs(found, options)
    try:
        fit, trials = _fit(inputs)
    except VpaError as error:
        raise _located(error, inputs.tables) from None
    years = range(fit.data.first_year, fit.data.first_year + len(fit.f))
    own = inputs.tables.get("numbers")
    stored = own.values(years, inputs.ages) if own else None
    found.tables = [t for t in inputs.tables.values() if t.quantity not in ("numbers", "f")]
    found.add("numbers", "VPA", years, inputs.ages, fit.numbers)
    found.add("f", "VPA", years[: len(fit.years)], inputs.ages, fit.f[: len(fit.years)])
    found.catch_equation, found.plus_group = fit.model.catch_equation, fit.model.plus_group
    found.own_ssb, found.survivors, found.is_harvest_rate = {}, {}, False
    found.notes += _describe(fit, stored)
    return Refit(fit.data, fit.model, stored, trials)
