/* What the integrated dipoles need in binary128: series in epsilon, the dilogarithm and quadrature. */
#ifndef DIPOLAR_HOST_SUBTRACTION_REFERENCE_ANALYSIS_H
#define DIPOLAR_HOST_SUBTRACTION_REFERENCE_ANALYSIS_H

#include "host/subtraction/reference/vector.h"

#define PI2 (QUAD_PI * QUAD_PI)

/* The coefficients of 1/eps^2, 1/eps and 1. */
typedef struct reference_series {
    quad c[3];
} reference_series;

static inline reference_series series(quad double_pole, quad single_pole, quad finite) {
    return (reference_series){{double_pole, single_pole, finite}};
}

/* a + factor b */
static inline reference_series series_add(reference_series a, quad factor, reference_series b) {
    return series(a.c[0] + factor * b.c[0], a.c[1] + factor * b.c[1], a.c[2] + factor * b.c[2]);
}

static inline reference_series series_times(quad factor, reference_series a) {
    return series_add(series(0, 0, 0), factor, a);
}

/* a (1 + first eps + second eps^2) */
static inline reference_series series_product(reference_series a, quad first, quad second) {
    return series(a.c[0], a.c[1] + first * a.c[0], a.c[2] + first * a.c[1] + second * a.c[0]);
}

/* a base^(-2 eps), which vanishes with its base, since eps < 0. */
static inline reference_series series_power(reference_series a, quad base) {
    if (base == 0)
        return series(0, 0, 0);
    const quad exponent = -2 * quad_log(base);
    return series_product(a, exponent, squared(exponent) / 2);
}

static inline quad cubed(quad x) { return x * x * x; }

/* For x <= 1. */
quad dp_reference_dilog(quad x);

/* The integral of f from low to high, both positive, to about 1e-18. It copes with logarithms and square
 * roots at the ends, and with ranges of many decades. 0 unless low < high. */
quad dp_reference_integrate(quad (*f)(quad, const void *), const void *context, quad low, quad high);

#endif
