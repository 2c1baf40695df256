/* The range of y in an FF dipole, and the part of its integral that the cut y <= alpha removes. The
 * derivation is in docs/alpha-cuts.md. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_FINAL_CUT_H
#define DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_FINAL_CUT_H

#include "kernels/subtraction/operators/pair.h"

/* For an emitter j that keeps its mass. */
typedef struct y_range {
    real d;          /* Q - m_k */
    real y_plus;     /* 5.13 */
    real complement; /* 1 - y_+ */
} y_range;

KERNEL y_range make_y_range(const leg_pair *pair, uniform m_j, uniform m_k) {
    y_range range = {pair->q, splat(1), splat(0)};
    if (m_k > 0) {
        const real excess = (pair->s - 2 * m_j * m_k) * reciprocal(pair->q + (m_j + m_k)); /* Q - m_j - m_k */
        range.d = excess + m_j;
        range.y_plus = excess * (excess + 2 * m_j) * pair->inverse_s;
        range.complement = 2 * m_k * range.d * pair->inverse_s;
    }
    return range;
}

/* Twice the eikonal integral 5.26 over y > alpha. In the frame of Q, u and xi are the two light-cone
 * fractions of p_i + p_j at y = alpha, and u_0 and xi_0 those at y = 0. */
KERNEL real eikonal_above(const leg_pair *pair, uniform m_j, uniform m_k, real alpha, real width) {
    const real a = m_j * m_j * pair->inverse_s;
    const real unit = reciprocal(1 + a + m_k * m_k * pair->inverse_s); /* s / Q^2 */
    const real root = real_sqrt(width * (1 - alpha + 2 * m_k * (pair->q + m_k) * pair->inverse_s));
    const real xi = RATIO(1, 2) * unit * (1 + 2 * a + alpha + root);
    const real xi_0 = RATIO(1, 2) * unit * (1 + 2 * a + pair->v);
    const real u = unit * (a + alpha) / xi;
    real sum = RATIO(1, 2) * log_one_plus(unit * root / u) * real_log(u * xi * square(xi_0 / (unit * alpha)));
    if (m_j > 0) {
        const real u_0 = unit * a / xi_0;
        sum += dilog(u_0 / xi) - dilog(u_0 / u);
    }
    if (m_k > 0)
        sum += dilog(xi) - dilog(u) - dilog(xi / xi_0) + dilog(u / xi_0);
    return 2 * sum / pair->v;
}

/* The integral over y > alpha is  eikonal - c collinear,  plus `spin` for a massive fermion. The factor c is
 * 2 for a massive emitter and gamma / T^2 for a massless one. */
typedef struct removed_terms {
    real eikonal, collinear, spin;
} removed_terms;

KERNEL removed_terms removed_by_cut(const leg_pair *pair, uniform m_j, uniform m_k, const y_range *range,
                                    uniform cut) {
    const real alpha = real_min(splat(cut), range->y_plus);
    const real width = range->y_plus - alpha;
    removed_terms removed = {
        choose(less(splat(0), width), eikonal_above(pair, m_j, m_k, alpha, width), splat(0)),
        log_one_plus(width / alpha) - width, splat(0)};
    if (m_j > 0) {
        const real a = m_j * m_j * pair->inverse_s;
        const real growth = width / (a + alpha);
        removed.spin = RATIO(1, 2) * ((1 + 2 * a) * log_one_plus(growth) - width -
                                      a * (1 + a) * growth / (a + range->y_plus));
    }
    return removed;
}

#endif
