"""Where a stock stands against its rule: past F over the rule's, and the rule as a catch."""

from dataclasses import replace

import numpy as np

from fishref.arrays import Array, ratio
from fishref.model.biology import Biology
from fishref.model.population import Population
from fishref.model.roots import rising_root
from fishref.model.rules import ControlRule
from fishref.model.stock import AtAge
from fishref.reference.per_recruit import PerRecruit


def rule_spr(biology: Biology, rule: ControlRule) -> float:
    """The share of unfished SPR that the rule's full F leaves."""
    curves = PerRecruit(rule.fished(biology))
    return float(curves.spr(rule.f_multiplier)) / curves.spr0


def f_ratio(year: Biology, target_spr: float) -> float:
    """A year's F over the F with the same selectivity and biology that leaves `target_spr`.

    Going through SPR makes years with different selectivities comparable.
    """
    if not year.f.any():
        return 0.0
    return float(ratio(1.0, PerRecruit(year).equivalent_multiplier(target_spr), np.nan))


def past_f_ratios(tables: AtAge, target_spr: float, selective_loss: Array | None = None) -> Array:
    """Each assessed year's `f_ratio`, with the `selective_loss` that `target_spr` allows for."""
    found = np.full(len(tables.years), np.nan)
    for index, year in enumerate(tables.years.tolist()):
        try:
            biology = tables.biology_in(year)
        except ValueError:  # a year in which nothing was mature has no SPR
            continue
        found[index] = f_ratio(replace(biology, selective_loss=selective_loss), target_spr)
    return found


def rule_curve(
    biology: Biology, rule: ControlRule, beta: float, long_run_ssb: Array, long_run_f: Array
) -> tuple[Array, Array, Array]:
    """SSB, and the rule's F over the target F and its catch at each.

    Each SSB has the age composition of the constant F that holds the stock there, which is read
    off the yield curve that the last two arguments give.
    """
    reach = 1.6 * max(rule.sb_target, rule.sb_limit)
    ssb = np.union1d(np.linspace(0, reach, 49), [rule.sb_ban, rule.sb_limit])
    order = np.argsort(long_run_ssb)
    held = np.interp(ssb, long_run_ssb[order], long_run_f[order]) if len(order) else ssb * 0 + 1
    return ssb, beta * rule.share(ssb), _rule_catch(biology, rule, beta, ssb, held)


def _rule_catch(
    biology: Biology, rule: ControlRule, beta: float, ssb: Array, multiplier: Array
) -> Array:
    """The rule's catch at each SSB, with the age composition in equilibrium at `multiplier`."""
    shape = Population(biology).under(multiplier).numbers_per_recruit()
    fishing = Population(rule.fished(biology)).under(beta * rule.f_multiplier * rule.share(ssb))
    recruits = ratio(ssb, fishing.ssb(shape))
    if biology.density:
        recruits = rising_root(lambda r: fishing.ssb([n * r for n in shape]) - ssb, recruits)
    return fishing.catch([count * recruits for count in shape]) + np.zeros_like(ssb)
