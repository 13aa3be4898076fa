"""The building blocks of every settings model."""

import re
from collections.abc import Callable, Iterable
from difflib import get_close_matches
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator
from pydantic_core import PydanticCustomError

from fishref import size_limits
from fishref.errors import UndeclaredError
from fishref.settings.meanings import describe_keys


def nearest(word: str, known: list[str]) -> str:
    """A suggestion for a misspelt word."""
    spelling = {option.casefold(): option for option in known}
    close = get_close_matches(word.casefold(), spelling, n=1, cutoff=0.5)
    hint = f"Did you mean `{spelling[close[0]]}`? " if close else ""
    return f"{hint}The choices are {', '.join(known)}"


def refusal(keys: list[Any], message: str) -> PydanticCustomError:
    """An error about a key within a block, which is then reported on that key's own line."""
    return PydanticCustomError("refused_key", "{message}", {"message": message, "keys": keys})


class Settings(BaseModel):
    """A frozen block of settings that refuses unknown keys. A key left empty takes its default."""

    model_config = ConfigDict(
        frozen=True,
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        defer_build=True,  # a worker is handed its settings, and need not learn to check them
        json_schema_extra=describe_keys,
    )

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, values: Any) -> Any:
        if not isinstance(values, dict):
            return values
        for key in values:
            if key not in cls.model_fields:
                hint = nearest(str(key), list(cls.model_fields))
                raise refusal([key], f"Unknown key. {hint}")
        return {key: value for key, value in values.items() if value is not None}

    def only(self, keys: Iterable[str]) -> Self:
        """A copy in which reading anything but these dotted keys is an error. `*` is any name."""
        return _only(self, [key.split(".") for key in keys])

    def _require_whole(self) -> None:
        for name in type(self).model_fields:
            getattr(self, name)

    def model_dump(self, **options: Any) -> dict[str, Any]:
        """As pydantic's, which would leave out in silence what `only` left out."""
        self._require_whole()
        return super().model_dump(**options)

    def __iter__(self) -> Any:
        self._require_whole()
        return super().__iter__()

    if not TYPE_CHECKING:  # or a type checker would accept any misspelt key

        def __getattr__(self, name: str) -> Any:
            if name in type(self).model_fields:
                owner = type(self).__name__
                raise UndeclaredError(f"The rule does not declare the setting `{name}` of {owner}.")
            return super().__getattr__(name)


def _only(value: Any, paths: list[list[str]]) -> Any:
    if value is None or [] in paths:
        return value
    if isinstance(value, dict):
        return {name: _only(inner, [path[1:] for path in paths]) for name, inner in value.items()}
    copy = value.model_copy()
    vars(copy).clear()
    for key in dict.fromkeys(path[0] for path in paths):
        vars(copy)[key] = _only(getattr(value, key), [p[1:] for p in paths if p[0] == key])
    return copy


class UserPath(str):
    """A setting that names one of the user's files or folders."""


def user_paths(value: Any) -> list[str]:
    """Every file or folder that these settings name."""
    if isinstance(value, Settings | dict):
        value = list((value if isinstance(value, dict) else vars(value)).values())
    if isinstance(value, list):
        return [path for inner in value for path in user_paths(inner)]
    return [str(value)] if isinstance(value, UserPath) else []


def plain(value: Any) -> Any:
    """Settings as JSON holds them, without those that `only` left out."""
    if isinstance(value, Settings | dict):
        items = value.items() if isinstance(value, dict) else vars(value).items()
        return {str(key): plain(inner) for key, inner in items}
    return [plain(each) for each in value] if isinstance(value, list | tuple) else value


def shorthand(key: str) -> BeforeValidator:
    """Let a bare value stand for a block with only this key."""
    return BeforeValidator(lambda v: v if isinstance(v, dict | BaseModel) else {key: v})


def _as_written(value: Any) -> Any:
    return getattr(value, "text", value) if isinstance(value, int | float) else value


def any_case(*words: str) -> BeforeValidator:
    """Accept these words in any letter case."""
    spelling = {word.casefold(): word for word in words}
    return BeforeValidator(lambda v: spelling.get(v.casefold(), v) if isinstance(v, str) else v)


def require(test: Callable[[Any], object], message: str) -> AfterValidator:
    """Refuse values that fail the test."""

    def check(value: Any) -> Any:
        if not test(value):
            raise ValueError(message)
        return value

    return AfterValidator(check)


def as_range(value: Any, of: str = "year, like [2015, 2017]") -> Any:
    """A first and last value from a pair, from one number, or from text such as 3-6."""
    if isinstance(value, str) and (match := re.fullmatch(r"(\d+)\s*[-–~〜]\s*(\d+)", value)):
        return match.groups()
    if isinstance(value, list | tuple) and len(value) != 2:
        raise ValueError(f"Give the first and the last {of}")
    return (value, value) if isinstance(value, int) else value


def _is_safe_name(name: str) -> bool:
    return not re.search(r"[/\\\x00-\x1f]|^[.\s]*$|\.\.", name) and len(name) <= 60


Year = Annotated[int, Field(ge=0, le=9999)]
YearRange = Annotated[
    tuple[Year, Year],
    BeforeValidator(lambda value: as_range(value)),
    require(lambda years: years[0] <= years[1], "Put the earlier year first"),
]
Positive = Annotated[float, Field(gt=0)]
Amount = Annotated[float, Field(ge=0)]
Share = Annotated[float, Field(ge=0, le=1)]
Rho = Annotated[float, Field(gt=-1, lt=1)]
Beta = Annotated[float, Field(ge=0, le=3)]
Count = Annotated[int, Field(ge=1, le=size_limits.REPLICATES)]
Text = Annotated[str, BeforeValidator(_as_written)]
Name = Annotated[
    Text, require(_is_safe_name, "Use a name of up to 60 characters without slashes or `..`")
]
FilePath = Annotated[
    str,
    Field(min_length=1),
    BeforeValidator(_as_written),
    AfterValidator(lambda p: UserPath(p.replace("\\", "/"))),
]
ByAge = Amount | list[Amount] | list[list[Amount]]
"""One number for all ages, one for each age, or a list of those for each sex."""
