/* A number as the unevaluated sum of two doubles: 32 digits, for a device that has no binary128.
 *
 * The sum, product and quotient are those analysed by Joldes, Muller and Popescu, ACM TOMS 44 (2017) 15. The
 * range is a double's. A result that is not finite may be NaN where IEEE arithmetic has an infinity. */
#ifndef DIPOLAR_KERNELS_BASE_MATH_DOUBLE_DOUBLE_H
#define DIPOLAR_KERNELS_BASE_MATH_DOUBLE_DOUBLE_H

#include <math.h>

#include "kernels/base/math/precise.h"

/* A kernel inlines the short functions and calls the long ones, which compiles fastest. */
#ifdef __CUDACC__
#define DD_SHORT static __device__ __forceinline__
#define DD_LONG static __device__ __noinline__
#else
#define DD_SHORT static inline
#define DD_LONG static inline
#endif

DD_SHORT precise dd_pair(double high, double low) {
    const precise pair = {high, low};
    return pair;
}

/* These three are exact. The first needs |a| >= |b|. */
DD_SHORT precise dd_ordered_sum(double a, double b) {
    const double sum = a + b;
    return dd_pair(sum, b - (sum - a));
}

DD_SHORT precise dd_exact_sum(double a, double b) {
    const double sum = a + b, from_b = sum - a;
    return dd_pair(sum, (a - (sum - from_b)) + (b - from_b));
}

DD_SHORT precise dd_exact_product(double a, double b) { return dd_pair(a * b, fma(a, b, -(a * b))); }

DD_SHORT precise dd_negate(precise a) { return dd_pair(-a.high, -a.low); }

/* `factor` must be a power of two. */
DD_SHORT precise dd_scale(double factor, precise a) { return dd_pair(factor * a.high, factor * a.low); }

/* Divides two integers that doubles hold exactly. The compiler works it out where they are constants. */
DD_SHORT precise dd_ratio(double numerator, double denominator) {
    const double high = numerator / denominator;
    return dd_pair(high, fma(-high, denominator, numerator) / denominator);
}

/* The error is relative to the sum, however the terms cancel. */
DD_SHORT precise dd_add(precise a, precise b) {
    const precise highs = dd_exact_sum(a.high, b.high), lows = dd_exact_sum(a.low, b.low);
    const precise sum = dd_ordered_sum(highs.high, highs.low + lows.high);
    return dd_ordered_sum(sum.high, sum.low + lows.low);
}

DD_SHORT precise dd_multiply(precise a, precise b) {
    const precise highs = dd_exact_product(a.high, b.high);
    return dd_ordered_sum(highs.high, highs.low + fma(a.low, b.high, fma(a.high, b.low, a.low * b.low)));
}

/* a / b = q + (a - q b) / b, for the quotient q of the high parts. */
DD_LONG precise dd_divide(precise a, precise b) {
    const double quotient = a.high / b.high;
    const double rest = fma(-quotient, b.low, fma(-quotient, b.high, a.high) + a.low);
    return dd_ordered_sum(quotient, rest / b.high);
}

/* sqrt(a) = r + (a - r^2) / 2r, for the root r of the high part. */
DD_LONG precise dd_sqrt(precise a) {
    const double root = sqrt(a.high);
    return root > 0 ? dd_ordered_sum(root, (fma(-root, root, a.high) + a.low) / (2 * root))
                    : dd_pair(root, 0);
}

/* z sum_n w^n / (2n + 1), for |w| <= 0.04: artanh z if w = z^2, and arctan z if w = -z^2. */
DD_LONG precise dd_odd_series(precise z, precise w) {
    enum { TERMS = 22, TERMS_IN_FULL = 11 };
    double tail = 0;
    for (int n = TERMS; n > TERMS_IN_FULL; n--)
        tail = fma(tail, w.high, 1.0 / (2 * n + 1));
    precise sum = dd_pair(tail, 0);
    for (int n = TERMS_IN_FULL; n >= 0; n--)
        sum = dd_add(dd_multiply(sum, w), dd_ratio(1, 2 * n + 1));
    return dd_multiply(z, sum);
}

/* ln(2^n m) = n ln 2 + 2 artanh((m - 1) / (m + 1)), with m from 1 / sqrt(2) to sqrt(2). */
DD_LONG precise dd_log(precise a) {
    if (!(a.high > 0 && a.high < INFINITY))
        return dd_pair(log(a.high), 0);
    const precise log_2 = {0.6931471805599453, 2.3190468138462996e-17};
    int n = 0;
    if (frexp(a.high, &n) < 0.7071067811865476)
        n--;
    const precise m = {ldexp(a.high, -n), ldexp(a.low, -n)};
    const precise z = dd_divide(dd_add(m, dd_pair(-1, 0)), dd_add(m, dd_pair(1, 0)));
    return dd_add(dd_multiply(dd_pair(n, 0), log_2), dd_scale(2, dd_odd_series(z, dd_multiply(z, z))));
}

/* This needs x >= 0. Adding its length to x halves a vector's angle; three halvings leave at most pi / 16. */
DD_LONG precise dd_atan2(precise y, precise x) {
    for (int halving = 0; halving < 3; halving++)
        x = dd_add(x, dd_sqrt(dd_add(dd_multiply(x, x), dd_multiply(y, y))));
    const precise z = dd_divide(y, x);
    return dd_scale(8, dd_odd_series(z, dd_negate(dd_multiply(z, z))));
}

#endif
