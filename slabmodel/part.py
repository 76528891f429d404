"""The base of every table in the model, and the wording of what it refuses."""

from collections.abc import Callable, Mapping
from functools import cache, wraps
from inspect import signature
from typing import TYPE_CHECKING, Annotated, Any, Literal, ParamSpec, Self, TypeVar, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, validate_call
from pydantic_core import ErrorDetails

from slabmodel.errors import ModelError, RequestError
from slabmodel.wording import suggestion

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")
Name = Annotated[str, Field(min_length=1)]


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
    """A frozen, validated table of the model."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    def replace(self, **changes: Any) -> Self:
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
