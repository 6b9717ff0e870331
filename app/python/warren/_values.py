"""Single values on their way to the engine, which takes them as the text that one would type, and back."""

import numbers
import operator
import os
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from . import _native
from ._errors import InputError

Value: TypeAlias = bool | int | float | str
Path: TypeAlias = str | os.PathLike[str]

MOST_STEPS = 2**31 - 1
MOST_SEED = 2**64 - 1


class Kind(NamedTuple):
    """What a parameter, a field or a grid holds: bool, int, real, enum or reference."""

    name: str
    choices: list[str]

    def value_of(self, number: float) -> Value:
        if self.name == "enum":
            return self.choices[int(number)]
        return bool(number) if self.name == "bool" else int(number) if self.name == "int" else number

    def text_of(self, name: str, value: object) -> str:
        """A choice can be given by its number from 0 as well."""
        for number, choice in enumerate(self.choices):
            if isinstance(value, numbers.Real) and value == number:
                return choice
        return text_of(name, value)


def text_of(name: str, value: object) -> str:
    if isinstance(value, str):
        return text(name, value)
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    if not isinstance(value, numbers.Real):
        raise TypeError(f"'{name}' takes a number or the name of a choice, not {_a(value)}")
    try:
        return repr(float(value)).removesuffix(".0")
    except OverflowError:
        raise InputError(f"the value for '{name}' is too large") from None


def _a(value: object) -> str:
    return "None" if value is None else f"a value of the type {type(value).__name__}"


def text(what: str, value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{what} must be a string, not {_a(value)}")
    return value.encode(errors="replace").decode()


def truth(what: str, value: object) -> bool:
    if not isinstance(value, int | np.bool_):
        raise TypeError(f"{what} must be True or False, not {_a(value)}")
    return bool(value)


def path(what: str, value: object) -> str:
    if not isinstance(value, str | os.PathLike):
        raise TypeError(f"{what} must be a string or a path, not {_a(value)}")
    name = os.fsdecode(value)
    if not name or "\0" in name:
        raise InputError(f"{name!r} is not the name of a file")
    return os.path.expanduser(name)


def model_source(value: object) -> str:
    if isinstance(value, str) and "\n" in value:
        raise InputError("a model is given by its name or its path. For its text, use warren.Model.from_text(text)")
    return path("a model", value)


def mapping(what: str, value: object) -> Mapping[str, Any]:
    """None is an empty one, and a pandas Series will do."""
    if value is None:
        return {}
    if not hasattr(value, "items"):
        raise TypeError(f"{what} must be a dict, not {_a(value)}")
    return {text(f"each key of {what}", key): item for key, item in value.items()}


def whole(what: str, value: Any, most: int, least: int = 0) -> int:
    """A real will do if it is whole, as 1e4 is."""
    try:
        number = int(value) if isinstance(value, float | np.floating) and value.is_integer() else operator.index(value)
    except TypeError:
        given = repr(value) if isinstance(value, float) else _a(value)
        raise TypeError(f"{what} must be a whole number, not {given}") from None
    if not least <= number <= most:
        raise InputError(f"{what} must be from {least} to {most}" + (f", not {number}" if abs(number) < 2**99 else ""))
    return number


def known(what: str, name: object, names: Iterable[str]) -> int:
    """The place of a name. The error for one that is not there suggests the nearest."""
    return _native.require_name(what, name if isinstance(name, str) and name.isascii() else ascii(name), list(names))


def rule_order(rules: object) -> str:
    if isinstance(rules, str):
        return text("rules", rules)
    if not isinstance(rules, Iterable) or isinstance(rules, set | frozenset):
        raise TypeError(f"rules must be a list of names in their order, not {_a(rules)}")
    return ",".join(text("the name of a rule", rule) for rule in rules)


def options(**given: object) -> dict[str, str]:
    """Those that are not None, by the names of their flags."""
    most = {"seed": MOST_SEED, "steps": MOST_STEPS, "from_step": MOST_STEPS, "max_agents": 2**31 - 1, "threads": 1024}
    found = {}
    for name, value in given.items():
        if value is not None:
            is_number = name in most or (name == "device" and not isinstance(value, str))
            flag = name.removesuffix("_step").replace("_", "-")
            found[flag] = str(whole(name, value, most.get(name, MOST_STEPS))) if is_number else text(name, value)
    return found
