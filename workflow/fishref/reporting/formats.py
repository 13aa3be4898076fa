"""Numbers rounded for reading."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

NONE = "–"


def number(value: float, digits: int = 3) -> str:
    """To significant digits, but never rounding a whole number; very large or small as 1.2e+09."""
    if not math.isfinite(value):
        return NONE
    if value == 0:
        return "0"
    if not 1e-4 <= abs(value) < 1e9:
        return f"{value:.{digits - 1}e}"
    size = math.floor(math.log10(abs(float(f"{value:.{digits}g}"))))
    return f"{value:,.{max(0, digits - 1 - size)}f}"


def fixed(value: float, decimals: int = 2) -> str:
    """To decimal places."""
    return f"{value:z,.{decimals}f}" if math.isfinite(value) else NONE


def percent(share: float, decimals: int = 0) -> str:
    """A share as a percentage, without the sign."""
    return fixed(100 * share, decimals)


def percent_with_error(share: float, error: float) -> str:
    """A percentage and its standard error."""
    return percent(share, 1) + (f" ± {percent(error, 1)}" if error > 0 else "")


def probability(share: float) -> str:
    """A percentage that is only 0 or 100 when every replicate agreed."""
    return "<1" if 0 < share < 0.005 else ">99" if 0.995 <= share < 1 else percent(share)


def plain(value: float) -> str:
    """A setting or a year as it would be typed."""
    return f"{value:g}" if math.isfinite(value) else NONE


@dataclass(frozen=True)
class Scale:
    """A unit for display, and what to divide by to reach it."""

    divisor: float
    label: str

    def __call__(self, value: float) -> str:
        """The value in this unit."""
        return number(value / self.divisor)

    def with_error(self, value: float, error: float) -> str:
        """The value and its standard error."""
        if not error > 1e-9 * abs(value):
            return self(value)
        error /= self.divisor
        digits = 1 if error < 1e-3 * value / self.divisor else 2
        return f"{self(value)} ± {fixed(error, max(0, digits - 1 - math.floor(math.log10(error))))}"

    def for_values(self, values: Iterable[float]) -> Callable[[float], str]:
        """A format with the same decimals for a whole table: three digits for its largest."""
        top = max(values, default=0.0) / self.divisor
        decimals = max(0, 2 - math.floor(math.log10(top))) if top > 0 else 0
        return lambda value: fixed(value / self.divisor, min(decimals, 6))
