// What CPU kernels write to `links` and to tallies for many agents at once.

W_FUNCTION void addToTally(const Environment* env, int* count, int amount) {
    if (W_IS_ALONE)
        *count += amount;
    else
        __atomic_fetch_add(count, amount, __ATOMIC_RELAXED);
}

// See LinkTally in codegen/kernels.h. `back` says where the list that leads back from the seen is.
template <class Filter>
W_FUNCTION void updateTally(const Environment* env, int place, int back, int begin, int end, const Filter& filter) {
    int *const passed = (int*)env->integers + env->integers[place], *const counts =
                                                                        (int*)env->integers + env->integers[place + 1];
    const int* const list = env->integers + env->integers[back];
    for (int first = begin; first < end; first += 32) {
        const int size = end - first < 32 ? end - first : 32;
        int changes[32] = {};
        for (int i = 0; i < size; ++i) changes[i] = (int)filter(first + i) - passed[first + i];
        u32 some = 0;
        for (int i = 0; i < 32; i += W_WIDTH) some |= bitsOfMask(load(changes + i) != 0) << i;
        for (; some != 0; some &= some - 1) {
            const int row = first + __builtin_ctz(some), change = changes[row - first];
            passed[row] += change;
            for (int entry = list[1 + row]; entry < list[2 + row]; ++entry)
                addToTally(env, counts + list[entry], change);
        }
    }
}

#if W_HAS_LANES

// A lane that runs alone makes its own.
W_FUNCTION u64 lanesThatNoted(const Lanes& lanes, const LaneDeposits& noted) {
    return lanesWhere(noted.cell, [](Ints cell) { return cell >= 0; }) &
           lanesWhere(lanes.wants, [](Ints wants) { return wants != W_ALONE; });
}

// `entries` has the next free entry of each lane.
W_FUNCTION void depositNoted(const Lanes& lanes, const LaneDeposits& noted, int heads, int* entries, int size) {
    const Environment own = *lanes.env;
    for (u64 some = lanesThatNoted(lanes, noted); some != 0; some &= some - 1) {
        const int lane = __builtin_ctzl(some);
        addEntry(&own, heads + noted.cell[lane], (entries[lane] += size) - size, noted.bits[lane]);
    }
}

W_FUNCTION void addNoted(const Lanes& lanes, const LaneDeposits& noted, int sums) {
    const Environment own = *lanes.env;
    for (u64 some = lanesThatNoted(lanes, noted); some != 0; some &= some - 1)
        addToLink(&own, sums + noted.cell[__builtin_ctzl(some)], (int)noted.bits[__builtin_ctzl(some)]);
}

// As Printer::printSee keeps the value of a see, for the lanes of `some`. Each has `stride` ints from `place` on.
W_FUNCTION void keepSees(const Environment* env, int place, int stride, Ints some, Reals values) {
    for (u32 rest = bitsOfMask(some); rest != 0; rest &= rest - 1)
        setHalves(env, place + stride * __builtin_ctz(rest), bitsOf(values[__builtin_ctz(rest)]));
}
W_FUNCTION void keepSees(const Environment* env, int place, int stride, Ints some, Ints values) {
    keepSees(env, place, stride, some, (Reals)W_CONVERT(values, RealMask));
}

#endif
