/* Four-vectors, with the metric (+, -, -, -). */
#ifndef DIPOLAR_KERNELS_BASE_MATH_VEC4_H
#define DIPOLAR_KERNELS_BASE_MATH_VEC4_H

#include "kernels/base/math/real.h"

typedef struct vec4 {
    real e, x, y, z;
} vec4;

KERNEL vec4 make_vec4(real e, real x, real y, real z) {
    const vec4 p = {e, x, y, z};
    return p;
}

KERNEL vec4 zero_vec4(void) { return make_vec4(splat(0), splat(0), splat(0), splat(0)); }
KERNEL vec4 add(vec4 p, vec4 q) { return make_vec4(p.e + q.e, p.x + q.x, p.y + q.y, p.z + q.z); }
KERNEL vec4 subtract(vec4 p, vec4 q) { return make_vec4(p.e - q.e, p.x - q.x, p.y - q.y, p.z - q.z); }
KERNEL vec4 scale(real a, vec4 p) { return make_vec4(a * p.e, a * p.x, a * p.y, a * p.z); }

/* p + b q */
KERNEL vec4 add_scaled(vec4 p, real b, vec4 q) {
    return make_vec4(multiply_add(b, q.e, p.e), multiply_add(b, q.x, p.x), multiply_add(b, q.y, p.y),
                     multiply_add(b, q.z, p.z));
}

/* a p + b q */
KERNEL vec4 combine(real a, vec4 p, real b, vec4 q) { return add_scaled(scale(b, q), a, p); }

KERNEL real dot3(vec4 p, vec4 q) { return multiply_add(p.z, q.z, multiply_add(p.x, q.x, p.y * q.y)); }
KERNEL real dot(vec4 p, vec4 q) { return multiply_add(p.e, q.e, -dot3(p, q)); }

KERNEL vec4 choose_vec4(mask m, vec4 p, vec4 q) {
    return make_vec4(choose(m, p.e, q.e), choose(m, p.x, q.x), choose(m, p.y, q.y), choose(m, p.z, q.z));
}

#endif
