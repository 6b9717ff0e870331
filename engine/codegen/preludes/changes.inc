// The changes that agents make to each other and to cells. Each target has a list of them, whose entries come from a
// pool in `links`. An entry is the next entry, the two halves of a value, twice its column plus 1 if it adds, the two
// halves of a ticket, and the target's slot.

// The first link counts what has been taken, from -1. Returns -1 if the pool is empty.
W_FUNCTION int takeFromPool(const Environment* env, int size) {
    const int room = env->integers[W_POOL_PLACE + 1];
    const int taken = addToLink(env, 0, size) + 1;
    if (taken >= 0 && taken <= room - size) return env->integers[W_POOL_PLACE] + taken;
    exchangeLink(env, 0, room);  // so that the count cannot overflow
    return -1;
}

// False if there is no room for it.
W_FUNCTION bool addChange(const Environment* env, int head, int slot, int column, bool adds, i64 value, u64 ticket) {
    const int entry = takeFromPool(env, W_CHANGE_SIZE);
    if (entry < 0) return false;
    env->links[entry + 3] = 2 * column + (adds ? 1 : 0);
    setHalves(env, entry + 4, (i64)ticket);
    env->links[entry + 6] = slot;
    addEntry(env, head, entry, value);
    return true;
}

// The lowest ticket wins. One agent's entries are taken in order, so of those it is the last.
W_FUNCTION i64 afterAssignments(const Environment* env, int first, int column, i64 value) {
    const int tag = 2 * column;
    int winner = -1;
    W_EACH_DEPOSIT {
        const u64 ticket = W_HALVES(entry + 4);
        if (winner < 0 || ticket < W_HALVES(winner + 4) || (ticket == W_HALVES(winner + 4) && entry > winner))
            winner = entry;
    }
    return winner < 0 ? value : (i64)W_HALVES(winner + 1);
}

W_FUNCTION int afterIntChanges(const Environment* env, int first, int column, int own) {
    return withIntSum(env, first, 2 * column + 1, (int)afterAssignments(env, first, column, own));
}

W_FUNCTION real afterRealChanges(const Environment* env, int first, int column, real own) {
    return withRealSum(env, first, 2 * column + 1, fromBits((word)afterAssignments(env, first, column, bitsOf(own))));
}
