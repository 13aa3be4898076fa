"""The two parts of the catch: what is landed and what is discarded."""

from collections.abc import Iterable, Iterator
from pathlib import PurePath

import numpy as np
import pandas as pd

from fishref import remedies
from fishref.arrays import Array, ratio
from fishref.errors import InputError
from fishref.notes import Note, note, spans, warning
from fishref.readers.checks import odd_gaps
from fishref.readers.conventions import log_ratios, misfit, predicted_catch, unit_factor
from fishref.readers.parse import labels
from fishref.readers.parse.tables import AgeTable
from fishref.readers.repair import harvest_rates, placeholders
from fishref.readers.repair.align import Aligned
from fishref.readers.repair.draft import Draft
from fishref.readers.unused import NOT_A_TABLE, UNREADABLE, left_unread

_PARTS = {"landings": "landed_weight", "discards": "discard_weight"}
_ADDS_UP = 0.1


def summed(table: AgeTable, aligned: Aligned) -> Array:
    """At the numbers' ages, with any older fish in the oldest."""
    values = table.values(aligned.years, aligned.ages)
    older = [age for age in table.ages if age > aligned.ages[-1]]
    values[:, -1] += np.nansum(table.values(aligned.years, older), axis=1)
    return values


def _expected(draft: Draft, counts: Array) -> Array:
    """The catch that numbers and F give, in the unit of these counts."""
    numbers, f, m = (draft.values[name] for name in ("numbers", "f", "m"))
    to_f = harvest_rates.conversion(draft)
    expected = predicted_catch(numbers, to_f(f, m) if to_f else f, m, "baranov")
    return expected * unit_factor(counts, expected)


def _add_discards(draft: Draft, given: dict[str, Array]) -> None:
    """A table that is named as the catch holds the landings, if F has room for the discards."""
    values = draft.values
    discards = np.nan_to_num(given["discards"])
    catch = values["catch"]
    expected = _expected(draft, catch)
    telling = (catch > 0) & (discards > 0.05 * catch)
    if (
        misfit((catch + discards)[telling], expected[telling])
        < misfit(catch[telling], expected[telling]) / 2
    ):
        given["landings"] = catch
        values["catch"] = catch + discards
        if "discard_weight" in given and "catch_weight" in values:
            weights = given.setdefault("landed_weight", values["catch_weight"].copy())
            if misfit(weights, values["catch_weight"]) < 1e-3:
                thrown = discards * np.nan_to_num(given["discard_weight"] - weights)
                values["catch_weight"] = weights + np.nan_to_num(ratio(thrown, values["catch"]))
        draft.notes.append(
            warning(
                "{source} holds only the landings, as numbers and F show. The discards were added.",
                remedy=remedies.CONFIRM,
                source=draft.tables["catch"].origin,
            )
        )


def _whole_catch(draft: Draft, landed: Array, share: Array | None) -> Array:
    """The catch behind landings that have no table of discards."""
    expected = _expected(draft, landed)
    if share is not None:
        return np.where(share > 0, ratio(landed, share), expected)
    totals = (np.nansum(table, axis=1) for table in (landed, expected))
    logs = log_ratios(*totals)
    if not logs.size or np.median(logs) > np.log(0.9):
        return landed
    draft.notes.append(
        warning(
            "The landings are {share} of the catch that numbers and F give. The rest is taken for "
            "discards, and is part of every catch here.",
            remedy=remedies.CONFIRM,
            share=f"{np.exp(np.median(logs)):.0%}",
        )
    )
    return np.where(np.isnan(expected), landed, expected)


def _folded(weights: AgeTable, counts: AgeTable | None, aligned: Aligned) -> Array:
    """At the numbers' ages. The oldest has the mean weight of all the fish that it holds."""
    values = weights.values(aligned.years, aligned.ages)
    older = [age for age in weights.ages if age >= aligned.ages[-1]]
    if counts and len(older) > 1:
        older_weights, fish = (table.values(aligned.years, older) for table in (weights, counts))
        fish = np.where(older_weights > 0, np.nan_to_num(fish), 0)
        mean = ratio(np.nansum(older_weights * fish, axis=1), fish.sum(axis=1), np.nan)
        values[:, -1] = np.where(np.isnan(mean), values[:, -1], mean)
    return values


def _carried_on(weights: Array) -> Array:
    """A year without a weight has that of the year before."""
    return pd.DataFrame(np.where(weights > 0, weights, np.nan)).ffill().to_numpy(copy=True)


def _thousands(part: Array, whole: Array) -> float:
    """The power of 1,000 between two tables' totals, where most years are that far apart."""
    logs = log_ratios(*_yearly(part, whole))
    if not logs.size:
        return 1.0
    times = float(np.exp(min(np.quantile(logs, [0.25, 0.75]), key=abs)))
    return 1000.0 ** round(np.log10(times) / 3) if times > 30 or times < 1 / 300 else 1.0


def _yearly(*tables: Array) -> list[Array]:
    """Each table's totals by year, over the cells that all of them have."""
    known = np.isfinite(np.sum(tables, axis=0))
    return [np.where(known, table, 0).sum(axis=1) for table in tables]


def _discards_slip(draft: Draft, given: dict[str, Array]) -> float:
    """Without a table of the catch: the power of 1,000 that makes the parts add up to F's catch."""
    if "landings" not in given:
        return 1.0
    landed, thrown = (np.nan_to_num(given[name]) for name in _PARTS)
    expected = _expected(draft, landed)
    factor = _thousands(thrown, np.maximum(expected - landed, 0))
    if factor > 1 and thrown.sum() < 3 * np.nansum(expected):  # F may still be a harvest rate
        return 1.0
    before, after = (misfit((landed + thrown / x).sum(1), expected.sum(1)) for x in (1, factor))
    return factor if after < before / 2 else 1.0


def _discards_that_stop(draft: Draft, landed: Array, thrown: Array) -> Array:
    """A later year without discards has the last share landed, if numbers and F bear that out."""
    expected = _expected(draft, landed)
    thrown = thrown.copy()
    filled = []
    landed = np.nan_to_num(landed)
    for row in range(1, len(thrown)):
        if np.isnan(thrown[row]).all() and np.nansum(thrown[row - 1]) > 0 and landed[row].any():
            per_landed = ratio(np.nan_to_num(thrown[row - 1]), landed[row - 1])
            unseen = np.nan_to_num(expected[row]) * (thrown[row - 1] > 0)
            guess = np.where(landed[row] * landed[row - 1] > 0, landed[row] * per_landed, unseen)
            if np.nansum(expected[row]) - landed[row].sum() > guess.sum() / 2:
                thrown[row] = guess
                filled.append(draft.years[row])
    if filled:
        draft.notes.append(
            warning(
                "The discards of {years} are missing, but numbers and F have room for them. They "
                "take the share of the year before.",
                remedy=remedies.SUPPLY,
                years=spans(filled),
            )
        )
    return thrown


def _in_the_catchs_units(
    draft: Draft, given: dict[str, Array], tables: dict[str, AgeTable]
) -> None:
    values = draft.values
    for name in [name for name in (*_PARTS, *_PARTS.values()) if name in given]:
        if name not in _PARTS:
            whole = values.get("catch_weight", values["weight"])
            factor = unit_factor(given[name], whole)
        elif "catch" not in values:
            factor = _discards_slip(draft, given) if name == "discards" else 1.0
        elif name == "landings":
            factor = _thousands(given[name], values["catch"])
        else:  # discards may rightly be very few
            whole = values["catch"]
            rest = np.maximum(whole - given.get("landings", whole), 0)
            has_room = np.nansum(rest) > 0.01 * np.nansum(whole)
            factor = (
                _thousands(given[name], rest)
                if has_room
                else max(_thousands(given[name], whole), 1.0)
            )
        if factor != 1:
            given[name] = given[name] / factor
            draft.notes.append(
                warning(
                    "The table of {table} is about {factor} times what the whole catch implies: a "
                    "likely unit slip. It was divided by that.",
                    remedy=remedies.MEND,
                    table=tables[name].title,
                    factor=f"{factor:g}",
                )
            )


def _likeliest_share(catch: Array, landed: Array, thrown: Array, usual: float) -> Array:
    """One year's share from two of its three tables: those that come nearest to the usual one."""
    pairs = [(landed, catch), (catch - thrown, catch), (landed, landed + thrown)]
    part, whole = min(
        pairs, key=lambda pair: abs(ratio(np.nansum(pair[0]), np.nansum(pair[1]), np.inf) - usual)
    )
    return np.clip(ratio(part, whole, 1.0), 0, 1)


def _few_landed(aligned: Aligned, catch: Array, share: Array) -> None:
    """Without a second part to add up with, landings that are too few show only beside others."""
    landed, caught = _yearly(catch * share, catch)
    yearly = ratio(landed, caught, np.nan)
    known = np.isfinite(yearly)
    if known.any() and (few := yearly < np.median(yearly[known]) / 30).any():
        aligned.notes.append(
            warning(
                "In {years} next to none of the catch is landed, unlike in other years.",
                remedy=remedies.MEND,
                years=spans(np.array(aligned.years)[few].tolist()),
            )
        )


def _share_of(aligned: Aligned, catch: Array, landed: Array, thrown: Array) -> Array:
    """A blank in either part is what the other leaves of the catch."""
    landed = np.where(np.isnan(landed), np.maximum(catch - thrown, 0), landed)
    thrown = np.where(np.isnan(thrown), np.fmax(catch - landed, 0), thrown)
    parts, years = landed + thrown, np.array(aligned.years)
    odd = odd_gaps(parts, catch, _ADDS_UP) > 0
    added, whole = _yearly(parts, catch)
    times = float(ratio(added[~odd].sum(), whole[~odd].sum(), 1.0))
    if abs(times - 1) > _ADDS_UP:
        parts = np.where(np.isfinite(parts + catch), catch, parts)
        aligned.notes.append(
            warning(
                "Landings and discards add up to {share} of the catch in numbers, and miss it by "
                "over 10% in {years}. All of the catch that is not landed is taken for discards.",
                years=spans(years[abs(ratio(added, whole, 1.0) - 1) > _ADDS_UP].tolist()),
                remedy=remedies.MEND,
                share=f"{times:.0%}",
            )
        )
    share = np.minimum(ratio(landed, parts, 1.0), 1)
    if odd.any():
        kept, caught = _yearly(catch * share, catch)
        usual = float(ratio(kept[~odd].sum(), caught[~odd].sum(), 1.0))
        for row in np.flatnonzero(odd):
            share[row] = _likeliest_share(catch[row], landed[row], thrown[row], usual)
        aligned.notes.append(
            warning(
                "In {years} the landings and discards do not add up to the catch in numbers. The "
                "landed share comes from the two tables that are most like the other years.",
                remedy=remedies.MEND,
                years=spans(years[odd].tolist()),
            )
        )
    _few_landed(aligned, catch, share)
    return share


def _read_parts(draft: Draft) -> dict[str, Array]:
    """The tables of landings and discards at the numbers' years and ages, if they can be read."""
    tables = draft.landings_tables
    counted_by = {weight: tables.get(part) for part, weight in _PARTS.items()}
    given = {}
    for name, table in tables.items():
        try:
            if name in counted_by:
                given[name] = _folded(table, counted_by[name] or draft.tables.get("catch"), draft)
            elif name in _PARTS:
                given[name] = summed(table, draft)
            else:
                given[name] = table.values(draft.years, draft.ages)
        except InputError as error:
            if name == "landed_weight" and "catch_weight" not in draft.values:
                raise  # every catch would be weighed by it
            draft.found.unused.add(UNREADABLE, table.origin)
            draft.notes.append(left_unread(table.title, error))
    return given


def _catch_from_parts(draft: Draft, given: dict[str, Array]) -> None:
    """The landings and any discards together become the catch."""
    landed = given["landings"]
    if "discards" in given:
        thrown = _discards_that_stop(draft, landed, given["discards"])
        landed = np.where(thrown > 0, np.nan_to_num(landed), landed)
        given |= {"landings": landed, "discards": thrown}
        draft.values["catch"] = landed + np.nan_to_num(thrown)
    else:
        draft.values["catch"] = _whole_catch(draft, landed, given.get("landed_share"))
    draft.notes.append(note("The catch at age is the landings and any discards."))


def _landed_share(draft: Draft, given: dict[str, Array]) -> Array:
    """The share of the catch that is landed, from the landings, the discards or both."""
    blank = np.nan * draft.values["numbers"]
    landed = given.get("landings", blank)
    thrown = given.get("discards", blank)
    if "landings" not in given:
        has_discards = np.isfinite(thrown).any(axis=1, keepdims=True)
        thrown = np.where(has_discards, np.nan_to_num(thrown), np.nan)
    elif table := draft.landings_tables.get("landings"):
        # Fish that are too young for the table of landings are not landed.
        too_young = np.less(draft.ages, min(table.ages)) & np.isnan(thrown)
        has_landings = np.isfinite(landed).any(axis=1, keepdims=True)
        landed = np.where(too_young & has_landings, 0.0, landed)
    return _share_of(draft, draft.values["catch"], landed, thrown)


def _catch_weights_from_parts(aligned: Aligned, given: dict[str, Array], share: Array) -> None:
    """The mean weight of the landings and the discards becomes that of the catch."""
    for name in _PARTS.values():
        if name in given:
            given[name] = _carried_on(given[name])
    landed = given["landed_weight"]
    thrown = given.get("discard_weight", landed)
    mixed = share * np.where(landed > 0, landed, thrown)
    mixed += (1 - share) * np.where(thrown > 0, thrown, landed)
    aligned.values["catch_weight"] = np.where(mixed > 0, mixed, np.nan)
    if share.min() < 0.99 and "discard_weight" not in given:
        aligned.notes.append(
            warning("The discards have no weights, and take the landings'.", remedy=remedies.SUPPLY)
        )


def split_catch(draft: Draft) -> None:
    """Find the landed share, and the weights given for either part, where there are discards.

    Without a table of the whole catch, the landings and discards together become it.
    """
    values = draft.values
    given = _read_parts(draft)
    placeholders.blank_parts(draft, given)
    _in_the_catchs_units(draft, given, draft.landings_tables)
    if "catch" in values and "discards" in given:
        _add_discards(draft, given)
    if "catch" not in values and "landings" in given:
        _catch_from_parts(draft, given)
    if "catch" in values and given.keys() & _PARTS:
        given["landed_share"] = _landed_share(draft, given)
    share = np.nan_to_num(given.get("landed_share", np.ones(1)), nan=1.0)
    if "catch_weight" not in values and "landed_weight" in given:
        _catch_weights_from_parts(draft, given, share)
    draft.landed = {}
    if share.min() > 0.9999:
        return
    draft.notes.append(note("Discards are part of every catch here. The landed share is kept."))
    kept = ("landed_share", "landed_weight", "discard_weight")
    draft.landed = {name: given[name] for name in kept if name in given}


def add_to_tables(draft: Draft) -> None:
    """Put the landed share and the parts' weights among the other values."""
    draft.values |= draft.landed


def passed_over(notes: Iterable[Note]) -> Iterator[str]:
    """The files and sheets that are named as part of the catch at age, and could not be used."""
    for unused in notes:
        if unused.template not in (UNREADABLE, NOT_A_TABLE):
            continue
        for name in unused.values["names"].split("; "):
            stem = PurePath(name.rpartition(": ")[2]).name
            if ": " not in name:  # It is a file, with an ending, and not a sheet in one.
                stem = stem.rsplit(".", 1)[0]
            named = labels.quantity(stem)
            may_be_totals = unused.template == NOT_A_TABLE and stem.casefold() in _PARTS
            if named and named.quantity in labels.LANDINGS and not may_be_totals:
                yield name
