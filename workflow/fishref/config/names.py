"""Which names a stock or study can have. Its name is that of a folder, and part of commands."""

import os
import re
from collections.abc import Collection
from pathlib import Path

# Snakemake would take braces for a wildcard, and a word in angle brackets for a path variable.
_UNSAFE = re.compile(r'[{}\\"`$\x00-\x1f]|<(?=[a-z][a-z0-9_]*>)')
_TAKEN = ("studies", "index.html", "index.json", "index.log")
_NOT_ON_WINDOWS = re.compile(r'[<>:"/\\|?*]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)', re.I)


def ignores_case(folder: Path) -> bool:
    """Whether the disk takes `Cod` and `cod` for one name, as those of Windows and macOS do."""
    other = folder.with_name(folder.name.swapcase())
    return other.exists() and other.samefile(folder)


def fault_of(name: str, any_case: bool = False, on_windows: bool = os.name == "nt") -> str | None:
    """Why the name cannot be used, if it cannot."""
    if (name.casefold() if any_case else name) in _TAKEN:
        return f"The name `{name}` is that of another part of the results."
    if _UNSAFE.search(name):
        return 'A name cannot hold { } " ` $ \\, a line break, or a word between < and >.'
    if on_windows and _NOT_ON_WINDOWS.search(name):
        return f"Windows does not allow a folder named `{name}`."
    if on_windows and name.count("%") > 1:
        return "Windows would take the text between two % signs for a variable."
    return None


def stand_in(name: str, taken: Collection[str]) -> str:
    """A harmless name under which one that cannot be used is reported."""
    safe = re.sub(r"[^\w -]| $", "_", name)
    while fault_of(safe, any_case=True) or safe.casefold() in {each.casefold() for each in taken}:
        safe += "_"
    return safe
