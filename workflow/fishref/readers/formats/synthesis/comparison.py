"""The model's own B0 and MSY, and why the pooled stock departs from them if it does."""

import re

import numpy as np

from fishref.arrays import Array, ratio
from fishref.model.biology import Biology
from fishref.model.population import Population
from fishref.model.recruits import RecruitmentModel
from fishref.model.stock import Stock
from fishref.notes import Note, note, phrase, warning
from fishref.readers.formats.synthesis.layout import Layout
from fishref.readers.formats.synthesis.report import Report
from fishref.readers.formats.synthesis.steady import Steady

CLOSE = 0.03
_CATCH = "(?:Dead_Catch|TotYield)"
Points = dict[str, float]


def is_proxy(report: Report) -> bool:
    """Whether the printed MSY is something other than the highest dead catch."""
    if basis := re.search(r"MSY_basis:_(\S+)", report.text):
        return not basis[1].startswith(("find_Fmsy_to_maximize_dead", "calculate_FMSY"))

    def over_msy(label: str) -> list[float]:
        at_msy = report.quantity(f"{label}_MSY")
        others = (report.quantity(f"{label}_{point}") for point in ("SPR(?:tgt)?", "Btgt", "F01"))
        return [value / at_msy for value in others if value and at_msy]

    # That line is in a section that may be left out. A proxy is another point, or is beaten by one.
    is_same = any(abs(x - 1) < 1e-4 for x in over_msy("SSB") + over_msy("(?:annF|Fstd)"))
    return is_same or any(x > 1.005 for x in over_msy(_CATCH))


def own_points(report: Report) -> Points:
    """Its unfished SSB and, unless a proxy stands in for Fmsy, its MSY and the SSB there."""
    labels = {"B0": "SSB_unfished"}
    if not is_proxy(report):
        labels |= {"MSY": f"{_CATCH}_MSY", "SBmsy": "SSB_MSY"}
    return {name: value for name, label in labels.items() if (value := report.quantity(label))}


def not_compared(report: Report) -> list[Note]:
    """Which of B0, MSY and SBmsy have nothing to be checked against, and why."""
    missing = [name for name in ("B0", "MSY", "SBmsy") if name not in own_points(report)]
    notes = []
    if "MSY" in missing and (printed := report.quantity(f"{_CATCH}_MSY")):
        missing = missing[:-2]
        notes.append(
            note(
                "The model's printed MSY of {printed} is the catch at a proxy for Fmsy, and not "
                "the highest dead catch, so MSY and SBmsy are not compared with it.",
                printed=f"{printed:,.6g}",
            )
        )
    if missing:
        names = ", ".join(missing)
        notes.append(note("{names}: the report prints none to compare with.", names=names))
    return notes


def first_projected_ssb(layout: Layout, stock: Stock) -> list[Note]:
    """How far it is from the model's forecast, where no choice of F can be the cause."""
    population = Population(stock.biology())
    start = stock.start()
    rows = layout.series[(layout.series.yr == start.year) & (layout.series.era == "FORE")]
    theirs = rows.spawnbio.sum()
    ours = population.under(0.0).ssb(list(start.numbers.ravel()))
    gap = float(ratio(ours, theirs, 1.0)) - 1
    if population.fished_before_spawning or not abs(gap) > 0.005:
        return []
    return [
        note(
            "SSB in {year} differs from the model's forecast by {gap}. The forecast's weights "
            "and fecundity need not be those of the benchmarks.",
            year=start.year,
            gap=f"{gap:+.1%}",
        )
    ]


def _points(model: RecruitmentModel, spr0: float, spr: Array, ypr: Array) -> Points:
    ssb = model.curve.equilibrium_ssb(spr, model.a, model.b)
    catch = ratio(ssb, spr) * ypr
    unfished = float(model.curve.equilibrium_ssb(spr0, model.a, model.b))
    return {"B0": unfished, "MSY": float(catch.max()), "SBmsy": float(ssb[catch.argmax()])}


def _pooled(model: RecruitmentModel, biology: Biology) -> Points:
    population = Population(biology)
    fishing = population.under(np.geomspace(1e-4, 1, 4000) * biology.multiplier_limit)
    fish = fishing.numbers_per_recruit()
    spr, ypr = np.broadcast_arrays(fishing.ssb(fish), fishing.catch(fish))
    return _points(model, population.spr0, np.ravel(spr), np.ravel(ypr))


def _unpooled(model: RecruitmentModel, steady: Steady, f_msy: float | None) -> Points:
    settled = steady.rates.numbers.sum()
    spr, catch = steady.per_recruit(f_msy)
    spr0 = steady.per_recruit(None)[0] / settled
    found = _points(model, spr0, np.array([spr / settled]), catch.sum() / settled)
    return found if f_msy else {"B0": found["B0"]}


def explain(
    report: Report, model: RecruitmentModel, biology: Biology, steady: Steady, f_msy: float | None
) -> list[Note]:
    """How far our B0, MSY and SBmsy are from the model's. `f_msy` is a multiplier of `steady`."""
    theirs = own_points(report)
    ours = _pooled(model, biology)
    gaps = {name: ours[name] / value - 1 for name, value in theirs.items()}
    worst = max(map(abs, gaps.values()), default=0)
    if worst <= CLOSE:
        found = {"names": ", ".join(gaps), "gap": f"{worst:.1%}"}
        return [note("{names}: within {gap} of the model's own.", **found)] if gaps else []
    whole = ours | _unpooled(model, steady, f_msy)
    spr = report.quantity("SPR_MSY")
    notes = [
        warning(
            "{name} differs from the model's own by {gap}. Pooling its seasons, areas and morphs "
            "into one yearly stock accounts for {pooling}.",
            remedy=phrase("Quote the model's own value beside this one."),
            name=name,
            gap=f"{gap:+.1%}",
            pooling=f"{(ours[name] - whole[name]) / theirs[name]:+z.1%}",
        )
        for name, gap in gaps.items()
        if abs(gap) > CLOSE
    ]
    if "SBmsy" in theirs and spr and abs(gaps.get("B0", 0)) <= CLOSE:
        held = float(model.curve.equilibrium_ssb(spr * Population(biology).spr0, model.a, model.b))
        if abs(held / theirs["SBmsy"] - 1) > CLOSE:
            flaw = warning(
                "The model's printed MSY is not an equilibrium of its own curve: at its SPR of "
                "{spr} the curve holds an SSB of {held}, and not {printed}. The curve's is used.",
                remedy=phrase("Check that the model's search for MSY converged."),
                spr=f"{spr:.3f}",
                held=f"{held:.4g}",
                printed=f"{theirs['SBmsy']:.4g}",
            )
            return [*notes, flaw]
    if any(abs(whole[name] / value - 1) > CLOSE for name, value in theirs.items()):
        notes.append(
            warning(
                "The rest lies in what the report does not print, such as the retention or "
                "movement of its benchmark years, or in a search of its own that did not converge.",
                remedy=phrase("Check that the model's search for MSY converged."),
            )
        )
    return notes
