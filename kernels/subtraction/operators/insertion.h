/* I for one ordered pair: the square bracket of 6.16, 6.52 or 6.66 over T_j^2. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_INSERTION_H
#define DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_INSERTION_H

#include "kernels/subtraction/operators/final_cut.h"
#include "kernels/subtraction/operators/heavy.h"

/* The rest of V^NS and the finite part of Gamma, at mu^2 = s. The flavour enters only through coefficients.
 */
typedef struct emitter_terms {
    real common;
    real per_gamma; /* times gamma / T^2 */
    real own;       /* for a massive fermion, or a final-state gluon */
} emitter_terms;

/* 6.21, 6.22, 6.29, C.9 to C.13 */
KERNEL emitter_terms massive_emitter(const leg_pair *pair, const operator_leg *j, uniform m_k,
                                     const y_range *range) {
    const uniform m_j = j->mass;
    const real a = m_j * m_j * pair->inverse_s;
    const real log_a = j->log_mass2 - pair->log_s;
    emitter_terms terms = {-log_a - 2, log_a, RATIO(1, 2) * log_a};
    if (m_k == 0) {
        terms.own += (a + RATIO(1, 2)) * pair->log_ratio;
        return terms;
    }
    terms.common -= 2 * (real_log(range->y_plus) + range->complement);
    terms.own += (a + RATIO(1, 2)) * log_one_plus(range->y_plus * pair->s * (1 / (m_j * m_j))) +
                 m_k * a * reciprocal(range->d) + RATIO(1, 2) * range->complement;
    return terms;
}

/* What 6.24 and 6.26 have beyond 6.23, within the cut: the term in kappa, and the heavy flavours. */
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

KERNEL emitter_terms make_emitter_terms(const operator_model *model, const leg_pair *pair,
                                        const operator_leg *j, const operator_leg *k) {
    const uniform cut = j->incoming || k->incoming ? 1 : model->alpha_cut[DIPOLAR_FF];
    emitter_terms terms = {splat(0), pair->recoil, splat(0)};
    if (j->incoming)
        return terms;
    const y_range range = make_y_range(pair, j->mass, k->mass);
    if (j->mass > 0)
        terms = massive_emitter(pair, j, k->mass, &range);
    else if (j->can_be_gluon)
        terms.own = gluon_terms(model, pair, k->mass, &range, cut);
    if (cut == 1)
        return terms;

    const removed_terms removed = removed_by_cut(pair, j->mass, k->mass, &range, cut);
    terms.common -= removed.eikonal;
    terms.own -= removed.spin;
    if (j->mass > 0)
        terms.common += 2 * removed.collinear;
    else
        terms.per_gamma += removed.collinear;
    return terms;
}

/* From (4 pi)^eps / Gamma(1 - eps) to the model's prefactor. */
KERNEL laurent change_prefactor(const operator_model *model, laurent a) {
    if (model->prefactor == DIPOLAR_PREFACTOR_PAPER)
        return a;
    a.finite -= (model->prefactor == DIPOLAR_PREFACTOR_GAMMA ? ZETA2 : ZETA2 / 2) * a.double_pole;
    const uniform log_4_pi_less_euler = 1.9538085820677579;
    return model->prefactor == DIPOLAR_PREFACTOR_NONE ? change_scale(a, splat(log_4_pi_less_euler)) : a;
}

/* Emitter terms and the soft part, at the caller's scale and with its prefactor. A massless emitter has the
 * pole gamma / eps. */
typedef struct insertion_terms {
    laurent common;
    real per_gamma, own;
    bool massive;
} insertion_terms;

KERNEL void set_insertion_terms(const operator_model *model, const leg_pair *pair,
                                const emitter_terms *emitter, bool massive, real log_mu2,
                                insertion_terms *terms) {
    const real log_scale = log_mu2 - pair->log_s;
    const laurent rest = make_laurent(splat(0), splat(massive ? 1 : 0), emitter->common);
    const laurent per_gamma = make_laurent(splat(0), splat(massive ? 0 : 1), emitter->per_gamma);
    terms->common = change_prefactor(model, change_scale(add_laurent(pair->soft, rest), log_scale));
    terms->per_gamma = change_prefactor(model, change_scale(per_gamma, log_scale)).finite;
    terms->own = emitter->own;
    terms->massive = massive;
}

/* Times -alpha_s / 2 pi, this is the coefficient of T_j.T_k. */
KERNEL laurent insertion_bracket(const spin_constants *constants, const insertion_terms *terms, int spin) {
    laurent bracket = terms->common;
    if (!terms->massive)
        bracket.single_pole += constants->gamma[spin];
    bracket.finite += constants->insertion[terms->massive][spin] + constants->gamma[spin] * terms->per_gamma;
    if (spin == (terms->massive ? SPIN_FERMION : SPIN_GLUON))
        bracket.finite += terms->own;
    return bracket;
}

#endif
