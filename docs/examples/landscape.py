"""Deer on a landscape that comes from an array: one run, a figure, and a Sobol analysis with SALib.

It writes landscape.png and landscape.wrun into the working folder.
"""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from SALib.analyze import sobol as analysis
from SALib.sample import sobol as sampling

import warren

TEXT = """
model "Deer" "Deer graze, and the forage grows back faster on fertile ground."

param regrowth = 0.10 in 0..1 "Forage that grows in a step on the best ground"
param upkeep   = 0.45 in 0..2 "Energy that a deer uses in a step"
param birth    = 0.10 in 0..1 "Chance that a well-fed deer gives birth"

world lattice (48, 32) walls

grid fertility = 0.0
grid forage = fertility { update = min(forage + regrowth * fertility, 1); colours = (black, green) }

agent Deer {
  look { colour = orange }
  var energy = 3.0
  see spot = best cell c within 1.5: forage[c]

  rule graze claim spot { pos = spot.pos; energy += forage[spot]; forage[spot] = 0 }
  act {
    energy -= upkeep
    if energy < 0 { die } else if energy > 6 and chance(birth) { energy -= 3; spawn Deer }
  }
}

start { create 60 Deer { pos = random_position() } }

plot deer = count Deer
"""

# Two fertile hills. Any array will do, such as one that rasterio has read: its first row is the north.
row, column = np.mgrid[0:32, 0:48]
fertility = np.exp(-((row - 8) ** 2 + (column - 12) ** 2) / 150) + np.exp(-((row - 22) ** 2 + (column - 36) ** 2) / 90)
model = warren.Model.from_text(TEXT, grids={"fertility": fertility})

run = warren.Run(model, seed=1)
run.step(150)
run.save("landscape.wrun")

# The seed is a fourth factor, so that chance gets its own share of the variance.
names = ["regrowth", "upkeep", "birth", "seed"]
problem = {"num_vars": 4, "names": names, "bounds": [[0.05, 0.15], [0.3, 0.6], [0.05, 0.15], [1, 1_000_000]]}
points = pd.DataFrame(sampling.sample(problem, 256, calc_second_order=False, seed=1), columns=names)
results = warren.evaluate(model, points.astype({"seed": int}), steps=150)
found = analysis.analyze(problem, results["deer.mean"].to_numpy(), calc_second_order=False, seed=1)
indices = pd.DataFrame(found, index=names)
print(indices.round(2))

figure, (ground, herd, shares) = plt.subplots(1, 3, figsize=(13, 3.4), layout="constrained")
deer = run.agents("Deer")
ground.imshow(run.grid("fertility"), cmap="Greens", extent=(-0.5, 47.5, -0.5, 31.5))
ground.scatter(deer["x"], deer["y"], s=9, color="darkorange")
ground.set(title=f"Fertility, and the deer at step {run.steps}")
run.series.plot(ax=herd, title="The herd", ylabel="deer", legend=False)
shares.bar(indices.index, indices["ST"], yerr=indices["ST_conf"])
shares.set(title="What its mean size depends on", ylabel="total Sobol index")
figure.savefig("landscape.png", dpi=90)
