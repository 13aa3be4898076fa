"""From a stock assessment to reference points, projections and an MSE.

The names below load on first use, so that the workflow starts without importing NumPy.
"""

from importlib import import_module
from typing import Any

_HOMES = {
    "dynamics.biology": ["Biology"],
    "dynamics.recruits": ["Recruitment", "RecruitmentModel"],
    "dynamics.rules": ["CarryOver", "CatchChange", "ControlRule"],
    "dynamics.streams": ["Replicates"],
    "dynamics.year": ["Start"],
    "errors": ["InputError"],
    "evaluation.mse": ["Manager", "evaluate"],
    "evaluation.plan": ["Plan"],
    "evaluation.projection": ["Paths", "project", "project_current_f"],
    "readers.assessment": ["read_assessment"],
    "recruitment.curves": ["Curve"],
    "recruitment.fit": ["Fit", "candidates", "fit", "select_models"],
    "recruitment.pairs": ["Pairs"],
    "recruitment.regimes": ["splits"],
    "recruitment.resampling": ["bootstrap"],
    "recruitment.spec": ["Spec", "Split"],
    "reference.per_recruit": ["per_recruit_points"],
    "reference.stochastic": ["YieldCurve"],
    "stock": ["Stock"],
}
__all__ = sorted(name for names in _HOMES.values() for name in names)


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"fishref.{module}"), name)
    raise AttributeError(f"module 'fishref' has no attribute {name!r}")
