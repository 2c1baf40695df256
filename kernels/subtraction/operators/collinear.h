/* K for an incoming parton a' and one spectator j: 6.55 to 6.62, 6.68, C.14, C.15, appendix B, and the FI, IF
 * and II cuts of docs/physics/operators.md. The coefficient of -(alpha_s / 2 pi) T_a'.T_j in K is
 *
 *     (Kbar - K_F.S. + P_reg times_p_reg) / T_a'^2 + delta^{a'g} (T_a^2 / C_A) to_gluon
 *         + delta^{aa'} [ universal + (gamma_j / T_j^2) times_gamma + spin_term
 *                         - (gamma_a / T_a^2) mass_bracket delta(1 - x) ].
 *
 * 6.55 has Kbar - K_F.S. without colour charges; sum_j T_j = -T_a' shares it among the spectators. The rest
 * is split so that all flavours of the same mass can share its logarithms.
 *
 * Throughout, t = 1 - x. The pair's s is the Born's, s = x s_ja. With r = m_j^2 / s, the paper's rescaled
 * mass is mu^2 = m_j^2 / s_ja = x r. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_COLLINEAR_H
#define DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_COLLINEAR_H

#include "kernels/subtraction/operators/heavy.h"
#include "kernels/subtraction/operators/pair.h"
#include "kernels/subtraction/operators/transitions.h"

typedef struct spectator_terms {
    real times_p_reg;         /* the logarithm that multiplies P_reg in 6.55 and 6.68 */
    real to_gluon;            /* 6.59 without its colour factor */
    distribution universal;   /* for every flavour of the spectator */
    distribution times_gamma; /* the coefficient of gamma_j / T_j^2 */
    distribution spin_term;   /* only if the spectator is a massive fermion, or a final-state gluon */
} spectator_terms;

/* 6.68. Where t > alpha, the II cut removes (P_reg + delta^{aa'} 2 T_a^2 / t) ln(t / alpha). */
KERNEL void add_incoming_spectator(const operator_model *model, const x_point *point,
                                   spectator_terms *terms) {
    terms->times_p_reg = point->log_t;
    terms->universal = scale_distribution(splat(2), plus_log_pole(point));
    terms->universal.endpoint -= 2 * ZETA2;
    if (model->alpha_cut[DIPOLAR_II] < 1) {
        const real excess = real_max(point->log_t - real_log(splat(model->alpha_cut[DIPOLAR_II])), splat(0));
        terms->times_p_reg -= excess;
        terms->universal.regular = -2 * point->inverse_t * excess;
    }
}

/* (-ln(1 - w) - w) / w^2 = 1/2 + w/3 + ..., given ln(1 - w). The series serves where the left side cancels,
 * at small w. */
KERNEL real log_remainder(real w, real log_complement) {
    real series = splat(0);
    for (int n = 8; n > 1; n--)
        series = RATIO(1, n) + w * series;
    return choose(less(real_abs(w), splat(RATIO(1, 128))), series,
                  -(log_complement + w) * reciprocal(square(w)));
}

/* The endpoints of 6.58 belong to a plus distribution g(x, mu^2) that subtracts g(x, r) over (0, 1). At a
 * fixed Born point it subtracts g(x, x r) over (eta, 1), so they gain the difference of the two integrals.
 * With span = 1 - eta and z = span (1 - r) / r, that is
 *
 *     universal    (ln span - 2 - 2 ln r) ln span + 2 Li2(-z) + 2 Li2(1 / (1 + r)) + ln^2(1 + 1/r),
 *     spin_term    [(ln(1 + z) - z / (1 + z)) / (1 - r)^2 - ln(1 + 1/r) + 1 / (1 + r)] / 2.
 *
 * For eta = 0 their sum is B.12, in a form that also holds for r >= 1. The quotient by (1 - r)^2 is 0 / 0 at
 * r = 1, so it is taken from log_remainder() at w = z / (1 + z). */
KERNEL void shift_endpoints(const leg_pair *pair, const x_point *point, spectator_terms *terms) {
    const real span_over_r = point->span * pair->inverse_r;
    const real z = span_over_r * (1 - pair->r);
    const real inverse_sum = reciprocal(span_over_r + point->eta); /* 1 / (1 + z) */
    const real log_sum = log_of_sum(span_over_r + point->eta, z);
    terms->universal.endpoint += (point->log_span - 2 - 2 * pair->log_r) * point->log_span +
                                 2 * (dilog_from_logs(-z, real_log(real_abs(z)), log_sum) + pair->dilog) +
                                 square(pair->log_q2_over_m2);
    terms->spin_term.endpoint +=
        RATIO(1, 2) * (square(span_over_r * inverse_sum) * log_remainder(z * inverse_sum, -log_sum) -
                       pair->log_q2_over_m2 + pair->s_over_q2);
}

/* With 5.58 put in, the logarithms of 2 - x in 6.58 cancel. In terms of z_+ = t / (t + mu^2),
 *
 *     times_p_reg = ln z_+,        to_gluon = 2 r ln(1 - z_+),
 *     universal = [-2 (1 - ln z_+) / t]_+ - 2 delta(t),
 *     spin_term = [t / 2(t + mu^2)^2]_+ + (1/2 + r / 2(1 + r) - r ln(1 + 1/r)) delta(t).
 *
 * `universal` alone is the squark's C.15, and with `spin_term` it is 6.58. At fixed s_ja the subtraction has
 * mu^2 = r, its value at x = 1: see 6.65. */
KERNEL void add_massive_spectator(const leg_pair *pair, const x_point *point, spectator_terms *terms) {
    const real r = pair->r;
    const real t = point->t;
    const real mu2 = point->x * r;
    const real log_complement = -log_one_plus(t * point->inverse_x * pair->inverse_r); /* ln(1 - z_+) */
    terms->times_p_reg = log_complement + point->log_t - point->log_x - pair->log_r;
    terms->to_gluon = 2 * r * log_complement;
    terms->universal =
        make_distribution(splat(0), -2 * point->inverse_t * (1 - terms->times_p_reg), splat(-2));
    terms->spin_term = make_distribution(splat(0), RATIO(1, 2) * t * square(reciprocal(t + mu2)),
                                         RATIO(1, 2) * (1 + r * pair->s_over_q2) - r * pair->log_q2_over_m2);
    if (point->fixed_born) {
        shift_endpoints(pair, point, terms);
    } else {
        terms->universal.subtraction = -2 * point->inverse_t * (1 + log_one_plus(r * point->inverse_t));
        terms->spin_term.subtraction = RATIO(1, 2) * t * square(reciprocal(t + r));
    }
}

/* Adds the heavy flavours' terms at x = 1 of 6.61, and takes out their continuum where the FI cut removes it.
 * The terms at x_+ are left to heavy_threshold(), unless x is sampled: then they are added here. */
KERNEL void add_heavy_flavours(const operator_model *model, const leg_pair *pair, const x_point *point,
                               spectator_terms *terms) {
    const mask outside = less(splat(model->alpha_cut[DIPOLAR_FI]), point->t);
    for (int flavour = 0; flavour < model->heavy_flavours; flavour++) {
        const uniform m_f = model->heavy_mass[flavour];
        const real f = m_f * m_f * pair->inverse_s;
        const real continuum = heavy_continuum(point->x * f, point->inverse_t);
        distribution term = make_distribution(choose(outside, -continuum, splat(0)),
                                              point->sampled ? continuum : splat(0), -heavy_endpoint(f));
        if (point->sampled)
            term.endpoint += heavy_continuum_integral(f, point->eta, point->span);
        terms->spin_term = add_distribution(terms->spin_term, T_R / C_A, term);
    }
}

KERNEL real heavy_x_plus(uniform m_f, const leg_pair *pair) {
    return reciprocal(1 + 4 * m_f * m_f * pair->inverse_s);
}

/* The terms at x_+ of 6.61 or B.18, for one flavour, in the units of k_bracket(). At fixed s_ja,
 * rho^2 = 1 - 4 m_F^2 / s_ja equals x_+ there, and with A of heavy.h the endpoint is
 *
 *     J^NS - (2/3) (ln(m_F^2 / s_ja) + 5/3) = (2/3) rho^3 (1 + 2 A(rho)). */
KERNEL distribution heavy_threshold(uniform m_f, const leg_pair *pair, const x_point *point) {
    const real f = m_f * m_f * pair->inverse_s;
    distribution term =
        make_distribution(splat(0), heavy_continuum(point->x * f, point->inverse_t), splat(0));
    if (point->fixed_born) {
        term.endpoint = heavy_continuum_integral(f, splat(0), splat(1));
    } else {
        const real x_plus = heavy_x_plus(m_f, pair);
        term.subtraction = heavy_continuum(x_plus * f, point->inverse_t);
        term.endpoint =
            RATIO(2, 3) * x_plus * real_sqrt(x_plus) * (1 + 2 * artanh_remainder(x_plus, 4 * f * x_plus));
    }
    return scale_distribution(splat(T_R / C_A), term);
}

/* Where t > alpha, this takes out the FI continuum of 5.58, 5.67 or C.4. As an ordinary function it is
 *
 *     (2 / t) ln(1 + 1 / (t + mu^2)) - c / t,
 *
 * with c = 2 if j is massive and c = gamma_j / T_j^2 if it is not. A massive fermion has in addition the
 * function t / 2(t + mu^2)^2 of `spin_term`. */
KERNEL void apply_fi_cut(uniform alpha, bool massive, const leg_pair *pair, const x_point *point,
                         spectator_terms *terms) {
    const mask outside = less(splat(alpha), point->t);
    const real pole = choose(outside, point->inverse_t, splat(0));
    terms->universal.regular -= 2 * pole * log_one_plus(reciprocal(point->t + point->x * pair->r));
    if (massive) {
        terms->universal.regular += 2 * pole;
        terms->spin_term.regular -= choose(outside, terms->spin_term.plus, splat(0));
    } else {
        terms->times_gamma.regular += pole;
    }
}

/* Where z_+ > alpha, the IF integral ends at z_i = alpha instead. So alpha replaces z_+ in `times_p_reg` and
 * `to_gluon`, and the soft term loses
 *
 *     (2 / t) ln(z_+ (t + alpha) / (alpha (t + z_+))) = (2 / t) ln(1 + t (z_+ - alpha) / (alpha (t + z_+))).
 *
 * The second form shows that it is finite at t = 0. */
KERNEL void apply_if_cut(uniform alpha, const leg_pair *pair, const x_point *point, spectator_terms *terms) {
    const real t = point->t;
    const real z_plus = t / (t + point->x * pair->r);
    const real excess = real_max(z_plus - alpha, splat(0));
    terms->times_p_reg = real_min(terms->times_p_reg, real_log(splat(alpha)));
    terms->to_gluon = real_max(terms->to_gluon, 2 * pair->r * log_of_sum(splat(1 - alpha), splat(-alpha)));
    terms->universal.regular -= 2 * point->inverse_t * log_one_plus(t * excess / (alpha * (t + z_plus)));
}

KERNEL spectator_terms make_spectator_terms(const operator_model *model, const leg_pair *pair,
                                            const operator_leg *j, const x_point *point) {
    const distribution none = regular_function(splat(0));
    spectator_terms terms = {splat(0), splat(0), none, none, none};
    if (j->incoming) {
        add_incoming_spectator(model, point, &terms);
        return terms;
    }
    if (j->mass > 0) {
        add_massive_spectator(pair, point, &terms);
    } else { /* 6.62 */
        terms.times_gamma = scale_distribution(splat(-1), plus_pole(point));
        terms.times_gamma.endpoint -= 1;
    }
    if (j->can_be_gluon)
        add_heavy_flavours(model, pair, point, &terms);
    if (model->alpha_cut[DIPOLAR_FI] < 1)
        apply_fi_cut(model->alpha_cut[DIPOLAR_FI], j->mass > 0, pair, point, &terms);
    if (model->alpha_cut[DIPOLAR_IF] < 1)
        apply_if_cut(model->alpha_cut[DIPOLAR_IF], pair, point, &terms);
    return terms;
}

KERNEL spectator_terms fold_spectator_terms(const x_point *point, spectator_terms terms) {
    terms.universal = fold_pieces(point, terms.universal);
    terms.times_gamma = fold_pieces(point, terms.times_gamma);
    terms.spin_term = fold_pieces(point, terms.spin_term);
    return terms;
}

/* The flavours of a pair: the spin of a', its dipolar_parent, and the spectator's spin. */
typedef struct pair_flavours {
    int spin, parent, spectator_spin;
} pair_flavours;

/* Assembles the formula at the top of this file for one choice of flavours. It takes no logarithm. */
KERNEL distribution k_bracket(const spin_constants *constants, const leg_pair *pair,
                              const transition *flavour, const spectator_terms *terms, bool massive,
                              pair_flavours of) {
    const bool same = of.parent == DIPOLAR_PARENT_SAME;
    distribution sum = flavour->k;
    sum.regular += flavour->regular * terms->times_p_reg;
    if (of.spin == SPIN_GLUON)
        sum.regular += (same ? 1 : C_F / C_A) * terms->to_gluon;
    if (!same)
        return sum;
    sum = add_distribution(sum, 1, terms->universal);
    sum.endpoint -= constants->gamma[of.spin] * pair->mass_bracket;
    if (!massive)
        sum = add_distribution(sum, constants->gamma[of.spectator_spin], terms->times_gamma);
    if (of.spectator_spin == (massive ? SPIN_FERMION : SPIN_GLUON))
        sum = add_distribution(sum, 1, terms->spin_term);
    return sum;
}

/* The coefficient of -(alpha_s / 2 pi) T_a'.T_j in P, 6.53 and 6.67, where `logarithm` is ln(s / mu_F^2). */
KERNEL distribution p_bracket(const transition *flavour, real logarithm) {
    return scale_distribution(logarithm, flavour->splitting);
}

#endif
