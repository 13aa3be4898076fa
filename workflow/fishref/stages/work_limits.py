"""The stated limits that can only be checked against the assessment."""

from contextlib import suppress

from fishref.config.stock import StockConfig
from fishref.errors import LimitError, SettingError
from fishref.model.stock import Stock
from fishref.recruitment.pairs import UnfittableError
from fishref.stages.biology import biology_of, long_run_years
from fishref.stages.candidates import pairs_of, searched_splits


def _splits(stock: Stock, config: StockConfig) -> None:
    with suppress(UnfittableError):
        searched_splits(pairs_of(stock, config.recruitment), config.recruitment)


def _long_run(stock: Stock, config: StockConfig) -> None:
    if stock.at_age is not None:
        long_run_years(biology_of(stock, config), config)


def check_limits(stock: Stock, config: StockConfig) -> None:
    """Raise a `LimitError` for too much work. Other faults are left to the steps that they stop."""
    for check in (_splits, _long_run):
        try:
            check(stock, config)
        except LimitError:
            raise
        except SettingError:
            continue
