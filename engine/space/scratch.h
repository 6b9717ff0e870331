// A column of one thread's working memory, which starts at a set place in a page.
#pragma once

#include <cstddef>
#include <cstdint>

#include "core/columns.h"

namespace warren {

// A load waits behind a store to the same place in any page, and a store across two pages is slower still. So what is
// stored at any alignment starts its page, and what is read meanwhile lies further on. These are in bytes.
enum class PagePlace : std::uint16_t { Neighbours = 0, Tile = 512, Terms = 2560 };

template <class T>
class Scratch {
public:
    // Keeps nothing. It is padded as a Column is, and room that is never used costs only address space.
    void reserve(std::size_t rows, PagePlace place) {
        constexpr std::size_t page = 4096;
        column_.reserve(rows + page / sizeof(T));
        const std::size_t skipped =
            (static_cast<std::size_t>(place) - reinterpret_cast<std::uintptr_t>(column_.data())) % page;
        first_ = column_.data<T>() + skipped / sizeof(T);
    }

    T* data() { return first_; }
    const T* data() const { return first_; }

private:
    Column column_{sizeof(T) == 8 ? Storage::Bits64 : Storage::Int32};
    T* first_ = nullptr;
};

}  // namespace warren
