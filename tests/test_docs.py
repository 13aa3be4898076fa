"""The manual is true: its generated pages are current, and its commands and examples run."""

import doctest
import enum
import inspect
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pydantic
import pytest
import yaml

import fishref
from docs import generate
from fishref import size_limits
from fishref.config.stock import StockConfig
from fishref.config.study import StudyConfig
from fishref.readers.assessment import read_assessment
from fishref.settings.load import load
from tests.helpers import command, write_project
from validation.__main__ import COMPARISONS
from validation.pipeline import Run
from validation.reference import CHECKOUT, DATA

PAGES = [CHECKOUT / "README.md", *CHECKOUT.glob("*/README.md"), *sorted(CHECKOUT.glob("docs/*.md"))]
PAGES = [page for page in PAGES if not page.parent.name.startswith(".")]
TUTORIAL = CHECKOUT / "docs" / "adding-a-stock.md"


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"))


def everywhere(language):
    found = [
        pytest.param(b, id=f"{page.stem}{i}")
        for page in PAGES
        for i, b in enumerate(blocks(page, language))
    ]
    assert found
    return found


def test_the_generated_pages_are_current():
    pages = generate.pages()
    if f"pydantic=={pydantic.VERSION}\n" not in (CHECKOUT / "requirements.txt").read_text():
        del pages["stock-file.schema.json"]  # each version of pydantic words a schema its own way
    for name, text in pages.items():
        assert (generate.DOCS / name).read_text(encoding="utf-8") == text, "run `make docs`"


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    for page in PAGES:
        for link in re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / link).exists(), f"{page.name}: {link}"
    readme = (CHECKOUT / "README.md").read_text(encoding="utf-8")
    assert [
        page.name for page in CHECKOUT.glob("docs/*.md") if f"docs/{page.name}" not in readme
    ] == []


@pytest.mark.parametrize("text", everywhere("yaml"))
def test_yaml_examples_load(text, tmp_path):
    keys, path = set(yaml.safe_load(text)), tmp_path / "example.yaml"
    path.write_text(text, encoding="utf-8")
    if "start" in keys:
        assert read_assessment(path).start().year
    else:
        is_study = "histories" in keys
        config = (
            load(path, StudyConfig) if is_study else load(path, StockConfig, {"assessment": "x"})
        )
        assert keys <= config.model_fields_set


def test_the_python_page_runs_and_names_the_whole_interface(monkeypatch, capsys):
    monkeypatch.chdir(CHECKOUT)
    page = CHECKOUT / "docs" / "python.md"
    names = {"np": np}
    exec("\n".join(blocks(page, "python")), names)
    printed = capsys.readouterr().out
    assert "1985 2000" in printed
    assert "reused computed" in printed
    text = page.read_text(encoding="utf-8")
    assert [
        name for name in fishref.__all__ if name not in text or not getattr(fishref, name)
    ] == []
    names |= {name: getattr(fishref, name) for name in fishref.__all__}
    for name in fishref.__all__:
        text = inspect.getdoc(names[name])
        example = doctest.DocTestParser().get_doctest(text, dict(names), name, None, None)
        assert example.examples or name in ("Vpa", "IndexOptions", "Ridge"), name  # on the page
        assert not doctest.DocTestRunner().run(example).failed, capsys.readouterr().out
        # The keys of settings are on the stock file's page, and an enumeration has no arguments.
        # A kind of `Result` has those of `Result`.
        thing = names[name]
        inherits = fishref.Result in getattr(thing, "__mro__", ())[1:]
        if not (hasattr(thing, "model_fields") or isinstance(thing, enum.EnumType) or inherits):
            arguments = inspect.signature(names[name]).parameters
            assert [each for each in arguments if f"    {each}: " not in text] == [], name


def test_a_type_checker_sees_the_public_names(tmp_path):
    lines = [f"reveal_type(fishref.{name})" for name in fishref.__all__]
    (tmp_path / "use.py").write_text("\n".join(["import fishref", *lines]))
    seen = re.findall(
        r'Revealed type is "(.*)"', command(CHECKOUT, "mypy", tmp_path / "use.py").stdout
    )
    assert len(seen) == len(lines)
    assert "Any" not in seen


@pytest.mark.skipif(not shutil.which("bash"), reason="no bash on PATH")
@pytest.mark.slow
def test_the_tutorial_runs(tmp_path):
    shutil.copytree(CHECKOUT / "resources", tmp_path / "resources")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["bash", "-euc", "\n".join(blocks(TUTORIAL, "bash"))],
        cwd=tmp_path, env=os.environ | {"PATH": path}, capture_output=True, encoding="utf-8",
    )  # fmt: skip
    assert done.returncode == 0, done.stderr[-3000:]
    assert "faults: 0" in done.stdout
    assert "scenarios.best.select.shifts" in done.stdout
    assert (tmp_path / "my_project/results/mackerel/report.html").exists()


def test_other_commands_name_things_that_exist():
    """These install, submit or take minutes; the tests and targets that they name run them."""
    makefile = (CHECKOUT / "Makefile").read_text()
    lines = [
        line
        for page in PAGES
        if page != TUTORIAL
        for b in blocks(page, "bash")
        for line in b.splitlines()
    ]
    lines += [
        c
        for page in PAGES
        for c in re.findall(
            r"`((?:make|python -m validation) .*?)`", page.read_text(encoding="utf-8")
        )
    ]
    assert len(lines) > 15
    for words in (shlex.split(line, comments=True) for line in lines):
        if words[0] == "make":
            assert all(f"\n{word}:" in makefile or "=" in word for word in words[1:]), words
        elif words[:3] == ["python", "-m", "validation"]:
            assert set(words[3:]) <= set(COMPARISONS), words
        else:
            assert words[0] in ("pip", "conda", "snakemake", "fishref", "source", "cd"), words


def test_the_limits_page_states_every_limit():
    text = (CHECKOUT / "docs" / "limits.md").read_text(encoding="utf-8")
    for name, value in vars(size_limits).items():
        if name.isupper():
            assert (f"| {value // 10**6} MB" if "BYTES" in name else f"| {value:,} ") in text, name


@pytest.mark.reference
def test_the_ram_example_runs_once_the_tables_are_there(tmp_path, monkeypatch):
    monkeypatch.chdir(write_project(tmp_path))
    shutil.copytree(DATA / "ram", "resources/ram", copy_function=shutil.copyfile)
    shutil.copy(CHECKOUT / "config/examples/sardine_ram.yaml", "config/stocks")
    assert Run("sardine_ram", tmp_path)["scenarios"].model.tolist() == [
        "HS L2 ABA 1979 1988",
        "HS L2 ABA 1976 1988",
    ]
