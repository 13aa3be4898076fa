"""The Floss against Fmsy study against the paper's Table 7."""

from itertools import product
from typing import Any

import pandas as pd

from fishref.config.study import StudyConfig
from fishref.stages import study
from validation.reference import published
from validation.verdict import Miss

TARGET = 0.06
_KEYS = ["scenario", "steepness", "threshold", "stock", "process_sd", "estimator"]
READING_MISSES = {
    case: Miss("a reading that was tried and not adopted", difference=(gap - 0.01, gap + 0.01))
    for case, gap in {
        "driver catch, catchability estimated, start known": 0.102,
        "driver catch, catchability known, start unfished": 0.272,
        "driver catch, catchability known, start known": 0.206,
        "driver f, catchability estimated, start unfished": 0.192,
        "driver f, catchability estimated, start known": 0.181,
        "driver f, catchability known, start unfished": 0.186,
        "driver f, catchability known, start known": 0.179,
        "start estimated": 0.151,
        "s_loss index": 0.091,
        "s_loss true": 0.122,
        "f_path gradual": 0.067,
    }.items()
}


def beside_the_paper(**settings: Any) -> pd.DataFrame:
    """Our probabilities, with the paper's in the column `printed`."""
    config = StudyConfig(**settings)
    ours = pd.DataFrame(row for cell in study.cells(config) for row in study.cell(config, *cell))
    printed = published("limit_study").rename(columns={"probability": "printed"})
    return ours.merge(printed, on=_KEYS)


def agreement(case: str, table: pd.DataFrame) -> dict[str, Any]:
    """The mean absolute difference and the correlation."""
    difference = (table.probability - table.printed).abs().mean(skipna=False)
    return {
        "case": case,
        "cells": len(table),
        "difference": difference,
        "correlation": table.probability.corr(table.printed),
        "holds": difference <= TARGET,
    }


def _named(settings: dict[str, Any]) -> str:
    return ", ".join(f"{key} {value}" for key, value in settings.get("estimator", settings).items())


def readings() -> pd.DataFrame:
    """Readings of the estimator, on the base case alone at 100 data sets a cell."""
    main = product(("catch", "f"), ("estimated", "known"), ("unfished", "known"))
    tried: list[dict[str, Any]] = [
        {"estimator": {"driver": driver, "catchability": q, "start": start}}
        for driver, q, start in main
    ]
    variants = (
        {"start": "estimated"},
        {"s_loss": "index"},
        {"s_loss": "true"},
        {"top_steepness": 0.99},
        {"top_steepness": 0.999999},
    )
    tried += [{"estimator": variant} for variant in variants] + [{"f_path": "gradual"}]
    return pd.DataFrame(
        agreement(_named(each), beside_the_paper(scenarios={"base": {}}, **each)) for each in tried
    )


def scenarios(data_sets: int = 1000) -> pd.DataFrame:
    """Each scenario and all together; also prints the means behind the paper's conclusions."""
    table = beside_the_paper(data_sets=data_sets)
    high, base = table[table.steepness >= 0.6], table.scenario == "base"
    groups = {
        "1. southern, base, h >= 0.6, 50% Smsy and below": high[
            base[high.index] & (high.stock == "southern") & (high.threshold < 1)
        ],
        "2. northern, base, h >= 0.6, sd 0.6": high[
            base[high.index] & (high.stock != "southern") & (high.process_sd == 0.6)
        ],
        **{
            f"3. {name}, h >= 0.6": rows
            for name, rows in high[~base[high.index]].groupby("scenario")
        },
    }
    means = {
        name: rows.groupby("estimator")[["probability", "printed"]].mean()
        for name, rows in groups.items()
    }
    print(pd.concat(means).unstack().round(3).to_string())
    parts = [*table.groupby("scenario", sort=False), ("all", table)]
    return pd.DataFrame(agreement(name, rows) for name, rows in parts)
