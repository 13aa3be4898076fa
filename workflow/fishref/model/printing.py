"""Short summaries, for classes whose arrays would otherwise print for pages."""

from collections.abc import Mapping
from dataclasses import MISSING, fields, is_dataclass
from typing import Any

import numpy as np

from fishref.arrays import Array

_MOST_ITEMS = 8
_WIDEST_VALUE = 100


def number(value: float) -> str:
    """Four digits, or all those before the point."""
    return f"{value:.0f}" if 1e4 <= abs(value) < 1e12 else f"{value:.4g}"


def span(values: Array) -> str:
    """The range of some years, ages or amounts, without any that are missing."""
    known = np.asarray(values)[np.isfinite(values)]
    if not known.size:
        return "none"
    if known.min() == known.max():
        return number(known.min())
    return f"{number(known.min())} to {number(known.max())}"


def shown(value: Any) -> str:
    """A value in full if that is short, and otherwise its kind and size."""
    if isinstance(value, np.ndarray):
        if value.size > _MOST_ITEMS:
            return f"<{'×'.join(map(str, value.shape))} array>"
        return shown(value.tolist())
    if isinstance(value, float):
        return number(value)
    if isinstance(value, tuple | list | Mapping) and not hasattr(value, "_fields"):
        items = _items(value) if len(value) <= _MOST_ITEMS else ""
        return items if 0 < len(items) <= _WIDEST_VALUE else f"<{len(value)} items>"
    text = repr(value.item() if isinstance(value, np.generic) else value)
    if isinstance(value, str) or (len(text) <= _WIDEST_VALUE and "\n" not in text):
        return text
    return f"<{type(value).__name__}>"


def _items(values: tuple[Any, ...] | list[Any] | Mapping[Any, Any]) -> str:
    if isinstance(values, Mapping):
        return "{" + ", ".join(f"{shown(k)}: {shown(v)}" for k, v in values.items()) + "}"
    return f"[{', '.join(map(shown, values))}]"


def summary(thing: object, *parts: str, **values: Any) -> str:
    """The name of its class, followed by some phrases and named values."""
    named = (f"{name}={shown(value)}" for name, value in values.items())
    text = ", ".join([*filter(None, parts), *named])
    return f"<{type(thing).__name__}: {text or 'none'}>"


def brief(thing: object) -> str:
    """A `__repr__` for a dataclass: each field that is not at its default, `shown` shortly."""
    assert is_dataclass(thing)
    values = {}
    for field in fields(thing):
        value = getattr(thing, field.name)
        default = field.default if field.default_factory is MISSING else field.default_factory()
        if field.repr and (default is MISSING or shown(value) != shown(default)):
            values[field.name] = value
    return summary(thing, **values)
