/* The factors of phase space: a peaked invariant and a two-body decay.
 *
 * A system's mass is carried as the kinetic energy T of its products, which is that mass less theirs. Near a
 * threshold, T would lose its digits if it were found by subtraction. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_DECAYS_H
#define DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_DECAYS_H

#include "kernels/base/math/lanes.h"
#include "kernels/integrator/phase_space/flat.h"

/* The coordinates in (0, 1) that a point has not used yet, and the product of its Jacobians so far. */
typedef struct unit_point {
    const real *next;
    real weight;
    bool has_cuts;
} unit_point;

KERNEL real next_coordinate(unit_point *point) { return *point->next++; }

/* For the softness of an emission, k. An event and its counter-events lie on different sides of a cut with a
 * chance of order k, and then leave a weight of order 1 / k. With k flat the variance would grow as ln(1 /
 * k), so under cuts sqrt(k) is flat. Below k = e^2 that would gain little and send many points to the rescue,
 * so
 *
 *     k = u (u + e) / (1 + e). */
KERNEL real next_soft_coordinate(unit_point *point) {
    const uniform e = RATIO(1, 16);
    const real u = next_coordinate(point);
    if (!point->has_cuts)
        return u;
    point->weight *= (2 * u + e) * (1 / (1 + e));
    return u * (u + e) * (1 / (1 + e));
}

/* exp(asinh x) = sqrt(1 + x^2) + x = 1 / (sqrt(1 + x^2) - x). The second form serves for x < 0, where the
 * first cancels. */
KERNEL real exp_asinh(real x) {
    const real larger = real_abs(x) + real_sqrt(1 + square(x));
    return choose(less(x, splat(0)), reciprocal(larger), larger);
}

/* A number from 0 to `range` with the density 1 / sqrt((x - centre)^2 + width^2), the modulus of a
 * Breit-Wigner propagator. Unlike its square, that keeps points for the continuum; the grid does the rest.
 *
 * The mapping is x = centre + width sinh t, with t = t0 + u span running from x = 0 to x = range. So
 *
 *     dx / du = width span cosh t,
 *     x = width (sinh t - sinh t0) = width (exp(u span) - 1) (exp(t0) + exp(-t)) / 2.
 *
 * The caller gives exp(t0) = exp_asinh(-centre / width). The product keeps x positive where the difference
 * would cancel. */
KERNEL real sample_moving_peak(real u, real range, real centre, real exp_t0, uniform width, real *weight) {
    const real span = real_log(exp_asinh((range - centre) * (1 / width)) * reciprocal(exp_t0));
    const real growth = real_exp(u * span), exp_t = exp_t0 * growth, exp_minus_t = reciprocal(exp_t);
    *weight *= RATIO(1, 2) * width * span * (exp_t + exp_minus_t);
    /* Rounding must not take x to either end. At the lower one, exp(y) - 1 >= y prevents it. */
    const real x = RATIO(1, 2) * width * real_max(growth - 1, u * span) * (exp_t0 + exp_minus_t);
    return real_min(x, (1 - 1e-15) * range);
}

OUTLINED_UNLESS_UNROLLED real sample_peak(real u, real range, uniform centre, uniform width, real *weight) {
    const real exp_t0 = centre == 0 ? splat(1) : exp_asinh(splat(-centre / width));
    return sample_moving_peak(u, range, splat(centre), exp_t0, width, weight);
}

/* A number up to `range` that is flat below `hardness` and logarithmic above. */
KERNEL real sample_soft(real range, real hardness, unit_point *point) {
    const real u = next_soft_coordinate(point);
    point->weight *= hardness;
    return hardness * sample_peak(u, range * reciprocal(hardness), 0, 1, &point->weight);
}

/* The direction of a decay's first product, as on_sphere() takes it. */
typedef struct decay_angles {
    real forward, backward, azimuth;
} decay_angles;

KERNEL decay_angles make_angles(real forward, real backward, real azimuth) {
    const decay_angles angles = {forward, backward, azimuth};
    return angles;
}

/* An exchange in the t or the u channel makes peaks at both ends. With b = (1 - cos theta) / 2, the density
 * is 1 / ((b + d) (1 - b + d)), so that with L = ln(1 + 1/d) and r = exp((2 u - 1) L) = (b + d) / (1 - b +
 * d),
 *
 *     b = d (exp(2 u L) - 1) / (1 + r),    db / du = 2 L (b + d) (1 - b + d) / (1 + 2 d).
 *
 * Returns b. */
KERNEL real sample_forward(real d, unit_point *point) {
    const real L = real_log(1 + reciprocal(d)), exponent = 2 * L * next_coordinate(point);
    const real growth = real_exp(exponent), r = growth * d * reciprocal(1 + d);
    const real b = real_min(d * real_max(growth - 1, exponent) * reciprocal(1 + r), splat(1 - 1e-15));
    point->weight *= 2 * L * (b + d) * (1 - b + d) * reciprocal(1 + 2 * d);
    return b;
}

/* R - D keeps a pole 1 / theta, which vanishes only in the azimuthal average. Its weights are bounded if
 * theta is sampled flat at both ends, as it is with v = 1 - u in
 *
 *     (1 + cos theta) / 2 = u^2 (1 + 2 v),    (1 - cos theta) / 2 = v^2 (1 + 2 u),    Jacobian 6 u v. */
KERNEL decay_angles emission_angles(unit_point *point) {
    const real u = next_coordinate(point), v = 1 - u;
    point->weight *= 6 * u * v;
    return make_angles(square(u) * (1 + 2 * v), square(v) * (1 + 2 * u), next_coordinate(point));
}

/* Rotates p so that the z axis goes to the direction n of `axis`. Rodrigues' rotation about z x n is
 *
 *     p -> (p_x + h n_x, p_y + h n_y, n_z p_z - a),    a = p_x n_x + p_y n_y,    h = p_z - a / (1 + n_z).
 *
 * That is singular at n_z = -1. So for n_z < 0, a half turn about y comes first, and then -z is rotated to n;
 * `sign` does both. If n lies in the x-z plane, the y axis stays. */
KERNEL vec4 rotate_to(vec4 p, vec4 axis) {
    const vec4 n = scale(reciprocal(real_sqrt(dot3(axis, axis))), axis);
    const real sign = choose(less(n.z, splat(0)), splat(-1), splat(1));
    const real a = p.x * n.x + sign * p.y * n.y;
    const real h = p.z - a * reciprocal(sign + n.z);
    return make_vec4(p.e, sign * p.x + h * n.x, p.y + h * n.y, n.z * p.z - a);
}

KERNEL vec4 reverse_momentum(vec4 p) { return make_vec4(p.e, -p.x, -p.y, -p.z); }

/* A boost along z by the rapidity y multiplies E + p_z by `boost` = exp(y), and E - p_z by exp(-y). */
KERNEL vec4 boost_along_beams(vec4 p, real boost) {
    const real plus = RATIO(1, 2) * boost * (p.e + p.z),
               minus = RATIO(1, 2) * reciprocal(boost) * (p.e - p.z);
    return make_vec4(plus + minus, p.x, p.y, plus - minus);
}

/* A system of mass kinetic + mass[0] + mass[1], and its two products. */
typedef struct decay {
    vec4 total;
    real mass[2];
    real kinetic;
} decay;

/* The angles are measured from `axis`, in the system's rest frame. Returns the volume |p| / (4 pi M) of the
 * two-body phase space. Each product is boosted by itself, so that a soft one keeps its digits. */
OUTLINED_UNLESS_UNROLLED real decay_along(const decay *system, const vec4 *axis, const decay_angles *angles,
                                          vec4 *first, vec4 *second) {
    const real m0 = system->mass[0], m1 = system->mass[1];
    const real M = system->kinetic + m0 + m1, inverse_M = reciprocal(M);
    const real momentum = decay_momentum(system->kinetic, m0, m1, inverse_M);
    const vec4 at_rest = rotate_to(on_sphere(real_sqrt(square(momentum) + square(m0)), momentum,
                                             angles->forward, angles->backward, angles->azimuth),
                                   boost_from_rest(*axis, reverse_momentum(system->total), M, inverse_M));
    vec4 recoil = reverse_momentum(at_rest);
    recoil.e = real_sqrt(square(momentum) + square(m1));
    *first = boost_from_rest(at_rest, system->total, M, inverse_M);
    *second = boost_from_rest(recoil, system->total, M, inverse_M);
    return momentum * inverse_M * (1 / (4 * PI));
}

/* From M^2 - m^2 to M - m for the threshold m, without cancellation:
 *
 *     sqrt(m^2 + excess) - m = excess / (m + sqrt(m^2 + excess)). */
KERNEL real mass_above_threshold(uniform threshold, real excess) {
    return excess * reciprocal(threshold + real_sqrt(threshold * threshold + excess));
}

#endif
