"""Stock Synthesis's Report.sso, versions 3.24 and 3.30."""

from dataclasses import replace

import numpy as np

from fishref import remedies
from fishref.arrays import Array, ratio
from fishref.errors import InputError, SettingError
from fishref.model.recruits import RecruitmentModel
from fishref.model.stock import AtAge, Benchmark, Reported, Stock, YearRange
from fishref.notes import Note, note, phrase, spans, warning
from fishref.readers import checks
from fishref.readers.formats import seasons
from fishref.readers.formats.seasons import Seasonal
from fishref.readers.formats.synthesis import (
    benchmark,
    comparison,
    history,
    management,
    mix,
    pooling,
)
from fishref.readers.formats.synthesis.basis import Basis, basis_of, describe
from fishref.readers.formats.synthesis.layout import PREDATOR, Layout
from fishref.readers.formats.synthesis.recruitment import own_model
from fishref.readers.formats.synthesis.report import Report, is_report
from fishref.readers.formats.synthesis.steady import Steady
from fishref.readers.options import Assessment, Units
from fishref.readers.parse.binary import foreign_errors
from fishref.readers.parse.sources import File

NAME = "synthesis"
_NOT_SETTABLE = ("catch_equation", "plus_group", "f_before_spawning", "m_before_spawning")


def _is_biomass(report: Report, fecundity_per_weight: Array) -> bool:
    """Whether spawning output is mature female biomass, as opposed to eggs."""
    slope = report.parameter(r"Eggs/kg_slope\S*")
    power = report.parameter(r"Eggs_exp_wt\S*")
    scalar = report.parameter(r"Eggs(?:/kg_inter|_scalar)\S*")
    by_weight = scalar is None or (scalar == 1 and (slope == 0 or power == 1))
    return bool(by_weight and 0.3 < fecundity_per_weight.max() < 1.5)


def _structure(layout: Layout, basis: Basis, own: Benchmark) -> list[Note]:
    counts = {name: len(getattr(layout, name)) for name in ("seasons", "morphs", "areas", "fleets")}
    notes = [
        note(
            "Seasons: {seasons}; morphs: {morphs}; areas: {areas}; fleets: {fleets}. They were "
            "pooled to yearly rates by sex and fleet, with F from catch and numbers by Baranov's "
            "equation.",
            **counts,
        ),
        *describe(basis),
    ]
    if counts["areas"] > 1:
        notes.append(
            note(
                "The {areas} areas were pooled, with the fish spread among them as they are at "
                "the model's Fmsy.",
                areas=counts["areas"],
            )
        )
    if not layout.knows_types:
        notes.append(
            warning(
                "The report has no DEFINITIONS, so every fleet is taken for a directed one. If one "
                "is a bycatch fleet or a predator, MSY and the ABC are wrong.",
                remedy=remedies.FULL_REPORT,
            )
        )
    if own.biology and own.biology.bycatch_f is not None:
        fixed = np.array(layout.fleets)[own.biology.bycatch_f.any(axis=(1, 2))]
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
    # A model in quarters may call each a year of 12 months, but would not split it into seasons.
    is_numbered = counts["seasons"] == 1 and not 1800 < layout.years[-1] < 2200
    if layout.durations.sum() < 0.9:
        notes.append(
            warning(
                "The model's years are not calendar years; they are probably quarters. Every year, "
                "age, rate and catch here is per model step, including MSY and the ABC.",
                remedy=phrase("Add four steps together for a year's catch."),
            )
        )
    elif is_numbered:
        notes.append(
            warning(
                "The model's years are numbered, and not calendar years. If they are quarters, "
                "every age, rate and catch here is per quarter, including MSY and the ABC.",
                remedy=phrase("Confirm the length of a step with the model's authors."),
            )
        )
    if forecast := sorted(set(layout.series.yr[layout.series.era == "FORE"])):
        notes.append(
            note("The model's forecast for {years} sets no catch here.", years=spans(forecast))
        )
    return notes


def _some_years(tables: AtAge, rows: slice) -> AtAge:
    by_year = {k: v[rows] for k, v in vars(tables).items() if k == "years" or np.ndim(v) > 2}
    return replace(tables, **by_year)


def _recruitment_years(report: Report, first_age: int) -> YearRange:
    main = report.after(
        "SPAWN_RECRUIT", r"(\d+) (\d+) main_recdev|main_recdev:start_end: (\d+) (\d+)", 6000
    )
    first, last = [int(year) + first_age for year in main if year] or [0, 9999]
    return first, last


def _unfished_start(layout: Layout, first_age: int) -> tuple[float, ...]:
    sexes = layout.sex_of_morph * (not layout.changes_sex)
    virgin, initial = (
        seasons.by_sex(seasons.entrants(layout.equilibrium(era)).sum(axis=(0, 1, 2)), sexes)
        for era in ("VIRG", "INIT")
    )
    virgin = virgin[:, first_age:]
    initial = initial[:, first_age:]
    unfished = ratio(virgin / virgin[:, 0].sum(), ratio(initial, initial[:, 0].sum()), 1.0)
    return tuple(unfished.ravel())


def _future(
    layout: Layout, basis: Basis, past: Seasonal, tables: AtAge, steady: Steady, notes: list[Note]
) -> tuple[RecruitmentModel | None, Benchmark]:
    """The model's own curve, and the biology that goes with it. `tables` has all the years."""
    report = layout.report
    first_age = tables.first_age
    rows = tables.rows((basis.years[0], basis.years[-1]))
    model = own_model(report, steady.per_recruit(None)[0], steady.rates.numbers.sum(), notes)
    f_msy = benchmark.f_msy(steady, model) if model else None
    fish = mix.survivors(past, steady, rows.stop - 1)
    worth = mix.worth(steady, fish, first_age)
    spawn = seasons.by_sex(fish * steady.rates.fecundity[0], past.sex_of_morph)[:, first_age:]
    mean_worth = float(ratio(spawn.sum(), (spawn / worth).sum(), 1.0))
    biology = pooling.pooled(layout, steady, f_msy or 1.0, first_age, mean_worth)
    if model and f_msy:
        biology = pooling.with_peak_at_one(biology, model, notes)
    if biology.selective_loss is not None:
        notes.append(mix.describe(biology, steady, f_msy or 1.0, mean_worth))
    if model and not basis.is_cut:
        notes += comparison.explain(report, model, biology, steady, f_msy)
        notes += comparison.not_compared(report)
    yearly = mix.by_year(layout, past, steady, f_msy or 1.0, biology)
    return model, Benchmark(
        basis.life,
        basis.fishing,
        _recruitment_years(report, first_age),
        _unfished_start(layout, first_age) if rows.start == 0 else (),
        pooling.at_level_of(biology, tables.biology(basis.life, basis.fishing).f),
        is_stored=basis.is_stored,
        is_closed=basis.is_closed,
        start_worth=() if biology.selective_loss is None else tuple(worth.ravel()),
        by_year={name: values[rows] for name, values in yearly.items()},
    )


def _reported(
    layout: Layout, basis: Basis, steady: Steady, model: RecruitmentModel | None
) -> Reported:
    """The model's own results. With its last years left out, only its target still holds."""
    report, reported = layout.report, Reported()
    if not basis.is_cut:
        reported = Reported(comparison.own_points(report), forecast=management.own_forecast(layout))
    if model is None:
        return reported
    spr0 = steady.per_recruit(None)[0] / steady.rates.numbers.sum()
    has_peak = benchmark.f_msy(steady, model) is not None
    target, why = management.own_target(report, model, spr0, has_peak)
    return replace(reported, target=target, target_basis=why)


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
        layout = Layout(report)
        notes = list[Note]()
        basis = basis_of(layout, options.years)
        past, counted = history.seasonal(layout, notes)
        tables = history.at_age(layout, past, np.array(layout.years))
        steady = benchmark.steady_model(layout, basis, past, counted)
        recruitment, own = _future(layout, basis, past, tables, steady, notes)
        reported = _reported(layout, basis, steady, recruitment)
        female = past.fecundity[-1, 0, -2:] / counted[0, 0]
        is_biomass = _is_biomass(report, ratio(female, past.weight[-1, 0, -2:]))
        own_ssb = dict(zip(layout.years, layout.totals("spawnbio"), strict=True))
        notes += checks.left_out(layout.years, options.years)
        tables = _some_years(tables, tables.rows((basis.years[0], basis.years[-1])))
        own_catch = dict(zip(layout.years, layout.dead_catch.sum(axis=1), strict=True))
        notes[:0] = _structure(layout, basis, own)
        totals = tables.history()
        stock = Stock(totals, tables, tables.first_age, benchmark=own)
        notes += comparison.first_projected_ssb(layout, stock)
    if not is_biomass:
        notes.append(note("SSB is the model's spawning output, such as eggs, and not a weight."))
    return replace(
        stock,
        format="synthesis",
        biomass_unit="t",
        ssb_unit="t" if is_biomass else phrase("spawning output"),
        numbers_unit="thousand",
        recruitment=recruitment,
        notes=(
            *notes,
            *checks.cohorts(tables),
            *checks.own_ssb(totals, own_ssb, 1.0),
            *checks.own_catch(totals, own_catch),
        ),
        reported=replace(reported, ssb_ratio=checks.ssb_ratio(totals, own_ssb)),
    )
