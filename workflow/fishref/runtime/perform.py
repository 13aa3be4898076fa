"""Do one job: its step, its files and, last of all, its record."""

from functools import partial
from importlib import import_module
from pathlib import Path

from fishref.config.project import settings_file
from fishref.config.stock import StockConfig
from fishref.errors import InputError, SettingError, UndeclaredError
from fishref.runtime import storage
from fishref.runtime.provenance import record_of, write_record
from fishref.runtime.stored_tables import typed, write_table
from fishref.runtime.task import Task, kind_of
from fishref.steps.job import Job


def _save(task: Task, job: Job[object]) -> None:
    kinds = {name: kind_of(path) for name, path in task.outputs.items()}
    tables = {n: typed(n, job.tables.get(n, [])) for n, kind in kinds.items() if kind == "table"}
    if wrong := {n for n, kind in kinds.items() if kind not in ("table", "csv")} ^ set(
        job.products
    ):
        raise UndeclaredError(f"The rule {task.rule} and its step differ on {', '.join(wrong)}.")
    for path in (*task.outputs.values(), task.record):
        Path(path).parent.mkdir(parents=True, exist_ok=True)
    for name, product in job.products.items():
        storage.save(product, task.outputs[name])
    for name, table in tables.items():
        csv = task.outputs.get(f"{name}_csv")
        write_table(table, Path(task.outputs[name]), Path(csv) if csv else None)


def perform(task: Task, threads: int = 1) -> None:
    """Raises an `InputError` for anything that the user can mend."""
    record = record_of(task)
    job: Job[object] = Job(
        task.owner.rpartition("/")[2],
        task.config,
        {name: partial(storage.load, paths) for name, paths in task.inputs.items()},
        list(task.outputs),
        task.part,
        threads,
    )
    try:
        getattr(import_module(task.step.module), task.step.function.partition(":")[2])(job)
        _save(task, job)
    except SettingError as error:
        raise error.in_file(settings_file(task.owner)) from None
    write_record(task, record)


def vet(name: str, config: StockConfig, ingested: str | None) -> None:
    """Refuse a stock that cannot be read or is beyond the limits, before any of its jobs starts."""
    from fishref.steps.work_limits import check_limits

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
