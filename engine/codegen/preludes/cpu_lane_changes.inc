// What lanes do besides changing themselves: see codegen/lane_changes.cpp and lane_births.cpp.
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

// A lane that finds no room runs alone, and so says that there is none.
template <class Ticket>
W_FUNCTION void changeNoted(Lanes& lanes, const LaneDeposits& noted, int heads, int base, int column, bool adds,
                            const Ticket& ticketOf) {
    const Environment own = *lanes.env;
    const u64* const ids = (const u64*)own.state[lanes.ids] + lanes.first;
    for (u64 some = lanesThatNoted(lanes, noted); some != 0; some &= some - 1) {
        const int lane = __builtin_ctzl(some), row = noted.cell[lane];
        if (!addChange(&own, heads + row, base + row, column, adds, noted.bits[lane], ticketOf(ids[lane])))
            lanes.wants[lane] = W_ALONE;
    }
}

// `born` is a mask, and `base` the first slot of the parents' type.
template <class CopyFields>
W_FUNCTION void bearNoted(const Lanes& lanes, const int* born, int type, int ids, int site, int base,
                          const CopyFields& copyFields) {
    const Environment own = *lanes.env, *const env = &own;
    const u64 stepKey = W_STEP_KEY;
    u64 some = lanesWhere(born, [](Ints mask) { return mask != 0; }) &
               lanesWhere(lanes.wants, [](Ints wants) { return wants != W_ALONE; });
    for (; some != 0; some &= some - 1) {
        const int lane = __builtin_ctzl(some), row = W_COUNT(type) + nextBirth(env, type);
        W_NEXT(u64, ids)[row] = childId(stepKey, site, W_STATE(u64, lanes.ids)[lanes.first + lane]);
        copyFields(env, lane, row);
        env->fates[W_BASE(type) + row] = base + lanes.first + lane;
    }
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
