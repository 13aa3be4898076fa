"""Give an input its numbers and F by VPA, in place of any that it has."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from fishref import remedies
from fishref.arrays import Array
from fishref.errors import InputError, SettingError
from fishref.model.catch_at_age import CatchAtAge, Refit, VpaModel
from fishref.notes import Note, note, phrase, spans, warning
from fishref.readers.conventions import log_ratios, percent
from fishref.readers.found import VPA_TABLES, Found
from fishref.readers.options import Assessment
from fishref.readers.parse.labels import SPAWNING_TIME
from fishref.readers.parse.tables import AgeTable
from fishref.readers.vpa.doubts import doubts
from fishref.readers.vpa.idle import idle_keys
from fishref.readers.vpa.inputs import Inputs
from fishref.readers.vpa_options import Ridge
from fishref.vpa.checks import VpaError, check_shapes
from fishref.vpa.diagnostics import choose_ridge
from fishref.vpa.fit import VpaFit, first_guess, fit_vpa, without_x
from fishref.vpa.problem import problem_of

KEY = "assessment.vpa"
_SAME = 1e-3
_FILE_NAMES = {
    "catch": "caa",
    "m": "M",
    "weight": "waa",
    "maturity": "maa",
    "catch_weight": "weca",
    "spawning_weight": "wssb",
    "f_before_spawning": "fprop",
    "m_before_spawning": "mprop",
    "landings": "lanum",
    "discards": "disnum",
    "landed_weight": "weland",
    "discard_weight": "wedis",
    "landed_share": "landfrac",
}
_FLAGS = {
    "on_bound": phrase(
        "An F of the VPA's last year has run above 10 or down to 0, so it is no estimate. "
        "Current F rests on it. Set a `ridge`, or choose a `last_f` with fewer parameters."
    ),
    "not_identified": phrase(
        "The indices do not settle all of the VPA's free Fs: very different values fit as well. "
        "Set a `ridge`, or choose a `last_f` with fewer parameters."
    ),
    "not_converged": phrase("The VPA's search stopped short of an optimum. Try another `start`."),
}


def _penalty_weights(ridge: Ridge, ages: list[int], eta: float) -> tuple[float, ...]:
    for age in set((ridge.ages or []) + (ridge.eta_ages or [])) - set(ages):
        raise SettingError(
            f"{KEY}.ridge", f"There is no age {age}.", f"Choose among {spans(ages)}."
        )
    weights = np.isin(ages, ridge.ages or ages).astype(float)
    if np.isfinite(eta):
        weights = np.where(np.isin(ages, ridge.eta_ages or ages[:1]), eta, weights * (1 - eta))
    return tuple(weights.tolist())


def _as_frasyr_fitted(data: CatchAtAge, model: VpaModel, notes: list[Note]) -> CatchAtAge:
    """Without the index values that frasyr drops in silence, as they have nothing to follow."""
    check_shapes(data, model)
    p = problem_of(data, model)
    surveys = []
    lost = without_x(data, model, p)
    lost[:, : p.last + 1] = False
    for survey, blank in zip(data.surveys, lost, strict=True):
        surveys.append(replace(survey, values=np.where(blank, np.nan, survey.values)))
        if blank.any():
            notes.append(
                warning(
                    "The index {name} has a value in {year}, which has no recruits for it to "
                    "follow. It is left out, as in the stored fit.",
                    remedy=remedies.CONFIRM,
                    name=survey.name,
                    year=data.last_year + 1,
                )
            )
    return replace(data, surveys=tuple(surveys))


def _stored_ridge(inputs: Inputs, data: CatchAtAge, model: VpaModel) -> float:
    """λ of (1 - λ) misfit + λ penalty. Older results minimised misfit + λ penalty."""
    stored = inputs.stored
    share = stored.one("lambda", default=0)
    theta = stored.all("result.term.f")
    if not (share and theta and stored.all("result.minimum.c")):
        return float(share)
    p = problem_of(data, replace(model, ridge=0.5))
    penalty = VpaFit.at(data, model, p, first_guess(p, tuple(theta))).work.terms[1]
    misfit = np.nansum(np.array(stored.all("result.minimum.c"), float))
    minimum = stored.one("result.minimum")
    added = misfit + share * penalty
    shared = (1 - share) * misfit + share * penalty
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


def _refuse_idle_weights(given: Ridge, model: VpaModel) -> None:
    weighs_ages = given.ages or given.eta is not None
    if weighs_ages and model.penalty == "parameters" and model.last_f != "all_ages":
        problem = "With one free F there are no ages among the parameters to weigh."
        raise SettingError(f"{KEY}.ridge", problem, "Add `penalty: f`, or use `last_f: all_ages`.")


def _fit(inputs: Inputs) -> tuple[VpaFit, Array | None]:
    data = inputs.data()
    ridge = inputs.settings.ridge
    model = inputs.model(data)
    if inputs.stored.all("result.term.f") and data.has_forecast:
        data = _as_frasyr_fitted(data, model, inputs.found.notes)

    def with_ridge(share: float, eta: float) -> VpaModel:
        return replace(
            model, ridge=share, penalty_weights=_penalty_weights(ridge, inputs.ages, eta)
        )

    _refuse_idle_weights(inputs.given.ridge, model)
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
    share = inputs.given.ridge.share
    if not isinstance(share, float):
        share = _stored_ridge(inputs, data, with_ridge(0, eta))
    if model.last_f == "untuned":
        share = 0.0
    return fit_vpa(data, with_ridge(share, eta)), None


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
    if model.looks_back and min(model.recent) > 1:
        notes.append(
            warning(
                "The last year's F follows years that end in {year}. If a year was added, move "
                "`recent_years` on.",
                year=fit.data.last_year - min(model.recent),
            )
        )
    for age, backs in model.mean_f:
        notes.append(
            (warning if min(backs) > 1 else note)(
                "The last year's F at age {age} is the average of its F in {years}.",
                remedy=phrase("If a year was added, move `mean_f_years` on."),
                age=age,
                years=spans([fit.data.last_year - back for back in backs]),
            )
        )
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
                remedy=phrase("Compare the settings under `assessment.vpa` with the assessment's."),
                worst=f"{np.expm1(gaps.max()):.1%}",
                median=percent(np.median(gaps)),
            )
        )
    return notes


def _located(error: VpaError, tables: dict[str, AgeTable]) -> InputError | SettingError:
    if error.cell:
        return InputError(tables[error.table].place(*error.cell), error.problem, error.remedy)
    return SettingError(KEY, error.problem, error.remedy)


def _other_tables(inputs: Inputs, years: range) -> dict[str, Array]:
    """What the stock is made from beside the VPA's data, with any older ages that it has."""
    tables = {}
    for quantity, table in inputs.tables.items():
        ages = range(inputs.ages[0], table.ages[-1] + 1)
        is_in_data = quantity in VPA_TABLES and len(ages) == len(inputs.ages)
        is_replaced = quantity in SPAWNING_TIME and getattr(inputs.options, quantity) is not None
        if quantity in _FILE_NAMES and ages and not (is_in_data or is_replaced):
            with suppress(InputError):  # The repairs say so, if they need what cannot be read.
                tables[_FILE_NAMES[quantity]] = inputs.values(quantity, years, ages)
    return tables


def refit(found: Found, options: Assessment) -> Refit:
    """Fit the VPA, and put its tables and conventions into `found`."""
    inputs = Inputs(found, options)
    try:
        fit, trials = _fit(inputs)
    except VpaError as error:
        raise _located(error, inputs.tables) from None
    years = range(fit.data.first_year, fit.data.first_year + len(fit.f))
    stored_table = inputs.tables.get("numbers")
    stored = stored_table.values(years, inputs.ages) if stored_table else None
    found.tables = [t for t in inputs.tables.values() if t.quantity not in ("numbers", "f")]
    found.add("numbers", "VPA", years, inputs.ages, fit.numbers)
    found.add("f", "VPA", years[: len(fit.years)], inputs.ages, fit.f[: len(fit.years)])
    found.catch_equation = fit.model.catch_equation
    found.plus_group = fit.model.plus_group
    found.own_ssb = {}
    found.iterations = {}
    found.is_harvest_rate = False
    found.notes += [*_describe(fit, stored), *doubts(inputs, fit), *idle_keys(inputs, fit)]
    others = _other_tables(inputs, years)
    return Refit(fit.data, fit.model, stored, trials, others, options.plus_group_weight)
