"""The keys that ICES's framework has no use for, and its defaults."""

from collections.abc import Iterator
from typing import Any

from fishref.settings.base import refusal

_ONLY_FRA = {
    "scenarios.*.control_rule": "set the points under `ices`",
    "scenarios.*.printed": "set the points under `ices`",
    "advice": "",
    "projection.betas": "",
    "projection.beta_by_year": "",
    "projection.lag": "",
    "rules": "",
    "rule_search": "",
    "reference_points.extra": "",
    "reference_points.athl_probability": "",
    "reference_points.athl_years": "",
    "reference_points.hatchery_recruits": "",
    "reference_points.with_rule": "",
    "diagnostics.msy_bootstraps": "",
    "diagnostics.msy_replicates": "",
    "vpa_diagnostics.carried": "",
    "mse.refit_every": "",
    "biology.yield_weight": "",
    "reference_periods": "",
    "fleets": "",
    "steepness": "",
}
"""Each with what to do in its place, if there is anything."""
_OFF_AT_ZERO = ("diagnostics.msy_bootstraps", "vpa_diagnostics.carried")


def _given(values: Any, path: list[str]) -> Iterator[tuple[list[str], Any]]:
    """Each place where the file has a value for a dotted key, in which `*` is any name."""
    if not path:
        yield from [([], values)] if values is not None else []
    elif isinstance(values, dict):
        for key in values if path[0] == "*" else values.keys() & path[:1]:
            yield from (([key, *rest], value) for rest, value in _given(values[key], path[1:]))


def with_defaults(values: dict[str, Any]) -> dict[str, Any]:
    """The stock file's values, with ICES's usual ones for the keys that it leaves out."""
    fixed = values["biology"] if isinstance(values.get("biology"), dict) else {}
    drawn = {
        "biology": not fixed.get("density_dependent"),
        "selectivity": fixed.get("selectivity") is None and fixed.get("f_current") is None,
    }
    defaults: dict[str, dict[str, Any]] = {
        "recruitment": {"curve_gives": "median"},
        "reference_points": {"replicates": 1000, "years": 200},
        "projection": {"replicates": 1000},
        "simulation": {"resample": [k for k in drawn if drawn[k]], "advice_error": {}},
    }
    for block, usual in defaults.items():
        if isinstance(given := values.get(block) or {}, dict):
            values = values | {block: usual | {k: v for k, v in given.items() if v is not None}}
    return values


def refuse_unused(values: dict[str, Any]) -> None:
    """Refuse the first key that only FRA's framework reads."""
    for key, instead in _ONLY_FRA.items():
        for keys, value in _given(values, key.split(".")):
            if key in _OFF_AT_ZERO and value == 0:
                continue
            remedy = f"Remove it, and {instead}" if instead else "Remove it"
            raise refusal(
                keys,
                f"`{'.'.join(keys)}` belongs to the FRA framework, and this stock has "
                f"`framework: ices`. {remedy}",
            )
