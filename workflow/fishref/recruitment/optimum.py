"""The global optimum of `a` and `b` for many samples at once.

With `y = log(R/S)` every curve reads `y = log a + g(S, b)`. Given b, the best `log a` is a mean
or a median, which leaves one dimension to search. Regimes that share `a` add an outer search.
"""

from dataclasses import dataclass, replace

import numpy as np

from fishref.arrays import Array
from fishref.recruitment import search
from fishref.recruitment.likelihood import centre, fit_ar1, log_likelihood, total_loss
from fishref.recruitment.spec import Spec

_LIMIT = np.log(1e8)
"""How far b·S may go from 1 on the log scale; beyond it a curve no longer changes."""
_TIE_WIDTH = 1e-3


@dataclass(frozen=True, eq=False)
class Optimum:
    """`[sample, regime]` arrays; `tied` marks a flat optimum whose midpoint was taken."""

    log_a: Array
    log_b: Array
    tied: Array


@dataclass(frozen=True, eq=False)
class Problem:
    """`years`, `x = log S` and `y` are `[sample, 1, year]`; `weights` has a row for each regime.

    `quick` trades the last digits for speed, as bootstraps can.
    """

    spec: Spec
    years: Array
    x: Array
    y: Array
    weights: Array
    quick: bool = False

    def take(self, rows: Array | slice) -> "Problem":
        """Some of the samples, or some of them several times."""
        shared = (a if len(a) == 1 else a[rows] for a in (self.years, self.x, self.y))
        years, x, y = shared
        return replace(self, years=years, x=x, y=y, weights=self.weights[rows])

    def ssb_range(self) -> Array:
        """The lowest and highest log SSB that each b sees, `[sample, regime or 1, 2]`."""
        seen = self.weights > 0
        if "b" in self.spec.shared:
            seen = np.asarray(seen.any(axis=1, keepdims=True))
        low, high = np.where(seen, self.x, np.inf), np.where(seen, self.x, -np.inf)
        return np.stack([low.min(axis=-1), high.max(axis=-1)], axis=-1)

    def _losses(self, log_b: Array, log_a: Array | None) -> tuple[Array, Array]:
        """Each regime's loss and `log a` at each trial `log_b`, `[sample, regime, trial]`."""
        spec, weights = self.spec, self.weights[:, :, None]
        left = self.y[:, :, None] - spec.curve.log_share(self.x[:, :, None], log_b[..., None])
        if spec.autocorrelation == "simultaneous":
            found = fit_ar1(left, self.years[:, :, None], weights, True, 0.0, self.quick)
            return -found.loglik, found.mean
        level = centre(left, weights, spec.loss) if log_a is None else log_a[:, None, None]
        return total_loss(left - level[..., None], weights, spec.loss), level

    def _joint(self, losses: Array) -> Array:
        """Minus the log-likelihood of all regimes together, `[sample, 1, trial]`."""
        count = self.weights.sum(axis=-1, keepdims=True)
        if "sd" in self.spec.shared:
            losses, count = losses.sum(axis=1, keepdims=True), count.sum(axis=1, keepdims=True)
        return -log_likelihood(losses, count, self.spec.loss).sum(axis=1, keepdims=True)

    def _break_candidates(self, log_a: Array | None) -> Array:
        """The best break between each two neighbouring SSBs.

        There the years left of the break fix the slope and the rest fix the plateau. The loss
        is convex, so a break that falls outside the interval belongs on its nearer end.
        """
        knots = np.sort(self.x, axis=-1)
        on_slope = self.x[:, :, None] <= knots[..., :-1, None]
        weights, loss = self.weights[:, :, None], self.spec.loss
        plateau = centre((self.x + self.y)[:, :, None], weights * ~on_slope, loss)
        if log_a is None:
            slope = centre(self.y[:, :, None], weights * on_slope, loss)
        else:
            slope = log_a[:, None, None]
        return np.asarray(np.clip(plateau - slope, knots[..., :-1], knots[..., 1:]))

    def _grid(self, log_a: Array | None, coarse: bool) -> tuple[Array, tuple[int, ...]]:
        """Trial values of `log b`, and the rounds of refinement they need."""
        spec = self.spec
        low, high = np.split(self.ssb_range(), 2, axis=-1)
        coupled = spec.autocorrelation == "simultaneous" or "b" in spec.shared
        if spec.curve.form.is_two_lines and not coupled:
            found = np.clip(self._break_candidates(log_a), low, high)
            return np.concatenate([low, found, high], axis=-1), ()
        steps = np.linspace(0, 1, 24 if self.quick or coarse else 72)
        if spec.curve.has_break:
            parts = [low + (high - low) * steps, np.clip(self.x, low, high)]
        else:
            tail = np.array([6.0, 8.0, 12.0, _LIMIT])
            most = spec.curve.form.most_crowding
            first, last = -high - 4, np.log(most) - high if most else 4 - low
            parts = [-high - tail, first + (last - first) * steps] + [tail - low] * (not most)
        grid = np.sort(np.concatenate(parts, axis=-1), axis=-1)
        return grid, search.QUICK if self.quick else search.NESTED if coarse else search.THOROUGH

    def _best_b(self, log_a: Array | None, settle: bool) -> tuple[Array, Array]:
        """The best `log b` and where it was tied, given a shared `log a` or none."""

        def objective(log_b: Array) -> Array:
            losses = self._losses(log_b, log_a)[0]
            return self._joint(losses) if "b" in self.spec.shared else losses

        grid, rounds = self._grid(log_a, coarse=not settle)
        log_b, lowest = search.minimise(objective, grid, rounds)
        tied = np.zeros(log_b.shape, dtype=bool)
        if not settle:
            return log_b, tied
        bounds = grid[..., [0, -1]]
        if self.spec.loss == "L1" and (self.spec.curve.form.is_two_lines or not self.quick):
            ends = search.plateau(objective, log_b, lowest, bounds)
            middle = np.logaddexp(ends[..., 0], ends[..., 1]) - np.log(2)
            tied = np.diff(ends)[..., 0] > _TIE_WIDTH
            tied &= search.as_good(objective(middle[..., None])[..., 0], lowest)
            log_b = np.where(tied, middle, log_b)
        if not self.spec.curve.has_break:
            # Towards a limit the loss changes by less than rounding, which must not pick b.
            at_limit = search.as_good(objective(bounds), lowest[..., None] + 1e-9)
            for end in (1, 0):
                log_b = np.where(at_limit[..., end], bounds[..., end], log_b)
            tied &= ~at_limit.any(axis=-1)
        return log_b, tied

    def _shared_a(self) -> tuple[Array, Array]:
        """The best `log a` for all regimes, and whether it was tied."""
        samples = len(self.weights)

        def objective(log_a: Array) -> Array:
            each = self.take(np.repeat(np.arange(samples), log_a.shape[1]))
            log_b, _ = each._best_b(log_a.ravel(), settle=False)
            return each._joint(each._losses(log_b[..., None], log_a.ravel())[0]).reshape(
                log_a.shape
            )

        own = replace(self, spec=replace(self.spec, shared=())).solve().log_a
        y = np.broadcast_to(self.y[:, 0], (samples, self.y.shape[-1]))
        steps = np.linspace(0, 1, 10 if self.quick else 24)
        low, high = y.min(axis=1, keepdims=True), y.max(axis=1, keepdims=True)
        beyond = np.maximum(own.max(axis=1, keepdims=True), high) + 1
        parts = [own, low + (high - low) * steps, high + (beyond - high) * steps[1:] ** 2]
        grid = np.sort(np.concatenate(parts, axis=1), axis=1)
        # Absolute losses have a kink at every year, and so several narrow dips along a.
        thorough = search.THOROUGH if self.spec.loss == "L1" else search.NESTED
        rounds = search.QUICK if self.quick else thorough
        log_a, lowest = search.minimise(objective, grid, rounds)
        if self.spec.loss == "L2" or not self.spec.curve.form.is_two_lines or self.quick:
            return log_a, np.zeros(samples, dtype=bool)
        ends = search.plateau(objective, log_a, lowest, grid[:, [0, -1]])
        middle = ends.mean(axis=1)
        tied = np.diff(ends)[:, 0] > _TIE_WIDTH
        tied &= search.as_good(objective(middle[:, None])[:, 0], lowest)
        return np.where(tied, middle, log_a), tied

    def solve(self) -> Optimum:
        """Find the optimum."""
        shape = self.weights.shape[:2]
        shared_a, a_tied = None, np.zeros(shape[0], dtype=bool)
        if "a" in self.spec.shared:
            shared_a, a_tied = self._shared_a()
        log_b, tied = self._best_b(shared_a, settle=True)
        log_a = self._losses(log_b[..., None], shared_a)[1][..., 0]
        return Optimum(*(np.broadcast_to(v, shape) for v in (log_a, log_b, tied | a_tied[:, None])))
