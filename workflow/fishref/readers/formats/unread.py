"""Formats that are recognised but not read, each with what to export in its place."""

import re

from fishref.errors import InputError
from fishref.readers.parse.r_language.objects import RObject
from fishref.readers.parse.sources import File

_TABLES = (
    "Export yearly numbers, F, M, weight and maturity at age as CSV tables named naa, faa, M, waa "
    "and maa, or for the recruitment fits alone one table of year, ssb and recruits."
)
_NO_AGES = (
    "It has no ages or recruits, which every result here rests on. Use the model's own reference "
    "points, or export tables at age from an age-structured assessment."
)
_WITH_STOCK = (
    "It lacks weights, M and maturity. Add it to its FLStock (`stock + fit`) and save that."
)
_FILES = {
    r"multifan|^# the parest_flags|^# number of time periods": ("MULTIFAN-CL", _TABLES),
    r"\bcasal2?\b|^@initiali[sz]ation|^\*project\b": ("CASAL", _TABLES),
    r"\b(aspic|spict|jabba)\b": ("a production model", _NO_AGES),
    r"age structured assessment program|^# asap version": (
        "ASAP, but not its .rdat",
        "Point `assessment` at the .rdat file of the same run.",
    ),
    r"^; *gadget version": ("Gadget", _TABLES),
}
_CLASSES = {
    "spictcls": ("a production model (SPiCT)", _NO_AGES),
    "biodyn": ("a production model", _NO_AGES),
    "MFCLRep": ("MULTIFAN-CL", _TABLES),
    "casal2MPD": ("CASAL", _TABLES),
    **dict.fromkeys(("a4aFit", "a4aFitSA", "FLXSA", "FLSAM", "FLICA"), ("an FLR fit", _WITH_STOCK)),
}
_LISTS = {
    ("kobe", "refpts", "timeseries"): ("a production model (JABBA)", _NO_AGES),
    ("natage", "derived_quants"): ("r4ss", "Point `assessment` at the model's Report.sso."),
    ("N.age", "a.series", "t.series"): ("the Beaufort Assessment Model", _TABLES),
    ("rep", "years", "ages.lab"): ("WHAM", _TABLES),
}


def _refusal(source: str, name: str, remedy: str) -> InputError:
    return InputError(source, f"This comes from {name}, which fishref does not read.", remedy)


def refuse_files(files: list[File]) -> None:
    """Raise for the first file that one of these programs wrote. Call it once all else failed."""
    for file in files:
        try:
            head = file.head[:3000] if not file.is_document and file.size < 2e8 else ""
        except InputError:
            continue
        for sign, about in _FILES.items():
            if re.search(sign, head, re.IGNORECASE | re.MULTILINE):
                raise _refusal(str(file.path), *about)


def refuse_objects(root: RObject, source: str) -> None:
    """Raise if the object, or one in the workspace, is such a program's result."""
    for value in (root, *(inner for _, inner in root.items())):
        names = {name for name, _ in value.items()}
        found = [_CLASSES[name] for name in value.classes if name in _CLASSES]
        for about in found + [about for keys, about in _LISTS.items() if names >= set(keys)]:
            raise _refusal(source, *about)
