"""What defines a candidate model before it is fitted."""

from dataclasses import dataclass
from string import ascii_uppercase
from typing import Literal, get_args

import numpy as np

from fishref.arrays import Array
from fishref.model.arguments import (
    check_choice,
    refuse,
)
from fishref.model.curves import Curve

Loss = Literal["L1", "L2"]
Autocorrelation = Literal["none", "simultaneous", "two_stage"]
Parameter = Literal["a", "b", "sd"]


@dataclass(frozen=True)
class Split:
    """Regimes in time.

    Args:
        shifts: The first year of each regime after the first, rising.
        pattern: A letter for each period. Periods with the same letter share a regime.

    Example:
        >>> Split((1985, 2000), "ABA").letter_of(np.array([1984, 1985, 2000])).tolist()
        ['A', 'B', 'A']
    """

    shifts: tuple[int, ...] = ()
    pattern: str = "A"

    def __post_init__(self) -> None:
        if len(self.pattern) != len(self.shifts) + 1 or list(self.shifts) != sorted({*self.shifts}):
            raise ValueError(
                f"Invalid shifts {list(self.shifts)} for the pattern {self.pattern}: give one "
                "rising year between each two letters."
            )
        if set(self.pattern) != set(self.regimes):
            refuse("pattern", self.pattern, "use capitals from A on, and skip none, as in ABA")

    @property
    def regimes(self) -> str:
        """The distinct letters."""
        return ascii_uppercase[: len(set(self.pattern))]

    def letter_of(self, years: Array) -> Array:
        """The letter of each year's regime."""
        return np.asarray(np.array(list(self.regimes))[self.regime_of(years)])

    def regime_of(self, years: Array) -> Array:
        """The index of each year's regime. Years beyond either end belong to the nearest."""
        letters = np.array([ascii_uppercase.index(letter) for letter in self.pattern])
        return np.asarray(letters[np.searchsorted(self.shifts, years, side="right")])


@dataclass(frozen=True)
class Spec:
    """A model before it is fitted.

    Args:
        curve: The kind of curve.
        loss: `L2` (least squares) or `L1` (least absolute values), on log recruits.
        autocorrelation: `none`, `simultaneous` or `two_stage`.
        split: The regimes, which stand in for autocorrelation.
        shared: Those of `a`, `b` and `sd` that the regimes have in common.

    Example:
        >>> Spec(Curve("HS"), split=Split((1985,), "AB"), shared=("sd",)).k
        5
    """

    curve: Curve
    loss: Loss = "L2"
    autocorrelation: Autocorrelation = "none"
    split: Split = Split()
    shared: tuple[Parameter, ...] = ()

    def __post_init__(self) -> None:
        check_choice("loss", self.loss, get_args(Loss))
        check_choice("autocorrelation", self.autocorrelation, get_args(Autocorrelation))
        if len(set(self.shared) & set(get_args(Parameter))) != len(self.shared):
            refuse("shared", self.shared, "give a tuple with each of a, b and sd at most once")
        if self.autocorrelation == "simultaneous" and self.loss != "L2":
            raise ValueError("Simultaneous autocorrelation needs L2: use two_stage with L1.")
        if self.autocorrelation != "none" and self.split.shifts:
            raise ValueError("Regimes stand in for autocorrelation: use one or the other.")

    @property
    def k(self) -> int:
        """Parameters counted in `aicc`; neither shift years nor a two-stage ρ are among them."""
        own = (3 - len(self.shared)) * len(self.split.regimes)
        return own + len(self.shared) + (self.autocorrelation == "simultaneous")

    @property
    def comparable_k(self) -> int:
        """Those counted in `aicc_comparable`."""
        return self.k + (self.autocorrelation == "two_stage")

    @property
    def name(self) -> str:
        """A label that identifies the model among a stock's candidates."""
        words = [self.curve.name, self.loss]
        if self.split.shifts:
            return " ".join([*words, self.split.pattern, *map(str, self.split.shifts)])
        return " ".join([*words, self.autocorrelation])
