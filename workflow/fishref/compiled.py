"""Compile a function with numba, wherever fishref is installed."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(**options: Any) -> Callable[[Function], Function]:
    """`njit` with its code kept on disk, or compiled in each process if no folder can hold it."""

    def decorate(function: Function) -> Function:
        try:
            return cast(Function, njit(cache=True, **options)(function))
        except RuntimeError:  # neither the install nor the user's cache folder is writable
            return cast(Function, njit(**options)(function))

    return decorate
