"""`fishref init`: a new project, or one more stock in an existing one."""

import json
import re
import shutil
import stat
from argparse import Namespace
from pathlib import Path

from fishref.config import names
from fishref.config.project import PROJECT_FILE, STOCK_FOLDER
from fishref.errors import InputError
from fishref.files import as_on_disk, is_shown
from fishref.readers.assessment import read_assessment
from fishref.workspace import WORKFLOW

_SNAKEFILE = """\
from fishref.workspace import SNAKEFILE


# The first rule is what `snakemake` makes if you name no target.
rule all:
    input:
        "results/index.html",


include: SNAKEFILE
"""
_PROJECT_SETTINGS = """\
# Settings for all stocks.
seed: 1
language: en  # or ja
empty_tables: false  # true also writes the tables that have no rows
"""
_SHARED_FILES = {
    Path("Snakefile"): _SNAKEFILE,
    PROJECT_FILE: _PROJECT_SETTINGS,
    Path(".gitignore"): ".snakemake/\nlogs/\nresults/\n",
}
_OWN = ("config", "logs", "profiles", "resources")
_GENERIC_NAMES = {"vpa", "out", "report", "series", "res_vpa", "parameters", "assessment", "data"}


def _stock_name(source: Path) -> str:
    name = source.name.split(".")[0]
    name = source.parent.name if name.casefold() in _GENERIC_NAMES else name
    return re.sub(r"[^\w-]+", "_", name).strip("_") or "stock"


def _check_name(name: str, project: Path) -> None:
    """A new stock's name must suit every system, since projects are passed around."""
    if not re.fullmatch(r"\w[\w .-]*", name):
        remedy = "Use letters and digits, with spaces, dots or hyphens between them."
        raise InputError("--name", f"{name!r} cannot be a file's name.", remedy)
    if problem := names.fault_of(name, any_case=True, on_windows=True):
        raise InputError("--name", problem, "Choose another `--name`.")
    for other in (project / STOCK_FOLDER).glob("*.y*ml"):
        if other.stem.casefold() == name.casefold():
            raise InputError(
                str(other), "This already exists.", "Choose another `--name` or folder."
            )


def _copy(source: Path, copy: Path, project: Path) -> None:
    """The file, or the folder with all below it but hidden files and the project itself."""

    def skipped(parent: str, names: list[str]) -> list[str]:
        own = (
            (project, *(project / name for name in _OWN)) if Path(parent) == project else (project,)
        )
        return [name for name in names if not is_shown(name) or Path(parent, name) in own]

    try:
        if source.is_dir():
            shutil.copytree(
                source,
                copy,
                ignore=skipped,
                copy_function=shutil.copyfile,
                ignore_dangling_symlinks=True,
                dirs_exist_ok=True,
            )
            for inner in (copy, *copy.glob("**/")):  # or a read-only source could not be updated
                inner.chmod(inner.stat().st_mode | stat.S_IWUSR)
        else:
            shutil.copyfile(source, copy / source.name)
    except OSError:
        shutil.rmtree(copy, ignore_errors=True)
        raise


def main(options: Namespace) -> int:
    """Copy the assessment into the project and write its stock file. Nothing is overwritten."""
    source, folder = as_on_disk(options.assessment).resolve(), options.folder
    name = options.name or _stock_name(source)
    _check_name(name, folder)
    stock_file, copy = folder / STOCK_FOLDER / f"{name}.yaml", Path("resources", name)
    if (folder / copy).exists():
        remedy = "Choose another `--name` or folder."
        raise InputError(str(folder / copy), "This already exists.", remedy)
    unsettled = None
    try:
        read_assessment(options.assessment)
    except InputError as error:
        # A question that only a setting can answer needs a stock file to hold that setting.
        if not re.search(r"`assessment\.\w+`", error.remedy):
            raise
        unsettled = error

    path = copy if source.is_dir() else copy / source.name
    text = Path(__file__).with_name("stock_template.yaml").read_text(encoding="utf-8")
    text = text.replace("PATH", json.dumps(path.as_posix(), ensure_ascii=False))
    try:
        for place in (stock_file.parent, folder / copy):
            place.mkdir(parents=True, exist_ok=True)
        _copy(source, folder / copy, folder.resolve())
        for relative, content in _SHARED_FILES.items():
            if not (folder / relative).exists():
                (folder / relative).write_text(content, encoding="utf-8")
        if not (folder / "profiles").exists():
            shutil.copytree(WORKFLOW / "profiles", folder / "profiles")
        stock_file.write_text(text, encoding="utf-8")
    except OSError as error:
        problem = f"The project cannot be written: {error.strerror or error}."
        raise InputError(str(folder), problem, "Choose a folder that you can write to.") from None
    print(f"Wrote {stock_file}. In {folder}, run `fishref check` and then `fishref run`.")
    if unsettled:
        print(f"First settle this in the stock file: {unsettled}")
    return 0
