"""The frameworks of advice. The stock file chooses one here, and nothing else asks which it is."""

from typing import Annotated, Any, Literal

from pydantic import model_validator

from fishref.frameworks.fra import Fra
from fishref.frameworks.ices import Ices
from fishref.frameworks.ices.settings import IcesSettings
from fishref.frameworks.protocol import Framework
from fishref.settings.base import Settings, any_case, refusal
from fishref.stages.stage import Stage

DEFAULT: Framework = Fra()
FRAMEWORKS: dict[str, Framework] = {each.name: each for each in (DEFAULT, Ices())}


def every_stage() -> list[Stage]:
    """Those of all frameworks. Two of the same name make the same products."""
    return [stage for framework in FRAMEWORKS.values() for stage in framework.stages]


class FrameworkKeys(Settings):
    """The stock file's choice of a framework, and each framework's own block of settings."""

    framework: Annotated[Literal["fra", "ices"], any_case(*FRAMEWORKS)] = "fra"
    """Whose reference points, rule and advice to give: Japan's or [ICES's](ices.md)."""
    ices: IcesSettings = IcesSettings()

    @model_validator(mode="before")
    @classmethod
    def _within_the_framework(cls, values: Any) -> Any:
        if not isinstance(values, dict):
            return values
        chosen = FRAMEWORKS.get(str(values.get("framework") or DEFAULT.name).casefold())
        if chosen is None:
            return values  # the field reports this, with its choices
        for other in FRAMEWORKS.values():
            if other is not chosen and other.name in cls.model_fields:
                _refuse_block(other, values.get(other.name))
        return chosen.prepare(values)

    @property
    def chosen_framework(self) -> Framework:
        """The one that `framework` names."""
        return FRAMEWORKS[self.framework]


def _refuse_block(owner: Framework, block: Any) -> None:
    if block:
        keys = [owner.name, next(iter(block))] if isinstance(block, dict) else [owner.name]
        raise refusal(
            keys,
            f"`{'.'.join(map(str, keys))}` belongs to the {owner.title} framework. Add "
            f"`framework: {owner.name}`, or remove it",
        )
