#include "space/scratch.h"

#include <gtest/gtest.h>

#include <algorithm>

namespace warren {
namespace {

TEST(Scratch, StartsAtItsPlaceInAPageAtAnySize) {
    for (const PagePlace place : {PagePlace::Neighbours, PagePlace::Tile, PagePlace::Terms}) {
        Scratch<double> scratch;
        for (const std::size_t rows : {0U, 1U, 1000U, 100000U}) {
            scratch.reserve(rows, place);
            EXPECT_EQ(reinterpret_cast<std::uintptr_t>(scratch.data()) % 4096, static_cast<std::size_t>(place));
            std::fill_n(scratch.data(), rows + Column::padding / sizeof(double), 1.0);  // for ASan to check
        }
    }
}

}  // namespace
}  // namespace warren
