#include "support/random_model.h"

#include <array>
#include <map>
#include <vector>

#include "core/dice.h"
#include "core/text.h"

namespace warren::test {
namespace {

// `Name` stands for one of that name's forms. One that starts with ! is not for the lines marked ?, which search.
// Inside a search, $ is the agent that is seen, or else the seer.
const std::map<std::string, std::vector<std::string>> grammar = {
    {"Int",
     {"$n",
      "$n",
      "k",
      "0",
      "3",
      "-7",
      "2147483647",
      "step",
      "era",
      "table[1]",
      "!tally",
      "!random(`Int`)",
      "(`Int` + `Int`)",
      "(`Int` - `Int`)",
      "(`Int` * `Int`)",
      "(`Int` % 5)",
      "(`Int` % -3)",
      "(-`Int`)",
      "abs(`Int`)",
      "min(`Int`, `Int`)",
      "floor(`Real`)",
      "round(`Real`)",
      "ceil(`Real`)",
      "table[`Int` % 3]",
      "shuffled(`Int` % 9, 9)",
      "(if `Bool` then `Int` else `Int`)"}},
    {"Real",
     {"$r",
      "$r",
      "q",
      "0.5",
      "-2.25",
      "1e-12",
      "$pos.x",
      "$v.x",
      "middle",
      "!total",
      "!random(2.0)",
      "!(if other then other.distance + other.r else 0.0)",
      "(`Real` + `Real`)",
      "(`Real` - `Int`)",
      "(`Real` * `Real`)",
      "(`Int` / 3)",
      "(`Real` % 1.5)",
      "max(`Real`, `Real`)",
      "sqrt(abs(`Real`))",
      "sin(`Real`)",
      "cos(`Real`)",
      "exp(clamp(`Real`, -90, 5))",
      "log(1 + abs(`Real`))",
      "pow(abs(`Real`), 0.3)",
      "atan2(`Real`, `Real`)",
      "length(`Vector`)",
      "dot(`Vector`, `Vector`)",
      "soft(`Real`)",
      "heat[`Vector`]",
      "(if `Bool` then `Real` else `Real`)"}},
    {"Vector",
     {"$pos", "$v", "`Slant`", "!pull", "!random_direction()", "!random_position()",
      "!(if other then other.offset else v)", "(`Vector` + `Vector`)", "(`Vector` * soft(`Real`))", "unit(`Vector`)",
      "offset(`Vector`, `Vector`)"}},
    {"Bool",
     {"$b", "true", "$e == up", "!someone", "!chance(0.5)", "!(other and other.b)", "!(not mate)", "`Int` < `Int`",
      "`Int` == `Int`", "`Real` >= `Real`", "(not `Bool`)", "(`Bool` and `Bool`)", "(`Bool` or `Bool`)"}},
    {"Deed",
     {"n = `Int`", "n += `Int`", "r = clamp(`Real`, -50, 50)", "b = `Bool`", "v = 2 * unit(`Vector`)",
      "e = if `Bool` then up else down", "pos += 1.5 * unit(`Vector`)", "step_randomly()", "step_towards(other)",
      "step_away(`Vector`)", "mate = friend", "heat[pos] += soft(`Real`)", "grass[`Vector`] -= 1",
      "if chance(0.1) { die }", "if chance(0.2) { spawn `Type` { n = parent.n + 1 } }",
      "if `Bool` { `Deed` } else { `Deed` }", "if true { let t = `Real`; r = soft(t - r); `Deed` }"}},
    {"Type", {"A", "B"}},
    {"Reach", {"1", "1.5", "2", "reach", "40", "abs(r) % 3", "`Slant`"}},
    {"Near", {"o within `Reach`", "o within `Reach` where `Bool`"}},
    {"Fold", {"sum", "mean", "min", "max"}},
    {"Contest", {"", "", "", "take other", "claim other", "claim friend", "claim grass[pos]"}},
    {"Phase", {"", "", "phase late"}},
    {"Kind", {"lattice", "continuous"}},
    {"Edge", {"wrap", "walls", "open"}},
};

constexpr const char* typeText = R"(
  var n = random(9); var r = random(2.0); var b = chance(0.5); var v = random_direction(); var e = up; var mate = no A
  ?see other = nearest `Type` `Near`
  ?see friend = nearest A `Near`
  ?see tally = count `Type` `Near`
  ?see someone = any `Type` `Near`
  ?see total = `Fold` `Type` `Near`: 1.0 * `Real`
  ?see pull = sum `Type` `Near`: `Vector`
  act { `Deed` }
  rule one when `Bool` `Contest` { `Deed`; `Deed` }
  rule two when `Bool` `Contest` { `Deed` }
  `Phase`
  rule three when `Bool` { `Deed`; `Deed` }
  act { `Deed` }
)";

constexpr const char* restText = R"(
param k = 2; param q = 0.75; param reach = 3.0; param table = [4, -1, 7]
enum Way { up, down }
function soft(x) = x / (1 + abs(x))
grid heat = random(1.0) { cell = 2; diffuse = 0.4; update = 0.9 * heat }
grid grass = 5 { }
var era = 0
see middle = mean B o: o.r
start { create 70 A { pos = random_position() }; create 45 B { pos = random_position(); mate = A[index] } }
every 2 { era += count A o where o.b; create 3 `Type` { pos = random_position() } }
plot sum_r = sum A o: o.r
)";

class Writer {
public:
    explicit Writer(std::uint64_t seed) : dice_(seed) {}

    std::string model() {
        constexpr std::array sides = {"40", "12, 9", "12, 9", "5, 6, 4", "4, 3, 4, 3"};
        constexpr std::array slants = {"(2 * unit(pos))", "(2, 1)", "(2, 1)", "(1, 2, 1)", "(1, 1, 2, 1)"};
        const std::size_t shape = dice_.below(sides.size());
        slant_ = slants[shape];
        std::string text = expand(std::string("world `Kind` (") + sides[shape] + ") `Edge`", 1);
        text += expand(restText, 1);
        for (const std::string type : {"A", "B"}) {
            text += "agent " + type + " {";
            for (std::string line : split(typeText, '\n')) {
                searches_ = std::erase(line, '?') > 0;
                text += expand(line, 3) + '\n';
            }
            text += type == "A" ? "  act { n += count `Type` o via mate }\n}\n" : "}\n";
        }
        return expand(text, 1);
    }

private:
    std::string formOf(const std::string& name, int depth) {
        if (name == "Slant") return slant_;
        const std::vector<std::string>& forms = grammar.at(name);
        const bool isValue = name == "Int" || name == "Real" || name == "Vector" || name == "Bool";
        for (;;) {
            std::string form = forms[dice_.below(forms.size())];
            if ((searches_ && form.starts_with('!')) || (depth <= 0 && isValue && form.find('`') != std::string::npos))
                continue;
            if (form.starts_with('!')) form.erase(0, 1);
            return name == "Bool" ? "(" + expand(form, depth - 1) + ")" : expand(form, depth - 1);
        }
    }

    std::string expand(std::string_view form, int depth) {
        std::string text;
        for (std::size_t at = 0; at < form.size(); ++at) {
            if (form[at] == '$') {
                text += searches_ && dice_.below(3) > 0 ? "o." : "";
            } else if (form[at] == '`') {
                const std::size_t end = form.find('`', at + 1);
                text += formOf(std::string(form.substr(at + 1, end - at - 1)), depth);
                at = end;
            } else {
                text += form[at];
            }
        }
        return text;
    }

    Dice dice_;
    std::string slant_;
    bool searches_ = false;
};

}  // namespace

std::string randomModel(std::uint64_t seed) { return Writer(seed).model(); }

}  // namespace warren::test
