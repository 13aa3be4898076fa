"""The numerical work, warm and on one core, beside frasyr's and plain NumPy's times."""

import timeit
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from benchmarks import plain
from fishref import (
    ControlRule,
    Curve,
    Manager,
    Plan,
    Recruitment,
    RecruitmentModel,
    Replicates,
    Spec,
    Split,
    YieldCurve,
    bootstrap,
    candidates,
    evaluate,
    fit,
    project,
    read_assessment,
    select_models,
    splits,
)
from fishref.config.recruitment import RecruitmentFits
from fishref.evaluation.summary import summarise
from fishref.readers.options import Assessment
from fishref.stages.candidates import pairs_of
from validation import corpus
from validation.reference import CHECKOUT, DATA

BETAS = [step / 10 for step in range(11)]
SIMULATED = CHECKOUT / "resources" / "simulated" / "assessment"


def seconds(work: Callable[[], object]) -> float:
    """The best of three runs after a first, or a single run of work that takes over 5 s."""
    first = timeit.timeit(work, number=1)
    return first if first > 5 else min(timeit.repeat(work, number=1, repeat=3))


def row(
    work: str,
    frasyr: float,
    target: float,
    ours: Callable[[], object],
    simple: Callable[[], object] | None,
    times_faster: float | None = None,
) -> dict[str, Any]:
    """Time ours and any plain version. The target is given, or is that many times faster."""
    theirs, own = seconds(simple) if simple else np.nan, seconds(ours)
    return {
        "work": work,
        "frasyr": frasyr,
        "plain NumPy": theirs,
        "fishref": own,
        "times faster": theirs / own,
        "target": theirs / times_faster if times_faster else target,
    }


def rows() -> Iterator[dict[str, Any]]:
    """Seconds for each piece of work. Without the real stocks, the simulated one stands in."""
    real = DATA.is_dir()
    if not real:
        print("No reference material: timing the simulated stock, unlike frasyr's figures.")
    series = pairs_of(
        read_assessment(DATA / "sardine_tsushima" if real else SIMULATED),
        RecruitmentFits(years=(1960 if real else 1965, 2017)),
    )
    found: list[Split] = splits(series.years, ["ABA", "ABC"], [(1975, 1979), (1987, 1990)])
    specs = [spec for spec in candidates(splits=found) if spec.split.shifts]
    regimes = [split.regime_of(series.years) for split in found]
    yield row(
        f"Regime search, {len(specs)} fits",
        240 * 7.4,
        2,
        lambda: select_models(series, specs),
        lambda: plain.regime_search(series.ssb, series.recruits, regimes),
    )

    stock = read_assessment(DATA / "frasyr_example" if real else SIMULATED)
    life, start, pairs = stock.biology(), stock.start(), pairs_of(stock, RecruitmentFits())
    best = fit(pairs, Spec(Curve("HS")))
    a, b, sd = (getattr(best.regimes[0], name) for name in ("a", "b", "sd"))
    model, rule = (
        Recruitment((RecruitmentModel(Curve("HS"), a, b, sd),)),
        ControlRule(1.0, b, b, b / 10),
    )
    vectors = (np.nan_to_num(start.numbers), life.m, life.total_f, life.weight, life.maturity)
    simple = plain.Stock(*(vector[0] for vector in vectors), a, b, sd, b, b / 10)  # type: ignore[call-arg]
    plan = Plan(start.year + 2, 33)

    def msy() -> object:
        curve = YieldCurve(life, start, model, Replicates(1000), 76)
        return [curve.point(name) for name in ("MSY", "0.6MSY", "0.1MSY")]

    def projection() -> Any:
        return project(life, start, model, rule, plan, BETAS, Replicates(1000))

    yield row("MSY, 0.6MSY, 0.1MSY; 1,000 × 76 years", 138, 0.14, msy, lambda: simple.msy(1000, 76))
    yield row(
        "11 β; 1,000 × 33 years",
        12.1,
        0.06,
        projection,
        lambda: [simple.project(beta, 1000, 33) for beta in BETAS],
    )
    yield row(
        "  with all its tables' columns",
        np.nan,
        np.nan,
        lambda: summarise(projection(), rule, 1.0),
        None,
    )
    yield row(
        "1,000 bootstraps of an HS fit",
        40.5,
        0.2,
        lambda: bootstrap(best, pairs),
        lambda: plain.bootstrap(
            pairs.ssb, best.expected(pairs.years, pairs.ssb), best.residuals(pairs), 1000
        ),
    )
    yield row(
        "MSE, 11 β; 300 × 31 years × 300 inner",
        56 * 30 * 11,
        np.nan,
        lambda: evaluate(
            life, start, model, Manager(model, rule, 300), plan, BETAS, Replicates(300)
        ),
        lambda: [simple.project(beta, 300, 33, 300) for beta in BETAS],
        times_faster=6,
    )
    if real:
        report = DATA / "ss3_albacore_324"
        yield row(
            "Read a 21 MB Report.sso from bzip2", np.nan, 3, lambda: read_assessment(report), None
        )
    if corpus.CORPUS.is_dir():
        readable = corpus.index().index.difference(list(corpus.REFUSED))
        reads = {
            name: partial(read_assessment, Assessment(**corpus.source(name))) for name in readable
        }
        slowest = max(reads, key=lambda name: seconds(reads[name]))
        yield row(f"Read the slowest of the corpus, {slowest}", np.nan, 3, reads[slowest], None)
