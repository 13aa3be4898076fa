"""The tables of the stages that do not apply to a stock, each with only its header."""

from fishref.stages.output import Output
from fishref.stages.results.points import NO_RULES
from fishref.stages.results.result import Result
from fishref.stages.stage import Stage

_FILES = {"frozen_rules": NO_RULES, "inputs": {}}


def run(stage: Stage) -> Result:
    """A table that gets no rows is empty, so only the other files need making."""
    out = Output()
    for name in stage.files:
        out.hand_in(name, _FILES[name])
    return Result(out)
