"""The Python of the manual."""

import re
import runpy
from pathlib import Path

import numpy as np
import pytest


def test_the_pages_examples_run(docs):
    blocks = re.findall(
        r"```python\n(.*?)```", (docs / "python.md").read_text() + (docs / "../README.md").read_text(), re.DOTALL
    )
    assert len(blocks) > 4
    exec("\n".join(blocks), {})


def test_salib_agrees_with_the_command_line(docs, cli):
    example = runpy.run_path(docs / "examples/landscape.py")
    assert Path("landscape.png").stat().st_size > 10_000
    np.savetxt("fertility.csv", example["fertility"], delimiter=",")
    Path("deer.warren").write_text(example["TEXT"].replace("fertility = 0.0", 'fertility = file "fertility.csv"'))
    assert cli("run deer.warren --steps 150 --json")["hash"] == example["run"].hash

    problem, indices = example["problem"], example["indices"]
    ranges = zip(problem["names"][:3], problem["bounds"], strict=False)
    vary = " ".join(f"--vary {name}={low}:{high}" for name, (low, high) in ranges)
    ours = cli(f"sensitivity deer.warren {vary} --steps 150 --show deer.mean --samples 256 --json")
    for name, found in ours["parameters"].items():
        assert (found["first"], found["total"]) == pytest.approx(tuple(indices.loc[name, ["S1", "ST"]]), abs=0.05)
    assert ours["seed_share"] == pytest.approx(indices.loc["seed", "ST"], abs=0.01)
    assert indices["ST"].max() > 0.3
