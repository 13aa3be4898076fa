"""The biology and fishing behind a model's own reference points.

A report seldom names its benchmark years, but it prints their mean fecundity, weights, M,
selectivity and relative F as the third year before the first. Those rows are used as they stand.
"""

from dataclasses import replace

import numpy as np
import scipy

from fishref.arrays import Array, ratio
from fishref.model.recruits import RecruitmentModel
from fishref.readers.formats import seasons
from fishref.readers.formats.seasons import Seasonal
from fishref.readers.formats.synthesis.basis import Basis
from fishref.readers.formats.synthesis.layout import PREDATOR, Layout
from fishref.readers.formats.synthesis.steady import Steady


def _settling(layout: Layout, past: Seasonal, rows: slice, is_stored: bool) -> Array:
    """The fish that one recruit gives, in the season and at the age at which they first show."""
    report = layout.report
    virgin = seasons.entrants(layout.equilibrium("VIRG"))
    alive = virgin.sum(axis=(1, 2), keepdims=True) > 0
    is_first = alive & (alive.cumsum(axis=-1) == 1)
    if layout.changes_sex:  # males that show only later were born as females
        is_first &= np.arange(layout.ages) == alive.any(axis=3).argmax()
    r0 = report.quantity("Recr_Virgin") or np.exp(report.parameter(r"SR_LN\(R0\)") or 0)
    settling = virgin * is_first / r0
    tables = [report.optional(f"RECRUITMENT_DIST{end}", "Settle# ") for end in ("", "_Bmark")]
    first, mean = tables
    if not is_stored or first is None or mean is None or "settlement" not in layout.of_morph:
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


def _as_in_profile(layout: Layout, steady: Steady) -> Steady:
    """Share F among the fleets as the model's yield curve does, where it does not print that."""
    if layout.profile is None or len(layout.fleets) < 2:
        return steady
    table, catches = layout.profile
    row = int(np.nanargmin(abs(table.spr - 0.5) + (catches.sum(axis=1) <= 0)))
    spr0 = steady.per_recruit(None)[0]
    wanted = ratio(catches[row], catches[row].sum())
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
    year = layout.benchmark_year
    selected, f = (layout.by_fleet(layout.factor(n, year), [year])[0] for n in ("Asel2", "F"))
    if not selected.any():
        return steady
    is_printed = f[:, ~steady.is_fixed].any()
    if not is_printed:
        rates = layout.apical_f()
        f = (rates[-1] + 1e-6 * rates.mean(axis=0))[..., None, None] * selected

    dying, lighter = layout.discards
    weight = layout.by_fleet(layout.factor("bodywt", year), [year]) * lighter
    weight = np.where(weight.any(axis=-1, keepdims=True), weight, steady.rates.catch_weight)
    f = f * dying * (1.0 if layout.is_pope else layout.durations[:, None, None, None])
    steady = replace(steady, rates=replace(steady.rates, catch_weight=weight), f=f)
    return steady if is_printed else _as_in_profile(layout, steady)


def steady_model(layout: Layout, basis: Basis, past: Seasonal, counted: Array) -> Steady:
    """The benchmark's rates. Any that the report lacks are the recent years'.

    `counted` is the factor on each morph's printed fecundity.
    """
    life, fishing = (
        slice(layout.years.index(first), layout.years.index(last) + 1)
        for first, last in (basis.life, basis.fishing)
    )
    year = [layout.benchmark_year]

    def stored(values: Array, recent: Array) -> Array:
        applies = values.any(axis=-1, keepdims=True) & basis.is_stored
        return np.where(applies, values, recent[life].mean(axis=0))

    fecundity = layout.cube(layout.factor("Fecund", year[0]), {"yr": year, "morph": layout.morphs})
    weight = stored(layout.stock_weights(year), past.weight)
    if layout.changes_sex:
        fecundity[:, layout.sex_of_morph == 1] = weight[:, layout.sex_of_morph == 1]
    m = layout.printed_m(year)
    # What the numbers show beyond the printed M, such as predation, is kept.
    unprinted = past.m - layout.printed_m(layout.years)
    if layout.of_type(PREDATOR):
        m = np.where(m > 0, m + unprinted[life].mean(axis=0), 0)
    every_f = past.fleet_f()
    last = layout.years.index(basis.years[-1])
    f = every_f[fishing].mean(axis=0)
    if basis.idle:  # bycatch has gone on since the last directed catch
        f[:, basis.is_fixed] = every_f[last][:, basis.is_fixed]
    rates = replace(
        past,
        numbers=_settling(layout, past, life, basis.is_stored),
        m=stored(m, past.m),
        weight=weight,
        fecundity=stored(fecundity * counted, past.fecundity),
        catch_weight=past.catch_weight[fishing].mean(axis=0, keepdims=True),
    )
    f = -np.expm1(-f) if layout.is_pope else f
    steady = Steady(rates, f, basis.is_fixed, _changes(layout, rates.m[0]))
    return _fishing(layout, steady) if basis.is_stored else steady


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
