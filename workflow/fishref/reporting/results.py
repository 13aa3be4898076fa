"""One stock's stored tables, with the units and the language to show them in."""

import re
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from fishref.config.stock import StockConfig
from fishref.model.stock import Stock
from fishref.notes import phrase
from fishref.reporting.formats import Scale
from fishref.reporting.language import Translator
from fishref.reporting.titles import Titles
from fishref.stages.inputs import Inputs
from fishref.stages.results.fits import Fits
from fishref.stages.results.result import Result

_UNITS = {
    "t": (phrase("t"), phrase("thousand t"), phrase("million t")),
    "": (phrase("input units"), phrase("thousand input units"), phrase("million input units")),
    "fish": (
        phrase("fish"), phrase("thousand fish"), phrase("million fish"), phrase("billion fish"),
        phrase("trillion fish"),
    ),
}  # fmt: skip
_THOUSANDS = {"one": 0, "thousand": 1, "million": 2, "billion": 3}
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def _thousands(typical: list[pd.Series]) -> int:
    """The power of 1,000 that leaves the largest of these with two to five digits."""
    top = np.nanmax([1.0, *(series.max() for series in typical if len(series))])
    return int(max(np.log10(top) - 1.5, 0) // 3)


class Results(Result):
    """`results["projection"]` is that table; `results.of("projection", name)` one scenario's."""

    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs)
        self.inputs, self.config, self.name = inputs, inputs.config, inputs.name
        self._ = Translator(inputs.config.language)

    @property
    def stock(self) -> Stock:
        """The assessment."""
        stock: Stock = self.inputs["stock"]
        return stock

    @cached_property
    def fits(self) -> Fits:
        """The fitted models."""
        return Fits(self.inputs)

    @cached_property
    def drawings(self) -> list[dict[str, Any]]:
        """The rows of every table of drawings among the inputs."""
        tables = (self[name] for name in self.inputs if name.endswith("_drawings"))
        return [row for table in tables for row in table.to_dict("records")]

    @property
    def title(self) -> str:
        """The stock's or the study's."""
        return str(self.config.title or self.name)

    @cached_property
    def titles(self) -> Titles:
        """Called with the name of a scenario, truth or rule, this gives its title."""
        config = self.config
        if not isinstance(config, StockConfig):
            return Titles(self._, {})
        named: dict[str, Any] = {**config.rules, **config.mse.truths, **config.scenarios}
        return Titles(self._, {name: each.title for name, each in named.items()}, self.fits)

    @property
    def lead(self) -> str:
        """The scenario that the report follows: the first that gives advice, or else the first."""
        return str([*self["headlines"].scenario, *self["scenarios"].scenario, ""][0])

    def stamp(self, simulated: bool) -> str:
        """The label that anything made from simulated data carries."""
        return self._("Simulated data: not a real stock") if simulated else ""

    def of(self, name: str, value: object, column: str = "scenario") -> pd.DataFrame:
        """The rows of a table that have this value."""
        return self[name][self[name][column] == value]

    def distinct(self, name: str, column: str = "scenario") -> list[str]:
        """A column's values, in order of first appearance."""
        return list(dict.fromkeys(self[name][column]))

    def featured(self, name: str, scenario: str) -> pd.DataFrame:
        """A scenario's rows at the featured β."""
        rows = self.of(name, scenario)
        return rows[rows.beta == self.beta]

    @property
    def beta(self) -> float:
        """The featured β."""
        return float(self["headlines"].beta.iloc[0])

    def notes(
        self, table: str, scenario: str | None = None, topic: str | None = None
    ) -> list[tuple[str, str]]:
        """A table's notes, or those on one scenario. Its warnings have a section of their own."""
        return [
            (row.level, self.titles.note(row))
            for row in self[table].query("level == 'note'").itertuples()
            if scenario in (None, row.scenario) and topic in (None, row.topic)
        ]

    def slug(self, name: str, among: list[str]) -> str:
        """A file name for a scenario or model that is safe and unique on any system."""
        safe = {each: re.sub(r"[^\w.+-]+", "_", each).strip("._") for each in among}
        clash = [s.casefold() for s in safe.values()].count(safe[name].casefold()) > 1
        return f"{safe[name]}_{among.index(name) + 1}" if clash or not safe[name] else safe[name]

    def _scale(self, unit: str, typical: list[pd.Series], already: int = 0) -> Scale:
        labels = _UNITS.get(unit, (unit,))
        steps = min(_thousands(typical), len(labels) - 1 - already)
        return Scale(1000.0**steps, self._(labels[already + steps]))

    @cached_property
    def biomass(self) -> Scale:
        """The unit of catch and biomass."""
        history, curves = self["history"], self["sr_curves"]
        sizes = (
            [history.ssb, curves.ssb, self["yield_curve"].ssb]
            if self.ssb_is_biomass
            else [history.biomass]
        )
        return self._scale(self.stock.biomass_unit, sizes)

    def in_full(self, quantity: str) -> Scale:
        """The stored unit of `ssb` or `catch`, in which advice is written out."""
        unit = self.stock.ssb_unit if quantity == "ssb" else self.stock.biomass_unit
        return Scale(1.0, self._(unit or "input units"))

    @property
    def ssb_is_biomass(self) -> bool:
        """False where spawning output is counted in eggs."""
        return self.stock.ssb_unit == self.stock.biomass_unit

    @cached_property
    def ssb(self) -> Scale:
        """The unit of SSB."""
        if self.ssb_is_biomass:
            return self.biomass
        power, unit = 3 * _thousands([self["history"].ssb]), self._(self.stock.ssb_unit)
        return Scale(10.0**power, f"× 10{str(power).translate(_RAISED)} {unit}" if power else unit)

    @cached_property
    def recruits(self) -> Scale:
        """The unit of recruits."""
        unit = self.stock.numbers_unit
        sizes = [self["history"].recruits, self["sr_curves"].recruits]
        return self._scale("fish", sizes, _THOUSANDS[unit]) if unit else self._scale("", sizes)

    def quantity(self, name: str) -> tuple[str, float]:
        """The label, with its unit, and the divisor of a quantity in the projection tables."""
        _ = self._
        if name == "exploitation_rate":
            return _("Exploitation rate (%)"), 0.01
        if name == "f_ratio":
            return _("F / target F"), 1.0
        title, scale = {
            "ssb": (_("SSB"), self.ssb),
            "catch": (_("Catch"), self.biomass),
            "biomass": (_("Biomass"), self.biomass),
            "recruits": (_("Recruits"), self.recruits),
        }[name]
        return f"{title} ({scale.label})", scale.divisor

    def label(self, name: str) -> str:
        """The label of a quantity."""
        return self.quantity(name)[0]
