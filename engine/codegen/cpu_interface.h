// What the engine hands to a CPU kernel. This text is also pasted into generated code, so it includes nothing.
#ifndef WARREN_CPU_INTERFACE_H
#define WARREN_CPU_INTERFACE_H

namespace warren {

struct MatrixView;

// A batch of neighbours, followed by a round of entries whose row is -1. `rows` are integers as wide as a real.
template <class Real>
struct NeighbourBatch {
    long count;
    const void* rows;
    const Real* offsets[4];
    Real* terms[4];  // room for the kernel's own use
};

// See codegen/kernels.h for the arrays.
template <class Real>
struct KernelEnvironment {
    void* const* state;
    void* const* next;
    const int* integers;
    const Real* reals;
    int* births;
    int* fates;
    int* rules;
    int* targets;
    long* terms;
    int* links;
    const MatrixView* matrices;   // by type
    const MatrixView* anyMatrix;  // of a type that this phase looks for, if there is one

    // A thread takes rows for births so many at a time. For each type, it keeps the next of them and their end.
    int birthsTaken;  // 1 only if this is the one thread
    int* ownBirths = nullptr;

    void* searcher = nullptr;
    int (*nearest)(void* searcher, int type, const Real* centre, Real squared, int self,
                   unsigned long seerKey) = nullptr;
    int (*count)(void* searcher, int type, const Real* centre, Real squared, int self) = nullptr;

    // Fills `batch`, but for its count, which it returns; the two above leave it alone. A search whose reach is the
    // same for all seers has its neighbourhood as its `tile`, and any other has -1. `seers` are the columns of the
    // seer's position. What a tile needs for each seer comes first, to be passed in registers.
    int (*gather)(void* searcher, int tile, int row, const Real* centre, Real squared, int self, int type,
                  const Real* box, void* const* seers) = nullptr;
    NeighbourBatch<Real> batch = {};
};

// Runs the rows from `begin` up to `end`, and returns the lowest fault site met.
template <class Real>
using CpuKernel = unsigned (*)(const KernelEnvironment<Real>* environment, int begin, int end);

}  // namespace warren

#endif
