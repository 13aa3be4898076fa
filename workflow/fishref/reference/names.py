"""The names of reference points, and what each asks for."""

import re
from dataclasses import dataclass

_NAME = re.compile(
    r"(?P<share>\d*\.\d+)(?P<kind>MSY_low|MSY|B0)|SSB=(?P<ssb>\d+(\.\d+)?)"
    r"|F(?P<percent>\d\d?(\.\d+)?)%SPR"
)
STOCHASTIC = "stochastic_"
"""Marks the simulated point where the plain name is a deterministic one."""
HATCHERY = "hatchery_"
"""Marks a point of the stock with hatchery fish added every year."""
LOWEST = "SBmin"
PROXIES = ("F0.1", "Fmax", "Fmed", "Flow", "Fhigh", "Floss", "F(SSB-ATHL)")
NAME_FORMS = "MSY, B0, 0.6MSY, 0.6MSY_low, 0.2B0, SSB=150000, SBmin, F30%SPR, F0.1, Fmed or Floss"


@dataclass(frozen=True)
class PointName:
    """A share of MSY on the high-F or low-F side, of B0 or of SPR; an SSB; or a name of its own."""

    kind: str
    level: float = 1.0

    @classmethod
    def parse(cls, name: str) -> "PointName":
        """Read a name such as `0.6MSY`."""
        bare = name.removeprefix(HATCHERY if name.startswith(HATCHERY) else STOCHASTIC)
        if bare in ("MSY", "B0", LOWEST, *PROXIES):
            return cls(bare)
        match = _NAME.fullmatch(bare)
        if match and match["ssb"] and float(match["ssb"]) > 0:
            return cls("SSB", float(match["ssb"]))
        if match and match["percent"] and float(match["percent"]) > 0:
            return cls("SPR", float(match["percent"]) / 100)
        if match and match["share"] and 0 < float(match["share"]) < 1:
            return cls(match["kind"], float(match["share"]))
        raise ValueError(
            f"{name!r} is not a reference point. Write it like {NAME_FORMS}, with a share "
            "between 0 and 1"
        )

    @property
    def is_proxy(self) -> bool:
        """Whether its F is found without the yield curve."""
        return self.kind in ("SPR", *PROXIES)
