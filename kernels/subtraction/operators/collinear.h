/* K for an incoming parton a' and one spectator: 6.55 to 6.62, 6.68, C.14, C.15, appendix B, and the FI, IF
 * and II cuts of docs/alpha-cuts.md. The pair's s is the Born's, x s_ja. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_COLLINEAR_H
#define DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_COLLINEAR_H

#include "kernels/subtraction/operators/heavy.h"
#include "kernels/subtraction/operators/pair.h"
#include "kernels/subtraction/operators/transitions.h"

/* As in emitter_terms, the flavours enter only through coefficients. */
typedef struct spectator_terms {
    real logarithm; /* times P_reg */
    real to_gluon;  /* times T_a^2, where a' is a gluon */

    /* Times T_a^2, where a = a': */
    distribution common;
    distribution per_gamma; /* times the spectator's gamma / T^2 */
    distribution own;       /* for a massive fermion or a final-state gluon as spectator */
} spectator_terms;

/* 6.68 */
KERNEL void add_incoming_spectator(const operator_model *model, const x_point *point,
                                   spectator_terms *terms) {
    terms->logarithm = point->log_t;
    terms->common = scale_distribution(splat(2), plus_log_pole(point));
    terms->common.endpoint -= 2 * ZETA2;
    if (model->alpha_cut[DIPOLAR_II] < 1) {
        const real excess = real_max(point->log_t - real_log(splat(model->alpha_cut[DIPOLAR_II])), splat(0));
        terms->logarithm -= excess;
        terms->common.regular = -2 * point->inverse_t * excess;
    }
}

/* (-ln(1 - w) - w) / w^2 */
KERNEL real log_remainder(real w, real log_complement) {
    real series = splat(0);
    for (int n = 8; n > 1; n--)
        series = RATIO(1, n) + w * series;
    return choose(less(real_abs(w), splat(RATIO(1, 128))), series,
                  -(log_complement + w) * reciprocal(square(w)));
}

/* The endpoints gain the plus functions' integral over (eta, 1) at a fixed Born point, less that over (0, 1)
 * at fixed s_ja. For eta = 0 this is B.12, in a form that also holds for r >= 1. */
KERNEL void shift_endpoints(const leg_pair *pair, const x_point *point, spectator_terms *terms) {
    const real fraction = point->span * pair->inverse_r;
    const real z = fraction * (1 - pair->r);
    const real inverse_sum = reciprocal(fraction + point->eta); /* 1 / (1 + z) */
    const real log_sum = log_of_sum(fraction + point->eta, z);
    terms->common.endpoint += (point->log_span - 2 - 2 * pair->log_r) * point->log_span +
                              2 * (dilog_from_logs(-z, real_log(real_abs(z)), log_sum) + pair->dilog) +
                              square(pair->log_ratio);
    terms->own.endpoint +=
        RATIO(1, 2) * (square(fraction * inverse_sum) * log_remainder(z * inverse_sum, -log_sum) -
                       pair->log_ratio + pair->fraction);
}

/* 6.58 to 6.60 and C.15, whose logarithms of 2 - x cancel. z_+ is (1 - x) / (1 - x + mu^2). */
KERNEL void add_massive_spectator(const leg_pair *pair, const x_point *point, spectator_terms *terms) {
    const real r = pair->r;
    const real t = point->t;
    const real mu2 = point->x * r;
    const real log_complement = -log_one_plus(t * point->inverse_x * pair->inverse_r); /* ln(1 - z_+) */
    terms->logarithm = log_complement + point->log_t - point->log_x - pair->log_r;
    terms->to_gluon = 2 * r * log_complement;
    terms->common = make_distribution(splat(0), -2 * point->inverse_t * (1 - terms->logarithm), splat(-2));
    terms->own = make_distribution(splat(0), RATIO(1, 2) * t * square(reciprocal(t + mu2)),
                                   RATIO(1, 2) * (1 + r * pair->fraction) - r * pair->log_ratio);
    if (point->fixed_born) {
        shift_endpoints(pair, point, terms);
    } else {
        terms->common.subtraction = -2 * point->inverse_t * (1 + log_one_plus(r * point->inverse_t));
        terms->own.subtraction = RATIO(1, 2) * t * square(reciprocal(t + r));
    }
}

/* The heavy flavours of 6.61, but for what heavy_threshold() gives. */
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
        terms->own = add_distribution(terms->own, T_R / C_A, term);
    }
}

KERNEL real heavy_x_plus(uniform m_f, const leg_pair *pair) {
    return reciprocal(1 + 4 * m_f * m_f * pair->inverse_s);
}

/* The terms at x_+ of 6.61 or B.18, for one flavour, in the units of k_bracket(). */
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

/* Takes out the FI continuum, 5.58, 5.67 or C.4, where 1 - x > alpha. */
KERNEL void apply_fi_cut(uniform alpha, bool massive, const leg_pair *pair, const x_point *point,
                         spectator_terms *terms) {
    const mask outside = less(splat(alpha), point->t);
    const real pole = choose(outside, point->inverse_t, splat(0));
    terms->common.regular -= 2 * pole * log_one_plus(reciprocal(point->t + point->x * pair->r));
    if (massive) {
        terms->common.regular += 2 * pole;
        terms->own.regular -= choose(outside, terms->own.plus, splat(0));
    } else {
        terms->per_gamma.regular += pole;
    }
}

/* Ends the IF integral at z_i = alpha, where z_+ is larger. */
KERNEL void apply_if_cut(uniform alpha, const leg_pair *pair, const x_point *point, spectator_terms *terms) {
    const real t = point->t;
    const real z_plus = t / (t + point->x * pair->r);
    const real excess = real_max(z_plus - alpha, splat(0));
    terms->logarithm = real_min(terms->logarithm, real_log(splat(alpha)));
    terms->to_gluon = real_max(terms->to_gluon, 2 * pair->r * log_of_sum(splat(1 - alpha), splat(-alpha)));
    terms->common.regular -= 2 * point->inverse_t * log_one_plus(t * excess / (alpha * (t + z_plus)));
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
        terms.per_gamma = scale_distribution(splat(-1), plus_pole(point));
        terms.per_gamma.endpoint -= 1;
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
    terms.common = fold_pieces(point, terms.common);
    terms.per_gamma = fold_pieces(point, terms.per_gamma);
    terms.own = fold_pieces(point, terms.own);
    return terms;
}

/* The flavours of a pair: the spin of a', its dipolar_parent, and the spectator's spin. */
typedef struct pair_flavours {
    int spin, parent, spectator_spin;
} pair_flavours;

/* Times -alpha_s / 2 pi, this is the coefficient of T_a'.T_j in K. It takes no logarithm. Colour conservation
 * shares the terms without colour charges among the spectators. */
KERNEL distribution k_bracket(const spin_constants *constants, const leg_pair *pair,
                              const transition *flavour, const spectator_terms *terms, bool massive,
                              pair_flavours is) {
    const bool same = is.parent == DIPOLAR_PARENT_SAME;
    distribution sum = flavour->k;
    sum.regular += flavour->regular * terms->logarithm;
    if (is.spin == SPIN_GLUON)
        sum.regular += (same ? 1 : C_F / C_A) * terms->to_gluon;
    if (!same)
        return sum;
    sum = add_distribution(sum, 1, terms->common);
    sum.endpoint -= constants->gamma[is.spin] * pair->recoil;
    if (!massive)
        sum = add_distribution(sum, constants->gamma[is.spectator_spin], terms->per_gamma);
    if (is.spectator_spin == (massive ? SPIN_FERMION : SPIN_GLUON))
        sum = add_distribution(sum, 1, terms->own);
    return sum;
}

/* The same for P: 6.53 and 6.67, with the logarithm of s / mu_F^2. */
KERNEL distribution p_bracket(const transition *flavour, real logarithm) {
    return scale_distribution(logarithm, flavour->splitting);
}

#endif
