"""Where a stock stands against its rule: past F over the rule's, and the rule as a catch."""

from dataclasses import replace

import numpy as np

from fishref.arrays import Array, ratio
from fishref.model.biology import Biology
from fishref.model.population import Population
from fishref.model.rules import ControlRule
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


def rule_catch(
    biology: Biology, rule: ControlRule, beta: float, ssb: Array, multiplier: Array
) -> Array:
    """The rule's catch at each SSB, with the age composition in equilibrium at `multiplier`."""
    biology = replace(biology, density=None)
    shape = Population(biology).under(multiplier).numbers_per_recruit()
    fishing = Population(rule.fished(biology)).under(beta * rule.f_multiplier * rule.share(ssb))
    recruits = ratio(ssb, fishing.ssb(shape))
    return fishing.catch([count * recruits for count in shape]) + np.zeros_like(ssb)
