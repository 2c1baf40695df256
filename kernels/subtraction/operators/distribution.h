/* Distributions in x, and the functions of x that do not depend on the Born point. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_DISTRIBUTION_H
#define DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_DISTRIBUTION_H

#include "kernels/subtraction/operators/partons.h"

/* It acts on a function g as the integral of (regular + plus) g(x) - subtraction g(1), plus endpoint g(1). */
typedef struct distribution {
    real regular, plus, subtraction, endpoint;
} distribution;

KERNEL distribution make_distribution(real regular, real plus, real endpoint) {
    const distribution made = {regular, plus, plus, endpoint};
    return made;
}

KERNEL distribution regular_function(real value) { return make_distribution(value, splat(0), splat(0)); }

KERNEL distribution scale_distribution(real factor, distribution a) {
    const distribution scaled = {factor * a.regular, factor * a.plus, factor * a.subtraction,
                                 factor * a.endpoint};
    return scaled;
}

/* a + factor b */
KERNEL distribution add_multiple(distribution a, real factor, distribution b) {
    const distribution sum = {
        multiply_add(factor, b.regular, a.regular), multiply_add(factor, b.plus, a.plus),
        multiply_add(factor, b.subtraction, a.subtraction), multiply_add(factor, b.endpoint, a.endpoint)};
    return sum;
}

KERNEL distribution add_distribution(distribution a, uniform factor, distribution b) {
    return add_multiple(a, splat(factor), b);
}

/* A value of x in (eta, 1). The plus distributions subtract over that range only, so each endpoint below is
 * minus the integral of its function over (0, eta). The paper's distributions have eta = 0. */
typedef struct x_point {
    bool sampled;    /* eta > 0, and the terms at x_+ are folded into those at 1 */
    bool fixed_born; /* appendix B */
    real x, t;       /* t = 1 - x */
    real inverse_x, inverse_t, log_x, log_t;
    real eta, span, log_eta, log_span; /* span = 1 - eta */
    real jacobian;
} x_point;

KERNEL x_point make_x_point(real x, real t, bool fixed_born) {
    const real zero = splat(0);
    const x_point point = {
        false,       fixed_born, x,        t,    reciprocal(x), reciprocal(t), log_of_sum(x, -t),
        real_log(t), zero,       splat(1), zero, zero,          splat(1)};
    return point;
}

/* t = (1 - eta) random^2 smooths the logarithms at x = 1. x is found as eta + (1 - eta) (1 - random^2), since
 * 1 - t would cancel at small x. */
KERNEL x_point sample_x_point(real eta, real random) {
    const real span = 1 - eta;
    x_point point = make_x_point(eta + span * (1 - random) * (1 + random), span * square(random), true);
    point.sampled = true;
    point.eta = eta;
    point.span = span;
    point.log_eta = real_log(eta);
    point.log_span = real_log(span);
    point.jacobian = 2 * span * random;
    return point;
}

/* (1 / (1 - x))_+ */
KERNEL distribution plus_pole(const x_point *point) {
    return make_distribution(splat(0), point->inverse_t, point->log_span);
}

/* (ln(1 - x) / (1 - x))_+ */
KERNEL distribution plus_log_pole(const x_point *point) {
    return make_distribution(splat(0), point->log_t * point->inverse_t,
                             RATIO(1, 2) * square(point->log_span));
}

/* (2 / (1 - x) ln((1 - x) / x))_+, whose endpoint is ln^2(1 - eta) + 2 (Li2(1 - eta) - pi^2/6). */
KERNEL distribution plus_soft(const x_point *point) {
    const real below =
        point->sampled ? dilog_from_logs(point->span, point->log_span, point->log_eta) - ZETA2 : splat(0);
    return make_distribution(splat(0), 2 * (point->log_t - point->log_x) * point->inverse_t,
                             square(point->log_span) + 2 * below);
}

/* One sampled x estimates the action on g as
 *
 *     jacobian (regular + plus) g(x) + (endpoint - jacobian subtraction) g(1).
 *
 * Only these two combinations count, and this leaves them in `regular` and `endpoint`. */
KERNEL distribution fold_pieces(const x_point *point, distribution a) {
    return make_distribution(a.regular + a.plus, splat(0), a.endpoint - point->jacobian * a.subtraction);
}

/* A convolution with a density f has g(x) = f(eta / x) / x. These multiply f(eta) and f(eta / x). */
typedef struct density_weights {
    real at_eta, shifted;
} density_weights;

KERNEL density_weights weigh(const x_point *point, distribution folded) {
    const density_weights weights = {folded.endpoint, point->jacobian * point->inverse_x * folded.regular};
    return weights;
}

#endif
