"""No result and no compiled loop outlives the code that it came from."""

import ast
import json
import re
from importlib.util import resolve_name

import pytest

import fishref
from fishref.cli import main
from fishref.imports import files_used, imported_names
from fishref.runtime.code import PACKAGE
from tests.helpers import command, copy_of_fishref, edit
from tests.test_promises import PROMISED, unpack

MSE = """
import numpy as np
from fishref import *
from fishref.evaluation import linear_forecast
life = Biology.from_vectors(m=0.4, weight=[16, 43, 71], maturity=[0, 1, 1], f=[0.3] * 3)
model = Recruitment((RecruitmentModel(Curve("BH"), 0.04, 1e-5, 0.3),))
manager = Manager(model, ControlRule(1.0, 9e4, 4e4, 6e3), 10)
start = Start(2019, np.array([[np.nan, 2790, 1020]]))
for linear_forecast.COMPILED_CURVES in (("HS", "BH", "RI"), ()):
    print(evaluate(life, start, model, manager, Plan(2021, 5), [0.8], Replicates(3)).abc[0, -1, 0])
"""


def package(folder, **modules):
    for name, text in ({"__init__": "", "sub/__init__": ""} | modules).items():
        (path := folder / "kit" / f"{name}.py").parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    return folder / "kit"


@pytest.mark.slow
def test_a_loop_is_compiled_again_when_a_callee_or_a_constant_elsewhere_changes(tmp_path):
    loop = "from fishref.compiled import compiled\n{}\n@compiled()\ndef f():\n    return {}\n"
    report = "print(f(), sum(f.stats.cache_hits.values()))"
    modules = {
        "sub/outer": loop.format("from ..inner import f as g", "g()") + report,
        "inner": loop.format("from .values import SIZE", "SIZE"),
    }
    for size, was_kept in ((1, 0), (1, 1), (22, 0)):
        package(tmp_path, **modules, values=f"SIZE = {size}")
        assert command(tmp_path, "kit.sub.outer").stdout.split() == [str(size), str(was_kept)]


@pytest.mark.slow
def test_the_mses_compiled_loop_follows_an_edited_curve(tmp_path):
    library = copy_of_fishref(tmp_path).parent / "workflow"
    (library / "use.py").write_text(MSE)
    before, _ = map(float, command(library, "use").stdout.split())
    edit(library / "fishref/model/curves.py", "a * ssb / (1 + b * ssb)", "a * ssb / (2 + b * ssb)")
    compiled, plain = map(float, command(library, "use").stdout.split())
    assert compiled == pytest.approx(plain, rel=1e-9)
    assert compiled < 0.95 * before


@pytest.mark.parametrize(
    "statement",
    [
        "from . import used",
        "from .used import x as y",
        "from ..sub.used import *",
        "import os, kit.sub.used as u",
        "from kit.sub import (  # a remark (in brackets)\n    other,\n    used,\n)",
        "from kit.sub import other, \\\n    used",
        'def f():\n    """Ways to\n    import a thing."""\n    from . import used  # why',
        "from kit import public",
    ],
)
def test_every_way_to_import_a_module_is_seen(tmp_path, statement):
    kit = package(tmp_path, **{"sub/user": statement + "\n", "sub/used": "", "sub/unused": ""})
    (kit / "__init__.pyi").write_text("from .sub.used import public as public\n")
    found = {path.stem for path in files_used([kit / "sub/user.py"])}
    assert found == {"__init__", "user", "used"}


def test_the_quick_search_finds_all_imports_that_pythons_parser_does():
    def walk(node):
        if not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
            yield node
            for child in ast.iter_child_nodes(node):
                yield from walk(child)

    for file in PACKAGE.rglob("*.py"):
        home, expected = ".".join(file.relative_to(PACKAGE.parent).parts[:-1]), set()
        for node in walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), home)
                expected |= {f"{module}.{alias.name}" for alias in node.names}
            elif isinstance(node, ast.Import):
                expected |= {alias.name for alias in node.names}
        own = {name for name in expected if name.startswith("fishref")}
        assert own <= set(imported_names(file)), file


def test_numba_keeps_no_code_but_through_compiled():
    files = [path for path in PACKAGE.rglob("*.py") if b"cache=True" in path.read_bytes()]
    assert files == [PACKAGE / "compiled.py"]


def test_records_name_numba_and_a_version_that_no_release_had(run, tmp_path, capsys):
    record = run().file("history").parents[1] / "provenance/ingest.json"
    versions = json.loads(record.read_text(encoding="utf-8"))["versions"]
    assert re.match(r"\d+\.\d+", versions["numba"])
    assert versions["fishref"] == fishref.__version__
    for release in PROMISED:
        old = json.loads((unpack(release, tmp_path / release) / "results/index.json").read_text())
        assert old["versions"]["fishref"] != fishref.__version__
    with pytest.raises(SystemExit):
        main(["--version"])
    assert capsys.readouterr().out == f"fishref {fishref.__version__}\n"
