"""Progress bars for the long loops of a stage."""

import sys
from collections.abc import Iterator, Sequence
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")

WORKING_ON: ContextVar[str] = ContextVar("working_on", default="")
"""The name of the stock or study, for the bars alone."""


def progress(items: Sequence[Item], what: str) -> Iterator[Item]:
    """Go through the items, showing progress once they have taken a few seconds."""
    from tqdm import tqdm

    pause = 0.5 if sys.stderr.isatty() else 15
    label = f"{WORKING_ON.get()}: {what}"
    yield from tqdm(items, label, leave=False, delay=3, mininterval=pause)
