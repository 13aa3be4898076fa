"""A project's stocks, and the part of each stock file that each rule may see.

Snakemake reruns a job when its `params` change. So a rule's params hold its own settings, the
checksums of the raw files it reads and the checksum of the code, and its step gets nothing else.
"""

import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from fishref.config.stock import ProjectConfig, StockConfig
from fishref.config.study import StudyConfig
from fishref.errors import InputError
from fishref.runtime.checksums import PACKAGE, code_checksum, raw_checksums
from fishref.settings.load import load, validate

# A wheel carries the workflow inside the package; in a checkout it lies around it.
WORKFLOW = PACKAGE / "pipeline" if (PACKAGE / "pipeline").is_dir() else PACKAGE.parents[1]
SNAKEFILE = WORKFLOW / "Snakefile"
STOCK_FOLDER = Path("config/stocks")
STUDY_FOLDER = Path("config/studies")
PROJECT_FILE = Path("config/config.yaml")

Config = TypeVar("Config", bound=ProjectConfig)

_BIOLOGY = ("units", "biology_years", "f_current_years", "biology")
_SIMULATION = (*_BIOLOGY, "seed")
_MODEL = ("select", "parameters", "mixture", "deviations")
_SETTINGS: dict[str, tuple[str, ...]] = {
    "ingest": ("assessment", "units"),
    "per_recruit": _BIOLOGY,
    "fits": (*_BIOLOGY, "recruitment"),
    "scenarios": ("recruitment", *(f"scenarios.*.{key}" for key in _MODEL)),
    "diagnostics": ("seed", "diagnostics.bootstraps"),
    "msy_uncertainty": (
        *_SIMULATION, "diagnostics", "reference_points.replicates", "reference_points.years",
    ),
    "reference_points": (
        *_SIMULATION, "reference_points", "scenarios.*.control_rule", "scenarios.*.printed",
    ),
    "projection": (*_SIMULATION, "projection"),
    "mse_part": (*_SIMULATION, "projection", "mse"),
    "mse": ("projection", "mse"),
    "tuna_methods": (*_SIMULATION, "reference_periods", "fleets", "steepness"),
    "advice": ("advice",),
    "figures": ("language", "simulated"),
    "workbook": ("language", "simulated", "title"),
    "report": (
        "language", "simulated", "title", "source", "remarks", "scenarios.*.reason",
    ),
}  # fmt: skip
_PRESENTING_RULES = ("figures", "workbook", "report", "index")


def _copy(source: Mapping[str, Any], target: dict[str, Any], keys: list[str]) -> None:
    for key in source if keys[0] == "*" else keys[:1]:
        if len(keys) == 1:
            target[key] = source[key]
        else:
            _copy(source[key], target.setdefault(key, {}), keys[1:])


def _pinned(config: StockConfig) -> dict[str, Any]:
    """The scenarios as far as they ask for fits that the search would not make."""
    pins = {
        name: [
            {"select": part.select.model_dump(mode="json", include={"shifts", "pattern"})}
            for part in scenario.components
            if part.select and part.select.shifts
        ]
        for name, scenario in config.scenarios.items()
    }
    return {name: {"mixture": parts} for name, parts in pins.items() if parts}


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
        found = {}
        for path in sorted(folder.glob("[!.]*.yaml")):
            try:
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
        return sorted([*self.stocks, *(name for name in self.errors if "/" not in name)])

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
                "Add `<name>.yaml` (not .yml) holding the line `assessment: path/to/assessment`.",
            )

    def result_folders(self) -> list[Path]:
        """Where each stock's and study's results go."""
        return [
            Path("results", name)
            for name in [*self.stocks, *(f"studies/{s}" for s in self.studies)]
        ]

    def mse_parts(self, stock: str) -> range:
        """The jobs that share the stock's MSE."""
        if stock in self.errors:
            return range(1)
        mse = self.stocks[stock].mse
        return range(-(-mse.replicates // mse.replicates_per_job))

    def index_params(self) -> str:
        """The params of the page that compares all stocks."""
        stocks = {n: c.model_dump(include={"title", "simulated"}) for n, c in self.stocks.items()}
        settings = {
            "language": self.config.language,
            "stocks": stocks,
            "studies": list(self.studies),
        }
        return describe("index", settings)

    def study_params(self, study: str, rule: str) -> str:
        """The params of one of a study's rules."""
        if study not in self.studies:
            return self.params(f"studies/{study}", rule)
        settings = self.studies[study].model_dump(mode="json")
        shown = {key: settings.pop(key) for key in ("language", "title")}
        return describe(rule, shown if rule in _PRESENTING_RULES else settings)

    def params(self, stock: str, rule: str) -> str:
        """All that the rule's result depends on, besides its input files, as JSON."""
        if stock in self.errors:
            return json.dumps({"error": str(self.errors[stock])})
        config = self.stocks[stock]
        values = config.model_dump(mode="json")
        settings: dict[str, Any] = {"scenarios": _pinned(config)} if rule == "fits" else {}
        for key in _SETTINGS[rule]:
            _copy(values, settings, key.split("."))
        raw = {
            "ingest": config.assessment.path,
            "tuna_methods": config.fleets.series if config.fleets else None,
            "projection": config.projection.starting_numbers.states,
            "mse_part": config.projection.starting_numbers.states,
        }
        return describe(rule, settings, raw.get(rule))


def describe(rule: str, settings: Mapping[str, Any], raw: str | None = None) -> str:
    """A rule's params."""
    code = code_checksum(rule in _PRESENTING_RULES)
    return json.dumps({"settings": settings, "raw_files": raw_checksums(raw), "code": code})
