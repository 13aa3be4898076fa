"""Modules that a release had elsewhere still import, and their pickles still load."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_HOMES = {
    "fishref.config.assessment": "fishref.readers.options",
    "fishref.config.load": "fishref.settings.load",
    "fishref.dynamics": "fishref.model",
    "fishref.limits": "fishref.size_limits",
    "fishref.recruitment.curves": "fishref.model.curves",
    "fishref.stock": "fishref.model.stock",
    "fishref.storage": "fishref.steps.storage",
}


class _Redirect:
    """A finder and loader that answers an old name with the module under its new one."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        for old, new in _HOMES.items():
            if f"{name}.".startswith(f"{old}."):
                return ModuleSpec(name, self, loader_state=new + name.removeprefix(old))  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__ is not None
        sys.modules[module.__name__] = import_module(module.__spec__.loader_state)


def install() -> None:
    """Go first, or Python would load a second copy from the new package's folder."""
    sys.meta_path.insert(0, _Redirect())
