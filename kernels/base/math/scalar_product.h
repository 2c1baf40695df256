/* The scalar product of two momenta on their mass shells, free of cancellation. With the velocities u = p /
 * E,
 *
 *     2 p.q / (E_p E_q) = |u_p - u_q|^2 + m_p^2 / E_p^2 + m_q^2 / E_q^2,
 *
 * and no term is negative. At an angle theta this loses a factor 1 / theta, where dot() loses 1 / theta^2. It
 * is taken in steps, so that a caller with many pairs finds each velocity once. */
#ifndef DIPOLAR_KERNELS_BASE_MATH_SCALAR_PRODUCT_H
#define DIPOLAR_KERNELS_BASE_MATH_SCALAR_PRODUCT_H

#include "kernels/base/math/vec4.h"

/* A leg without energy has no velocity, and needs none. */
KERNEL real inverse_energy_of(vec4 p) { return reciprocal(real_max(p.e, splat(1e-150))); }

/* Returns u in x, y, z, and m^2 / E^2 in e. */
KERNEL vec4 velocity_of(vec4 p, uniform mass, real inverse_energy) {
    vec4 u = scale(inverse_energy, p);
    u.e = square(mass * inverse_energy);
    return u;
}

/* Returns 2 p.q / (E_p E_q), given the two velocities. For massless legs that is 2 (1 - cos theta). */
KERNEL real opening_between(vec4 u_p, vec4 u_q) {
    const vec4 gap = subtract(u_p, u_q);
    return multiply_add(gap.z, gap.z, multiply_add(gap.y, gap.y, multiply_add(gap.x, gap.x, u_p.e + u_q.e)));
}

KERNEL real product_from_opening(real energy_p, real energy_q, real opening) {
    return RATIO(1, 2) * energy_p * energy_q * opening;
}

/* This takes all the steps, for a single pair. */
KERNEL real scalar_product(vec4 p, uniform mass_p, vec4 q, uniform mass_q) {
    const vec4 u_p = velocity_of(p, mass_p, inverse_energy_of(p));
    const vec4 u_q = velocity_of(q, mass_q, inverse_energy_of(q));
    return product_from_opening(p.e, q.e, opening_between(u_p, u_q));
}

#endif
