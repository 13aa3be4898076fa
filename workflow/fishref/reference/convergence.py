"""Whether the long run was long enough."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from fishref.model.biology import Biology
from fishref.model.recruits import Recruitment
from fishref.model.streams import Replicates
from fishref.model.year import Start
from fishref.reference.names import HATCHERY, PointName
from fishref.reference.stochastic import Point, YieldCurve

_REPLICATES = 500
TIMES_LONGER = 3


@dataclass(frozen=True)
class Drift:
    """A point's SSB after a longer run, and how far it has moved beyond Monte Carlo error."""

    ssb: float
    later_ssb: float
    moved: float


def drifts(
    biology: Biology,
    start: Start,
    recruitment: Recruitment,
    replicates: Replicates,
    years: int,
    points: Mapping[str, Point],
    hatchery: float = 0.0,
) -> dict[str, Drift]:
    """Find the named points again after several times as many years, with fewer replicates."""
    few = replace(replicates, count=min(replicates.count, _REPLICATES))
    curves = cache(partial(YieldCurve, biology, start, recruitment, few, TIMES_LONGER * years))
    found = {}
    for name, point in points.items():
        longer = curves(hatchery=hatchery * name.startswith(HATCHERY))
        is_proxy = PointName.parse(name).is_proxy
        later = longer.point_at(point.f_multiplier) if is_proxy else longer.point(name)
        beyond = abs(later.ssb - point.ssb) - 3 * np.hypot(later.ssb_se, point.ssb_se)
        # A point that no longer exists has moved all the way.
        moved = 1.0 if later.reason else max(beyond, 0.0) / point.ssb
        found[name] = Drift(point.ssb, later.ssb, float(moved))
    return found
