import json
import os
import subprocess
from pathlib import Path

import pytest

import warren

ROOT = Path(__file__).parents[2]
CLI = os.environ.get("WARREN_CLI", ROOT / "build/bin/warren-cli")

FARM = """
param rate = 0.5 in 0..1
param herd = 6 in 0..1000000
param wet = false
param crop = oats
enum Crop { oats, rye }
world lattice (5, 3) walls
grid height = pos.x + 10 * pos.y
grid sown = oats
grid water = 0.5 { update = water * rate }
grid flooded = pos.x == 4
agent Cow {
  var milk = 0.0
  var age = 0
  var likes = oats
  var calm = true
  var way = (1, 0.5)
  var friend = no Cow
  rule rest when wet { }
  rule feed { milk += rate }
  act { age += 1; likes = crop; if age == 8 { die } }
}
start { create herd Cow { pos = (index % 5, index % 3); age = index; friend = Cow[index + 1] } }
plot milk = sum Cow c: c.milk
plot cows = count Cow
"""


@pytest.fixture(autouse=True)
def _own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def farm():
    return warren.Model.from_text(FARM)


@pytest.fixture
def run(farm):
    return warren.Run(farm)


@pytest.fixture(scope="session")
def docs():
    return ROOT / "docs"


@pytest.fixture(scope="session")
def cli():
    def call(line):
        done = subprocess.run([CLI, *line.split()], capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout) if "--json" in line else done.stdout

    return call
