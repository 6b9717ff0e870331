"""sweep and evaluate."""

import numpy as np
import pandas as pd
import pytest

import warren


def test_a_sweep_is_the_command_lines_and_either_goes_on_from_the_other(cli):
    line = "sweep wolf-sheep --vary regrowth=5:15:5 --vary wolf_birth=0.1,0.2 --set sheep=200 --steps 8 --out a.csv"
    cli(line)
    vary = {"regrowth": range(5, 16, 5), "wolf_birth": np.array([0.1, 0.2])}
    table = warren.sweep("wolf-sheep", vary, params={"sheep": 200}, seeds=2, steps=8, out="a.csv")
    assert "12 were there already" in cli(f"{line} --seeds 2")
    cli(f"{line} --seeds 2 --fresh")
    theirs = pd.read_csv("a.csv").drop(columns=["setup", "failure"])
    pd.testing.assert_frame_equal(table.drop(columns="failure"), theirs, check_dtype=False, check_categorical=False)


def test_choices_orders_and_rules_can_be_varied(farm):
    table = warren.sweep(farm, {"wet": [False, True], "rules.Cow": [["rest", "feed"], ["feed"], []]}, steps=2)
    assert table["milk.final"].tolist() == [6, 6, 0, 0, 6, 0]
    assert (table["wet"].dtype, table["status"].dtype) == (bool, "category")
    assert len(warren.sweep(farm, {"rules.Cow": [[]], "order": ["shuffle"], "crop": ["rye"]}, steps=1)) == 1


def test_rows_are_evaluated_in_their_order_with_their_index(farm):
    points = pd.DataFrame({"rate": [1, 0.25, 1], "herd": [2.0, 4.0, 2.0], "seed": [7, 8, 7]}, index=list("cab"))
    table = warren.evaluate(farm, points, steps=2, seeds=2)
    assert table.index.tolist() == list("cabcab")
    assert table["milk.final"].tolist() == [4, 2, 4] * 2
    assert table["seed"].tolist() == [7, 8, 7, 8, 9, 8]
    with pytest.warns(warren.WarrenWarning, match="'herd' is a whole number"):
        assert warren.evaluate(farm, {"herd": 2.7}, steps=0)["cows.final"].item() == 3


def test_a_wrong_value_is_found_before_any_run(farm, tmp_path):
    with pytest.raises(warren.InputError, match="rate"):
        warren.sweep(farm, {"rate": [0.5, 7]}, out="a.csv")
    assert not list(tmp_path.iterdir())
    with pytest.raises(warren.InputError, match="did you mean 'steps'"):
        warren.sweep(farm, step=3)


def test_a_failed_run_has_its_row():
    model = warren.Model.from_text("param d = 1\nworld lattice (2) wrap\ngrid g = 0.0 { update = 1 / (g + d) }")
    with pytest.warns(warren.WarrenWarning, match="1 of 2 runs failed.*division by zero"):
        table = warren.sweep(model, {"d": [0, 1]}, steps=1)
    assert table["status"].tolist() == ["failed", "done"]
