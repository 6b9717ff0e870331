#include "support/random_model.h"

#include <array>
#include <map>
#include <vector>

#include "core/rng.h"
#include "core/text.h"

namespace warren::test {
namespace {

// `Name` stands for one of that name's forms. One that starts with ! is not for the lines marked ?, which search.
// Inside a search, $ is the agent that is seen, or else the seer. One that starts with ~, and a line that does, is left
// out of a plain model: that is one on a lattice with nothing that would keep the CPU from taking it in vectors.
// One that starts with # needs a lattice with sides, whose cells all searches agree on.
// clang-format off
const std::map<std::string, std::vector<std::string>> grammar = {
    {"Int", {"$n", "$n", "k", "0", "3", "-7", "2147483647", "step", "era", "table[1]", "!tally", "random(`Int`)",
             "(`Int` + `Int`)", "(`Int` - `Int`)", "(`Int` * `Int`)", "~(`Int` % 5)", "~(`Int` % -3)", "(-`Int`)",
             "abs(`Int`)", "min(`Int`, `Int`)", "max(`Int`, `Int`)", "floor(`Real`)", "round(`Real`)", "ceil(`Real`)",
             "~table[`Int` % 3]", "~table[$e]", "~shuffled(`Int` % 9, 9)", "~grass[`Vector`]", "~!whole", "~self.n",
             "(if `Bool` then `Int` else `Int`)", "(k * 1500000000)", "~`Counted`", "~`Counted`", "~`Counted`"}},
    {"Counted", {"div(`Int`, 3)", "div(`Int`, -4)", "sign(`Int`)", "random(-2, 5)", "poisson(40 * abs(soft(`Real`)))",
                 "binomial(`Int` % 90, 0.3)", "$slots[`Int` % 3]", "history[`Int` % 2]", "$rank(two)", "route[`Vector`]",
                 "(count i in `Int` % 4 where i > 0 and `Bool`)", "(`Whole` i in -1..2: i * `Int`)",
                 "(best i in 3: `Int` % (i + 2))", "(random i in 4 where i != `Int` % 4)", "(random i in 3: i * q)",
                 "(count cell c within 1.5 where grass[c] > 4)", "#(count `Type` at `Vector`)",
                 "#(`Whole` `Type` p at $pos where p.b: p.n)", "#(count cell c within 1 where any `Type` at c)"}},
    {"Measured", {"tan(soft(`Real`))", "tanh(`Real`)", "asin(soft(`Real`))", "acos(soft(`Real`))", "sign(`Real`)",
                  "normal(`Real`, q)", "exponential(q)", "random(-q, 2.0)", "(`Fold` i in 3: i + `Real`)",
                  "(`Fold` cell c within 2: heat[c] * c.distance)", "!(if spot then spot.distance else 0.0)", "spread",
                  "length(gradient(heat, `Vector`))", "!(`Statistic` `Type` p: p.r)"}},
    {"Statistic", {"median", "sd", "gini", "quantile(0.3)"}},
    {"Choice", {"nearest `Type` `Near`", "best `Type` `Near`: `Real`", "random `Type` `Near`",
                "random `Type` `Near`: abs(`Real`)", "random `Type`", "random `Type` o where `Bool`",
                "best `Type` o: `Int`"}},
    {"Spot", {"best cell c within 2: grass[c]", "random cell c within 1.5 where heat[c] > 0.3",
              "nearest cell c within 3 where grass[c] > 5", "random cell c within 2: abs(heat[c])"}},
    {"Change", {"slots[`Int` % 3] = `Int`", "grass[`Vector`] = `Int` % 9", "heat[pos] = soft(`Real`)",
                "soil[pos] = e", "if chosen { chosen.n += `Int` }", "if chosen { chosen.r += soft(`Real`) }",
                "if other { other.n = `Int`; other.e = e }", "if friend { friend.v += 0.1 * v; friend.mate = mate }",
                "if friend { friend.slots[`Int` % 3] -= 2 }", "if spot { pos = spot.pos }",
                "for j in 2 { let t = random `Type` p within 2 where p.n > j; if t { t.n += j } }", "self.n += 1",
                "for i in `Int` % 4 { n += i; `Deed` }", "for i in 1..3 { if `Bool` { break }; `Deed`; `Deed` }",
                "if true { let row[3] = random(5); row[`Int` % 3] += 4; n = row[n % 3] }"}},
    {"Evolve", {"", "evolve rules 0.5"}},
    {"Real", {"$r", "$r", "q", "~series.x[`Int` % rows(series)]", "0.5", "-2.25", "1e-12", "$pos.x", "$v.x", "middle", "~!total", "random(2.0)", "!mixed",
              "!(if other then other.distance + other.r else 0.0)", "~!(if other then other.gap else 1.0)",
              "(`Real` + `Real`)", "(`Real` - `Int`)", "(`Real` * `Real`)", "(`Int` / 3)", "(-`Real`)",
              "(`Real` / (0.5 + abs(`Real`)))", "~(`Real` % 1.5)", "~(`Real` % -q)", "max(`Real`, `Real`)",
              "min(`Real`, `Real`)", "sqrt(abs(`Real`))", "~sin(`Real`)", "~cos(`Real`)", "~exp(clamp(`Real`, -90, 5))",
              "~log(1 + abs(`Real`))", "~pow(abs(`Real`), 0.3)", "~atan2(`Real`, `Real`)", "length(`Vector`)",
              "dot(`Vector`, `Vector`)", "soft(`Real`)", "blend(`Real`, `Real`)", "~heat[`Vector`]", "(q / 3 + pi)",
              "~matrix[`Int` % 2, `Int` % 3]", "(if `Bool` then `Real` else `Real`)", "(1.0 * large / 1e9)",
              "~(if $mate then $r else 0.25)", "~`Measured`", "~`Measured`", "~`Measured`"}},
    {"Vector", {"$pos", "$v", "`Slant`", "wind", "~!pull", "~random_direction()", "~random_position()",
                "!(if other then other.offset else v)", "!(if friend then friend.direction else v)",
                "!(if other then other.pos else pos)", "(`Vector` + `Vector`)", "(`Vector` - `Vector`)", "(-`Vector`)",
                "(`Vector` * soft(`Real`))", "(`Vector` / 3)", "abs(`Vector`)", "max(`Vector`, `Vector`)",
                "unit(`Vector`)", "offset(`Vector`, `Vector`)"}},
    {"Bool", {"$b", "true", "$e == up", "$e != down", "!someone", "chance(0.5)", "chance(soft(`Real`))", "lively",
              "!other and other.b", "~not $mate", "~!mate and mate.r > r", "~!friend and friend.mate == mate",
              "~!A[`Int` % 90] and true", "`Int` < `Int`", "`Int` == `Int`", "`Int` <= `Int`", "large > `Int`",
              "`Real` >= `Real`", "`Real` != `Real`", "`Vector` == `Vector`", "`Bool` == `Bool`", "not `Bool`",
              "`Bool` and `Bool`", "`Bool` or `Bool`", "~soil[`Vector`] == up"}},
    {"Deed", {"n = `Int`", "n += `Int`", "r = clamp(`Real`, -50, 50)", "b = `Bool`", "v = 2 * unit(`Vector`)",
              "v.x = soft(`Real`)", "e = if `Bool` then up else down", "pos += 1.5 * unit(`Vector`)",
              "pos.x = pos.x + round(2 * soft(`Real`))", "step_randomly()", "step_towards(other)", "step_away(friend)",
              "step_away(`Vector`)", "step_towards(pos)", "~mate = friend", "~mate = no A", "~step_towards(mate)",
              "~heat[pos] += soft(`Real`)", "~grass[`Vector`] -= 1", "if chance(0.5) { heat[v] += r; heat[pos] -= 0.1 }",
              "if chance(0.1) { die }", "if chance(0.2) { spawn `Type` { n = parent.n + 1 } }",
              "if chance(0.1) { spawn `Type` { `Newborn` }; if `Bool` { spawn `Type` } }",
              "if `Bool` { `Deed` } else { `Deed` }", "if true { let t = `Real`; r = soft(t - r); `Deed` }",
              "if true { let u = `Vector`; u.x = soft(`Real`); if `Bool` { u += v }; v = unit(u) }",
              "~`Change`", "~`Change`", "~`Change`", "~`Change`", "~`Change`", "~`Change`", "~`Change`", "~`Change`"}},
    {"Newborn", {"r = soft(`Real` + parent.r)", "step_randomly()", "pos = parent.pos + v", "n = tally + random(9)",
                 "grass[pos] += 2", "~mate = friend", "~parent.n += 2"}},
    {"Type", {"A", "B"}},
    {"Reach", {"1", "1.5", "2", "reach", "40", "0", "~abs(r) % 3", "~`Slant`", "~abs(v)"}},
    {"Near", {"o within `Reach`", "~o within `Reach` where `Bool`"}},
    {"Among", {"`Near`", "`Near`", "o via mate", "o via mate where `Bool`"}},
    {"Wiring", {"small_world(4, 0.3)", "preferential(2)", "chance(0.05)", "distance(1)"}},
    {"Fold", {"sum", "mean", "min", "max"}},
    {"Whole", {"sum", "min", "max"}},
    {"Add", {"sum", "mean"}},
    {"Contest", {"", "", "", "take other", "claim other", "claim friend", "~take mate", "~claim grass[pos]",
                 "~claim heat[pos + v]", "~pair chosen", "~pair friend", "#claim spot"}},
    {"Phase", {"", "", "phase late"}},
    {"Extent", {"", "", "", "~extent sides = abs(random_direction())"}},
    {"Cell", {"1", "2", "0.7", "3"}},
    {"Heat", {"0.9 * heat", "soft(heat + grass)", "0.5 * heat + 0.1 * heat[pos + wind] + random(0.1)",
              "~0.9 * heat + 0.05 * laplacian(heat)", "~0.5 * (mean cell c within 3: heat[c])",
              "#0.5 * heat + (count A at pos)"}},
    {"Grass", {"", "update = min(grass + random(2), 9)", "cell = 2; update = if heat > 0.5 then grass else floor(pos.x)"}},
};
// clang-format on

constexpr const char* typeText = R"(
  var n = random(9); var r = random(2.0); var b = chance(0.5); var v = random_direction(); var e = up
  ~var mate = no A
  ~var slots[3] = random(9)
  ~`Evolve`
  `Extent`
  ?see other = nearest `Type` `Near`
  ?see friend = nearest A `Near`
  ?see tally = count `Type` `Near`
  ?see someone = any `Type` `Near`
  ~?see total = `Fold` `Type` `Near`: 1.0 * `Real`
  ~?see whole = `Whole` `Type` `Near`: `Int`
  ~?see pull = `Add` `Type` `Near`: `Vector`
  ~?see chosen = `Choice`
  ~see spot = `Spot`
  see mixed = tally + r / 2
  act { `Deed` }
  rule one when `Bool` `Contest` { `Deed`; `Deed` }
  rule two when `Bool` `Contest` { `Deed` }
  `Phase`
  rule three when `Bool` { `Deed`; `Deed` }
  act { `Deed` }
)";

constexpr const char* linksText = R"(
  ~?act { n += count `Type` `Among`; r = soft(r + (`Fold` `Type` `Among`: 1.0 * `Real`)) }
  ~?act { if any B `Among` { mate = nearest A `Among` } }
  ~?act { r = soft(r + (`Fold` A o across Tie t where `Bool`: t.w * `Real`)); n += count B o across Bond where `Bool` }
  ~?act { if chance(0.2) { mate = random A o across Tie t: t.w } else { mate = nearest A o across Tie } }
)";

constexpr const char* networkText = R"(
~agent Tie { var a = no A; var b = no A; var w = random(1.0); act { if chance(0.05) { die } else if a and chance(0.1) { b = a.mate } } }
~agent Bond { var a = no B; var b = no A }
)";

constexpr const char* restText = R"(
param k = 2; param q = 0.75; param reach = 3.0; param table = [4, -1, 7]; param lively = true
param matrix = [[0.1, 2.0, -3.0], [1.5, 0.0, 0.3]]
enum Way { up, down }
function soft(x) = x / (1 + abs(x))
function blend(x, y) { let mid = (x + y) / 2; soft(mid) - soft(y) }
grid heat = random(1.0) { cell = `Cell`; diffuse = 0.4; update = `Heat` }
grid grass = 5 { `Grass` }
~grid soil = if heat > 0.5 then up else down
~grid route = path_length(grass > 7 and heat > 0.3, soil == up or era % 2 == 1)
~var history[2] = 3
~data series = file "series.csv"
~see spread = `Statistic` A o: o.r
~every 1 { for i in 2 { history[i] += i + era } }
var era = 0
var large = 2000000000
var wind = 0.5 * `Breeze`
see middle = `Fold` B o: o.r
start {
  let shift = random(1.0)
  create 70 A { pos = random_position(); r += shift + heat[pos] }
  create 70 B {
    pos = random_position(); n = index
    ~mate = A[index]; if mate { v = mate.v }
  }
  ~connect Tie by `Wiring` { w += abs(a.r) }
  ~connect Bond by chance(0.03)
}
every 2 { era += count A o where o.b; large += 2000000000; create 3 `Type` { pos = random_position(); n = era + index } }
at 3 { if chance(0.5) or any B o where o.n < 0 { wind.x = random(2.0) } else { wind = `Add` A o: o.v / 70 } }
plot reals = `Fold` A o: o.r
plot wholes = `Fold` B o where o.b: o.n
plot cells = (`Fold` heat) + (`Fold` grass g where g > 4)
~plot mated = count B o where o.mate and o.mate.b
~histogram ways = A o: o.e
)";

class Writer {
public:
    explicit Writer(std::uint64_t seed) : rng_(seed), isPlain_(seed % 4 == 1) {}

    std::string model() {
        constexpr std::array sides = {"40", "12, 9", "12, 9", "5, 6, 4", "4, 3, 4, 3"};
        constexpr std::array slants = {"(2 * unit(pos))", "(2, 1)", "(2, 1)", "(1, 2, 1)", "(1, 1, 2, 1)"};
        const std::size_t shape = rng_.below(sides.size() - (isPlain_ ? 1 : 0));
        slant_ = slants[shape];
        breeze_ = shape == 0 ? "unit(1.0)" : slant_;
        constexpr std::array edges = {"wrap", "walls", "open"};
        const bool isLattice = isPlain_ || rng_.below(2) == 0;
        const std::string edge = edges[rng_.below(edges.size())];
        hasCells_ = isLattice && edge != "open" && !isPlain_;
        std::string text = std::string("world ") + (isLattice ? "lattice (" : "continuous (") + sides[shape] + ") ";
        text += edge + lines(restText);
        text += "agent A {" + lines(typeText) + lines(linksText) + "}\n";
        return text + "agent B {" + lines(typeText) + "}\n" + lines(networkText);
    }

private:
    std::string lines(std::string_view block) {
        std::string text;
        for (std::string line : split(block, '\n')) {
            searches_ = std::erase(line, '?') > 0;
            if (std::erase(line, '~') == 0 || !isPlain_) text += expand(line, 3) + '\n';
        }
        return text;
    }

    std::string formOf(const std::string& name, int depth) {
        if (name == "Slant") return slant_;
        if (name == "Breeze") return breeze_;
        const std::vector<std::string>& forms = grammar.at(name);
        const bool isValue = name == "Int" || name == "Real" || name == "Vector" || name == "Bool";
        for (;;) {
            std::string form = forms[rng_.below(forms.size())];
            if ((form.starts_with('~') && isPlain_) || (form.starts_with('#') && !hasCells_)) continue;
            if (form.starts_with('~') || form.starts_with('#')) form.erase(0, 1);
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
                text += searches_ && rng_.below(3) > 0 ? "o." : "";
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

    Rng rng_;
    bool isPlain_;
    std::string slant_, breeze_;
    bool searches_ = false, hasCells_ = false;
};

}  // namespace

std::shared_ptr<const Model> randomModel(std::uint64_t seed) {
    const auto series = std::make_shared<const Dataset>(Dataset{"series.csv", 3, {{"x", {0.1, -2, 7.5}}}});
    return checkModel(Writer(seed).model(), "random.warren",
                      heldData({{{DataKey::Kind::Table, "series.csv"}, series}}));
}

}  // namespace warren::test
