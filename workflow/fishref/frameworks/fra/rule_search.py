"""Run a family of rules through the MSE, and mark those that no other beats."""

from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from fishref.advice.comparison import unbeaten
from fishref.errors import SettingError
from fishref.frameworks.fra.trials import Bench, Trial
from fishref.model.rules import CatchChange
from fishref.notes import note
from fishref.stages.futures import by_beta_and_period
from fishref.stages.output import Output, fitting
from fishref.stages.progress import progress
from fishref.stages.results.scenarios import chosen_scenario

_COSTS = {"mean_catch": -1, "mean_yearly_change": 1, "share_below_limit": 1}


def search(out: Output, bench: Bench) -> None:
    """Add `rule_search`. Without an MSE the scenario itself is the only truth."""
    settings, goals, tests = bench.config.rule_search, bench.config.advice, bench.tests
    assert settings is not None
    name = chosen_scenario(tests.scenarios, "rule_search", settings.scenario)
    if not tests.can_manage(name):
        problem = f"The scenario {name} has no rule to vary."
        raise SettingError("rule_search.scenario", problem, "Name another.")
    basic, first = tests.rules[name], bench.plan.rule_starts
    truths = [truth for truth, assumed in tests.wanted if assumed == name] or [name]
    periods = {"whole": (first, bench.years[-1]), "goal": (first, bench.goal_year)}
    shapes = list(product(dict.fromkeys(settings.limits), dict.fromkeys(settings.catch_changes)))
    frames = []
    for place, (times, change) in enumerate(progress(shapes, "rule search")):
        limit = times * basic.sb_limit
        rule = replace(basic, sb_limit=limit, sb_ban=min(basic.sb_ban, limit))
        band = None if change is None else CatchChange(min(change, 1), change)
        trial = Trial(name, rule, replace(bench.plan, catch_change=band), settings.betas)
        for truth in truths:
            paths = bench.evaluate(trial, truth, settings.replicates)
            found = bench.score(paths, tests.rules[truth], periods)
            meets = (found["p_above_target"][:, 1] >= goals.p_above_target) & (
                found["p_above_limit"][:, 1] >= goals.p_above_limit
            )
            frames.append(
                by_beta_and_period(found, settings.betas, periods)[::2].assign(
                    candidate=place * len(settings.betas) + np.arange(len(settings.betas)),
                    sb_limit=limit,
                    catch_change=np.nan if change is None else change,
                    truth=truth,
                    meets_goals=meets,
                )
            )
    table = pd.concat(frames).sort_values("candidate", kind="stable")
    # A rule that never catches anything, or runs for one year, has no change in its catch.
    measures = table[list(_COSTS)].fillna({"mean_yearly_change": 0})
    costs = (measures * _COSTS).to_numpy().reshape(-1, len(truths), len(_COSTS))
    everywhere, at_worst = unbeaten(costs.reshape(len(costs), -1)), unbeaten(costs.max(axis=1))
    out.add(
        "rule_search",
        fitting("rule_search", table.reset_index()),
        assumed=name,
        unbeaten=np.repeat(everywhere, len(truths)),
        unbeaten_at_worst=np.repeat(at_worst, len(truths)),
    )
    out.note(
        note(
            "{count} rules were run through the MSE under these truths: {truths}. {unbeaten} are "
            "beaten by no other on catch, its yearly change and the years below the limit under "
            "every truth at once, and {at_worst} when each measure is taken at its worst truth.",
            count=len(costs),
            truths=", ".join(truths),
            unbeaten=int(everywhere.sum()),
            at_worst=int(at_worst.sum()),
        ),
        name,
    )
