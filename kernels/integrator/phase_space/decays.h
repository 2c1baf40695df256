/* The pieces of phase space: a peaked invariant and a two-body decay. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_DECAYS_H
#define DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_DECAYS_H

#include "kernels/base/math/lanes.h"
#include "kernels/integrator/phase_space/flat.h"

/* A point under way: numbers in (0, 1) to be used up, and the Jacobian so far. */
typedef struct unit_point {
    const real *next;
    real weight;
} unit_point;

KERNEL real take(unit_point *point) { return *point->next++; }

/* exp(asinh(x)) */
KERNEL real exp_asinh(real x) {
    const real larger = real_abs(x) + real_sqrt(1 + square(x));
    return choose(less(x, splat(0)), reciprocal(larger), larger);
}

/* A number from 0 to `range` with the density 1 / sqrt((x - centre)^2 + width^2), the modulus of a
 * Breit-Wigner propagator. Unlike its square, that keeps points for the continuum; the grid does the rest. */
OUTLINED_UNLESS_UNROLLED real sample_peak(real u, real range, uniform centre, uniform width, real *weight) {
    const real first = centre == 0 ? splat(1) : exp_asinh(splat(-centre / width));
    const real span = real_log(exp_asinh((range - centre) * (1 / width)) * reciprocal(first));
    const real growth = real_exp(u * span), last = first * growth, inverse = reciprocal(last);
    *weight *= RATIO(1, 2) * width * span * (last + inverse);
    /* A difference of two sinh, as a product. Rounding must not reach either end. */
    const real x = RATIO(1, 2) * width * real_max(growth - 1, u * span) * (first + inverse);
    return real_min(x, (1 - 1e-15) * range);
}

/* The direction of a decay's first product, as on_sphere() takes it. */
typedef struct decay_angles {
    real forward, backward, turn;
} decay_angles;

KERNEL decay_angles make_angles(real forward, real backward, real turn) {
    const decay_angles angles = {forward, backward, turn};
    return angles;
}

/* Nearly flat in theta at both ends, where R - D keeps a pole 1 / theta that averages out. */
KERNEL decay_angles emission_angles(unit_point *point) {
    const real u = take(point), v = 1 - u;
    point->weight *= 6 * u * v;
    return make_angles(square(u) * (1 + 2 * v), square(v) * (1 + 2 * u), take(point));
}

/* Takes the z axis to the direction of `axis`. If that lies in the x-z plane, the y axis stays. */
KERNEL vec4 rotate_to(vec4 p, vec4 axis) {
    const vec4 n = scale(reciprocal(real_sqrt(dot3(axis, axis))), axis);
    const real sign = choose(less(n.z, splat(0)), splat(-1), splat(1));
    const real along = p.x * n.x + sign * p.y * n.y;
    const real lift = p.z - along * reciprocal(sign + n.z);
    return make_vec4(p.e, sign * p.x + lift * n.x, p.y + lift * n.y, n.z * p.z - along);
}

KERNEL vec4 reflect(vec4 p) { return make_vec4(p.e, -p.x, -p.y, -p.z); }

/* A system and the masses of its two products; `release` is what is left of its own mass. */
typedef struct decay {
    vec4 total;
    real mass[2];
    real release;
} decay;

/* Returns the two-body phase space. Each product is boosted by itself, so that a soft one keeps its digits.
 */
OUTLINED_UNLESS_UNROLLED real decay_along(const decay *system, const vec4 *axis, const decay_angles *angles,
                                          vec4 *first, vec4 *second) {
    const real m0 = system->mass[0], m1 = system->mass[1];
    const real M = system->release + m0 + m1, inverse_M = reciprocal(M);
    const real length = decay_momentum(system->release, m0, m1, inverse_M);
    const vec4 at_rest = rotate_to(on_sphere(real_sqrt(square(length) + square(m0)), length, angles->forward,
                                             angles->backward, angles->turn),
                                   boost_from_rest(*axis, reflect(system->total), M, inverse_M));
    vec4 recoil = reflect(at_rest);
    recoil.e = real_sqrt(square(length) + square(m1));
    *first = boost_from_rest(at_rest, system->total, M, inverse_M);
    *second = boost_from_rest(recoil, system->total, M, inverse_M);
    return length * inverse_M * (1 / (4 * PI));
}

/* The mass above `lightest` of a system whose squared mass is `excess` above its square. */
KERNEL real mass_above(uniform lightest, real excess) {
    return excess * reciprocal(lightest + real_sqrt(lightest * lightest + excess));
}

#endif
