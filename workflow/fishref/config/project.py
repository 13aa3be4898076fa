"""A project: the stock files and study files under the working directory."""

from collections.abc import Mapping
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from fishref.config import names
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


def shared_settings(project: Path) -> ProjectConfig:
    """Those that a project's folder gives all its stocks and studies."""
    file = project / PROJECT_FILE
    return load(file, ProjectConfig) if file.exists() else ProjectConfig()


@cache
def _keys_at_any_level() -> set[str]:
    schema = StockConfig.model_json_schema()
    return {name for each in (schema, *schema["$defs"].values()) for name in each["properties"]}


def looks_like_ours(key: object) -> bool:
    """Whether a key of Snakemake's `config` is like one at any level of a stock file."""
    last_part = str(key).casefold().rpartition(".")[2]
    is_misspelt = get_close_matches(last_part, ProjectConfig.model_fields, cutoff=0.75)
    return bool(is_misspelt) or last_part in _keys_at_any_level()


def unread(key: str) -> InputError:
    """What to say of a key that `--config` cannot set."""
    problem = "fishref reads only `seed`, `language` and `empty_tables` from --config."
    return InputError(f"--config, `{key}`", problem, "Its other settings go in the stock file.")


class Project:
    """The stock files under the working directory. A bad one is kept apart, with its error.

    `overrides` are Snakemake's `config`, in which other keys are left to the user's own rules.
    """

    def __init__(self, overrides: Mapping[str, Any] | None = None) -> None:
        shared = shared_settings(Path())
        given = dict(overrides or {})
        ours = {key: value for key, value in given.items() if key in ProjectConfig.model_fields}
        self.overrides = validate(ours, ProjectConfig, "--config").model_dump(exclude_unset=True)
        self.config = shared.model_copy(update=self.overrides)
        others = [key for key in given if key not in ours]
        self.warnings = [str(unread(key)) for key in others if looks_like_ours(key)]
        self.errors: dict[str, InputError] = {}
        """By the name of the results' folder: `sardine`, or `studies/limit_points`."""
        self.stocks = self._load_all(STOCK_FOLDER, StockConfig, "")
        self.studies = self._load_all(STUDY_FOLDER, StudyConfig, "studies/")

    def _load_all(self, folder: Path, model: type[Config], prefix: str) -> dict[str, Config]:
        paths = sorted([*folder.glob("[!.]*.yaml"), *folder.glob("[!.]*.yml")])
        any_case = names.ignores_case(folder)
        found: dict[str, Config] = {}
        for path in paths:
            name = path.stem
            try:
                if problem := names.fault_of(name, any_case):
                    name = names.stand_in(name, self._names_taken(paths))
                    raise InputError(path.as_posix(), problem, "Rename the file.")
                self._check_namesakes(path, paths, any_case)
                found[name] = load(path, model, self.config.model_dump())
            except InputError as error:
                self.errors[prefix + name] = error
        return found

    def _names_taken(self, paths: list[Path]) -> list[str]:
        return [*(path.stem for path in paths), *(key.rpartition("/")[2] for key in self.errors)]

    def _check_namesakes(self, path: Path, paths: list[Path], any_case: bool) -> None:
        """Two files whose results would share a folder are both refused."""
        for other in paths:
            if other.name == path.name:
                continue
            if other.stem == path.stem:
                problem = f"{other.name} has the same name."
                raise InputError(path.as_posix(), problem, "Rename or remove one of the two.")
            if other.stem.casefold() == path.stem.casefold():
                problem = f"The name differs from that of {other.name} only in case."
                remedy = "Rename one: on Windows and macOS their results would share a folder."
                error = InputError(path.as_posix(), problem, remedy)
                if any_case:
                    raise error
                self.warnings.append(str(error))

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
        return self.stocks[stock].mse.parts if stock in self.stocks else range(1)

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
