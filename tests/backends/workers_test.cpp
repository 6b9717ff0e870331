#include "backends/cpu/workers.h"

#include <gmock/gmock.h>

#include <atomic>
#include <stdexcept>
#include <vector>

namespace warren {
namespace {

TEST(Workers, CoverEachRowOnceInLoopAfterLoopAndOutliveAFailure) {
    for (const int threads : {1, 2, Workers::started(5)}) {
        Workers workers(threads);
        EXPECT_THROW(workers.forEachPiece(100, 1,
                                          [](std::size_t begin, std::size_t, std::size_t) {
                                              if (begin == 70) throw std::length_error("seventy");
                                          }),
                     std::length_error);
        std::vector<std::atomic<int>> inside(static_cast<std::size_t>(threads));
        for (std::size_t size = 0; size < 200; ++size) {
            std::vector<int> visits(size);
            workers.forEachPiece(size, 7, [&](std::size_t begin, std::size_t end, std::size_t worker) {
                EXPECT_EQ(++inside.at(worker), 1);
                for (std::size_t row = begin; row < end; ++row) ++visits.at(row);
                --inside.at(worker);
            });
            ASSERT_THAT(visits, ::testing::Each(1)) << threads << " threads";
        }
    }
}

}  // namespace
}  // namespace warren
