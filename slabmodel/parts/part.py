"""The base of every table in the model, and the wording of what it refuses."""

from collections.abc import Callable, Mapping
from functools import cache, wraps
from inspect import signature
from typing import TYPE_CHECKING, Annotated, Any, Literal, ParamSpec, Self, TypeVar, get_args, get_origin

import numpy as np
from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    PlainValidator,
    StringConstraints,
    TypeAdapter,
    ValidationError,
    model_validator,
    validate_call,
)
from pydantic_core import ErrorDetails

from slabmodel.basics.errors import ModelError, RequestError
from slabmodel.basics.wording import suggestion

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")
Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]


def one_or_two(quantity: Any) -> PlainValidator:
    """Return what reads a quantity, or a pair of them for the two ends of something."""
    reader = TypeAdapter(quantity)

    def read(value: Any) -> Any:
        is_pair = isinstance(value, list | tuple | np.ndarray) and np.ndim(np.array(value, dtype=object)) > 0
        if is_pair and len(value) != 2:
            raise ValueError(f"expected one value, or two for its start and its end, not {value!r:.60}")
        try:
            return tuple(map(reader.validate_python, value)) if is_pair else reader.validate_python(value)
        except ValidationError as error:
            raise ValueError(_cause(error.errors()[0], [])) from None

    return PlainValidator(read)


def known_format(number: Any) -> Any:
    """Refuse the format of a later release."""
    if isinstance(number, int | float) and number > 1:
        raise ValueError(f"format {number} is newer than this Slabwright, which reads format 1. Upgrade it")
    return number


Format = Annotated[Literal[1], BeforeValidator(known_format)]

if TYPE_CHECKING:
    from pydantic._internal._model_construction import ModelMetaclass
else:
    ModelMetaclass = type(BaseModel)


class _Refusing(ModelMetaclass):
    """Turns pydantic's error into ours at the outermost call only, so that all faults come at once."""

    def __call__(cls: Any, /, *unnamed: Any, **fields: Any) -> Any:
        if unnamed:
            raise ModelError(f"{cls.__name__}: give each value by name: {', '.join(cls.model_fields)}.")
        try:
            return super().__call__(**fields)
        except ValidationError as error:
            raise ModelError("\n".join(_describe(cls, fault) for fault in _faults(error))) from None


class Part(BaseModel, metaclass=_Refusing):
    """A frozen, validated table of the model.

    Its fields say what it holds. What it accepts is wider, so each table declares an `__init__` for type checkers.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _words_in_any_case(cls, fields: Any) -> Any:
        if not isinstance(fields, Mapping):
            return fields
        return {key: _respelt(value, _words(cls).get(key)) for key, value in fields.items()}

    def replace(self, **changes: object) -> Self:
        """Return a copy with some fields changed, checked like a new one."""
        return type(self)(**{**{key: getattr(self, key) for key in self.model_fields_set}, **changes})

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """Return a checked copy; pydantic's own would let changes through unchecked."""
        return self.replace(**(update or {}))

    def _one_of(self, *keys: str) -> str:
        """Return the one key of `keys` that is set, and refuse none or several."""
        given = [key for key in keys if getattr(self, key) is not None]
        if len(given) != 1:
            found = f"it has {' and '.join(given)}" if given else "it has none"
            raise ValueError(f"give exactly one of {', '.join(keys)}; {found}")
        return given[0]


@cache
def _words(table: Any) -> dict[str, dict[str, str]]:
    """Return the words that each of a table's fields knows, by their lower case."""

    def within(annotation: Any) -> list[Any]:
        if get_origin(annotation) is Literal:
            return [word for word in get_args(annotation) if isinstance(word, str)]
        return [word for argument in get_args(annotation) for word in within(argument)]

    return {key: {word.lower(): word for word in within(field.annotation)} for key, field in table.model_fields.items()}


def _respelt(value: Any, words: dict[str, str] | None) -> Any:
    if words and isinstance(value, list | tuple):
        return [_respelt(item, words) for item in value]
    return words.get(value.strip().lower(), value) if words and isinstance(value, str) else value


def checked(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Read a function's arguments as the model's values are read: with units, and refusing the implausible."""
    validated = cache(lambda: validate_call(config=ConfigDict(allow_inf_nan=False))(function))
    names = list(signature(function).parameters)

    @wraps(function)
    def call(*unnamed: Arguments.args, **named: Arguments.kwargs) -> Returned:
        try:
            return validated()(*unnamed, **named)
        except ValidationError as error:
            lines = []
            for fault in _faults(error):
                key = fault["loc"][0]
                name = names[key] if isinstance(key, int) and key < len(names) else key
                lines.append(f"{function.__name__}: {name}: {_cause(fault, names)}")
            raise RequestError("\n".join(lines)) from None

    return call


def unchecked(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Return a `checked` function as it was written, for values that we have worked out and a user has not typed."""
    return function.__wrapped__  # type: ignore[attr-defined]


def _faults(error: ValidationError) -> list[ErrorDetails]:
    """Drop the "too short" that pydantic adds to a list whose members it has already refused."""
    faults = error.errors()
    parents = {fault["loc"][:depth] for fault in faults for depth in range(len(fault["loc"]))}
    return [fault for fault in faults if not (fault["type"] == "too_short" and fault["loc"] in parents)]


def tables_in(annotation: Any) -> list[Any]:
    """Return the kinds of table that a field holds."""
    if isinstance(annotation, _Refusing):
        return [annotation]
    return [table for argument in get_args(annotation) for table in tables_in(argument)]


def _keys_beside(table: Any, path: tuple[int | str, ...]) -> list[str]:
    for key in path[:-1]:
        if key in table.model_fields:
            table = next(iter(tables_in(table.model_fields[key].annotation)), table)
    return list(table.model_fields)


def _describe(table: Any, fault: ErrorDetails) -> str:
    path = fault["loc"]
    where = "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in path)
    where = where.lstrip(".") if "format" in table.model_fields and path else table.__name__ + where
    return f"{where}: {_cause(fault, _keys_beside(table, path))}"


def _cause(fault: ErrorDetails, keys: list[str]) -> str:
    match fault["type"]:
        case "extra_forbidden" if fault["loc"][-1] == "group":
            cause = 'a group belongs to a mesh file. Give mesh = "file.msh", or in a script use from_mesh'
        case "extra_forbidden" | "unexpected_keyword_argument":
            cause = f"unknown key. {suggestion(fault['loc'][-1], keys)}"
        case "missing" | "missing_argument" | "missing_keyword_only_argument":
            cause = "this value is required. Add it"
        case "value_error":
            cause = str(fault["ctx"]["error"])
        case "tuple_type":
            cause = f"expected a list, not {fault['input']!r:.60}"
        case "model_type":
            cause = f"expected a table of keys and values, not {fault['input']!r:.60}"
        case "too_short":
            cause = f"needs at least {fault['ctx']['min_length']} entries"
        case "too_long":
            cause = f"takes at most {fault['ctx']['max_length']} entries"
        case _:
            cause = f"{fault['msg'].removeprefix('Input ')}, not {fault['input']!r:.60}"
    return cause + ("" if cause.endswith((".", "?")) else ".")
