"""Weight and maturity that follow the abundance of their own age class."""

from dataclasses import dataclass

import numpy as np

from fishref.arrays import Array, Value
from fishref.model.printing import brief


@dataclass(frozen=True)
class Response:
    """A straight line in an age's numbers, held at its end values outside those it was fitted to.

    Args:
        intercept: Its intercept.
        slope: Its slope.
        fewest: The lowest numbers fitted.
        most: The highest.
        logarithmic: Whether it is log weight on log numbers, and not maturity on numbers.

    Example:
        >>> response = Response(1.0, -0.001, fewest=100, most=500, logarithmic=False)
        >>> float(response(9000.0))
        0.5
    """

    intercept: float
    slope: float
    fewest: float
    most: float
    logarithmic: bool

    def __call__(self, numbers: Value) -> Array:
        seen = np.clip(numbers, self.fewest, self.most)
        if self.logarithmic:
            return np.asarray(np.exp(self.intercept) * seen**self.slope)
        return np.asarray(np.clip(self.intercept + self.slope * seen, 0, 1))


@dataclass(frozen=True)
class DensityDependence:
    """How a `Biology` follows abundance. `AtAge.density_dependence` fits one.

    Args:
        weight: One response for each sex and age, sex by sex; `None` keeps the constant value.
        maturity: The same for maturity.

    Example:
        >>> density = stock.at_age.density_dependence(["weight"])
        >>> len(density.weight), set(density.maturity)
        (6, {None})
    """

    weight: tuple[Response | None, ...]
    maturity: tuple[Response | None, ...]

    __repr__ = brief


def fit_response(numbers: Array, values: Array, logarithmic: bool) -> Response | None:
    """Regress weight (log on log) or maturity on numbers; `None` if either never varied."""
    usable = (numbers > 0) & (values > 0 if logarithmic else True)
    numbers, values = numbers[usable], values[usable]
    if len(numbers) < 3 or np.ptp(numbers) == 0 or np.ptp(values) == 0:
        return None
    x, y = (np.log(numbers), np.log(values)) if logarithmic else (numbers, values)
    slope, intercept = np.polyfit(x, y, 1)
    if logarithmic:
        # The line gives the median weight; catch and SSB need the mean.
        intercept += np.log(np.mean(np.exp(y - intercept - slope * x)))
    return Response(intercept, slope, numbers.min(), numbers.max(), logarithmic)
