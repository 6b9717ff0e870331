"""The parameters, rules and settings of a run, as dicts that edit it."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, ClassVar, NoReturn, TypeVar

from . import _values
from ._errors import InputError, UnknownNameError
from ._values import Value

if TYPE_CHECKING:
    from ._run import Run

Item = TypeVar("Item")


class _View(Mapping[str, Item]):
    __slots__ = ("_run",)  # so that `run.params.speed = 2` is an error, and is not lost
    _what: ClassVar[str]

    def __init__(self, run: "Run") -> None:
        self._run = run

    @abstractmethod
    def _read(self) -> dict[str, Item]: ...

    @abstractmethod
    def _write(self, changes: Mapping[str, Any]) -> None: ...

    def update(self, changes: Mapping[str, Any] | None = None, /, **more: Any) -> None:
        """Makes several changes as one edit. If one of them is refused, none is made."""
        everything = {**_values.mapping("the changes", changes), **more}
        names = self._read()
        for name in everything:
            self._require(name, names)
        self._write(everything)

    def _require(self, name: object, names: Mapping[str, Item]) -> None:
        try:
            _values.known(self._what, name, names)
        except InputError as error:
            raise UnknownNameError(str(error)) from None

    def __setitem__(self, name: str, value: Any) -> None:
        self.update({name: value})

    def __getitem__(self, name: str) -> Item:
        now = self._read()
        if name not in now:
            self._require(name, now)
        return now[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._read())

    def __len__(self) -> int:
        return len(self._read())

    def __repr__(self) -> str:
        return repr(self._read())


class Params(_View[Value]):
    __slots__ = ()
    _what = "parameter"

    def _read(self) -> dict[str, Value]:
        kinds, numbers = self._run.model._kinds, self._run._run.parameters()
        return {name: kind.value_of(number) for (name, kind), number in zip(kinds.items(), numbers, strict=True)}

    def _write(self, changes: Mapping[str, Any]) -> None:
        self._run._run.edit(self._run.model._texts(changes), {}, {})


class _RuleNames(list[str]):
    """To change this copy would not edit the run, so that is refused."""

    def _refuse(self, *_values: object, **_options: object) -> NoReturn:
        raise TypeError("to change the rules, assign a new list to run.rules[type]. list(...) makes a copy to work on")

    append = clear = extend = insert = pop = remove = reverse = sort = __setitem__ = __delitem__ = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)


class Rules(_View[list[str]]):
    __slots__ = ()
    _what = "agent type"

    def _read(self) -> dict[str, list[str]]:
        return dict(zip(self._run._run.model().types, map(_RuleNames, self._run._run.rules()), strict=True))

    def _write(self, changes: Mapping[str, Any]) -> None:
        self._run._run.edit({}, {name: _values.rule_order(rules) for name, rules in changes.items()}, {})


class Settings(_View[Value]):
    __slots__ = ()
    _what = "setting"

    def _read(self) -> dict[str, Value]:
        def value_of(name: str, text: str) -> Value:
            is_word = name in ("order", "structure", "backend") or text == "auto"
            return text if is_word else float(text) if name == "partition" else int(text)

        return {name: value_of(name, text) for name, text in self._run._run.settings()}

    def _write(self, changes: Mapping[str, Any]) -> None:
        self._run._run.edit({}, {}, {name: _values.text(name, str(value)) for name, value in changes.items()})
