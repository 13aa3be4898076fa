"""File names that carry a stock's name: `herr_canum.txt`, `PLE4CN.DAT` or `naa 2019.csv`."""

import re
from collections import defaultdict
from collections.abc import Iterator

from fishref.readers.parse import labels
from fishref.readers.parse.sources import File

_FEWEST = 4
"""So many tables must share a beginning and an ending before those count as a stock's name."""
_UNCERTAINTY = re.compile(r"low|high|[lu]?c[il]\d*|std(ev|err)?|var|log")
Affix = tuple[str, str]


def _splits(name: str) -> Iterator[tuple[Affix, str]]:
    letters = labels.squeeze(name)
    for usual in labels.USUAL_NAMES:
        at = -1
        while (at := letters.find(usual, at + 1)) >= 0:
            yield (letters[:at], letters[at + len(usual) :]), usual


def _is_estimates(affix: Affix, members: dict[File, str]) -> bool:
    """Whether they are a run's numbers and F, each named by a word of its own."""
    apart = {
        labels.USUAL_NAMES[usual]
        for file, usual in members.items()
        if len(usual) > 2 or usual in labels.words(file.name).split()
    }
    return apart >= {"numbers", "f"} and not _UNCERTAINTY.fullmatch("".join(affix))


def _may_carry_affix(name: str) -> bool:
    """Whether the name is neither a table's plain one, nor that of a survey or a forecast."""
    if labels.squeeze(name) in labels.USUAL_NAMES:
        return False
    is_else = labels.is_something_else(name) and not labels.is_spare(name)
    return not is_else or labels.quantity(name) is not None


def _quantity_count(members: dict[File, str]) -> int:
    return len({labels.USUAL_NAMES[usual] for usual in members.values()})


def name_sets(files: list[File]) -> None:
    """Give each file of a set its plain name, and as its `affix` what the set's names share."""
    sets: dict[Affix, dict[File, str]] = defaultdict(dict)
    for file in files:
        if _may_carry_affix(file.name):
            for affix, usual in _splits(file.name):
                sets[affix][file] = usual

    def size(affix: Affix) -> tuple[int, int]:
        """Of `a_wcatch`, `wcatch` is the table's name and not `catch`: the shorter affix wins."""
        return _quantity_count(sets[affix]), -len("".join(affix))

    for affix in sorted(sets, key=size, reverse=True):
        free = {file: usual for file, usual in sets[affix].items() if not file.affix}
        if _quantity_count(free) >= _FEWEST or _is_estimates(affix, free):
            for file, usual in free.items():
                file.name = usual
                file.affix = "".join(affix)
