"""Many runs of one model, on all the cores."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypedDict

import numpy as np
import pandas as pd
from tqdm import tqdm
from typing_extensions import Unpack

from . import _arrays, _native, _values
from ._errors import InputError, warn
from ._model import Model
from ._values import MOST_SEED, Kind, Path, Value

_MOST_RUNS = 10_000_000  # the table is held in memory
_STATUSES = ["done", "stopped", "failed"]


class Options(TypedDict, total=False):
    """These mean what the flags of `warren-cli sweep` mean. `from_step` is its --from."""

    preset: str
    params: Mapping[str, Value]
    rules: Mapping[str, Sequence[str]]
    order: str
    precision: str
    stop: str
    from_step: int
    structure: str
    backend: str
    device: int | str
    threads: int
    max_agents: int


def sweep(
    model: Model | Path,
    vary: Mapping[str, Iterable[Any]] | None = None,
    *,
    seeds: int = 1,
    steps: int = 100,
    seed: int = 1,
    out: Path | None = None,
    progress: bool = True,
    **options: Unpack[Options],
) -> pd.DataFrame:
    """Runs every combination of the values in `vary`, with each of `seeds` seeds, and gives a row for each run.

    The columns are those of `warren-cli sweep`. With `out`, each row goes into that CSV file as it is finished, and
    the same call later makes only the runs that are missing.
    """
    checked = model if isinstance(model, Model) else Model(model)
    levels = {}
    for name, values in _values.mapping("vary", vary).items():
        if isinstance(values, str) or not isinstance(values, Iterable):
            raise TypeError(f"the values of '{name}' must be a list or a range, as in {{'{name}': [1, 2, 3]}}")
        levels[name] = list(itertools.islice(values, _MOST_RUNS + 1))
        if not levels[name]:
            raise InputError(f"'{name}' has no values")
    _require_few(math.prod(map(len, levels.values())))
    texts = [[_text_of(checked, name, value) for value in values] for name, values in levels.items()]
    first = _values.whole("seed", seed, MOST_SEED)
    points = _repeated([(point, first) for point in itertools.product(*texts)], seeds)
    return _table(checked, list(levels), points, steps, out, progress, options)


def evaluate(
    model: Model | Path,
    points: pd.DataFrame | Mapping[str, Any],
    *,
    seeds: int = 1,
    steps: int = 100,
    seed: int = 1,
    out: Path | None = None,
    progress: bool = True,
    **options: Unpack[Options],
) -> pd.DataFrame:
    """Makes a run for each row of a table of parameters, and gives their results in the same order, with its index.

    A column named "seed" gives each row a seed of its own. With several `seeds`, the rows come once for each, so
    `.groupby(level=0)` gathers those of one point. Everything else is as in `sweep`.
    """
    checked = model if isinstance(model, Model) else Model(model)
    table = _arrays.table_of("the table of parameters", points)
    if len(table) == 0:
        raise InputError("the table of parameters has no rows")
    firsts = table["seed"].tolist() if "seed" in table else [seed] * len(table)
    columns = {_values.text("the name of a column", name): table[name] for name in table.columns if name != "seed"}
    names = [name.removeprefix("param.") for name in columns]
    texts = [
        [_text_of(checked, name, value) for value in _rounded(checked, name, column).tolist()]
        for name, column in zip(names, columns.values(), strict=True)
    ]
    listed = [
        (tuple(row), _values.whole("a seed", first, MOST_SEED)) for first, *row in zip(firsts, *texts, strict=True)
    ]
    results = _table(checked, names, _repeated(listed, seeds), steps, out, progress, options)
    return results.set_axis(table.index.take(np.arange(len(results)) % len(table)))


def _require_few(runs: int) -> None:
    if runs > _MOST_RUNS:
        raise InputError(f"that is more than {_MOST_RUNS:,} runs. For so many, use warren-cli sweep")


def _repeated(points: list[tuple[tuple[str, ...], int]], seeds: object) -> list[tuple[tuple[str, ...], int]]:
    """All the points with their first seed, then all with their second."""
    count = _values.whole("seeds", seeds, _MOST_RUNS, 1)
    _require_few(count * len(points))
    return [(values, (first + more) & MOST_SEED) for more in range(count) for values, first in points]


def _text_of(model: Model, name: str, value: object) -> str:
    if name in model._kinds:
        return model._kinds[name].text_of(name, value)
    if name == "seed":
        raise InputError("seeds are varied by the argument seeds=N")
    _values.known("parameter", name, [*model._kinds, "order", *(f"rules.{each}" for each in model._model.types)])
    return _values.text("an order", value) if name == "order" else _values.rule_order(value)


def _rounded(model: Model, name: str, column: "pd.Series[Any]") -> "pd.Series[Any]":
    """Samplers and optimisers give reals for everything."""
    if name not in model._kinds or model._kinds[name].name == "real" or column.dtype.kind != "f":
        return column
    if (column.dropna() % 1 != 0).any():
        warn(f"'{name}' is a whole number, so its values were rounded")
    return column.round()


def _table(
    model: Model,
    names: list[str],
    points: Sequence[tuple[Sequence[str], int]],
    steps: int,
    out: Path | None,
    progress: bool,
    options: Options,
) -> pd.DataFrame:
    rest: dict[str, Any] = dict(options)
    for name in rest:
        _values.known("argument", name, ["steps", "seeds", "seed", "out", "progress", *Options.__annotations__])
    entries = [("set", f"{name}={value}") for name, value in model._texts(rest.pop("params", None)).items()]
    for name, rules in _values.mapping("rules", rest.pop("rules", None)).items():
        entries.append(("rules", f"{name}={_values.rule_order(rules)}"))
    entries += _values.options(steps=steps, **rest).items()

    is_quiet = not _values.truth("progress", progress)
    batch = _native.begin_batch(model._model, entries, names, points, None if out is None else _values.path("out", out))
    try:
        with tqdm(total=len(points), unit="run", delay=1, disable=is_quiet) as bar:
            while not batch.wait():
                bar.update(batch.done() - bar.n)
            bar.update(batch.done() - bar.n)
        table = _typed(model, pd.DataFrame(batch.rows(), columns=batch.headings(), dtype=object).drop(columns="setup"))
    finally:
        batch.cancel()

    failures = table["failure"].dropna()
    if len(failures) > 0:
        warn(f"{len(failures)} of {len(table)} runs failed, and their rows say why. The first: {failures.iloc[0]}")
    return table


def _typed(model: Model, texts: pd.DataFrame) -> pd.DataFrame:
    def column(name: str, cells: "pd.Series[Any]") -> Any:
        if name in ("hash", "failure"):
            return cells.replace("", None).astype("string")
        if name == "status":
            return pd.Categorical(cells, _STATUSES)
        if name in ("seed", "steps"):
            return pd.to_numeric(cells)
        if texts.columns.get_loc(name) > texts.columns.get_loc("seed"):  # type: ignore[operator]
            return np.array([float(cell or "nan") for cell in cells])
        kind = model._kinds.get(name.removeprefix("param."), Kind("enum", []))
        if kind.name == "enum":
            return pd.Categorical(cells, kind.choices or cells.unique())
        return cells == "true" if kind.name == "bool" else np.array([kind.value_of(float(cell)) for cell in cells])

    return pd.DataFrame({name: column(name, texts[name]) for name in texts.columns})
