"""Settings that replace the assessment's biology in the future."""

from typing import Literal

from pydantic import Field, model_validator

from fishref.settings.base import ByAge, Settings, Share


class BiologyOverrides(Settings):
    """Values for the future, in place of the means over years. Weights are in the file's unit."""

    weight: ByAge | None = None
    """Weight at age. It is also the catch weight, unless the assessment has one of its own."""
    catch_weight: ByAge | None = None
    """Weight at age in the catch."""
    maturity: Share | list[Share] | list[list[Share]] | None = None
    """Maturity at age."""
    m: ByAge | None = None
    """Natural mortality at age."""
    f_current: ByAge | None = None
    """Current F at age."""
    density_dependent: list[Literal["weight", "maturity"]] = Field(default_factory=list)
    """Let these follow each age's own abundance, by regression over the assessed years."""

    @model_validator(mode="after")
    def _one_source(self) -> "BiologyOverrides":
        for name in self.density_dependent:
            if getattr(self, name) is not None:
                raise ValueError(f"`{name}` is both given and density-dependent. Remove one")
        return self
