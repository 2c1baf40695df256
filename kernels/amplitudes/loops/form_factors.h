/* The processes whose loop is a quark form factor. Form factors are in units of C_F alpha_s / 4 pi, so that
 * C_F times the real part multiplies the Born. Proved in derivations/loops/form_factors.frm. */
#ifndef DIPOLAR_KERNELS_AMPLITUDES_LOOPS_FORM_FACTORS_H
#define DIPOLAR_KERNELS_AMPLITUDES_LOOPS_FORM_FACTORS_H

#include "kernels/amplitudes/closed/neutral_current.h"
#include "kernels/amplitudes/loops/table.h"
#include "kernels/amplitudes/loops/terms.h"
#include "kernels/amplitudes/loops/velocity.h"

/* At mu^2 = |q^2| it is -2 / eps^2 - 3 / eps - 8. Continuing to timelike q^2 adds pi^2 to its real part. */
KERNEL laurent massless_form_factor(bool timelike) {
    return make_laurent(splat(-2), splat(-3), splat(timelike ? 6 * ZETA2 - 8 : -8));
}

KERNEL bool is_timelike(const closed_form *tree) { return crossing_sign(tree, FERMION, ANTIFERMION) > 0; }

KERNEL loop_terms form_factor_terms(real born, laurent form_factor, real log_scale2) {
    const loop_terms terms = {born, scale_laurent(C_F * born, form_factor), log_scale2, 0};
    return terms;
}

/* The imaginary part of the vector coupling times the axial one, which the Z's width leaves in its
 * interference with the photon. It is normalised like `vector_axial` below. */
KERNEL real absorptive_coupling(const neutral_current *current, real s) {
    const uniform mz = current->mz, mass_width = mz * current->wz;
    const uniform couplings =
        precise_value(current->same.interference) - precise_value(current->opposite.interference);
    return couplings / 2 * mass_width * reciprocal(s * (square(s - mz * mz) + mass_width * mass_width));
}

/* The axial vertex is multiplied by `axial`. The vector one becomes
 * (axial + 2 pauli) gamma^mu - pauli (p - q)^mu / 2m. Averaged over orientations, these give D.16 to D.18. */
KERNEL loop_terms massive_neutral_current_loop(const loop_form *form, event *ev, real born) {
    const closed_form *tree = &form->tree;
    const uniform m2 = mass_squared(tree);
    const real pl = physical_product(tree, ev, QUARK, FERMION);
    const real pn = physical_product(tree, ev, QUARK, ANTIFERMION);
    const real ln = physical_product(tree, ev, FERMION, ANTIFERMION);
    const real r = m2 * reciprocal(2 * ln);
    const velocity_functions v = make_velocity_functions(r, -real_log(r), &ev->fragile);
    const laurent axial = make_laurent(splat(0), (1 + v.beta2) * v.y_over_beta - 2,
                                       (1 + v.beta2) * v.soft + (2 + v.beta2) * v.y_over_beta - 4);
    const real pauli = -4 * r * v.y_over_beta, imaginary_pauli = 4 * PI * r * v.over_beta;

    /* The quark's vector coupling, squared and times its axial one. */
    const chiralities weights = boson_exchange(tree, ln);
    const real vector = RATIO(1, 4) * (weights.same + weights.opposite + 2 / m2 * weights.flip);
    const real vector_axial = RATIO(1, 2) * (weights.same - weights.opposite);
    const real even = pauli * vector * (2 * (pl * pl + pl * pn + pn * pn) + m2 * ln);
    const real odd = (pauli * vector_axial - imaginary_pauli * absorptive_coupling(&tree->current, 2 * ln)) *
                     (pl - pn) * (pl + pn);

    loop_terms terms = form_factor_terms(born, axial, splat(precise_value(form->log_mass2)));
    terms.series.finite += C_F * precise_value(tree->factor) * 16 * N_C * (even + odd);
    return terms;
}

KERNEL loop_terms neutral_current_loop(const loop_form *form, event *ev) {
    const closed_form *tree = &form->tree;
    const real born = precise_value(tree->factor) * quarks_leptons_squared(tree, ev);
    if (tree->mass > 0)
        return massive_neutral_current_loop(form, ev, born);
    return form_factor_terms(born, massless_form_factor(is_timelike(tree)),
                             real_log(2 * physical_product(tree, ev, FERMION, ANTIFERMION)));
}

/* At mu = m, the vertex of Q(p) and a massless quark becomes (chiral gamma^mu + scalar p^mu / m) P_L. */
typedef struct heavy_light {
    laurent chiral;
    real scalar;
} heavy_light;

/* lambda = q^2 / m^2 is negative or above 1. The caller gives gap = |1 - lambda|, which it knows without
 * cancellation. */
KERNEL heavy_light heavy_light_form_factors(real lambda, real gap, bool timelike) {
    const real log_gap = timelike ? real_log(gap) : log_of_sum(gap, -lambda);
    const real log_lambda = real_log(real_abs(lambda));
    /* This is the real part of ln^2(1 - lambda) + Li2(lambda). For lambda > 1, reflection makes it
     *
     *     ln(gap) (ln(gap) - ln(lambda)) - 5 zeta2 - Li2(-gap). */
    const real second_order =
        timelike ? log_gap * (log_gap - log_lambda) - 5 * ZETA2 - dilog_from_logs(-gap, log_gap, log_lambda)
                 : square(log_gap) + dilog_from_logs(lambda, log_lambda, log_gap);
    const real ratio = log_gap * reciprocal(lambda);
    const heavy_light factors = {make_laurent(splat(-1), 2 * log_gap - RATIO(5, 2),
                                              3 * log_gap - ratio - 2 * second_order - ZETA2 - 6),
                                 2 * ratio};
    return factors;
}

/* One line is Q(p) and its massless partner (q). The other is l, n, and has a loop too if they are quarks. */
KERNEL loop_terms charged_current_loop(const loop_form *form, const event *ev) {
    const closed_form *tree = &form->tree;
    const bool timelike = is_timelike(tree);
    const real abs_q2 = 2 * physical_product(tree, ev, FERMION, ANTIFERMION);
    const real q2 = timelike ? abs_q2 : -abs_q2;
    const uniform mw = form->mw, mass_width = mw * form->ww;
    const real prefactor = precise_value(tree->factor) * physical_product(tree, ev, ANTIQUARK, ANTIFERMION) *
                           reciprocal(square(q2 - mw * mw) + mass_width * mass_width);
    const real born = prefactor * physical_product(tree, ev, QUARK, FERMION);
    const laurent massless = massless_form_factor(timelike);
    if (tree->mass == 0)
        return form_factor_terms(born, scale_laurent(splat(form->quark_lines), massless), real_log(abs_q2));

    /* The heavy line alone is regular at q^2 = 0. Keeping lambda below 0 avoids 0 / 0 in its form factors. */
    const uniform over_m2 = 1 / mass_squared(tree), log_mass2 = precise_value(form->log_mass2);
    const real lambda = timelike ? q2 * over_m2 : real_min(q2 * over_m2, splat(-REAL_EPSILON));
    const heavy_light heavy = heavy_light_form_factors(
        lambda, 2 * over_m2 * physical_product(tree, ev, QUARK, ANTIQUARK), timelike);
    laurent sum = heavy.chiral;
    if (form->quark_lines == 2)
        sum = add_laurent(sum, change_scale(massless, log_mass2 - real_log(abs_q2)));
    loop_terms terms = form_factor_terms(born, sum, splat(log_mass2));
    terms.series.finite -= C_F / 2 * crossing_sign(tree, QUARK, ANTIQUARK) * heavy.scalar * prefactor *
                           physical_product(tree, ev, ANTIQUARK, FERMION);
    return terms;
}

#endif
