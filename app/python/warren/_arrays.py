"""Columns and grids: from the engine's numbers to the types of NumPy and pandas, and back."""

import difflib
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._errors import InputError, warn
from ._values import Kind, known

_NOBODY = -1
_EXACT_IN_A_REAL = 2**53


def column_of(kind: Kind, numbers: NDArray[Any]) -> Any:
    if kind.name == "enum":
        return pd.Categorical.from_codes(numbers, pd.Index(kind.choices))
    if kind.name == "reference":
        return pd.arrays.IntegerArray(numbers - 1, numbers == 0)
    return numbers if kind.name == "real" else numbers.astype(bool if kind.name == "bool" else np.int64)


def numbers_of(name: str, kind: Kind, values: Any) -> NDArray[np.float64]:
    """Whatever is missing or masked becomes NaN. A choice can be given by its name, or by its number from 0."""
    if isinstance(values, np.ma.MaskedArray) and values.dtype.kind in "biuf":
        values = np.where(np.ma.getmaskarray(values), np.nan, values.data)
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"the rows of the values for '{name}' are not all of one length") from None
    if array.dtype.kind in "biuf":
        return np.asarray(array, np.float64, order="C")
    if array.dtype.kind not in "OU":
        raise TypeError(f"'{name}' takes numbers, not values of the type {array.dtype}")

    def number(value: object) -> float:
        if isinstance(value, str) and kind.choices:
            return known(f"choice of {name}", value, kind.choices)
        if isinstance(value, float | np.integer | np.floating | np.bool_) or (
            isinstance(value, int) and abs(value) < 1e308
        ):
            return float(value)
        raise InputError(f"'{name}' takes numbers, and one of its values is {value!r:.40}")

    codes, different = pd.factorize(array.ravel().astype(object))
    return np.array([*map(number, different), np.nan])[codes].reshape(array.shape)


def ids_of(name: str, values: "pd.Series[Any] | pd.Index[Any]") -> NDArray[np.int64]:
    """One that is missing becomes -1."""
    if values.dtype.kind == "f" and (np.abs(values.to_numpy(np.float64, na_value=0)) >= _EXACT_IN_A_REAL).any():
        raise InputError(
            f"'{name}' holds reals, which have lost the last digits of its ids. To add agents, use add_agents"
        )
    try:
        ids = pd.array(values.array, dtype="Int64")
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"'{name}' must hold the ids of agents, which are whole numbers") from None
    if (ids.to_numpy(np.int64, na_value=0) < 0).any():
        raise InputError(f"'{name}' has a negative id. For nobody, use pandas.NA")
    return np.ascontiguousarray(ids.to_numpy(np.int64, na_value=_NOBODY))


def table_of(what: str, table: object) -> pd.DataFrame:
    """A dict of single values is one row."""
    if isinstance(table, Mapping):
        is_row = bool(table) and all(np.isscalar(value) for value in table.values())
        try:
            table = pd.DataFrame([table]) if is_row else pd.DataFrame(dict(table))
        except (ValueError, OverflowError) as error:
            raise InputError(f"{what} cannot be made a table: {error}") from None
    if not isinstance(table, pd.DataFrame):
        raise TypeError(f"{what} must be a DataFrame or a dict of columns, not a {type(table).__name__}")
    if table.columns.has_duplicates:
        raise InputError(f"{what} has two columns named {table.columns[table.columns.duplicated()][0]!r}")
    return table


def agent_columns(
    agent_type: str, kinds: Mapping[str, Kind], table: pd.DataFrame
) -> tuple[NDArray[np.int64] | None, dict[str, NDArray[np.float64]], dict[str, NDArray[np.int64]]]:
    """The ids if there are any, the values, and the references."""
    has_id_index = table.index.name == "id"
    ids = ids_of("id", table["id"]) if "id" in table else ids_of("id", table.index) if has_id_index else None
    if ids is None and table.index.dtype.kind in "iu" and (table.index.has_duplicates or (table.index >= 2**62).any()):
        warn("the index has lost its name 'id', so all the agents are numbered anew. To add agents, use add_agents")
    values, references = {}, {}
    for name in table.columns.drop("id", errors="ignore"):
        if name not in kinds:
            near = difflib.get_close_matches(str(name), kinds, 1)
            hint = f"; did you mean '{near[0]}'?" if near else ""
            warn(f"{agent_type} has no field '{name}', so that column is left out{hint}")
        elif kinds[name].name == "reference":
            references[name] = ids_of(name, table[name])
        else:
            values[name] = numbers_of(name, kinds[name], table[name])
    return ids, values, references


def turned_over(cells: NDArray[Any]) -> NDArray[Any]:
    """Between the engine's rows, which begin at y = 0, and those of a map or a picture, which begin at the top."""
    return cells if cells.ndim < 2 else np.ascontiguousarray(np.flip(cells, -2))
