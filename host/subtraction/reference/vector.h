/* Four-vectors in binary128, with the metric (+, -, -, -). */
#ifndef DIPOLAR_HOST_SUBTRACTION_REFERENCE_VECTOR_H
#define DIPOLAR_HOST_SUBTRACTION_REFERENCE_VECTOR_H

#include "kernels/base/math/quad.h"

typedef struct reference_vector {
    quad c[4];
} reference_vector;

static inline quad squared(quad x) { return x * x; }

static inline reference_vector plus(reference_vector p, reference_vector q) {
    return (reference_vector){{p.c[0] + q.c[0], p.c[1] + q.c[1], p.c[2] + q.c[2], p.c[3] + q.c[3]}};
}

static inline reference_vector minus(reference_vector p, reference_vector q) {
    return (reference_vector){{p.c[0] - q.c[0], p.c[1] - q.c[1], p.c[2] - q.c[2], p.c[3] - q.c[3]}};
}

static inline reference_vector times(quad a, reference_vector p) {
    return (reference_vector){{a * p.c[0], a * p.c[1], a * p.c[2], a * p.c[3]}};
}

static inline quad euclidean(reference_vector p, reference_vector q) {
    return p.c[1] * q.c[1] + p.c[2] * q.c[2] + p.c[3] * q.c[3];
}

static inline quad minkowski(reference_vector p, reference_vector q) {
    return p.c[0] * q.c[0] - euclidean(p, q);
}

static inline reference_vector on_shell(reference_vector p, quad mass) {
    p.c[0] = quad_sqrt(squared(mass) + euclidean(p, p));
    return p;
}

#endif
