"""What the Monte Carlo error of a rule's reference points adds to the error of its results.

The rule's F and thresholds are estimates themselves, and more replicates of a projection do not
make them more exact. Each result's slope against each of them comes from a small projection.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from fishref.arrays import Array
from fishref.evaluation.projection import Paths
from fishref.evaluation.summary import Columns
from fishref.model.rules import PARTS, ControlRule

REPLICATES = 300
"""Enough for a slope, which only scales an error."""
Rules = Mapping[str, ControlRule]


def remembering(project: Callable[[ControlRule], Paths]) -> Callable[[ControlRule], Paths]:
    """The same projection, not run again for a rule that differs only in how it is scored."""
    known: dict[tuple[float, ...], Paths] = {}

    def remembered(rule: ControlRule) -> Paths:
        key = rule.f_multiplier, rule.trigger, rule.sb_ban
        if key not in known:
            known[key] = project(rule)
        return known[key]

    return remembered


def _error_name(name: str) -> str:
    return f"{name.removesuffix('_mean')}_se"


def rule_errors(
    results: Callable[[Rules], Columns], rules: Rules, errors: Mapping[str, Array]
) -> Columns:
    """The standard error that the rules give each result, under the name of its `_se` column.

    `errors` has each rule's `[part, batch]` errors, whose squares add up to its variances. All
    rules come from the same replicates, so their errors go together batch by batch.
    """
    uncertain = [
        (name, part, error)
        for name, rule in rules.items()
        for part, error in zip(PARTS, errors[name], strict=True)
        if error.any() and getattr(rule, part) > 0
    ]
    if not uncertain:
        return {}
    base = results(rules)
    keys = [key for key in base if not key.endswith("_se") and _error_name(key) in base]
    slopes = []
    for name, part, _ in uncertain:
        value = getattr(rules[name], part)
        # The ban moves down and the limit up, so that they never cross.
        step = value * (-0.2 if part == "sb_ban" else 0.06)
        moved = results({**rules, name: replace(rules[name], **{part: value + step})})
        slopes.append({key: np.nan_to_num(moved[key] - base[key]) / step for key in keys})
    shifts = [error for _, _, error in uncertain]
    covariance, found = np.inner(shifts, shifts), {}
    for key in keys:
        slope = np.stack([each[key] for each in slopes], axis=-1)
        found[_error_name(key)] = np.sqrt(np.maximum((slope @ covariance * slope).sum(axis=-1), 0))
    return found


def combined(columns: Columns, added: Columns) -> Columns:
    """The columns with those independent errors added to their own."""
    errors = {name: np.hypot(columns[name], error) for name, error in added.items()}
    # A slope can overshoot, but nothing between 0 and 1 has a standard deviation over 0.5.
    capped = {name: np.minimum(errors[name], 0.5) for name in errors if name.startswith("p_")}
    return columns | errors | capped
