"""Mistakes, interruptions and threads."""

import contextlib
import inspect
import pickle
import signal
import subprocess
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import warren

COUNTER = "world lattice (2) wrap\nagent A { var n = 0; act { n += 1 } }\nstart { create 1 A }\nplot n = sum A a: a.n"


def test_a_mistake_has_its_line_and_caret():
    with pytest.raises(warren.ModelError) as caught:
        warren.Model.from_text("world lattice (9) wrap\nagent A { var age = 0; act { age += agee } }")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.line, error.column) == (2, 37)
    _, quoted, caret, *_ = str(error).splitlines()
    assert quoted.index("agee") == caret.index("^")
    with pytest.warns(warren.WarrenWarning, match="always"):
        warren.Model.from_text("world lattice (9) wrap\nagent A { act { if chance(30) { die } } }")


def test_a_failed_step_leaves_the_last_good_one():
    run = warren.Run(warren.Model.from_text("world lattice (2) wrap\ngrid g = 0.0 { update = 1 / (3 - step) }"))
    with pytest.raises(warren.RunError, match="division by zero"):
        run.step(10)
    assert (run.steps, run.grid("g")[0]) == (3, 1)


def test_a_run_is_not_saved_over_a_model(run):
    Path("a.warren").write_text("mine")
    with pytest.raises(warren.InputError, match="wrun"):
        run.save("a.warren")
    assert Path("a.warren").read_text() == "mine"


# The thread sends the signal only once it has seen a step, which it cannot do unless steps release the GIL.
def test_ctrl_c_stops_at_a_whole_step():
    run = warren.Run(warren.Model.from_text(COUNTER))

    def interrupt():
        while run.steps == 0:
            pass
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        run.step(2**31 - 1)
    run.step()
    assert run.agents("A")["n"][0] == run.steps == run.series["n"].iloc[-1] > 1


def test_a_sweep_shows_progress_and_ctrl_c_keeps_its_rows():
    script = f"import warren\nwarren.sweep(warren.Model.from_text({COUNTER!r}), seeds=10**5, steps=10**5, out='a.csv')"
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE, text=True) as child:
        assert any("/100000" in line and " 0/" not in line for line in child.stderr)
        child.send_signal(signal.SIGINT)
        assert "KeyboardInterrupt" in child.stderr.read()
    assert set(pd.read_csv("a.csv")["n.final"]) == {10**5}


def test_threads_can_share_a_run():
    run = warren.Run(warren.Model.from_text(COUNTER))
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda _: (run.step(5), run.agents("A"), run.series, run.fork().hash), range(40)))
    assert run.agents("A")["n"][0] == 200


ODD = [None, -1, 0, 2.5, 2**70, 10**400, np.nan, np.inf, True, "", "\0", "\udc80", "é=,", b"x", (), [[]], [1, [2]]]
ODD += [{}, {"": ""}, {1: 2}, {"rate": None}, {"Cow": 3}, {"water": [[np.inf]]}, {"x": [1], "y": [1, 2]}, object()]
ODD += [np.zeros(0), np.zeros((3, 5), complex), np.zeros((2, 2, 2)), pd.DataFrame(), pd.DataFrame({0: [1j]})]


def test_no_argument_crashes_or_gets_an_obscure_error(farm, run):
    calls = [
        (warren.Model, ["life"]),
        (warren.Model.from_text, [farm.text]),
        (warren.Run, [farm]),
        (warren.sweep, [farm]),
        (warren.evaluate, [farm, {"rate": 1}]),
        *[(method, []) for method in (run.step, run.image)],
        (run.rewind, [0]),
        (run.save, ["a.wrun"]),
        (run.agents, ["Cow"]),
        (run.set_agents, ["Cow", {"id": [0]}]),
        (run.add_agents, ["Cow", {"x": 0, "y": 0}]),
        (run.grid, ["water"]),
        (run.set_grid, ["water", 0]),
        (run.params.__setitem__, ["rate", 0]),
        (run.rules.__setitem__, ["Cow", []]),
        (run.settings.__setitem__, ["depth", 0]),
    ]
    for call, usual in calls:
        names = [name for name in inspect.signature(call).parameters if name != "options"]
        for name in names:
            for odd in ODD:
                with warnings.catch_warnings(), contextlib.suppress(warren.InputError, TypeError):
                    warnings.simplefilter("ignore")
                    call(**{**dict(zip(names, usual, strict=False)), name: odd})
    assert run.fork().hash == run.hash
