#include "codegen/kernels.h"

#include <algorithm>

#include "codegen/lane_printer.h"
#include "codegen/stencil_printer.h"
#include "core/embedded.h"

namespace warren {

std::span<const EmbeddedFile> preludeFiles();

namespace {

std::string arithmetic(const Target& target, Precision precision) {
    std::string text = fmt::format("#define W_DOUBLE {}\n", precision == Precision::Double ? 1 : 0);
    text += embeddedText(preludeFiles(), target.primitives());
    for (const char* name :
         {"random.inc", "numbers.inc", "exact_sum.inc", "geometry.inc", "maths.inc", "distributions.inc"})
        text += embeddedText(preludeFiles(), name);
    return text;
}

// Lays out the functions of a whole model; Printer fills in their bodies.
class Generator {
public:
    Generator(const Model& model, const Target& target, Precision precision, Kernels& kernels)
        : model_(model),
          target_(target),
          precision_(precision),
          hasLanes_(target.hasLanes()),
          kernels_(kernels),
          printer_(model, target, precision, kernels, out_) {
        out_.paste(arithmetic(target, precision));
        printConstants();
        out_.paste(embeddedText(preludeFiles(), "agents.inc"));
        for (const std::string_view name : target.access()) out_.paste(embeddedText(preludeFiles(), name));
        for (const char* name : {"links.inc", "cells.inc", "changes.inc"})
            out_.paste(embeddedText(preludeFiles(), name));
        if (hasLanes_) out_.paste(embeddedText(preludeFiles(), "cpu_lane_folds.inc"));
        if (hasLanes_) out_.paste(embeddedText(preludeFiles(), "cpu_lane_changes.inc"));
        shared_ = out_.text().size();
    }

    std::string run() {
        for (std::size_t type = 0; type < model_.agents.size(); ++type) {
            printSees(type);
            for (std::size_t phase = 0; phase < model_.phases.size(); ++phase) {
                printChoose(type, phase);
                const std::size_t before = out_.text().size();
                printAct(type, phase);
                const std::size_t act = out_.text().size() - before;
                printUpdate(type, phase);
                if (!contests(model_.agents[type], phase)) continue;
                repeated_ += 3 * act;  // with the sees that it asks for
                printFinish(type, phase);
            }
            printCreate({KernelKind::Blank, type}, {type, {}});
            if (!model_.agents[type].summedFields.empty()) printCollect(type);
            if (!model_.agents[type].changedFields.empty())
                kernel({KernelKind::Receive, type}, [&] { printer_.printReceive(type); });
            if (model_.agents[type].referredTo)
                kernel({KernelKind::Enrol, type}, [&] {
                    out_.line("enrol(env, {}, {}, row);", kernels_.layout.firstColumn[type],
                              kernels_.layout.directory[type]);
                });
        }
        for (std::size_t number = 0; number < model_.chains.size(); ++number)
            kernel({KernelKind::Join, number}, [&] {
                const auto [type, field] = model_.chains[number];
                out_.line("joinChain(env, {}, row, {});", kernels_.layout.chain[number],
                          printer_.readField(type, field, "row")[0]);
            });
        for (std::size_t number = 0; number < model_.occupancies.size(); ++number)
            kernel({KernelKind::Locate, number}, [&] { printer_.printLocate(number); });
        for (std::size_t number = 0; number < model_.creations.size(); ++number)
            printCreate({KernelKind::Create, number}, model_.creations[number]);
        for (std::size_t number = 0; number < model_.grids.size(); ++number)
            for (const KernelKind kind : {KernelKind::Fill, KernelKind::Spread})
                kernel({kind, number}, [&] { printer_.printCell(number, kind == KernelKind::Fill); });
        for (std::size_t number = 0; number < model_.subsets.size() && hasLanes_; ++number)
            kernel({KernelKind::Select, number}, [&] { printer_.printAggregate(model_.subsets[number]); });
        for (std::size_t number = 0; number < kernels_.tallies.size(); ++number) printLinkTally(number);
        if (hasLanes_) kernels_.stencils = stencilGroups(model_);
        for (std::size_t group = 0; group < kernels_.stencils.size(); ++group)
            inLighterHalf(StencilPrinter::of(model_, target_, precision_, kernels_, group));
        for (std::size_t number = 0; number < model_.aggregates.size(); ++number)
            kernel({KernelKind::Measure, number}, [&] { printer_.printAggregate(model_.aggregates[number]); });
        return out_.text();
    }

private:
    void printConstants() {
        const std::initializer_list<std::pair<const char*, std::size_t>> constants = {
            {"DIMENSIONS", model_.dimensions()},
            {"LATTICE", model_.lattice ? 1 : 0},
            {"STEP_PLACE", BufferLayout::step},
            {"EDGE_PLACE", BufferLayout::edge},
            {"SEED_PLACE", BufferLayout::seed},
            {"STEP_KEY_PLACE", BufferLayout::stepKey},
            {"COUNT_PLACE", BufferLayout::count(0)},
            {"BASE_PLACE", BufferLayout::base(0)},
            {"RUN_SEED_PLACE", BufferLayout::runSeed},
            {"IN_PLACE_PLACE", BufferLayout::inPlace},
            {"LAST_PHASE_PLACE", BufferLayout::lastPhase},
            {"POOL_PLACE", BufferLayout::pool},
            {"DENSE_CELLS_PLACE", BufferLayout::denseCells},
            {"ON_CPU", hasLanes_ ? 1 : 0},
            {"PER_POPULATION", BufferLayout::count(1) - BufferLayout::count(0)},
            {"CHANGE_SIZE", changeSize},
            {"MOST_TURNS", static_cast<std::size_t>(mostTurns)},
        };
        for (const auto& [name, value] : constants) out_.line("#define W_{} {}", name, value);
        out_.line("#ifndef W_HALVES_WANTED\n#define W_HALVES_WANTED 3\n#endif");
        out_.line("#ifdef W_WIDE_CELLS\ntypedef int Narrow, Short; typedef u32 NarrowTally;\n#else");
        out_.line("typedef signed char Narrow; typedef short Short; typedef unsigned char NarrowTally;\n#endif");
        out_.line("#define W_NO_FAULT {}U", noFault);
        out_.line("#define W_UNDECIDED (-2)");  // in place of a rule
        out_.line("#define W_HAS_LANES (W_ON_CPU && !W_QUICK)");
    }

    // The kernels are dealt into two halves that can be compiled side by side, each with the functions that it calls.
    // A kernel is taken to cost as much as the text since the last, and any that it has inlined again.
    void inLighterHalf(const std::string& kernel) {
        const std::size_t half = weights_[1] < weights_[0] ? 1 : 0;
        out_.line("#if W_HALVES_WANTED & {}\n{}\n#endif", half + 1, kernel);
        weights_[half] = out_.text().size() + repeated_ - shared_ - weights_[1 - half];
    }

    template <class Body>
    void kernel(KernelId id, const Body& body) {
        const bool isRare = hasLanes_ && (id.kind == KernelKind::Spread || id.kind == KernelKind::Blank);
        if (isRare) out_.line("W_RARE_KERNEL({})", id.name());
        out_.open("{} u32 {}Row(const Environment* env, int row)", isRare ? "W_RARE" : "W_PART", id.name());
        out_.line("u32 fault = W_NO_FAULT;");
        printer_.setRare(isRare);
        body();
        printer_.setRare(false);
        out_.line("return fault;");
        out_.close();
        inLighterHalf(id.kind == KernelKind::Finish
                          ? fmt::format("W_CONTEST_KERNEL({0}, {0}Row, {1})", id.name(), id.number)
                          : fmt::format("W_KERNEL({0}, {0}Row)", id.name()));
    }

    // A kernel of the CPU that has its own loop over the rows.
    template <class Body>
    void kernelOfRows(KernelId id, const Body& body) {
        out_.open("W_FUNCTION void {}Rows(const Environment* env, int begin, int end)", id.name());
        body();
        out_.close();
        inLighterHalf(fmt::format("W_ROWS_KERNEL({0}, {0}Rows)", id.name()));
    }

    void printCollect(std::size_t type) {
        const auto addSums = [&](std::string_view rows) {
            for (const std::size_t field : model_.agents[type].summedFields)
                out_.line("addSums(env, {}, {}, {});",
                          kernels_.layout.firstColumn[type] + model_.agents[type].fields[field].column,
                          kernels_.layout.sums.at({type, field}), rows);
        };
        if (hasLanes_) return kernelOfRows({KernelKind::Collect, type}, [&] { addSums("begin, end"); });
        kernel({KernelKind::Collect, type}, [&] { addSums("row, row + 1"); });
    }

    void printLinkTally(std::size_t number) {
        const LinkTally tally = kernels_.tallies[number];
        const std::size_t adjacency = tally.search->adjacency.value();
        const bool isOwnList = model_.adjacencies[adjacency].seer == model_.adjacencies[adjacency].seen;
        kernelOfRows({KernelKind::Sift, number}, [&] {
            out_.open("sift(env, {}, begin, end, [env](int row) W_INLINE", tally.place);
            printer_.enter(tally.search->seen, {tally.search->seen});
            out_.line("u32 fault = W_NO_FAULT;");
            out_.line("return {};", printer_.printFilter(*tally.search, "row"));
            out_.close(");");
        });
        kernelOfRows({KernelKind::Tally, number}, [&] {
            const std::size_t list = kernels_.layout.adjacency[adjacency];
            out_.line("updateTally(env, {}, {}, {}, W_COUNT({}), W_COUNT({}), begin, end);", tally.place, list,
                      isOwnList ? list : tally.place + LinkTally::back, model_.adjacencies[adjacency].seer,
                      tally.search->seen);
        });
    }

    void printSees(std::size_t type) {
        const std::vector<See>& sees = model_.agents[type].sees;
        out_.open("typedef struct");
        out_.line("int row, rule, target; u64 id; int cell; HeldBatch held;");
        for (std::size_t number = 0; number < sees.size(); ++number) {
            out_.line("bool has{};", number);
            for (std::size_t i = 0; i < sees[number].type.size; ++i)
                out_.line("{} see{}_{};", Printer::typeName(sees[number].type), number, i);
        }
        out_.close(fmt::format(" Agent{};", type));
        printer_.enter(type, {type, "me->id"});
        for (std::size_t number = 0; number < sees.size(); ++number) printer_.printSee(number);
    }

    // A rule that would take nobody does not apply.
    void printChoose(std::size_t type, std::size_t phase) {
        printer_.enter(type, {type, "me->id"});
        const std::vector<Rule>& rules = model_.agents[type].rules;
        const std::size_t order = kernels_.layout.ruleOrder[type];
        out_.open("W_FUNCTION u32 choose{0}_{1}(const Environment* env, Agent{0}* me, u32 fault)", type, phase);
        const std::optional<std::size_t>& firstRank = model_.agents[type].firstRank;
        if (firstRank) out_.line("for (int rank = 0; rank < {}; ++rank)", rules.size());
        out_.open("for (int turn = 1; turn <= env->integers[{}] && me->rule < 0; ++turn)", order);
        out_.line("const int rule = env->integers[{} + turn];", order);
        if (firstRank)
            out_.line("if ({} != rank) continue;", printer_.readEntry(type, *firstRank, "me->row", "rule")[0]);
        for (std::size_t number = 0; number < rules.size(); ++number) {
            const Rule& rule = rules[number];
            if (rule.phase != phase) continue;
            printer_.setPart(", in rule " + rule.name);
            out_.open("if (rule == {})", number);
            out_.open("if ({})", printer_.print(rule.condition)[0]);
            if (rule.pairs) {
                const std::size_t other = rule.target->type.of;
                out_.line(
                    "if ({0} >= 0 && {0} != {1}) {{ me->target = 2 * (env->integers[{2}] + W_BASE({3}) + {0}) + 1; "
                    "me->rule = {4}; }}",
                    printer_.print(*rule.target)[0], other == type ? "me->row" : "-1", BufferLayout::slots, other,
                    number);
            } else if (rule.target) {
                out_.line("if ({0} >= 0) {{ me->target = 2 * (W_BASE({1}) + {0}) + {2}; me->rule = {3}; }}",
                          rule.grid ? printer_.printCellAt(*rule.grid, *rule.target) : printer_.print(*rule.target)[0],
                          rule.grid ? model_.agents.size() + *rule.grid : rule.target->type.of, rule.removes ? 0 : 1,
                          number);
            } else {
                out_.line("me->rule = {};", number);
            }
            out_.close();
            out_.close();
        }
        out_.close();
        out_.line("return fault;");
        out_.close();
    }

    void printAct(std::size_t type, std::size_t phase) {
        const AgentType& agent = model_.agents[type];
        out_.open("W_FUNCTION u32 act{0}_{1}(const Environment* env, Agent{0}* me, u32 fault)", type, phase);
        out_.line("const int slot = W_BASE({}) + me->row;", type);
        out_.line("bool alive = true;");
        if (agent.effects[phase].has(Effect::Deposits))
            out_.line("int deposit = env->integers[{}] + {} * me->row;", kernels_.layout.deposits[type],
                      depositSize * kernels_.layout.mostDeposits[type]);
        printer_.setPhase(phase);
        printer_.enter(type, {type, "me->id", "own"});
        printer_.loadFields();
        printer_.setPart(", in an act");
        printer_.print(agent.acts[phase].before);
        for (std::size_t number = 0; number < agent.rules.size(); ++number) {
            if (agent.rules[number].phase != phase) continue;
            printer_.setPart(", in rule " + agent.rules[number].name);
            out_.open("if (me->rule == {})", number);
            printer_.print(agent.rules[number].body);
            out_.close();
        }
        printer_.setPart(", in an act");
        printer_.print(agent.acts[phase].after);
        printer_.storeFields("me->row");
        out_.line("env->fates[slot] = alive ? slot : -1;");
        out_.line("return fault;");
        out_.close();
    }

    void printMe(std::size_t type) {
        out_.line("const int slot = W_BASE({}) + row;", type);
        out_.line("Agent{0} me = {{row, -1, -1, W_STATE(u64, {1})[row], cellOfSeer(env, {1}, row)}};", type,
                  kernels_.layout.firstColumn[type]);
    }

    void printUpdate(std::size_t type, std::size_t phase) {
        out_.open("W_PART u32 behave{}_{}(const Environment* env, int row, int rule)", type, phase);
        out_.line("u32 fault = W_NO_FAULT;");
        printMe(type);
        out_.line("if (rule == W_UNDECIDED) fault = choose{}_{}(env, &me, fault); else me.rule = rule;", type, phase);
        if (!model_.agents[type].rules.empty()) out_.line("env->rules[slot] = me.rule;");
        if (contests(model_.agents[type], phase)) out_.line("env->targets[slot] = me.target;");
        out_.line("return me.target < 0 ? act{}_{}(env, &me, fault) : fault;", type, phase);
        out_.close();

        const KernelId update{KernelKind::Update, type, phase};
        const auto lanes =
            hasLanes_ ? LanePrinter::of(model_, target_, precision_, kernels_, type, phase) : std::nullopt;
        if (lanes) {
            kernels_.keptColumns[update] = LanePrinter::keptColumns(model_.agents[type], phase);
            out_.line("#if W_HAS_LANES");
            inLighterHalf(
                fmt::format("{0}W_LANE_KERNEL({1}, lanes{2}_{3}, behave{2}_{3})", *lanes, update.name(), type, phase));
            out_.line("#else");
        }
        kernel(update, [&] { out_.line("fault = behave{}_{}(env, row, W_UNDECIDED);", type, phase); });
        if (lanes) out_.line("#endif");
    }

    void printFinish(std::size_t type, std::size_t phase) {
        kernel({KernelKind::Finish, type, phase}, [&] {
            out_.line("if (env->targets[W_BASE({}) + row] == -1) return fault;", type);
            printMe(type);
            out_.line("if (env->targets[slot] == {}) me.rule = env->rules[slot];", wonContest);
            out_.line("Agent{0}* const agent = &me;", type);
            const std::vector<Rule>& rules = model_.agents[type].rules;
            for (std::size_t rule = 0; rule < rules.size(); ++rule) {
                const std::optional<std::size_t> see = seeToKeep(model_.agents[type], rules[rule]);
                if (!see || rules[rule].phase != phase) continue;
                out_.open("if (env->rules[slot] == {})", rule);
                out_.line("Agent{}* const me = agent;", type);
                printer_.printRecall(*see);
                out_.close();
            }
            out_.line("fault = act{}_{}(env, agent, fault);", type, phase);
        });
    }

    // Every new agent works out the start's lets afresh, under an id that no agent has, and so gets the same values.
    // Those of an event join the step's births.
    void printCreate(KernelId id, const Creation& creation) {
        const std::size_t type = creation.type;
        kernel(id, [&] {
            printer_.enter(type, {type, "~(u64)0", "own"});
            printer_.setPart(creation.site ? ", in an event" : ", in start");
            printer_.setStarting(!creation.site);
            printer_.print(std::span(model_.startLets).first(creation.sharedLets));
            printer_.enter(type, {type,
                                  creation.site ? fmt::format("childId(W_STEP_KEY, {}, (u64)row)", *creation.site)
                                                : fmt::format("(u64)(row + env->integers[{}])", BufferLayout::rowToId),
                                  "own"});
            printer_.initialise(creation.body);
            const bool checksRoom = creation.site && anyHas(model_, model_.phases.size() - 1, Effect::GrowsInLoop);
            const std::string row =
                creation.site ? out_.bind("int", fmt::format("W_COUNT({0}) + nextBirth(env, {0})", type)) : "row";
            if (checksRoom)
                out_.line("if ({} >= env->integers[{}]) return {};", row, BufferLayout::room(type), outOfRoom);
            printer_.storeFields(row);
            printer_.setStarting(false);
            out_.line("env->fates[W_BASE({0}) + {1}] = W_BASE({0}) + {1};", type, row);
        });
    }

    const Model& model_;
    const Target& target_;
    Precision precision_;
    bool hasLanes_;
    Kernels& kernels_;
    Writer out_;
    Printer printer_;
    std::size_t shared_ = 0;    // the length of the preludes
    std::size_t repeated_ = 0;  // that of the text which is compiled twice
    std::array<std::size_t, 2> weights_{};
};

}  // namespace

std::string KernelId::name() const {
    constexpr std::array names = {"update", "finish", "blank",  "enrol",   "join",    "locate", "collect", "receive",
                                  "create", "fill",   "spread", "stencil", "measure", "select", "sift",    "tally"};
    return fmt::format("{}{}_{}", names[static_cast<std::size_t>(kind)], number, phase);
}

Kernels generateKernels(const Model& model, Dialect dialect, Precision precision) {
    Kernels kernels{"", BufferLayout(model)};
    kernels.cellRanges = dialect == Dialect::Cpp ? cellRanges(model) : std::vector<WholeRange>(model.grids.size());
    kernels.source = Generator(model, *makeTarget(dialect), precision, kernels).run();
    return kernels;
}

std::string openClPrelude(Precision precision) {
    return arithmetic(*makeTarget(Dialect::OpenCl), precision) + embeddedText(preludeFiles(), "grid_cells.inc") +
           embeddedText(preludeFiles(), "opencl_index.cl");
}

std::string selfTestSource(Dialect dialect, Precision precision) {
    return arithmetic(*makeTarget(dialect), precision) + embeddedText(preludeFiles(), "self_test.inc") +
           embeddedText(preludeFiles(), dialect == Dialect::Cpp ? "cpu_self_test.inc" : "opencl_self_test.cl");
}

}  // namespace warren
