"""ICES's words, in its own report and in the pages and figures that the frameworks share."""

from typing import Any

import numpy as np

from fishref.notes import phrase
from fishref.reporting.language import Translator
from fishref.reporting.results import Results
from fishref.reporting.wording import Wording

BLIM_METHODS = {
    "segreg": phrase("Break of the segmented regression"),
    "bloss": phrase("Lowest SSB"),
    "large_year_class": phrase("Lowest SSB with a large year class"),
    "given": phrase("As given"),
}


def point(r: Results, name: str) -> float:
    """One of ICES's reference points."""
    return float(r.of("ices_reference_points", name, "name").value.iloc[0])


def fbar_label(r: Results) -> str:
    """The label of Fbar, with its ages."""
    ages = r["ices_history"].iloc[0]
    return r._("F (ages {first}–{last})", first=int(ages.first_age), last=int(ages.last_age))


def f_names(r: Results) -> dict[float, str]:
    """The point behind each multiple of Fmsy that the rule was run at."""
    names = ("Fmsy_lower", "Fmsy_upper", "Fmsy")  # where Fp05 caps both, it is called Fmsy
    betas = {point(r, name) / point(r, "Fmsy"): name.replace("_", " ") for name in names}
    return {beta: betas[beta] for beta in sorted(beta for beta in betas if beta > 0)}


class IcesWording(Wording):
    """MSY Btrigger and Blim, Fmsy and its range, and the catch scenarios."""

    target = "MSY Btrigger"
    limit = "Blim"
    above_target = phrase("Above MSY Btrigger")
    below_target = phrase("Below MSY Btrigger")
    below_limit = phrase("Below Blim")
    beta = phrase("Rule's F")
    catch_for = phrase("The rule's catch for {year}")
    f_column = "fbar"
    f_label = "Fbar"
    meeting_tables = (
        *("advice", "ices_catch_scenarios", "ices_interim", "ices_status", "plausibility"),
        *("ices_reference_points", "ices_blim", "ices_history", "risk", "mse_risk"),
        *("projection", "scenarios", "sr_models", "biology"),
    )

    def advised(self, advice: Any, _: Translator) -> tuple[str, float]:
        """The rule's catch, unless that leaves SSB below Blim."""
        if np.isnan(advice.catch_to_blim):
            return "Fmsy", advice.abc
        return "SSB = Blim" if advice.catch_to_blim else _("No fishing"), advice.catch_to_blim

    def beta_names(self, r: Results) -> dict[float, str]:
        """Fmsy and the ends of its range."""
        return f_names(r)

    def about_catch(self, r: Results, abc: Any) -> str:
        """Where it comes from, or what ICES would advise in its place."""
        advice = r["advice"].iloc[0]
        if abc.beta == advice.beta and np.isfinite(advice.catch_to_blim):
            return r._(
                "It leaves SSB below Blim, so ICES would advise no more than {catch}.",
                catch=r.in_full("catch")(advice.catch_to_blim),
            )
        return r._("From the catch scenarios.")
