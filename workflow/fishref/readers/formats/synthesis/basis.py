"""The years and fleets on which a model's future rests."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fishref.arrays import Array
from fishref.errors import SettingError
from fishref.model.stock import YearRange
from fishref.notes import Note, note, phrase, spans, warning
from fishref.readers.formats.synthesis.layout import BYCATCH, Layout

_RECENT = 3


@dataclass(frozen=True, eq=False)
class Basis:
    """`years` are those kept, and `idle` the last of them, if any, without a directed catch.

    With `is_stored` the rows that the report stores for its benchmarks apply, and otherwise the
    biology of `life` and the selectivity of `fishing`. `is_fixed` marks the bycatch fleets whose
    F is not scaled with the others'.
    """

    years: list[int]
    life: YearRange
    fishing: YearRange
    idle: list[int]
    is_stored: bool
    is_cut: bool
    """Whether `assessment.years` leaves out years that the model's benchmarks may rest on."""
    is_fixed: Array

    @property
    def is_closed(self) -> bool:
        """One last year without a catch is often one whose catch was not yet known."""
        return len(self.idle) > 1


def _fixed_fleets(layout: Layout) -> Array:
    """The model's yield curve shows which bycatch fleets are fixed: they catch at an F of 0."""
    is_bycatch = np.isin(layout.fleets, layout.of_type(BYCATCH))
    if not is_bycatch.any() or layout.profile is None:
        return is_bycatch
    table, catches = layout.profile
    at_zero = catches[(table.fmult < 1e-4).to_numpy()].max(axis=0, initial=0)
    return np.asarray(is_bycatch & (at_zero > 0.01 * catches.max(axis=0)))


def _kept(years: list[int], asked: YearRange | None) -> list[int]:
    first, last = asked or (years[0], years[-1])
    if not years[0] <= first <= last <= years[-1]:
        raise SettingError(
            "assessment.years",
            f"The years {first}-{last} are not all in the model, which covers {spans(years)}.",
            "Choose years among those, or remove the key.",
        )
    return [year for year in years if first <= year <= last]


class _BenchmarkYears(NamedTuple):
    """The first and last year of their biology and of their fishing; empty where not known."""

    life: list[int]
    fishing: list[int]


def _benchmark_years(layout: Layout, kept: list[int]) -> _BenchmarkYears | None:
    """`None` if the benchmarks may rest on years that are not kept."""
    report = layout.report
    printed = [int(word) for word in report.words("Benchmark_years")]
    named = printed[:6] or [int(w) for w in report.words("RECRUITMENT_DIST_BENCHMARK_from_years")]
    # Where they are not printed, the benchmark years most likely end with the model's last.
    is_known = printed and set(named) <= set(layout.years)
    needed = named if is_known else layout.years[-1:]
    if not set(needed) <= set(kept):
        return None
    return _BenchmarkYears(life=named[:2], fishing=printed[4:6])


def _life_years(stated: list[int], kept: list[int]) -> YearRange:
    """The benchmarks' years if they are kept, or else the last year."""
    if stated and set(stated) <= set(kept):
        return stated[0], stated[1]
    return kept[-1], kept[-1]


def _fishing_years(stated: list[int], kept: list[int], fished: list[int]) -> YearRange:
    """The benchmarks' years if they are recent and fished, or else the last with a catch."""
    if stated and set(stated) <= set(kept):
        first = stated[0]
        last = stated[1]
        if last in kept[-_RECENT:] and any(first <= year <= last for year in fished):
            return first, last
    last = (fished or kept)[-1]
    return last, last


def _stores_benchmark_rows(layout: Layout) -> bool:
    stored = (layout.factor(name, layout.benchmark_year) for name in ("Fecund", "Asel2"))
    return any(layout.cube(rows, {"morph": layout.morphs}).any() for rows in stored)


def basis_of(layout: Layout, asked: YearRange | None) -> Basis:
    """The basis for the years that `assessment.years` keeps."""
    years = _kept(layout.years, asked)
    is_fixed = _fixed_fleets(layout)
    benchmarks = _benchmark_years(layout, years)
    is_cut = benchmarks is None
    stated = benchmarks or _BenchmarkYears([], [])
    has_catch = layout.dead_catch[:, ~is_fixed].any(axis=1)
    fished = [year for year in np.array(layout.years)[has_catch].tolist() if year in years]
    return Basis(
        years,
        _life_years(stated.life, years),
        _fishing_years(stated.fishing, years, fished),
        idle=[year for year in years if year > max(fished, default=years[0] - 1)],
        is_stored=_stores_benchmark_rows(layout) and not is_cut,
        is_cut=is_cut,
        is_fixed=is_fixed,
    )


def _fishing_note(basis: Basis, fished: str) -> Note:
    if basis.idle == basis.years:
        return warning(
            "No directed fleet has a catch in any year, so there is no current F and the "
            "benchmarks' F, if any, stands for it. It is not applied before the rule starts, "
            "unless `projection.fixed_f` says so.",
            remedy=phrase("Give a current F in `biology.f_current`."),
        )
    if basis.is_closed:
        return warning(
            "{idle} has no directed catch, so the fishery is taken to stay closed until the rule "
            "starts. `projection.fixed_f` or `f_current_years` opens it. Current F, of which "
            "other F are multiples, leaves the same SPR as the F of {years}.",
            idle=spans(basis.idle),
            years=fished,
        )
    if basis.idle:
        return warning(
            "{idle} has no directed catch. Current F leaves the same SPR as the F of {years}, and "
            "applies until the rule starts. If the fishery is closed, set `projection.fixed_f` to "
            "0 in those years.",
            idle=spans(basis.idle),
            years=fished,
        )
    return note(
        "Unless the stock file sets it, current F leaves the same SPR as the F of {years}.",
        years=fished,
    )


def describe(basis: Basis) -> list[Note]:
    """Where the future's biology and current F come from."""
    life, fished = (spans(list(range(a, b + 1))) for a, b in (basis.life, basis.fishing))
    if basis.is_stored:
        source = note(
            "Unless the stock file names other years, biology and selectivity are those of the "
            "model's benchmarks."
        )
    elif basis.is_cut:
        source = note(
            "`assessment.years` leaves out years that the model's benchmarks may rest on, so its "
            "B0 and MSY are not compared. Unless the stock file names other years, biology is "
            "that of {life} and selectivity that of {years}.",
            life=life,
            years=fished,
        )
    else:
        source = note(
            "The report stores no biology for benchmarks. Unless the stock file names other "
            "years, biology is that of {life} and selectivity that of {years}.",
            life=life,
            years=fished,
        )
    return [source, _fishing_note(basis, fished)]
