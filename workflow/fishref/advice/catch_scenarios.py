"""ICES's short-term forecast: the interim year, and the catch at each F in the advice year."""

from dataclasses import dataclass, replace

import numpy as np
import scipy

from fishref.evaluation.plan import Plan
from fishref.evaluation.projection import CurrentF
from fishref.model.biology import Biology
from fishref.model.population import Population
from fishref.model.rules import ControlRule
from fishref.model.streams import Replicates
from fishref.model.year import OpenYear, Start, State, Year, YearCurve
from fishref.reference.fbar import AgeRange, fbar

_HIGHEST_F = 10.0


@dataclass(frozen=True)
class Fished:
    """One year of the forecast. SSB is at spawning time."""

    year: int
    fbar: float
    recruits: float
    ssb: float
    catch: float
    landings: float
    discards: float


class Forecast:
    """Without noise, at the mean biology. `recruits` enter in each year whose own are not known.

    `interim` has the years before the advice year, fished as the plan says.
    """

    def __init__(
        self, biology: Biology, start: Start, plan: Plan, recruits: float, ages: AgeRange
    ) -> None:
        year = plan.abc_year(start.year)
        if year is None:
            raise ValueError("Every year has a fixed catch or F: leave one to give advice for.")
        self.year, self._ages, self._recruits = year, ages, recruits
        biology = replace(biology, variation=None)
        plan = replace(plan, current=plan.current and replace(plan.current, variation=None))
        self._plan = plan.with_known_recruits(start.year, start.recruits)
        self._population = Population(biology)
        self._unit = float(fbar(biology.f, biology.first_age, ages))
        self.status_quo = float(fbar((plan.current or biology).f, biology.first_age, ages))
        policy, state = CurrentF(biology, start, plan, Replicates(1)), start.state()
        self.interim: list[Fished] = []
        self.capped: list[int] = []
        """The interim years whose fixed catch is more than the stock can supply."""
        for each in range(start.year, year):
            outcome = policy.fish(each, state, self._young(each))
            self.interim.append(self._describe(each, outcome.year))
            self.capped += [each] * bool(outcome.capped)
            state = outcome.year.next_state(plan.lag)
        self._opened = self._open(year, state)

    def _young(self, year: int) -> YearCurve:
        wild = self._plan.fixed_recruits.get(year, self._recruits)
        return lambda _: wild + self._plan.hatchery_recruits.get(year, 0.0)

    def _open(self, year: int, state: State) -> OpenYear:
        return OpenYear(self._population, state, self._young(year))

    def _describe(self, when: int, year: Year) -> Fished:
        life = year.fishing.population.biology
        f = np.asarray(year.fishing.multiplier) * fbar(life.f, life.first_age, self._ages)
        catch, landings = float(year.catch()), float(year.fishing.landings(year.numbers))
        discards = catch - landings if catch - landings > 1e-12 * catch else 0.0
        return Fished(
            when, float(f), float(year.recruits), float(year.ssb), catch, landings, discards
        )

    def at(self, f: float) -> tuple[Fished, Fished]:
        """The advice year at this Fbar, and the next, whose F only matters before spawning."""
        year = self._opened.at(f / self._unit)
        after = self._open(self.year + 1, year.next_state()).at(f / self._unit)
        return self._describe(self.year, year), self._describe(self.year + 1, after)

    def f_by_rule(self, rule: ControlRule, f: float) -> float:
        """This Fbar, cut as the rule cuts its own at the SSB of the advice year."""
        full = replace(rule, f_multiplier=f / self._unit)
        return float(full.multiplier(self._opened, 1.0, self._plan.lag)) * self._unit

    def f_leaving(self, ssb: float) -> float:
        """The Fbar that leaves this SSB in the year after; NaN if none does."""
        highest = _HIGHEST_F * self._unit / float(self._population.biology.total_f.max())
        if not self.at(highest)[1].ssb <= ssb <= self.at(0.0)[1].ssb:
            return np.nan
        return float(
            scipy.optimize.brentq(lambda f: self.at(f)[1].ssb - ssb, 0, highest, xtol=1e-13)
        )
