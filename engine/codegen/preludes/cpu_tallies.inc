// How the CPU keeps counts across links: see LinkTally in codegen/kernels.h, and backends/adjacency.h for the lists.

struct LinkTally {
    W_INLINE LinkTally(const Environment* env, int place)
        : passed((int*)env->integers + env->integers[place]),
          counts((int*)env->integers + env->integers[place + 1]),
          changes((int*)env->integers + place + 3),
          isAlone(W_IS_ALONE) {}

    W_INLINE void add(int* count, int amount) const {
        if (isAlone)
            *count += amount;
        else
            __atomic_fetch_add(count, amount, __ATOMIC_RELAXED);
    }

    // To the counts of those who are linked to some of the seen.
    W_INLINE void spreadChanges(const int* back, int begin, int end) const {
        for (int first = begin; first < end; first += 32) {
            int changed[32] = {};
            for (int i = 0; i < (end - first < 32 ? end - first : 32); ++i)
                changed[i] = (passed[first + i] & 1) - (passed[first + i] >> 1);
            u32 some = 0;
            for (int i = 0; i < 32; i += W_WIDTH) some |= bitsOfMask(load(changed + i) != 0) << i;
            for (; some != 0; some &= some - 1) {
                const int row = first + __builtin_ctz(some), last = back[2 + row];
                for (int entry = back[1 + row]; entry < last; ++entry) add(counts + back[entry], changed[row - first]);
            }
        }
    }

    // The seers' lists lie end to end, so one loop counts along many, with no branch where each ends.
    W_INLINE void recount(const int* list, int row, int end) const {
        constexpr int most = 1024;
        int before[most + 1];
        for (int entry = row < end ? list[1 + row] : 0, total = 0, last = 0; row < end;) {
            const int size = list[1 + end] - entry < most ? list[1 + end] - entry : most;
            before[0] = total;
#pragma GCC unroll 4
            for (int i = 0; i < size; ++i) before[i + 1] = total += passed[list[entry + i]] & 1;
            for (; row < end && list[2 + row] <= entry + size; ++row) {
                counts[row] = before[list[2 + row] - entry] - last;
                last += counts[row];
            }
            entry += size;
        }
    }

    int *passed, *counts, *changes;
    bool isAlone;
};

template <class Filter>
W_FUNCTION void sift(const Environment* env, int place, int begin, int end, const Filter& filter) {
    const LinkTally tally(env, place);
    int changes = 0;
    for (int first = begin; first < end; first += 256) {
        const int size = end - first < 256 ? end - first : 256;
        int passes[256];
        for (int i = 0; i < size; ++i) passes[i] = filter(first + i);
        for (int i = 0; i < size; ++i) {
            const int did = tally.passed[first + i] & 1;
            tally.passed[first + i] = passes[i] | did << 1;
            changes += passes[i] ^ did;
        }
    }
    tally.add(tally.changes, changes);
}

// To spread a change costs several times what it does to count a link, and more among threads.
W_APART void updateTally(const Environment* env, int place, int list, int back, int seers, int seen, int begin,
                         int end) {
    const LinkTally tally(env, place);
    if (*tally.changes > seen / (tally.isAlone ? 4 : 10))
        tally.recount(env->integers + env->integers[list], begin, end < seers ? end : seers);
    else
        tally.spreadChanges(env->integers + env->integers[back], begin, end < seen ? end : seen);
}
