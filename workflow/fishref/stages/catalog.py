"""The declarations of the stages that frameworks share, and those of a study and of the index."""

from collections.abc import Container, Sequence
from typing import TYPE_CHECKING

from fishref.stages.stage import Stage, Traits

if TYPE_CHECKING:
    from fishref.config.stock import StockConfig

_MEANS = ["biology", "weight", "maturity", "m", "f_current", "selectivity"]
BIOLOGY = ["framework", "units", "biology", "simulation", *(f"{name}_years" for name in _MEANS)]
"""The settings behind the future's biology."""
PAST_RECRUITS = [f"recruitment.{key}" for key in ("years", "exclude", "weights", "hatchery")]
LONG_RUN = ["seed", "reference_points.replicates", "reference_points.years"]
EMPTY_TABLES = "empty_tables"
LOOK = ["framework", "language", "simulated"]
TITLED = [*LOOK, "scenarios.*.title", "rules.*.title", "mse.truths.*.title"]

FITTED = ["sr_data", "fitted_models"]
"""The tables behind the library's objects in `Fits`."""
RECRUITMENT = ["scenarios", "sr_residuals", "sr_average"]
"""The same for `Scenarios`."""
RULES = ["control_rules", "rule_f_at_age"]
"""The same for `ReferencePoints`."""
MSE_DESIGN = ["stock", *RECRUITMENT, *RULES, "partial_rules", "rival_truths"]
SCALES = ["stock", "history", "sr_curves", "yield_curve"]
"""These fix the units that a stock's figures and report share."""


def has_ages(config: "StockConfig", traits: Traits) -> bool:
    """A bare series of SSB and recruits has no biology, and so no future."""
    return traits.has_ages


def has_vpa(config: "StockConfig", traits: Traits) -> bool:
    """Whether fishref fits the assessment itself."""
    return config.assessment.fits_vpa


def uses_a_fit(config: "StockConfig", traits: Traits) -> bool:
    """Whether a scenario may follow a curve that is fitted here."""
    models = [model for scenario in config.scenarios.values() for model in scenario.components]
    all_given = bool(models) and all(model.parameters for model in models)
    return traits.has_recruits and not all_given


def searches_shifts(config: "StockConfig", traits: Traits) -> bool:
    """Whether a scenario may rest on a regime shift that was searched for."""
    regimes = config.recruitment.regimes
    return uses_a_fit(config, traits) and bool(regimes.shifts or regimes.scan)


def needs_rivals(config: "StockConfig", traits: Traits) -> bool:
    """Whether the stock file leaves it to fishref what the MSE tests."""
    says_nothing = not config.scenarios and config.mse.pairs is None
    return traits.has_ages and traits.has_recruits and says_nothing


def has_mse(config: "StockConfig", traits: Traits) -> bool:
    """`mse.pairs: []` turns it off. Pairs that are named get checked, even for a series."""
    return traits.has_ages if config.mse.pairs is None else bool(config.mse.pairs)


INGEST = Stage(
    "ingest",
    "stages.ingest:run",
    settings=["assessment", "units"],
    passes=["stock"],
    tables=["history", "input_notes"],
)
VPA = Stage(
    "vpa",
    "stages.vpa.diagnostics:run",
    settings=["seed", "vpa_diagnostics"],
    reads=["stock"],
    tables=[
        *("vpa_fit", "vpa_numbers", "vpa_indices", "vpa_residuals", "vpa_ridge"),
        *("vpa_retrospective", "vpa_mohn", "vpa_jackknife", "vpa_sensitivity"),
        *("vpa_profile", "vpa_bootstrap", "vpa_notes"),
    ],
    files={"inputs": "vpa_inputs"},
    applies=has_vpa,
)
PER_RECRUIT = Stage(
    "per_recruit",
    "stages.per_recruit:run",
    settings=[*BIOLOGY, *PAST_RECRUITS],
    reads=["stock"],
    tables=["biology", "f_at_age", "per_recruit", "per_recruit_curve", "biology_notes"],
    applies=has_ages,
)
FITS = Stage(
    "fits",
    "stages.fits:run",
    settings=[*BIOLOGY, "recruitment", "pinned_shifts"],
    reads=["stock"],
    passes=["fitted_models"],
    tables=["sr_data", "sr_models", "sr_skill", "fit_notes"],
)
SCENARIOS = Stage(
    "scenarios",
    "stages.scenarios:run",
    settings=[
        *BIOLOGY,
        "recruitment",
        *(f"scenarios.*.{key}" for key in ("select", "parameters", "mixture", "deviations")),
        *(f"scenarios.*.{key}" for key in ("curve_gives", "average", "trim")),
        "averaged_draws",
        "seed",
    ],
    reads=["stock", *FITTED, "sr_models", "fit_notes"],
    passes=["scenario_models"],
    tables=["scenarios", "sr_average", "sr_residuals", "sr_curves", "scenario_notes"],
)
DIAGNOSTICS = Stage(
    "diagnostics",
    "stages.diagnostics:run",
    settings=["seed", "diagnostics.bootstraps"],
    reads=[*FITTED, "scenarios"],
    tables=[
        *("sr_standardised", "sr_correlogram", "sr_normality", "sr_jackknife"),
        *("sr_profile", "sr_ridge", "sr_bootstrap", "sr_bootstrap_draws", "sr_bootstrap_notes"),
    ],
    applies=uses_a_fit,
)
SHIFT_TEST = Stage(
    "shift_test",
    "stages.shift_test:run",
    settings=["seed"],
    reads=[*FITTED, "scenarios"],
    tables=["shift_test"],
    applies=searches_shifts,
)
MSE_PART = Stage(
    "mse_part",
    "stages.mse.parts:run",
    settings=[*BIOLOGY, *PAST_RECRUITS, "seed", "projection", "mse"],
    reads=[*MSE_DESIGN, "fitted_models"],
    files={"parts": "mse_parts/{part}.parquet"},
    applies=has_mse,
)
MSE = Stage(
    "mse",
    "stages.mse.scores:run",
    settings=[*MSE_PART.settings, "risk"],
    reads=[*MSE_DESIGN, "rule_errors", "rival_errors", "parts"],
    passes=["basic_mse_risk"],
    tables=["mse", "mse_estimates", "mse_truths", "mse_notes"],
    applies=has_mse,
)


def rival_truths(function: str) -> Stage:
    """The stage that finds the truths to test a stock file without scenarios against."""
    return Stage(
        "rival_truths",
        function,
        settings=[*PAST_RECRUITS],
        reads=["stock", "fitted_models", "scenarios", "sr_residuals", "control_rules"],
        passes=["rival_errors"],
        tables=["rival_truths", "rival_notes"],
        applies=needs_rivals,
    )


def plausibility(function: str) -> Stage:
    """The stage that checks each answer against the stock's own past."""
    return Stage(
        "plausibility",
        function,
        reads=[
            *("stock", *RECRUITMENT, "shift_test", "vpa_mohn", "vpa_residuals"),
            *("control_rules", "abc", "projection"),
        ],
        tables=["plausibility", "plausibility_notes"],
    )


def headlines(function: str) -> Stage:
    """The stage that gathers each scenario's status and advice. It does not wait for the MSE."""
    return Stage(
        "headlines",
        function,
        settings=["framework", "advice", "projection.rule_starts"],
        reads=["stock", "control_rules", "kobe", "projection", "abc", "plausibility"],
        passes=["headlines"],
        applies=has_ages,
    )


DRAW_STOCK = Stage(
    "draw_stock",
    "reporting.figures.stock:run",
    settings=LOOK,
    reads=[
        *SCALES,
        *("biology", "f_at_age", "per_recruit", "per_recruit_curve", "sr_data"),
        *(name for name in VPA.tables if name not in ("vpa_mohn", "vpa_notes")),
    ],
    passes=["stock_drawings"],
)
DRAW_RECRUITMENT = Stage(
    "draw_recruitment",
    "reporting.figures.recruitment:run",
    settings=TITLED,
    reads=[*SCALES, *FITTED, "scenarios", "sr_residuals"],
    passes=["recruitment_drawings"],
)
DRAW_DIAGNOSTICS = Stage(
    "draw_diagnostics",
    "reporting.figures.diagnostics:run",
    settings=LOOK,
    reads=[
        *SCALES,
        *("sr_data", "sr_models", "sr_standardised", "sr_correlogram"),
        *("sr_jackknife", "sr_bootstrap", "sr_bootstrap_draws", "sr_ridge"),
    ],
    passes=["diagnostics_drawings"],
    applies=uses_a_fit,
)


def drawing(subject: str, function: str, *tables: str) -> Stage:
    """The stage that draws a framework's `reference` points, its `projection` or its `mse`."""
    return Stage(
        f"draw_{subject}",
        function,
        settings=TITLED,
        reads=[*SCALES, *tables],
        passes=[f"{subject}_drawings"],
        applies=has_ages,
    )


FIGURES = Stage(
    "figures",
    "reporting.gallery:run",
    settings=["language"],
    gathers=["drawings"],
    passes=["figures"],
    files={"folder": "figures"},
)
WORKBOOK = Stage(
    "workbook",
    "reporting.workbook:for_stock",
    settings=["framework", "language", "simulated", "title"],
    gathers=["tables"],
    files={"workbook": "tables.xlsx"},
)
EXPLORER = Stage(
    "explorer",
    "reporting.explorer:run",
    settings=[*TITLED, "title"],
    reads=[
        *SCALES,
        *("control_rules", "partial_rules", "rival_truths", "mse_truths", "advice"),
        *("projection", "abc", "mse", "rule_futures"),
    ],
    files={"explorer": "explorer.html"},
)


def report_page(function: str) -> Stage:
    """The stage that writes the report, by a framework's outline."""
    return Stage(
        "report_page",
        function,
        settings=[*TITLED, "title", "source", "remarks", "scenarios.*.reason"],
        reads=["stock", "fitted_models", "scenario_models", "headlines", "figures", "workbook"],
        gathers=["tables", "drawings", "records"],
        files={"page": "report.html", "word": "report.docx"},
    )


def empty_tables(left_out: Sequence[Stage], made: Container[str]) -> Stage:
    """The stage that stands in for those that do not apply, so that every path has its file."""
    stages = [stage for stage in left_out if not stage.is_in_parts]
    return Stage(
        EMPTY_TABLES,
        "stages.empty_tables:run",
        settings=["empty_tables"],
        passes=sorted({name for stage in stages for name in stage.passes if name not in made}),
        tables=sorted({name for stage in stages for name in stage.tables if name not in made}),
        files={k: v for stage in stages for k, v in stage.files.items() if k not in made},
    )


STUDY = [
    Stage(
        "study",
        "stages.study:run",
        settings=[
            *("seed", "data_sets", "years", "m", "steepness", "process_sd", "observation_sd"),
            *("thresholds", "f_path", "histories", "scenarios", "estimator"),
        ],
        tables=["study_thresholds", "study_probabilities", "study_curves", "study_notes"],
    ),
    Stage(
        "study_figures",
        "reporting.figures.study:run",
        settings=["language"],
        reads=["study_curves"],
        passes=["figures", "study_drawings"],
        files={"folder": "figures"},
    ),
    Stage(
        "study_workbook",
        "reporting.workbook:for_study",
        settings=["language", "title"],
        gathers=["tables"],
        files={"workbook": "tables.xlsx"},
    ),
    Stage(
        "study_page",
        "reporting.study_report:run",
        settings=["language", "title"],
        reads=["figures", "workbook"],
        gathers=["tables", "drawings", "records"],
        files={"page": "report.html", "word": "report.docx"},
    ),
]

INDEX = Stage(
    "index",
    "reporting.index:run",
    settings=["language", "stocks", "studies", "failed"],
    reads=["stock", "advice", "plausibility_notes", "page"],
    files={"page": "index.html"},
)
"""It reads these of every stock and study, under names such as `cod/advice`."""
