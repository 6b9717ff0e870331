// A model for experiments, which is quick and whose answers are known.
#pragma once

namespace warren::test {

// With `fate` at 0, `mass` is start × growth^step for each cell, and the cells leave at step `life`.
constexpr const char* colony = R"(
param growth = 1.0 in 0..2
param start_mass = 10.0 in 1..100
param cells = 4 in 0..1000
param life = 1000000 in 1..1000000
param fate = 0.0 in 0..1
param divisor = 1 in -1..1
param p = 0.7 in 0..1
param fed = true
world continuous (50, 50) wrap
agent Cell {
  var mass = start_mass
  rule grow when fed { mass = mass * growth / divisor }
  rule roam { step_randomly() }
  act { if step + 1 >= life or chance(fate) { die } }
}
start { create cells Cell { pos = random_position() } }
plot cells = count Cell
plot mass = mean Cell c: c.mass
)";

}  // namespace warren::test
