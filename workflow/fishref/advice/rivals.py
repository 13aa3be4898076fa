"""The truths that a rule is tested against when the meeting has named none."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from fishref.arrays import Array
from fishref.model.recruits import RecruitmentModel
from fishref.recruitment.choice import Choice, choose_model
from fishref.recruitment.fit import Fit

RULED_OUT = 6.0
"""AICc units beyond which a model has under a twentieth of the other's likelihood."""
RECENT_YEARS = 10
_LEAST_SCALE = 1e-6


def other_curves(ranked: Sequence[Fit], adopted: Choice) -> Iterable[tuple[Choice, float]]:
    """The best usable fit of each other curve, with how far it lies behind the one adopted."""
    for curve in dict.fromkeys(fit.spec.curve.name for fit in ranked):
        choice = choose_model(ranked, curve=curve)
        if curve != adopted.fit.spec.curve.name and choice.future.is_usable:
            yield choice, choice.fit.aicc_comparable - adopted.fit.aicc_comparable


def recent_count(years: int) -> int:
    """How many of the latest years count as recent: ten, or half of a short series."""
    return min(RECENT_YEARS, (years + 1) // 2)


def continuing(model: RecruitmentModel, ssb: Array, recruits: Array) -> RecruitmentModel:
    """The model scaled so that, at these years' SSB, its mean recruitment is theirs."""
    mean = model.on_average()
    scale = max(float(recruits.sum() / np.sum(mean.curve(ssb, mean.a, mean.b))), _LEAST_SCALE)
    return replace(model, a=model.a * scale, last_residual=model.last_residual - np.log(scale))
