"""What Warren raises and warns of. The native module finds these by their names."""

import inspect
import re
import warnings

# The engine names the flags of warren-cli, which here are arguments.
_FLAG = re.compile(r"--(max-agents|backend|from|threads)\b")
_FRESH = " (on the command line, with --fresh)"


def _reworded(message: str) -> str:
    message = message.replace(_FRESH, "").replace("--backend reference", 'backend="reference"')
    return _FLAG.sub(lambda flag: {"from": "from_step"}.get(flag[1], flag[1].replace("-", "_")), message)


class InputError(ValueError):
    """An argument or a file is wrong. Nothing has changed."""

    __module__ = "warren"

    def __str__(self) -> str:
        return _reworded(str(self.args[0]))


class UnknownNameError(InputError, KeyError):
    """It is a KeyError too, as `in` and `get` expect."""


class ModelError(InputError):
    """A model's text has mistakes. The message shows them all, and `line` and `column` say where the first is."""

    __module__ = "warren"

    def __init__(self, message: str, line: int, column: int) -> None:
        super().__init__(message, line, column)
        self.line = line
        self.column = column

    def __str__(self) -> str:
        return str(self.args[0])


class RunError(RuntimeError):
    """A step failed. The run is still at its last good step, and can be read, edited and saved."""

    __module__ = "warren"

    def __str__(self) -> str:
        return _reworded(str(self.args[0]))


class WarrenWarning(UserWarning):
    """What was asked has been done, but it may not be what was meant."""

    __module__ = "warren"


def warn(message: str) -> None:
    """Warns at the line of the user's that led here."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, WarrenWarning, stacklevel=level)
