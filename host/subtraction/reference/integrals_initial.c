/* Sections 5.2.3 and 5.3.3, C.4 to C.7, and the II integrals that 6.66 to 6.68 imply.
 *
 * The paper's (1/(1 - x))_+ h(x) is taken as [h(1)/(1 - x)]_+ plus the regular (h(x) - h(1))/(1 - x). */
#include "host/subtraction/reference/integrals.h"

void dp_reference_j_gq(bool squark, quad x, quad mu2, quad *plus, quad *regular) {
    const quad at_one = quad_log(1 + mu2);
    *plus = (squark ? 0 : (1 - x) / (2 * squared(1 - x + mu2))) - 2 / (1 - x) * (1 + quad_log(1 - x + mu2)) +
            2 / (1 - x) * at_one;
    *regular = 2 / (1 - x) * (quad_log(2 + mu2 - x) - at_one);
}

quad dp_reference_j_qq(quad x, quad mu2) {
    const quad root = 1 - 4 * mu2 / (1 - x);
    return root > 0 ? 2 * (1 - x + 2 * mu2) / (3 * squared(1 - x)) * quad_sqrt(root) : 0;
}

quad dp_reference_j_qq_nonsingular(quad mu2) {
    const quad root = quad_sqrt(1 - 4 * mu2);
    return 10 * (1 - root) / 9 - 8 * mu2 * root / 9 + 4 * quad_log((1 + root) / 2) / 3;
}

/* 5.59 and 5.60 */
static reference_series quark_endpoint(quad mu2) {
    const quad log_sum = quad_log(1 + mu2);
    reference_series sum = series_add(series(1, QUAD(1.5) - log_sum, QUAD(3.5) - PI2 / 2), -1,
                                      series_power(series(1, QUAD(0.5), PI2 / 6 + 2), quad_sqrt(mu2)));
    if (mu2 > 0)
        sum.c[2] += squared(log_sum) / 2 - 2 * quad_log(mu2) * log_sum - 4 * dp_reference_dilog(-mu2) +
                    log_sum / 2 + mu2 / (2 * (1 + mu2));
    return sum;
}

/* C.5 to C.7 */
static reference_series squark_endpoint(quad mu2) {
    const quad log_sum = quad_log(1 + mu2);
    reference_series sum = series_add(series(1, 2 - log_sum, 4 - PI2 / 6 - PI2 / 3), -1,
                                      series_power(series(1, 1, PI2 / 6 + 2), quad_sqrt(mu2)));
    sum.c[2] +=
        PI2 / 3 - 2 * dp_reference_dilog(1 / (1 + mu2)) - 2 * dp_reference_dilog(-mu2) - squared(log_sum) / 2;
    return sum;
}

/* 5.56, 5.57 and 5.66 */
reference_distribution dp_reference_fi_integral(dipolar_splitting splitting, quad x, quad mu2) {
    quad regular = 0;
    quad plus = 0;
    quad x_plus = 1;
    reference_series endpoint = series(0, 0, 0);
    if (splitting == DIPOLAR_GLUON_TO_GLUONS) {
        plus = 2 / (1 - x) * quad_log(1 / (1 - x)) - 11 / (6 * (1 - x));
        regular = 2 / (1 - x) * quad_log(2 - x);
        endpoint = series(1, (quad)11 / 6, (quad)67 / 18 - PI2 / 2);
    } else if (splitting != DIPOLAR_GLUON_TO_QUARKS) {
        const bool squark = splitting == DIPOLAR_SQUARK_TO_GLUON_SQUARK;
        dp_reference_j_gq(squark, x, mu2, &plus, &regular);
        endpoint = squark ? squark_endpoint(mu2) : quark_endpoint(mu2);
    } else if (4 * mu2 < 1) {
        const reference_series pole = series(0, -(quad)2 / 3, 0);
        x_plus = 1 - 4 * mu2;
        plus = dp_reference_j_qq(x, mu2);
        endpoint = series_add(pole, -1, series_power(pole, quad_sqrt(mu2)));
        endpoint.c[2] += -(quad)10 / 9 + dp_reference_j_qq_nonsingular(mu2);
    } else {
        x_plus = 0;
    }
    const quad colour = splitting_colour(splitting);
    return (reference_distribution){series(0, 0, colour * regular), series(0, 0, colour * plus),
                                    series_times(colour, endpoint), x_plus};
}

quad dp_reference_fi_removed(dipolar_splitting splitting, quad x, quad mu2, quad alpha) {
    if (1 - x <= alpha)
        return 0;
    const reference_distribution whole = dp_reference_fi_integral(splitting, x, mu2);
    return whole.regular.c[2] + whole.plus.c[2];
}

reference_transition dp_reference_transition(dipolar_splitting splitting, quad x) {
    switch (splitting) {
    case DIPOLAR_QUARK_IN_GLUON_OUT:
        return (reference_transition){true, false, CF, -CF * (1 + x), CF * (1 - x)};
    case DIPOLAR_QUARK_IN_QUARK_OUT:
        return (reference_transition){false, true, CF, CF * (1 + squared(1 - x)) / x, CF * x};
    case DIPOLAR_GLUON_IN_QUARK_OUT:
        return (reference_transition){false, false, CA, TR * (squared(x) + squared(1 - x)),
                                      2 * TR * x * (1 - x)};
    default:
        return (reference_transition){true, true, CA, 2 * CA * ((1 - x) / x - 1 + x * (1 - x)), 0};
    }
}

/* 5.90, with 5.94 */
static reference_distribution massless_part(const reference_transition *ab, quad x) {
    reference_distribution sum = {
        .regular = series(0, -ab->regular, ab->regular * quad_log(1 - x) + ab->prime), .x_plus = 1};
    if (ab->diagonal) {
        sum.regular.c[2] -= 2 * ab->casimir * quad_log(2 - x) / (1 - x);
        sum.plus = series(0, -2 * ab->casimir / (1 - x), 4 * ab->casimir * quad_log(1 - x) / (1 - x));
        /* The gamma_a / eps cancels that in P^ab. */
        sum.endpoint = series(ab->casimir, 0, ab->casimir * PI2 / 6);
    }
    return sum;
}

/* 5.88 */
reference_distribution dp_reference_if_integral(dipolar_splitting splitting, quad x, quad mu2) {
    const reference_transition ab = dp_reference_transition(splitting, x);
    reference_distribution sum = massless_part(&ab, x);
    sum.regular.c[2] += ab.regular * quad_log((1 - x) / (1 - x + mu2));
    if (ab.to_gluon && mu2 > 0)
        sum.regular.c[2] += ab.casimir * 2 * mu2 / x * quad_log(mu2 / (1 - x + mu2));
    if (ab.diagonal) {
        const quad log_sum = quad_log(1 + mu2);
        sum.plus.c[2] -= 2 * ab.casimir / (1 - x) * log_sum;
        sum.regular.c[2] += 2 * ab.casimir / (1 - x) * (quad_log((2 - x) / (2 - x + mu2)) + log_sum);
        sum.endpoint = series_add(
            sum.endpoint, ab.casimir,
            series(0, log_sum, squared(log_sum) / 2 + 2 * dp_reference_dilog(1 / (1 + mu2)) - PI2 / 3));
    }
    return sum;
}

reference_distribution dp_reference_ii_integral(dipolar_splitting splitting, quad x) {
    const reference_transition ab = dp_reference_transition(splitting, x);
    reference_distribution sum = massless_part(&ab, x);
    sum.regular.c[2] += ab.regular * quad_log(1 - x);
    if (ab.diagonal) {
        sum.regular.c[2] += 2 * ab.casimir * quad_log(2 - x) / (1 - x);
        sum.endpoint.c[2] -= ab.casimir * PI2 / 3;
    }
    return sum;
}

typedef struct if_point {
    dipolar_splitting splitting;
    quad x, mu2;
} if_point;

/* The integrand of 5.87: 5.81, 5.82, 5.84 or 5.86 over 8 pi alpha_s z_i. It takes z_j / z_i, in which both
 * the soft end and the cut-off by the spectator's mass are resolved. */
static quad if_integrand(quad ratio, const void *context) {
    const if_point *const point = context;
    const quad x = point->x;
    const quad z_i = 1 / (1 + ratio);
    const quad z_j = ratio * z_i;
    switch (point->splitting) {
    case DIPOLAR_QUARK_IN_GLUON_OUT:
        return z_i * CF * (2 / (2 - x - z_j) - 1 - x);
    case DIPOLAR_GLUON_IN_QUARK_OUT:
        return z_i * TR * (1 - 2 * x * (1 - x));
    case DIPOLAR_QUARK_IN_QUARK_OUT:
        return z_i * CF * (x + 2 * (1 - x) / x - 2 * point->mu2 / x * z_i / z_j);
    default:
        return z_i * 2 * CA *
               (1 / (2 - x - z_j) - 1 + x * (1 - x) + (1 - x) / x - point->mu2 / x * z_i / z_j);
    }
}

quad dp_reference_if_removed(dipolar_splitting splitting, quad x, quad mu2, quad alpha) {
    const if_point point = {splitting, x, mu2};
    /* Without a mass the range starts at 0, where the integrand is finite. */
    const quad lowest = mu2 > 0 ? mu2 / (1 - x) : QUAD(1e-24);
    return dp_reference_integrate(if_integrand, &point, lowest, (1 - alpha) / alpha);
}

/* The II dipoles are P^ab(x) / v, for v = p_a.p_i / p_a.p_b up to 1 - x. */
quad dp_reference_ii_removed(dipolar_splitting splitting, quad x, quad alpha) {
    const reference_transition ab = dp_reference_transition(splitting, x);
    const quad whole = ab.regular + (ab.diagonal ? 2 * ab.casimir / (1 - x) : 0);
    return 1 - x > alpha ? whole * quad_log((1 - x) / alpha) : 0;
}
