#include "language/data_source.h"

#include <fmt/format.h>

#include "core/errors.h"

namespace warren {

DataSource heldData(Datasets held, DataSource otherwise) {
    return [held = std::move(held), otherwise = std::move(otherwise)](
               const DataKey& key, const Model& model) -> std::shared_ptr<const Dataset> {
        if (const auto found = held.find(key); found != held.end()) return found->second;
        if (otherwise) return otherwise(key, model);
        if (key.kind == DataKey::Kind::FirstValues) return nullptr;
        throw InputError(fmt::format(
            "cannot read {}: data are looked for beside the model's file, and this model has none yet", key.path));
    };
}

}  // namespace warren
