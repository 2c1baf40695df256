/* What depends on an unordered pair of legs alone: its logarithms and dilogarithms, and the soft part of I.
 * Both orders, all flavours, all scales, and P and K start from it. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_PAIR_H
#define DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_PAIR_H

#include "kernels/base/math/laurent.h"
#include "kernels/subtraction/operators/partons.h"

typedef struct leg_pair {
    real s, inverse_s, log_s; /* s = 2 p_j.p_k */
    real q, v;                /* Q_jk and v_jk */
    laurent soft;             /* V^S, and the part of V^NS that is symmetric */

    /* These apply where just one leg has a mass, m. Otherwise only `r` and `mass_bracket` are set, to 0. */
    real r, inverse_r, log_r; /* r = m^2 / s */
    real s_over_q2;           /* 1 / (1 + r) */
    real log_q2_over_m2;      /* ln(1 + 1/r) */
    real dilog;               /* Li2(s / Q^2) */
    real mass_bracket;        /* the square bracket of 6.23, which is minus the round one of 6.55 */
} leg_pair;

/* `soft` is V^S of 6.20 plus the terms pi^2/6 - Li2(s / Q^2) that 6.22 and 6.23 share:
 *
 *     1 / 2eps^2 + ln r / 2eps + pi^2/12 - ln^2 r / 4
 *         + ln(s / Q^2) (ln(Q^2 / m^2) - ln r) / 2 - Li2(s / Q^2).
 *
 * Q - m cancels for s << m^2, so it is replaced by s / (Q + m) in the square bracket of 6.23:
 *
 *     ln(s / Q^2) - 2 ln((Q - m) / Q) - 2m / (Q + m) = ln((Q + m)^2 / s) - 2m / (Q + m). */
KERNEL void add_one_mass(leg_pair *pair, const operator_leg *heavy) {
    const uniform m = heavy->mass;
    const real q2 = pair->s + m * m;
    pair->q = real_sqrt(q2);
    pair->r = m * m * pair->inverse_s;
    pair->inverse_r = pair->s * (1 / (m * m));
    pair->s_over_q2 = pair->s * reciprocal(q2);
    pair->log_q2_over_m2 = log_one_plus(pair->inverse_r);
    pair->mass_bracket = real_log(square(pair->q + m) * pair->inverse_s) - 2 * m * reciprocal(pair->q + m);
    pair->log_r = heavy->log_mass2 - pair->log_s;
    const real log_s_over_q2 = -pair->log_q2_over_m2 - pair->log_r;
    pair->dilog = dilog_from_logs(pair->s_over_q2, log_s_over_q2, -pair->log_q2_over_m2);
    pair->soft.double_pole = splat(RATIO(1, 2));
    pair->soft.single_pole = RATIO(1, 2) * pair->log_r;
    pair->soft.finite = RATIO(1, 2) * (ZETA2 + (pair->log_q2_over_m2 - pair->log_r) * log_s_over_q2) -
                        RATIO(1, 4) * square(pair->log_r) - pair->dilog;
}

/* ln^2(rho_n^2) / 4 + Li2(1 - rho_n^2), where complement = 1 - rho_n^2. */
KERNEL real rho_n_terms(real complement, real log_rho2) {
    return RATIO(1, 4) * square(log_rho2) + dilog_from_logs(complement, real_log(complement), log_rho2);
}

/* `soft` is V^S of 6.20 plus the symmetric terms of 6.21: its square bracket and pi^2/2. At threshold 6.20
 * and 6.21 hold opposite terms pi^2 / 6v. Reflecting Li2(rho^2) cancels them exactly, and leaves
 *
 *     pi^2/2 + (1/v) { ln rho [1/eps + ln(Q^2 / s) + 2 ln((1 + v) / 2v^2)] - 2 Li2(1 - rho^2)
 *                      - sum_{n = j,k} [ln^2(rho_n^2) / 4 + Li2(1 - rho_n^2)] }.
 *
 * 5.30 has 1 - v, which cancels for small masses. These forms of it are ratios of sums:
 *
 *     rho = 2 m_j m_k / (s (1 + v)),                      delta = 1 - rho^2 = 2v / (1 + v),
 *     rho_j^2 = rho (m_j + rho m_k) / (m_k + rho m_j),    delta_n = 1 - rho_n^2 = 2v / (1 + v + 2 m_n^2 / s),
 *
 * and rho_j rho_k = rho. */
KERNEL void add_two_masses(leg_pair *pair, uniform m_j, uniform m_k) {
    const real q2 = pair->s + (m_j * m_j + m_k * m_k);
    const real v = real_sqrt((pair->s - 2 * m_j * m_k) * (pair->s + 2 * m_j * m_k)) * pair->inverse_s;
    const real inverse_v = reciprocal(v);
    const real inverse_sum = reciprocal(1 + v);
    const real rho = 2 * m_j * m_k * pair->inverse_s * inverse_sum;
    const real delta = 2 * v * inverse_sum;
    const real log_rho = RATIO(1, 2) * log_of_sum(square(rho), -delta);

    const real delta_j = 2 * v * reciprocal(1 + v + 2 * m_j * m_j * pair->inverse_s);
    real rho_terms;
    if (m_j == m_k) {
        rho_terms = 2 * rho_n_terms(delta_j, log_rho);
    } else {
        const real delta_k = 2 * v * reciprocal(1 + v + 2 * m_k * m_k * pair->inverse_s);
        const real log_rho_j2 = log_of_sum(rho * (m_j + rho * m_k) * reciprocal(m_k + rho * m_j), -delta_j);
        rho_terms = rho_n_terms(delta_j, log_rho_j2) + rho_n_terms(delta_k, 2 * log_rho - log_rho_j2);
    }
    const real logarithm = real_log(q2 * pair->inverse_s * square(RATIO(1, 2) * (1 + v) * square(inverse_v)));
    pair->q = real_sqrt(q2);
    pair->v = v;
    pair->soft.double_pole = splat(0);
    pair->soft.single_pole = log_rho * inverse_v;
    pair->soft.finite =
        3 * ZETA2 + inverse_v * (log_rho * logarithm -
                                 2 * dilog_from_logs(delta, real_log(delta), 2 * log_rho) - rho_terms);
}

KERNEL void set_leg_pair(leg_pair *pair, const operator_leg *j, const operator_leg *k, real s) {
    pair->s = s;
    pair->inverse_s = reciprocal(s);
    pair->log_s = real_log(s);
    pair->v = splat(1);
    pair->r = pair->mass_bracket = splat(0);
    if (j->mass > 0 && k->mass > 0) {
        add_two_masses(pair, j->mass, k->mass);
    } else if (j->mass > 0 || k->mass > 0) {
        add_one_mass(pair, j->mass > 0 ? j : k);
    } else {
        pair->q = real_sqrt(s);
        pair->soft = make_laurent(splat(1), splat(0), splat(0));
    }
}

/* The rounding of s reaches v as REAL_EPSILON / v^2, however the formulas are arranged. */
KERNEL mask too_near_threshold(const leg_pair *pair) {
    return mask_not(less(splat(REAL_EPSILON * 1e12), square(pair->v)));
}

#endif
