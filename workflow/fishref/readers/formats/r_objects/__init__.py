"""Assessments saved from R: find them among a file's objects, and read the one that is meant."""

from collections.abc import Iterator
from types import ModuleType
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from fishref.errors import InputError
from fishref.model.stock import Stock
from fishref.notes import note
from fishref.readers.assemble import assemble
from fishref.readers.formats import unread
from fishref.readers.formats.r_objects import asap, flr, flr_indices, frasyr, sam
from fishref.readers.found import Found
from fishref.readers.options import Assessment, Units
from fishref.readers.parse import labels
from fishref.readers.parse.binary import foreign_errors
from fishref.readers.parse.r_language import dput, serialized
from fishref.readers.parse.r_language.objects import RObject
from fishref.readers.parse.sources import File, choose
from fishref.readers.unused import COPIES, NO_ASSESSMENT, OTHERS, SPARE, Unused

NAME = "rdata"
KINDS = (frasyr, flr, sam, asap)
"""Each has a `TITLE`, `numbers(object)`, which is `None` for another kind, and `read_into`."""
_EXPORT = (
    "Save a frasyr, SAM or frasam result or an FLStock with save() or saveRDS(), or write the "
    'tables as CSV, as frasyr::out.vpa(res, filename = "vpa") does.'
)
_DEEPEST = 4
_PARSED: WeakKeyDictionary[File, RObject] = WeakKeyDictionary()


class _Candidate(NamedTuple):
    path: tuple[str, ...]
    kind: ModuleType
    value: RObject
    is_peel: bool = False

    @property
    def is_carried(self) -> bool:
        """frasyr's later results keep the VPA that they were made from among their inputs."""
        holders = (name.partition(".")[0] for name in self.path[:-1])
        return self.kind is frasyr and "input" in holders

    @property
    def is_spare(self) -> bool:
        return self.is_peel or any(map(labels.is_spare, self.path))

    @property
    def name(self) -> str:
        return "$".join(self.path)

    @property
    def numbers(self) -> np.ndarray:
        return np.asarray(self.kind.numbers(self.value))


def recognises(file: File) -> bool:
    """Whether it is a workspace, an .rds file, or a list as `dput` writes it."""
    return serialized.is_serialized(file.data) or dput.is_dput(file.head)


def _root(file: File) -> RObject:
    if file not in _PARSED:
        is_binary = serialized.is_serialized(file.data)
        _PARSED[file] = serialized.parse(file.data) if is_binary else dput.parse(file.text)
    return _PARSED[file]


def _candidates(value: RObject, path: tuple[str, ...] = ()) -> Iterator[_Candidate]:
    kind = next((kind for kind in KINDS if kind.numbers(value) is not None), None)
    if kind:
        yield _Candidate(path, kind, value)
    elif len(path) < _DEEPEST and "data.frame" not in value.classes:
        # SAM's retrospective and leave-one-out runs carry the fit that they were made from.
        base = value.attribute("fit") if "samset" in value.classes else None
        if base:
            yield from _candidates(base, (*path, "fit"))
        for name, inner in value.items() if value.is_list else value.attributes.items():
            if inner.is_list or inner.attributes:
                for candidate in _candidates(inner, (*path, name)):
                    yield candidate._replace(is_peel=True) if base else candidate


def _unmarked(candidates: list[_Candidate]) -> list[_Candidate]:
    """Without those that others carry, or that are marked as old or as peels, unless all are."""
    originals = [candidate for candidate in candidates if not candidate.is_carried] or candidates
    current = [candidate for candidate in originals if not candidate.is_spare]
    return current or [candidate for candidate in originals if not candidate.is_peel] or originals


def _is_copy(candidate: _Candidate, original: _Candidate) -> bool:
    """For two with the same numbers. Side by side, they may still differ in their biology."""
    return len(candidate.path) != len(original.path) or candidate.value.equals(original.value)


def _distinct(candidates: list[_Candidate]) -> list[_Candidate]:
    """The unmarked ones without their copies. Of copies, the least deeply nested is kept."""
    unmarked = _unmarked(candidates)
    by_numbers: dict[tuple[object, bytes], list[_Candidate]] = {}
    kept = set()
    for candidate in sorted(unmarked, key=lambda candidate: len(candidate.path)):
        alike = by_numbers.setdefault((candidate.kind, candidate.numbers.tobytes()), [])
        if not any(_is_copy(candidate, original) for original in alike):
            alike.append(candidate)
            kept.add(id(candidate))
    return [candidate for candidate in unmarked if id(candidate) in kept]


def _fitted(every: list[_Candidate]) -> list[_Candidate]:
    return [candidate for candidate in every if (candidate.numbers > 0).any()]


def contents(file: File) -> tuple[list[str], list[str]]:
    """The names of the file's distinct assessments, and of all that `stock_id` can pick."""
    with foreign_errors(file.path, "R file", _EXPORT):
        every = list(_candidates(_root(file)))
        return [candidate.name for candidate in _distinct(_fitted(every))], [
            candidate.name for candidate in every
        ]


def _choose(
    every: list[_Candidate], source: str, stock_id: str | None, is_fitted: bool
) -> _Candidate:
    """Unless `is_fitted`, an object with only an assessment's inputs will do."""
    offered = _distinct(_fitted(every) or every)
    if stock_id and any(candidate.path for candidate in every):
        by_name = {candidate.name: candidate for candidate in (*offered, *every)}
        chosen = by_name[choose(source, list(by_name), stock_id)]
    else:
        chosen = offered[0]
        if _fitted(offered) or not is_fitted:
            choose(source, [candidate.name for candidate in offered], None)
    if is_fitted and not _fitted([chosen]):
        raise InputError(
            f"{source}, {chosen.name}".removesuffix(", "),
            f"This {chosen.kind.TITLE} has no estimates: its numbers at age are all missing.",
            "It holds only an assessment's inputs. Save it again with the fit added, as "
            "`stock + fit` does in FLR, or have them estimated with `assessment.vpa`.",
        )
    return chosen


def _list_unused(
    unused: Unused, root: RObject, every: list[_Candidate], chosen: _Candidate, used: set[str]
) -> None:
    holders = {*chosen.path[:1], *used}
    for candidate in _fitted(every):
        is_copy = np.array_equal(candidate.numbers, chosen.numbers, equal_nan=True)
        if candidate is not chosen and not (is_copy and candidate.is_carried):
            reason = SPARE if candidate.is_spare else OTHERS
            unused.add(
                COPIES if is_copy and candidate.value.equals(chosen.value) else reason,
                candidate.name,
            )
            holders.add(candidate.path[0])
    if chosen.path:
        unused.add(NO_ASSESSMENT, *(name for name, _ in root.items() if name not in holders))


def read(file: File, options: Assessment, units: Units) -> Stock:
    """The file's one assessment, or the one that `stock_id` names."""
    source = str(file.path)
    with foreign_errors(file.path, "R file", _EXPORT):
        root = _root(file)
        every = list(_candidates(root))
        if not every:
            unread.refuse_objects(root, source)
            raise InputError(source, "The R file holds no assessment that fishref knows.", _EXPORT)
        chosen = _choose(every, source, options.stock_id, not options.fits_vpa)
        found = Found(f"{source}, {chosen.name}".removesuffix(", "), NAME)
        found.notes.append(
            note(
                "`{name}` was read as: {kind}.",
                name=chosen.name or file.path.name,
                kind=chosen.kind.TITLE,
            )
        )
        used = flr_indices.add_indices(found, root) if chosen.kind is flr else set()
        _list_unused(found.unused, root, every, chosen, used)
        chosen.kind.read_into(found, chosen.value)
    return assemble(found, options, units)
