"""The biology and fishing behind a model's own reference points.

A report seldom names its benchmark years, but it prints their mean fecundity, weights, M,
selectivity and relative F as the third year before the first. Those rows are used as they stand.
"""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import scipy

from fishref.arrays import Array, ratio
from fishref.model.biology import Biology
from fishref.model.population import Population
from fishref.model.recruits import RecruitmentModel
from fishref.model.stock import YearRange
from fishref.notes import Note, note
from fishref.readers import seasons
from fishref.readers.formats.synthesis import history
from fishref.readers.formats.synthesis.layout import BYCATCH, PREDATOR, Layout
from fishref.readers.formats.synthesis.steady import Steady
from fishref.readers.seasons import Seasonal

_RECENT = 3
_MOST_TILT = 0.1


def years_of(layout: Layout) -> tuple[YearRange, YearRange]:
    """The years of biology, and those whose F sets the level of current F."""
    report, years = layout.report, layout.years
    printed = [int(word) for word in report.words("Benchmark_years")]
    old = [int(word) for word in report.words("RECRUITMENT_DIST_BENCHMARK_from_years")]
    biology, fishing = printed[:2] or old[:2], printed[4:6]
    fished = np.array(years)[layout.apical_f().any(axis=(1, 2))].tolist() or years
    if not (fishing and set(fishing) <= set(years) and fishing[1] in years[-_RECENT:]):
        fishing = fished[-1:] * 2
    if not (biology and set(biology) <= set(years)):
        biology = years[-1:] * 2
    return (biology[0], biology[1]), (fishing[0], fishing[1])


def _settling(layout: Layout, past: Seasonal, rows: slice) -> Array:
    """The fish that one recruit gives, in the season and at the age at which they first show."""
    report, virgin = layout.report, seasons.entrants(layout.equilibrium("VIRG"))
    alive = virgin.sum(axis=(1, 2), keepdims=True) > 0
    is_first = alive & (alive.cumsum(axis=-1) == 1)
    if layout.changes_sex:  # males that show only later were born as females
        is_first &= np.arange(layout.ages) == alive.any(axis=3).argmax()
    r0 = report.quantity("Recr_Virgin") or np.exp(report.parameter(r"SR_LN\(R0\)") or 0)
    settling = virgin * is_first / r0
    tables = [report.optional(f"RECRUITMENT_DIST{end}", "Settle# ") for end in ("", "_Bmark")]
    first, mean = tables
    if first is None or mean is None or "settlement" not in layout.of_morph:
        lately = (seasons.entrants(past.numbers[rows]) * is_first).sum(axis=0, keepdims=True)
        return np.asarray(lately * ratio(settling.sum(), lately.sum()))
    then, now = (ratio(t.iloc[:, 8].to_numpy(), t.iloc[:, 8].sum()) for t in (first, mean))
    for row, factor in zip(first.itertuples(index=False), ratio(now, then, 1.0), strict=True):
        own = (layout.of_morph.settlement == row[1]) & (layout.of_morph.bio_pattern == row[2])
        settling[0, :, layout.areas.index(row[3]), own.to_numpy()] *= factor if now.any() else 1
    return np.asarray(settling)


def _changes(layout: Layout, m: Array) -> Array:
    """`Steady.changes`, from the last year's movement and the virgin stock's change of sex."""
    count, areas, morphs = map(len, (layout.seasons, layout.areas, layout.morphs))
    moves = np.zeros((count, layout.ages, morphs, areas, areas))
    rows = layout.report.optional("MOVEMENT", "Seas G") if areas > 1 else None
    if rows is not None:
        patterns = layout.of_morph.bio_pattern.to_numpy()
        axes = {"seas": layout.seasons, "gp": list(range(1, patterns.max() + 1))}
        rates = layout.cube(rows, axes | dict.fromkeys(("source_area", "dest_area"), layout.areas))
        moves = np.moveaxis(rates[:, patterns - 1], -1, 1) * (1 - np.eye(areas))
    moves = moves + np.eye(areas) * (1 - moves.sum(axis=-1, keepdims=True))
    becomes = np.tile(np.eye(morphs), (count, layout.ages, 1, 1))
    if layout.changes_sex:
        virgin = layout.equilibrium("VIRG")[0]
        after = np.concatenate([virgin[1:], np.roll(virgin[:1], -1, axis=-1)]).sum(axis=1)
        changed = np.clip(1 - ratio(after, (virgin * np.exp(-m)).sum(axis=1), 1.0), 0, 1)
        changed[..., -2:] = changed[..., -3:-2]  # the plus group hides its own rate
        females, males = (np.flatnonzero(layout.sex_of_morph == sex) for sex in (0, 1))
        for female, male in zip(females, males, strict=True):
            becomes[:, :, female, female] -= changed[:, female]
            becomes[:, :, female, male] += changed[:, female]
    both = np.einsum("sagh,sahrq->sargqh", becomes, moves)
    return np.asarray(both.reshape(count, layout.ages, areas * morphs, -1))


def _profile(layout: Layout) -> tuple[pd.DataFrame, Array] | None:
    """The model's yield curve, and each fleet's dead catch along it."""
    table = layout.report.optional("SPR/YPR_Profile", "(?:SPRloop )?Iter ")
    if table is None:
        return None
    table = table.apply(pd.to_numeric, errors="coerce")
    columns = [
        next((c for c in table if re.fullmatch(rf"catch:_{k}|.*\({k}\)dead", c)), None)
        for k in layout.fleets
    ]
    return None if None in columns else (table, np.nan_to_num(table[columns].to_numpy()))


def _fixed_fleets(layout: Layout) -> Array:
    """The bycatch fleets whose F is not scaled with the others': they catch fish at an F of 0."""
    is_bycatch = np.isin(layout.fleets, layout.of_type(BYCATCH))
    if not is_bycatch.any() or (profile := _profile(layout)) is None:
        return is_bycatch
    table, catches = profile
    at_zero = catches[(table.fmult < 1e-4).to_numpy()].max(axis=0, initial=0)
    return np.asarray(is_bycatch & (at_zero > 0.01 * catches.max(axis=0)))


def _as_in_profile(layout: Layout, steady: Steady) -> Steady:
    """Share F among the fleets as the model's yield curve does, where it does not print that."""
    if (profile := _profile(layout)) is None or len(layout.fleets) < 2:
        return steady
    table, catches = profile
    row = int(np.nanargmin(abs(table.spr - 0.5) + (catches.sum(axis=1) <= 0)))
    spr0, wanted = steady.per_recruit(None)[0], ratio(catches[row], catches[row].sum())
    if not (0 < table.spr[row] < 1 and wanted.any()):
        return steady
    for _ in range(30):
        spr, catch = steady.per_recruit(1.0)
        factor = ratio(wanted * catch.sum(), catch) * ratio(
            np.log(table.spr[row]), np.log(spr / spr0)
        )
        steady = replace(steady, f=steady.f * np.where(steady.is_fixed, 1, factor)[:, None, None])
    return steady


def _fishing(layout: Layout, steady: Steady) -> Steady:
    """The benchmark's selectivity, relative F and discards, in place of the recent years'."""
    year = layout.years[0] - 3
    selected, f = (layout.by_fleet(layout.factor(n, year), [year])[0] for n in ("Asel2", "F"))
    if not selected.any():
        return steady
    is_printed = f[:, ~steady.is_fixed].any()
    if not is_printed:
        rates = layout.apical_f()
        f = (rates[-1] + 1e-6 * rates.mean(axis=0))[..., None, None] * selected

    def last_printed(name: str) -> Array:
        rows = layout.factor(name)
        return layout.by_fleet(rows, rows.yr[:1].tolist() or [year])[0]

    # Discards that live: these rows are printed for one year only, the first of the forecast.
    dying = ratio(last_printed("dead_nums"), last_printed("sel_nums"), 1.0)
    lighter = ratio(last_printed("dead*wt"), last_printed("sel*wt") * dying, 1.0)
    weight = layout.by_fleet(layout.factor("bodywt", year), [year]) * lighter
    weight = np.where(weight.any(axis=-1, keepdims=True), weight, steady.rates.catch_weight)
    f = f * dying * (1.0 if layout.is_pope else layout.durations[:, None, None, None])
    steady = replace(steady, rates=replace(steady.rates, catch_weight=weight), f=f)
    return steady if is_printed else _as_in_profile(layout, steady)


def steady_model(layout: Layout, past: Seasonal, counted: Array) -> Steady:
    """The benchmark's rates. Any that the report lacks are the recent years'.

    `counted` is the factor on each morph's printed fecundity.
    """
    life, fishing = (
        slice(layout.years.index(first), layout.years.index(last) + 1)
        for first, last in years_of(layout)
    )
    year = [layout.years[0] - 3]

    def stored(values: Array, recent: Array) -> Array:
        return np.where(values.any(axis=-1, keepdims=True), values, recent[life].mean(axis=0))

    fecundity = layout.cube(layout.factor("Fecund", year[0]), {"yr": year, "morph": layout.morphs})
    weight = stored(layout.stock_weights(year), past.weight)
    if layout.changes_sex:
        fecundity[:, layout.sex_of_morph == 1] = weight[:, layout.sex_of_morph == 1]
    # What the numbers show beyond the printed M, such as predation, is kept.
    m, unprinted = layout.printed_m(year), past.m - layout.printed_m(layout.years)
    if layout.of_type(PREDATOR):
        m = np.where(m > 0, m + unprinted[life].mean(axis=0), 0)
    f = past.fleet_f()[fishing].mean(axis=0)
    rates = replace(
        past,
        numbers=_settling(layout, past, life),
        m=stored(m, past.m),
        weight=weight,
        fecundity=stored(fecundity * counted, past.fecundity),
        catch_weight=past.catch_weight[fishing].mean(axis=0, keepdims=True),
    )
    f = -np.expm1(-f) if layout.is_pope else f
    return _fishing(layout, Steady(rates, f, _fixed_fleets(layout), _changes(layout, rates.m[0])))


def f_msy(steady: Steady, model: RecruitmentModel) -> float | None:
    """The multiplier with the highest equilibrium catch before pooling; `None` without a peak."""
    settled = steady.rates.numbers.sum()

    def catch(multiplier: float) -> float:
        spr, by_fleet = steady.per_recruit(multiplier)
        ssb = model.curve.equilibrium_ssb(spr / settled, model.a, model.b)
        return float(ratio(ssb, spr) * by_fleet.sum())

    peak = float(steady.f[:, ~steady.is_fixed].sum(axis=(0, 1)).max())
    if not peak:
        return None
    grid = np.geomspace(1e-3, 10, 25) / peak
    best = int(np.argmax([catch(x) for x in grid]))
    if best in (0, len(grid) - 1):
        return None
    bounds = grid[best - 1], grid[best + 1]
    return float(scipy.optimize.minimize_scalar(lambda x: -catch(x), bounds=bounds).x)


def pooled(layout: Layout, steady: Steady, multiplier: float, first_age: int) -> Biology:
    """One yearly biology that is the model's both without fishing and at this multiplier.

    Fishing changes which morphs and areas are left, and so their mean fecundity. Where that
    matters, it is carried as a share of F before spawning.
    """
    unfished, fished = (
        history.at_age(layout, steady.at(x), np.zeros(1, int), first_age).biology()
        for x in (None, multiplier)
    )
    total = fished.total_f + fished.m - unfished.m
    f = fished.f * np.clip(ratio(total, fished.total_f, 1.0), 0.5, 2)
    caught = [
        each * ratio(-np.expm1(-z), z)
        for each, z in ((fished.f, fished.total_f + fished.m), (f, f.sum(axis=0) + unfished.m))
    ]
    biology = replace(
        unfished,
        f=f,
        catch_weight=fished.catch_weight * ratio(caught[0], caught[1]),
        f_before_spawning=fished.f_before_spawning,
        scales_harvest_rate=layout.is_pope and len(layout.seasons) == 1,
    )

    def spawn_per_fish(each: Biology) -> Array:
        deaths = each.m * each.m_before_spawning + each.total_f * each.f_before_spawning
        return np.asarray(each.maturity * each.spawning_weight * np.exp(-deaths))

    def spr(each: Biology) -> float:
        fishing = Population(each).under(1.0)
        return float(fishing.ssb(fishing.numbers_per_recruit()))

    if abs(spr(biology) / spr(fished) - 1) > 0.005:
        lost = np.log(ratio(spawn_per_fish(biology), spawn_per_fish(fished), 1.0).clip(1e-9))
        share = biology.f_before_spawning + ratio(lost, biology.total_f)
        biology = replace(biology, f_before_spawning=np.maximum(share, 0))
    if steady.is_fixed.any():
        fixed = steady.is_fixed[:, None, None]
        biology = replace(biology, f=f * ~fixed, bycatch_f=f * fixed if (f * fixed).any() else None)
    return biology


def with_peak_at_one(biology: Biology, model: RecruitmentModel, notes: list[Note]) -> Biology:
    """Move the pooled stock's highest yield back to its F, which is the unpooled model's Fmsy.

    A multiple of yearly F is not quite a multiple of seasonal F or of harvest rates, and a yield
    curve is flat enough for that to move its peak. The catch weights get the least change that
    levels the curve there and leaves the catch as it is.
    """
    population, step = Population(biology), 0.01
    fishing = population.under(np.exp(step * np.array([-1, 0, 1])))
    fish = fishing.numbers_per_recruit()
    spr = np.asarray(fishing.ssb(fish))
    ssb = model.curve.equilibrium_ssb(spr, model.a, model.b)
    catch = np.zeros((len(fish), 3))
    for index in population.fished:
        catch[index] = fishing.class_catch(fish, index) * ssb / spr
    total = np.log(catch.sum(axis=0))
    slope, bend = (total[2] - total[0]) / (2 * step), np.diff(total, 2)[0] / step**2
    if not ssb.all() or abs(slope / bend * np.log(ssb[2] / ssb[0]) / (2 * step)) < 0.02:
        return biology
    apart = ratio(catch[:, 2] - catch[:, 0], 2 * step * catch[:, 1]) - slope
    spread = np.average(apart**2, weights=catch[:, 1])
    change = np.clip(-slope * apart / spread, -_MOST_TILT, _MOST_TILT)
    change -= np.average(change, weights=catch[:, 1])
    notes.append(
        note(
            "Catch weights at age were changed by {share} on average, so that the pooled stock's "
            "yield peaks where that of the model's own seasons and fleets does.",
            share=f"{np.average(abs(change), weights=catch[:, 1]):.1%}",
        )
    )
    return replace(
        biology, catch_weight=biology.catch_weight * (1 + change.reshape(biology.m.shape))
    )
