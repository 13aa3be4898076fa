"""Read a YAML file into a settings model, or say which line is wrong and how to mend it."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from fishref import size_limits
from fishref.errors import InputError
from fishref.files import decode, is_doubtful, read_bytes, too_large

Model = TypeVar("Model", bound=BaseModel)

_SYNTAX_HINTS = {
    r"'\\t'": "Indent with spaces, not tabs.",
    "escape": "Write the path with forward slashes, or in single quotes.",
    "constructor": "Remove the tag: only plain values are read.",
    "mapping values": "Check the indentation, and put text that holds a colon in quotes.",
}


class _Whole(int):
    text: str


class _Decimal(float):
    text: str


class _Loader(yaml.SafeLoader):
    """Safe YAML without the 1.1 surprises: 010 is ten, and 1:30, dates and `no` stay text.

    The schema reads a word such as `true` or `no` as a truth value wherever it expects one.
    """

    def construct_number(self, node: yaml.ScalarNode) -> int | float | str:
        text = node.value.replace("_", "")
        for kind in (int, float):
            try:
                number: Any = kind(text)
            except ValueError:
                continue
            if str(number) != node.value:  # 1.10 and 007 may be names, which must stay as written
                number = (_Whole if kind is int else _Decimal)(number)
                number.text = node.value
            return number
        return str(node.value)

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        """Keys are text, so that 1.1 and 1.10 are two. The schema reads those that are years."""
        self.flatten_mapping(node)
        for key, _ in node.value:
            if key.tag.endswith((":int", ":float")):
                key.tag = "tag:yaml.org,2002:str"
        return super().construct_mapping(node, deep)


for _tag in ("int", "float", "timestamp", "bool"):
    _Loader.add_constructor(f"tag:yaml.org,2002:{_tag}", _Loader.construct_number)


def _check_tree(root: yaml.Node, path: Path) -> None:
    """Refuse repeated keys, of which YAML would keep only the last, and exploding aliases."""
    waiting, seen = [root], 0
    while waiting:
        node = waiting.pop()
        seen += 1
        if seen + len(waiting) > size_limits.YAML_VALUES:
            problem = (
                f"The file expands to more than the limit of {size_limits.YAML_VALUES:,} values."
            )
            raise InputError(str(path), problem, "Remove aliases that contain other aliases.")
        if isinstance(node, yaml.SequenceNode):
            waiting += node.value
        elif isinstance(node, yaml.MappingNode):
            keys: set[str] = set()
            for key, value in node.value:
                name = key.value if isinstance(key, yaml.ScalarNode) else ""
                if name in keys:
                    place = f"{path}, line {key.start_mark.line + 1}"
                    raise InputError(place, f"The key `{name}` appears twice.", "Keep one.")
                keys.add(name)
                waiting += [key, value]


def parse(path: Path, data: bytes | None = None) -> tuple[Any, yaml.Node | None]:
    """A file's values, and its tree for `validate` to find their lines in."""
    data = read_bytes(path, size_limits.YAML_BYTES) if data is None else data
    if len(data) > size_limits.YAML_BYTES:
        raise too_large(path, "file", size_limits.YAML_BYTES)
    if is_doubtful(data):
        raise InputError(
            str(path),
            "The file is not in UTF-8, and its code page cannot be told for sure, so its words "
            "might be garbled.",
            "Save it with the encoding UTF-8.",
        )
    text = decode(data, path)
    # Japanese input methods and word processors indent with spaces that YAML takes for letters.
    text = re.sub(
        r"(?m)^[ \u3000\xa0]+|(?<=:)[\u3000\xa0]",
        lambda spaces: spaces[0].replace("\u3000", "  ").replace("\xa0", " "),
        text,
    )
    text = re.sub(r"(?m)[ \t]+$", "", text)
    try:
        loader = _Loader(text)
        root = loader.get_single_node()
        if root is None:
            return {}, None
        _check_tree(root, path)
        return loader.construct_document(root), root
    except (yaml.YAMLError, RecursionError, ValueError, KeyError) as error:
        if isinstance(error, InputError):
            raise
        mark = getattr(error, "problem_mark", None)
        problem = getattr(error, "problem", None) or str(error).splitlines()[0]
        hints = (hint for sign, hint in _SYNTAX_HINTS.items() if re.search(sign, problem))
        raise InputError(
            f"{path}, line {mark.line + 1}" if mark else str(path),
            f"This is not valid YAML: {problem}.",
            next(hints, "Check the indentation, brackets and quotes at and above this line."),
        ) from None


def _locate(root: yaml.Node | None, location: Sequence[int | str]) -> str:
    """The line and dotted key of a value, as far as the file goes."""
    node, line, keys = root, 0, []
    for step in location:
        if isinstance(node, yaml.MappingNode):
            entry = next((pair for pair in node.value if pair[0].value == str(step)), None)
            if entry is None:
                continue
            line, node = entry[0].start_mark.line + 1, entry[1]
            keys.append(str(step))
        elif isinstance(node, yaml.SequenceNode) and step in range(len(node.value)):
            node = node.value[int(step)]
            line = node.start_mark.line + 1
    if root is None:
        return "".join(f", {step}" for step in location)
    return f", line {line}, {'.'.join(keys)}" if keys else ""


def _explain(details: ErrorDetails, path: Path | str, root: yaml.Node | None) -> InputError:
    location = list(details["loc"])
    if details["type"] == "refused_key":
        location += details["ctx"]["keys"]
    place = f"{path}{_locate(root, location)}"
    if details["type"] == "missing":
        return InputError(place, f"The key `{location[-1]}` is missing.", "Add it.")
    message = details["msg"].removeprefix("Value error, ")
    if details["type"] == "refused_key" or message != details["msg"]:
        problem, _, remedy = message.partition(". ")
        return InputError(
            place,
            *((f"{problem}.", f"{remedy}.") if remedy else ("This cannot be used.", f"{problem}.")),
        )
    if details["type"] in ("model_type", "dict_type"):
        message = "Input should be lines of `key: value`, with a space after each colon"
    shown = repr(details["input"])[:60]
    return InputError(place, f"{shown} cannot be used.", f"{message.replace('Input', 'It', 1)}.")


def validate(
    values: Any, model: type[Model], path: Path | str, root: yaml.Node | None = None
) -> Model:
    """Validate values that came from `path`, whose parsed tree is `root`."""
    try:
        return model.model_validate(values)
    except ValidationError as error:
        # A union reports each alternative; the one that got furthest is the one that was meant.
        errors = error.errors()
        same_key = [e for e in errors if e["loc"][:2] == errors[0]["loc"][:2]]
        raise _explain(max(same_key, key=lambda e: len(e["loc"])), path, root) from None


def load(
    path: Path,
    model: type[Model],
    defaults: Mapping[str, Any] | None = None,
    data: bytes | None = None,
) -> Model:
    """Validate the file, or `data` if it is already read. `defaults` are for keys that it lacks."""
    values, root = parse(path, data)
    if isinstance(values, dict):
        values = {**(defaults or {}), **values}
    return validate(values, model, path, root)
