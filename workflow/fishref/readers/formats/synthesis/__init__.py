"""Stock Synthesis's Report.sso, versions 3.24 and 3.30."""

from dataclasses import replace

import numpy as np

from fishref.arrays import Array, Value, ratio
from fishref.errors import InputError, SettingError
from fishref.model.biology import Biology
from fishref.model.population import Population
from fishref.model.roots import rising_root
from fishref.model.stock import AtAge, Benchmark, Reported, Stock, YearRange
from fishref.notes import Note, note, phrase, spans, warning
from fishref.readers import checks, seasons
from fishref.readers.binary import foreign_errors
from fishref.readers.formats.synthesis import benchmark, comparison, history
from fishref.readers.formats.synthesis.layout import PREDATOR, Layout
from fishref.readers.formats.synthesis.recruitment import own_model
from fishref.readers.formats.synthesis.report import Report, is_report
from fishref.readers.options import Assessment, Units
from fishref.readers.sources import File

NAME = "synthesis"
_NOT_SETTABLE = ("catch_equation", "plus_group", "f_before_spawning", "m_before_spawning")


def _is_biomass(report: Report, fecundity_per_weight: Array) -> bool:
    """Whether spawning output is mature female biomass, as opposed to eggs."""
    slope, power = report.parameter(r"Eggs/kg_slope\S*"), report.parameter(r"Eggs_exp_wt\S*")
    scalar = report.parameter(r"Eggs(?:/kg_inter|_scalar)\S*")
    by_weight = scalar is None or (scalar == 1 and (slope == 0 or power == 1))
    return bool(by_weight and 0.3 < fecundity_per_weight.max() < 1.5)


def _structure(layout: Layout, biology: Biology, f_years: YearRange) -> list[Note]:
    counts = {name: len(getattr(layout, name)) for name in ("seasons", "morphs", "areas", "fleets")}
    notes = [
        note(
            "Seasons: {seasons}; morphs: {morphs}; areas: {areas}; fleets: {fleets}. They were "
            "pooled to yearly rates by sex and fleet, with F from catch and numbers by Baranov's "
            "equation.",
            **counts,
        ),
        note(
            "Unless the stock file names other years, biology and selectivity are those of the "
            "model's benchmarks. Current F leaves the same SPR as the F of {years}.",
            years=spans(list(range(f_years[0], f_years[1] + 1))),
        ),
    ]
    if counts["areas"] > 1:
        notes.append(
            note(
                "The {areas} areas were pooled, with the fish spread among them as they are at "
                "the model's Fmsy.",
                areas=counts["areas"],
            )
        )
    if biology.bycatch_f is not None:
        fixed = np.array(layout.fleets)[biology.bycatch_f.any(axis=(1, 2))]
        notes.append(
            note(
                "The bycatch of {fleets} keeps its F whatever the rule, as in the model's "
                "benchmarks. It is part of every catch, including MSY and the ABC; only B0 is "
                "without it.",
                fleets=", ".join(layout.names(fixed.tolist())),
            )
        )
    if predators := layout.of_type(PREDATOR):
        names = ", ".join(layout.names(predators))
        notes.append(note("What {fleets} eat is part of M, and not of the catch.", fleets=names))
    if layout.durations.sum() < 0.9 or not 1800 < layout.years[-1] < 2200:
        notes.append(
            warning(
                "The model's years are not calendar years; they are probably quarters. Every year, "
                "age, rate and catch here is per model step, including MSY and the ABC."
            )
        )
    if forecast := sorted(set(layout.series.yr[layout.series.era == "FORE"])):
        notes.append(note("The model's forecast for {years} is not used.", years=spans(forecast)))
    return notes


def _some_years(tables: AtAge, years: YearRange | None) -> AtAge:
    if years is None:
        return tables
    rows = tables.rows(years)
    by_year = {k: v[rows] for k, v in vars(tables).items() if k == "years" or np.ndim(v) > 2}
    return replace(tables, **by_year)


def _at_level_of(biology: Biology, recent: Array) -> Biology:
    """The same selectivity, at the F that leaves the SPR of the `recent` F at age."""

    def spr(each: Biology, multiplier: Value) -> Value:
        fishing = Population(each).under(multiplier)
        return fishing.ssb(fishing.numbers_per_recruit())

    recent = biology.directed(recent)
    target = spr(replace(biology, f=recent), 1.0)
    if not spr(biology, biology.multiplier_limit) < target < spr(biology, 0.0):
        return biology.scaled(float(ratio(recent.sum(), biology.f.sum())) or 1)
    return biology.scaled(float(rising_root(lambda x: target - spr(biology, x), 1.0)))


def _benchmark(
    layout: Layout, tables: AtAge, biology: Biology, years: YearRange | None
) -> Benchmark:
    main = layout.report.after(
        "SPAWN_RECRUIT", r"(\d+) (\d+) main_recdev|main_recdev:start_end: (\d+) (\d+)", 6000
    )
    first, last = [int(year) + tables.first_age for year in main if year] or [0, 9999]
    sexes = layout.sex_of_morph * (not layout.changes_sex)
    virgin, initial = (
        seasons.by_sex(seasons.entrants(layout.equilibrium(era)).sum(axis=(0, 1, 2)), sexes)
        for era in ("VIRG", "INIT")
    )
    virgin, initial = virgin[:, tables.first_age :], initial[:, tables.first_age :]
    unfished = ratio(virgin / virgin[:, 0].sum(), ratio(initial, initial[:, 0].sum()), 1.0)
    life, fishing = benchmark.years_of(layout)
    if years and not years[0] <= min(*life, *fishing) <= max(*life, *fishing) <= years[1]:
        life = fishing = (years[1], years[1])
    return Benchmark(
        life,
        fishing,
        (first, last),
        tuple(unfished.ravel()) if years is None or years[0] == layout.years[0] else (),
        _at_level_of(biology, tables.biology(life, fishing).f),
    )


def recognises(file: File) -> bool:
    """Whether Stock Synthesis wrote it. A run has dozens of files with the same first line."""
    return is_report(file.head)


def read(file: File, options: Assessment, units: Units) -> Stock:
    """The assessed years, with the model's own curve and the biology of its benchmarks."""
    report = Report(file.text, file.path)
    if not report.has("DEFINITIONS") and not report.has("TIME_SERIES"):
        problem = "This file of Stock Synthesis is not its Report.sso, or is only the start of one."
        raise InputError(str(file.path), problem, "Point `assessment` at the run's Report.sso.")
    remedy = "Check that this is a complete Report.sso of Stock Synthesis 3.24 or 3.30."
    fixed = [key for key in _NOT_SETTABLE if getattr(options, key) is not None]
    if fixed or units.tonnes_per_unit != 1 or units.numbers not in (None, "thousand"):
        problem = "Stock Synthesis settles this itself, and works in thousands of fish, kg and t."
        raise SettingError(
            f"assessment.{fixed[0]}" if fixed else "units", problem, "Remove the key."
        )
    with foreign_errors(report.path, "report", remedy):
        layout, notes = Layout(report), list[Note]()
        past, counted = history.seasonal(layout, notes)
        tables = history.at_age(layout, past, np.array(layout.years))
        steady = benchmark.steady_model(layout, past, counted)
        recruitment = own_model(
            report, steady.per_recruit(None)[0], steady.rates.numbers.sum(), notes
        )
        f_msy = benchmark.f_msy(steady, recruitment) if recruitment else None
        biology = benchmark.pooled(layout, steady, f_msy or 1.0, tables.first_age)
        points = comparison.own_points(report)
        if recruitment and f_msy:
            biology = benchmark.with_peak_at_one(biology, recruitment, notes)
        if recruitment:
            notes += comparison.explain(report, recruitment, biology, steady, f_msy)
        female = past.fecundity[-1, 0, -2:] / counted[0, 0]
        is_biomass = _is_biomass(report, ratio(female, past.weight[-1, 0, -2:]))
        own_ssb = dict(zip(layout.years, layout.totals("spawnbio"), strict=True))
        notes += checks.left_out(layout.years, options.years)
        tables = _some_years(tables, options.years)
        dead = sum(layout.totals(f"dead(b):_{fleet}") for fleet in layout.fleets)
        own_catch = dict(zip(layout.years, np.ravel(dead), strict=True))
        own = _benchmark(layout, tables, biology, options.years)
        notes[:0] = _structure(layout, biology, own.f_years)
    if not is_biomass:
        notes.append(note("SSB is the model's spawning output, such as eggs, and not a weight."))
    totals = tables.history()
    return Stock(
        totals,
        tables,
        tables.first_age,
        format="synthesis",
        biomass_unit="t",
        ssb_unit="t" if is_biomass else phrase("spawning output"),
        numbers_unit="thousand",
        recruitment=recruitment,
        benchmark=own,
        notes=(
            *notes,
            *checks.cohorts(tables),
            *checks.own_ssb(totals, own_ssb, 1.0),
            *checks.own_catch(totals, own_catch),
        ),
        reported=Reported(points, checks.ssb_ratio(totals, own_ssb)),
    )
