// What generated code for either target builds on: the run's settings, and positions in W_DIMENSIONS dimensions.

#define W_WORDS(place) ((u64)(u32)env->integers[place] | (u64)(u32)env->integers[place + 1] << 32)
#define W_SEED W_WORDS(W_SEED_PLACE)
#define W_RUN_SEED W_WORDS(W_RUN_SEED_PLACE)
#define W_STEP_KEY W_WORDS(W_STEP_KEY_PLACE)
#define W_STEP env->integers[W_STEP_PLACE]
#define W_COUNT(type) env->integers[W_COUNT_PLACE + W_PER_POPULATION * (type)]
#define W_BASE(type) env->integers[W_BASE_PLACE + W_PER_POPULATION * (type)]
#define W_LAST_PHASE (env->integers[W_LAST_PHASE_PLACE] != 0)
#define W_WALLS (env->integers[W_EDGE_PLACE] == 0)
#define W_WRAP (env->integers[W_EDGE_PLACE] == 1)

#define W_DRAW(id, site) drawBits(W_SEED, id, (u32)W_STEP, site)
#define W_CONFINE(x, axis) confine(x, env->reals[axis], W_LATTICE, W_WALLS, W_WRAP)
#define W_OFFSET(offset, axis) offsetAlong(offset, env->reals[axis], W_WRAP)

W_FUNCTION real offsetAlong(real offset, real extent, bool wrap) {
    return wrap ? shortestOffset(offset, extent) : offset;
}

W_FUNCTION u32 noteFault(u32 fault, bool failed, u32 site) {
    const u32 met = failed ? site : W_NO_FAULT;
    return met < fault ? met : fault;
}

// Whether a coordinate can stand as it is.
W_FUNCTION bool isInside(real x, real extent, bool fitsLattice) {
    return x > 0 && x < extent && (!W_LATTICE || fitsLattice || x == realFloor(x));
}

W_FUNCTION real drawCoordinate(u64 bits, real extent) {
    return W_LATTICE ? (real)drawBelow(bits, (int)extent) : drawUnit(bits) * extent;
}

// Uniform on the unit sphere. In four dimensions, these are Hopf coordinates.
W_FUNCTION void drawDirection(u64 bits, real* out) {
    const real angle = drawUnit(bits) * (4 * W_HALF_PI), second = drawUnit(combine(bits, 1));
    const real third = drawUnit(combine(bits, 2)) * (4 * W_HALF_PI);
    const real height = W_DIMENSIONS == 2 ? 0 : W_DIMENSIONS == 3 ? 2 * second - 1 : realRoot(second);
    const real width = realRoot(1 - height * height);
    out[0] = W_DIMENSIONS > 1 ? width * realCos(angle) : bits >> 63 != 0 ? 1 : -1;
    out[1] = width * realSin(angle);
    out[2] = W_DIMENSIONS == 3 ? height : height * realCos(third);
    out[3] = height * realSin(third);
}

// On a lattice, to one of the 3^n - 1 surrounding cells.
W_FUNCTION void drawStep(u64 bits, real* out) {
    if (!W_LATTICE) {
        drawDirection(bits, out);
        return;
    }
    const int around = (W_DIMENSIONS == 1 ? 3 : W_DIMENSIONS == 2 ? 9 : W_DIMENSIONS == 3 ? 27 : 81) - 1;
    u32 digits = (u32)drawBelow(bits, around);
    digits += digits >= around / 2 ? 1 : 0;
    W_UNROLL
    for (int a = 0; a < W_DIMENSIONS; ++a, digits /= 3) out[a] = (real)((int)(digits % 3) - 1);
}

// One axis of a unit step along a line that is not of length zero. On a lattice it is rounded, without a root.
W_FUNCTION real stepAlong(real offset, real squared) {
    if (!W_LATTICE) return offset / realRoot(squared);
    const real sign = fromBits((bitsOf(offset) & ~bitsOf(realAbs(offset))) | bitsOf(1));
    return 4 * offset * offset >= squared ? sign : 0;
}

// The batch of neighbours that an agent gathered last, on the CPU. `walk` is 1 more than its neighbourhood, or 0.
typedef struct {
    int walk, count;
} HeldBatch;

typedef struct {
    Tie tie;
    real squared;
} Nearest;

W_FUNCTION Nearest noNearest() {
    const Nearest nobody = {noTie(), W_LARGEST};
    return nobody;
}

W_FUNCTION void considerNearest(Nearest* best, int row, real squared, u64 seerKey, u64 seenId) {
    if (squared > best->squared) return;
    best->tie = brokenTie(squared == best->squared ? best->tie : noTie(), true, row, seerKey, seenId);
    best->squared = squared;
}

typedef struct {
    Tie tie;
    word score;  // an integer, or an ordered real
    bool found;
} Best;

W_FUNCTION Best noBest() {
    const Best nobody = {noTie(), 0, false};
    return nobody;
}

// Returns whether this one is now the best.
W_FUNCTION bool considerBest(Best* best, word score, u64 key, u64 id) {
    if (best->found && score < best->score) return false;
    Tie tie = best->found && score == best->score ? best->tie : noTie();
    tie.row = 0;
    best->tie = brokenTie(tie, true, 1, key, id);
    best->score = score;
    best->found = true;
    return best->tie.row == 1;
}
