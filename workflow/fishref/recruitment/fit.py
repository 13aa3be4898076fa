"""Fitted models, and their ranking by AICc."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, get_args

import numpy as np

from fishref.arrays import Array
from fishref.model.arguments import check_choice, refuse
from fishref.model.curves import Curve
from fishref.model.printing import summary
from fishref.model.recruits import CurveGives, Deviations, Recruitment, RecruitmentModel
from fishref.notes import spans
from fishref.recruitment.estimate import Estimates, estimate, fit_errors
from fishref.recruitment.likelihood import RHO_LIMIT
from fishref.recruitment.pairs import Pairs, Samples, UnfittableError
from fishref.recruitment.spec import Autocorrelation, Loss, Parameter, Spec, Split

STANDARD_CURVES = (Curve("HS"), Curve("BH"), Curve("RI"))
ERROR_MODELS: tuple[tuple[Loss, Autocorrelation], ...] = (
    ("L2", "none"),
    ("L1", "none"),
    ("L2", "simultaneous"),
    ("L2", "two_stage"),
    ("L1", "two_stage"),
)
EXACT_SD = 1e-4
"""Below this a curve passes through its points to rounding, and its likelihood means nothing."""
_OBSTACLES = {
    "linear_limit",
    "flat_limit",
    "no_replacement",
    "no_msy",
    "no_ban_level",
    "sd_unreliable",
}
FEWEST_FOR_OWN_SD = 5
"""A curve can pass almost through fewer years, and the likelihood then has no bound."""
_SD_RATIO = 10
_SAME_SD = 1e-6
_Z90 = 1.6448536269514722


def aicc(loglik: Any, k: int, n: int) -> Any:
    """Akaike's criterion for small samples, of one log-likelihood or of an array."""
    return -2 * loglik + 2 * k + 2 * k * (k + 1) / (n - k - 1)


@dataclass(frozen=True)
class Regime:
    """One regime's parameters. To project with them, use `Fit.recruitment`, which adds ρ.

    Attributes:
        a: The slope at the origin, in recruits per unit of SSB.
        b: The break or the density term, as in `Curve`.
        sd: The standard deviation of the log innovations.
        flags: What is doubtful about them, as in the table `sr_models`.

    Example:
        >>> choice.future.is_usable
        True
    """

    a: float
    b: float
    sd: float
    flags: tuple[str, ...] = ()

    @property
    def is_usable(self) -> bool:
        """Whether no flag says that the fit is degenerate, or that its points would not exist."""
        return _OBSTACLES.isdisjoint(self.flags)


@dataclass(frozen=True)
class Fit:
    """A fitted model. `recruitment` turns it into what projections and reference points take.

    Attributes:
        spec: What was fitted.
        regimes: Each regime's `a`, `b`, `sd` and `flags`, in the order of their letters.
        rho: The residuals' autocorrelation.
        loglik: The log-likelihood of the log recruits.
        aicc: Akaike's criterion for small samples.
        aicc_comparable: The same, crediting a two-stage ρ. This is the one to rank by.

    Example:
        >>> hockey_stick.parameter("sd").shape, hockey_stick.residuals(pairs).shape
        ((2,), (60,))
    """

    spec: Spec
    regimes: tuple[Regime, ...]
    rho: float
    loglik: float
    aicc: float
    aicc_comparable: float

    @property
    def is_degenerate(self) -> bool:
        """Whether it owes its likelihood to a regime whose sd cannot be believed."""
        return "sd_unreliable" in self.regimes[0].flags

    def parameter(self, name: Parameter) -> Array:
        """That parameter in each regime."""
        return np.array([getattr(regime, name) for regime in self.regimes])

    def expected(self, years: Array, ssb: Array) -> Array:
        """Recruits on the curve of each year's regime."""
        regime = self.spec.split.regime_of(years)
        a, b = self.parameter("a")[regime], self.parameter("b")[regime]
        return np.asarray(self.spec.curve(ssb, a, b))

    def residuals(self, pairs: Pairs) -> Array:
        """Log of recruits over the curve."""
        return np.asarray(np.log(pairs.recruits / self.expected(pairs.years, pairs.ssb)))

    def check_fitted_to(self, pairs: Pairs) -> None:
        """Refuse other pairs than those fitted, which their scatter around the curve gives away."""
        if np.isnan(self.loglik):  # the parameters were given, and belong to no pairs
            return
        regimes = self.spec.split.regime_of(pairs.years)
        if len(set(regimes)) == len(self.regimes):
            log_a = np.log(self.parameter("a"))[None]
            log_b = np.log(self.parameter("b"))[None]
            errors = fit_errors(self.spec, Samples.of(pairs, regimes), log_a, log_b)
            if np.allclose(errors.sd[0], self.parameter("sd"), rtol=_SAME_SD, atol=_SAME_SD):
                return
        remedy = f"give those that {self.spec.name} was fitted to, with the same units and weights"
        refuse("pairs of", spans(pairs.years.tolist()), remedy)

    def recruitment(
        self,
        pairs: Pairs,
        first_year: int,
        *,
        regime: str | None = None,
        deviations: Deviations = "lognormal",
        curve_gives: CurveGives = "mean",
        trim: float | None = None,
        assessed: Pairs | None = None,
    ) -> Recruitment:
        """Future recruitment under this model, as the workflow builds it for a scenario.

        It has the regime's `a`, `b`, `sd` and residuals, and also ρ and the last residual, which
        carry the latest year classes' luck into the first projected years.

        Args:
            pairs: What the model was fitted to.
            first_year: The first projected year, `Start.year`. The last residual fades by ρ for
                each assessed year that has no pair.
            regime: The letter of the future's regime; by default that of the last period.
            deviations: `lognormal`, `resample` or `backward`, as in `Recruitment`.
            curve_gives: Whether the curve is the `mean` of future recruitment or its `median`.
            trim: Lognormal innovations are cut off at this many sd; by default they are not.
            assessed: The pairs of all assessed years, where the fit stops short of the latest.
                The last residual is then theirs.

        Example:
            >>> correlated = fit(pairs, Spec(Curve("HS"), "L2", "two_stage"))
            >>> correlated.recruitment(pairs, start.year).models[0].rho == correlated.rho
            True
        """
        split = self.spec.split
        letter = split.pattern[-1] if regime is None else regime
        check_choice("regime", letter, split.regimes)
        self.check_fitted_to(pairs)
        future = self.regimes[split.regimes.index(letter)]

        latest = pairs if assessed is None else assessed
        fading = self.rho ** latest.years_missing_before(first_year)
        residuals = self._log_differences(pairs)[split.letter_of(pairs.years) == letter]
        model = RecruitmentModel(
            self.spec.curve,
            future.a,
            future.b,
            future.sd,
            self.rho,
            last_residual=float(self._log_differences(latest)[-1] * fading),
            residuals=tuple(residuals.tolist()),
            curve_gives=curve_gives,
            trim=trim,
        )
        return Recruitment((model,), deviations=deviations)

    def _log_differences(self, pairs: Pairs) -> Array:
        """The `residuals`, rounded as in the stored tables so that results agree to the bit."""
        return np.asarray(np.log(pairs.recruits) - np.log(self.expected(pairs.years, pairs.ssb)))

    def band(self, regime: Regime, reach: float) -> tuple[Array, Array, Array, Array]:
        """SSB up to `reach`, a regime's recruits there, and the limits that hold 90% of them."""
        ssb = np.linspace(0, 1, 101) ** 2 * reach
        if self.spec.curve.has_break and regime.b < reach:
            ssb = np.union1d(ssb, [regime.b])
        recruits = np.asarray(self.spec.curve(ssb, regime.a, regime.b))
        spread = np.exp(_Z90 * regime.sd / np.sqrt(1 - self.rho**2))
        return ssb, recruits, recruits / spread, recruits * spread

    def __repr__(self) -> str:
        values: dict[str, Any] = {name: self.parameter(name) for name in get_args(Parameter)}
        if flags := sorted({flag for regime in self.regimes for flag in regime.flags}):
            values["flags"] = " ".join(flags)
        return summary(
            self, self.spec.name, **values, rho=self.rho, aicc_comparable=self.aicc_comparable
        )


def _collect(spec: Spec, found: Estimates, row: int, years: Array) -> Fit:
    n, sds = len(years), found.sd[row]
    is_short = np.bincount(spec.split.regime_of(years)).min() < FEWEST_FOR_OWN_SD
    own_sds = bool(spec.split.shifts) and "sd" not in spec.shared
    rho = float(found.rho[row])
    has_break = spec.curve.has_break
    regimes = []
    for at in ((row, regime) for regime in range(found.a.shape[1])):
        flags = {
            "tie": found.tied[at],
            "break_at_highest_ssb" if has_break else "linear_limit": found.linear[at],
            "break_at_lowest_ssb" if has_break else "flat_limit": found.flat[at],
            "rho_at_bound": abs(rho) > RHO_LIMIT - 1e-6,
            "sd_unreliable": own_sds and (is_short or sds.max() > _SD_RATIO * sds.min()),
        }
        raised = tuple(name for name, up in flags.items() if up)
        regimes.append(Regime(float(found.a[at]), float(found.b[at]), float(found.sd[at]), raised))
    loglik, full = float(found.loglik[row]), float(found.full_loglik[row])
    return Fit(
        spec, tuple(regimes), rho, loglik, aicc(loglik, spec.k, n), aicc(full, spec.comparable_k, n)
    )


def families(specs: Iterable[Spec]) -> list[list[Spec]]:
    """Group the models that differ only in which years their regimes hold."""
    groups: dict[object, list[Spec]] = {}
    for spec in specs:
        key = (spec.curve, spec.loss, spec.autocorrelation, spec.shared, spec.split.regimes)
        groups.setdefault(key, []).append(spec)
    return list(groups.values())


def fit_all(pairs: Pairs, specs: Sequence[Spec]) -> list[Fit]:
    """Fit each model at its global optimum, in the order given."""
    fits: dict[Spec, Fit] = {}
    for family in families(specs):
        if len(pairs) <= family[0].k + 1:
            raise UnfittableError(
                f"The series is too short for {family[0].name}: AICc needs {family[0].k + 2} years."
            )
        regimes = np.array([spec.split.regime_of(pairs.years) for spec in family])
        for spec, regime_of_year in zip(family, regimes, strict=True):
            if len(set(regime_of_year.tolist())) < len(spec.split.regimes):
                raise UnfittableError(
                    f"The shifts {list(spec.split.shifts)} leave a regime without any year: give "
                    f"calendar years within {spans(pairs.years.tolist())}."
                )
        found = estimate(family[0], Samples.of(pairs, regimes))
        fits |= {spec: _collect(spec, found, row, pairs.years) for row, spec in enumerate(family)}
    return [fits[spec] for spec in specs]


def fit(pairs: Pairs, spec: Spec) -> Fit:
    """Fit one model at its global optimum.

    Args:
        pairs: SSB and recruits, in any units. `a` and `b` come out in the same.
        spec: The model.

    Example:
        >>> fit(pairs, Spec(Curve("BH"), "L1")).spec.name
        'BH L1 none'
    """
    return fit_all(pairs, [spec])[0]


def candidates(
    curves: Sequence[Curve] = STANDARD_CURVES,
    splits: Sequence[Split] = (),
    shared: tuple[Parameter, ...] = (),
) -> list[Spec]:
    """Every curve with every error model, and with both losses for every split.

    Args:
        curves: The curves; by default HS, BH and RI.
        splits: The regime splits to try, as `splits` gives them.
        shared: Those of `a`, `b` and `sd` that the regimes have in common.

    Example:
        >>> len(candidates()), len(candidates(splits=[Split((1985,), "AB")]))
        (15, 21)
    """
    plain = [Spec(curve, *errors) for curve in curves for errors in ERROR_MODELS]
    return plain + [
        Spec(curve, loss, "none", split, shared)
        for curve in curves
        for loss, autocorrelation in ERROR_MODELS
        if autocorrelation == "none"
        for split in splits
    ]


def rank(fits: Iterable[Fit]) -> list[Fit]:
    """Best first. Models that tie to rounding keep their order."""
    return sorted(fits, key=lambda found: round(found.aicc_comparable, 5))


def select_models(pairs: Pairs, specs: Sequence[Spec] | None = None) -> list[Fit]:
    """Fit and rank the candidates, leaving out splits that pass exactly through a regime.

    Args:
        pairs: SSB and recruits.
        specs: The models; by default `candidates()`.

    Returns:
        The fits, by rising `aicc_comparable`.

    Example:
        >>> first, second, *_ = select_models(pairs)
        >>> first.aicc_comparable <= second.aicc_comparable
        True
    """
    fits = fit_all(pairs, candidates() if specs is None else specs)
    kept = []
    for found in fits:
        if found.parameter("sd").min() >= EXACT_SD:
            kept.append(found)
        elif not found.spec.split.shifts:
            raise UnfittableError(
                f"The recruits lie exactly on a {found.spec.curve.name} curve, so they were "
                "computed rather than estimated and their variation cannot be measured."
            )
    return rank(kept)


def akaike_weights(scores: Sequence[float]) -> Array:
    """Each model's share of the evidence, from its AICc."""
    relative = np.exp(-(np.array(scores) - min(scores)) / 2)
    return np.asarray(relative / relative.sum())
