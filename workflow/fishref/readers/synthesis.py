"""A stock from Stock Synthesis's Report.sso, versions 3.24 and 3.30.

Only numbers, catch and biology are used, never the report's own F or depletion, whose bases vary.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from fishref import size_limits
from fishref.arrays import Array, ratio
from fishref.errors import InputError, SettingError
from fishref.model.curves import Curve, from_steepness
from fishref.model.population import Population
from fishref.model.recruits import RecruitmentModel
from fishref.model.stock import AtAge, Benchmark, Reported, Stock, YearRange
from fishref.notes import Note, note, phrase, spans, warning
from fishref.readers import checks, seasons
from fishref.readers.binary import foreign_errors
from fishref.readers.options import Assessment, Units
from fishref.readers.synthesis_report import Report

_NOT_SETTABLE = ("catch_equation", "plus_group", "f_before_spawning", "m_before_spawning")
_RICKER, _BEVERTON_HOLT = "2", "3"


def _cube(
    frame: pd.DataFrame, axes: Mapping[str, Sequence[int]], ages: int, fill: float = 0.0
) -> Array:
    """A table's values at age as an array over the given labels; other rows are dropped."""
    places = [pd.Index(labels).get_indexer(frame[name]) for name, labels in axes.items()]
    wanted = np.all([place >= 0 for place in places], axis=0)
    cube = np.full([*map(len, axes.values()), ages], fill)
    values = frame[[str(age) for age in range(ages)]].to_numpy(dtype=float)
    cube[tuple(place[wanted] for place in places)] = values[wanted]
    return cube


def _carried_forward(cube: Array, otherwise: Array) -> Array:
    """Biology is printed only for years in which it may change."""
    for year in range(len(cube)):
        missing = ~np.any(cube[year] > 0, axis=-1)
        cube[year][missing] = (
            cube[year - 1] if year else np.broadcast_to(otherwise, cube.shape[1:])
        )[missing]
    return cube


class _Model:
    """The report's dimensions and its tables at age."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self.series = report.table("TIME_SERIES", "Area Yr Era")
        self.numbers = report.table("NUMBERS_AT_AGE", "Area Bio_Pattern")
        self.catch = report.table("CATCH_AT_AGE", "Area Fleet")
        if "type" in self.catch:
            self.catch = self.catch[self.catch["type"] == "dead"]
        assessed = self.numbers[self.numbers.era == "TIME"]
        self.ages = sum(name.isdigit() for name in self.numbers)
        self.years, self.seasons, self.areas, self.morphs = (
            sorted(set(assessed[name])) for name in ("yr", "seas", "area", "morph")
        )
        if self.ages > size_limits.AGES or len(self.years) > size_limits.YEARS:
            ages, years = size_limits.AGES, size_limits.YEARS
            problem = f"The model is beyond the limit of {ages} ages or {years} years."
            raise InputError(str(report.path), problem, "Check that this is the right file.")
        self.sex_of_morph = assessed.groupby("morph").sex.first().to_numpy() - 1
        self.durations = np.array(report.words("Season_Durations"), dtype=float)
        self.fleets = sorted(set(self.catch.fleet))

    def numbers_at(self, timing: str, years: Sequence[int]) -> Array:
        rows = self.numbers[self.numbers["beg/mid"] == timing]
        axes = {"yr": years, "seas": self.seasons, "area": self.areas, "morph": self.morphs}
        return _cube(rows, axes, self.ages)

    def seasonal(self) -> seasons.Seasonal:
        report, ages = self.report, self.ages
        by_year, by_morph = {"yr": self.years}, {"morph": self.morphs}
        by_fleet = by_year | {"seas": self.seasons, "fleet": self.fleets} | by_morph
        last = report.table(
            "Biology_at_age_in_endyr" + "_with_CV" * (not report.has("Biology_at_age_in_endyr")),
            "Seas Morph",
        )

        def final(column: str) -> Array:
            table = last.pivot_table(column, ["seas", "morph"], "age").rename(columns=str)
            return _cube(table.reset_index(), {"seas": self.seasons} | by_morph, ages)

        factors = report.table("AGE_SELEX", "Factor Fleet", "Fecund |bodywt ", r"\S+ +(?:\d+|NA) ")
        fecund = factors[factors.factor == "Fecund"]
        spawning = self.seasons.index(fecund.seas.iloc[0])
        weight = np.zeros((len(self.years), len(self.morphs), ages))
        if report.has("MEAN_BODY_WT"):
            begin = report.table("MEAN_BODY_WT", "Morph Yr Seas")
            weight = _cube(begin[begin.seas == self.seasons[0]], by_year | by_morph, ages)

        numbers = self.numbers_at("B", self.years)
        catch = _cube(self.catch, by_fleet, ages)
        area_of_fleet = np.searchsorted(self.areas, self.catch.groupby("fleet").area.first())
        m = np.broadcast_to((final("m") * self.durations[:, None, None])[:, None], numbers.shape)
        if report.after("TIME_SERIES", "(Continuous_F)", 200):
            m = _implied_m(numbers, self.numbers_at("M", self.years), catch, area_of_fleet, m)
        month = float((report.words("Spawn_month") or ["1"])[0])
        into_season = (month - 1) / 12 - self.durations[:spawning].sum()
        return seasons.Seasonal(
            numbers=numbers,
            m=m,
            catch=catch,
            catch_weight=_carried_forward(
                _cube(factors[factors.factor == "bodywt"], by_fleet, ages), final("wt_mid")[:, None]
            ),
            weight=_carried_forward(weight, final("wt_beg")[0]),
            fecundity=_carried_forward(
                _cube(fecund, by_year | by_morph, ages), final("mat*fecund")[spawning]
            )
            * (self.sex_of_morph == 0)[:, None],
            sex_of_morph=self.sex_of_morph,
            area_of_fleet=area_of_fleet,
            spawning_season=spawning,
            spawning_time=float(np.clip(into_season / self.durations[spawning], 0, 1)),
        )

    def totals(self, column: str) -> Array:
        """A column of TIME_SERIES, summed over areas and seasons, for each assessed year."""
        return self.series.groupby("yr")[column].sum().reindex(self.years).to_numpy()

    def equilibrium(self, era: str) -> Array:
        """Numbers in the VIRG or INIT era, `[sex, age]`."""
        year = self.numbers.yr[self.numbers.era == era].iloc[0]
        entering = seasons.entrants(self.numbers_at("B", [year]))
        return seasons.by_sex(entering.sum(axis=(0, 1, 2)), self.sex_of_morph)


def _implied_m(
    begin: Array, middle: Array, catch: Array, area_of_fleet: Array, printed: Array
) -> Array:
    """M from the fall in numbers by mid-season, where it is not the M printed for the last year."""
    z = -2 * np.log(np.where(middle > 0, ratio(middle, begin, 1.0), 1.0))
    caught = np.stack(
        [catch[:, :, area_of_fleet == area].sum(axis=2) for area in range(begin.shape[2])], axis=2
    )
    implied = z * (1 - ratio(caught, begin * -np.expm1(-z)))
    return np.where((implied > 0) & (abs(implied - printed) > 1e-4), implied, printed)


def _is_biomass(report: Report, fecundity_per_weight: Array) -> bool:
    """Whether spawning output is mature female biomass, as opposed to eggs."""
    slope, power = report.parameter(r"Eggs/kg_slope\S*"), report.parameter(r"Eggs_exp_wt\S*")
    scalar = report.parameter(r"Eggs(?:/kg_inter|_scalar)\S*")
    by_weight = scalar is None or (scalar == 1 and (slope == 0 or power == 1))
    return bool(by_weight and 0.3 < fecundity_per_weight.max() < 1.5)


def _at_age(model: _Model, notes: list[Note]) -> tuple[AtAge, bool]:
    tables = seasons.pool(model.seasonal())
    first = int(np.argmax(tables["numbers"].any(axis=(0, 1))))
    tables = {name: values[..., first:] for name, values in tables.items()}
    biomass, fecundity = tables.pop("catch_biomass"), tables.pop("fecundity")
    if first == 0:
        fecundity[..., 0] = 0  # this year's recruits are not there yet when their parents spawn
    # Discards make the dead fish lighter than the selected ones whose weights are printed.
    dead = np.stack([model.totals(f"dead(b):_{fleet}") for fleet in model.fleets], axis=1)
    biomass *= ratio(dead, biomass.sum(axis=(2, 3)), 1.0)[..., None, None]
    relative = ratio(fecundity, tables["weight"])
    maturity = ratio(relative, relative.max(axis=(1, 2), keepdims=True))
    names = model.report.fleet_names()
    recruits = tables["numbers"][-1, :, 0]
    at_age = AtAge(
        years=np.array(model.years),
        first_age=first,
        plus_group=True,
        catch_equation="baranov",
        maturity=maturity,
        spawning_weight=ratio(fecundity, maturity),
        catch_weight=ratio(biomass, tables["catch"]),
        recruit_share=recruits / recruits.sum(),
        sexes=("female", "male") if len(recruits) == 2 else ("all",),
        fleets=tuple(names[fleet - 1] for fleet in model.fleets),
        **tables,
    )
    share = np.median(model.totals("spawnbio") / at_age.history().ssb)
    if len(recruits) == 1 and 0.3 < share < 0.7:
        notes.append(
            note("The model has one sex, of which {share} counts as female.", share=f"{share:.0%}")
        )
        at_age = replace(at_age, spawning_weight=at_age.spawning_weight * share)
    return at_age, _is_biomass(model.report, relative[-1, 0, -2:])


def _benchmark_years(model: _Model) -> tuple[YearRange, YearRange]:
    """The years of biology and of fishing behind the report's own reference points."""
    report, last = model.report, model.years[-1]
    printed = report.words("Benchmark_years")
    biology = printed[:2] or report.words("RECRUITMENT_DIST_BENCHMARK_from_years")
    fishing = printed[4:6] or report.after("AGE_SELEX", r"With_MeanSel_From: (\d+) - (\d+)")

    def within(words: Sequence[str]) -> YearRange:
        years = [int(word) for word in words]
        return (years[0], years[1]) if years and set(years) <= set(model.years) else (last, last)

    return within(biology), within(fishing)


def _recruitment(
    model: _Model, spr0: float, tables: AtAge, notes: list[Note]
) -> RecruitmentModel | None:
    report = model.report
    found = report.after("SPAWN_RECRUIT", r"Function: *(\d+)|(\d+) +# SR_Function", 200)
    function = next(filter(None, found), "none")
    shape, log_r0 = (
        report.parameter(r"SR_BH_steep|SR_Ricker(?:_beta)?"),
        report.parameter(r"SR_LN\(R0\)"),
    )
    if function not in (_RICKER, _BEVERTON_HOLT) or shape is None or log_r0 is None:
        notes.append(
            warning(
                "The model's stock-recruit function ({code}) is neither Beverton-Holt nor Ricker, "
                "so there is no scenario `assessment`. The fitted curves are used.",
                code=function,
            )
        )
        return None
    # Recruits that settle within a season are printed as they would be at its start.
    printed = tables.numbers[:, :, 0].sum() / model.totals("recruit_0").sum()
    r0 = float(np.exp(log_r0)) * (
        printed if tables.first_age == 0 and abs(printed - 1) > 1e-3 else 1
    )
    if function == _RICKER:
        curve, a, b = Curve("RI"), float(np.exp(shape)) / spr0, shape / (r0 * spr0)
    else:
        curve, (a, b) = Curve("BH"), from_steepness(Curve("BH"), shape, r0, spr0)
    sigma, rho = report.parameter("SR_sigmaR") or 0.0, report.parameter("SR_autocorr") or 0.0
    notes.append(
        note(
            "The scenario `assessment` is the model's own {curve} curve: R0 {r0}, steepness "
            "parameter {steepness} and σR {sigma}.",
            curve=curve.name, r0=f"{r0:.6g}", steepness=f"{shape:g}", sigma=f"{sigma:g}",
        )
    )  # fmt: skip
    return RecruitmentModel(curve, a, b, sigma * (1 - rho**2) ** 0.5, rho)


def _structure(model: _Model, is_biomass: bool, years: tuple[YearRange, YearRange]) -> list[Note]:
    counts = {name: len(getattr(model, name)) for name in ("seasons", "morphs", "areas", "fleets")}
    biology, fishing = (spans(list(range(first, last + 1))) for first, last in years)
    notes = [
        note(
            "Seasons: {seasons}; morphs: {morphs}; areas: {areas}; fleets: {fleets}. They were "
            "pooled to yearly rates by sex and fleet, with F from catch and numbers by Baranov's "
            "equation.",
            **counts,
        ),
        note(
            "Unless the stock file names other years, biology is that of {biology} and current F "
            "that of {fishing}, as in the model's benchmarks.",
            biology=biology,
            fishing=fishing,
        ),
    ]
    if counts["areas"] > 1:
        notes.append(
            warning(
                "The {areas} areas were pooled. One pooled stock can be depleted evenly where "
                "separate areas cannot, so MSY may differ from the model's own.",
                areas=counts["areas"],
            )
        )
    if model.durations.sum() < 0.9 or not 1800 < model.years[-1] < 2200:
        notes.append(
            warning(
                "The model's years are not calendar years; they are probably quarters. Every year, "
                "age, rate and catch here is per model step, including MSY and the ABC."
            )
        )
    if not is_biomass:
        notes.append(note("SSB is the model's spawning output, such as eggs, and not a weight."))
    if model.report.parameter(r"Herm\S*") is not None:
        notes.append(warning("The model has sex change, which the projections leave out."))
    return notes


def _own_points(report: Report) -> dict[str, float]:
    """Its unfished SSB and, unless a proxy stands in for Fmsy, its MSY and the SSB there."""
    labels = {"B0": "SSB_unfished"}
    if re.search(r"MSY_basis:_(find_Fmsy|calculate_FMSY)", report.text):
        labels |= {"MSY": "(?:Dead_Catch|TotYield)_MSY", "SBmsy": "SSB_MSY"}
    words = {name: "".join(report.words(label)[:1]) for name, label in labels.items()}
    return {name: float(word) for name, word in words.items() if re.fullmatch(r"\d[\d.e+-]*", word)}


def _some_years(tables: AtAge, years: YearRange | None) -> AtAge:
    if years is None:
        return tables
    rows = tables.rows(years)
    by_year = {k: v[rows] for k, v in vars(tables).items() if k == "years" or np.ndim(v) > 2}
    return replace(tables, **by_year)


def read(report: Report, options: Assessment, units: Units) -> Stock:
    """The assessed years, with the model's own curve and benchmark years."""
    remedy = "Check that this is a complete Report.sso of Stock Synthesis 3.24 or 3.30."
    fixed = [key for key in _NOT_SETTABLE if getattr(options, key) is not None]
    if fixed or units.tonnes_per_unit != 1 or units.numbers not in (None, "thousand"):
        problem = "Stock Synthesis settles this itself, and works in thousands of fish, kg and t."
        raise SettingError(
            f"assessment.{fixed[0]}" if fixed else "units", problem, "Remove the key."
        )
    with foreign_errors(report.path, "report", remedy):
        model, notes = _Model(report), list[Note]()
        tables, is_biomass = _at_age(model, notes)
        if not all(
            np.isfinite(v).all() for v in vars(tables).values() if isinstance(v, np.ndarray)
        ):
            raise report.error("NUMBERS_AT_AGE", "Some numbers, catches or weights are missing.")
        years = _benchmark_years(model)
        recruitment = _recruitment(model, Population(tables.biology(*years)).spr0, tables, notes)
        main = report.after(
            "SPAWN_RECRUIT", r"(\d+) (\d+) main_recdev|main_recdev:start_end: (\d+) (\d+)", 6000
        )
        first, last = [int(year) + tables.first_age for year in main if year] or [0, 9999]
        estimated = (first, last)
        own_ssb = dict(zip(model.years, model.totals("spawnbio"), strict=True))
        virgin, initial = (
            model.equilibrium(era)[:, tables.first_age :] for era in ("VIRG", "INIT")
        )
        unfished = ratio(virgin / virgin[:, 0].sum(), initial / initial[:, 0].sum(), 1.0)
        if options.years:
            tables = _some_years(tables, options.years)
            if not all(
                options.years[0] <= year <= options.years[1] for pair in years for year in pair
            ):
                years = ((options.years[1],) * 2,) * 2
        starts_with_model = tables.years[0] == model.years[0]
    history = tables.history()
    notes = [*_structure(model, is_biomass, years), *notes, *checks.cohorts(tables)]
    return Stock(
        history,
        tables,
        tables.first_age,
        format="synthesis",
        biomass_unit="t",
        ssb_unit="t" if is_biomass else phrase("spawning output"),
        numbers_unit="thousand",
        recruitment=recruitment,
        benchmark=Benchmark(
            *years, estimated, tuple(unfished.ravel()) if starts_with_model else ()
        ),
        notes=(*notes, *checks.own_ssb(history, own_ssb, 1.0)),
        reported=Reported(_own_points(report), checks.ssb_ratio(history, own_ssb)),
    )
