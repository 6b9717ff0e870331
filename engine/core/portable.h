// The engine's view of core/portable/*.inc: arithmetic written once, in the common subset of C++ and OpenCL C, so that
// the engine and both kinds of kernel compute the same bits. The preludes in codegen/ supply the same primitives.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <type_traits>

namespace warren::portable {

using u32 = std::uint32_t;
using u64 = std::uint64_t;
using i64 = std::int64_t;

#define W_UNROLL
#define W_FUNCTION inline
#include "core/portable/random.inc"
#undef W_FUNCTION

#define W_FUNCTION static
#define W_PICK(single, double_) (isDouble ? static_cast<real>(double_) : static_cast<real>(single))
#define W_REAL(number) static_cast<real>(number)

template <class real>
struct Arithmetic {
    static constexpr bool isDouble = sizeof(real) == 8;
    using word = std::conditional_t<isDouble, std::int64_t, std::int32_t>;

    static real realRoot(real x) { return std::sqrt(x); }
    static real realFloor(real x) { return std::floor(x); }
    static real realAbs(real x) { return std::abs(x); }
    static real realFma(real a, real b, real c) { return std::fma(a, b, c); }
    static word bitsOf(real x) { return std::bit_cast<word>(x); }
    static real fromBits(word bits) { return std::bit_cast<real>(bits); }

#include "core/portable/numbers.inc"
//
#include "core/portable/exact_sum.inc"
#include "core/portable/geometry.inc"
#include "core/portable/maths.inc"
//
#include "core/portable/distributions.inc"
#include "core/portable/self_test.inc"
};

}  // namespace warren::portable
