"""The names of stochastic reference points, and what each asks for."""

import re
from dataclasses import dataclass
from typing import Literal

_NAME = re.compile(r"(?P<share>\d*\.\d+)(?P<kind>MSY_low|MSY|B0)|SSB=(?P<ssb>\d+(\.\d+)?)")
STOCHASTIC = "stochastic_"
"""Marks the simulated point where the plain name is a model's own deterministic one."""
NAME_FORMS = "MSY, B0, 0.6MSY, 0.6MSY_low, 0.2B0 or SSB=150000"


@dataclass(frozen=True)
class PointName:
    """A share of MSY on the high-F or low-F side, a share of B0, or an SSB."""

    kind: Literal["MSY", "MSY_low", "B0", "SSB"]
    level: float

    @classmethod
    def parse(cls, name: str) -> "PointName":
        """Read a name such as `0.6MSY`."""
        name = name.removeprefix(STOCHASTIC)
        if name in ("MSY", "B0"):
            return cls("MSY" if name == "MSY" else "B0", 1.0)
        match = _NAME.fullmatch(name)
        if match and match["ssb"] and float(match["ssb"]) > 0:
            return cls("SSB", float(match["ssb"]))
        if match and match["share"] and 0 < float(match["share"]) < 1:
            return cls(match["kind"], float(match["share"]))  # type: ignore[arg-type]
        raise ValueError(
            f"{name!r} is not a reference point. Write it like {NAME_FORMS}, with a share "
            "between 0 and 1"
        )
