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

    // `most` is the size of the largest population that is searched.
    void reserve(std::size_t most, std::size_t dimensions) {
        found_.reserve(most, dimensions);
        tested_.reserve(most, dimensions);
        for (Scratch<Real>& terms : terms_) terms.reserve(most, PagePlace::Terms);
    }

    // For seers up to the row `end`; 0 if they come in no order.
    void serve(KernelEnvironment<Real>& environment, std::int32_t end) {
        environment.searcher = this;
        environment.nearest = nearest;
        environment.count = count;
        environment.gather = gather;
        environment.batch.rows = found_.rows.data();
        for (std::size_t axis = 0; axis < maxDimensions; ++axis) {
            environment.batch.offsets[axis] = found_.offsets[axis].data();
            environment.batch.terms[axis] = terms_[axis].data();
        }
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
        return {std::exchange(found_.tested, 0) + std::exchange(tested_.tested, 0),
                std::exchange(found_.kept, 0) + std::exchange(tested_.kept, 0), std::exchange(busy, {}).count()};
    }

    std::chrono::duration<double> busy{};
    std::vector<int> births;  // as KernelEnvironment::ownBirths

private:
    const Structure<Real>& structure(int type) const { return *structures_->data()[type]; }

    static int nearest(void* searcher, int type, const Real* centre, Real squared, int self, unsigned long seerKey) {
        auto& own = *static_cast<Searcher*>(searcher);
        return own.structure(type).nearest({centre, squared, self}, seerKey, own.tested_);
    }

    static int count(void* searcher, int type, const Real* centre, Real squared, int self) {
        auto& own = *static_cast<Searcher*>(searcher);
        return own.structure(type).count({centre, squared, self}, own.tested_);
    }

    static int gather(void* searcher, int tile, int row, const Real* centre, Real squared, int self, int type,
                      const Real* box, void* const* seers) {
        auto& own = *static_cast<Searcher*>(searcher);
        if (static_cast<unsigned>(tile) < own.tiles_.size() && own.tiles_.data()[tile].serves(row))
            return own.tiles_.data()[tile].gather(centre, squared, self, own.found_);
        return gatherAfresh(searcher, tile, row, centre, squared, self, type, box, seers);
    }

    // Apart, so that most seers need no stack frame.
    [[gnu::noinline]] static int gatherAfresh(void* searcher, int tile, int row, const Real* centre, Real squared,
                                              int self, int type, const Real* box, void* const* seers) {
        auto& own = *static_cast<Searcher*>(searcher);
        const Probe<Real> probe{centre, squared, self, box};
        if (squared < 0) return 0;
        if (tile < 0 || own.end_ == 0) {
            own.structure(type).gather(probe, own.found_);
        } else {
            if (tile >= std::ssize(own.tiles_)) own.tiles_.resize(static_cast<std::size_t>(tile) + 1);
            own.tiles_.data()[tile].gather(own.structure(type), probe,
                                           {reinterpret_cast<const Real* const*>(seers), row, own.end_}, own.found_);
        }
        return own.found_.count;
    }

    const Structures<Real>* structures_;
    Found<Real> found_, tested_;  // for the batch, which a kernel may come back to, and for the other searches
    std::vector<Tile<Real>> tiles_;
    std::int32_t end_ = 0;
    std::array<Scratch<Real>, maxDimensions> terms_;
};

}  // namespace warren
