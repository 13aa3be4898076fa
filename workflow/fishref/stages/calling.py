"""Call a stage. The workflow and an analysis in memory both come here, so they cannot disagree."""

from typing import Any, get_type_hints

from fishref.errors import UndeclaredError
from fishref.references import resolve
from fishref.stages.inputs import Inputs
from fishref.stages.progress import WORKING_ON
from fishref.stages.results.result import Result, output_of


def _argument(name: str, kind: Any, inputs: Inputs) -> Any:
    if isinstance(kind, type) and issubclass(kind, Result):
        return kind(inputs)
    if name in ("config", "stage", "part", "threads"):
        return getattr(inputs, name)
    return inputs[name]


def call(inputs: Inputs) -> Any:
    """What the stage's function returns.

    An argument whose type is a `Result` gets that result. `config`, `stage`, `part` and `threads`
    are those of the inputs, and any other name is that of a product, such as `stock`.
    """
    function = resolve(inputs.stage.function)
    wanted = {name: kind for name, kind in get_type_hints(function).items() if name != "return"}
    WORKING_ON.set(inputs.name)
    return function(**{name: _argument(name, kind, inputs) for name, kind in wanted.items()})


def compute(inputs: Inputs) -> dict[str, Any]:
    """All products of the stage by name. Its tables are Arrow's, typed by their schemas."""
    stage, output = inputs.stage, output_of(call(inputs))
    if unknown := [name for name in output if name not in stage.products]:
        raise UndeclaredError(f"The stage {stage.name} does not declare the output `{unknown[0]}`.")
    if lacking := [name for name in stage.files if name not in output.files]:
        raise UndeclaredError(f"The stage {stage.name} does not give its output `{lacking[0]}`.")
    return {
        name: output.files[name] if name in output.files else output.typed(name)
        for name in stage.products
    }
