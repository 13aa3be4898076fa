"""A model's own stock-recruit function, as one of fishref's curves."""

import numpy as np

from fishref.model.curves import Curve, from_steepness
from fishref.model.recruits import RecruitmentModel
from fishref.notes import Note, note, warning
from fishref.readers.formats.synthesis.report import Report

_RICKER, _CONSTANT, _HOCKEY, _SURVIVAL, _SHEPHERD, _POWER, _ALPHA_BETA = 2, 4, 5, 7, 8, 9, 10
_BEVERTON_HOLT, _FLAT_TOP = 3, 6
_KNOWN = range(2, 11)
Parts = tuple[Curve, float, float]


def _parameters(report: Report) -> list[float]:
    """The function's own parameters: those that stand between ln(R0) and σR."""
    found = report.after("PARAMETERS", r"(?s)\n\d+ SR_LN\(R0\) (.*?)\n\d+ SR_sigmaR ", 2_000_000)
    lines = found[0].split("\n") if found else []
    return [float(line.split()[2 if index else 0]) for index, line in enumerate(lines)]


def _varying_steepness(report: Report) -> float | None:
    """Where steepness varies or is tied to other biology: that of the model's biomass target."""
    varies = report.parameter(r"SR_BH_steep_\S+") is not None
    if not (varies or report.after("SPAWN_RECRUIT", r"\n(1) +# timevary_bio_4SRR")):
        return None
    ssb, unfished, spr = map(report.quantity, ("SSB_Btgt", "SSB_unfished", "SPR_Btgt"))
    if not (ssb and unfished and spr):
        return None
    depletion = ssb / unfished
    steepness = (1 - depletion) / (1 + 4 * spr - 5 * depletion)
    return steepness if 0.2 < steepness <= 1 else None


def _curve(code: int, shape: list[float], r0: float, spr0: float) -> Parts:
    """The curve with its `a` and `b`, from R0 and the function's other parameters."""
    s0, (first, second) = r0 * spr0, [*shape, 0.0, 0.0][:2]
    if code == _RICKER:
        return Curve("RI"), float(np.exp(first)) / spr0, first / s0
    if code == _HOCKEY:
        curve = Curve("HS_floor", shape=(second,)) if second > 0 else Curve("HS")
        return curve, r0 / (first * s0), first * s0
    if code == _SURVIVAL:
        relief = first * np.log(spr0)  # how far pups' mortality falls when there are none
        b = float(relief ** (1 / second) / s0)
        return Curve("survivorship", shape=(second,)), float(np.exp(relief)) / spr0, b
    if code == _SHEPHERD:
        at_fifth = 0.2**second
        steepness = 0.2 + (first - 0.2) / 0.8 * (1 / (5 * at_fifth) - 0.2)
        gain = 5 * steepness * (1 - at_fifth) / max(1 - 5 * steepness * at_fifth, 1e-9)
        return Curve("Shepherd", shape=(second,)), gain / spr0, (gain - 1) ** (1 / second) / s0
    if code == _POWER:
        depth = float(np.log(5 * first) / 0.8**second)
        return Curve("RI_power", shape=(second, depth)), float(np.exp(depth)) / spr0, 1 / s0
    if code == _ALPHA_BETA:
        return Curve("BH"), float(np.exp(first)), float(np.exp(second))
    a, b = from_steepness(Curve("BH"), 1.0 if code == _CONSTANT else first, r0, spr0)
    return Curve("BH_flat_top", shape=(b * s0,)) if code == _FLAT_TOP else Curve("BH"), a, b


def own_model(
    report: Report, spr0: float, settled: float, notes: list[Note]
) -> RecruitmentModel | None:
    """The curve of the benchmarks. `spr0` is per recruit of the model's own.

    `settled` is the fish that one such recruit shows as in the numbers at age: more where it
    settles within a season, and fewer where it does so at an older age.
    """
    found = report.after("SPAWN_RECRUIT", r"Function: *(\d+)|(\d+) +# SR_Function", 200)
    code, values = int(next(filter(None, found), "0")), _parameters(report)
    if not code and report.parameter("SR_BH_steep") is not None and len(values) == 2:
        code = _BEVERTON_HOLT  # the section that names the function was left out
    if code not in _KNOWN or not values:
        notes.append(
            warning(
                "The model's stock-recruit function ({code}) is not one that fishref knows, so "
                "there is no scenario `assessment`. The fitted curves are used.",
                code=code,
            )
        )
        return None
    r0, shape = report.quantity("Recr_unfished") or float(np.exp(values[0])), values[1:]
    if abs(np.log(r0) - values[0]) > 1e-3 and code != _ALPHA_BETA:
        notes.append(
            note(
                "R0 is that of the model's benchmark years, {times} times its first value.",
                times=f"{r0 / np.exp(values[0]):.3g}",
            )
        )
    if code in (_BEVERTON_HOLT, _FLAT_TOP) and (steepness := _varying_steepness(report)):
        shape = [steepness]
        notes.append(note("Steepness varies, so it is recovered from the model's biomass target."))
    curve, a, b = _curve(code, shape, r0, spr0)
    sigma, rho = report.parameter("SR_sigmaR") or 0.0, report.parameter("SR_autocorr") or 0.0
    notes.append(
        note(
            "The scenario `assessment` is the model's own {curve} curve: R0 {r0}, steepness "
            "parameter {steepness} and σR {sigma}.",
            curve=curve.name,
            r0=f"{r0 * settled:.6g}",
            steepness=", ".join(f"{value:g}" for value in shape),
            sigma=f"{sigma:g}",
        )
    )
    return RecruitmentModel(curve, a * settled, b, sigma * (1 - rho**2) ** 0.5, rho)
