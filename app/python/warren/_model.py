"""A checked model."""

from collections.abc import Mapping
from functools import cached_property

import pandas as pd
from numpy.typing import ArrayLike

from . import _arrays, _native, _values
from ._values import Kind, Path


def models() -> list[str]:
    """The names of the bundled models."""
    return _native.bundled_models()


def _checked(source: str, text: str | None, grids: object) -> _native.Model:
    rasters = {
        name: _arrays.numbers_of(name, Kind("real", []), values)
        for name, values in _values.mapping("grids", grids).items()
    }
    return _native.open_model(source, text, rasters)


class Model:
    """A model that has been checked, by the name of a bundled one or the path of a .warren file.

    `grids` gives grids their first values, before the model's `start` reads them. Each array is laid out like a map,
    with its first row at the top, and is stretched to cover the world.
    """

    __module__ = "warren"

    def __init__(self, source: Path, *, grids: Mapping[str, ArrayLike] | None = None) -> None:
        self._model = _checked(_values.model_source(source), None, grids)

    @classmethod
    def from_text(cls, text: str, *, grids: Mapping[str, ArrayLike] | None = None) -> "Model":
        """A model from its text. Any data files that it names are looked for in the working folder."""
        return cls._of(_checked("model.warren", _values.text("a model's text", text), grids))

    @classmethod
    def _of(cls, checked: _native.Model) -> "Model":
        model = cls.__new__(cls)
        model._model = checked
        return model

    @property
    def text(self) -> str:
        """The model as it was written."""
        return self._model.text

    @property
    def params(self) -> pd.DataFrame:
        """A row for each parameter, with its default, its range if it has one, and its description."""
        rows = {
            name: (Kind(*kind).value_of(default), low, high, description)
            for name, kind, default, low, high, description in self._model.parameters()
        }
        table = pd.DataFrame(list(rows.values()), list(rows), ["default", "low", "high", "description"], dtype=object)
        return table.astype({"low": float, "high": float}).rename_axis("parameter")

    @cached_property
    def _kinds(self) -> dict[str, Kind]:
        return {name: Kind(*kind) for name, kind, *_ in self._model.parameters()}

    def _texts(self, params: object) -> dict[str, str]:
        texts = {}
        for name, value in _values.mapping("params", params).items():
            if name not in self._kinds:
                _values.known("parameter", name, self._kinds)
            texts[name] = self._kinds[name].text_of(name, value)
        return texts

    def __getstate__(self) -> list[bytes]:
        return self._model.parts()

    def __setstate__(self, parts: list[bytes]) -> None:
        self._model = _native.model_from_parts(parts)

    def __repr__(self) -> str:
        return f"<warren.Model {self._model.title!r}>"
