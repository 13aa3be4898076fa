"""Compile a function with numba, wherever fishref is installed."""

from collections.abc import Callable
from hashlib import sha256
from pathlib import Path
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


def in_place(function: Function) -> Function:
    """Compile a loop that makes no arrays, and may call such loops in the modules beside it.

    It then need not count its references to the arrays that it is given, which for a tuple of many
    costs more than the arithmetic.
    """
    done = compiled(error_model="numpy", _nrt=False)(function)
    # Numba renews kept code only when the function's own file changes, not when a callee's does.
    if index := getattr(getattr(done, "_cache", None), "_cache_file", None):
        files = sorted(Path(function.__code__.co_filename).parent.glob("*.py"))
        index._source_stamp = sha256(b"".join(file.read_bytes() for file in files)).hexdigest()
    return done
