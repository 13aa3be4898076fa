"""Simulate one part of the MSE's replicates."""

from collections.abc import Iterator

from fishref.arrays import Array
from fishref.config.stock import StockConfig
from fishref.model.stock import Stock
from fishref.model.streams import Replicates
from fishref.stages.conventions import conventions_of
from fishref.stages.mse.design import Design, design
from fishref.stages.mse.managers import Managers
from fishref.stages.output import Output
from fishref.stages.plan import plan_of
from fishref.stages.progress import progress
from fishref.stages.results.fits import Fits
from fishref.stages.results.futures import Rivals
from fishref.stages.results.points import ReferencePoints
from fishref.stages.results.result import Result
from fishref.stages.results.scenarios import Scenarios


def _blocks(
    stock: Stock, config: StockConfig, fits: Fits, tests: Design, part: int
) -> Iterator[dict[str, Array]]:
    managers, plan = Managers(stock, config, fits, tests), plan_of(config, stock)
    betas = conventions_of(config).betas(config, tests.points)
    whole = Replicates(config.mse.replicates, config.seed)
    replicates = whole.split(config.mse.replicates_per_job)[part]
    for truth, assumed in progress(tests.to_run, "MSE"):
        paths, errors = managers.run(
            (truth, assumed), tests.rules[assumed], plan, betas, replicates
        )
        # The other pairs are only run for the catch that a manager who was right would take.
        is_scored = (truth, assumed) in tests.wanted
        arrays = paths.arrays() | errors if is_scored else {"catch": paths.catch}
        for option in range(len(betas)):
            yield {name: values[option].ravel() for name, values in arrays.items()}


def run(
    stock: Stock,
    config: StockConfig,
    fits: Fits,
    scenarios: Scenarios,
    points: ReferencePoints,
    rivals: Rivals,
    part: int,
) -> Result:
    """A block for each pair and β, by year and then replicate. Each is simulated as it is taken."""
    out, tests = Output(), design(config, scenarios, points, rivals)
    out.hand_in("parts", _blocks(stock, config, fits, tests, part) if tests.to_run else [])
    return Result(out)
