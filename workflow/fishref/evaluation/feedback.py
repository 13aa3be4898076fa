"""The full-feedback MSE: the truth yields data, the manager refits the VPA and sets the catch."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from fishref.arrays import Array, Value, ratio
from fishref.evaluation.mse import MANAGER_ERRORS, Manager
from fishref.evaluation.observation import Observer, Sampling, by_age, extended
from fishref.evaluation.plan import Plan
from fishref.evaluation.projection import Outcome, Paths, RulePolicy, simulate
from fishref.evaluation.revision import Revision
from fishref.evaluation.vpa_manager import Observations, VpaManager
from fishref.model.biology import Biology
from fishref.model.recruits import Recruitment
from fishref.model.stock import Stock
from fishref.model.streams import Replicates
from fishref.model.year import OpenYear, State, Year, YearCurve
from fishref.vpa.fit import VpaFit, fit_vpa


@dataclass(frozen=True, eq=False)
class Feedback:
    """What the manager starts from, what they are not told, and any refits of their curve."""

    fit: VpaFit
    sampling: Sampling = field(default_factory=Sampling)
    m_factor: float = 1.0
    revision: Revision | None = None

    @classmethod
    def of(cls, stock: Stock) -> "Feedback":
        """From a stock that was read with `assessment.vpa`."""
        if stock.vpa is None:
            raise ValueError("The stock has no VPA to refit: read it with `vpa`.")
        if any(survey.subtracted is not None for survey in stock.vpa.data.surveys):
            raise ValueError("The future of an index's `subtracted` is not known: leave it out.")
        return cls(fit_vpa(stock.vpa.data, stock.vpa.model))


def _true_biology(assumed: Biology, m_factor: float) -> Biology:
    """The stock as it really is, with an M that the manager is not told of."""
    if assumed.variation:
        # The VPA makes the advice's error itself.
        assumed = replace(assumed, variation=replace(assumed.variation, advice_sd=0.0))
    return assumed.in_every_year(lambda biology: replace(biology, m=biology.m * m_factor))


class _VpaPolicy(RulePolicy):
    """The true fishery. It takes the manager's advice, and gives back only observations."""

    def __init__(
        self,
        biology: Biology,
        stock: Stock,
        manager: Manager,
        feedback: Feedback,
        plan: Plan,
        betas: Sequence[float],
        replicates: Replicates,
    ) -> None:
        fit, sampling = feedback.fit, feedback.sampling
        true_biology = _true_biology(biology, feedback.m_factor)
        true_current = plan.current and _true_biology(plan.current, feedback.m_factor)
        true_plan = replace(plan, current=true_current)
        start, unreported = stock.start(), sampling.unreported_catch
        super().__init__(
            true_biology, start, manager.rule, true_plan, betas, replicates, unreported
        )
        true_data = extended(fit, stock, true_biology, plan.years)
        self._observer = Observer(fit, true_data, sampling, replicates)
        self._manager = VpaManager(
            biology, stock, fit, manager, feedback.revision, plan, betas, replicates
        )
        self._shape = (len(betas), replicates.count)
        self._unreceived: Outcome | None = None
        """Last year, of which the manager has not yet heard."""
        self._unsampled: Year | None = None
        """The year before that, whose catch at age and indices are about to come in."""
        self.errors = {
            name: np.full((len(betas), plan.years, replicates.count), np.nan)
            for name in MANAGER_ERRORS
        }

    def _record_errors(self, step: int, year: Year, earlier_ssb: Array) -> None:
        """Set the latest estimates against the truth, and against those of a year before."""
        manager, row = self._manager, self._manager.last_row
        f_at_age, _share_caught = year.fishing.rates()
        true_f = by_age(f_at_age, self._shape).sum(axis=-1).ravel()
        true_ssb = np.broadcast_to(year.ssb, self._shape).ravel()
        errors = {
            "ssb_error": ratio(manager.estimated_ssb(row), true_ssb, np.nan) - 1,
            "f_error": ratio(manager.estimated_f(row), true_f, np.nan) - 1,
            "revision": ratio(earlier_ssb, manager.estimated_ssb(row - 1), np.nan) - 1,
            "failed": manager.failed,
        }
        for name in MANAGER_ERRORS:
            self.errors[name][:, step] = errors[name].reshape(self._shape)

    def _report(self, year: int, outcome: Outcome) -> None:
        """Give the manager that year's reported catch, and the data of the year before."""
        catch = np.broadcast_to(self.reported(outcome), self._shape).copy()
        sampled, self._unsampled = self._unsampled, outcome.year
        if sampled is None:
            self._manager.receive(year, Observations(catch, None))
            return
        step = year - 1 - self.first_year
        earlier_ssb = self._manager.estimated_ssb(self._manager.last_row)
        sample = self._observer.observe(step, sampled, self._shape)
        self._manager.receive(year, Observations(catch, sample))
        self._record_errors(step, sampled, earlier_ssb)

    def fish(self, year: int, state: State, year_curve: YearCurve) -> Outcome:
        if self._unreceived is not None:
            self._report(year - 1, self._unreceived)
        self._unreceived = super().fish(year, state, year_curve)
        return self._unreceived

    def advise(self, year: int, opened: OpenYear) -> tuple[Value, None]:
        return self._manager.advise(year), None


def evaluate_with_vpa(
    biology: Biology,
    stock: Stock,
    truth: Recruitment,
    manager: Manager,
    feedback: Feedback,
    plan: Plan,
    betas: Sequence[float],
    replicates: Replicates,
) -> tuple[Paths, dict[str, Array]]:
    """The true stock's paths, and each of `MANAGER_ERRORS` by `[β, year, replicate]`.

    The last two years are never assessed, and have NaN.
    """
    policy = _VpaPolicy(biology, stock, manager, feedback, plan, betas, replicates)
    paths = simulate(stock.start(), truth, plan, policy, replicates)
    return replace(paths, betas=np.array(betas, dtype=float)), policy.errors
