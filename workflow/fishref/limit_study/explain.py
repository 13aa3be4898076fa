"""The curves behind the paper's explanatory figures, as (panel, series, x, y)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from fishref.arrays import Array
from fishref.limit_study.model import TwoStage, World
from fishref.model.curves import Curve

Line = tuple[str, str, Array, Array]


def histories(worlds: Mapping[str, World]) -> Iterator[Line]:
    """Figure 2: each history without noise."""
    for name, world in worlds.items():
        calm = np.zeros(world.years)
        yield (
            "histories",
            name,
            1 + np.arange(world.years),
            world.run(world.f, calm, calm)[0] / world.stock.s0,
        )


def estimators(m: float) -> Iterator[Line]:
    """Figure 4: Fmsy, and Floss at several Sloss, against steepness."""
    steepness = np.append(np.linspace(0.21, 0.99, 40), [0.995, 0.999])
    stocks = [TwoStage(Curve("BH"), h, m, 1.0) for h in steepness]
    yield "estimators", "Fmsy", steepness, np.array([stock.f_msy for stock in stocks])
    shares = np.array([0.05, 0.2, 0.4])
    for share, f in zip(shares, np.array([stock.f_at(shares) for stock in stocks]).T, strict=True):
        yield "estimators", f"Floss, Sloss = {share:g} S0", steepness, f


def curves(steepness: Sequence[float], m: float) -> Iterator[Line]:
    """Figures 5, 7 and 8: the curves, `a` against M, and the proxies of Fmsy."""
    share, mortality = np.linspace(0, 1, 101), np.linspace(0.02, 2.4 * m, 50)
    for h in steepness:
        stock = TwoStage(Curve("BH"), h, m, 1.0)
        for each in (stock, replace(stock, curve=Curve("RI"))):
            yield (
                "curves",
                f"{each.curve.name}, h = {h:g}",
                share,
                np.asarray(each.recruits(share) / each.recruits(1.0)),
            )
        yield (
            "a_by_m",
            f"h = {h:g}",
            mortality,
            np.array([replace(stock, m=x).ab[0] for x in mortality]),
        )
        yield "f_by_depletion", f"h = {h:g}", 100 * share[5:], stock.f_at(share[5:])
    for natural in (m / 2, m, 1.5 * m):
        f = -np.log(share[5:] / (1 + (share[5:] - 1) * np.exp(-natural)))
        yield "f_by_spr", f"M = {natural:g}", 100 * share[5:], f


def regime_shift(world: World, normal: Array, process_sd: float) -> Iterator[Line]:
    """Figure 6: one simulated history with a more productive first half."""
    spawners, recruits = (v / world.stock.s0 for v in world.run(world.f, *process_sd * normal[:2]))
    years, half = 1 + np.arange(world.years), world.years // 2
    for name, part in {"early": slice(half), "late": slice(half, None)}.items():
        yield "regime_spawners", name, years[part], spawners[part]
        yield "regime_recruits", name, years[part], recruits[part]
        yield "regime_pairs", name, np.append(np.nan, spawners[:-1])[part], recruits[part]
