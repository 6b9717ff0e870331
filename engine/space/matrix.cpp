// Method C of Scogings, Hawick and James: a matrix with an entry for each cell of the lattice. A search scans the whole
// square around the seer, and computes the distance to everyone in it.

#include "space/catalogue.h"
#include "space/occupancy.h"

namespace warren {
namespace {

template <class Real, std::size_t dimensions>
class Matrix final : public Structure<Real> {
public:
    void outline(std::vector<Bounds>& partitions) const override { matrix_.outline(partitions); }

private:
    void arrange(std::vector<std::int32_t>& order) override { matrix_.build(this->points_, this->requirement_, order); }
    void propose(const Probe<Real>& probe, std::vector<Span>& candidates) const override {
        matrix_.addBox<dimensions - 1>(*this, probe, candidates);
    }

    Occupancy matrix_;
};

}  // namespace

StructureKind matrixKind() {
    return {"matrix", "On a lattice, scans the square of cells around each agent (Method C).", makersOf<Matrix>(),
            Occupancy::refusalOf, true};
}

}  // namespace warren
