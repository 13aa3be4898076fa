"""Settings that replace the assessment's biology in the future."""

from typing import Annotated, Literal

from pydantic import Field, model_validator

from fishref.settings.base import ByAge, Settings, Share, YearRange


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
    """Current F at age. A Stock Synthesis model's fixed bycatch comes on top."""
    f_current_spr: Annotated[float, Field(gt=0, lt=1)] | YearRange | None = None
    """Scale current F to leave this share of unfished SPR, or the mean share of these years."""
    selectivity: ByAge | None = None
    """The selectivity of the reference points and the rule, on any scale."""
    yield_weight: Literal["catch", "spawning"] | None = None
    """Weigh all future yield as in the catch, which is the default, or as at spawning time."""
    density_dependent: list[Literal["weight", "maturity"]] = Field(default_factory=list)
    """Let these follow each age's own abundance, by regression over the assessed years."""

    @model_validator(mode="after")
    def _one_source(self) -> "BiologyOverrides":
        for name in self.density_dependent:
            if getattr(self, name) is not None:
                raise ValueError(f"`{name}` is both given and density-dependent. Remove one")
        if self.yield_weight == "spawning" and self.catch_weight is not None:
            raise ValueError("Give either `catch_weight` or `yield_weight: spawning`, not both")
        return self
