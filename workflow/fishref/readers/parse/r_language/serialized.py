"""Files of R's `save` and `saveRDS`, as section 1.8 of "R Internals" lays them out.

The libraries for this stop at promises, raw vectors and package environments, which real
workspaces are full of. Here every kind of object is walked over, and only data is kept.
"""

import re
import struct
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from fishref import size_limits
from fishref.arrays import Array
from fishref.readers.parse.r_language.objects import NULL, RObject, named_list

_SYMBOL = 1
_PAIRS = 2
_CALL = 6
_ENVIRONMENT = 4
_CHARACTERS = 9
_STRINGS = 16
_LIST = 19
_EXPRESSION = 20
_BYTE_CODE = 21
_POINTER = 22
_WEAK_REFERENCE = 23
_RAW = 24
_S4 = 25
_ALTERNATIVE = 238
_REFERENCE = 255
_SHARED_REFERENCE = 243
_SHARED_CALL = 244
_NIL = 254
_CELLS = (_PAIRS, 3, 5, _CALL, 17)  # with functions, promises and dots
_CELLS_WITH_ATTRIBUTES = (239, 240)
_PRIMITIVES = (7, 8)
_CONSTANTS = (241, 242, 250, 251, 252, 253, _NIL)
_NAMED_ENVIRONMENTS = (247, 248, 249)
_NUMBERS = {10: ("i4", 1), 13: ("i4", 1), 14: ("f8", 1), 15: ("f8", 2)}
_HAS_ATTRIBUTES = 1 << 9
_HAS_TAG = 1 << 10
_LATIN_1 = 1 << 14
_HEAD = re.compile(
    rb"(?P<workspace>RD[XAB][23]\r?\n)?(?:X\n(?=\0\0\0[\2\3])|B\n(?=[\2\3]\0\0\0)|A(?=\r?\n[23]\r?\n\d{6}))"
)
_DEEPEST = 20_000


def is_serialized(data: bytes) -> bool:
    """Whether unpacked bytes are a workspace (.rda, .RData) or a single object (.rds)."""
    return bool(_HEAD.match(data) or re.match(rb"RD[XAB][23]\n", data))


class _Binary:
    def __init__(self, data: bytes, start: int, order: str) -> None:
        self._data = data
        self._at = start
        self._order = order
        self._integer = struct.Struct(order + "i").unpack_from

    def integer(self) -> int:
        self._at += 4
        return int(self._integer(self._data, self._at - 4)[0])

    def text(self, length: int) -> bytes:
        self._at += length
        if length < 0 or self._at > len(self._data):
            raise EOFError("it ends too soon")
        return self._data[self._at - length : self._at]

    raw = text

    def numbers(self, kind: str, count: int) -> Array:
        found = np.frombuffer(self._data, self._order + kind, count, self._at)
        self._at += found.nbytes
        return found


class _Ascii:
    def __init__(self, data: bytes, start: int) -> None:
        self._lines = iter(data[start:].splitlines()[1:])

    def integer(self) -> int:
        line = next(self._lines)
        return -(2**31) if line == b"NA" else int(line)

    def text(self, length: int) -> bytes:
        return next(self._lines).replace(b"\\?", b"?").decode("unicode_escape").encode("latin-1")

    def raw(self, length: int) -> bytes:
        return bytes(int(next(self._lines), 16) for _ in range(length))

    def numbers(self, kind: str, count: int) -> Array:
        if kind == "i4":
            return np.array([self.integer() for _ in range(count)])
        lines = [next(self._lines).decode().replace("NA", "nan") for _ in range(count)]
        return np.array([float.fromhex(line) if "x" in line else float(line) for line in lines])


class _Parser:
    def __init__(self, stream: _Binary | _Ascii) -> None:
        self._stream = stream
        self._integer = stream.integer
        self._seen: list[RObject] = []
        self._count = 0
        version, _, _ = (self._integer() for _ in range(3))
        native = stream.text(self._integer()).decode() if version == 3 else ""
        code_page = [native] if native.upper().startswith("CP") else []
        self._encodings = ["utf-8", *code_page, "cp932"]

    def _length(self) -> int:
        length = self._integer()
        if length == -1:
            length = self._integer() << 32 | self._integer() & 0xFFFFFFFF
        if length < 0:
            raise ValueError("a length is negative")
        return length

    def _tally(self, count: int) -> int:
        self._count += count
        if self._count > size_limits.R_OBJECTS:
            raise OverflowError(f"it has more than the limit of {size_limits.R_OBJECTS:,} objects")
        return count

    def _characters(self, flags: int) -> str | None:
        length = self._integer()
        if length == -1:
            return None
        data = self._stream.text(length)
        for encoding in () if flags & _LATIN_1 else self._encodings:
            try:
                return data.decode(encoding)
            except (UnicodeError, LookupError):
                continue
        return data.decode("latin-1")

    def _strings(self) -> list[str | None]:
        return [self._characters(self._integer()) for _ in range(self._tally(self._length()))]

    def _remember(self, found: RObject) -> RObject:
        self._seen.append(found)
        return found

    def _cells(self, flags: int) -> RObject:
        """A linked list. Only a plain one is data; the others are calls and functions."""
        items = []
        is_data = flags & 255 == _PAIRS
        while flags & 255 in _CELLS:
            if flags & _HAS_ATTRIBUTES:
                self.item()
            tag = self.item().text() if flags & _HAS_TAG else ""
            items.append((tag, self.item()))
            flags = self._integer()
        self.item(flags)
        return named_list(items) if is_data else NULL

    def _skip_compiled_call(self, kind: int) -> None:
        while kind in (_PAIRS, _CALL, _SHARED_CALL, *_CELLS_WITH_ATTRIBUTES):
            if kind == _SHARED_CALL:
                _ = self._integer()
                kind = self._integer()
            if kind in _CELLS_WITH_ATTRIBUTES:
                self.item()
            self.item()
            self._skip_compiled_call(self._integer())
            kind = self._integer()
        if kind == _SHARED_REFERENCE:
            self._integer()
        else:
            self.item()

    def _skip_byte_code(self) -> None:
        self.item()
        for _ in range(self._tally(self._length())):
            kind = self._integer()
            self._skip_byte_code() if kind == _BYTE_CODE else self._skip_compiled_call(kind)

    def _alternative(self) -> RObject:
        """A vector in one of the compact forms of R 3.5 and later."""
        about = self.item()
        state = self.item()
        attributes = self.item()
        name = about.value[0].text()
        value = NULL
        if name.startswith("compact_"):
            count, first, step = state.numbers()
            if count <= size_limits.YEARS * size_limits.AGES:
                value = RObject(first + step * np.arange(count))
        elif name.startswith("wrap_"):
            value = state.value[0]
        elif name == "deferred_string":
            value = RObject(state.value[0].texts())
        return RObject(value.value, dict(attributes.items()), value.is_list)

    def _content(self, kind: int, flags: int) -> RObject:
        if kind in _NUMBERS:
            form, width = _NUMBERS[kind]
            values = self._stream.numbers(form, width * self._length())
            return RObject(values if width == 1 else None)
        if kind == _STRINGS:
            return RObject(self._strings())
        if kind == _CHARACTERS:
            return RObject([self._characters(flags)])
        if kind in (_LIST, _EXPRESSION):
            return RObject([self.item() for _ in range(self._length())], is_list=True)
        if kind in _PRIMITIVES:
            self._stream.text(self._integer())
        elif kind == _RAW:
            self._stream.raw(self._length())
        elif kind == _BYTE_CODE:
            self._integer()
            self._skip_byte_code()
        elif kind in (_POINTER, _WEAK_REFERENCE):
            self._remember(NULL)
            for _ in range(2 * (kind == _POINTER)):
                self.item()
        elif kind != _S4:
            raise ValueError(f"it has an object of the unknown type {kind}")
        return RObject()

    def item(self, flags: int | None = None) -> RObject:
        """The next object."""
        flags = self._integer() if flags is None else flags
        kind = flags & 255
        self._tally(1)
        if kind in _CONSTANTS:
            return NULL
        if kind == _REFERENCE:
            return self._seen[(flags >> 8 or self._integer()) - 1]
        if kind == _SYMBOL:
            return self._remember(self.item())
        if kind in _CELLS:
            return self._cells(flags)
        if kind == _ALTERNATIVE:
            return self._alternative()
        if kind in _NAMED_ENVIRONMENTS:
            self._integer()
            self._strings()
            return self._remember(NULL)
        if kind == _ENVIRONMENT:
            self._integer()
            self._remember(NULL)
            for _ in range(4):  # its parent, its variables in two forms, and its attributes
                self.item()
            return NULL
        found = self._content(kind, flags)
        if flags & _HAS_ATTRIBUTES:
            found.attributes = dict(self.item().items())
        return found


@contextmanager
def _deep_recursion() -> Iterator[None]:
    """A fitted model's functions hold environments that hold functions, hundreds deep."""
    usual = sys.getrecursionlimit()
    sys.setrecursionlimit(max(usual, _DEEPEST))
    try:
        yield
    finally:
        sys.setrecursionlimit(usual)


def parse(data: bytes) -> RObject:
    """A workspace as the list of its objects by name, or the one object of an .rds file."""
    head = _HEAD.match(data)
    if head is None:
        raise ValueError("its header is damaged")
    form = head[0].rstrip()[-1:]
    if form == b"A":
        stream: _Binary | _Ascii = _Ascii(data, head.end())
    else:
        stream = _Binary(data, head.end(), ">" if form == b"X" else "<")
    with _deep_recursion():
        return _Parser(stream).item()
