"""Refuse an argument that would give a wrong number, naming it, its value and the remedy."""

from collections.abc import Collection
from typing import Any, NoReturn

import numpy as np

_ROUNDING = 1e-9


def refuse(name: str, value: object, remedy: str) -> NoReturn:
    """Raise the `ValueError` that all of these checks raise."""
    shown = repr(value) if isinstance(value, str) else value
    raise ValueError(f"Invalid {name} {shown}: {remedy}.")


def _check_all(name: str, values: Any, is_good: Any, remedy: str) -> None:
    """Show only the first value at fault, since there may be thousands."""
    if not np.all(is_good):
        refuse(name, np.asarray(values)[np.logical_not(is_good)][0], remedy)


def check_finite(name: str, values: Any) -> None:
    """A number or an array, with neither NaN nor infinity."""
    _check_all(name, values, np.isfinite(values), "give a finite number")


def check_amount(name: str, values: Any) -> None:
    """A number or an array, finite and not negative."""
    is_good = np.isfinite(values) & np.greater_equal(values, 0)
    _check_all(name, values, is_good, "give a finite number of 0 or more")


def check_positive(name: str, values: Any) -> None:
    """A number or an array, finite and above 0."""
    is_good = np.isfinite(values) & np.greater(values, 0)
    _check_all(name, values, is_good, "give a finite number above 0")


def check_share(name: str, values: Any) -> None:
    """A number or an array from 0 to 1, to rounding."""
    is_good = np.greater_equal(values, -_ROUNDING) & np.less_equal(values, 1 + _ROUNDING)
    _check_all(name, values, is_good, "give a share from 0 to 1, such as 0.1 for 10%")


def check_whole(name: str, value: Any, least: int) -> None:
    """A whole number of at least `least`."""
    if isinstance(value, str) or not (value >= least and value % 1 == 0):
        refuse(name, value, f"give a whole number of {least} or more")


def check_choice(name: str, value: object, choices: Collection[str]) -> None:
    """One of some words. A misspelt one would otherwise be taken for whichever is tested last."""
    if value not in list(choices):
        refuse(name, value, f"choose one of {', '.join(choices)}")


def check_shape(name: str, values: Any, shape: tuple[int, ...], axes: str) -> None:
    """An array of exactly this shape. `axes` names them, such as `[sex, age]`."""
    if np.shape(values) != shape:
        refuse(f"{name} of shape", np.shape(values), f"give {axes}, which here is {shape}")


def check_first_and_last(name: str, ends: Any) -> None:
    """A range, written as its two ends. Of a longer list only the first two would be read."""
    if len(ends) != 2 or ends[0] > ends[1]:
        refuse(name, ends, "give only the first and the last, in that order")
