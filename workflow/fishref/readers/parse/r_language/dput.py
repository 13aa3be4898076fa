"""Objects written as R source by `dput` or ADMB2R. Only constants and lists are understood."""

import re

import numpy as np

from fishref import size_limits
from fishref.readers.parse.r_language.objects import NULL, RObject, named_list

_GAP = r"(?:\s|#.*)*+"
_NUMBER = r"[+-]?(?:1\.#\w+|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?L?|(?i:nan(?:\(ind\))?|inf)\b)"
_TOKEN = re.compile(
    rf"""{_GAP}(?:(?P<number>{_NUMBER})|(?P<text>"(?:[^"\\]|\\.)*+"|'[^']*'|`[^`]*`)"""
    r"|(?P<name>[^\W\d][\w.]*|\.[\w.]+)|(?P<mark><-|[(),=:]))"
)
_ONLY_NUMBERS = re.compile(r"[\d\s,.eE+-]++\)")
_START = re.compile(rf"{_GAP}(?:[\w.]+\s*<-\s*)?(?=structure\s*\(\s*list\s*\(|list\s*\()")
_CONSTANTS = {"TRUE": 1.0, "T": 1.0, "FALSE": 0.0, "F": 0.0}
_ATTRIBUTES = {".Names": "names", ".Dim": "dim", ".Dimnames": "dimnames", ".Label": "levels"}


def is_dput(text: str) -> bool:
    """Whether the text starts as a list does."""
    return bool(_START.match(text))


def _number(text: str) -> float:
    return np.nan if "#" in text or "(" in text else float(text.rstrip("L"))


def _joined(items: list[tuple[str, RObject]]) -> RObject:
    """What `c` makes of its arguments."""
    values = [item.value for _, item in items if item.value is not None]
    names = named_list(items).attributes
    if all(isinstance(value, np.ndarray) for value in values):
        return RObject(np.concatenate(values) if values else None, names)
    return RObject([text for _, item in items for text in item.texts()], names)


class _Parser:
    def __init__(self, text: str, start: int) -> None:
        self._text = text
        self._at = start
        self._count = 0

    def _next(self) -> tuple[str, str]:
        found = _TOKEN.match(self._text, self._at)
        self._count += 1
        if self._count > size_limits.R_OBJECTS:
            raise OverflowError(f"it has more than the limit of {size_limits.R_OBJECTS:,} objects")
        if found is None or found.lastgroup is None:
            line = self._text.count("\n", 0, self._at) + 1
            raise ValueError(f"it breaks off, or is not R, after line {line}")
        self._at = found.end()
        return found.lastgroup, found[found.lastgroup]

    def _takes(self, mark: str) -> bool:
        found = _TOKEN.match(self._text, self._at)
        if is_there := found is not None and found["mark"] == mark:
            self._next()
        return is_there

    def _arguments(self) -> list[tuple[str, RObject]]:
        items = []
        while not self._takes(")"):
            kind, word = self._next()
            name = ""
            if kind in ("name", "text") and self._takes("="):
                name = word.strip("\"'`")
                kind, word = self._next()
            items.append((name, self.value(kind, word)))
            self._takes(",")
        return items

    def _call(self, function: str) -> RObject:
        if function == "c" and (plain := _ONLY_NUMBERS.match(self._text, self._at)):
            self._at = plain.end()
            return RObject(np.array(plain[0][:-1].replace(",", " ").split(), dtype=float))
        items = self._arguments()
        if function == "structure":
            body = items[0][1]
            more = {_ATTRIBUTES.get(k, k): v for k, v in items[1:] if v}
            return RObject(body.value, body.attributes | more, body.is_list)
        return {"c": _joined, "list": named_list}.get(function, lambda _: NULL)(items)

    def value(self, kind: str = "", word: str = "") -> RObject:
        """The expression that starts with this token, or with the next."""
        kind, word = (kind, word) if kind else self._next()
        if kind == "text":
            return RObject([word[1:-1]])
        if kind == "number":
            first = last = _number(word)
            if self._takes(":") and abs((last := _number(self._next()[1])) - first) < 1e6:
                return RObject(np.linspace(first, last, int(abs(last - first)) + 1))
            return RObject(np.array([first]))
        if kind == "mark":
            line = self._text.count("\n", 0, self._at) + 1
            raise ValueError(f"line {line} has a stray `{word}`")
        if self._takes("("):
            return self._call(word)
        return NULL if word == "NULL" else RObject(np.array([_CONSTANTS.get(word, np.nan)]))


def parse(text: str) -> RObject:
    """The one object in the text."""
    start = _START.match(text)
    return _Parser(text, start.end() if start else 0).value()
