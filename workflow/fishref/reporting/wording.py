"""Where the shared pages and figures speak the language of the stock's framework."""

from collections.abc import Sequence
from typing import Any, Protocol

from fishref.config.shared import Entry
from fishref.config.stock import StockConfig
from fishref.references import resolve
from fishref.reporting.language import Translator
from fishref.reporting.results import Results


class Wording(Protocol):
    """Each framework has one of these. Its plain texts are in English, to be translated."""

    target: str
    limit: str
    above_target: str
    below_target: str
    below_limit: str
    beta: str
    """What the multiple of the rule's F is called."""
    catch_for: str
    """The heading of the rule's catch for a `{year}`."""
    f_column: str
    """The column of the per-recruit tables that F is drawn from."""
    f_label: str
    meeting_tables: Sequence[str]
    """The tables that a meeting uses, most used first."""

    def advised(self, advice: Any, _: Translator) -> tuple[str, float]:
        """The basis and the catch of a row of `advice`."""

    def beta_names(self, r: Results) -> dict[float, str]:
        """The name of each β that has one."""

    def about_catch(self, r: Results, abc: Any) -> str:
        """A sentence to go with a row of `abc`."""


def wording_of(config: StockConfig | Entry) -> Wording:
    """That of the stock's framework."""
    wording: Wording = resolve(config.chosen_framework.wording)()
    return wording
