/* The range of y in an FF dipole, and the part of its integral that the cut y <= alpha removes. The
 * derivation is in docs/physics/operators.md. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_FINAL_CUT_H
#define DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_FINAL_CUT_H

#include "kernels/subtraction/operators/pair.h"

/* The range of y for an emitter j that keeps its mass. With d = Q - m_k, 5.13 reads
 *
 *     y_+ = (d - m_j) (d + m_j) / s,        1 - y_+ = 2 m_k d / s,
 *
 * and d - m_j = (s - 2 m_j m_k) / (Q + m_j + m_k) does not cancel for a heavy spectator. */
typedef struct y_range {
    real d, y_plus;
    real complement; /* 1 - y_+ */
} y_range;

KERNEL y_range make_y_range(const leg_pair *pair, uniform m_j, uniform m_k) {
    y_range range = {pair->q, splat(1), splat(0)};
    if (m_k > 0) {
        const real excess = (pair->s - 2 * m_j * m_k) * reciprocal(pair->q + (m_j + m_k)); /* d - m_j */
        range.d = excess + m_j;
        range.y_plus = excess * (excess + 2 * m_j) * pair->inverse_s;
        range.complement = 2 * m_k * range.d * pair->inverse_s;
    }
    return range;
}

/* Twice the eikonal integral 5.26 over y > alpha, where width = y_+ - alpha. With a = m_j^2 / s, the two
 * light-cone fractions of p_i + p_j in the frame of Q are
 *
 *     xi, u = (s / Q^2) (1 + 2a + y +- w) / 2,        w^2 = (y_+ - y) (1 - y + 2 m_k (Q + m_k) / s).
 *
 * The smaller one would cancel, so it comes from xi u = (s / Q^2) (a + y). With xi and u at y = alpha, and
 * xi_0 and u_0 at y = 0, the integral is
 *
 *     (2/v) { ln(xi / u) ln(xi_0 sqrt(xi u) Q^2 / (alpha s))
 *             + [Li2(u_0 / t) - Li2(t / xi_0) + Li2(t)] from t = u to xi }. */
KERNEL real eikonal_above(const leg_pair *pair, uniform m_j, uniform m_k, real alpha, real width) {
    const real a = m_j * m_j * pair->inverse_s;
    const real s_over_q2 = reciprocal(1 + a + m_k * m_k * pair->inverse_s);
    const real w = real_sqrt(width * (1 - alpha + 2 * m_k * (pair->q + m_k) * pair->inverse_s));
    const real xi = RATIO(1, 2) * s_over_q2 * (1 + 2 * a + alpha + w);
    const real xi_0 = RATIO(1, 2) * s_over_q2 * (1 + 2 * a + pair->v);
    const real u = s_over_q2 * (a + alpha) / xi;
    real sum =
        RATIO(1, 2) * log_one_plus(s_over_q2 * w / u) * real_log(u * xi * square(xi_0 / (s_over_q2 * alpha)));
    if (m_j > 0) {
        const real u_0 = s_over_q2 * a / xi_0;
        sum += dilog(u_0 / xi) - dilog(u_0 / u);
    }
    if (m_k > 0)
        sum += dilog(xi) - dilog(u) - dilog(xi / xi_0) + dilog(u / xi_0);
    return 2 * sum / pair->v;
}

/* The integral of a dipole over y > alpha is eikonal - c collinear, plus `spin` for a massive fermion. The
 * factor c is 2 for a massive emitter and gamma / T^2 for a massless one. With D = y_+ - alpha,
 *
 *     collinear = ln(y_+ / alpha) - D,
 *     spin = [(1 + 2a) ln((a + y_+) / (a + alpha)) - D - a (1 + a) D / ((a + alpha) (a + y_+))] / 2. */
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
