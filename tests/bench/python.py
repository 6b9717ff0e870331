"""What Python adds to a step, and how long a frame of a million agents takes. Run it with build/python/bin/python."""

import statistics
import time
from collections.abc import Callable

import warren

WALKERS = """
param walkers = 10 in 0..10000000
enum Health { well, ill }
world continuous (1000, 1000) wrap
agent Walker {
  var health = well
  var age = 0
  var way = random_direction()
  var friend = no Walker
  see other = nearest Walker within 1
  act { age += 1; pos += way; friend = other; if chance(0.3) { spawn Walker; die } }
}
start { create walkers Walker { pos = random_position() } }
plot walkers = count Walker
"""


def seconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def extra_microseconds(model: warren.Model, steps: int = 20_000) -> float:
    """The same steps in one call, and in a call each."""
    whole, single = warren.Run(model, threads=1), warren.Run(model, threads=1)

    def one_by_one() -> None:
        for _ in range(steps):
            single.step(1)

    return 1e6 * (seconds(one_by_one) - seconds(lambda: whole.step(steps))) / steps


def frame_milliseconds(run: warren.Run, agent_type: str) -> str:
    times = [seconds(lambda: run.agents(agent_type)) for _ in range(7)]
    rows, columns = run.agents(agent_type).shape
    return f"a frame of {rows:,} {agent_type} with {columns} columns: {1000 * statistics.median(times):.0f} ms"


def main() -> None:
    model = warren.Model.from_text(WALKERS)
    print(f"a call of step(1) adds {statistics.median(extra_microseconds(model) for _ in range(5)):.1f} microseconds")
    animals = warren.Run("foxes-rabbits", params={"size": 2000, "patch": 2000, "rabbits": 500_000, "foxes": 1000})
    while len(animals.agents("Rabbit")) < 1_000_000:
        animals.step()
    print(frame_milliseconds(animals, "Rabbit"))
    walkers = warren.Run(model, params={"walkers": 1_000_000})
    walkers.step(5)
    print(frame_milliseconds(walkers, "Walker"))


if __name__ == "__main__":
    main()
