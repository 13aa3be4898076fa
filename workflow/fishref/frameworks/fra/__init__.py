"""The framework of Japan's Fisheries Research and Education Agency: MSY, β and the ABC."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from fishref.frameworks.fra.stages import STAGES
from fishref.frameworks.protocol import Compared, Framework

if TYPE_CHECKING:
    from fishref.config.stock import StockConfig


class Fra(Framework):
    """Every scenario has its own reference points and rule, and β is held to two goals."""

    name = "fra"
    title = "FRA"
    stages = STAGES
    conventions = "frameworks.fra.conventions:FraConventions"
    wording = "frameworks.fra.wording:FraWording"
    check = "frameworks.fra.check:check"
    schemas = ()
    compared: Mapping[str, Compared] = {
        "reference_points": Compared(
            "reference points", ["scenario", "name"], ["ssb", "catch", "f_multiplier"]
        ),
        "largest_beta": Compared("advice", ["basis", "assumed", "truth"], ["beta"]),
    }
    averages_curves = False

    def prepare(self, values: dict[str, Any]) -> dict[str, Any]:
        """The stock file's own defaults are FRA's."""
        return values

    def check_pairs(self, config: "StockConfig", scenarios: Sequence[str]) -> None:
        """Any scenario can be the manager's."""
