"""The declarations of ICES's stages."""

from dataclasses import replace

from fishref.stages import catalog as shared
from fishref.stages.catalog import PAST_RECRUITS, RECRUITMENT, RULES
from fishref.stages.stage import Stage

_FBAR = ["ices.fbar_ages"]
"""The conventions read this wherever a stage builds the future's biology."""
_BIOLOGY = [*shared.BIOLOGY, *_FBAR]
_POINTS = "ices_reference_points"
_DRAWN_ON = (_POINTS, "ices_history")

_REFERENCE_POINTS = Stage(
    "ices_points",
    "frameworks.ices.reference_points:run",
    settings=[
        *_BIOLOGY,
        *shared.LONG_RUN,
        "recruitment.weights",
        *(f"ices.{key}" for key in ("blim", "large_year_class", "sigma", "bpa", "btrigger")),
        *(f"ices.{key}" for key in ("fmsy", "fmsy_lower", "fmsy_upper", "fpa", "flim")),
    ],
    reads=["stock", *RECRUITMENT],
    passes=["rule_f_at_age", "rule_errors"],
    tables=[
        *(_POINTS, "ices_blim", "ices_history", "ices_yield_curve"),
        *("control_rules", "partial_rules", "kobe", "reference_notes"),
    ],
    files={"frozen_rules": "frozen_rules.yaml"},
)
_PROJECTION = Stage(
    "ices_forecast",
    "frameworks.ices.forecast:run",
    settings=[
        *_BIOLOGY,
        *PAST_RECRUITS,
        *("seed", "projection", "risk", "ices.recruitment_years", "ices.previous_advice"),
    ],
    reads=["stock", *RECRUITMENT, *RULES, "rule_errors", _POINTS, "ices_history"],
    passes=["basic_risk"],
    tables=[
        *("ices_catch_scenarios", "ices_interim", "ices_status", "abc"),
        *("projection", "projection_current_f", "projection_paths", "projection_notes"),
    ],
    applies=shared.has_ages,
)
_ADVICE = Stage(
    "ices_advice",
    "frameworks.ices.advice:run",
    reads=["headlines", "basic_risk", "basic_mse_risk"],
    tables=["advice", "risk", "mse_risk", "advice_notes"],
    applies=shared.has_ages,
)
_DRAW_MSE = shared.drawing(
    "mse",
    "frameworks.ices.figures:draw_mse",
    *_DRAWN_ON,
    "scenarios",
    "headlines",
    "mse",
    "mse_estimates",
)

STAGES = [
    shared.INGEST,
    shared.VPA,
    shared.PER_RECRUIT.reading(settings=_FBAR),
    shared.FITS.reading(settings=_FBAR),
    shared.SCENARIOS.reading(settings=_FBAR),
    shared.DIAGNOSTICS,
    shared.SHIFT_TEST,
    _REFERENCE_POINTS,
    _PROJECTION,
    shared.rival_truths("frameworks.ices.rivals:run"),
    shared.MSE_PART.reading(_POINTS, settings=_FBAR),
    shared.MSE.reading(_POINTS, settings=_FBAR),
    shared.plausibility("frameworks.ices.plausibility:run").reading("ices_yield_curve"),
    shared.headlines("frameworks.ices.advice:headlines").reading("ices_catch_scenarios"),
    _ADVICE,
    shared.DRAW_STOCK,
    shared.DRAW_RECRUITMENT,
    shared.DRAW_DIAGNOSTICS,
    shared.drawing(
        "reference",
        "frameworks.ices.figures:draw_reference",
        *(*_DRAWN_ON, "sr_data", "ices_blim", "ices_yield_curve"),
    ),
    shared.drawing(
        "projection", "frameworks.ices.figures:draw_projection", *_DRAWN_ON, "projection"
    ),
    replace(_DRAW_MSE, applies=shared.has_mse),
    shared.FIGURES,
    shared.WORKBOOK,
    shared.EXPLORER.reading(_POINTS),
    shared.report_page("frameworks.ices.report:run"),
]
