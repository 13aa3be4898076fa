"""A stock file's values, with some of them changed."""

from collections.abc import Mapping
from os import PathLike, fspath
from typing import Any

import numpy as np

from fishref.errors import SettingError
from fishref.settings.base import Settings, nearest


def as_in_a_file(value: Any) -> Any:
    """A copy with only what YAML would give: text for keys and paths, and lists for arrays."""
    if isinstance(value, Settings):
        value = value.model_dump(exclude_unset=True)
    if isinstance(value, Mapping):
        return {str(key): as_in_a_file(inner) for key, inner in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, list | tuple | range):
        return [as_in_a_file(inner) for inner in value]
    return fspath(value) if isinstance(value, PathLike) else value


def _nested(changes: dict[str, Any]) -> list[tuple[str, Any]]:
    """`{"a.b": 1}` as `("a", {"b": 1})`. Further in, a dot is part of a name."""
    pairs = []
    for dotted, value in changes.items():
        first, *others = dotted.split(".")
        for key in reversed(others):
            value = {key: value}
        pairs.append((first, value))
    return pairs


def _inner(checked: Any, key: str) -> Any:
    if isinstance(checked, dict):
        return next((value for name, value in checked.items() if str(name) == key), None)
    return vars(checked).get(key) if isinstance(checked, Settings) else None


def _merged(old: Any, new: Any, checked: Any, place: str = "") -> Any:
    if not isinstance(new, dict) or not new:
        return new
    if not isinstance(old, dict):  # it may be short for a block, as a path is for `assessment`
        old = as_in_a_file(checked) if old is not None and isinstance(checked, Settings) else {}
    merged = dict(old)
    for key, value in new.items():
        if value is not None:
            merged[key] = _merged(old.get(key), value, _inner(checked, key), f"{place}{key}.")
        elif key in merged:
            del merged[key]
        else:  # it may be misspelt, and the block made for it could switch a feature on
            remedy = f"{nearest(key, list(merged))}." if merged else "Leave this change out."
            raise SettingError(place + key, "It is not set, so it cannot be removed.", remedy)
    return merged


def changed(values: dict[str, Any], checked: Settings, changes: Mapping[str, Any]) -> Any:
    """The values with the changes laid over them, block by block. `None` removes a key.

    `checked` are the same values as settings.
    """
    for key, value in _nested(as_in_a_file(changes)):
        values = _merged(values, {key: value}, checked)
    return values
