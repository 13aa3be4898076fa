"""Compile a function with numba, wherever fishref is installed."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit

from fishref.imports import digest_of, files_used, root_of

Function = TypeVar("Function", bound=Callable[..., Any])


@cache
def _key_of(module: Path) -> str:
    """It changes with the module and with all that it imports, and so with whatever it calls."""
    return digest_of(files_used([module]), root_of(module)).hex()[:12]


def compiled(**options: Any) -> Callable[[Function], Function]:
    """`njit` with its code kept on disk, or compiled in each process if no folder can hold it."""

    def decorate(function: Function) -> Function:
        # Numba renews kept code when the function's own file changes, but not when a callee's or
        # a constant's does. It files the code by the function's name, so the key goes in there.
        try:
            function.__qualname__ += f"_{_key_of(Path(function.__code__.co_filename))}"
            return cast(Function, njit(cache=True, **options)(function))
        except (OSError, RuntimeError):  # there is no source, or no folder that can be written to
            return cast(Function, njit(**options)(function))

    return decorate


def in_place(function: Function) -> Function:
    """Compile a loop that makes no arrays.

    It then need not count its references to the arrays that it is given, which for a tuple of many
    costs more than the arithmetic.
    """
    return compiled(error_model="numpy", _nrt=False)(function)
