"""The fitted stock-recruit models, and their way into and out of their table."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any, ClassVar

import pandas as pd

from fishref.model.curves import Curve
from fishref.notes import spans
from fishref.recruitment.fit import Fit, Regime
from fishref.recruitment.pairs import Pairs
from fishref.recruitment.spec import Spec, Split
from fishref.stages.results.result import Result, as_lines

_BEST_SHOWN = 5


def rows_of(fit: Fit, is_searched: bool) -> Iterator[dict[str, Any]]:
    """A fit's rows of `fitted_models`: one for each regime."""
    spec = fit.spec
    for letter, regime in zip(spec.split.regimes, fit.regimes, strict=True):
        yield {
            "model": spec.name,
            "searched": is_searched,
            "curve": spec.curve.name,
            "smoothness": spec.curve.smoothness,
            "loss": spec.loss,
            "autocorrelation": spec.autocorrelation,
            "shifts": list(spec.split.shifts),
            "pattern": spec.split.pattern,
            "shared": list(spec.shared),
            "regime": letter,
            **{name: getattr(regime, name) for name in ("a", "b", "sd")},
            **{name: getattr(fit, name) for name in ("rho", "loglik", "aicc", "aicc_comparable")},
            "flags": list(regime.flags),
        }


def _fits_in(table: pd.DataFrame) -> Iterator[Fit]:
    for _, group in groupby(table.itertuples(), lambda row: row.model):
        rows = list(group)
        first = rows[0]
        split = Split(tuple(first.shifts.tolist()), first.pattern)
        curve = Curve(first.curve, first.smoothness)
        spec = Spec(curve, first.loss, first.autocorrelation, split, tuple(first.shared))
        regimes = tuple(Regime(row.a, row.b, row.sd, tuple(row.flags)) for row in rows)
        yield Fit(spec, regimes, first.rho, first.loglik, first.aicc, first.aicc_comparable)


class Fits(Result):
    """The stock-recruit models, ranked by AICc. Its main table is `sr_models`.

    Example:
        >>> analysis.fits.ranked[0].spec.name == analysis.fits.to_frame().model[0]
        True
    """

    _MAIN = "sr_models"
    _FIGURES: ClassVar = {"recruitment_drawings": ("candidates", "regimes")}

    @property
    def has_pairs(self) -> bool:
        """Whether there was a series that could be fitted."""
        return not self["sr_data"].empty

    @property
    def pairs(self) -> Pairs:
        """The SSB and recruits that were fitted."""
        if not self.has_pairs:
            raise LookupError("No curve was fitted, so there are no pairs.")
        data = self["sr_data"]
        return Pairs(*(data[name].to_numpy() for name in ("year", "ssb", "recruits", "weight")))

    @property
    def ranked(self) -> list[Fit]:
        """Every fit, best first."""
        return list(_fits_in(self["fitted_models"]))

    @property
    def searched(self) -> list[Fit]:
        """The same, without those whose shifts only a scenario asked for."""
        models = self["fitted_models"]
        return list(_fits_in(models[models.searched]))

    def named(self, model: str) -> Fit:
        """The fit with this name in the tables, such as `HS L2 none`."""
        models = self["fitted_models"]
        for fit in _fits_in(models[models.model == model]):
            return fit
        raise LookupError(f"No model is named `{model}`. The table `sr_models` has the names.")

    def _summary(self) -> Iterator[str]:
        if not self.has_pairs:
            yield "No curve was fitted."
            return
        models = self["sr_models"].drop_duplicates("model")
        years = spans(self["sr_data"].year.tolist())
        yield f"{len(models):,} models were fitted to the recruits of {years}. The best are:"
        yield from as_lines(models[["model", "delta", "weight", "usable"]].head(_BEST_SHOWN))
