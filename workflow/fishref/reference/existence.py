"""Whether a fitted curve can give the reference points that advice needs."""

from collections.abc import Collection

import numpy as np

from fishref.model.curves import Curve
from fishref.reference.per_recruit import PerRecruit

BAN_SHARE = 0.1


def obstacle(
    curve: Curve, a: float, b: float, flags: Collection[str], per_recruit: PerRecruit | None
) -> str | None:
    """The flag that names why B0, MSY or the ban level would not exist, if one would not.

    This goes by the deterministic equilibrium, which is quick enough for every candidate.
    Without a life history only the shape of the curve can be judged.
    """
    for limit in ("linear_limit", "flat_limit"):
        if limit in flags:
            return limit
    if per_recruit is None or not per_recruit.biology.f.any():
        return None
    if a * per_recruit.spr0 <= 1:
        return "no_replacement"
    spr, ypr = per_recruit.on_grid
    catch = curve.equilibrium_ssb(spr, a, b) / np.maximum(spr, 1e-300) * ypr
    if catch.max() <= catch[-1] * (1 + 1e-9):
        return "no_msy"
    return "no_ban_level" if catch[-1] > BAN_SHARE * catch.max() else None
