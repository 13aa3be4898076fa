"""`Analysis`: from a stock file to its advice, by the same stages that the workflow runs."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from os import PathLike
from os.path import normpath
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, get_type_hints

import pandas as pd

from fishref.analysis.changes import as_in_a_file, changed
from fishref.analysis.engine import Engine
from fishref.config.project import STOCK_FOLDER, shared_settings
from fishref.config.stock import StockConfig
from fishref.errors import InputError, SettingError
from fishref.frameworks import every_stage
from fishref.model.stock import Stock
from fishref.references import resolve
from fishref.settings.base import nearest
from fishref.settings.load import parse, validate
from fishref.stages.results.advice import Advice
from fishref.stages.results.fits import Fits
from fishref.stages.results.futures import Mse, Projection
from fishref.stages.results.points import ReferencePoints
from fishref.stages.results.result import Result
from fishref.stages.results.scenarios import Scenarios
from fishref.stages.stage import Stage
from fishref.tables.parquet import as_frame, typed

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class _Products(Mapping[str, Any]):
    """It lists these tables, and gives any product of the analysis."""

    def __init__(self, engine: Engine, tables: Sequence[str] = ()) -> None:
        self._engine, self._tables = engine, tables

    def __getitem__(self, name: str) -> Any:
        if maker := self._engine.pipeline.makers.get(name):
            return self._engine.made(maker).take(name)
        if any(name in (*stage.tables, *stage.passes) for stage in every_stage()):
            return as_frame(typed(name, []))
        raise KeyError(f"There is no table `{name}`. {nearest(name, list(self._tables))}.")

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)


def _unknown(what: str, name: str, known: list[str]) -> LookupError:
    return LookupError(f"There is no {what} `{name}`. {nearest(name, known)}.")


def _existing(folder: str | Path) -> Path:
    path = Path(folder).expanduser()
    if not path.is_dir():
        raise InputError(path.as_posix(), "There is no such folder.", "Check `folder`.")
    return path.absolute()


class Analysis:
    """One stock's way from its assessment to its advice. It gives the workflow's own numbers.

    Each stage is computed when it is first needed, and then kept. Nothing is written.

    Args:
        settings: The keys of a stock file.
        name: The stock's name, for titles and progress bars.
        folder: The folder that its paths start from; by default the working directory.

    Raises:
        InputError: If a setting or the assessment cannot be used, with the place and the remedy.

    Example:
        >>> quick = Analysis({"assessment": "resources/simulated/assessment"})
        >>> int(quick.table("history").year.max())
        2024
    """

    def __init__(
        self, settings: Mapping[str, Any], *, name: str = "stock", folder: str | Path = "."
    ) -> None:
        source = "The settings"
        if isinstance(settings, str | PathLike):
            raise InputError(source, "They are a path, not a dict.", "Use `Analysis.from_file`.")
        self._values = as_in_a_file(settings)
        self._of_the_project: dict[str, Any] = {}
        config = validate(self._values, StockConfig, source)
        self._engine = Engine(name, config, _existing(folder), source)

    @classmethod
    def _of(cls, values: dict[str, Any], of_the_project: dict[str, Any], engine: Engine) -> Self:
        analysis = cls.__new__(cls)
        analysis._values, analysis._of_the_project = values, of_the_project
        analysis._engine = engine
        return analysis

    @classmethod
    def from_dict(
        cls, settings: Mapping[str, Any], *, name: str = "stock", folder: str | Path = "."
    ) -> Self:
        """The same as `Analysis(settings)`."""
        return cls(settings, name=name, folder=folder)

    @classmethod
    def from_file(cls, path: str | Path, *, folder: str | Path | None = None) -> Self:
        """The analysis of a stock file.

        Its paths start from `folder`. By default that is the project's, if the file is in
        `config/stocks`, and otherwise the file's own. A project's `config/config.yaml` applies.
        """
        path = Path(path).expanduser()
        home = Path(normpath(path.absolute())).parent
        if home.match(STOCK_FOLDER.as_posix()):
            home = home.parents[1]
        home = home if folder is None else _existing(folder)
        values, tree = parse(path)
        shared = shared_settings(home).model_dump()
        if isinstance(values, dict):
            values = shared | values
        config = validate(values, StockConfig, path, tree)
        engine = Engine(path.stem, config, home, path.as_posix())
        return cls._of(as_in_a_file(values), shared, engine)

    @classmethod
    def from_results(cls, project: str | Path, stock: str) -> Self:
        """The analysis of a project's stock, starting from the results that its runs have stored.

        Only those that are up to date are taken. A warning says why any others are not.
        """
        from fishref.analysis.stored import take_stored

        folder = Path(project).expanduser() / STOCK_FOLDER
        files = {path.stem: path for path in sorted(folder.glob("[!.]*.y*ml"))}
        if stock not in files:
            remedy = f"{nearest(stock, list(files))}." if files else "Name a project's folder."
            raise InputError(folder.as_posix(), f"There is no stock file for `{stock}`.", remedy)
        analysis = cls.from_file(files[stock])
        take_stored(analysis._engine)
        return analysis

    def with_settings(self, changes: Mapping[str, Any] | None = None, /, **more: Any) -> Self:
        """A changed copy. It reuses every stage that the changes do not reach.

        Keys may be dotted, as in `{"projection.betas": [0.7]}`. A block keeps the keys that are
        not named, a list or `{}` replaces the old value whole, and `None` removes a key.
        """
        source = "The changed settings"
        try:
            values = changed(self._values, self._engine.config, {**(changes or {}), **more})
        except SettingError as error:
            raise error.in_file(source) from None
        values = self._of_the_project | values
        config = validate(values, StockConfig, source)
        return self._of(values, self._of_the_project, self._engine.with_config(config, source))

    @property
    def settings(self) -> dict[str, Any]:
        """A copy of its settings as they were given, without defaults."""
        settings: dict[str, Any] = as_in_a_file(self._values)
        return settings

    @property
    def _numerical(self) -> list[Stage]:
        return [stage for stage in self._engine.pipeline.stages if stage.tables]

    @property
    def tables(self) -> list[str]:
        """The names of the tables that concern this stock."""
        return [name for stage in self._numerical for name in stage.tables]

    def table(self, name: str) -> pd.DataFrame:
        """Any table of the workflow. One that does not concern the stock has no rows."""
        known = list(dict.fromkeys(table for stage in every_stage() for table in stage.tables))
        if name not in known:
            raise _unknown("table", name, self.tables)
        return _Products(self._engine)[name]

    @property
    def stages(self) -> dict[str, str]:
        """Each stage with tables, and whether it is `waiting`, `computed`, `reused` or `stored`."""
        return {s.name: self._engine.origins.get(s.name, "waiting") for s in self._numerical}

    def stage(self, name: str) -> Result:
        """The result of one of `stages`."""
        for stage in self._numerical:
            if stage.name == name:
                return self._result(stage)
        raise _unknown("stage", name, list(self.stages))

    def _result(self, stage: Stage) -> Any:
        kind, tables = get_type_hints(resolve(stage.function))["return"], list(stage.tables)
        if stage in self._engine.pipeline.stages:
            self._engine.made(stage)
            if issubclass(kind, Advice):
                tables += self._notes_behind(stage)
        return kind(_Products(self._engine, list(dict.fromkeys(tables))), self._figures_in)

    def _notes_behind(self, advice: Stage) -> list[str]:
        """Whoever reads the advice must see the warnings on all that it rests on."""
        tables = [name for stage in self._engine.lineage(advice) for name in stage.tables]
        notes = [name for name in (*tables, "biology_notes") if name.endswith("_notes")]
        return [name for name in notes if name != "plausibility_notes"]  # it has these as checks

    def _result_with(self, table: str) -> Any:
        offered = self._engine.config.chosen_framework.stages
        return self._result(next(stage for stage in offered if table in stage.tables))

    @property
    def stock(self) -> Stock:
        """The assessment as it was read."""
        stock: Stock = _Products(self._engine)["stock"]
        return stock

    @property
    def fits(self) -> Fits:
        """The stock-recruit models."""
        return self._result_with("sr_models")

    @property
    def scenarios(self) -> Scenarios:
        """The views of future recruitment."""
        return self._result_with("scenarios")

    @property
    def reference_points(self) -> ReferencePoints:
        """The reference points and the rules."""
        return self._result_with("control_rules")

    @property
    def projection(self) -> Projection:
        """The future under the rules."""
        return self._result_with("projection")

    @property
    def mse(self) -> Mse:
        """The rules with a manager who may be wrong."""
        return self._result_with("mse")

    @property
    def advice(self) -> Advice:
        """The advice, held to the MSE. `table("abc")` gives the catch without waiting for that."""
        return self._result_with("advice")

    def warnings(self) -> list[str]:
        """Every stage's warnings. This computes all the stages."""
        return Result(_Products(self._engine, self.tables)).warnings

    def _figures_in(
        self, drawings: str, kind: str | None = None
    ) -> "Mapping[str, Callable[[], Figure]]":
        from fishref.analysis.figures import figures_in

        stage = self._engine.pipeline.makers.get(drawings)
        return figures_in(self._engine.result(stage), kind) if stage else {}

    def plot(self, name: str) -> "Figure":
        """Draw any of the report's figures, by the name of its file, such as `kobe_best`."""
        known: list[str] = []
        for product in self._engine.pipeline.makers:
            figures = self._figures_in(product) if product.endswith("_drawings") else {}
            if name in figures:
                return figures[name]()
            known += figures
        raise _unknown("figure", name, known)

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickled or copied analysis has the settings, and computes its stages again."""
        engine = self._engine
        parts = engine.name, engine.folder, engine.source
        return _restored, (self._values, self._of_the_project, *parts)

    def __repr__(self) -> str:
        engine = self._engine
        framework = engine.config.chosen_framework.title
        title = f"Analysis of {engine.name}, under {framework}'s framework"
        lines = [
            f"{origin.capitalize()}: {', '.join(names)}"
            for origin in ("stored", "reused", "computed")
            if (names := [name for name, its in engine.origins.items() if its == origin])
        ]
        return "\n  ".join([title, *(lines or ["Nothing is computed yet."])])


def _restored(
    values: dict[str, Any], of_the_project: dict[str, Any], name: str, folder: Path, source: str
) -> Analysis:
    config = validate(values, StockConfig, source)
    return Analysis._of(values, of_the_project, Engine(name, config, folder, source))
