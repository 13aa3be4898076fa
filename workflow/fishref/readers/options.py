"""What a reader is told: where the assessment is, how to read it, its units, a given curve."""

from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field, model_validator

from fishref.model.curves import FITTED_CURVES, FORMS, Curve
from fishref.readers.vpa_options import Vpa
from fishref.settings.base import (
    Amount,
    FilePath,
    Positive,
    Rho,
    Settings,
    Share,
    Text,
    YearRange,
    any_case,
    shorthand,
)

Format = Literal[
    "frasyr_csv", "tables", "excel", "lowestoft", "tidy", "rdata", "series", "ram", "parameters",
    "synthesis",
]  # fmt: skip
CatchEquation = Annotated[Literal["pope", "baranov"], any_case("pope", "baranov")]
if TYPE_CHECKING:
    CurveName = str
    FittedCurveName = str
else:
    CurveName = Annotated[Literal[tuple(FORMS)], any_case(*FORMS)]
    FittedCurveName = Annotated[Literal[FITTED_CURVES], any_case(*FITTED_CURVES)]

FISH_PER_UNIT = {"one": 1.0, "thousand": 1e3, "million": 1e6, "billion": 1e9}
TONNES_PER_UNIT = {"mg": 1e-9, "g": 1e-6, "kg": 1e-3, "t": 1.0, "kt": 1e3}
Mass = Literal["mg", "g", "kg", "t", "kt"]


class Assessment(Settings):
    """A path alone is short for `{path: ...}`.

    Example:
        >>> recent = Assessment(path="resources/simulated/assessment", years=(2000, 2024))
        >>> len(read_assessment(recent).history.years)
        25
    """

    path: FilePath
    """The file or folder, relative to the project folder."""
    format: Format | None = None
    """Detected from the content unless given."""
    years: YearRange | None = None
    """Use only these years."""
    catch_equation: CatchEquation | None = None
    """Detected from the catch at age unless given."""
    plus_group: bool | None = None
    """Whether the oldest age holds all older fish. Detected unless given."""
    plus_group_weight: Literal["catch_weighted", "first_age"] | None = None
    """How to fold tables that run to older ages than the numbers: by a mean weighted by the
    catch at age, or by taking the plus group's first age."""
    f_before_spawning: Share | None = None
    """The share of F before spawning, in place of the file's. Without either, 0."""
    m_before_spawning: Share | None = None
    """The share of M before spawning, in place of the file's. Without either, 0."""
    recruitment_age: Annotated[int, Field(ge=0, le=50)] | None = None
    """For a series: the recruits of year y come from the SSB of this many years before."""
    stock_id: Text | None = None
    """Which of several: an R object, a file, subfolder or set of a folder, or a RAM column."""
    decimal: Literal[".", ","] | None = None
    """The decimal mark, for a file in which `1,234` could mean two things."""
    encoding: str | None = None
    """The text encoding, such as `cp932`. Detected unless given."""
    start_from_forecast: bool | None = None
    """Start projections from the input's own numbers for the year after the last assessed, with
    any recruits. By default the last assessed year's survivors are worked out."""
    vpa: Annotated[Vpa, shorthand("enabled")] | None = None

    @property
    def fits_vpa(self) -> bool:
        """Whether numbers and F are to be estimated here."""
        return self.vpa is not None and self.vpa.enabled


class Units(Settings):
    """With `numbers` and `weight`, or `biomass` for a series, all biomass is given in tonnes.

    Example:
        >>> Units(numbers="thousand", weight="g").tonnes_per_unit
        0.001
    """

    numbers: Literal["one", "thousand", "million", "billion"] | None = None
    """The unit of numbers at age and of recruits."""
    weight: Mass | None = None
    """The unit of weight at age."""
    biomass: Mass | None = None
    """The unit of SSB in a series."""

    @model_validator(mode="after")
    def _complete(self) -> "Units":
        if self.weight and not self.numbers:
            raise ValueError("Give `numbers` as well: biomass needs both units")
        return self

    @property
    def tonnes_per_unit(self) -> float:
        """The factor that turns numbers × weight, as read, into the biomass unit."""
        if not (self.numbers and self.weight):
            return 1.0
        return float(f"{FISH_PER_UNIT[self.numbers] * TONNES_PER_UNIT[self.weight]:.0e}")


class Parameters(Settings):
    """A curve given outright."""

    curve: CurveName
    """The curve."""
    a: Positive
    """The slope at the origin, in recruits per unit of SSB."""
    b: Amount
    """The break (HS, Mesnil) or the density term (BH, RI)."""
    c: Positive | None = None
    """The third parameter of a curve that has one; docs/methods.md gives the equations."""
    d: Positive | None = None
    """The fourth, of `RI_power`."""
    sd: Annotated[float, Field(ge=0, le=5)] = 0.0
    """The standard deviation of the log innovations."""
    rho: Rho = 0.0
    """Their autocorrelation."""
    last_residual: float | None = None
    """The last assessed year's log residual; by default from the assessment, or else 0."""

    @model_validator(mode="after")
    def _has_a_break(self) -> "Parameters":
        if self.b == 0 and FORMS[self.curve].has_break:
            raise ValueError("A break at 0 gives no recruits. Give `b` as an SSB above 0")
        if self.c is None and self.d is not None:
            raise ValueError("`d` needs `c`")
        if self.curve == "HS_floor" and (self.c or 0) > 1:
            raise ValueError("The floor `c` is a share of the plateau. Give 1 or less")
        self.form()
        return self

    def form(self, smoothness: float = 0.2) -> Curve:
        """The kind of curve, with its shape."""
        return Curve(self.curve, smoothness, tuple(filter(None, (self.c, self.d))))
