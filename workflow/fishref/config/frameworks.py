"""The keys that each framework refuses, and ICES's defaults."""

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
_OFF_AT_ZERO = ("diagnostics.msy_bootstraps", "vpa_diagnostics.carried")


def _given(values: Any, path: list[str]) -> Iterator[tuple[list[str], Any]]:
    """Each place where the file has a value for a dotted key, in which `*` is any name."""
    if not path:
        yield from [([], values)] if values is not None else []
    elif isinstance(values, dict):
        for key in values if path[0] == "*" else values.keys() & path[:1]:
            yield from (([key, *rest], value) for rest, value in _given(values[key], path[1:]))


def _with_defaults(values: dict[str, Any]) -> dict[str, Any]:
    own = values.get("biology")
    fixed = own if isinstance(own, dict) else {}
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


def within_framework(values: Any) -> Any:
    """A stock file's values with its framework's defaults. A key of the other one is refused."""
    if not isinstance(values, dict):
        return values
    framework = str(values.get("framework") or "fra").casefold()
    if framework == "fra" and (given := values.get("ices")):
        keys = ["ices", *list(given)[:1]] if isinstance(given, dict) else ["ices"]
        raise refusal(
            keys,
            f"`{'.'.join(keys)}` belongs to the ICES framework. Add `framework: ices`, or remove "
            "it",
        )
    if framework != "ices":
        return values
    for key, instead in _ONLY_FRA.items():
        for keys, value in _given(values, key.split(".")):
            if not (key in _OFF_AT_ZERO and value == 0):
                raise refusal(
                    keys,
                    f"`{'.'.join(keys)}` belongs to the FRA framework, and this stock has "
                    f"`framework: ices`. Remove it{instead and ', and '}{instead}",
                )
    return _with_defaults(values)
