"""The benchmarks' seasons, areas and morphs as one yearly biology."""

from dataclasses import replace

import numpy as np

from fishref.arrays import Array, Value, ratio
from fishref.model.biology import Biology
from fishref.model.population import Population
from fishref.model.recruits import RecruitmentModel
from fishref.model.roots import rising_root
from fishref.notes import Note, note
from fishref.readers.formats.synthesis import history, mix
from fishref.readers.formats.synthesis.layout import Layout
from fishref.readers.formats.synthesis.steady import Steady

_MOST_TILT = 0.1
_NEGLIGIBLE = 0.003
"""The mix of morphs is left out where it changes SSB by less than this share."""


def _spr(biology: Biology, multiplier: Value = 1.0) -> Value:
    fishing = Population(biology).under(multiplier)
    return fishing.ssb(fishing.numbers_per_recruit())


def _spawn_per_fish(biology: Biology) -> Array:
    deaths = biology.m * biology.m_before_spawning + biology.total_f * biology.f_before_spawning
    return np.asarray(biology.maturity * biology.spawning_weight * np.exp(-deaths))


def _with_loss(biology: Biology, fished: Biology, numbers: Array, worth: Array) -> Biology:
    """Leave the spawning output and catch of `fished`, whose `numbers` each have this `worth`."""
    per_recruit = ratio(numbers, numbers[:, :1])
    biology = replace(biology, selective_loss=mix.loss_for(biology, per_recruit * worth))
    counted = np.array(Population(biology).under(1.0).numbers_per_recruit()).reshape(numbers.shape)
    # Only fishing that does come before spawning can change the mix within the year.
    rest = np.log(ratio(_spawn_per_fish(biology) * worth, _spawn_per_fish(fished), 1.0).clip(1e-9))
    share = biology.f_before_spawning + ratio(rest, biology.total_f)
    return replace(
        biology,
        catch_weight=biology.catch_weight * ratio(per_recruit * counted[:, :1], counted, 1.0),
        f_before_spawning=np.clip(share, 0, 1) * (biology.f_before_spawning > 0),
    )


def pooled(
    layout: Layout, steady: Steady, multiplier: float, first_age: int, start_worth: float
) -> Biology:
    """One yearly biology that is the model's both without fishing and at this multiplier.

    It has a `selective_loss` if the mix of morphs matters there, or in the first projected year,
    whose spawners have the mean worth `start_worth`.
    """
    years = steady.at(None), steady.at(multiplier)
    tables = [history.at_age(layout, year, np.zeros(1, int), first_age) for year in years]
    unfished, fished = (each.biology() for each in tables)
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
    if max(abs(float(_spr(biology) / _spr(fished)) - 1), abs(start_worth - 1)) > _NEGLIGIBLE:
        worth = mix.worth(steady, years[1].numbers[0, 0].sum(axis=0), first_age)
        biology = _with_loss(biology, fished, tables[1].numbers[0], worth)
    if steady.is_fixed.any():
        fixed = steady.is_fixed[:, None, None]
        biology = replace(biology, f=f * ~fixed, bycatch_f=f * fixed if (f * fixed).any() else None)
    return biology


def at_level_of(biology: Biology, recent: Array) -> Biology:
    """The same selectivity, at the F that leaves the SPR of the `recent` F at age.

    Without any directed F there, it stays as it is: a selectivity needs some F to hold it.
    """
    recent = biology.directed(recent)
    if not recent.any():
        return biology
    target = _spr(replace(biology, f=recent))
    if not _spr(biology, biology.multiplier_limit) < target < _spr(biology, 0.0):
        return biology.scaled(float(ratio(recent.sum(), biology.f.sum())))
    return biology.scaled(float(rising_root(lambda x: target - _spr(biology, x), 1.0)))


def with_peak_at_one(biology: Biology, model: RecruitmentModel, notes: list[Note]) -> Biology:
    """Move the pooled stock's highest yield back to its F, which is the unpooled model's Fmsy.

    A multiple of yearly F is not quite a multiple of seasonal F or of harvest rates, and a yield
    curve is flat enough for that to move its peak. The catch weights get the least change that
    levels the curve there and leaves the catch as it is.
    """
    population = Population(biology)
    step = 0.01
    fishing = population.under(np.exp(step * np.array([-1, 0, 1])))
    fish = fishing.numbers_per_recruit()
    spr = np.asarray(fishing.ssb(fish))
    ssb = model.curve.equilibrium_ssb(spr, model.a, model.b)
    catch = np.zeros((len(fish), 3))
    for index in population.fished:
        catch[index] = fishing.class_catch(fish, index) * ssb / spr
    total = np.log(catch.sum(axis=0))
    slope = (total[2] - total[0]) / (2 * step)
    bend = np.diff(total, 2)[0] / step**2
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
