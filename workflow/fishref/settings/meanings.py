"""What each key means: the docstring below it in its class."""

import ast
import inspect
import textwrap
from itertools import pairwise
from typing import Any


def meanings(model: type) -> dict[str, str]:
    """The docstrings of a class's attributes, its inherited ones too. They are read from source."""
    found = {}
    for each in reversed(model.__mro__):
        if not each.__module__.startswith("fishref."):
            continue
        (definition,) = ast.parse(textwrap.dedent(inspect.getsource(each))).body
        assert isinstance(definition, ast.ClassDef)
        for line, below in pairwise(definition.body):
            match line, below:
                case ast.AnnAssign(ast.Name(name)), ast.Expr(ast.Constant(str(text))):
                    found[name] = inspect.cleandoc(text)
    return found


def describe_keys(schema: dict[str, Any], model: type) -> None:
    """Put the meanings into a JSON schema. Pydantic would read them in every run, used or not."""
    for name, meaning in meanings(model).items():
        if name in schema.get("properties", {}):
            schema["properties"][name]["description"] = meaning
