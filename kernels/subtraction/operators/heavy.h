/* g -> Q Qbar for one flavour of {m_F}, over T_R. Everything is a function of the velocity beta of the quarks
 * in their pair's frame, and of f = m_F^2 / s. See docs/alpha-cuts.md. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_HEAVY_H
#define DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_HEAVY_H

#include "kernels/subtraction/operators/partons.h"

/* (artanh y - y - y^3/3) / y^3, from y^2 and 1 - y^2. */
OUTLINED_IN_RESCUE real artanh_remainder(real y2, real complement) {
    real series = splat(0);
    for (int n = 13; n > 0; n--)
        series = y2 * (RATIO(1, 2 * n + 3) + series);
    const real y = real_sqrt(y2);
    const real artanh = RATIO(1, 2) * real_log(square(1 + y) * reciprocal(complement));
    return choose(less(y2, splat(RATIO(1, 16))), series, (artanh - y) * reciprocal(y * y2) - RATIO(1, 3));
}

/* The bracket that multiplies kappa - 2/3 in 5.36 and 6.24, with the limit p. It is of the order of p, as is
 * each term here, and is divided by p when the spectator is heavy. */
KERNEL real heavy_kappa_term(real f, real beta, real p, real complement) {
    const real rho_2 = real_sqrt(1 - 4 * f);
    const real shortfall = -4 * f * reciprocal(1 + rho_2); /* rho_2 - 1 */
    const real odds = p * reciprocal(complement);
    return -8 * f * beta -
           shortfall * (1 + rho_2 + square(rho_2)) *
               real_log(square(rho_2 + beta) * odds * reciprocal(4 * f)) -
           2 * log_one_plus(shortfall * reciprocal(1 + beta)) - log_one_plus(odds);
}

/* The FF integral 5.36 up to (p_i + p_j)^2 = p s, where complement = 1 - p and b = m_k^2 / s. */
KERNEL real heavy_integral(real f, real p, real complement, uniform kappa_excess, real b) {
    const real slowness = 4 * f * reciprocal(p);
    const real beta = real_sqrt(real_max(1 - slowness, splat(0)));
    real sum =
        beta * square(beta) * RATIO(2, 3) * (2 * artanh_remainder(square(beta), slowness) + complement);
    if (kappa_excess != 0)
        sum += 2 * kappa_excess * b * heavy_kappa_term(f, beta, p, complement);
    return choose(less(slowness, splat(1)), sum, splat(0));
}

/* Its value for a massless spectator and no cut, 6.26: also minus the term at x = 1 in 6.61. */
KERNEL real heavy_endpoint(real f) { return heavy_integral(f, splat(1), splat(0), 0, splat(0)); }

/* J_QQbar of 5.62, with t = 1 - x; 0 above x_+. */
KERNEL real heavy_continuum(real mu2, real inverse_t) {
    const real beta2 = real_max(1 - 4 * mu2 * inverse_t, splat(0));
    return real_sqrt(beta2) * (1 - RATIO(1, 3) * beta2) * inverse_t;
}

/* Its integral from eta to x_+ at a fixed Born point, where span = 1 - eta. For eta = 0, B.14 plus B.15. */
KERNEL real heavy_continuum_integral(real f, real eta, real span) {
    const real x_plus = reciprocal(1 + 4 * f);
    const real odds = 4 * f * reciprocal(span);
    const real beta2 = real_max(1 - eta * odds, splat(0));
    const real remainder = artanh_remainder(beta2 * x_plus, odds * x_plus);
    return real_sqrt(beta2) * beta2 * RATIO(2, 3) * (x_plus + remainder * (3 * x_plus - 1));
}

#endif
