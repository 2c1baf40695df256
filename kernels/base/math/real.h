/* The number type that all kernels are written over. A translation unit chooses it before any include:
 *
 *     DIPOLAR_LANES = 2, 4, 8   that many doubles in a vector, one event each
 *     DIPOLAR_BINARY128         one binary128 number
 *     DIPOLAR_DOUBLE_DOUBLE     one pair of doubles, on the device
 *     none of these             one double
 *
 * `real` takes the plain operators, also with a `uniform`, a scalar of its precision that all lanes share.
 * A comparison gives a `mask`, which takes & and |. Kernels branch on uniforms and choose() on masks, so
 * that no event's result depends on its neighbours. */
#ifndef DIPOLAR_KERNELS_BASE_MATH_REAL_H
#define DIPOLAR_KERNELS_BASE_MATH_REAL_H

#ifdef __FAST_MATH__
#error "Dipolar's formulas are arranged for IEEE arithmetic: do not compile them with -ffast-math."
#endif

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "kernels/base/math/precise.h"

#if defined(DIPOLAR_DOUBLE_DOUBLE)
#define KERNEL static __device__ inline
#elif defined(__CUDACC__)
#define KERNEL static __device__ __forceinline__
#elif defined(__OPTIMIZE__) && defined(DIPOLAR_LANES) && !defined(__SANITIZE_ADDRESS__)
#define KERNEL static inline __attribute__((always_inline))
#else
#define KERNEL static inline
#endif

/* A KERNEL is inlined. A function is outlined instead if it is to have the registers to itself, or is long
 * and has several callers. The first macro does so everywhere, the second on a CPU and in a rescue. */
#ifdef __CUDACC__
#define OUTLINED_KERNEL static __device__ __noinline__
#define OUTLINED_ON_CPU OUTLINED_IN_RESCUE
#else
#define OUTLINED_KERNEL static __attribute__((noinline, unused))
#define OUTLINED_ON_CPU OUTLINED_KERNEL
#endif

/* This outlines only in double-double, where a function with many callers is too long to compile for each. */
#ifdef DIPOLAR_DOUBLE_DOUBLE
#define OUTLINED_IN_RESCUE OUTLINED_KERNEL
#else
#define OUTLINED_IN_RESCUE KERNEL
#endif

/* This inlines where the table's loops are unrolled, so that the event stays in registers. */
#ifdef DIPOLAR_UNROLLS
#define OUTLINED_UNLESS_UNROLLED KERNEL
#else
#define OUTLINED_UNLESS_UNROLLED OUTLINED_KERNEL
#endif

/* This follows a switch that returns for every value of its enum. Such a switch has no `default`, so that
 * -Wswitch names a case that was forgotten. */
#define UNREACHABLE() __builtin_unreachable()

/* Tells an outlined function that its stores leave the tables alone. */
#define RESTRICT __restrict__

/* This marks a short loop, whose arrays stay in registers only if it is unrolled. With DIPOLAR_UNROLLS every
 * `for` is unrolled anyway, and a rescue need not be fast. */
#if defined(DIPOLAR_UNROLLS) || defined(DIPOLAR_DOUBLE_DOUBLE)
#define UNROLLED
#elif defined(__CUDACC__)
#define UNROLLED _Pragma("unroll")
#else
#define UNROLLED _Pragma("GCC unroll 6")
#endif

#if defined(DIPOLAR_LANES)
#include "kernels/base/math/real_lanes.h"
#else
#include "kernels/base/math/real_scalar.h"
#endif

#define IN_HIGH_PRECISION (sizeof(uniform) > sizeof(double))

/* Write fractions as RATIO(4, 3): 4.0 / 3.0 would hold a rescue to 16 digits. */
#ifdef DIPOLAR_DOUBLE_DOUBLE
#define RATIO(numerator, denominator) ((uniform)dd_ratio(numerator, denominator))
#else
#define RATIO(numerator, denominator) ((uniform)(numerator) / (denominator))
#endif
/* The second term is what a double lacks of pi. It counts only in a rescue. */
#define PI ((uniform)3.141592653589793 + (uniform)1.2246467991473532e-16)
#define C_A ((uniform)3)
#define C_F RATIO(4, 3)
#define T_R RATIO(1, 2)

KERNEL uniform precise_value(precise x) { return IN_HIGH_PRECISION ? (uniform)x.high + x.low : x.high; }

KERNEL real square(real x) { return x * x; }

/* a b + c. A CPU's compiler fuses such pairs wherever it likes. The device's fuses none but these, so that
 * general and specialised kernels give the same bits. */
KERNEL real multiply_add(real a, real b, real c) {
#if defined(__CUDACC__) && !defined(DIPOLAR_DOUBLE_DOUBLE)
    return fma(a, b, c);
#else
    return a * b + c;
#endif
}

/* Finds 1 / a and 1 / b with one division. If either is 0, both results are lost. */
KERNEL void two_reciprocals(real a, real b, real *inverse_a, real *inverse_b) {
    const real inverse = reciprocal(a * b);
    *inverse_a = inverse * b;
    *inverse_b = inverse * a;
}

KERNEL mask no_lanes(void) { return less(splat(1), splat(0)); }
KERNEL mask is_finite(real x) { return less_equal(real_abs(x), splat(1.7976931348623157e308)); }

#endif
