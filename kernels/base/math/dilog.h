/* The real dilogarithm Li2(x) = -integral_0^x dt ln(1 - t) / t, for x <= 1, without branches. */
#ifndef DIPOLAR_KERNELS_BASE_MATH_DILOG_H
#define DIPOLAR_KERNELS_BASE_MATH_DILOG_H

#include "kernels/base/math/real.h"

/* pi^2 / 6, in three parts for binary128 */
#define ZETA2 \
    ((uniform)1.6449340668482264 + (uniform)3.040672350398476e-17 + (uniform)-2.0006049269525252e-33)

/* Returns ln(sum), where sum = 1 + x and the caller knows both to full relative precision. If 1 + x rounds to
 * r, then ln(1 + x) = ln r + (x - (r - 1)) / r, and near 1 the small correction can take 2 - r for 1 / r.
 * That costs far less than a vector log1p. */
OUTLINED_IN_RESCUE real log_of_sum(real sum, real x) {
    const mask near_one = less(real_abs(x), splat(0.5));
    const real rounded = choose(near_one, 1 + x, sum);
    return real_log(rounded) + choose(near_one, (x - (rounded - 1)) * (2 - rounded), splat(0));
}

/* x must not be close to -1. */
KERNEL real log_one_plus(real x) { return log_of_sum(1 + x, x); }

/* One level of  B_2 + u^2/(4 5) (B_4 + u^2/(6 7) (B_6 + ...)). */
KERNEL real bernoulli_level(int n, uniform bernoulli, real u2, real inner) {
    return multiply_add(u2 * RATIO(1, (n + 2) * (n + 3)), inner, splat(bernoulli));
}

/* Li2(1 - exp(-u)) = sum_n B_n u^(n + 1) / (n + 1)!, for |u| <= ln 2. Each level gains two digits. */
OUTLINED_IN_RESCUE real dilog_series(real u) {
    const real u2 = square(u);
    real sum = splat(IN_HIGH_PRECISION ? RATIO(2577687858367, 6) : RATIO(-3617, 510));
    if (IN_HIGH_PRECISION) {
        sum = bernoulli_level(32, RATIO(-7709321041217, 510), u2, sum);
        sum = bernoulli_level(30, RATIO(8615841276005, 14322), u2, sum);
        sum = bernoulli_level(28, RATIO(-23749461029, 870), u2, sum);
        sum = bernoulli_level(26, RATIO(8553103, 6), u2, sum);
        sum = bernoulli_level(24, RATIO(-236364091, 2730), u2, sum);
        sum = bernoulli_level(22, RATIO(854513, 138), u2, sum);
        sum = bernoulli_level(20, RATIO(-174611, 330), u2, sum);
        sum = bernoulli_level(18, RATIO(43867, 798), u2, sum);
        sum = bernoulli_level(16, RATIO(-3617, 510), u2, sum);
    }
    sum = bernoulli_level(14, RATIO(7, 6), u2, sum);
    sum = bernoulli_level(12, RATIO(-691, 2730), u2, sum);
    sum = bernoulli_level(10, RATIO(5, 66), u2, sum);
    sum = bernoulli_level(8, RATIO(-1, 30), u2, sum);
    sum = bernoulli_level(6, RATIO(1, 42), u2, sum);
    sum = bernoulli_level(4, RATIO(-1, 30), u2, sum);
    sum = bernoulli_level(2, RATIO(1, 6), u2, sum);
    return u + u2 * (u * RATIO(1, 6) * sum - RATIO(1, 4));
}

/* Returns Li2(x), given ln|x| and ln(1 - x). The series covers -1 <= x <= 1/2, and beyond that range
 *
 *     Li2(x) = zeta2 - ln x ln(1 - x) - Li2(1 - x)    for x > 1/2,
 *     Li2(x) = -zeta2 - ln^2(-x) / 2 - Li2(1 / x)     for x < -1. */
OUTLINED_IN_RESCUE real dilog_from_logs(real x, real log_x, real log_complement) {
    const mask reflect = less(splat(0.5), x);
    const mask invert = less(x, splat(-1));
    const real series =
        dilog_series(choose(reflect, -log_x, choose(invert, log_x, splat(0)) - log_complement));
    const real rest = choose(reflect, ZETA2 - log_x * log_complement, -ZETA2 - RATIO(1, 2) * square(log_x));
    return choose(reflect | invert, rest - series, series);
}

/* An x that rounding has taken past 1 counts as 1. */
KERNEL real dilog(real x) {
    const real complement = real_max(splat(1e-300), 1 - x);
    return dilog_from_logs(x, real_log(real_abs(real_min(splat(1), x))), log_of_sum(complement, -x));
}

#endif
