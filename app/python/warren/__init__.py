"""Warren runs spatial agent models, and its results never depend on how they were computed.

>>> import warren
>>> run = warren.Run("wolf-sheep", seed=1)
>>> run.step(100)
>>> run.series.plot()
"""

from . import _native
from ._errors import InputError, ModelError, RunError, WarrenWarning
from ._experiments import evaluate, sweep
from ._model import Model, models
from ._run import Run

__all__ = ["InputError", "Model", "ModelError", "Run", "RunError", "WarrenWarning", "evaluate", "models", "sweep"]
__version__: str = _native.version
