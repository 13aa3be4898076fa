"""What a worker does: one job with its record, or a look at a stock before its jobs start."""

from pathlib import Path

from fishref.config.project import settings_file
from fishref.config.stock import StockConfig
from fishref.errors import InputError, SettingError
from fishref.runtime import obstacles
from fishref.stages.stage import Traits
from fishref.steps import storage
from fishref.steps.provenance import record_of, write_record
from fishref.steps.step import run_step
from fishref.steps.task import Task


def perform(task: Task, threads: int = 1) -> list[str]:
    """Gives the files that it wrote. Raises an `InputError` for anything that the user can mend."""
    record = record_of(task)
    try:
        written, empty = run_step(task, threads)
        write_record(task, record, written, empty)
    except SettingError as error:
        raise error.in_file(settings_file(task.owner)) from None
    except OSError as error:
        raise obstacles.explained(error, Path(task.record).parents[1]) or error from None
    return [*written, task.record]


def vet(name: str, config: StockConfig, ingested: str | None) -> Traits:
    """Refuse a stock that cannot be read or is beyond the limits, or else give its traits."""
    from fishref.stages.work_limits import check_limits

    try:
        if ingested:
            stock = storage.load(ingested)
        else:
            from fishref.readers.assessment import read_assessment

            stock = read_assessment(config.assessment, config.units)
        check_limits(stock, config)
    except SettingError as error:
        raise error.in_file(settings_file(name)) from None
    except InputError as error:
        if Path(config.assessment.path).expanduser().exists():
            raise
        remedy = f"{error.remedy} This one is `assessment` in {settings_file(name)}."
        raise InputError(error.place, error.problem, remedy) from None
    return Traits.of(stock)
