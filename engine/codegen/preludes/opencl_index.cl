// How one type's agents are indexed on a device. The host's twin is in backends/opencl/device_index.h.

#define W_ALL_PAIRS 0
#define W_KD_TREE 2
#define W_CROWDED 128  // where the count of a lattice's cell stops

typedef struct {
    GridAxis axes[4];
    real firstRadius;
    int structure;
    int firstCell;   // where the type's cells start in `cells`
    int leaves;      // of a tree
    int firstCount;  // where in `cells` a lattice has a byte for each of its own cells, or -1

} TypeIndex;

// A tree's nodes are numbered as in a heap. After the starts of its leaves, `cells` holds each node's box: for each
// axis its least value and minus its greatest, as floats rounded down and coded so that atomic_min orders them.
// An empty node keeps the greatest int, which is not a number.
W_FUNCTION int boundOf(real x) {
    const int bits = as_int(W_PICK(x, convert_float_rtn(x)));
    return bits < 0 ? -(bits & 0x7fffffff) : bits;
}

W_FUNCTION real fromBound(int bound) { return bound < 0 ? -as_float(-bound) : as_float(bound); }
