"""Run the Floss against Fmsy study."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from fishref.arrays import Array
from fishref.config.study import StudyConfig, StudyScenario
from fishref.evaluation.summary import probability
from fishref.limit_study import explain
from fishref.limit_study.estimator import Reading, estimate
from fishref.limit_study.model import Depletion, TwoStage, World, survey
from fishref.limit_study.risk import risk
from fishref.model.curves import Curve
from fishref.model.streams import Stream, generator
from fishref.notes import note, phrase, warning
from fishref.stages.output import Output
from fishref.stages.progress import progress
from fishref.stages.results.result import Result


def world_of(config: StudyConfig, scenario: StudyScenario, history: str, steepness: float) -> World:
    """The truth of one cell."""
    stock = TwoStage(Curve(scenario.curve), steepness, config.m)
    depletion = Depletion(**config.histories[history].model_dump())
    return World(stock, depletion, config.years, scenario.early_boost, config.f_path)


def _draws(config: StudyConfig) -> Array:
    """All cells share their draws."""
    return generator(config.seed, Stream.LIMIT_STUDY).standard_normal(
        (config.data_sets, 4, config.years)
    )


def thresholds(config: StudyConfig) -> Iterator[dict[str, Any]]:
    """The paper's Table 5: the F that depletes the stock to each share of Smsy."""
    for curve, h, share in product(("BH", "RI"), config.steepness, config.thresholds):
        stock = TwoStage(Curve(curve), h, config.m)
        place = {"curve": curve, "steepness": h, "s0": stock.s0, "s_msy": stock.s_msy}
        yield place | {"threshold": share, "f": float(stock.f_at(share * stock.s_msy))}


def cell(
    config: StudyConfig, name: str, history: str, steepness: float, process_sd: float
) -> Iterator[dict[str, Any]]:
    """A row for each threshold and estimator."""
    scenario = config.scenarios[name]
    world = world_of(config, scenario, history, steepness)
    surveys = survey(world, _draws(config), process_sd, config.observation_sd)
    reading = Reading(**config.estimator.model_dump())
    found = estimate(surveys, reading, config.m * scenario.assumed_m_factor, world.history.start)
    place = {"scenario": name, "stock": history, "steepness": steepness, "process_sd": process_sd}
    for share in config.thresholds:
        judged = risk(world.stock, found, share)
        for estimator, events in judged.overshoots.items():
            chance = {
                key: float(value) for key, value in probability("probability", events).items()
            }
            row = place | {"threshold": share, "estimator": estimator} | chance
            yield row | {"safer": judged.safer, "median_steepness": np.median(found.steepness)}


def cells(config: StudyConfig) -> list[tuple[str, str, float, float]]:
    """Every scenario, history, steepness and process error."""
    return list(product(config.scenarios, config.histories, config.steepness, config.process_sd))


def _curves(config: StudyConfig) -> Iterator[pd.DataFrame]:
    h, plain = max(config.steepness), StudyScenario()
    boost = max(scenario.early_boost for scenario in config.scenarios.values())
    shifted = world_of(config, StudyScenario(early_boost=boost), next(iter(config.histories)), h)
    lines = [
        *explain.histories({name: world_of(config, plain, name, h) for name in config.histories}),
        *explain.estimators(config.m),
        *explain.curves(config.steepness, config.m),
        *(
            explain.regime_shift(shifted, _draws(config)[0], min(config.process_sd))
            if boost > 1
            else ()
        ),
    ]
    for panel, series, x, y in lines:
        yield pd.DataFrame({"panel": panel, "series": series, "x": x, "y": y})


def run(config: StudyConfig, threads: int) -> Result:
    """The tables `study_thresholds`, `study_probabilities` and `study_curves`."""
    out = Output("study_notes")
    out.note(
        note(
            "Each cell has {count} simulated data sets of {years} years, with M = {m} and a survey "
            "error of {sd}.",
            count=f"{config.data_sets:,}", years=config.years, m=config.m, sd=config.observation_sd,
        )
    )  # fmt: skip
    for key, value in config.estimator:
        out.note(note("The option `{key}` is {value}.", key=f"estimator.{key}", value=value))
    for name, history, h in product(config.scenarios, config.histories, config.steepness):
        if not world_of(config, config.scenarios[name], history, h).follows_history:
            out.note(
                warning(
                    "At steepness {h}, the stock cannot rise as fast as the history {history} "
                    "asks, "
                    "even without fishing.",
                    remedy=phrase("Lower the history's rise, or leave that steepness out."),
                    h=h,
                    history=history,
                ),
                name,
            )
    out.add_rows("study_thresholds", thresholds(config))
    out.add("study_curves", pd.concat(_curves(config)))
    with ThreadPoolExecutor(threads) as pool:  # the compiled search releases the GIL
        running = [pool.submit(list, cell(config, *each)) for each in cells(config)]
        rows = [row for done in progress(running, "cells") for row in done.result()]
    out.add_rows("study_probabilities", rows)
    return Result(out)
