"""A scenario's rule from its settings and its reference points, with the rule's own errors."""

from collections.abc import Callable

import numpy as np

from fishref.config.recruitment import PROXY_THRESHOLDS, Rule
from fishref.model.rules import PARTS
from fishref.model.stock import Reported
from fishref.notes import Note, note, phrase, warning
from fishref.reference.per_recruit import NOT_REACHED
from fishref.reference.stochastic import BATCHES, Point
from fishref.stages.output import Output

_STAND_INS = {"sb_limit": (0.5, "0.5SBmsy"), "sb_ban": (0.2, "0.2SBlimit")}
OWN_TARGETS = {
    "proxy": phrase(
        "The target F is {point}, which the assessment model itself uses in place of Fmsy."
    ),
    "no_msy": phrase(
        "The assessment's stock-recruit curve cannot support an MSY, so the target F is the "
        "model's own {point}, and not Fmsy."
    ),
    "assumed": phrase(
        "The assessment's stock-recruit curve cannot support an MSY, and the model names no other "
        "target, so {point} is assumed for the target F."
    ),
}
"""Why the scenario `assessment` does not follow MSY, by `Reported.target_basis`."""
PointOf = Callable[[str], Point]


def with_own_target(given: Rule, reported: Reported) -> tuple[Rule, list[Note]]:
    """The rule at the model's own target, if it has one and the stock file gives no F.

    The thresholds are those of any proxy, except where the stock file has changed them.
    """
    if not reported.target or given.f_multiplier is not None or given.f_at_age is not None:
        return given, []
    parts = {"f_multiplier": reported.target, "sb_target": reported.target} | PROXY_THRESHOLDS
    remark = (warning if reported.target_basis == "assumed" else note)(
        OWN_TARGETS[reported.target_basis],
        remedy=phrase("Give `control_rule.f_multiplier` to choose another."),
        point=reported.target,
    )
    return given.model_copy(update=parts | given.model_dump(exclude_defaults=True)), [remark]


def sources(given: Rule) -> dict[str, float | str]:
    """Each part of the rule: a number, or the name of the point that it comes from."""
    default = "MSY" if given.f_at_age is None else 1.0
    f_multiplier = default if given.f_multiplier is None else given.f_multiplier
    return {"f_multiplier": f_multiplier} | {key: getattr(given, key) for key in PARTS[1:]}


def within_reach(given: Rule, point: PointOf) -> tuple[Rule, list[Note]]:
    """The rule, with a stand-in for a usual limit or ban that no F brings the catch down to.

    That happens where recruitment hardly depends on SSB, or fish spawn before they are caught.
    """
    notes, usual = [], Rule()
    for key, (share, basis) in _STAND_INS.items():
        name = getattr(given, key)
        if name == getattr(usual, key) and point(name).reason == NOT_REACHED:
            above = "MSY" if key == "sb_limit" else given.sb_limit
            ssb = point(above).ssb if isinstance(above, str) else above
            given = given.model_copy(update={key: share * ssb})
            notes.append(
                warning(
                    "No F brings the catch down to {point}, so the rule takes {basis} for `{key}`. "
                    "Give `control_rule.{key}` to choose another basis.",
                    point=name,
                    basis=basis,
                    key=key,
                )
            )
    return given, notes


def bases(asked: Rule, taken: Rule) -> list[str]:
    """What each part of the rule rests on, where `taken` is `asked` brought `within_reach`."""
    return [
        _STAND_INS[part][1] if source != own else own if isinstance(own, str) else phrase("given")
        for (part, source), own in zip(sources(asked).items(), sources(taken).values(), strict=True)
    ]


def _field(part: str) -> str:
    return part if part == "f_multiplier" else "ssb"


def values(given: Rule, point: PointOf) -> dict[str, float]:
    """Each part of the rule; NaN where its point does not exist."""
    return {
        part: getattr(point(source), _field(part)) if isinstance(source, str) else source
        for part, source in sources(given).items()
    }


def add_errors(out: Output, table: str, name: str, given: Rule, point: PointOf) -> None:
    """Hand in each batch of replicates' share of the error in each part."""
    errors = {
        part: point(source).batch_errors.get(_field(part), 0.0) if isinstance(source, str) else 0.0
        for part, source in sources(given).items()
    }
    out.add(table, errors, name=name, batch=np.arange(BATCHES))
