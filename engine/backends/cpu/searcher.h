// One thread's link from kernels to the structures.
#pragma once

#include <algorithm>
#include <chrono>
#include <utility>
#include <vector>

#include "codegen/cpu_interface.h"
#include "space/tile.h"

namespace warren {

template <class Real>
using Structures = std::vector<const Structure<Real>*>;

// Aligned so that two threads' counters never share a cache line.
template <class Real>
class alignas(128) Searcher {
public:
    explicit Searcher(const Structures<Real>& structures) : structures_(&structures) {}

    // `most` is the size of the largest population.
    void reserve(std::size_t most) {
        found_.reserve(most);
        batch_.rows = found_.rows.data();
        for (std::size_t axis = 0; axis < maxDimensions; ++axis) {
            terms_[axis].reserve(most);
            batch_.offsets[axis] = found_.offsets[axis].template data<Real>();
            batch_.terms[axis] = terms_[axis].template data<Real>();
        }
    }

    // For seers up to the row `end`; 0 if they come in no order.
    void serve(KernelEnvironment<Real>& environment, std::int32_t end) {
        environment.searcher = this;
        environment.nearest = nearest;
        environment.count = count;
        environment.gather = gather;
        environment.ownBirths = births.data();
        end_ = end;
        for (Tile<Real>& tile : tiles_) tile.forget();
    }

    // Since it was last taken.
    struct Effort {
        std::size_t tested, kept;
        double seconds;
    };
    Effort takeEffort() {
        return {std::exchange(found_.tested, 0), std::exchange(found_.kept, 0), std::exchange(busy, {}).count()};
    }

    std::chrono::duration<double> busy{};
    std::vector<int> births;  // as KernelEnvironment::ownBirths

private:
    const Structure<Real>& structure(int type) const { return *structures_->data()[type]; }

    static int nearest(void* searcher, int type, const Real* centre, Real squared, int self, unsigned long seerKey) {
        auto& own = *static_cast<Searcher*>(searcher);
        return own.structure(type).nearest({centre, squared, self}, seerKey, own.found_);
    }

    static int count(void* searcher, int type, const Real* centre, Real squared, int self) {
        auto& own = *static_cast<Searcher*>(searcher);
        return own.structure(type).count({centre, squared, self}, own.found_);
    }

    static const NeighbourBatch<Real>* gather(void* searcher, int type, const Real* centre, Real squared, int self,
                                              const Real* box, int tile, void* const* seers, int row) {
        auto& own = *static_cast<Searcher*>(searcher);
        const Probe<Real> probe{centre, squared, self, box};
        if (squared < 0) {
            own.found_.count = 0;
        } else if (tile < 0 || own.end_ == 0) {
            own.structure(type).gather(probe, own.found_);
        } else {
            if (tile >= std::ssize(own.tiles_)) own.tiles_.resize(static_cast<std::size_t>(tile) + 1);
            own.tiles_.data()[tile].gather(own.structure(type), probe,
                                           {reinterpret_cast<const Real* const*>(seers), row, own.end_}, own.found_);
        }
        own.batch_.count = own.found_.count;
        return &own.batch_;
    }

    const Structures<Real>* structures_;
    Found<Real> found_;
    NeighbourBatch<Real> batch_{};
    std::vector<Tile<Real>> tiles_;
    std::int32_t end_ = 0;
    std::array<Column, maxDimensions> terms_ = Found<Real>::realColumns();
};

}  // namespace warren
