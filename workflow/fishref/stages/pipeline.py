"""The stages that concern one stock or study, and which of them gives what to which."""

from collections.abc import Sequence

from fishref.settings.base import Settings
from fishref.stages.stage import Stage, Traits


class Pipeline:
    """Those of the `offered` stages that apply. Without settings, none is ruled out."""

    def __init__(self, offered: Sequence[Stage], config: Settings | None, traits: Traits) -> None:
        self.stages = [stage for stage in offered if not config or stage.applies(config, traits)]
        self.makers = {product: stage for stage in self.stages for product in stage.products}

    def before(self, stage: Stage) -> list[Stage]:
        """The stages that come earlier."""
        return self.stages[: self.stages.index(stage)]

    def inputs_of(self, stage: Stage) -> list[str]:
        """The products that a stage reads, of those that are made here."""
        names = list(stage.reads)
        for earlier in self.before(stage):
            if "tables" in stage.gathers:
                names += earlier.tables
            if "drawings" in stage.gathers:
                names += [name for name in earlier.passes if name.endswith("_drawings")]
        return [name for name in dict.fromkeys(names) if name in self.makers]
