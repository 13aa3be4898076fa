"""FRA's words in the pages and figures that the frameworks share."""

from typing import Any

from fishref.notes import phrase
from fishref.reporting import formats as f
from fishref.reporting.language import Translator
from fishref.reporting.results import Results
from fishref.reporting.wording import Wording


class FraWording(Wording):
    """A target and a limit, β and the ABC."""

    target = phrase("Target")
    limit = phrase("Limit")
    above_target = phrase("Above the target")
    below_target = phrase("Below the target")
    below_limit = phrase("Below the limit")
    beta = "β"
    catch_for = phrase("ABC for {year}")
    f_column = "f_multiplier"
    f_label = phrase("F / current F")
    meeting_tables = (
        *("advice", "abc", "beta_summary", "largest_beta", "plausibility"),
        *("reference_points", "control_rules", "kobe", "projection", "projection_current_f"),
        *("risk", "robustness", "rule_comparison", "history", "scenarios", "sr_models", "biology"),
    )

    def advised(self, advice: Any, _: Translator) -> tuple[str, float]:
        """The ABC at the featured β."""
        return f"β = {f.plain(advice.beta)}", advice.abc

    def beta_names(self, r: Results) -> dict[float, str]:
        """Each goes by its number."""
        return {}

    def about_catch(self, r: Results, abc: Any) -> str:
        """Its interval."""
        unit = r.in_full("catch")
        return r._("90% interval: {low} to {high}.", low=unit(abc.abc_q05), high=unit(abc.abc_q95))
