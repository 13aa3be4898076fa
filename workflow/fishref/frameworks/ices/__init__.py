"""ICES's framework for stocks with an analytical assessment: its points, rule and advice sheet."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from fishref.errors import SettingError
from fishref.frameworks.ices import keys
from fishref.frameworks.ices.stages import STAGES
from fishref.frameworks.protocol import Compared, Framework

if TYPE_CHECKING:
    from fishref.config.stock import StockConfig


class Ices(Framework):
    """The first scenario gives the points and the rule. Any others are only truths."""

    name = "ices"
    title = "ICES"
    stages = STAGES
    conventions = "frameworks.ices.conventions:IcesConventions"
    wording = "frameworks.ices.wording:IcesWording"
    check = "frameworks.ices.check:check"
    schemas = ("frameworks.ices.tables:TABLES",)
    compared: Mapping[str, Compared] = {
        "ices_reference_points": Compared("reference points", ["name"], ["value"]),
        "ices_catch_scenarios": Compared("advice", ["name"], ["fbar", "catch", "ssb_next"]),
    }
    averages_curves = True

    def prepare(self, values: dict[str, Any]) -> dict[str, Any]:
        """Refuse FRA's own keys, and fill in the settings of ICES's usual simulation."""
        keys.refuse_unused(values)
        return keys.with_defaults(values)

    def check_pairs(self, config: "StockConfig", scenarios: Sequence[str]) -> None:
        """Only the first scenario can be the manager's."""
        if {pair.assumed for pair in config.mse.pairs or []} - {scenarios[0]}:
            problem = "With ICES only the first scenario has a rule to manage by."
            remedy = f"Make `assumed` {scenarios[0]} in every pair."
            raise SettingError("mse.pairs", problem, remedy)
