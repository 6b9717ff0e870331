"""A run from Python is the command line's run."""

import copy
import io
import multiprocessing
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import warren

SMALL = {"size": 60, "patch": 60, "rabbits": 300, "foxes": 60}
FLAGS = " ".join(f"--set {name}={value}" for name, value in SMALL.items())


def test_the_default_model_has_the_command_lines_hash(cli):
    run = warren.Run()
    run.step(20)
    assert run.hash == cli("run foxes-rabbits --steps 20 --json")["hash"]


def test_edits_are_those_of_the_command_line_and_are_saved(cli):
    run = warren.Run("foxes-rabbits", seed=2**64 - 1, params=SMALL)
    run.step(5)
    twin, at_five = run.fork(), run.hash
    run.params["fox_birth"] = 0.9
    run.step(5)
    run.rules["Rabbit"] = ["breed", "flee"]
    run.settings.update(structure="kd-tree", threads=1)
    run.step(5)
    twin.step(10)
    same = f"run foxes-rabbits {FLAGS} --seed {2**64 - 1} --steps 15 --json"
    assert run.hash == cli(f"{same} --at 5:fox_birth=0.9 --at 10:rules.Rabbit=breed,flee --series s.csv")["hash"]
    assert twin.hash == cli(same)["hash"] != run.hash
    pd.testing.assert_frame_equal(run.series, pd.read_csv("s.csv", index_col="step").astype(float))
    assert (run.rules["Rabbit"], run.settings["structure"], twin.params["fox_birth"]) == (
        ["breed", "flee"],
        "kd-tree",
        0.3,
    )

    run.save(Path("a.wrun"))
    assert cli("run a.wrun --from 5 --steps 0 --json")["hash"] == at_five
    assert cli("run a.wrun --from 0 --steps 15 --json")["hash"] == warren.Run("a.wrun").hash == run.hash


def test_rewinding_replays_edits_until_a_new_one_drops_them(run):
    run.step(1)
    run.params["rate"] = 0.25
    run.step(1)
    run.rewind(0)
    assert (run.steps, run.params["rate"], len(run.series)) == (0, 0.5, 1)
    run.step(2)
    assert run.series["milk"].tolist() == [0, 3, 4.5]
    run.rewind(0)
    run.params["rate"] = 1
    run.step(2)
    assert run.series["milk"].tolist() == [0, 6, 12]
    with pytest.raises(warren.InputError, match="from 0 to 2"):
        run.rewind(3)


def test_parameters_have_their_own_types_and_change_together(run, farm):
    assert dict(run.params) == {"rate": 0.5, "herd": 6, "wet": False, "crop": "oats"}
    assert [type(value) for value in run.params.values()] == [float, int, bool, str]
    run.params.update(wet=np.True_, crop="rye")
    with pytest.raises(warren.InputError, match="rate"):
        run.params.update(wet=False, rate=2)
    assert (run.params["wet"], run.params["crop"], "nope" in run.params) == (True, "rye", False)
    with pytest.raises(KeyError, match="did you mean 'rate'"):
        run.params["rte"] = 1
    with pytest.warns(warren.WarrenWarning, match="only the start block reads herd") as caught:
        run.params["herd"] = 9
    assert caught[0].filename == __file__
    assert farm.params.loc["rate", ["default", "low", "high"]].tolist() == [0.5, 0, 1]


def test_a_change_that_would_be_lost_is_refused(run):
    with pytest.raises(AttributeError):
        run.params.rate = 1
    with pytest.raises(TypeError, match="assign a new list"):
        run.rules["Cow"].remove("rest")
    run.rules["Cow"] = run.rules["Cow"][1:]
    run.rules["Cow"] += ["rest"]
    assert run.rules["Cow"] == ["feed", "rest"]


def stepped(model):
    run = warren.Run(model)
    run.step(2)
    return run


def test_models_and_runs_pass_between_processes(farm):
    model = warren.Model.from_text(farm.text, grids={"water": [[8, 4]]})
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        run = pool.apply(stepped, [model])
    assert (run.hash, run.grid("water")[0, 0]) == (stepped(model).hash, 2)


def test_a_copy_is_a_fork(run):
    twin = copy.deepcopy(run)
    twin.step()
    assert (run.steps, twin.steps) == (0, 1)


def test_stop_when_ends_a_run_and_a_step_past_it_warns():
    run = warren.Run(warren.Model.from_text("world lattice (3) walls\nagent A { }\nstop when step >= 4"))
    run.step(100)
    assert (run.steps, run.ended) == (4, True)
    with pytest.warns(warren.WarrenWarning, match="no step was made"):
        run.step()


def test_the_picture_is_the_command_lines(cli):
    run = warren.Run("foxes-rabbits", params=SMALL)
    run.step(3)
    cli(f"run foxes-rabbits {FLAGS} --steps 3 --size 200x100 --background white --colour-by Fox=rule --image a.png")
    picture = run.image((200, 100), background="white", colour_by={"Fox": "rule"})
    assert np.array_equal(picture, Image.open("a.png"))
    assert len(Image.open(io.BytesIO(run._repr_png_())).getcolors(1 << 24)) > 3


def test_every_bundled_model_gives_its_agents_and_takes_them_back():
    for name in warren.models():
        run = warren.Run(name, backend="reference")
        before = run.hash
        for agent_type in run.rules:
            run.set_agents(agent_type, run.agents(agent_type))
        assert run.hash == before, name
