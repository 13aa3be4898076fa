"""ICES's reference points, from simulations such as eqsim's."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from fishref.model.arguments import (
    check_amount,
    check_choice,
    check_first_and_last,
    check_positive,
    refuse,
)
from fishref.model.biology import Biology
from fishref.model.printing import number, summary
from fishref.model.recruits import Recruitment
from fishref.model.rules import ControlRule
from fishref.model.streams import Replicates
from fishref.model.year import Start
from fishref.notes import phrase
from fishref.recruitment.averaging import broken_at
from fishref.recruitment.pairs import Pairs
from fishref.reference.fbar import AgeRange, fbar
from fishref.reference.pooled import NONE, Estimate, Scan

NAMES = (
    "Blim", "Bpa", "MSY_Btrigger", "Flim", "Fpa", "Fp05", "Fp05_constant", "Fmsy_unconstrained",
    "Fmsy", "Fmsy_lower", "Fmsy_upper", "MSY",
)  # fmt: skip
GIVEN = phrase("Given in the stock file")
PRECAUTIONARY_RISK = 0.05
YEARS_AT_FMSY = 5
_OTHERS = ("Fmsy_lower", "Fmsy_upper", "Fpa", "Flim")
_Z95 = 1.645
_RANGE = 0.95
_RISKY_UNFISHED = phrase("None: the risk of SSB below Blim is too high even without fishing")
_NEVER = phrase("None: no F searched brings the stock this low")
_NO_FMSY = phrase("None: there is no Fmsy")
_CAPPED = phrase("Fp05, which is lower than the F from the yield curve")


@dataclass(frozen=True)
class Adopted:
    """What ICES's points start from. Any other than Blim that is left out is worked out.

    Args:
        blim: The SSB below which recruitment is impaired.
        sigma: The sd of the log of the last assessed SSB.
        bpa: In place of `blim × exp(1.645 sigma)`.
        btrigger: MSY Btrigger.
        fmsy: Fmsy, as Fbar.
        others: Any of `Fmsy_lower`, `Fmsy_upper`, `Fpa` and `Flim`, by name.

    Example:
        >>> round(Adopted(blim=100_000).precautionary)
        138958
    """

    blim: float
    sigma: float = 0.2
    bpa: float | None = None
    btrigger: float | None = None
    fmsy: float | None = None
    others: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        check_positive("blim", self.blim)
        check_amount("sigma", self.sigma)
        for name in ("bpa", "btrigger", "fmsy"):
            if getattr(self, name) is not None:
                check_positive(name, getattr(self, name))
        for name, value in self.others.items():
            check_choice("name in others", name, _OTHERS)
            check_positive(name, value)

    @property
    def precautionary(self) -> float:
        """Bpa."""
        return self.bpa or self.blim * float(np.exp(_Z95 * self.sigma))


@dataclass(frozen=True, eq=False)
class IcesPoints:
    """ICES's reference points, as `ices_points` gives them.

    Attributes:
        points: By name. SSB and MSY are in biomass units, and every F is an Fbar.
        scans: The simulations behind them: `constant`, `rule` and `flim`.

    Example:
        >>> ices.points["Blim"].value
        100000.0
    """

    points: dict[str, Estimate]
    scans: dict[str, Scan]

    def __repr__(self) -> str:
        lines = [summary(self, scans=list(self.scans))]
        for name, point in self.points.items():
            error = f" ± {number(point.se)}" if point.se > 0 else ""
            lines.append(
                f"{name:<19}{number(point.value) + error if point.exists else point.basis}"
            )
        return "\n  ".join(lines)


def advice_rule(f_multiplier: float, btrigger: float, blim: float) -> ControlRule:
    """`F × min(1, SSB / MSY Btrigger)`, scored against Blim."""
    return ControlRule(f_multiplier, btrigger, blim, 0.0, cuts_below_target=True)


def _said(estimate: Estimate, basis: str, otherwise: str = _NO_FMSY) -> Estimate:
    return replace(estimate, basis=basis if estimate.exists else otherwise)


def _down_to_blim(
    scan: Scan, percentile: str, blim: float, basis: str, near: Estimate = NONE
) -> Estimate:
    """The search passes over the F that are far below one that it is likely to be `near`."""
    fbars = [f for f in scan.grid if not 0 < f < 0.7 * near.value]
    found = scan.crossing(percentile, Estimate(blim), fbars)
    is_risky = scan.at(percentile, 0.0)[0].value < blim
    return _said(found, basis, _RISKY_UNFISHED if is_risky else _NEVER)


def _at_most(f: Estimate, fp05: Estimate) -> Estimate:
    """An F that the search did not reach lies beyond any Fp05."""
    if fp05.basis == _RISKY_UNFISHED:
        return fp05
    return replace(fp05, basis=_CAPPED) if fp05.exists and not f.value <= fp05.value else f


def _ninety_five(scan: Scan, top: Estimate, side: int) -> Estimate:
    """The F to one side of `top` whose median landings are 95% of those there."""
    if not top.exists:
        return NONE
    most = scan.at_estimate("landings_q50", top)
    beyond = [f for f in scan.grid[::side] if side * (f - top.value) > 0]
    level = Estimate(_RANGE * most.value, _RANGE * most.pull)
    return scan.crossing("landings_q50", level, [top.value, *beyond])


def _range(scan: Scan, peak: Estimate, fmsy: Estimate, fp05: Estimate) -> dict[str, Estimate]:
    if not fmsy.exists:
        return dict.fromkeys(("Fmsy_lower", "Fmsy_upper", "MSY"), _said(NONE, ""))
    basis = phrase("Median landings are 95% of their largest")
    lower = _said(_ninety_five(scan, peak, -1), basis)
    upper = _said(_ninety_five(scan, peak, 1), basis, phrase("None: landings never fall that far"))
    if not lower.value <= fmsy.value:
        lower = _said(
            _ninety_five(scan, fmsy, -1), phrase("Median landings are 95% of those at Fmsy")
        )
    return {
        "Fmsy_lower": lower,
        "Fmsy_upper": _at_most(upper, fp05),
        "MSY": _said(scan.at_estimate("landings_q50", fmsy), phrase("Median landings at Fmsy")),
    }


def ices_points(
    biology: Biology,
    start: Start,
    recruitment: Recruitment,
    pairs: Pairs,
    adopted: Adopted,
    fbar_ages: AgeRange,
    past_fbar: Sequence[float] = (),
    replicates: Replicates = Replicates(1000),  # noqa: B008
    years: int = 200,
) -> IcesPoints:
    """Blim, Bpa, MSY Btrigger, Flim, Fpa, Fp05, Fmsy with its range, and MSY.

    Args:
        biology: The life history and selectivity, with any landings and variation.
        start: The numbers that each simulation starts from.
        recruitment: Future recruitment.
        pairs: SSB and recruits, for the hockey stick behind Flim.
        adopted: Blim, and any other points that are given.
        fbar_ages: The first and last age of the mean F that all F are given as.
        past_fbar: The assessed Fbar, oldest first. Five years at or below Fmsy can raise Btrigger.
        replicates: The replicates, which every F shares.
        years: Years simulated, of which the last quarter are pooled.

    Returns:
        `points` by name, each with `value`, `se` and `basis`. One that does not exist is NaN.

    Example:
        >>> few = {"replicates": Replicates(50), "years": 80}
        >>> found = ices_points(biology, start, recruitment, pairs, Adopted(1e5), (1, 3), **few)
        >>> found.points["Fmsy_lower"].value < found.points["Fmsy"].value
        True
    """
    for name, level in (("bpa", adopted.bpa), ("btrigger", adopted.btrigger)):
        if level is not None and level < adopted.blim:
            refuse(name, level, f"give an SSB of at least blim, {adopted.blim:g}")
    check_first_and_last("fbar_ages", fbar_ages)
    if not biology.ages[0] <= fbar_ages[0] <= fbar_ages[1] <= biology.ages[-1]:
        raise ValueError(f"Invalid fbar_ages {fbar_ages}: give ages that the stock has.")
    if not (unit := float(fbar(biology.f, biology.first_age, fbar_ages))):
        raise ValueError(f"The ages {fbar_ages} are not fished: give other ages, or another F.")
    blim, bpa = adopted.blim, adopted.precautionary
    varied = biology.variation
    as_advised = replace(biology, variation=varied and replace(varied, advice_sd=0.0))

    def scan(life: Biology = biology, young: Recruitment = recruitment, trigger: float = 0) -> Scan:
        rule = advice_rule(1.0, trigger, blim) if trigger else None
        return Scan(life, unit, start, young, replicates, years, {"blim": blim, "bpa": bpa}, rule)

    scans = {"constant": scan()}
    peak = _said(
        scans["constant"].peak("landings_q50"),
        phrase("The constant F with the largest median landings"),
        phrase("None: median landings have no peak"),
    )

    at_constant_f = _down_to_blim(
        scans["constant"], "ssb_q05", blim, phrase("A 5% risk of SSB below Blim at a constant F")
    )

    def under_the_rule(trigger: Estimate) -> tuple[Estimate, Estimate]:
        scans["rule"] = scan(trigger=trigger.value)
        fp05 = _down_to_blim(
            scans["rule"],
            "ssb_q05",
            blim,
            phrase("A 5% risk of SSB below Blim under the advice rule"),
            at_constant_f,
        )
        return fp05, Estimate(adopted.fmsy, basis=GIVEN) if adopted.fmsy else _at_most(peak, fp05)

    trigger = Estimate(adopted.btrigger or bpa, basis=GIVEN if adopted.btrigger else "Bpa")
    fp05, fmsy = under_the_rule(trigger)
    recent = np.array(past_fbar[-YEARS_AT_FMSY:])
    if not adopted.btrigger and len(recent) == YEARS_AT_FMSY and np.all(recent <= fmsy.value):
        low = scan(as_advised).at_estimate("ssb_q05", fmsy)
        if low.value > bpa:
            trigger = _said(
                low, phrase("The 5th percentile of SSB at Fmsy, after five years at or below")
            )
            fp05, fmsy = under_the_rule(trigger)

    stick = broken_at(blim, pairs, recruitment, replicates.count, replicates.seed)
    scans["flim"] = scan(as_advised, stick)
    points = {
        "Blim": Estimate(blim, basis=GIVEN),
        "Bpa": Estimate(bpa, basis=GIVEN if adopted.bpa else phrase("Blim × exp(1.645 σ)")),
        "MSY_Btrigger": trigger,
        "Flim": _down_to_blim(
            scans["flim"], "ssb_q50", blim,
            phrase("A 50% risk of SSB below Blim, on a hockey stick broken at Blim"), at_constant_f,
        ),
        "Fpa": _said(fp05, "Fp05", fp05.basis),
        "Fp05": fp05,
        "Fp05_constant": at_constant_f,
        "Fmsy_unconstrained": peak,
        "Fmsy": fmsy,
        **_range(scans["constant"], peak, fmsy, fp05),
    }  # fmt: skip
    given = {name: Estimate(value, basis=GIVEN) for name, value in adopted.others.items()}
    return IcesPoints(points | given, scans)
