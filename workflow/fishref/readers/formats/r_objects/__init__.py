"""Assessments saved from R: find them among a file's objects, and read the one that is meant."""

from collections.abc import Iterator
from types import ModuleType
from typing import NamedTuple

import numpy as np

from fishref.errors import InputError
from fishref.model.stock import Stock
from fishref.notes import note, phrase
from fishref.readers.assemble import assemble
from fishref.readers.binary import foreign_errors
from fishref.readers.formats import unread
from fishref.readers.formats.r_objects import asap, flr, frasyr, sam
from fishref.readers.options import Assessment, Units
from fishref.readers.r_language import dput, serialized
from fishref.readers.r_language.objects import RObject
from fishref.readers.sources import File, choose
from fishref.readers.tables import Found

NAME = "rdata"
KINDS = (frasyr, flr, sam, asap)
"""Each has a `TITLE`, `numbers(object)`, which is `None` for another kind, and `read_into`."""
_EXPORT = (
    "Save a frasyr, SAM or frasam result or an FLStock with save() or saveRDS(), or write the "
    'tables as CSV, as frasyr::out.vpa(res, filename = "vpa") does.'
)
_DEEPEST = 4
_COPIES = {"input", "input.list", "res0", "res_vpa"}
"""Where frasyr's later results keep the VPA that they were made from."""


class _Candidate(NamedTuple):
    path: tuple[str, ...]
    kind: ModuleType
    value: RObject

    @property
    def name(self) -> str:
        return "$".join(self.path)

    @property
    def numbers(self) -> np.ndarray:
        return np.asarray(self.kind.numbers(self.value))


def recognises(file: File) -> bool:
    """Whether it is a workspace, an .rds file, or a list as `dput` writes it."""
    return serialized.is_serialized(file.data) or dput.is_dput(file.head)


def _candidates(value: RObject, path: tuple[str, ...] = ()) -> Iterator[_Candidate]:
    kind = next((kind for kind in KINDS if kind.numbers(value) is not None), None)
    if kind:
        yield _Candidate(path, kind, value)
    elif len(path) < _DEEPEST and "data.frame" not in value.classes:
        for name, inner in value.items() if value.is_list else value.attributes.items():
            if inner.is_list or inner.attributes:
                yield from _candidates(inner, (*path, name))


def _distinct(found: list[_Candidate]) -> list[_Candidate]:
    """Without the copies of an assessment that other objects carry."""
    own = [each for each in found if not _COPIES & set(each.path[1:])] or found
    seen: dict[tuple[object, bytes], _Candidate] = {}
    for each in sorted(own, key=lambda each: len(each.path)):
        first = seen.setdefault((each.kind, each.numbers.tobytes()), each)
        if len(each.path) == len(first.path):  # side by side, they may differ in their biology
            seen[each.name, b""] = each
    return [each for each in own if any(each is kept for kept in seen.values())]


def _choose(root: RObject, source: str, stock_id: str | None) -> tuple[_Candidate, list[str]]:
    """The assessment to read, and the names of the others."""
    every = list(_candidates(root))
    fitted = [each for each in every if (each.numbers > 0).any()]
    if not every:
        unread.refuse_objects(root, source)
        raise InputError(source, "The R file holds no assessment that fishref knows.", _EXPORT)
    offered = _distinct(fitted or every)
    if stock_id and any(each.path for each in every):
        by_name = {each.name: each for each in (*offered, *every)}
        chosen = by_name[choose(source, list(by_name), stock_id)]
    else:
        chosen = offered[0]
        if fitted:
            choose(source, [each.name for each in offered], None)
    if not (chosen.numbers > 0).any():
        raise InputError(
            f"{source}, {chosen.name}".removesuffix(", "),
            f"This {chosen.kind.TITLE} has no estimates: its numbers at age are all missing.",
            "It holds only an assessment's inputs. Save it again with the fit added, as "
            "`stock + fit` does in FLR.",
        )
    return chosen, [each.name for each in offered if each is not chosen]


def read(file: File, options: Assessment, units: Units) -> Stock:
    """The file's one assessment, or the one that `stock_id` names."""
    source = str(file.path)
    with foreign_errors(file.path, "R file", _EXPORT):
        is_binary = serialized.is_serialized(file.data)
        root = serialized.parse(file.data) if is_binary else dput.parse(file.text)
        chosen, others = _choose(root, source, options.stock_id)
        found = Found(f"{source}, {chosen.name}".removesuffix(", "), NAME)
        found.notes.append(
            note(
                "`{name}` was read as: {kind}.",
                name=chosen.name or file.path.name,
                kind=chosen.kind.TITLE,
            )
        )
        found.unused.add(phrase("Not used, as they are other assessments: {names}."), *others)
        if chosen.path:
            holders = {name.partition("$")[0] for name in (chosen.name, *others)}
            rest = [name for name, _ in root.items() if name not in holders]
            found.unused.add(
                phrase("Not used, as they are no assessments of their own: {names}."), *rest
            )
        chosen.kind.read_into(found, chosen.value)
        if chosen.kind is flr:
            flr.add_indices(found, root)
    return assemble(found, options, units)
