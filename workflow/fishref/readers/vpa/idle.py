"""The keys of `assessment.vpa` that were given, but that this VPA has no use for."""

from collections.abc import Iterator

import numpy as np

from fishref.model.catch_at_age import CatchAtAge, VpaModel
from fishref.notes import Note, phrase, warning
from fishref.readers.vpa.inputs import Inputs
from fishref.readers.vpa_options import Ridge, Vpa
from fishref.vpa.fit import VpaFit


def _of_last_f(given: Vpa, data: CatchAtAge, model: VpaModel) -> Iterator[str]:
    is_updated = model.last_f == "selectivity_update"
    if not model.looks_back:
        yield from (key for key in ("recent_years", "skipped_years") if getattr(given, key))
        if given.average == "median" and not model.mean_f:
            yield "average"
    if given.update_from == "f" and not is_updated:
        yield "update_from"
    has_selectivity = (
        is_updated
        or (model.last_f == "selectivity" and model.selectivity is None)
        or model.penalty == "selectivity_change"
        or any(survey.kind.endswith("s") for survey in data.surveys)
    )
    if given.selectivity_scale not in (None, "max") and not has_selectivity:
        yield "selectivity_scale"


def _of_cohorts(given: Vpa, fit: VpaFit) -> Iterator[str]:
    if given.catch_timing not in (None, 0.5) and fit.model.catch_equation != "pope":
        yield "catch_timing"
    if given.rising_plus_group == "follow" and not (np.diff(fit.problem.oldest) > 0).any():
        yield "rising_plus_group"


def _of_ridge(given: Ridge, merged: Ridge, model: VpaModel) -> Iterator[str]:
    is_chosen = merged.share == "choose"
    defaults = {"share": 0, "penalty": "parameters", "power": 2, "choose_by": "ssb"}
    for key, value in given:
        if value is None or value == defaults.get(key):
            continue
        if (
            not (model.ridge or is_chosen)
            or (key == "choose_by" and not is_chosen)
            or (key == "eta_ages" and merged.eta is None)
        ):
            yield f"ridge.{key}"


def _of_indices(inputs: Inputs, fit: VpaFit) -> Iterator[str]:
    given, surveys = inputs.given, fit.data.surveys
    if given.objective == "likelihood" and not surveys:
        yield "objective"
    if given.index_maturity and not any(survey.kind.startswith("SSB") for survey in surveys):
        yield "index_maturity"
    for name, options in given.indices.items():
        kinds = {s.kind for s in surveys if s.name == name or s.name.startswith(f"{name} age ")}
        if kinds and options.sd_group is not None and not fit.model.likelihood:
            yield f"indices.{name}.sd_group"
        if kinds == {"SSBmsj"} and options.fishing not in (None, 0):
            yield f"indices.{name}.fishing"
        if kinds & {"N1sj", "N0sj"} and options.ages not in (None, fit.data.first_age):
            yield f"indices.{name}.ages"


def idle_keys(inputs: Inputs, fit: VpaFit) -> Iterator[Note]:
    """A warning for each. A key that only repeats its default gets none."""
    given = inputs.given
    for key in (
        *_of_last_f(given, fit.data, fit.model),
        *_of_cohorts(given, fit),
        *_of_ridge(given.ridge, inputs.settings.ridge, fit.model),
        *_of_indices(inputs, fit),
    ):
        yield warning(
            "`{key}` has no effect with the VPA's other settings and its data.",
            remedy=phrase("Remove the key, or add the setting that it belongs to."),
            key=f"assessment.vpa.{key}",
        )
    if given.start and len(given.start) not in (1, len(fit.theta)):
        yield warning(
            "`assessment.vpa.start` has {count} values for {free} free Fs. Too few repeat the "
            "first, and too many are cut.",
            remedy=phrase("Give one value, or one for each free F."),
            count=len(given.start),
            free=len(fit.theta),
        )
