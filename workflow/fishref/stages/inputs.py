"""What a stage is given. Reading anything that it does not declare is an error."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from fishref.errors import UndeclaredError
from fishref.stages.stage import Stage
from fishref.tables import is_for_users
from fishref.tables.parquet import as_frame, typed


@dataclass(eq=False)
class Inputs(Mapping[str, Any]):
    """The products of earlier stages by name, each loaded on first use.

    `name` is the stock's or the study's, and `config` holds only the stage's settings.
    """

    stage: Stage
    name: str
    config: Any
    loaders: Mapping[str, Callable[[], Any]]
    part: int = 0
    threads: int = 1
    _loaded: dict[str, Any] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Any:
        if name not in self._loaded:
            self._loaded[name] = self._load(name)
        return self._loaded[name]

    def _load(self, name: str) -> Any:
        if name in self.loaders:
            return self.loaders[name]()
        product = name.rpartition("/")[2]  # the index has a stock's name in front
        if product in self.stage.reads or ("tables" in self.stage.gathers and is_for_users(name)):
            return as_frame(typed(product, []))  # its stage does not apply
        raise UndeclaredError(f"The stage {self.stage.name} does not declare the input `{name}`.")

    def __contains__(self, name: object) -> bool:
        return name in self.loaders

    def __iter__(self) -> Iterator[str]:
        return iter(self.loaders)

    def __len__(self) -> int:
        return len(self.loaders)
