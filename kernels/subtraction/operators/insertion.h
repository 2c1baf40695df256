/* I for one ordered pair, with emitter j and spectator k. At mu^2 = s, the square bracket of 6.16, 6.52 or
 * 6.66, divided by T_j^2, is
 *
 *     soft + pole / eps + (gamma_j + K_j) / T_j^2 - pi^2/3
 *          + universal + (gamma_j / T_j^2) times_gamma + spin_term.
 *
 * `soft` comes from pair.h. `pole` is the residue of Gamma_j / T_j^2: 1 for a massive emitter, and
 * gamma_j / T_j^2 for a massless one. The second line is the rest of V^NS and of Gamma_j. It is split so that
 * all flavours of the same mass can share its logarithms. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_INSERTION_H
#define DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_INSERTION_H

#include "kernels/subtraction/operators/final_cut.h"
#include "kernels/subtraction/operators/heavy.h"

typedef struct emitter_terms {
    real universal;   /* for every flavour */
    real times_gamma; /* the coefficient of gamma_j / T_j^2 */
    real spin_term;   /* only for a massive fermion, or a final-state gluon */
} emitter_terms;

/* With a = m_j^2 / s, Gamma_j of 6.29, C.11 and C.13 gives -ln a - 2 to `universal` and ln a to
 * `times_gamma`. V^NS of a squark, C.9 or C.10, is taken as universal too. Beyond its symmetric part, it is
 *
 *     -2 (ln y_+ + 1 - y_+).
 *
 * A quark or a gluino, 6.21 or 6.22, has in addition, with d = Q - m_k,
 *
 *     spin_term = ln a / 2 + (a + 1/2) ln(1 + y_+ / a) + a m_k / d + (1 - y_+) / 2.
 *
 * For a massless spectator y_+ is 1. */
KERNEL emitter_terms massive_emitter(const leg_pair *pair, const operator_leg *j, uniform m_k,
                                     const y_range *range) {
    const uniform m_j = j->mass;
    const real a = m_j * m_j * pair->inverse_s;
    const real log_a = j->log_mass2 - pair->log_s;
    emitter_terms terms = {-log_a - 2, log_a, RATIO(1, 2) * log_a};
    if (m_k == 0) {
        terms.spin_term += (a + RATIO(1, 2)) * pair->log_q2_over_m2;
        return terms;
    }
    terms.universal -= 2 * (real_log(range->y_plus) + range->complement);
    terms.spin_term += (a + RATIO(1, 2)) * log_one_plus(range->y_plus * pair->s * (1 / (m_j * m_j))) +
                       m_k * a * reciprocal(range->d) + RATIO(1, 2) * range->complement;
    return terms;
}

/* Returns the terms that a gluon, 6.24 or 6.26, has beyond a massless quark, 6.23. The light partons give
 *
 *     (kappa - 2/3) (2 T_R N_f / C_A - 1) b ln(1 - y),        b = m_k^2 / s,    y = min(y_+, cut),
 *
 * where 1 - y_+ = 2 m_k / (Q + m_k). A heavy flavour, with f = m_F^2 / s, is integrated up to
 * (p_i + p_j)^2 / s = min(y_+, 2f + (1 - 2f) cut). The logarithms of Q_aux cancel those of 6.27, and are left
 * out of both. */
KERNEL real gluon_terms(const operator_model *model, const leg_pair *pair, uniform m_k, const y_range *range,
                        uniform cut) {
    const uniform kappa_excess = m_k > 0 ? model->kappa - RATIO(2, 3) : 0;
    const real b = m_k * m_k * pair->inverse_s;
    real sum = splat(0);
    if (kappa_excess != 0)
        sum = kappa_excess * (2 * T_R / C_A * model->light_flavours - 1) * b *
              log_of_sum(real_max(range->complement, splat(1 - cut)), -real_min(range->y_plus, splat(cut)));
    for (int flavour = 0; flavour < model->heavy_flavours; flavour++) {
        const uniform m_f = model->heavy_mass[flavour];
        const real f = m_f * m_f * pair->inverse_s;
        const real p = real_min(range->y_plus, 2 * f + (1 - 2 * f) * cut);
        const real complement = real_max(range->complement, (1 - 2 * f) * (1 - cut));
        sum += T_R / C_A * heavy_integral(f, p, complement, kappa_excess, b);
    }
    return sum;
}

/* A massless emitter has the square bracket of 6.23 as `times_gamma`. An incoming one has nothing else, since
 * 6.52 gives it kappa = 2/3 and no heavy flavours. Of the cuts, only that of FF changes I. */
KERNEL emitter_terms make_emitter_terms(const operator_model *model, const leg_pair *pair,
                                        const operator_leg *j, const operator_leg *k) {
    const uniform cut = j->incoming || k->incoming ? 1 : model->alpha_cut[DIPOLAR_FF];
    emitter_terms terms = {splat(0), pair->mass_bracket, splat(0)};
    if (j->incoming)
        return terms;
    const y_range range = make_y_range(pair, j->mass, k->mass);
    if (j->mass > 0)
        terms = massive_emitter(pair, j, k->mass, &range);
    else if (j->can_be_gluon)
        terms.spin_term = gluon_terms(model, pair, k->mass, &range, cut);
    if (cut == 1)
        return terms;

    const removed_terms removed = removed_by_cut(pair, j->mass, k->mass, &range, cut);
    terms.universal -= removed.eikonal;
    terms.spin_term -= removed.spin;
    if (j->mass > 0)
        terms.universal += 2 * removed.collinear;
    else
        terms.times_gamma += removed.collinear;
    return terms;
}

/* Changes the factor taken out of a series from the paper's (4 pi)^eps / Gamma(1 - eps) to the model's, by
 *
 *     1 / Gamma(1 - eps) = Gamma(1 + eps) (1 - zeta2 eps^2) = exp(-eps gamma_E) (1 - zeta2 eps^2 / 2)
 *
 * up to O(eps^3). What is left of (4 pi)^eps exp(-eps gamma_E) acts like a change of scale. */
KERNEL laurent change_prefactor(const operator_model *model, laurent a) {
    const uniform log_4_pi_less_euler = 1.9538085820677579;
    switch (model->prefactor) {
    case DIPOLAR_PREFACTOR_PAPER:
        return a;
    case DIPOLAR_PREFACTOR_GAMMA:
        a.finite -= ZETA2 * a.double_pole;
        return a;
    case DIPOLAR_PREFACTOR_MSBAR:
        a.finite -= ZETA2 / 2 * a.double_pole;
        return a;
    case DIPOLAR_PREFACTOR_NONE:
        a.finite -= ZETA2 / 2 * a.double_pole;
        return change_scale(a, splat(log_4_pi_less_euler));
    }
    UNREACHABLE();
}

/* These are the emitter_terms at the caller's scale and with its prefactor. `universal` now includes `soft`,
 * and the pole of a massive emitter. */
typedef struct insertion_terms {
    laurent universal;
    real times_gamma, spin_term;
    bool massive;
} insertion_terms;

KERNEL void set_insertion_terms(const operator_model *model, const leg_pair *pair,
                                const emitter_terms *emitter, bool massive, real log_mu2,
                                insertion_terms *terms) {
    const real log_scale = log_mu2 - pair->log_s;
    const laurent rest = make_laurent(splat(0), splat(massive ? 1 : 0), emitter->universal);
    const laurent times_gamma = make_laurent(splat(0), splat(massive ? 0 : 1), emitter->times_gamma);
    terms->universal = change_prefactor(model, change_scale(add_laurent(pair->soft, rest), log_scale));
    terms->times_gamma = change_prefactor(model, change_scale(times_gamma, log_scale)).finite;
    terms->spin_term = emitter->spin_term;
    terms->massive = massive;
}

/* Times -alpha_s / 2 pi, this is the coefficient of T_j.T_k. */
KERNEL laurent insertion_bracket(const spin_constants *constants, const insertion_terms *terms, int spin) {
    laurent bracket = terms->universal;
    if (!terms->massive)
        bracket.single_pole += constants->gamma[spin];
    bracket.finite +=
        constants->insertion[terms->massive][spin] + constants->gamma[spin] * terms->times_gamma;
    if (spin == (terms->massive ? SPIN_FERMION : SPIN_GLUON))
        bracket.finite += terms->spin_term;
    return bracket;
}

#endif
