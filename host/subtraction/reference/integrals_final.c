/* Section 5.1.3, appendix A and C.2. */
#include "host/subtraction/reference/integrals.h"

reference_velocities dp_reference_velocities(quad mu_j, quad mu_k) {
    const quad s = 1 - squared(mu_j) - squared(mu_k);
    const quad v = quad_sqrt(squared(s) - 4 * squared(mu_j * mu_k)) / s;
    /* The one rearrangement: at m/Q = 1e-8, 1 - v is 2e-32, below even these digits. */
    const quad one_minus_v = 4 * squared(mu_j * mu_k / s) / (1 + v);
    const quad mass_j = 2 * squared(mu_j) / s;
    const quad mass_k = 2 * squared(mu_k) / s;
    return (reference_velocities){.v = v,
                                  .rho = quad_sqrt(one_minus_v / (1 + v)),
                                  .rho_j = quad_sqrt((one_minus_v + mass_j) / (1 + v + mass_j)),
                                  .rho_k = quad_sqrt((one_minus_v + mass_k) / (1 + v + mass_k))};
}

/* A.3; for mu_k = 0, from A.4. */
static quad auxiliary_integral(quad mu_j, quad mu_k, const reference_velocities *w) {
    if (mu_j == 0 || mu_k == 0)
        return dp_reference_dilog(1 - squared(mu_j));
    const quad rho = w->rho;
    const quad rho_j2 = squared(w->rho_j);
    return dp_reference_dilog((1 - rho_j2) / (1 + rho)) +
           dp_reference_dilog(rho * (rho_j2 - 1) / ((1 + rho) * rho_j2)) + dp_reference_dilog(1 - rho_j2) -
           dp_reference_dilog(-mu_k / mu_j) + dp_reference_dilog(-mu_k / (mu_j * rho)) -
           2 * quad_log(w->rho_j) * quad_log(w->rho_k / (1 + rho)) -
           quad_log(rho) * quad_log(1 + mu_k / (mu_j * rho));
}

/* A.1 */
reference_series dp_reference_eikonal(quad mu_j, quad mu_k) {
    const reference_velocities w = dp_reference_velocities(mu_j, mu_k);
    const quad open = 1 - squared(mu_j + mu_k);
    reference_series sum = series_power(series(QUAD(0.5), 0, 0), open);
    sum.c[2] += PI2 / 12;
    sum = series_add(sum, -1, series_power(sum, w.rho_j));
    sum.c[2] += dp_reference_dilog(open) - dp_reference_dilog(1 - squared(w.rho_j)) -
                2 * auxiliary_integral(mu_j, mu_k, &w);
    return series_times(1 / w.v, sum);
}

/* 5.35 */
static reference_series quark_collinear(quad mu_q, quad mu_k) {
    const quad s = 1 - squared(mu_q) - squared(mu_k);
    const quad finite = -2 * quad_log(squared(1 - mu_k) - squared(mu_q)) + quad_log(1 - mu_k) -
                        (mu_q > 0 ? 2 * squared(mu_q) / s * quad_log(mu_q / (1 - mu_k)) : 0) + 5 -
                        mu_k / (1 - mu_k) - 2 * mu_k * (1 - 2 * mu_k) / s;
    return series_add(series(0, QUAD(1.5), finite), -1, series_power(series(0, QUAD(0.5), 2), mu_q));
}

/* C.2 */
static reference_series squark_collinear(quad mu_q, quad mu_k) {
    const quad finite = 6 - 2 * quad_log(squared(1 - mu_k) - squared(mu_q)) +
                        4 * mu_k * (mu_k - 1) / (1 - squared(mu_q) - squared(mu_k));
    return series_add(series(0, 2, finite), -1, series_power(series(0, 1, 2), mu_q));
}

/* 5.36 */
static reference_series pair_collinear(quad mu_q, quad mu_k, quad kappa) {
    if (2 * mu_q + mu_k >= 1)
        return series(0, 0, 0);
    const quad rho_1 = quad_sqrt(1 - 4 * squared(mu_q / (1 - mu_k)));
    const quad rho_2 = quad_sqrt(1 - 4 * squared(mu_q) / (1 - squared(mu_k)));
    reference_series sum = series_add(series(0, 1, 0), -1, series_power(series(0, 1, 0), mu_q));
    sum.c[2] += -2 * quad_log(1 - mu_k) - 2 * quad_log((1 + rho_1) / 2) +
                2 * rho_1 * (3 + squared(rho_1)) / 3 - 2 * cubed(rho_1) * mu_k / (1 + mu_k);
    sum = series_times(-(quad)2 / 3, sum);
    if (mu_k == 0)
        return sum;
    const quad bracket = mu_q == 0 ? quad_log(2 * mu_k / (1 + mu_k))
                                   : cubed(rho_2) * quad_log((rho_2 - rho_1) / (rho_2 + rho_1)) -
                                         quad_log((1 - rho_1) / (1 + rho_1)) -
                                         8 * rho_1 * squared(mu_q) / (1 - squared(mu_k));
    sum.c[2] += (kappa - (quad)2 / 3) * 2 * squared(mu_k) / (1 - squared(mu_k)) * bracket;
    return sum;
}

/* 5.37 */
static reference_series gluon_collinear(quad mu_k, quad kappa) {
    quad finite = (quad)50 / 9 - 11 * (mu_k / (1 + mu_k) + quad_log(1 - mu_k)) / 3;
    if (mu_k > 0)
        finite +=
            (2 - 3 * kappa) * squared(mu_k) / (3 * (1 - squared(mu_k))) * quad_log(2 * mu_k / (1 + mu_k));
    return series(0, (quad)11 / 6, finite);
}

/* 5.23 to 5.25 */
reference_series dp_reference_ff_integral(const reference_ff *dipole) {
    const quad colour = splitting_colour(dipole->splitting);
    if (dipole->splitting == DIPOLAR_GLUON_TO_QUARKS)
        return series_times(colour, pair_collinear(dipole->mu_q, dipole->mu_k, dipole->kappa));
    const reference_series collinear =
        dipole->splitting == DIPOLAR_GLUON_TO_GLUONS          ? gluon_collinear(dipole->mu_k, dipole->kappa)
        : dipole->splitting == DIPOLAR_SQUARK_TO_GLUON_SQUARK ? squark_collinear(dipole->mu_q, dipole->mu_k)
                                                              : quark_collinear(dipole->mu_q, dipole->mu_k);
    return series_times(colour, series_add(collinear, 2, dp_reference_eikonal(dipole->mu_q, dipole->mu_k)));
}

/* The phase space 5.11 to 5.14 of one dipole, with Q = 1. */
typedef struct ff_space {
    const reference_ff *dipole;
    quad mu_i, mu_ij;
    quad s; /* 1 - mu_i^2 - mu_j^2 - mu_k^2 */
    quad root_lambda;
} ff_space;

/* 5.16, 5.18, 5.20 and C.1 without their eikonal terms, over 8 pi alpha_s and the colour factor. */
static quad polynomial_part(const ff_space *space, quad y, quad v, quad z_product, quad z_i) {
    const reference_ff *const dipole = space->dipole;
    const quad mu_q2 = squared(dipole->mu_q);
    const quad spin = z_i * (1 - z_i) - (1 - dipole->kappa) * z_product;
    const quad v_mapped = space->root_lambda / (1 - squared(space->mu_ij) - squared(dipole->mu_k));
    switch (dipole->splitting) {
    case DIPOLAR_GLUON_TO_QUARKS:
        return (1 - 2 * (spin - dipole->kappa * mu_q2 / (2 * mu_q2 + space->s * y))) / v;
    case DIPOLAR_GLUON_TO_GLUONS:
        return (spin - 2) / v;
    case DIPOLAR_SQUARK_TO_GLUON_SQUARK:
        return -v_mapped / v * (2 + 2 * mu_q2 / (space->s * y));
    default:
        return -v_mapped / v * (1 + (1 - z_i) + 2 * mu_q2 / (space->s * y));
    }
}

/* The integrand of 5.22 in y. Simpson's rule is exact for the polynomial in z. */
static quad integrated_over_z(quad y, const void *context) {
    const ff_space *const space = context;
    const reference_ff *const dipole = space->dipole;
    const quad s = space->s;
    const quad mu_i2 = squared(space->mu_i);
    const quad mu_j2 = squared(dipole->mu_q);
    const quad mu_k2 = squared(dipole->mu_k);
    const quad spectator_root = squared(2 * mu_k2 + s * (1 - y)) - 4 * mu_k2;
    const quad pair_root = squared(s * y) - 4 * mu_i2 * mu_j2;
    if (!(spectator_root > 0 && pair_root > 0 && y < 1))
        return 0;
    const quad v = quad_sqrt(spectator_root) / (s * (1 - y));
    const quad v_pair = quad_sqrt(pair_root) / (s * y + 2 * mu_i2);
    const quad middle = (2 * mu_i2 + s * y) / (2 * (mu_i2 + mu_j2 + s * y));
    const quad low = middle * (1 - v_pair * v);
    const quad high = middle * (1 + v_pair * v);
    quad sum = (high - low) / 6 *
               (polynomial_part(space, y, v, low * high, low) +
                4 * polynomial_part(space, y, v, low * high, middle) +
                polynomial_part(space, y, v, low * high, high));
    /* The two eikonal terms of g -> g g have the same integral. */
    if (dipole->splitting != DIPOLAR_GLUON_TO_QUARKS)
        sum += 2 / (1 - y) * quad_log((y + high * (1 - y)) / (y + low * (1 - y)));
    const quad propagator = mu_i2 + mu_j2 - squared(space->mu_ij) + s * y;
    return squared(s) / space->root_lambda * (1 - y) / propagator * sum;
}

quad dp_reference_ff_removed(const reference_ff *dipole, quad alpha) {
    const bool pair = dipole->splitting == DIPOLAR_GLUON_TO_QUARKS;
    const quad mu_k = dipole->mu_k;
    ff_space space = {.dipole = dipole, .mu_i = pair ? dipole->mu_q : 0, .mu_ij = pair ? 0 : dipole->mu_q};
    if (space.mu_i + dipole->mu_q + mu_k >= 1)
        return 0;
    space.s = 1 - squared(space.mu_i) - squared(dipole->mu_q) - squared(mu_k);
    space.root_lambda =
        quad_sqrt(squared(1 - squared(space.mu_ij) - squared(mu_k)) - 4 * squared(space.mu_ij * mu_k));
    const quad y_minus = 2 * space.mu_i * dipole->mu_q / space.s;
    const quad y_plus = 1 - 2 * mu_k * (1 - mu_k) / space.s;
    return splitting_colour(dipole->splitting) *
           dp_reference_integrate(integrated_over_z, &space, alpha > y_minus ? alpha : y_minus, y_plus);
}
