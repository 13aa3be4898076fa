"""The candidates for Blim, the SSB below which recruitment is impaired."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from fishref.arrays import Array
from fishref.model.curves import Curve
from fishref.notes import phrase
from fishref.recruitment.fit import fit
from fishref.recruitment.pairs import Pairs
from fishref.recruitment.spec import Spec

Method = Literal["segreg", "bloss", "large_year_class"]
BASES: dict[Method, str] = {
    "segreg": phrase("The break of the segmented regression"),
    "bloss": phrase("The lowest assessed SSB"),
    "large_year_class": phrase("The lowest SSB that gave a large year class"),
}
_AT_A_BOUND = {
    "break_at_lowest_ssb": phrase("The data show no fall in recruitment."),
    "break_at_highest_ssb": phrase("The data show no plateau."),
}


@dataclass(frozen=True)
class Candidate:
    """`year` is that of the SSB, where it is one year's. `doubt` says why a break is not one."""

    ssb: float
    year: int | None = None
    doubt: str = ""


def candidates(
    pairs: Pairs, years: Array, ssb: Array, recruitment_age: int, large: float
) -> dict[Method, Candidate]:
    """From the fitted pairs and all assessed SSBs. A large year class is above that quantile."""
    stick = fit(pairs, Spec(Curve("HS"))).regimes[0]
    doubt = next((_AT_A_BOUND[flag] for flag in stick.flags if flag in _AT_A_BOUND), "")
    lowest = int(np.argmin(np.where(ssb > 0, ssb, np.inf)))
    is_large = pairs.recruits >= np.quantile(pairs.recruits, large)
    parent = int(np.argmin(np.where(is_large, pairs.ssb, np.inf)))
    return {
        "segreg": Candidate(stick.b, doubt=doubt),
        "bloss": Candidate(float(ssb[lowest]), int(years[lowest])),
        "large_year_class": Candidate(
            float(pairs.ssb[parent]), int(pairs.years[parent]) - recruitment_age
        ),
    }


def default_method(found: dict[Method, Candidate]) -> Method:
    """The break where the data show one. Otherwise the SSB that the lack of one points to."""
    doubt = found["segreg"].doubt
    if doubt == _AT_A_BOUND["break_at_lowest_ssb"]:
        return "bloss"
    return "large_year_class" if doubt else "segreg"
