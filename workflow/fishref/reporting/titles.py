"""What a reader sees in place of the names of scenarios, truths, rules, models and checks."""

import json
import re
from collections.abc import Mapping
from typing import Any

from fishref.notes import phrase
from fishref.reporting.language import Translator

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
CHECKS = {
    "mean_correction": phrase("Mean recruitment"),
    "b0_below_history": phrase("Unfished SSB against the past"),
    "msy_below_history": phrase("MSY against past catches"),
    "limit_below_data": phrase("Limit against the lowest SSB"),
    "target_above_data": phrase("Target against the highest SSB"),
    "abc_jump": phrase("Advice against recent catches"),
    "not_converged": phrase("Convergence of the long run"),
    "differs_from_model": phrase("Agreement with the assessment"),
    "retrospective": phrase("Retrospective pattern"),
    "shift_by_chance": phrase("Regime shift against chance"),
}


def short_model(name: str) -> str:
    """A model's name for a table whose caption explains it."""
    return (
        name.replace(" none", "").replace("two_stage", "two-stage AR").replace("simultaneous", "AR")
    )


class Titles:
    """`given` are the stock file's titles, by name."""

    def __init__(self, translator: Translator, given: Mapping[str, str]) -> None:
        self._, self._given = translator, given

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

    def model(self, name: str) -> str:
        """A model in words."""
        _, (curve, *rest) = self._, name.split()
        kind = _(CURVES[curve]) if curve in CURVES else curve.replace("_", " ")
        if not rest:
            return kind
        traits = [_(_LOSSES[rest[0]])]
        if rest[1] in _AUTOCORRELATIONS:
            traits.append(_(_AUTOCORRELATIONS[rest[1]]))
        elif rest[2:]:
            traits.append(
                _(
                    "regimes {pattern} changing in {years}",
                    pattern=rest[1],
                    years=_.listed(rest[2:]),
                )
            )
        return _("{curve} ({traits})", curve=kind, traits=_.listed(traits))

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
                values[key] = short_model(value)
        return _.join([_(row.template, **values), _(row.remedy)])
