"""One run of a model."""

import io
import pathlib
import tempfile
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from PIL import Image

from . import _arrays, _native, _values
from ._errors import InputError, warn
from ._model import Model
from ._values import MOST_STEPS, Kind, Path, Value
from ._views import Params, Rules, Settings

_LONGEST_SIDE = 8192


class Run:
    """A run of a Model, of a bundled model by its name or of a .warren file, or a saved .wrun that goes on.

    The other arguments mean what the flags of `warren-cli run` mean. Every edit is logged, so the run can be rewound,
    and can be saved and opened in the window.
    """

    __module__ = "warren"
    __slots__ = ("__weakref__", "_run")  # so that a misspelt edit is an error

    def __init__(
        self,
        model: Model | Path = "foxes-rabbits",
        *,
        seed: int | None = None,
        preset: str | None = None,
        params: Mapping[str, Value] | None = None,
        rules: Mapping[str, Sequence[str]] | None = None,
        order: str | None = None,
        precision: str | None = None,
        structure: str | None = None,
        backend: str | None = None,
        device: int | str | None = None,
        threads: int | None = None,
        max_agents: int | None = None,
    ) -> None:
        options = _values.options(
            seed=seed,
            preset=preset,
            order=order,
            precision=precision,
            structure=structure,
            backend=backend,
            device=device,
            threads=threads,
            max_agents=max_agents,
        )
        orders = [f"{name}={_values.rule_order(each)}" for name, each in _values.mapping("rules", rules).items()]
        source = "" if isinstance(model, Model) else _values.model_source(model)
        checked = model._model if isinstance(model, Model) else None
        values = [f"{name}={_values.text_of(name, each)}" for name, each in _values.mapping("params", params).items()]
        self._run = _native.open_run(source, checked, options, values, orders)

    def step(self, steps: int = 1) -> None:
        """Makes so many steps, or fewer if the model's `stop when` ends the run. Ctrl+C leaves it at a whole step."""
        left = wanted = _values.whole("steps", steps, MOST_STEPS)
        ended = False
        while left > 0 and not ended:
            made, ended = self._run.advance(left)
            left -= made
        if left == wanted > 0:
            warn(f"no step was made, because the model's 'stop when' holds at step {self.steps}")

    def rewind(self, step: int) -> None:
        """Goes to a step that the run has had. Stepping on replays its later edits, until a new edit drops them."""
        goal = _values.whole("the step", step, MOST_STEPS)
        while not self._run.rewind(goal):
            pass

    def fork(self) -> "Run":
        """A copy that draws the same random numbers, so that the two differ only by their edits."""
        twin = Run.__new__(Run)
        twin._run = self._run.fork()
        return twin

    def save(self, path: Path) -> None:
        """Writes a .wrun file, with the model, its data and every edit."""
        name = _values.path("the path", path)
        self._run.save(name)
        if not name.lower().endswith(".wrun"):
            warn(f"{name} is a saved run, whose name should end in .wrun. For a table, use run.series.to_csv(path)")

    @property
    def model(self) -> Model:
        """The model that is running."""
        return Model._of(self._run.model())

    @property
    def steps(self) -> int:
        """The number of the step that the run is at. It starts at 0."""
        return self._run.steps()

    @property
    def seed(self) -> int:
        """The seed of its random numbers."""
        return self._run.seed()

    @property
    def ended(self) -> bool:
        """Whether the model's `stop when` holds."""
        return self._run.has_ended()

    @property
    def hash(self) -> str:
        """Sixteen digits that stand for every bit of the state, as warren-cli prints them."""
        return self._run.hash()

    @property
    def params(self) -> Params:
        """The parameters by name. To set one is to edit the run, as with a slider."""
        return Params(self)

    @property
    def rules(self) -> Rules:
        """For each agent type, the rules that are on, by priority. Assign a new list to edit the run."""
        return Rules(self)

    @property
    def settings(self) -> Settings:
        """The order, structure, partition, depth, backend, device and threads. Only the order changes results."""
        return Settings(self)

    @property
    def series(self) -> pd.DataFrame:
        """The model's plots, with a row for each step from 0 to now."""
        rows, plots = self._run.series()
        return pd.DataFrame(dict(plots), pd.RangeIndex(rows, name="step"))

    def agents(self, type: str) -> pd.DataFrame:
        """A copy of the agents of a type, indexed by id, with their positions and then their fields."""
        kinds = self._kinds(type)
        (_, ids), *columns = self._run.agents(type)
        data = {name: _arrays.column_of(kinds[name], numbers) for name, numbers in columns}
        return pd.DataFrame(data, pd.Index(ids, name="id", copy=False), copy=False)

    def set_agents(self, type: str, agents: pd.DataFrame | Mapping[str, Any]) -> None:
        """Replaces the agents of a type by the rows of a table, whose columns are named as in `agents()`.

        A row keeps its id, if the index or a column is named "id". For a column that is left out, an agent that is in
        the run keeps its value, and a new one gets the default.
        """
        table = _arrays.table_of("agents", agents)
        self._run.set_agents(type, len(table), *_arrays.agent_columns(type, self._kinds(type), table), False)

    def add_agents(self, type: str, agents: pd.DataFrame | Mapping[str, Any]) -> None:
        """Adds a new agent for each row of a table. Each gets a new id, and the defaults of the fields left out."""
        table = _arrays.table_of("agents", agents).drop(columns="id", errors="ignore").reset_index(drop=True)
        _, values, references = _arrays.agent_columns(type, self._kinds(type), table)
        self._run.set_agents(type, len(table), np.full(len(table), -1), values, references, True)

    def grid(self, name: str) -> NDArray[Any]:
        """A copy of a grid, laid out like a map: the first row is at the top, and the first column is at x = 0."""
        cells = _arrays.turned_over(self._run.grid(_values.text("the name of a grid", name)))
        return cells.astype(bool) if self._run.model().grid_kind(name)[0] == "bool" else cells

    def set_grid(self, name: str, values: ArrayLike) -> None:
        """Gives a grid an array of the shape that `grid()` has, or one value for every cell."""
        shape = self._run.grid(_values.text("the name of a grid", name)).shape
        numbers = _arrays.numbers_of(name, Kind(*self._run.model().grid_kind(name)), values)
        if numbers.shape not in (shape, ()):
            raise InputError(
                f"'{name}' has the shape {shape}, and the array has {numbers.shape}. To stretch an array over the"
                " world, start from warren.Model(..., grids={...})"
            )
        self._run.set_grid(name, _arrays.turned_over(numbers if numbers.shape else np.full(shape, numbers)))

    def image(
        self,
        size: int | tuple[int, int] = 600,
        *,
        background: str = "dark",
        legend: bool = False,
        colour_by: Mapping[str, str] | None = None,
    ) -> Image.Image:
        """A picture of the world. `colour_by` names a field, or "rule", for some of the agent types."""
        sides = size if isinstance(size, tuple | list) and len(size) == 2 else (size, size)
        pixels = "x".join(str(_values.whole("a picture's side", side, _LONGEST_SIDE, 1)) for side in sides)
        colours = _values.mapping("colour_by", colour_by).items()
        flags = [f"{name}={_values.text('a field', field)}" for name, field in colours]
        png = self._run.png(pixels, _values.text("background", background), _values.truth("legend", legend), flags)
        return Image.open(io.BytesIO(png))

    def _kinds(self, type: str) -> dict[str, Kind]:
        columns = self._run.model().columns(_values.text("an agent type", type))
        return {name: Kind(*kind) for name, kind in columns.items()}

    def __copy__(self) -> "Run":
        return self.fork()

    def __deepcopy__(self, _memo: object) -> "Run":
        return self.fork()

    def __getstate__(self) -> bytes:
        with tempfile.TemporaryDirectory() as folder:
            self.save(path := pathlib.Path(folder, "run.wrun"))
            return path.read_bytes()

    def __setstate__(self, saved: bytes) -> None:
        with tempfile.TemporaryDirectory() as folder:
            (path := pathlib.Path(folder, "run.wrun")).write_bytes(saved)
            self._run = Run(path)._run

    def __repr__(self) -> str:
        model = self._run.model()
        counts = "".join(f", {count} {name}" for name, count in zip(model.types, self._run.counts(), strict=True))
        return f"<warren.Run {model.title!r} at step {self.steps}{counts}>"

    def _repr_png_(self) -> bytes:
        return self._run.png("560x560", "dark", True, [])
