"""Compute each of a stock's stages when it is first needed, and keep it."""

import hashlib
import io
import json
from collections.abc import Callable, Iterator, MutableMapping
from contextlib import ExitStack, chdir, contextmanager, nullcontext
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Literal
from weakref import WeakValueDictionary

import pyarrow as pa

from fishref.config.stock import StockConfig
from fishref.errors import SettingError
from fishref.settings.base import plain, user_paths
from fishref.stages.calling import call, compute
from fishref.stages.inputs import Inputs
from fishref.stages.pipeline import Pipeline
from fishref.stages.stage import Stage, Traits
from fishref.stages.work_limits import check_limits
from fishref.steps.checksums import raw_checksums
from fishref.tables.parquet import as_frame
from fishref.tables.stored_paths import Part, write_part
from fishref.tables.stored_stock import read_stock, write_stock

Origin = Literal["computed", "reused", "stored"]


@dataclass(frozen=True, eq=False)
class Made:
    """A stage's products, and a checksum of all that they depend on.

    The stock is held as Parquet and the tables as Arrow's, so that whoever takes one gets a copy
    of their own, and exactly what a job would read from its file.
    """

    key: str
    products: dict[str, Any]
    is_stored: bool = False

    def take(self, name: str) -> Any:
        """One of the products."""
        product = self.products[name]
        if name == "stock":
            return read_stock(io.BytesIO(product))
        return as_frame(product).copy() if isinstance(product, pa.Table) else product


class Engine:
    """The stages of one stock under one set of settings.

    `folder` is that of the settings' paths, and `source` is how errors name the settings.
    """

    def __init__(self, name: str, config: StockConfig, folder: Path, source: str) -> None:
        self.name, self.config, self.folder, self.source = name, config, folder, source
        self.origins: dict[str, Origin] = {}
        """Of the stages that were needed so far."""
        self._kept: dict[str, Made] = {}
        self._shared: MutableMapping[str, Made] = WeakValueDictionary()
        self._keys: dict[str, str] = {}

    def with_config(self, config: StockConfig, source: str) -> "Engine":
        """One for other settings. Either takes from the other any stage that is the same."""
        other = Engine(self.name, config, self.folder, source)
        other._kept, other._shared = dict(self._kept), self._shared
        return other

    @contextmanager
    def _at_work(self, stage: Stage) -> Iterator[None]:
        """Paths stay as the settings give them, because the notes quote them."""
        reads_files = bool(user_paths(self.config.only(stage.settings)))
        try:
            with chdir(self.folder) if reads_files else nullcontext():
                yield
        except SettingError as error:
            raise error.in_file(self.source) from None

    @property
    def _reading(self) -> Stage:
        return self.config.chosen_framework.stages[0]

    @cached_property
    def pipeline(self) -> Pipeline:
        """The stages that apply. To know them, the assessment is read."""
        stock = self.made(self._reading).take("stock")
        with self._at_work(self._reading):
            check_limits(stock, self.config)
        return Pipeline(self.config.chosen_framework.stages, self.config, Traits.of(stock))

    def _sources(self, stage: Stage) -> dict[str, Stage]:
        """The maker of each of its inputs."""
        if stage is self._reading:
            return {}
        return {name: self.pipeline.makers[name] for name in self.pipeline.inputs_of(stage)}

    def lineage(self, stage: Stage) -> list[Stage]:
        """The stage and all that it descends from, the last first."""
        needed = {stage}
        for later in reversed(self.pipeline.stages):
            if later in needed:
                needed.update(self._sources(later).values())
        return [each for each in reversed(self.pipeline.stages) if each in needed]

    def _key(self, stage: Stage) -> str:
        if stage.name not in self._keys:
            settings = self.config.only(stage.settings)
            with self._at_work(stage):
                raw_files = raw_checksums(*user_paths(settings))
            inputs = {name: self._key(maker) for name, maker in self._sources(stage).items()}
            whole = json.dumps([stage.function, plain(settings), raw_files, inputs])
            self._keys[stage.name] = hashlib.sha256(whole.encode()).hexdigest()
        return self._keys[stage.name]

    def keep_stored(self, stage: Stage, products: dict[str, Any]) -> None:
        """Take a stage's products from a project whose records show that they are up to date."""
        self._keep(stage, Made(self._key(stage), products, is_stored=True), "stored")

    def _keep(self, stage: Stage, made: Made, origin: Origin) -> None:
        self._kept[stage.name] = self._shared[made.key] = made
        self.origins[stage.name] = origin

    def made(self, stage: Stage) -> Made:
        """The stage's products."""
        if stage.name not in self.origins:
            self._make_sources(stage)
            key = self._key(stage)
            if known := self._shared.get(key):
                self._keep(stage, known, "stored" if known.is_stored else "reused")
            else:
                self._keep(stage, Made(key, self._compute(stage)), "computed")
        return self._kept[stage.name]

    def _make_sources(self, stage: Stage) -> None:
        for source in dict.fromkeys(self._sources(stage).values()):
            if source.is_in_parts:
                self._make_sources(source)
            else:
                self.made(source)

    def _inputs(self, stage: Stage, scratch: ExitStack, part: int = 0) -> Inputs:
        loaders: dict[str, Callable[[], Any]] = {}
        for name, maker in self._sources(stage).items():
            if maker.is_in_parts:
                loaders[name] = self._parts(maker, scratch).copy
            else:
                loaders[name] = partial(self.made(maker).take, name)
        return Inputs(stage, self.name, self.config.only(stage.settings), loaders, part)

    def _parts(self, stage: Stage, scratch: ExitStack) -> list[Part]:
        """An MSE's simulated values can outgrow memory, so they wait in a temporary folder."""
        folder = Path(scratch.enter_context(TemporaryDirectory(prefix="fishref-")))
        parts = []
        for part in self.config.mse.parts:
            with self._at_work(stage):
                (blocks,) = compute(self._inputs(stage, scratch, part)).values()
                write_part(blocks, folder / f"{part}.parquet")
            parts.append(Part(folder / f"{part}.parquet"))
        return parts

    def _compute(self, stage: Stage) -> dict[str, Any]:
        with ExitStack() as scratch:
            inputs = self._inputs(stage, scratch)
            with self._at_work(stage):
                products = compute(inputs)
        if "stock" in products:
            write_stock(products["stock"], file := io.BytesIO())
            products["stock"] = file.getvalue()
        return products

    def result(self, stage: Stage) -> Any:
        """What the stage's function returns. That of a drawing stage has drawn nothing yet."""
        with ExitStack() as scratch:
            return call(self._inputs(stage, scratch))
