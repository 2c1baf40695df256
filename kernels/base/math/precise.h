/* A constant in a table that serves both precisions. Real and dipoles cancel to 30 digits in a rescue, so a
 * factor such as 4/3 must be better than a double there. */
#ifndef DIPOLAR_KERNELS_BASE_MATH_PRECISE_H
#define DIPOLAR_KERNELS_BASE_MATH_PRECISE_H

typedef struct precise {
    double high;
    double low;
} precise;

#ifndef __CUDACC__
#include "kernels/base/math/quad.h"

static inline precise make_precise(quad value) {
    const precise split = {(double)value, (double)(value - (double)value)};
    return split;
}
#endif

#endif
