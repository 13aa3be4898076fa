"""The assessed years, by season and then pooled.

Only numbers, catch and biology are used, never the report's own F or depletion, whose bases vary.
"""

from dataclasses import replace

import numpy as np

from fishref import remedies
from fishref.arrays import Array, ratio
from fishref.model.stock import AtAge
from fishref.notes import Note, note, warning
from fishref.readers.formats import seasons
from fishref.readers.formats.seasons import Seasonal
from fishref.readers.formats.synthesis.layout import Layout


def _carried_forward(cube: Array, otherwise: Array) -> Array:
    """Biology is printed only for years in which it may change."""
    for year in range(len(cube)):
        missing = ~np.any(cube[year] > 0, axis=-1)
        before = cube[year - 1] if year else np.broadcast_to(otherwise, cube.shape[1:])
        cube[year][missing] = before[missing]
    return cube


def _catch(layout: Layout, numbers: Array, m: Array) -> Array:
    """Dead catch in numbers."""
    rows = layout.report.optional("CATCH_AT_AGE", "Area Fleet")
    if rows is not None:
        return layout.by_fleet(
            rows[rows["type"] == "dead"] if "type" in rows else rows, layout.years
        )
    rows = layout.report.optional("F_AT_AGE", "Area Fleet")
    if rows is None or not m.any():
        raise layout.report.error("CATCH_AT_AGE", "The section is missing, or has no rows.")
    f = layout.by_fleet(rows, layout.years)
    f *= 1.0 if layout.is_pope else layout.durations[:, None, None, None]
    return seasons.catch_at(f, numbers, m, layout.area_of_fleet, layout.is_pope)


def _implied_m(model: Seasonal, middle: Array) -> Array:
    """M from the fall in numbers by mid-season, where it is not the M that is printed."""
    z = -2 * np.log(np.where(middle > 0, ratio(middle, model.numbers, 1.0), 1.0))
    implied = z * (1 - ratio(model.area_catch(), model.numbers * -np.expm1(-z)))
    return np.where((implied > 0) & (abs(implied - model.m) > 1e-4), implied, model.m)


def _dead_weight(layout: Layout, catch: Array, selected: Array) -> Array:
    """The weight of the dead fish, from the printed one of the fish that were `selected`.

    Discards that live change it, most at young ages. That pattern is printed for one year, so each
    year takes as much of it as its dead catch in weight shows, and one factor settles the rest.
    """

    def total(weight: Array) -> Array:
        return np.asarray((catch * weight).sum(axis=(1, 3, 4)))

    change = selected * (layout.discards[1] - 1)
    shows = abs(total(change)) > 1e-4 * layout.dead_catch  # beyond the rounding of the totals
    part = np.where(shows, ratio(layout.dead_catch - total(selected), total(change)), 1.0)
    weight = selected + change * np.clip(part, 0, 1)[:, None, :, None, None]
    return np.asarray(weight * ratio(layout.dead_catch, total(weight), 1.0)[:, None, :, None, None])


def _spawning(layout: Layout, fecund_season: int | None) -> tuple[int, float]:
    """The season, and the share of it that has gone by at spawning."""
    starts = layout.durations.cumsum() - layout.durations
    month = (float((layout.report.words("Spawn_month") or ["1"])[0]) - 1) / 12
    season = fecund_season
    if season is None:
        spawned = layout.series.groupby("seas").spawnbio.sum()
        season = layout.seasons.index(spawned.idxmax())
    return season, float(np.clip((month - starts[season]) / layout.durations[season], 0, 1))


def _as_own_ssb(layout: Layout, model: Seasonal, notes: list[Note]) -> tuple[Seasonal, Array]:
    """Settle from the report's own SSB what it does not print: when fish spawn, and which count.

    Also gives the factor on each morph's fecundity that this came to.
    """
    own = layout.totals("spawnbio")
    female = layout.sex_of_morph == 0

    def parts(time: float) -> Array:
        """SSB by year, of the females and of the males."""
        per_morph = (model.spawners(time).sum(axis=1) * model.fecundity)[..., 1:].sum(axis=-1)
        return np.stack([per_morph[:, is_sex].sum(axis=1) for is_sex in (female, ~female)], axis=1)

    def misfit(time: float) -> float:
        ours = ratio(parts(time)[:, 0], own, 1.0)
        return float(min(np.abs(share * ours - 1).mean() for share in (1, 0.5)))

    # Some versions apply a whole year's mortality over the share of a shorter season.
    time = model.spawning_time
    time = min((time, time / layout.durations[model.spawning_season]), key=misfit)
    gaps = abs(ratio(parts(time)[:, 0], own, 1.0) - 1)
    if len(own) > 2 and gaps[:-1].max() < gaps[-1] / 10:
        # Some versions overwrite the last year's fecundity with the forecast's.
        printed = model.fecundity[-1].copy()
        model.fecundity[-1] = model.fecundity[-2]
        if abs(ratio(parts(time)[-1, 0], own[-1], 1.0) - 1) > gaps[-1]:
            model.fecundity[-1] = printed
    females, males = parts(time).T
    shares = female * 1.0
    share = float(np.median(ratio(own, females, 1.0)))
    if layout.changes_sex:
        counted = float(np.clip(np.median(ratio(own - females, males)), 0, 1).round(2))
        shares += ~female * counted
        notes.append(
            note(
                "The model's fish change sex, so the sexes were pooled. {share} of the males' "
                "weight counts in SSB.",
                share=f"{counted:.0%}",
            )
        )
    elif female.all() and 0.3 < share < 0.7:
        shares *= share
        notes.append(
            note("The model has one sex, of which {share} counts as female.", share=f"{share:.0%}")
        )
    factor = shares[:, None]
    return replace(model, spawning_time=time, fecundity=model.fecundity * factor), factor


def seasonal(layout: Layout, notes: list[Note]) -> tuple[Seasonal, Array]:
    """The assessed years, and the factor on each morph's printed fecundity, `[morph, 1]`."""
    years = layout.years
    report = layout.report
    fecund = layout.factor("Fecund")
    season, time = _spawning(layout, layout.seasons.index(fecund.seas[0]) if len(fecund) else None)
    fecundity = layout.cube(fecund, {"yr": years, "morph": layout.morphs})
    fecundity = _carried_forward(fecundity, layout.final("mat*fecund")[season])
    catch_weight = layout.by_fleet(layout.factor("bodywt"), years)
    if not fecundity.any():
        raise report.error("AGE_SELEX", "The section is missing, so there is no fecundity at age.")
    if not catch_weight.any():
        notes.append(
            warning(
                "The report has no AGE_SELEX, so the last year's fecundity and mid-season weights "
                "stand for all years and fleets.",
                remedy=remedies.FULL_REPORT,
            )
        )
    catch_weight = _carried_forward(catch_weight, layout.final("wt_mid")[:, None])
    weight = _carried_forward(layout.stock_weights(years), layout.final("wt_beg")[0])
    if not weight.any():
        weight = catch_weight[:, 0].mean(axis=1)
        notes.append(
            warning(
                "The report has no stock weights, so biomass is at catch weights.",
                remedy=remedies.SUPPLY,
            )
        )
    if layout.changes_sex:
        is_male = layout.sex_of_morph == 1
        fecundity[:, is_male] = weight[:, is_male]
    numbers = layout.by_area(layout.numbers, years)
    m = layout.printed_m(years)
    model = Seasonal(
        numbers=numbers,
        m=m,
        catch=_catch(layout, numbers, m),
        catch_weight=catch_weight,
        weight=weight,
        fecundity=fecundity,
        sex_of_morph=layout.sex_of_morph * (not layout.changes_sex),
        area_of_fleet=layout.area_of_fleet,
        spawning_season=season,
        spawning_time=time,
        is_pope=layout.is_pope,
    )
    if not layout.is_pope:
        model = replace(model, m=_implied_m(model, layout.by_area(layout.numbers, years, "M")))
    if not model.m.any():
        raise report.error("Natural_Mortality", "The section is missing.")
    if not all(np.isfinite(v).all() for v in vars(model).values() if isinstance(v, np.ndarray)):
        raise report.error("NUMBERS_AT_AGE", "Some numbers, catches or weights are missing.")
    model = replace(model, catch_weight=_dead_weight(layout, model.catch, catch_weight))
    return _as_own_ssb(layout, model, notes)


def at_age(layout: Layout, model: Seasonal, years: Array, first: int | None = None) -> AtAge:
    """Yearly tables from the age `first` on, which by default is the first with any fish."""
    tables = seasons.pool(model)
    first = int(np.argmax(tables["numbers"].any(axis=(0, 1)))) if first is None else first
    tables = {name: values[..., first:] for name, values in tables.items()}
    biomass = tables.pop("catch_biomass")
    fecundity = tables.pop("fecundity")
    if first == 0:
        fecundity[..., 0] = 0  # this year's recruits are not there yet when their parents spawn
    relative = ratio(fecundity, tables["weight"])
    maturity = ratio(relative, relative.max(axis=(1, 2), keepdims=True))
    recruits = tables["numbers"][-1, :, 0]
    return AtAge(
        years=years,
        first_age=first,
        plus_group=True,
        catch_equation="baranov",
        maturity=maturity,
        spawning_weight=ratio(fecundity, maturity),
        catch_weight=ratio(biomass, tables["catch"]),
        recruit_share=recruits / recruits.sum(),
        sexes=("female", "male") if len(recruits) == 2 else ("all",),
        fleets=layout.names(layout.fleets),
        plus_ages=(),
        **tables,
    )
