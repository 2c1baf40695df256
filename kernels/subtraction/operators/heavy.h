/* g -> Q Qbar for one flavour of {m_F}, over T_R. Everything is a function of the velocity beta of the quarks
 * in their pair's frame, and of f = m_F^2 / s. See docs/physics/operators.md. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_HEAVY_H
#define DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_HEAVY_H

#include "kernels/subtraction/operators/partons.h"

/* A(y) = (artanh y - y - y^3/3) / y^3 = y^2/5 + y^4/7 + ..., given y^2 and 1 - y^2. The series serves where
 * the closed form cancels. */
OUTLINED_IN_RESCUE real artanh_remainder(real y2, real complement) {
    real series = splat(0);
    for (int n = 13; n > 0; n--)
        series = y2 * (RATIO(1, 2 * n + 3) + series);
    const real y = real_sqrt(y2);
    const real artanh = RATIO(1, 2) * real_log(square(1 + y) * reciprocal(complement));
    return choose(less(y2, splat(RATIO(1, 16))), series, (artanh - y) * reciprocal(y * y2) - RATIO(1, 3));
}

/* The bracket that multiplies kappa - 2/3 in 5.36 and 6.24, where beta is rho_1 and complement = 1 - p. A
 * heavy spectator makes it of the order of p and divides it by p, so it is written with every term of that
 * order:
 *
 *     rho_2^3 ln((rho_2 - beta) / (rho_2 + beta)) - ln((1 - beta) / (1 + beta)) - 8 f beta
 *         = -8 f beta - (rho_2^3 - 1) L - 2 ln((rho_2 + beta) / (1 + beta)) + ln(1 - p),
 *
 * with L = ln((rho_2 + beta)^2 p / (4f (1 - p))) and rho_2 - 1 = -4f / (1 + rho_2). */
KERNEL real heavy_kappa_term(real f, real beta, real p, real complement) {
    const real rho_2 = real_sqrt(1 - 4 * f);
    const real rho_2_minus_1 = -4 * f * reciprocal(1 + rho_2);
    const real p_over_complement = p * reciprocal(complement);
    return -8 * f * beta -
           rho_2_minus_1 * (1 + rho_2 + square(rho_2)) *
               real_log(square(rho_2 + beta) * p_over_complement * reciprocal(4 * f)) -
           2 * log_one_plus(rho_2_minus_1 * reciprocal(1 + beta)) - log_one_plus(p_over_complement);
}

/* One flavour's terms of 6.24, from the integral 5.36 up to (p_i + p_j)^2 = p s. Without a cut, p = y_+. With
 * beta^2 = 1 - 4f / p and b = m_k^2 / s they are
 *
 *     (2/3) beta^3 (2 A(beta) + 1 - p) + 2 (kappa - 2/3) b heavy_kappa_term,
 *
 * which unlike the printed form does not cancel at threshold. Below threshold they are 0. */
KERNEL real heavy_integral(real f, real p, real complement, uniform kappa_excess, real b) {
    const real one_minus_beta2 = 4 * f * reciprocal(p);
    const real beta = real_sqrt(real_max(1 - one_minus_beta2, splat(0)));
    real sum = beta * square(beta) * RATIO(2, 3) *
               (2 * artanh_remainder(square(beta), one_minus_beta2) + complement);
    if (kappa_excess != 0)
        sum += 2 * kappa_excess * b * heavy_kappa_term(f, beta, p, complement);
    return choose(less(one_minus_beta2, splat(1)), sum, splat(0));
}

/* With a massless spectator and no cut, that is the term of 6.26, and minus the term at x = 1 in 6.61. */
KERNEL real heavy_endpoint(real f) { return heavy_integral(f, splat(1), splat(0), 0, splat(0)); }

/* 5.62 is J_QQbar = beta (1 - beta^2 / 3) / t, with t = 1 - x and beta^2 = 1 - 4 mu^2 / t; 0 above x_+. */
KERNEL real heavy_continuum(real mu2, real inverse_t) {
    const real beta2 = real_max(1 - 4 * mu2 * inverse_t, splat(0));
    return real_sqrt(beta2) * (1 - RATIO(1, 3) * beta2) * inverse_t;
}

/* At a fixed Born point mu^2 = x f and x_+ = 1 / (1 + 4f). The integral of J_QQbar from eta to x_+ is then
 *
 *     (2/3) beta^3 (x_+ + (3 x_+ - 1) A(beta sqrt(x_+))),        beta^2 = 1 - 4 f eta / span,
 *
 * where span = 1 - eta. For eta = 0 this is B.14 plus B.15, whose printed forms cancel for a large mass. */
KERNEL real heavy_continuum_integral(real f, real eta, real span) {
    const real x_plus = reciprocal(1 + 4 * f);
    const real four_f_over_span = 4 * f * reciprocal(span);
    const real beta2 = real_max(1 - eta * four_f_over_span, splat(0));
    const real remainder = artanh_remainder(beta2 * x_plus, four_f_over_span * x_plus);
    return real_sqrt(beta2) * beta2 * RATIO(2, 3) * (x_plus + remainder * (3 * x_plus - 1));
}

#endif
