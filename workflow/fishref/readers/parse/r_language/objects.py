"""An R object as data."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fishref.arrays import Array


@dataclass(eq=False, slots=True)
class RObject:
    """A vector or list with its attributes, which for an S4 object are its slots.

    `value` is an array of numbers, a list of texts or a list of objects. It is `None` for NULL and
    for all that is skipped: functions, calls, environments and pointers.
    """

    value: Any = None
    attributes: dict[str, "RObject"] = field(default_factory=dict)
    is_list: bool = False

    def __bool__(self) -> bool:
        return bool(self.attributes) or (self.value is not None and len(self.value) > 0)

    def attribute(self, name: str) -> "RObject":
        """An attribute or slot; NULL if there is none."""
        return self.attributes.get(name, NULL)

    def texts(self) -> list[str]:
        """The values as text."""
        if isinstance(self.value, np.ndarray):
            return [f"{number:.15g}" for number in self.numbers().tolist()]
        return [] if self.is_list else [text or "" for text in self.value or ()]

    def text(self) -> str:
        """The first value as text; empty if there is none."""
        return "".join(self.texts()[:1])

    @property
    def classes(self) -> list[str]:
        """Its classes."""
        return self.attribute("class").texts()

    def items(self) -> list[tuple[str, "RObject"]]:
        """A list's elements, each with its name or else its number."""
        elements = self.value if self.is_list else []
        names = self.attribute("names").texts()[: len(elements)]
        names += [""] * (len(elements) - len(names))
        return [(names[i] or str(i + 1), element) for i, element in enumerate(elements)]

    def __getitem__(self, name: str) -> "RObject":
        """A list's element, or else a slot; NULL if there is neither."""
        names = self.attribute("names").texts() if self.is_list else []
        if name in names[: len(self.value) if self.is_list else 0]:
            return self.value[names.index(name)]
        return self.attribute(name)

    def numbers(self) -> Array:
        """The values in R's order, with NaN for NA; a data frame's column by column."""
        if self.is_list:
            columns = [element.numbers() for element in self.value]
            return np.concatenate(columns) if columns else np.zeros(0)
        if not isinstance(self.value, np.ndarray):
            return np.array([float(text or "nan") for text in self.value or ()])
        if self.value.dtype.kind == "i":
            return np.where(self.value == -(2**31), np.nan, self.value)
        with np.errstate(invalid="ignore"):  # R's NA is a signalling NaN
            return np.asarray(self.value * 1.0, dtype=float)

    def number(self, otherwise: float = np.nan) -> float:
        """The first value."""
        values = self.numbers()
        return float(values[0]) if len(values) and np.isfinite(values[0]) else otherwise

    def array(self) -> Array:
        """The numbers in their dimensions."""
        values = self.numbers()
        shape = self.attribute("dim").numbers().astype(int).tolist()
        if "data.frame" in self.classes and self.value:
            shape = [-1, len(self.value)]
        return values.reshape(shape or [-1], order="F")

    def labels(self, axis: int) -> list[str]:
        """The names along a dimension; empty without any."""
        if "data.frame" not in self.classes:
            names = self.attribute("dimnames").items()
            return names[axis][1].texts() if axis < len(names) else []
        if axis:
            return self.attribute("names").texts()
        rows = self.attribute("row.names")
        if self.has_counted_rows:  # stored as NA and the count, which is negative if automatic
            count = len(self.array()) if rows.numbers()[-1] > 0 else 0
            return [str(row + 1) for row in range(count)]
        return rows.texts()

    @property
    def has_counted_rows(self) -> bool:
        """Whether a data frame's rows are named 1, 2, 3 and so on, on purpose or not."""
        rows = self.attribute("row.names")
        return isinstance(rows.value, np.ndarray) and bool(np.isnan(rows.numbers()[:1]).any())

    def equals(self, other: "RObject") -> bool:
        """Whether all its data and attributes are the other's."""
        if self.is_list != other.is_list or self.attributes.keys() != other.attributes.keys():
            return False
        if self.is_list:
            same = len(self.value) == len(other.value) and all(
                map(RObject.equals, self.value, other.value)
            )
        elif isinstance(self.value, np.ndarray) and isinstance(other.value, np.ndarray):
            same = np.array_equal(self.numbers(), other.numbers(), equal_nan=True)
        else:
            same = self.texts() == other.texts()
        return same and all(v.equals(other.attributes[k]) for k, v in self.attributes.items())

    def plain(self) -> Any:
        """A short vector as a number, a text or a list of them; `None` for anything else."""
        if self.is_list or self.value is None or not 0 < len(self.value) <= 1000:
            return None
        values: list[Any] = self.texts()
        if isinstance(self.value, np.ndarray):
            values = [x if np.isfinite(x) else None for x in self.numbers().tolist()]
            if self.attribute("dim"):
                return np.reshape(np.array(values), self.array().shape, order="F").tolist()
        return values[0] if len(values) == 1 else values


NULL = RObject()


def named_list(items: list[tuple[str, RObject]]) -> RObject:
    """A list of these elements."""
    names = {"names": RObject([name for name, _ in items])} if any(n for n, _ in items) else {}
    return RObject([element for _, element in items], names, is_list=True)
