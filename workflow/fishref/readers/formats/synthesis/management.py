"""What the model manages by: its target where that is no MSY, and its own forecast."""

import re

from fishref.model.recruits import RecruitmentModel
from fishref.model.stock import TargetBasis
from fishref.readers.formats.synthesis.comparison import is_proxy
from fishref.readers.formats.synthesis.layout import Layout
from fishref.readers.formats.synthesis.report import Report

FLAT_STEEPNESS = 0.99
"""Models that mean a steepness of 1 often fix it at this, or at 0.999."""
USUAL_TARGET = "F40%SPR"
_AT_SPR = "SSB_SPR(?:tgt)?"


def _at_spr(share: float | None) -> str:
    """The name of the point; empty if there is no such share."""
    percent = round(100 * (share or 0), 1)
    return f"F{percent:g}%SPR" if 0 < percent < 100 else ""


def _is_msy_at(report: Report, label: str) -> bool:
    at_msy, other = report.quantity("SSB_MSY"), report.quantity(label)
    return bool(at_msy and other and abs(other / at_msy - 1) < 1e-3)


def _spr_target(report: Report, model: RecruitmentModel, spr0: float) -> str:
    """The SPR target is not printed as such, but the SSB that it holds is."""
    ssb, unfished = report.quantity(_AT_SPR), report.quantity("SSB_unfished")
    if not (ssb and unfished):
        stated = re.search(r"\(1-SPR\)/\(1-SPR_(\d+(?:\.\d+)?)%\)", report.text)
        return _at_spr(float(stated[1]) / 100) if stated else ""
    held = ssb / unfished * model.curve.equilibrium_ssb(spr0, model.a, model.b)
    return _at_spr(float(held / model.curve(held, model.a, model.b) / spr0))


def _biomass_target(report: Report) -> str:
    ssb, unfished = report.quantity("SSB_Btgt"), report.quantity("SSB_unfished")
    share = round(ssb / unfished, 3) if ssb and unfished else 0
    return f"{share:g}B0" if 0 < share < 1 else ""


def _proxy(report: Report, model: RecruitmentModel, spr0: float) -> str:
    """The target that the model puts in the place of Fmsy; empty if it puts none there."""
    if not is_proxy(report):
        return ""
    at_msy = _at_spr(report.quantity("SPR_MSY"))
    if _is_msy_at(report, _AT_SPR):
        return at_msy or _spr_target(report, model, spr0)
    if _is_msy_at(report, "SSB_Btgt"):
        return _biomass_target(report)
    return at_msy if _is_msy_at(report, "SSB_F01") else ""


def _is_flat(model: RecruitmentModel, spr0: float) -> bool:
    """Whether recruitment hardly depends on SSB. Other curves bend even at a steepness of 1."""
    if not model.curve.name.startswith("BH"):
        return False
    unfished = float(model.curve.equilibrium_ssb(spr0, model.a, model.b))
    low, full = (model.curve(share * unfished, model.a, model.b) for share in (0.2, 1))
    return bool(unfished > 0 and low >= (FLAT_STEEPNESS - 1e-4) * full)


def own_target(
    report: Report, model: RecruitmentModel, spr0: float, has_peak: bool
) -> tuple[str, TargetBasis]:
    """The name of the point to manage by in place of MSY, and why. Both are empty if MSY will do.

    `has_peak` is whether the long-term catch is highest at some F.
    """
    if proxy := _proxy(report, model, spr0):
        return proxy, "proxy"
    if has_peak and not _is_flat(model, spr0):
        return "", ""
    if target := _spr_target(report, model, spr0) or _biomass_target(report):
        return target, "no_msy"
    return (USUAL_TARGET, "assumed") if _is_flat(model, spr0) else ("", "")


def own_forecast(layout: Layout) -> dict[str, list[float]]:
    """`Reported.forecast`. A value that the model did not compute is 0."""
    report, rows = layout.report, layout.series[layout.series.era == "FORE"]
    ssb = rows.groupby("yr").spawnbio.sum()
    ofl, catch = (
        [report.quantity(f"{label}_{year}") or 0.0 for year in ssb.index]
        for label in ("OFLCatch", "ForeCatch")
    )
    if not any(ofl + catch):
        return {}
    return {"year": ssb.index.tolist(), "ofl": ofl, "catch": catch, "ssb": ssb.tolist()}
