/* A momentum by its length and direction, which is how spinors and polarisations need it. */
#ifndef DIPOLAR_KERNELS_AMPLITUDES_RECURSION_POLAR_H
#define DIPOLAR_KERNELS_AMPLITUDES_RECURSION_POLAR_H

#include "kernels/base/math/vec4.h"

typedef struct polar_leg {
    vec4 direction; /* the unit vector n in x, y, z, and |p| in e */
    real defect;    /* E - |p| */
} polar_leg;

KERNEL polar_leg to_polar(vec4 p, uniform mass) {
    polar_leg leg;
    const real length = mass > 0 ? real_sqrt(dot3(p, p)) : p.e;
    /* A leg at rest has no direction, and needs none. */
    leg.direction = scale(reciprocal(real_max(length, splat(1e-150))), p);
    leg.direction.e = length;
    leg.defect = mass > 0 ? mass * mass * reciprocal(p.e + length) : splat(0);
    return leg;
}

/* p.q = |p||q| |n_p - n_q|^2 / 2 + (E_p - |p|) E_q + |p| (E_q - |q|) */
KERNEL real polar_product(polar_leg p, polar_leg q, real energy_q) {
    const vec4 gap = subtract(p.direction, q.direction);
    return p.direction.e * RATIO(1, 2) * q.direction.e * dot3(gap, gap) +
           (p.defect * energy_q + p.direction.e * q.defect);
}

#endif
