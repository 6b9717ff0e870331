// An occupancy matrix (space/occupancy.h) as CPU kernels read it. This text is also pasted into generated code.
#ifndef WARREN_MATRIX_VIEW_H
#define WARREN_MATRIX_VIEW_H

namespace warren {

struct MatrixView {
    // A cell's byte is how many stand on it, or `crowded` if that is more than `mostCounted`. Taking the seer from
    // `crowded` leaves its bit `crowdedBit`.
    static constexpr unsigned mostCounted = 15, crowded = 0x50, crowdedBit = 0x40;

    static constexpr int margin = 64;  // the bit of the first cell

    static unsigned char byteOf(int count) {
        return static_cast<unsigned char>(count > int{mostCounted} ? int{crowded} : count);
    }

    const unsigned char* counts = nullptr;  // these three go by a cell's bit
    const unsigned long* words = nullptr;
    const unsigned* before = nullptr;
    const int* starts = nullptr;
    // Under an in-place order, each cell has a list in place of `before` and `starts`.
    struct List {
        int first = -1, count = 0;
    };
    struct Entry {
        int cell = -1, before = -1, after = -1;
    };
    const List* lists = nullptr;     // by a cell's bit
    const Entry* entries = nullptr;  // by row
    const void* gridAxes = nullptr;  // if set, this is no matrix but a uniform grid, with these and `starts` alone
    unsigned inner[3] = {};          // by axis, the cells that touch no edge; all zero if there is no matrix
    int strides[3] = {};
    int low[3] = {};  // the position of the first cell

    int offsets[27] = {};     // from a cell's bit to those of the cube around it, first axis fastest
    unsigned within[4] = {};  // by squared distance, the cube's cells that are no farther
};

}  // namespace warren

#endif
