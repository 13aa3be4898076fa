"""How often each estimated limit exceeds the true F of a threshold."""

from dataclasses import dataclass

from fishref.arrays import Array, standard_error
from fishref.limit_study.estimator import Estimates
from fishref.limit_study.model import TwoStage


@dataclass(frozen=True, eq=False)
class Risk:
    """Which data sets overshoot, by estimator, and the one that is clearly safer, if any."""

    overshoots: dict[str, Array]
    safer: str


def risk(truth: TwoStage, found: Estimates, threshold: float) -> Risk:
    """Set the estimates against the F that depletes the true stock to this share of Smsy."""
    # Estimating the true steepness gives the true Fmsy, which rounding must not tip over.
    limit = truth.f_at(threshold * truth.s_msy) * (1 + 1e-6)
    over = {"Fmsy": found.f_msy > limit, "Floss": found.f_loss > limit}
    gap = over["Fmsy"].astype(float) - over["Floss"]
    is_clear = abs(gap.mean()) > 2 * standard_error(gap)
    return Risk(over, ("Floss" if gap.mean() > 0 else "Fmsy") if is_clear else "")
