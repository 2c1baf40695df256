/* Sections 5.1 and 5.2: dipoles whose emitter is in the final state. */
#include "host/subtraction/reference/kinds.h"

/* 5.7, with its squares collected. Multiplied out, it would lose 24 digits to a spectator of energy 1e-12. */
static quad triangle(quad x, quad y, quad z) { return squared(x - y - z) - 4 * y * z; }

/* 5.5, for momenta whose squares are p2 and q2. */
static quad velocity(reference_vector p, quad p2, reference_vector q, quad q2) {
    return quad_sqrt(1 - p2 * q2 / squared(minkowski(p, q)));
}

static quad fermion_colour(const reference_legs *legs) {
    return legs->splitting == DIPOLAR_GLUINO_TO_GLUON_GLUINO ? CA : CF;
}

static reference_kernel ff_kernel(const reference_legs *legs, quad Q2, quad y, quad zi) {
    const reference_vector pi = legs->emitted, pj = legs->emitter, pair = plus(pi, pj);
    const quad pipj = minkowski(pi, pj), pair2 = minkowski(pair, pair);
    const quad m2 = squared(legs->emitter_mass), kappa = legs->kappa, zj = 1 - zi;
    const quad mui2 = squared(legs->emitted_mass) / Q2, muj2 = m2 / Q2;
    const quad muk2 = squared(legs->spectator_mass) / Q2, muij2 = squared(legs->parent_mass) / Q2;
    const quad rest = 1 - mui2 - muj2 - muk2;

    const quad vt = quad_sqrt(triangle(1, muij2, muk2)) / (1 - muij2 - muk2); /* 5.8 */
    const quad v = velocity(pair, pair2, legs->spectator, squared(legs->spectator_mass));
    const quad vi = velocity(pair, pair2, pi, squared(legs->emitted_mass));
    const quad z_middle = (2 * mui2 + rest * y) / (2 * (mui2 + muj2 + rest * y)); /* 5.13 */
    const quad z_plus = z_middle * (1 + vi * v), z_minus = z_middle * (1 - vi * v);
    const quad zim = zi - (1 - v) / 2, zjm = zj - (1 - v) / 2; /* 5.21 */
    const reference_vector w = minus(times(zim, pi), times(zjm, pj));

    switch (legs->splitting) {
    case DIPOLAR_GLUON_TO_QUARKS: /* 5.17, 5.18 */
        return (reference_kernel){.colour = TR,
                                  .diagonal = (1 - 2 * kappa * (z_plus * z_minus - m2 / pair2)) / v,
                                  .correlated = -4 / pair2 / v,
                                  .w = w,
                                  .average =
                                      (1 - 2 * (zi * (1 - zi) - (1 - kappa) * z_plus * z_minus -
                                                kappa * muj2 / (2 * muj2 + (1 - 2 * muj2 - muk2) * y))) /
                                      v};
    case DIPOLAR_GLUON_TO_GLUONS: { /* 5.19, 5.20 */
        const quad poles = 1 / (1 - zi * (1 - y)) + 1 / (1 - zj * (1 - y));
        return (reference_kernel){.colour = 2 * CA,
                                  .diagonal = poles - (2 - kappa * z_plus * z_minus) / v,
                                  .correlated = 1 / v / pipj,
                                  .w = w,
                                  .average =
                                      poles + (zi * (1 - zi) - (1 - kappa) * z_plus * z_minus - 2) / v};
    }
    case DIPOLAR_SQUARK_TO_GLUON_SQUARK: /* C.1 */
        return spin_diagonal(CF, 2 / (1 - zj * (1 - y)) - vt / v * (2 + m2 / pipj));
    default: /* 5.16 */
        return spin_diagonal(fermion_colour(legs), 2 / (1 - zj * (1 - y)) - vt / v * (1 + zj + m2 / pipj));
    }
}

reference_terms dp_reference_ff(const reference_legs *legs) {
    const reference_vector pi = legs->emitted, pj = legs->emitter, pk = legs->spectator;
    const reference_vector pair = plus(pi, pj), Q = plus(pair, pk);
    const quad Q2 = minkowski(Q, Q), pair2 = minkowski(pair, pair);
    const quad mij2 = squared(legs->parent_mass), mk2 = squared(legs->spectator_mass);
    const quad pipj = minkowski(pi, pj), pipk = minkowski(pi, pk), pjpk = minkowski(pj, pk);

    const quad zi = pipk / (pipk + pjpk), y = pipj / (pipj + pipk + pjpk); /* 5.12 */
    const quad ratio = quad_sqrt(triangle(Q2, mij2, mk2)) / quad_sqrt(triangle(Q2, pair2, mk2));
    const reference_vector spectator = plus(times(ratio, minus(pk, times(minkowski(Q, pk) / Q2, Q))),
                                            times((Q2 + mk2 - mij2) / (2 * Q2), Q)); /* 5.9 */
    return (reference_terms){.emitter = minus(Q, spectator),
                             .spectator = spectator,
                             .variables = {y, zi},
                             .factor = -1 / (pair2 - mij2), /* 5.2 */
                             .v = ff_kernel(legs, Q2, y, zi)};
}

/* 5.52, with `scale` = 2 p~_ij.p_a */
static quad fi_quarks_average(const reference_legs *legs, quad x, quad zi, quad scale) {
    const quad mui2 = squared(legs->emitted_mass) / scale, muj2 = squared(legs->emitter_mass) / scale;
    const quad muij2 = squared(legs->parent_mass) / scale;
    const quad root = quad_sqrt(squared(1 - x + muij2 - mui2 - muj2) - 4 * mui2 * muj2);
    const quad z_plus = (1 - x + muij2 + mui2 - muj2 + root) / (2 * (1 - x + muij2)); /* 5.49 */
    const quad z_minus = (1 - x + muij2 + mui2 - muj2 - root) / (2 * (1 - x + muij2));
    return 1 - 2 * (z_plus - zi) * (zi - z_minus);
}

static reference_kernel fi_kernel(const reference_legs *legs, quad x, quad zi, quad zj, quad scale) {
    const reference_vector pi = legs->emitted, pj = legs->emitter;
    const quad pipj = minkowski(pi, pj), m2 = squared(legs->emitter_mass);
    const reference_vector w = minus(times(zi, pi), times(zj, pj));

    switch (legs->splitting) {
    case DIPOLAR_GLUON_TO_QUARKS: /* 5.51 */
        return (reference_kernel){.colour = TR,
                                  .diagonal = 1,
                                  .correlated = -4 / minkowski(plus(pi, pj), plus(pi, pj)),
                                  .w = w,
                                  .average = fi_quarks_average(legs, x, zi, scale)};
    case DIPOLAR_GLUON_TO_GLUONS: { /* Catani and Seymour, hep-ph/9605323, 5.40 */
        const quad diagonal = 1 / (2 - x - zi) + 1 / (2 - x - zj) - 2;
        return (reference_kernel){.colour = 2 * CA,
                                  .diagonal = diagonal,
                                  .correlated = 1 / pipj,
                                  .w = w,
                                  .average = diagonal + zi * zj};
    }
    case DIPOLAR_SQUARK_TO_GLUON_SQUARK: /* C.3 */
        return spin_diagonal(CF, 2 / (2 - x - zj) - 2 - m2 / pipj);
    default: /* 5.50 */
        return spin_diagonal(fermion_colour(legs), 2 / (2 - x - zj) - 1 - zj - m2 / pipj);
    }
}

reference_terms dp_reference_fi(const reference_legs *legs) {
    const reference_vector pi = legs->emitted, pj = legs->emitter, pa = legs->spectator, pair = plus(pi, pj);
    const quad mi2 = squared(legs->emitted_mass), mj2 = squared(legs->emitter_mass);
    const quad mij2 = squared(legs->parent_mass);
    const quad papi = minkowski(pa, pi), papj = minkowski(pa, pj), pipj = minkowski(pi, pj);

    const quad x = (papi + papj - pipj + (mij2 - mi2 - mj2) / 2) / (papi + papj); /* 5.42 */
    const quad zi = papi / (papi + papj), zj = papj / (papi + papj);
    const reference_vector emitter = minus(pair, times(1 - x, pa)); /* 5.43 */
    return (reference_terms){.emitter = emitter,
                             .spectator = times(x, pa),
                             .variables = {1 - x, zi},
                             .factor = -1 / (minkowski(pair, pair) - mij2) / x, /* 5.40 */
                             .v = fi_kernel(legs, x, zi, zj, 2 * minkowski(emitter, pa))};
}
