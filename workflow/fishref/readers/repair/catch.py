"""The catch at age: what its table really holds, its equation, and the years that it lacks."""

import numpy as np

from fishref.notes import note, spans, warning
from fishref.readers import checks, conventions
from fishref.readers.conventions import unit_factor
from fishref.readers.repair.align import Aligned
from fishref.readers.repair.draft import Draft


def drop_shares(aligned: Aligned) -> None:
    """A statistical model's input has the catch's composition, which is no catch in numbers."""
    totals = np.nansum(aligned.values.get("catch", np.zeros((1, 1))), axis=1)
    totals = totals[totals > 0]
    if len(totals) > 2 and any(np.allclose(totals, whole, rtol=0.01) for whole in (1, 100)):
        del aligned.values["catch"]
        aligned.notes.append(
            note(
                "{source} holds shares and not numbers, so the catch comes from numbers and F.",
                source=aligned.tables.pop("catch").origin,
            )
        )


def blank_placeholders(aligned: Aligned) -> None:
    """A catch of 0 at every age, in a year with F, stands for one that is not known.

    Without a table, the catch is blank in all years.
    """
    values = aligned.values
    catch = values.setdefault("catch", np.full_like(values["m"], np.nan))
    is_zero = np.nan_to_num(catch).sum(axis=1) == 0
    is_fished = np.nan_to_num(values["f"]).max(axis=1) > 1e-3
    catch[is_zero & is_fished] = np.nan


def detect_early_end(draft: Draft) -> None:
    """Record whether the catch ends one year before the numbers do."""
    before, last = np.isfinite(draft.values["catch"][-2:])
    draft.catch_ends_early = bool(before.any() and not last.any())


def rescale(aligned: Aligned) -> None:
    """Bring a catch that is in another unit to that of the numbers."""
    values = aligned.values
    predicted = conventions.predicted_catch(values["numbers"], values["f"], values["m"], "baranov")
    factor = unit_factor(values["catch"], predicted)
    if factor != 1:
        values["catch"] /= factor
        aligned.notes.append(
            warning(
                "The catch at age is about {factor} times what numbers and F give: a likely unit "
                "slip. The catch was divided by that; check that the numbers are in the unit "
                "meant.",
                factor=f"{factor:g}",
            )
        )


def choose_equation(draft: Draft) -> None:
    """Take the stock file's catch equation, or else the input's, or else the one that fits."""
    values = draft.values
    stated = draft.options.catch_equation or draft.found.catch_equation
    detected, evidence = conventions.catch_equation(
        values["catch"], values["numbers"], values["f"], values["m"]
    )
    draft.catch_equation = stated or detected
    if not stated or (stated == detected and evidence.level == "note"):
        draft.notes.append(evidence)
    else:
        draft.notes.append(note("The catch equation is `{name}`, as stated.", name=stated))


def fill_from_equation(draft: Draft) -> None:
    """Check the catch against the catch equation, which then gives the catch that is missing."""
    values = draft.values
    predicted = conventions.predicted_catch(
        values["numbers"], values["f"], values["m"], draft.catch_equation
    )
    draft.notes += checks.catch(values["catch"], predicted, draft.years)
    blank = np.isnan(values["catch"]) & np.isfinite(predicted)
    if "catch" in draft.tables and blank.any():
        years = np.array(draft.years)[blank.any(axis=1)].tolist()
        draft.notes.append(
            note("Missing catches in {years} come from the catch equation.", years=spans(years))
        )
    values["catch"][blank] = predicted[blank]
