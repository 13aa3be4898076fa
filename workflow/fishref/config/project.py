"""A project: the stock files and study files under the working directory."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from fishref.config.shared import Entry, Overview, ProjectConfig
from fishref.config.stock import StockConfig
from fishref.config.study import StudyConfig
from fishref.errors import InputError
from fishref.settings.load import load, validate

STOCK_FOLDER = Path("config/stocks")
STUDY_FOLDER = Path("config/studies")
PROJECT_FILE = Path("config/config.yaml")

Config = TypeVar("Config", bound=ProjectConfig)


def settings_file(owner: str) -> str:
    """The file of a stock or study, by the name of its results: `cod`, or `studies/mine`."""
    study, _, name = owner.rpartition("/")
    path = (STUDY_FOLDER if study else STOCK_FOLDER) / f"{name}.yaml"
    return (path.with_suffix(".yml") if path.with_suffix(".yml").exists() else path).as_posix()


class Project:
    """The stock files under the working directory. A bad one is kept apart, with its error."""

    def __init__(self, overrides: Mapping[str, Any] | None = None) -> None:
        shared = load(PROJECT_FILE, ProjectConfig) if PROJECT_FILE.exists() else ProjectConfig()
        given = validate(dict(overrides or {}), ProjectConfig, "--config")
        self.config = shared.model_copy(update=given.model_dump(exclude_unset=True))
        self.errors: dict[str, InputError] = {}
        """By the name of the results' folder: `sardine`, or `studies/limit_points`."""
        self.stocks = self._load_all(STOCK_FOLDER, StockConfig, "")
        self.studies = self._load_all(STUDY_FOLDER, StudyConfig, "studies/")

    def _load_all(self, folder: Path, model: type[Config], prefix: str) -> dict[str, Config]:
        found: dict[str, Config] = {}
        for path in sorted([*folder.glob("[!.]*.yaml"), *folder.glob("[!.]*.yml")]):
            try:
                if path.suffix == ".yml" and path.with_suffix(".yaml").exists():
                    found.pop(path.stem, None)
                    problem = f"{path.stem}.yaml has the same name."
                    raise InputError(str(path), problem, "Rename or remove one of the two.")
                if set(path.stem) & set('{}\\"`$') or path.stem == "studies":
                    problem = "The name cannot be `studies`, or hold braces, quotes or $."
                    raise InputError(str(path), problem, "Rename the file.")
                found[path.stem] = load(path, model, self.config.model_dump())
            except InputError as error:
                self.errors[prefix + re.sub(r'[{}\\"`$]', "_", path.stem)] = error
        return found

    @property
    def names(self) -> list[str]:
        """All stocks, good and bad."""
        return sorted({*self.stocks, *(name for name in self.errors if "/" not in name)})

    @property
    def study_names(self) -> list[str]:
        """All studies, good and bad."""
        return sorted([*self.studies, *(n.partition("/")[2] for n in self.errors if "/" in n)])

    def require_stocks(self) -> None:
        """Refuse a project with nothing in it."""
        if not self.names and not self.study_names:
            raise InputError(
                str(STOCK_FOLDER.resolve()),
                "There is no stock file.",
                "Add `<name>.yaml` holding the line `assessment: path/to/assessment`.",
            )

    def mse_parts(self, stock: str) -> range:
        """The jobs that share the stock's MSE."""
        if stock not in self.stocks:
            return range(1)
        mse = self.stocks[stock].mse
        return range(-(-mse.replicates // mse.replicates_per_job))

    def config_of(self, owner: str) -> ProjectConfig | None:
        """The settings of `cod`, of `studies/mine`, or of the whole project for an empty name."""
        if owner:
            study, _, name = owner.rpartition("/")
            return (self.studies if study else self.stocks).get(name)
        stocks = {
            name: Entry(
                title=each.title,
                simulated=each.simulated,
                framework=each.framework,
                scenarios={key: s.title for key, s in each.scenarios.items() if s.title},
            )
            for name, each in self.stocks.items()
        }
        return Overview(**self.config.model_dump(), stocks=stocks, studies=list(self.studies))
