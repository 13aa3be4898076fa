"""A model's own stock-recruit function, as one of fishref's curves."""

import re

import numpy as np

from fishref import remedies
from fishref.arrays import ratio
from fishref.model.curves import Curve, from_steepness
from fishref.model.recruits import RecruitmentModel
from fishref.notes import Note, note, phrase, warning
from fishref.readers.formats.synthesis.report import Report

_RICKER = 2
_BEVERTON_HOLT = 3
_CONSTANT = 4
_HOCKEY = 5
_FLAT_TOP = 6
_SURVIVAL = 7
_SHEPHERD = 8
_POWER = 9
_ALPHA_BETA = 10
_KNOWN = range(2, 11)
Parts = tuple[Curve, float, float]


def _parameters(report: Report) -> dict[str, float]:
    """The function's own parameters by label: ln(R0), and those that stand between it and σR."""
    section = report.after("PARAMETERS", r"(?s)\n(\d+ SR_LN\(R0\) .*?)\n\d+ SR_sigmaR ", 2_000_000)
    rows = [line.split() for line in section[0].split("\n")] if section else []
    return {row[1]: float(row[2]) for row in rows}


def _varies(report: Report, label: str) -> bool:
    """Whether a parameter has blocks, a trend, deviations or a link to the environment."""
    return report.parameter(re.escape(label) + r"_\S+") is not None


def _benchmark_steepness(report: Report) -> float | None:
    """The steepness at which the SPR of one of the model's points holds its depletion."""
    for point in ("Btgt", "MSY"):
        ssb, unfished, spr = map(report.quantity, (f"SSB_{point}", "SSB_unfished", f"SPR_{point}"))
        if ssb and unfished and spr:
            depletion = ssb / unfished
            steepness = (1 - depletion) / (1 + 4 * spr - 5 * depletion)
            if 0.2 < steepness <= 1:
                return steepness
    return None


def _no_curve(code: int, has_parameters: bool) -> Note:
    if not has_parameters and code in (0, *_KNOWN):
        return warning(
            "The report has no stock-recruit parameters in a section PARAMETERS, so there is no "
            "scenario `assessment`. The fitted curves are used.",
            remedy=remedies.FULL_REPORT,
        )
    if not code:
        return warning(
            "The report has no section SPAWN_RECRUIT to name its stock-recruit function, so there "
            "is no scenario `assessment`. The fitted curves are used.",
            remedy=remedies.FULL_REPORT,
        )
    return warning(
        "The model's stock-recruit function ({code}) is not one that fishref knows, so "
        "there is no scenario `assessment`. The fitted curves are used.",
        remedy=phrase("Give a scenario its own `parameters` if the fitted curves will not do."),
        code=code,
    )


def _curve(code: int, shape: list[float], r0: float, spr0: float) -> Parts:
    """The curve with its `a` and `b`, from R0 and the function's other parameters."""
    s0 = r0 * spr0
    first, second = [*shape, 0.0, 0.0][:2]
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


def _departure(report: Report, parts: Parts) -> list[Note]:
    """How far the recruits that the model expected in the past are from a curve's."""
    _, body = report.lines("SPAWN_RECRUIT", "(?:Yr|year) +spawn_?bio", r"\S") or ("", "")
    rows = re.findall(r"(?m)^\d+ +(\d\S*) +(\d\S*)(?!.*Fore)", body)
    if not rows:
        return []
    curve, a, b = parts
    ssb, expected = np.array(rows, dtype=float).T
    times = ratio(expected, curve(ssb, a, b), 1.0)
    return [
        warning(
            "In the assessed years the model expects {low} to {high} times that curve's recruits.",
            remedy=phrase("Check which years the future should be like."),
            low=f"{times.min():.2f}",
            high=f"{times.max():.2f}",
        )
    ]


def _function_code(report: Report, parameter_count: int) -> int:
    """The model's number for its stock-recruit function; 0 if the report does not tell."""
    printed = report.after("SPAWN_RECRUIT", r"Function: *(\d+)|(\d+) +# SR_Function", 200)
    code = int(next(filter(None, printed), "0"))
    if not code and report.parameter("SR_BH_steep") is not None and parameter_count == 2:
        return _BEVERTON_HOLT  # The section that names the function was left out.
    return code


def _r0(report: Report, code: int, log_r0: float, notes: list[Note]) -> float:
    """That of the benchmarks if the report has it, or else the parameter's."""
    r0 = report.quantity("Recr_unfished") or float(np.exp(log_r0))
    if abs(np.log(r0) - log_r0) > 1e-3 and code != _ALPHA_BETA:
        notes.append(
            note(
                "R0 is that of the model's benchmark years, {times} times its first value.",
                times=f"{r0 / np.exp(log_r0):.3g}",
            )
        )
    return r0


def _shape(
    report: Report, code: int, parameters: dict[str, float], notes: list[Note]
) -> tuple[list[float], list[str]]:
    """The parameters after R0, and the labels of any whose value in the benchmarks is unknown."""
    unknown = [label for label in parameters if _varies(report, label)]
    if report.quantity("Recr_unfished") and "SR_LN(R0)" in unknown:
        unknown.remove("SR_LN(R0)")
    steepness_label = list(parameters)[1:2]
    follows_biology = report.after("SPAWN_RECRUIT", r"\n(1) +# timevary_bio_4SRR")
    varies = follows_biology or set(steepness_label) & set(unknown)
    has_steepness = code in (_BEVERTON_HOLT, _FLAT_TOP)
    if has_steepness and varies and (steepness := _benchmark_steepness(report)):
        notes.append(note("Steepness varies, so it is recovered from the model's benchmarks."))
        return [steepness], [label for label in unknown if label not in steepness_label]
    return list(parameters.values())[1:], unknown


def own_model(
    report: Report, spr0: float, settled: float, notes: list[Note]
) -> RecruitmentModel | None:
    """The curve of the benchmarks. `spr0` is per recruit of the model's own.

    `settled` is the fish that one such recruit shows as in the numbers at age: more where it
    settles within a season, and fewer where it does so at an older age.
    """
    parameters = _parameters(report)
    code = _function_code(report, len(parameters))
    if code not in _KNOWN or not parameters:
        notes.append(_no_curve(code, bool(parameters)))
        return None
    r0 = _r0(report, code, next(iter(parameters.values())), notes)
    shape, unknown = _shape(report, code, parameters, notes)
    curve, a, b = _curve(code, shape, r0, spr0)
    if unknown:
        notes.append(
            warning(
                "The model lets {names} vary over time, but the report gives no value for its "
                "benchmarks. The scenario `assessment` has the base value, so its B0, MSY and ABC "
                "may be far from those of recent years. Run Stock Synthesis with benchmarks, or "
                "give a scenario its own `parameters`.",
                names=", ".join(f"`{label}`" for label in unknown),
            )
        )
        notes += _departure(report, (curve, a, b))
    sigma = report.parameter("SR_sigmaR") or 0.0
    rho = report.parameter("SR_autocorr") or 0.0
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
