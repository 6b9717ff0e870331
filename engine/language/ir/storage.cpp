#include "language/ir/storage.h"

namespace warren {

std::vector<Storage> storageOf(const Model& model, std::size_t population, Precision precision) {
    std::vector<Storage> layout{Storage::Bits64};
    const auto add = [&](Type type) {
        const Storage real = precision == Precision::Double ? Storage::Double : Storage::Float;
        layout.insert(layout.end(), type.size,
                      type.holdsReals()            ? real
                      : type.is(Type::Kind::Agent) ? Storage::Bits64
                                                   : Storage::Int32);
    };
    if (population >= model.agents.size())
        add(model.grids[population - model.agents.size()].type);
    else
        for (const Field& field : model.agents[population].fields) add(field.type);
    return layout;
}

}  // namespace warren
