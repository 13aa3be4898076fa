"""File names that carry a stock's name: `herr_canum.txt`, `PLE4CN.DAT` or `naa 2019.csv`."""

from collections import defaultdict
from collections.abc import Iterator

from fishref.readers import labels
from fishref.readers.sources import File

_FEWEST = 4
"""So many tables must share a beginning and an ending before those count as a stock's name."""
Affix = tuple[str, str]


def _splits(name: str) -> Iterator[tuple[Affix, str]]:
    letters = labels.squeeze(name)
    for usual in labels.USUAL_NAMES:
        at = -1
        while (at := letters.find(usual, at + 1)) >= 0:
            yield (letters[:at], letters[at + len(usual) :]), usual


def name_sets(files: list[File]) -> dict[str, list[File]]:
    """Give each file of a set its plain name. Returns the sets, by what their names share."""
    sets: dict[Affix, dict[File, str]] = defaultdict(dict)
    for file in files:
        if not labels.is_something_else(file.name) or labels.quantity(file.name):
            is_plain = labels.squeeze(file.name) in labels.USUAL_NAMES
            for affix, usual in _splits(file.name):
                if not is_plain or affix == ("", ""):
                    sets[affix][file] = usual

    def size(affix: Affix) -> int:
        return len({labels.USUAL_NAMES[usual] for usual in sets[affix].values()})

    named: dict[str, list[File]] = {}
    for affix in sorted((a for a in sets if size(a) >= _FEWEST), key=size, reverse=True):
        taken = {file for members in named.values() for file in members}
        free = {file: usual for file, usual in sets[affix].items() if file not in taken}
        if len(free) >= _FEWEST:
            named["".join(affix)] = list(free)
            for file, usual in free.items():
                file.name = usual
    return named
