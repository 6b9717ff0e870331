#include "language/ir/text.h"

#include <fmt/format.h>

#include <utility>

#include "core/text.h"

namespace warren {
namespace {

// A formula of parameters stands in braces, a local is %N, a see is $N, and a random site is @N.
class IrWriter {
public:
    explicit IrWriter(const Model& model) : model_(model) {}

    std::string run() {
        line("world {} ({}) {}", model_.lattice ? "lattice" : "continuous", list(model_.extent), text(model_.edge));
        for (const Parameter& parameter : model_.parameters)
            line("param {}: {} = {}{}", parameter.name, text(parameter.type), formatReal(parameter.value),
                 parameter.needsRestart ? ", read only at the start" : "");
        for (std::size_t number = 0; number < model_.aggregates.size(); ++number)
            line("aggregate#{} = {}", number, text(model_.aggregates[number]));
        for (const Global& global : model_.globals)
            line("{} {}: {} = {}", global.stored ? "var" : "see", trim(global.name), text(global.value.type),
                 text(global.value));
        for (const Grid& grid : model_.grids) {
            line("grid {}: {} = {}, cell {}", grid.name, text(grid.type), text(grid.initial), text(grid.cell));
            if (grid.raster) line("  first values from {}", grid.raster->file);
            if (grid.isRoute) line("  path lengths from these marks");
            if (grid.diffuse) line("  diffuse {}", text(*grid.diffuse));
            if (grid.update) line("  update {}", text(*grid.update));
        }
        for (const AgentType& agent : model_.agents) write(agent);
        write("start", model_.startLets);
        for (std::size_t number = 0; number < model_.creations.size(); ++number) {
            const Creation& creation = model_.creations[number];
            subject_ = &model_.agents[creation.type];
            line("creation#{} of {} {}, {}", number, text(creation.count), subject_->name,
                 creation.site ? fmt::format("in an event @{}", *creation.site) : "at the start");
            if (const std::optional<Wiring>& wiring = creation.wiring)
                line("  as many as {}@{}({}) makes", Wiring::names.at(static_cast<std::size_t>(wiring->kind)),
                     wiring->site, list(wiring->arguments));
            indented(creation.body);
        }
        for (const Event& event : model_.events)
            write((event.repeats ? "every " : "at ") + text(event.step), event.body);
        for (const Plot& plot : model_.plots) line("plot {} = {}", plot.name, text(plot.value));
        for (const Histogram& histogram : model_.histograms)
            line("histogram {} = the terms of aggregate#{}", histogram.name, histogram.aggregate);
        if (model_.stop) line("stop when {}", text(*model_.stop));
        return text_;
    }

private:
    template <class... Arguments>
    void line(fmt::format_string<Arguments...> pattern, Arguments&&... arguments) {
        text_.append(2 * depth_, ' ').append(fmt::format(pattern, std::forward<Arguments>(arguments)...)) += '\n';
    }

    void indented(const Block& block) {
        ++depth_;
        for (const Statement& statement : block) std::visit([this](const auto& node) { write(node); }, statement.node);
        --depth_;
    }

    void write(std::string_view header, const Block& block) {
        if (!block.empty()) line("{}", header);
        indented(block);
    }

    void write(const AgentType& agent) {
        constexpr std::array usages = {"whether it finds anybody", "where they are", "who they are"};
        seer_ = subject_ = &agent;
        line("agent {}{}", agent.name, agent.referredTo ? ", found by id" : "");
        ++depth_;
        for (const Field& field : agent.fields)
            if (!field.array) line("var {}: {} = {}", field.name, text(field.type), text(field.initial));
        for (const Array& array : agent.arrays)
            line("var {}[{}, with room for {}] = {}", array.name, text(array.length), array.capacity,
                 text(array.initial));
        for (std::size_t number = 0; number < agent.sees.size(); ++number) {
            const See& see = agent.sees[number];
            line("see {}: {} = {}", text(ir::See{number}), text(see.type),
                 see.search ? text(*see.search) : text(see.value));
            if (see.search && see.type.is(Type::Kind::Agent))
                line("  used for {}", usages.at(static_cast<std::size_t>(see.usage)));
        }
        for (std::size_t phase = 0; phase < agent.acts.size(); ++phase) {
            if (!agent.effects[phase].isActive) continue;
            line("phase {}", model_.phases[phase].empty() ? "(first)" : model_.phases[phase]);
            ++depth_;
            write(agent.effects[phase]);
            write("act", agent.acts[phase].before);
            for (const Rule& rule : agent.rules)
                if (rule.phase == phase) write(rule);
            write("act", agent.acts[phase].after);
            --depth_;
        }
        --depth_;
    }

    void write(const Effects& effects) {
        std::vector<std::string> kinds, most, sees;
        for (const auto& [effect, where] : effects.kinds) kinds.emplace_back(wordsFor(effect));
        for (const auto& [type, count] : effects.most.children)
            most.push_back(fmt::format("{} new {}", count, model_.agents[type].name));
        most.push_back(fmt::format("{} deposits, {} draws", effects.most.deposits, effects.most.draws));
        if (effects.most.changes > 0) most.push_back(fmt::format("{} changes to others", effects.most.changes));
        for (std::size_t see = 0; see < effects.sees.size(); ++see)
            if (effects.sees[see]) sees.push_back(text(ir::See{see}));
        line("effects: {}", kinds.empty() ? "none" : join(kinds, ", "));
        line("needs: {}", sees.empty() ? "no see" : join(sees, ", "));
        line("at most: {}", join(most, ", "));
    }

    void write(const Rule& rule) {
        const std::string target = !rule.target ? "" : rule.grid ? cell(*rule.grid, *rule.target) : text(*rule.target);
        line("rule {} when {}{}{}", rule.name, text(rule.condition),
             !rule.target   ? ""
             : rule.removes ? " take "
             : rule.pairs   ? " pair "
                            : " claim ",
             target);
        indented(rule.body);
    }

    void assign(std::string_view name, const auto& node, std::string_view symbol = "=") {
        line("{}{}{}{} {} {}", name, node.entry ? "[" + text(*node.entry) + "]" : "", node.component ? "." : "",
             node.component ? axisNames[*node.component] : "", symbol, text(node.value));
    }

    void write(const ir::Let& node) { line("let %{}: {} = {}", node.local, text(node.value.type), text(node.value)); }
    void write(const ir::LetArray& node) { line("let %{}[{}] = {}", node.local, text(node.length), text(node.value)); }
    void write(const ir::SetLocal& node) { assign(text(ir::Local{node.local}), node); }
    void write(const ir::SetField& node) { assign(text(ir::Field{node.field}), node); }
    void write(const ir::SetGlobal& node) { assign(text(ir::Global{node.global}), node); }
    void write(const ir::ChangeOther& node) {
        assign(text(ir::Member{node.agent, node.field}), node, node.adds ? "+=" : "=");
    }
    void write(const ir::SetCell& node) { line("{} = {}", cell(node.grid, node.place), text(node.value)); }
    void write(const ir::Break& /*node*/) { line("break"); }
    void write(const ir::For& node) {
        line("for %{} in {}..{}", node.local, text(node.first), text(node.last));
        indented(node.body);
    }
    void write(const ir::If& node) {
        line("if {}", text(node.condition));
        indented(node.then);
        write("else", node.otherwise);
    }
    void write(const ir::Move& node) {
        line("step_{}@{}({})",
             !node.goal  ? "randomly"
             : node.away ? "away"
                         : "towards",
             node.site, node.goal ? text(*node.goal) : "");
    }
    void write(const ir::Spawn& node) {
        subject_ = &model_.agents[node.type];
        line("spawn@{} {}", node.site, subject_->name);
        indented(node.body);
        subject_ = seer_;
    }
    void write(const ir::Die& /*node*/) { line("die"); }
    void write(const ir::Deposit& node) { line("{} += {}", cell(node.grid, node.place), text(node.amount)); }
    void write(const ir::Create& node) { line("creation#{}", node.creation); }

    std::string text(Type type) const {
        if (type.is(Type::Kind::Agent)) return model_.agents[type.of].name;
        if (type.is(Type::Kind::Enum)) return model_.enumerations[type.of].name;
        if (type.is(Type::Kind::Vector)) return fmt::format("vector{}", type.size);
        if (type.is(Type::Kind::Cell)) return "cell";
        return type == boolType ? "bool" : type == intType ? "int" : "real";
    }

    std::string text(const Search& search) {
        std::string words = fmt::format("{} {}", infoOf(search.reduction).name, model_.nameOf(search.seen));
        if (search.chain) words += " via " + model_.agents[search.seen].fields[model_.chains[*search.chain].field].name;
        if (search.adjacency) words += " across " + model_.agents[model_.adjacencies[*search.adjacency].link].name;
        for (const auto& [word, part] : {std::pair{" within ", &search.radius},
                                         {" box ", &search.box},
                                         {" where ", &search.filter},
                                         {" by ", &search.rank},
                                         {" at level ", &search.level},
                                         {": ", &search.term}})
            if (*part) words += word + text(**part);
        if (search.subset) words += fmt::format(", among subset#{}", *search.subset);
        return words;
    }

    std::string text(const Expression& e) {
        if (const auto* const known = e.as<ir::Constant>()) {
            const std::vector<std::string> choices = model_.choicesOf(e.type);
            if (!choices.empty()) return choices[static_cast<std::size_t>(known->value)];
            const std::string number = formatReal(known->value);
            return e.type == realType && number.find_first_of(".e") == std::string::npos ? number + ".0" : number;
        }
        const bool opensFormula = e.uniform && !inFormula_;
        const bool outer = std::exchange(inFormula_, e.uniform);
        std::string words = std::visit([this](const auto& node) { return text(node); }, e.node);
        inFormula_ = outer;
        if (e.is<ir::AgentById>()) words.insert(0, text(e.type));
        return opensFormula ? "{" + words + "}" : words;
    }

    std::string list(const std::vector<Expression>& items) {
        std::vector<std::string> words;
        words.reserve(items.size());
        for (const Expression& item : items) words.push_back(text(item));
        return join(words, ", ");
    }

    std::string cell(std::size_t grid, const Expression& place) {
        return fmt::format("{}[{}]", model_.grids[grid].name, text(place));
    }

    static std::string text(const ir::Constant& node) { return formatReal(node.value); }
    std::string text(const ir::Parameter& node) { return model_.parameters[node.parameter].name; }
    std::string text(const ir::Global& node) { return std::string(trim(model_.globals[node.global].name)); }
    static std::string text(const ir::Aggregate& node) { return fmt::format("aggregate#{}", node.aggregate); }
    static std::string text(const ir::Step& /*node*/) { return "step"; }
    static std::string text(const ir::Nobody& /*node*/) { return "nobody"; }
    std::string text(const ir::TableEntry& node) {
        return fmt::format("{}[{}]", split(model_.parameters[node.first].name, '[')[0], list(node.indices));
    }
    static std::string text(const ir::Self& /*node*/) { return "self"; }
    std::string text(const ir::Field& node) { return subject_->fields[node.field].name; }
    std::string text(const ir::ParentField& node) { return "parent." + seer_->fields[node.field].name; }
    std::string text(const ir::See& node) {
        const See& see = seer_->sees[node.see];
        return fmt::format("{}${}", see.isHidden() ? "" : see.name, node.see);
    }
    static std::string text(const ir::Local& node) { return fmt::format("%{}", node.local); }
    static std::string text(const ir::Index& /*node*/) { return "index"; }
    static std::string text(const ir::Seen& /*node*/) { return "seen"; }
    static std::string text(const ir::SeenLink& /*node*/) { return "link"; }
    static std::string text(const ir::LinkEnd& node) { return fmt::format("end{}", node.end); }
    std::string text(const ir::Datum& node) { return fmt::format("{}[{}]", node.column->name, text(*node.row)); }
    static std::string text(const ir::CellValue& /*node*/) { return "cell.value"; }
    static std::string text(const ir::CellCentre& /*node*/) { return "cell.pos"; }
    std::string text(const ir::IsSomebody& node) { return fmt::format("somebody({})", text(*node.agent)); }
    std::string text(const ir::Member& node) {
        return text(*node.agent) + "." + model_.agents[node.agent->type.of].fields[node.field].name;
    }
    std::string text(const ir::Relative& node) {
        return text(*node.agent) + match(
                                       node.relation, [](Case<ir::Relation::Offset>) { return ".offset"; },
                                       [](Case<ir::Relation::Distance>) { return ".distance"; },
                                       [](Case<ir::Relation::Direction>) { return ".direction"; });
    }
    std::string text(const ir::AgentById& node) { return fmt::format("[{}]", text(*node.id)); }
    std::string text(const ir::Sample& node) { return cell(node.grid, *node.place); }
    std::string text(const ir::Operation& node) {
        const OpInfo& info = infoOf(node.op);
        if (info.isFunction || info.arity == 1) return fmt::format("{}({})", info.name, list(node.operands));
        return fmt::format("({} {} {})", text(node.operands[0]), info.name, text(node.operands[1]));
    }
    std::string text(const ir::Draw& node) {
        return fmt::format("{}@{}({})", infoOf(node.distribution).name, node.site, list(node.operands));
    }
    std::string text(const ir::MakeVector& node) { return fmt::format("vector({})", list(node.components)); }
    std::string text(const ir::Component& node) { return text(*node.vector) + "." + axisNames[node.axis]; }
    std::string text(const ir::Logical& node) {
        return fmt::format("({} {} {})", text(*node.left), node.isAnd ? "and" : "or", text(*node.right));
    }
    std::string text(const ir::Conditional& node) {
        return fmt::format("(if {} then {} else {})", text(*node.condition), text(*node.then), text(*node.otherwise));
    }
    std::string text(const ir::Bind& node) {
        return fmt::format("(let %{} = {} in {})", node.local, text(*node.value), text(*node.body));
    }
    std::string text(const ir::TypeRank& node) {
        return "rank(" + model_.agents[node.type].rules[node.rule].name + ")";
    }
    std::string text(const ir::CellPosition& node) { return text(*node.cell) + ".pos"; }
    std::string text(const ir::Element& node) { return fmt::format("{}[{}]", text(*node.first), text(*node.index)); }
    std::string text(const ir::Reduce& node) {
        const ir::Fold& fold = *node.fold;
        const char* const domain = match(
            fold.domain, [](Case<ir::Domain::Range>) { return "from and to"; },
            [](Case<ir::Domain::Cells>) { return "around"; }, [](Case<ir::Domain::AgentsAt>) { return "at"; });
        return fmt::format("({} {} %{} {} ({}){}{})", infoOf(fold.reduction).name, text(fold.member), fold.local,
                           domain, list(fold.bounds), fold.filter ? " where " + text(*fold.filter) : "",
                           fold.term ? ": " + text(*fold.term) : "");
    }

    const Model& model_;
    const AgentType *seer_ = nullptr, *subject_ = nullptr;
    bool inFormula_ = false;
    std::string text_;
    std::size_t depth_ = 0;
};

}  // namespace

std::string irText(const Model& model) { return IrWriter(model).run(); }

}  // namespace warren
