// Random numbers and hashes. Each is a pure function of its arguments, so no result depends on who computes it, or
// when.

// A bijection with full avalanche: Stafford's "Mix13".
W_FUNCTION u64 mixBits(u64 x) {
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9UL;
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebUL;
    return x ^ (x >> 31);
}

// For one key, different values give different results.
W_FUNCTION u64 combine(u64 key, u64 value) { return mixBits((key + 0x9e3779b97f4a7c15UL) ^ value); }

// The key of the draws for one candidate, turn or entry. Ids can be small, and unmixed, two agents would share keys.
W_FUNCTION u64 innerKey(u64 key, u64 member) { return combine(mixBits(key), member); }

// The ten rounds of Philox4x32-10 (Salmon, Moraes, Dror and Shaw, "Parallel Random Numbers: As Easy as 1, 2, 3"), for
// scalars and for vectors. Each of a to d holds a word in the low half of 64 bits, and `times` multiplies low halves.
// It is spelt out because kernels include no headers; a test holds it to Random123.
#define W_PHILOX_KEY(seed, half, round) \
    ((u64)((u32)((seed) >> 32 * (half)) + (round) * ((half) == 0 ? 0x9E3779B9U : 0xBB67AE85U)))
#define W_PHILOX_ROUND(Wide, times, key0, key1, a, b, c, d)                       \
    {                                                                             \
        const Wide first = times(a, 0xD2511F53U), second = times(c, 0xCD9E8D57U); \
        a = second >> 32 ^ (b ^ (key0));                                          \
        b = second;                                                               \
        c = first >> 32 ^ (d ^ (key1));                                           \
        d = first;                                                                \
    }
#define W_PHILOX(Wide, times, seed, a, b, c, d) \
    W_UNROLL                                    \
    for (u32 i = 0; i < 10; ++i)                \
    W_PHILOX_ROUND(Wide, times, W_PHILOX_KEY(seed, 0, i), W_PHILOX_KEY(seed, 1, i), a, b, c, d)

W_FUNCTION u64 lowProduct(u64 word, u32 factor) { return (u64)(u32)word * factor; }

// Its first two words.
W_FUNCTION u64 drawBits(u64 seed, u64 id, u32 stepNumber, u32 site) {
    u64 a = id, b = id >> 32, c = stepNumber, d = site;
    W_PHILOX(u64, lowProduct, seed, a, b, c, d)
    return b << 32 | (u32)a;
}

// A whole number in 0..n-1, or 0 if there is none.
W_FUNCTION int drawBelow(u64 bits, int n) {
    const u64 range = n > 0 ? (u64)n : 0;
    return (int)(((bits >> 32) * range + (((bits & 0xffffffffUL) * range) >> 32)) >> 32);
}

// Where `number` lands in a random order of 0..n-1 that depends on the seed alone: a swap-or-not shuffle, which needs
// no table. Each round pairs the numbers off and swaps half of the pairs, so the result is always a permutation.
W_FUNCTION int shuffledPlace(u64 seed, int number, int n) {
    if (n <= 0) return 0;
    int place = number % n < 0 ? number % n + n : number % n;
    for (u64 turn = 0; turn < 48; ++turn) {
        const u64 key = combine(~seed, turn);
        const int across = drawBelow(key, n) - place, partner = across < 0 ? across + n : across;
        if ((combine(key, (u64)(place > partner ? place : partner)) & 1) != 0) place = partner;
    }
    return place;
}

// The key under which one step breaks ties and settles contests.
W_FUNCTION u64 keyOfStep(u64 seed, u32 stepNumber) { return combine(mixBits(seed), stepNumber); }

// Of the equally near, the lowest rank is seen. `seerKey` is combine(key of the step, the seer's id).
W_FUNCTION u64 tieRank(u64 seerKey, u64 seenId) { return combine(seerKey, seenId); }

// The one that is seen so far, of the equally near.
typedef struct {
    int row;
    u64 rank;
} Tie;

W_FUNCTION Tie noTie() {
    const Tie nobody = {-1, ~(u64)0};
    return nobody;
}

// It has no branch, as the outcome is a coin toss.
W_FUNCTION Tie brokenTie(Tie tie, bool counts, int row, u64 seerKey, u64 seenId) {
    const u64 rank = tieRank(seerKey, seenId), better = -(u64)((rank <= tie.rank) & counts);
    tie.rank ^= (tie.rank ^ rank) & better;
    tie.row ^= (tie.row ^ row) & (int)better;
    return tie;
}

// Of all who ask for one target, the lowest ticket wins. Its last bit is 1 if the asker would let the target live, so
// the winning ticket also says whether the target is taken. `ordered` puts the lowest id first, and then the first
// type.
W_FUNCTION u64 contestTicket(u64 stepKey, bool ordered, int type, u64 id, int spares) {
    const u64 byAge = id >> 62 != 0 ? id : id << 24 | (u64)type;
    return (ordered ? byAge : combine(combine(~stepKey, (u64)type), id) >> 1) << 1 | (u64)spares;
}

// `start` numbers its agents from 0; those born later have 62 hashed bits under a leading one.
W_FUNCTION u64 childId(u64 stepKey, u32 site, u64 parentId) {
    return combine(combine(stepKey + 1, site), parentId) >> 2 | (u64)1 << 62;
}
