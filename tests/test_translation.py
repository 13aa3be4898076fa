"""Every sentence that a report can show has its Japanese, with the same blanks to fill."""

import ast
import re

from fishref.readers.labels import TITLES
from fishref.reporting.language import catalogue
from fishref.runtime.code import PACKAGE

MARKERS = {"_", "note", "warning", "phrase"}


def called_names(node):
    if isinstance(node, ast.IfExp):
        return called_names(node.body) | called_names(node.orelse)
    return {getattr(node, "id", None) or getattr(node, "attr", None)}


def sentences():
    found = dict.fromkeys(TITLES.values())
    for path in sorted(PACKAGE.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            is_marked = isinstance(node, ast.Call) and called_names(node.func) & MARKERS
            if is_marked and node.args and isinstance(node.args[0], ast.Constant):
                found[node.args[0].value] = None
    for path in sorted(PACKAGE.rglob("*.html")):
        found |= dict.fromkeys(re.findall(r'_\("(.*?)"[,)]', path.read_text(encoding="utf-8")))
    return list(found)


def test_the_catalogue_is_complete_and_has_nothing_spare():
    assert set(catalogue("ja")) == set(sentences())


def test_translations_keep_their_blanks():
    for english, japanese in catalogue("ja").items():
        assert set(re.findall(r"{\w+}", english)) == set(re.findall(r"{\w+}", japanese)), english
