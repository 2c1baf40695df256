/* Closed loops of a quark of mass M, subtracted at zero momentum. Both vanish as r = M^2 / s grows. */
#ifndef DIPOLAR_KERNELS_AMPLITUDES_LOOPS_QUARK_LOOPS_H
#define DIPOLAR_KERNELS_AMPLITUDES_LOOPS_QUARK_LOOPS_H

#include "kernels/amplitudes/loops/velocity.h"

typedef struct quark_loops {
    real bubble;   /* the vacuum polarisation */
    real triangle; /* with two gluons on shell; 1 for a massless quark */
} quark_loops;

/* b = B0(s) - B0(0) and c = s C0(0, 0, s), the real parts of the scalar integrals. */
KERNEL quark_loops loops_from_integrals(real r, real b, real c) {
    const quark_loops loops = {RATIO(2, 9) - RATIO(2, 3) * (1 + 2 * r) * b, 1 + 6 * r * (c + 2 * b)};
    return loops;
}

/* Re s C0(0, 0, s) = (y^2 - pi^2) / 2, with y = ln((1 + beta) / (1 - beta)). */
KERNEL real triangle_above_threshold(real y) { return RATIO(1, 2) * square(y) - 3 * ZETA2; }

/* b = sum_n b_n / r^n, with b_n = n!^2 / (n (2n + 1)!), and c + 2 b = -sum_n b_n / (n r^n). For r >= 4 each
 * term is below a sixteenth of the last. */
KERNEL quark_loops loops_far_below_threshold(real r) {
    const real over_r = reciprocal(r);
    quark_loops sum = {splat(0), splat(0)};
    real term = RATIO(1, 6) * over_r;
    for (int n = 1; n <= (IN_HIGH_PRECISION ? 27 : 12); n++) {
        const real next = RATIO(n, 4 * n + 6) * term;
        sum.bubble -= RATIO(2, 3) * (term + 2 * next);
        sum.triangle -= RATIO(6, n + 1) * next;
        term = next * over_r;
    }
    return sum;
}

KERNEL quark_loops choose_loops(mask m, quark_loops a, quark_loops b) {
    const quark_loops chosen = {choose(m, a.bubble, b.bubble), choose(m, a.triangle, b.triangle)};
    return chosen;
}

/* With beta^2 = 1 - 4r, b = 2 - beta y above threshold. Below it, b = 2 - 2 |beta| angle and c = -2 angle^2,
 * where angle = arctan(1 / |beta|). Far below it these cancel against the constants, and the series takes
 * over. */
KERNEL quark_loops massive_quark_loops(real r, mask *fragile) {
    const real beta2 = 1 - 4 * r;
    const real abs_beta = real_sqrt(real_abs(beta2));
    const mask above = less(splat(0), beta2), far_below = less(splat(4), r);
    *fragile |= is_at_threshold(beta2);
    quark_loops loops = {splat(0), splat(0)};
    if (any(above)) {
        const real y = real_log(square(1 + abs_beta) * reciprocal(4 * r));
        loops = loops_from_integrals(r, 2 - abs_beta * y, triangle_above_threshold(y));
    }
    if (any(mask_not(above | far_below))) {
        const real angle = real_atan2(splat(1), abs_beta);
        loops =
            choose_loops(above, loops, loops_from_integrals(r, 2 - 2 * abs_beta * angle, -2 * square(angle)));
    }
    return any(far_below) ? choose_loops(far_below, loops_far_below_threshold(r), loops) : loops;
}

#endif
