"""Whether a fitted curve can give the reference points that advice needs."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from fishref.model.biology import Biology
from fishref.model.curves import Curve
from fishref.model.recruits import CurveGives, RecruitmentModel
from fishref.recruitment.fit import Fit, Regime
from fishref.reference.per_recruit import PerRecruit

BAN_SHARE = 0.1
_OBSTACLES = ("no_replacement", "no_msy", "no_ban_level")


def _obstacles(curve: Curve, regime: Regime, a: float, per_recruit: PerRecruit) -> tuple[str, ...]:
    if not regime.is_usable or not per_recruit.biology.f.any():
        return ()
    if a * per_recruit.spr0 <= 1:
        return ("no_replacement",)
    spr, ypr = per_recruit.on_grid
    catch = curve.equilibrium_ssb(spr, a, regime.b) / np.maximum(spr, 1e-300) * ypr
    if catch.max() <= catch[-1] * (1 + 1e-9):
        return ("no_msy",)
    return ("no_ban_level",) if catch[-1] > BAN_SHARE * catch.max() else ()


def flag_obstacles(
    fits: Iterable[Fit], biology: Biology, curve_gives: CurveGives = "mean"
) -> list[Fit]:
    """The fits, with a flag on each regime whose B0, MSY or ban level would not exist.

    This goes by the deterministic equilibrium, which is quick enough for every candidate.

    Args:
        fits: Fitted models, whose SSB and recruits are in the biology's units.
        biology: The life history and current F.
        curve_gives: Whether the curves are taken for the `mean` of recruitment or its `median`.

    Example:
        >>> ranked = flag_obstacles(select_models(pairs), biology)
        >>> choose_model(ranked).future.is_usable
        True
    """
    per_recruit = PerRecruit(biology)

    def flagged(fit: Fit, regime: Regime) -> Regime:
        curve = fit.spec.curve
        regime = replace(regime, flags=tuple(f for f in regime.flags if f not in _OBSTACLES))
        model = RecruitmentModel(curve, regime.a, regime.b, regime.sd, fit.rho, 0, (), curve_gives)
        found = _obstacles(curve, regime, model.on_average().a, per_recruit)
        return replace(regime, flags=regime.flags + found)

    return [
        replace(fit, regimes=tuple(flagged(fit, regime) for regime in fit.regimes)) for fit in fits
    ]
