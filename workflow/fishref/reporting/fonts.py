"""The font that figures and pages take their Japanese glyphs from."""

from importlib.util import find_spec
from pathlib import Path


def japanese_font() -> Path:
    """IPAex Gothic, as shipped in matplotlib-fontja. Importing that would restyle everything."""
    package = find_spec("matplotlib_fontja")
    assert package is not None and package.origin is not None
    return Path(package.origin).parent / "fonts" / "ipaexg.ttf"
