"""Describe the interface of whichever fishref is importable: `python interface.py PROJECT`.

Run under a release, on a project that it has finished, this wrote `interface.json`.
"""

import inspect
import json
import sys
from importlib import import_module
from pathlib import Path

import fishref

# Not exported, but the only way to give the exported names some of their arguments.
ARGUMENT_TYPES = [
    "fishref.config.assessment.Assessment",
    "fishref.config.assessment.Units",
    "fishref.evaluation.plan.Error",
    "fishref.evaluation.plan.StartUncertainty",
]


def resolve(path):
    module, _, name = path.rpartition(".")
    return getattr(import_module(module), name)


def arguments(function):
    """Each argument's name and kind, and its default if that is a plain value."""
    found = []
    for each in inspect.signature(function).parameters.values():
        is_plain = isinstance(each.default, int | float | str | None)
        default = "required" if each.default is each.empty else "optional"
        found.append(f"{each.name} {each.kind.name} {repr(each.default) if is_plain else default}")
    return found


def members(thing):
    """The arguments of a function or class, and of each public method; None for an attribute."""
    if hasattr(thing, "model_rebuild"):  # settings have no signature until they are first used
        thing.model_rebuild()
    found = {"()": arguments(thing)}
    if inspect.isclass(thing) and not hasattr(thing, "model_fields"):
        for name in dir(thing):
            if not name.startswith("_") and not hasattr(ValueError, name):
                member = getattr(thing, name)
                found[name] = arguments(member) if callable(member) else None
    return found


def keys(schema, definitions, prefix=""):
    """Every dotted key of a JSON schema, with its default and its choices."""
    if "$ref" in schema:
        yield from keys(definitions[schema["$ref"].rpartition("/")[2]], definitions, prefix)
    for choice in schema.get("enum", []):
        yield f"{prefix} may be {choice}"
    for name, inner in schema.get("properties", {}).items():
        default = inner.get("default")
        yield f"{prefix}.{name}" + ("" if isinstance(default, dict | None) else f" = {default}")
        yield from keys(inner, definitions, f"{prefix}.{name}")
    for inner in [
        *schema.get("anyOf", []),
        schema.get("items"),
        schema.get("additionalProperties"),
    ]:
        if isinstance(inner, dict):
            yield from keys(inner, definitions, prefix)


def config_keys():
    models = {"stock": "stock.StockConfig", "study": "study.StudyConfig"}
    schemas = {k: resolve(f"fishref.config.{v}").model_json_schema() for k, v in models.items()}
    return sorted({key for k, s in schemas.items() for key in keys(s, s["$defs"], k)})


def flags():
    commands = resolve("fishref.cli._parser")()._subparsers._group_actions[0].choices
    return sorted(
        f"{name} {flag}"
        for name, parser in commands.items()
        for action in parser._actions
        for flag in action.option_strings or [action.dest]
    )


def columns(project):
    return {
        path.stem: path.read_text(encoding="utf-8-sig").partition("\n")[0]
        for path in sorted(project.glob("results/**/tables/*.csv"))
    }


if __name__ == "__main__":
    names = [f"fishref.{name}" for name in fishref.__all__] + ARGUMENT_TYPES
    interface = {
        "python": {
            name: {"module": resolve(name).__module__, "members": members(resolve(name))}
            for name in names
        },
        "keys": config_keys(),
        "flags": flags(),
        "columns": columns(Path(sys.argv[1])),
    }
    print(json.dumps(interface, indent=1))
