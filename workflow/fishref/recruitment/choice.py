"""Which of the ranked models a scenario takes."""

from collections.abc import Iterable
from dataclasses import dataclass

from fishref.model.arguments import (
    check_choice,
)
from fishref.model.printing import summary
from fishref.model.recruits import CurveGives, Deviations, Recruitment
from fishref.recruitment.fit import Fit, Regime
from fishref.recruitment.pairs import Pairs
from fishref.recruitment.spec import Spec


@dataclass(frozen=True)
class Choice:
    """A model, and which of its regimes the future is in.

    Attributes:
        fit: The fitted model.
        regime: The letter of the future's regime.
        passed_over: Matching models that rank higher but whose reference points would not exist.

    Example:
        >>> choice = choose_model(select_models(pairs))
        >>> choice.future.sd > 0
        True
    """

    fit: Fit
    regime: str = "A"
    passed_over: tuple[Fit, ...] = ()

    def __post_init__(self) -> None:
        check_choice("regime", self.regime, self.fit.spec.split.regimes)

    @property
    def regime_index(self) -> int:
        """The place of the future's regime among the fit's, as `CurveDraws.of` takes it."""
        return self.fit.spec.split.regimes.index(self.regime)

    @property
    def future(self) -> Regime:
        """The parameters of the future's regime."""
        return self.fit.regimes[self.regime_index]

    def recruitment(
        self,
        pairs: Pairs,
        first_year: int,
        *,
        deviations: Deviations = "lognormal",
        curve_gives: CurveGives = "mean",
        trim: float | None = None,
        assessed: Pairs | None = None,
    ) -> Recruitment:
        """Future recruitment in the chosen regime. The arguments are those of `Fit.recruitment`."""
        return self.fit.recruitment(
            pairs,
            first_year,
            regime=self.regime,
            deviations=deviations,
            curve_gives=curve_gives,
            trim=trim,
            assessed=assessed,
        )

    def __repr__(self) -> str:
        return summary(self, repr(self.fit), regime=self.regime, passed_over=len(self.passed_over))


def _traits(spec: Spec) -> tuple[object, ...]:
    return spec.curve.name, spec.loss, spec.autocorrelation, spec.split.shifts, spec.split.pattern


def choose_model(
    ranked: Iterable[Fit],
    *,
    curve: str | None = None,
    loss: str | None = None,
    autocorrelation: str | None = None,
    shifts: Iterable[int] | None = None,
    pattern: str | None = None,
    regime: str | None = None,
) -> Choice:
    """The best usable model that matches every argument given, or else the best that matches.

    A model is usable unless its flags say that B0, MSY or the ban level would not exist. Some of
    those flags need the life history, and come from `flag_obstacles`.

    Args:
        ranked: Fits, best first, as `select_models` gives them.
        curve: The curve's name.
        loss: `L1` or `L2`.
        autocorrelation: `none`, `simultaneous` or `two_stage`.
        shifts: The first year of each new regime; `()` asks for no regimes.
        pattern: The order of the regimes, such as `ABA`.
        regime: The letter of the future's regime; by default the last.

    Raises:
        LookupError: If no model matches.

    Example:
        >>> choose_model(select_models(pairs), curve="HS", autocorrelation="none").fit.spec.name
        'HS L2 none'
    """
    wanted = curve, loss, autocorrelation, None if shifts is None else tuple(shifts), pattern
    unusable: list[Choice] = []
    for fit in ranked:
        letter = regime or fit.spec.split.pattern[-1]
        traits = zip(wanted, _traits(fit.spec), strict=True)
        if letter in list(fit.spec.split.regimes) and all(w in (None, own) for w, own in traits):
            if Choice(fit, letter).future.is_usable:
                return Choice(fit, letter, tuple(each.fit for each in unusable))
            unusable.append(Choice(fit, letter))
    if not unusable:
        raise LookupError("No fitted model matches: fit more candidates, or ask for less.")
    return unusable[0]
