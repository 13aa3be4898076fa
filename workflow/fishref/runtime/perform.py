"""Do one job: its step, its files and, last of all, its record."""

from functools import partial
from importlib import import_module
from pathlib import Path

from fishref.config.project import settings_file
from fishref.config.stock import StockConfig
from fishref.errors import InputError, SettingError, UndeclaredError
from fishref.runtime import obstacles, storage
from fishref.runtime.provenance import record_of, write_record
from fishref.runtime.task import Task, kind_of
from fishref.steps.job import Job
from fishref.tables.parquet import typed, write_table


def _save(task: Task, job: Job[object]) -> list[str]:
    """Gives the files that it wrote."""
    kinds = {name: kind_of(path) for name, path in task.outputs.items()}
    tables = {n: typed(n, job.tables.get(n, [])) for n, kind in kinds.items() if kind == "table"}
    if wrong := {n for n, kind in kinds.items() if kind not in ("table", "csv")} ^ set(
        job.products
    ):
        raise UndeclaredError(f"The rule {task.rule} and its step differ on {', '.join(wrong)}.")
    for path in task.files:
        Path(path).parent.mkdir(parents=True, exist_ok=True)
    for name, product in job.products.items():
        storage.save(product, task.outputs[name])
    for name, table in tables.items():
        csv = task.outputs.get(f"{name}_csv")
        write_table(table, Path(task.outputs[name]), Path(csv) if csv else None)
    written = []
    for name, path in task.outputs.items():
        if kinds[name] == "folder":
            written += [f"{path}/{file}" for file in sorted(job.products[name])]
        else:
            written.append(path)
    return written


def perform(task: Task, threads: int = 1) -> list[str]:
    """Gives the files that it wrote. Raises an `InputError` for anything that the user can mend."""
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
        written = _save(task, job)
        write_record(task, record, written)
    except SettingError as error:
        raise error.in_file(settings_file(task.owner)) from None
    except OSError as error:
        raise obstacles.explained(error, Path(task.record).parents[1]) or error from None
    return [*written, task.record]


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
