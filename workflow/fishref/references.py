"""References such as `stages.fits:run`, which name a part of fishref without loading it."""

from importlib import import_module
from typing import Any


def module_of(reference: str) -> str:
    """The full name of the module in a reference."""
    return f"fishref.{reference.partition(':')[0]}"


def resolve(reference: str) -> Any:
    """What a reference names."""
    return getattr(import_module(module_of(reference)), reference.partition(":")[2])
