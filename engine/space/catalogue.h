// The structures that can be chosen by name.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <tuple>

#include "space/structure.h"

namespace warren {

struct StructureKind {
    template <class Real>
    using Maker = std::unique_ptr<Structure<Real>> (*)(std::size_t dimensions);

    std::string_view name;
    std::string_view summary;
    std::tuple<Maker<float>, Maker<double>> makers;
    std::string (*refusal)(const IndexRequirement& requirement) =
        nullptr;  // why it cannot serve a demand; empty if it can
    bool growsWithArea = false;

    template <class Real>
    std::unique_ptr<Structure<Real>> make(std::size_t dimensions) const {
        return std::get<Maker<Real>>(makers)(dimensions);
    }
    std::string refusalOf(const IndexRequirement& requirement) const {
        return refusal != nullptr ? refusal(requirement) : "";
    }
};

// The makers of a structure that is a template over its real type and its number of dimensions.
template <template <class, std::size_t> class Kind>
auto makersOf() {
    const auto make = []<class Real>(std::size_t dimensions) -> std::unique_ptr<Structure<Real>> {
        switch (dimensions) {
        case 1: return std::make_unique<Kind<Real, 1>>();
        case 2: return std::make_unique<Kind<Real, 2>>();
        case 3: return std::make_unique<Kind<Real, 3>>();
        default: return std::make_unique<Kind<Real, 4>>();
        }
    };
    return std::tuple<StructureKind::Maker<float>, StructureKind::Maker<double>>(make, make);
}

std::span<const StructureKind> structureKinds();

// Throws InputError for an unknown name.
const StructureKind& structureKind(std::string_view name);

}  // namespace warren
