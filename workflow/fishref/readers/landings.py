"""The two parts of the catch: what is landed and what is discarded."""

import numpy as np

from fishref import remedies
from fishref.arrays import Array, ratio
from fishref.errors import InputError
from fishref.notes import note, phrase, warning
from fishref.readers.align import Aligned
from fishref.readers.conventions import log_ratios, misfit, predicted_catch, unit_factor
from fishref.readers.tables import AgeTable, Found

_PARTS = {"landings": "landed_weight", "discards": "discard_weight"}
_ADDS_UP = 0.1


def summed(table: AgeTable, aligned: Aligned) -> Array:
    """At the numbers' ages, with any older fish in the oldest."""
    values = table.values(aligned.years, aligned.ages)
    older = [age for age in table.ages if age > aligned.ages[-1]]
    values[:, -1] += np.nansum(table.values(aligned.years, older), axis=1)
    return values


def _expected(aligned: Aligned, counts: Array) -> Array:
    """The catch that numbers and F give, in the unit of these counts."""
    numbers, f, m = (aligned.values[name] for name in ("numbers", "f", "m"))
    expected = predicted_catch(numbers, f, m, "baranov")
    return expected * unit_factor(counts, expected)


def _add_discards(aligned: Aligned, given: dict[str, Array]) -> None:
    """A table that is named as the catch holds the landings, if F has room for the discards."""
    values, discards = aligned.values, np.nan_to_num(given["discards"])
    catch = values["catch"]
    expected, telling = _expected(aligned, catch), (catch > 0) & (discards > 0.05 * catch)
    if (
        misfit((catch + discards)[telling], expected[telling])
        < misfit(catch[telling], expected[telling]) / 2
    ):
        given["landings"], values["catch"] = catch, catch + discards
        if "discard_weight" in given and "catch_weight" in values:
            weights = given.setdefault("landed_weight", values["catch_weight"].copy())
            if misfit(weights, values["catch_weight"]) < 1e-3:
                thrown = discards * np.nan_to_num(given["discard_weight"] - weights)
                values["catch_weight"] = weights + np.nan_to_num(ratio(thrown, values["catch"]))
        aligned.notes.append(
            warning(
                "{source} holds only the landings, as numbers and F show. The discards were added.",
                remedy=remedies.CONFIRM,
                source=aligned.tables["catch"].origin,
            )
        )


def _whole_catch(aligned: Aligned, landed: Array, share: Array | None) -> Array:
    """The catch behind landings that have no table of discards."""
    expected = _expected(aligned, landed)
    if share is not None:
        return np.where(share > 0, ratio(landed, share), expected)
    totals = (np.nansum(table, axis=1) for table in (landed, expected))
    logs = log_ratios(*totals)
    if not logs.size or np.median(logs) > np.log(0.9):
        return landed
    aligned.notes.append(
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
        each, fish = (table.values(aligned.years, older) for table in (weights, counts))
        fish = np.where(each > 0, np.nan_to_num(fish), 0)
        mean = ratio(np.nansum(each * fish, axis=1), fish.sum(axis=1), np.nan)
        values[:, -1] = np.where(np.isnan(mean), values[:, -1], mean)
    return values


def _thousands(part: Array, whole: Array) -> float:
    """The power of 1,000 between two tables' totals, where they are that far apart."""
    both = np.isfinite(part + whole)
    times = float(ratio(part[both].sum(), whole[both].sum()))
    return 1000.0 ** round(np.log10(times) / 3) if times > 30 or 0 < times < 1 / 300 else 1.0


def _in_the_catchs_units(
    aligned: Aligned, given: dict[str, Array], tables: dict[str, AgeTable]
) -> None:
    values = aligned.values
    for name in [name for name in (*_PARTS, *_PARTS.values()) if name in given]:
        whole = values.get("catch" if name in _PARTS else "catch_weight")
        if whole is None:
            continue
        factor = (
            _thousands(given[name], whole) if name in _PARTS else unit_factor(given[name], whole)
        )
        if name == "discards":  # they may rightly be very few
            rest = np.maximum(whole - given.get("landings", whole), 0)
            has_room = np.nansum(rest) > 0.01 * np.nansum(whole)
            factor = _thousands(given[name], rest) if has_room else max(factor, 1.0)
        if factor != 1:
            given[name] = given[name] / factor
            aligned.notes.append(
                warning(
                    "The table of {table} is about {factor} times what the whole catch implies: a "
                    "likely unit slip. It was divided by that.",
                    remedy=remedies.MEND,
                    table=tables[name].title,
                    factor=f"{factor:g}",
                )
            )


def _share_of(aligned: Aligned, catch: Array, landed: Array, thrown: Array) -> Array:
    """A blank in either part is what the other leaves of the catch."""
    landed = np.where(np.isnan(landed), np.maximum(catch - thrown, 0), landed)
    parts = landed + np.where(np.isnan(thrown), np.fmax(catch - landed, 0), thrown)
    both = np.isfinite(parts + catch)
    times = float(ratio(parts[both].sum(), catch[both].sum(), 1.0))
    if abs(times - 1) > _ADDS_UP:
        parts = np.where(both, catch, parts)
        aligned.notes.append(
            warning(
                "Landings and discards add up to {share} of the catch in numbers. All of the catch "
                "that is not landed is taken for discards.",
                remedy=remedies.MEND,
                share=f"{times:.0%}",
            )
        )
    return np.minimum(ratio(landed, parts, 1.0), 1)


def split(aligned: Aligned, tables: dict[str, AgeTable], found: Found) -> dict[str, Array]:
    """`landed_share`, and the weights given for either part, where there are discards.

    Without a table of the whole catch, the landings and discards together become it.
    """
    given, values = {}, aligned.values
    counted_by = {weight: tables.get(part) for part, weight in _PARTS.items()}
    for name, table in tables.items():
        try:
            if name in counted_by:
                given[name] = _folded(
                    table, counted_by[name] or aligned.tables.get("catch"), aligned
                )
            else:
                given[name] = (
                    summed(table, aligned)
                    if name in _PARTS
                    else table.values(aligned.years, aligned.ages)
                )
        except InputError:
            found.unused.add(phrase("Not used, as they could not be read: {names}."), table.origin)
    _in_the_catchs_units(aligned, given, tables)
    if "catch" in values and "discards" in given:
        _add_discards(aligned, given)
    landed, thrown = (given.get(name, np.nan * values["numbers"]) for name in _PARTS)
    if "catch" not in values and "landings" in given:
        if "discards" in given:
            landed = np.where(thrown > 0, np.nan_to_num(landed), landed)
            values["catch"] = landed + np.nan_to_num(thrown)
        else:
            values["catch"] = _whole_catch(aligned, landed, given.get("landed_share"))
        aligned.notes.append(note("The catch at age is the landings and any discards."))
    if "catch" in values and given.keys() & _PARTS:
        if "landings" not in given:
            thrown = np.where(
                np.isfinite(thrown).any(axis=1, keepdims=True), np.nan_to_num(thrown), np.nan
            )
        given["landed_share"] = _share_of(aligned, values["catch"], landed, thrown)
    share = np.nan_to_num(given.get("landed_share", np.ones(1)), nan=1.0)
    if "catch_weight" not in values and "landed_weight" in given:
        kept, thrown = (
            np.nan_to_num(given.get(n, given["landed_weight"]))
            for n in ("landed_weight", "discard_weight")
        )
        mixed = share * kept + (1 - share) * thrown
        values["catch_weight"] = np.where(mixed > 0, mixed, np.nan)
        if share.min() < 0.99 and "discard_weight" not in given:
            aligned.notes.append(
                warning(
                    "The discards have no weights, and take the landings'.", remedy=remedies.SUPPLY
                )
            )
    if share.min() > 0.9999:
        return {}
    aligned.notes.append(note("Discards are part of every catch here. The landed share is kept."))
    return {n: given[n] for n in ("landed_share", "landed_weight", "discard_weight") if n in given}
