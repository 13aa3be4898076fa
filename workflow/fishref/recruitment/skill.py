"""How well each model predicts a year's recruits from the years before it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fishref.arrays import Array
from fishref.recruitment.estimate import estimate
from fishref.recruitment.fit import families
from fishref.recruitment.pairs import Pairs, Samples
from fishref.recruitment.regimes import SHORTEST_REGIME
from fishref.recruitment.spec import Spec

MOST_TARGETS = 15
FEWEST_TRAINING_YEARS = 8


@dataclass(frozen=True)
class Skill:
    """Errors in log recruits. `skill` is 1 less the squared error over that of the past mean."""

    predictions: int
    rmse: float
    bias: float
    skill: float


def _regimes_known_at(regime: Array, target: int) -> Array:
    """The regimes as a forecaster sees them: a new one counts once it has enough years."""
    seen = regime.copy()
    newest = regime[: target + 1].max()
    while newest > 0 and np.sum(seen[:target] == newest) < SHORTEST_REGIME:
        first = int(np.argmax(seen == newest))
        seen[seen == newest] = seen[first - 1]
        newest -= 1
    seen[target + 1 :] = 0
    return seen


def _errors(family: Sequence[Spec], pairs: Pairs, targets: Array) -> Array:
    """Observed less predicted log recruits, `[model, target]`."""
    spec = family[0]
    regimes = np.array(
        [
            _regimes_known_at(each.split.regime_of(pairs.years), t)
            for each in family
            for t in targets
        ]
    )
    target = np.tile(targets, len(family))
    training = pairs.weights * (np.arange(len(pairs)) < target[:, None])
    samples = replace(Samples.of(pairs, regimes), weights=training)
    errors = np.empty(len(target))
    for count in np.unique(regimes.max(axis=1)):
        rows = np.flatnonzero(regimes.max(axis=1) == count)
        found = estimate(spec, samples.take(rows), quick=True)
        now = target[rows]
        at = (np.arange(len(rows)), regimes[rows, now])
        log_a, log_b = np.log(found.a[at]), np.log(found.b[at])
        x, y = samples.log_ssb[0], samples.log_recruits[0] - samples.log_ssb[0]
        before, then = (y[t] - log_a - spec.curve.log_share(x[t], log_b) for t in (now - 1, now))
        errors[rows] = then - found.rho ** (pairs.years[now] - pairs.years[now - 1]) * before
    return errors.reshape(len(family), len(targets))


def one_step_skill(pairs: Pairs, specs: Sequence[Spec]) -> dict[Spec, Skill]:
    """Refit each model before each of the latest years and predict that year from its SSB.

    All models predict the same years. The result is empty for a series that is too short.
    """
    n = len(pairs)
    targets = np.arange(max(n - MOST_TARGETS, FEWEST_TRAINING_YEARS, n // 2), n)
    if not len(targets):
        return {}
    log_recruits = np.log(pairs.recruits)
    naive = np.mean([(log_recruits[t] - log_recruits[:t].mean()) ** 2 for t in targets])
    skills = {}
    for family in families(specs):
        for spec, errors in zip(family, _errors(family, pairs, targets), strict=True):
            square = float(np.mean(errors**2))
            skills[spec] = Skill(len(targets), square**0.5, errors.mean(), 1 - square / naive)
    return skills
