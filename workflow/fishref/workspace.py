"""Where the workflow is. A project's Snakefile includes `SNAKEFILE`."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
# A wheel carries the workflow inside the package; in a checkout it lies around it.
WORKFLOW = _PACKAGE / "pipeline" if (_PACKAGE / "pipeline").is_dir() else _PACKAGE.parents[1]
SNAKEFILE = WORKFLOW / "Snakefile"
