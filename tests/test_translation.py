"""Every sentence that a report can show has its Japanese, and every warning says what to do."""

import ast
import re

from babel.messages.pofile import read_po

from docs import messages
from fishref.reporting.language import LOCALE, catalogue
from fishref.runtime.code import PACKAGE

SAYS_WHAT_TO_DO = re.compile(
    r"(?i)(\. |, |; |: |so |, or )"
    r"(check|set|raise|name|give|add|choose|consider|put|run|use|move|fill|leave|compare)\b"
    r"|`[\w.: \[\]]+`.* (sets?|opens|shows|admits|would steady|give them|profiled)|profiled with `"
)


def test_the_catalogues_are_current_and_complete():
    for path, content in messages.catalogues().items():
        assert path.read_bytes() == content, "run `make messages`"
    assert set(catalogue("ja")) == {text for _, text in messages.sentences()}


def test_translations_keep_their_blanks_and_say_that_a_model_made_them():
    for english, japanese in catalogue("ja").items():
        assert set(re.findall(r"{\w+}", english)) == set(re.findall(r"{\w+}", japanese)), english
    with (LOCALE / "ja.po").open("rb") as file:
        assert "model-translated" in read_po(file).last_translator


def test_every_warning_says_what_to_do():
    warnings = [
        call.args[0].value
        for path in PACKAGE.rglob("*.py")
        if path.name != "plausibility.py"  # a check has a remedy of its own
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(call, ast.Call) and "warning" in messages.called_names(call.func)
        if "remedy" not in [each.arg for each in call.keywords]
    ]
    assert len(warnings) > 20
    assert [text for text in warnings if not SAYS_WHAT_TO_DO.search(text)] == []
