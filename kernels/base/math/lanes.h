/* Work that cannot be done on all lanes at once, such as looking something up in a table. */
#ifndef DIPOLAR_KERNELS_BASE_MATH_LANES_H
#define DIPOLAR_KERNELS_BASE_MATH_LANES_H

#include "kernels/base/math/real.h"

KERNEL uniform lane_of(const real *x, int lane) { return ((const uniform *)x)[lane]; }

/* Lane j of rows[i] becomes lane i of rows[j]. */
KERNEL void transpose_lanes(real rows[LANES]) {
#if !defined(DIPOLAR_LANES)
    (void)rows;
#else
#if DIPOLAR_LANES == 8
#define LOWER_HALVES 0, 8, 1, 9, 2, 10, 3, 11
#define UPPER_HALVES 4, 12, 5, 13, 6, 14, 7, 15
#elif DIPOLAR_LANES == 4
#define LOWER_HALVES 0, 4, 1, 5
#define UPPER_HALVES 2, 6, 3, 7
#else
#define LOWER_HALVES 0, 2
#define UPPER_HALVES 1, 3
#endif
#ifdef __clang__
#define INTERLEAVE(a, b, halves) __builtin_shufflevector(a, b, halves)
#else
#define INTERLEAVE(a, b, halves) __builtin_shuffle(a, b, (real_bits){halves})
#endif
    /* Each perfect shuffle moves one bit of the row's number into the lane's. */
    for (int bit = 1; bit < LANES; bit *= 2) {
        real shuffled[LANES];
        for (int i = 0; i < LANES / 2; i++) {
            shuffled[2 * i] = INTERLEAVE(rows[i], rows[i + LANES / 2], LOWER_HALVES);
            shuffled[2 * i + 1] = INTERLEAVE(rows[i], rows[i + LANES / 2], UPPER_HALVES);
        }
        for (int i = 0; i < LANES; i++)
            rows[i] = shuffled[i];
    }
#endif
}

#endif
