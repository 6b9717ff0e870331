"""Agents as frames, and grids as arrays."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import warren


def test_a_frame_has_proper_types(run):
    cows = run.agents("Cow")
    assert cows.index.name == "id"
    assert cows.dtypes.astype(str).to_dict() == {
        **dict.fromkeys(["x", "y", "milk", "way_x", "way_y"], "float32"),
        **{"age": "int64", "likes": "category", "calm": "bool", "friend": "Int64"},
    }
    assert cows["friend"].tolist() == [1, 2, 3, 4, 5, pd.NA]
    assert cows["likes"].cat.categories.tolist() == ["oats", "rye"]
    assert cows[["x", "y"]].to_numpy().tolist() == [[i % 5, i % 3] for i in range(6)]
    run.step(3)
    assert run.agents("Cow")["friend"].tolist() == [1, 2, 3, 4, pd.NA]
    assert cows["age"].tolist() == list(range(6))


def test_agents_born_in_the_run_are_those_of_a_dump_and_keep_their_long_ids(cli):
    run = warren.Run("wolf-sheep", precision="double")
    run.step(5)
    cli("run wolf-sheep --precision double --steps 5 --dump Sheep=sheep.csv")
    sheep, before = run.agents("Sheep"), run.hash
    dumped = pd.read_csv("sheep.csv", index_col="id")
    pd.testing.assert_frame_equal(sheep, dumped, check_dtype=False, rtol=1e-12)
    assert sheep.index.max() > 2**62
    run.set_agents("Sheep", sheep.sample(frac=1, random_state=1))
    assert run.hash == before


def test_a_table_without_ids_is_loaded_as_a_file_is(cli):
    table = pd.DataFrame({"x": [1, 2, 3], "y": [4, 5, 6]})
    table.to_csv("wolves.csv", index=False)
    run = warren.Run("wolf-sheep")
    run.set_agents("Wolf", table)
    run.step(3)
    assert run.hash == cli("run wolf-sheep --load Wolf=wolves.csv --steps 3 --json")["hash"]


def test_rows_can_be_changed_dropped_and_added_and_that_is_replayed(run, cli):
    run.step(3)
    before = run.hash
    run.set_agents("Cow", run.agents("Cow"))
    assert run.hash == before  # though one of them refers to the dead

    run.set_agents("Cow", run.agents("Cow").loc[[0, 2], ["likes"]].assign(likes="rye"))
    cows = run.agents("Cow")
    assert cows[["age", "likes", "friend"]].to_numpy().tolist() == [[3, "rye", pd.NA], [5, "rye", pd.NA]]
    calf = cows.head(1).reset_index().assign(id=pd.NA, friend=2)
    run.set_agents("Cow", pd.concat([cows.reset_index().astype({"id": "Int64"}), calf.astype({"id": "Int64"})]))
    assert run.agents("Cow")["friend"].tolist() == [pd.NA, pd.NA, 2]
    run.step(1)
    run.save("a.wrun")
    assert cli("run a.wrun --from 0 --steps 4 --json")["hash"] == run.hash


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"x": [1]}, "no column 'y'"),
        ({"id": [1, 1]}, "two rows have the id 1"),
        ({"id": [-4]}, "negative id"),
        ({"id": [2.0**62]}, "lost the last digits"),
        ({"id": [0], "age": [1.5]}, "'age'.*cannot be 1.5"),
        ({"id": [0], "milk": [1e300]}, "too large for single"),
        ({"id": [0, 1], "milk": [1, None]}, "'milk' has no value in row 1"),
        ({"id": [0], "milk": ["much"]}, "takes numbers"),
        ({"id": [0], "likes": ["ry"]}, "did you mean 'rye'"),
        ({"id": [0], "likes": [2]}, "one of its choices"),
    ],
)
def test_a_wrong_table_changes_nothing(run, table, message):
    before = run.hash
    with pytest.raises(warren.InputError, match=message):
        run.set_agents("Cow", table)
    assert run.hash == before


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"id": [0], "mikl": [1]}, "did you mean 'milk'"),
        ({"id": [0], "x": [99]}, "outside the world"),
        (pd.DataFrame({"x": [0, 1], "y": [0, 1]}, index=[3, 3]), "lost its name"),
        ({"id": [0], "friend": [77]}, "not in the run"),
        ({"x": [0], "y": [0], "friend": [0]}, "numbered from 0"),
    ],
)
def test_a_doubtful_table_warns(run, table, message):
    with pytest.warns(warren.WarrenWarning, match=message):
        run.set_agents("Cow", table)


def test_added_agents_get_new_ids_and_defaults(run):
    run.step()
    before = run.agents("Cow")
    run.add_agents("Cow", before.head(1))
    run.add_agents("Cow", {"x": [4, 4], "y": [2, 2], "age": [7, None], "likes": [None, "rye"]})
    cows = run.agents("Cow")
    pd.testing.assert_frame_equal(cows.head(6), before)
    added = cows.tail(3).sort_values("age")
    assert added[["age", "likes", "friend"]].to_numpy().tolist() == [
        [0, "rye", pd.NA],
        [1, "oats", 1],
        [7, "oats", pd.NA],
    ]


def test_a_grid_is_laid_out_as_its_file_is(run, farm, cli):
    assert run.grid("height").tolist() == [[x + 10 * y for x in range(5)] for y in (2, 1, 0)]
    assert [run.grid(name).dtype for name in ("height", "water", "flooded")] == [np.int32, np.float32, bool]
    water = np.arange(15.0).reshape(5, 3).T
    np.savetxt("water.csv", water, delimiter=",")
    Path("farm.warren").write_text(farm.text)
    run.step()
    run.set_grid("water", water)
    run.step()
    assert np.array_equal(run.grid("water"), water / 2)
    assert run.hash == cli("run farm.warren --at 1:grid.water=water.csv --steps 2 --json")["hash"]
    run.set_grid("sown", "rye")
    assert run.grid("sown").min() == 1


def test_a_wrong_array_is_refused(run):
    with pytest.raises(warren.InputError, match=r"shape \(3, 5\), and the array has \(5, 3\)"):
        run.set_grid("water", np.zeros((5, 3)))
    with pytest.raises(warren.InputError, match="not a finite number"):
        run.set_grid("water", np.ma.masked_all((3, 5)))
    with pytest.raises(warren.InputError, match=r"cannot be 0\.5"):
        run.set_grid("height", 0.5)


def test_grids_have_any_number_of_dimensions():
    run = warren.Run(warren.Model.from_text("world lattice (2, 3, 4) wrap\ngrid g = pos.x + 10 * pos.y + 100 * pos.z"))
    z, y, x = np.mgrid[0:4, 2:-1:-1, 0:2]
    assert np.array_equal(run.grid("g"), x + 10 * y + 100 * z)
    before = run.hash
    run.set_grid("g", run.grid("g"))
    assert run.hash == before


def test_first_values_of_a_doubtful_shape_are_noticed(farm):
    with pytest.raises(warren.InputError, match="rows and columns"):
        warren.Model.from_text(farm.text, grids={"water": np.zeros(15)})
    with pytest.warns(warren.WarrenWarning, match="rot90"):
        warren.Model.from_text(farm.text, grids={"water": np.zeros((5, 3))})


def test_first_values_reach_the_start_and_are_saved():
    text = "world lattice (4, 2) walls\ngrid g = 0\nagent A { var h = 0 }\n"
    text += "start { create 1 A { pos = (3, 1); h = g[pos] } }"
    warren.Run(warren.Model.from_text(text, grids={"g": [[1, 2], [3, 4]]})).save("a.wrun")
    run = warren.Run(warren.Run("a.wrun").model)
    assert run.grid("g").tolist() == [[1, 1, 2, 2], [3, 3, 4, 4]]
    assert run.agents("A")["h"][0] == 2
