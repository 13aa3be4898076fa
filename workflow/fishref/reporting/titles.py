"""What a reader sees in place of the names of scenarios, truths, rules, models and checks."""

import json
import re
from collections.abc import Mapping
from typing import Any

from fishref.notes import phrase
from fishref.recruitment.spec import Spec
from fishref.reporting.language import Translator
from fishref.stages.results.fits import Fits

CURVES = {
    "HS": phrase("hockey stick"),
    "BH": phrase("Beverton-Holt curve"),
    "RI": phrase("Ricker curve"),
    "Mesnil": phrase("smoothed hockey stick"),
}
_OWN = {
    "best": phrase("Best-fitting model"),
    "assessment": phrase("Assessment's own model"),
    "averaged": phrase("Average of the curves"),
    "basic": phrase("Basic rule"),
    "recent_recruitment": phrase("Recent recruitment continues"),
}
_LOSSES = {"L2": phrase("least squares"), "L1": phrase("least absolute values")}
_AUTOCORRELATIONS = {
    "simultaneous": phrase("autocorrelation fitted with the curve"),
    "two_stage": phrase("autocorrelation fitted afterwards"),
}
_SHORT_AUTOCORRELATIONS = {"none": [], "simultaneous": ["AR"], "two_stage": ["two-stage AR"]}
CHECKS = {
    "mean_correction": phrase("Mean recruitment"),
    "b0_below_history": phrase("Unfished SSB against the past"),
    "msy_below_history": phrase("MSY against past catches"),
    "limit_below_data": phrase("Limit against the lowest SSB"),
    "target_above_data": phrase("Target against the highest SSB"),
    "abc_jump": phrase("Advice against recent catches"),
    "limit_near_zero": phrase("Limit against the unfished SSB"),
    "abc_below_history": phrase("Advice against past catches"),
    "abc_against_forecast": phrase("Advice against the model's forecast"),
    "rule_takes_most": phrase("Share of the biomass caught"),
    "index_against_fit": phrase("Indices against the VPA"),
    "not_converged": phrase("Convergence of the long run"),
    "differs_from_model": phrase("Agreement with the assessment"),
    "retrospective": phrase("Retrospective pattern"),
    "shift_by_chance": phrase("Regime shift against chance"),
}


class Titles:
    """`given` are the stock file's titles, by name. `fits` say what each model is."""

    def __init__(
        self, translator: Translator, given: Mapping[str, str], fits: Fits | None = None
    ) -> None:
        self._, self._given, self._fits = translator, given, fits

    def __call__(self, name: str) -> str:
        """The title of a scenario, truth or rule. A name like `low_m` becomes `Low m`."""
        kind, _rest, curve = name.partition("_")
        if title := self._given.get(name):
            return title
        if name in _OWN:
            return self._(_OWN[name])
        if kind == "rival" and curve in CURVES:
            return self._("Rival {curve}", curve=self._(CURVES[curve]))
        is_plain = re.fullmatch(r"[a-z][a-z0-9]*(_[a-z0-9]+)*", name)
        return name.replace("_", " ").capitalize() if is_plain else name

    def quoted(self, name: str) -> str:
        """The same within a sentence."""
        return self._("“{title}”", title=self(name))

    def _spec(self, model: str) -> Spec | None:
        """What was fitted under this name. A model that was given has only its curve's name."""
        try:
            return self._fits.named(model).spec if self._fits else None
        except LookupError:
            return None

    def _curve(self, name: str) -> str:
        return self._(CURVES[name]) if name in CURVES else name.replace("_", " ")

    def model(self, name: str) -> str:
        """A model in words."""
        _, spec = self._, self._spec(name)
        if spec is None:
            return self._curve(name)
        traits = [_(_LOSSES[spec.loss])]
        if spec.autocorrelation in _AUTOCORRELATIONS:
            traits.append(_(_AUTOCORRELATIONS[spec.autocorrelation]))
        if spec.split.shifts:
            years = _.listed([str(year) for year in spec.split.shifts])
            traits.append(
                _("regimes {pattern} changing in {years}", pattern=spec.split.pattern, years=years)
            )
        return _("{curve} ({traits})", curve=self._curve(spec.curve.name), traits=_.listed(traits))

    def short_model(self, name: str) -> str:
        """A model's name for a table whose caption explains it."""
        spec = self._spec(name)
        if spec is None or spec.split.shifts:
            return name
        return " ".join(
            [spec.curve.name, spec.loss, *_SHORT_AUTOCORRELATIONS[spec.autocorrelation]]
        )

    def note(self, row: Any) -> str:
        """A row of a table of notes, with its remedy."""
        _, values = self._, json.loads(row.values)
        for key, value in values.items():
            if key == "table":
                values[key] = _(value)
            elif key in ("scenario", "truth", "rule"):
                values[key] = self.quoted(value)
            elif key == "truths":
                values[key] = _.listed(
                    [*map(self.quoted, [value] if value in self._given else value.split(", "))]
                )
            elif key in ("model", "others"):
                values[key] = ", ".join(map(self.short_model, value.split(", ")))
        return _.join([_(row.template, **values), _(row.remedy)])
